"""pandas labels that contradict the pairing by position on which every function relies.

The same labels in another order are refused. Labels that merely differ are often meant: the two
sides of ``rate(size[:-1], size[1:], 10)``, or row numbers from two selections of one table. Those
pass, with a warning only if they are names that partly match, or ages other than ``age``.
"""

from __future__ import annotations

import functools
import inspect
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations
from typing import Any, TypeVar, cast, overload

import numpy as np
import pandas as pd

from demolib._validate._numbers import warn

_Function = TypeVar("_Function", bound=Callable[..., Any])
_PANDAS = (pd.Series, pd.DataFrame)
_MAY_BE_LABELLED = (*_PANDAS, dict, list, tuple)
_COLUMNS = ("mx", "qx", "lx", "dx", "Lx")
_RADIXES = (1, 1000, 10_000, 100_000)
_BY_POSITION = "or pass .to_numpy() to pair them by position"


def _labelled_parts(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, _PANDAS):
        yield name, value
    elif isinstance(value, dict):
        yield from ((f"{name}[{k!r}]", v) for k, v in value.items() if isinstance(v, _PANDAS))
    elif isinstance(value, list | tuple) and value and isinstance(value[0], _PANDAS):
        yield from ((f"{name}[{i}]", v) for i, v in enumerate(value) if isinstance(v, _PANDAS))


def _reordered(one: pd.Index, other: pd.Index) -> bool:
    return len(one) == len(other) and not one.equals(other) and Counter(one) == Counter(other)


def _clash(first: str, one: pd.Index, second: str, other: pd.Index) -> str:
    i = next((i for i, (a, b) in enumerate(zip(one, other, strict=True)) if a != b), 0)
    a, b = (
        f"{x:g}" if isinstance(x, float) else ascii(x) for x in (one.tolist()[i], other.tolist()[i])
    )
    return f"at position {i}, {first} has {a} and {second} has {b}"


def _refuse(first: str, one: pd.Index, second: str, other: pd.Index) -> None:
    raise ValueError(
        f"{first} and {second} have the same labels in another order "
        f"({_clash(first, one, second, other)}). Put them in one order with .reindex() or "
        f".sort_index(), {_BY_POSITION}."
    )


def _are_names(labels: pd.Index) -> bool:
    return labels.inferred_type in ("string", "categorical", "mixed")


def _other_age_groups(one: pd.Index, other: pd.Index) -> bool:
    """Whether these are two grids of age, as 0, 1, 5, ... and 0, 5, 10, ..., not one shifted."""
    if len(one) < 4 or not {one.dtype.kind, other.dtype.kind} <= set("iuf"):
        return False
    grids = np.array([one, other], dtype=float)
    gaps = np.diff(grids)
    if not ((gaps > 0).all() and grids.max() <= 125) or (gaps == 1).all(axis=1).any():
        return False  # row numbers
    in_fives = ((grids % 5 == 0) | (grids == 1)).all(axis=1).any()
    return bool(in_fives and (gaps[0] != gaps[1]).any() and one.isin(other).mean() > 0.5)


def _compare(first: str, a: Any, second: str, b: Any) -> None:
    if a.ndim == b.ndim == 2 and "age" in a and "age" in b:
        return  # tidy tables, which are matched on their columns
    if a.ndim == b.ndim:
        pairs = list(zip(a.axes, b.axes, strict=True))
    else:  # a Series may run along either axis of a DataFrame
        pairs = [(one, other) for one in a.axes for other in b.axes]
        if any(one.equals(other) for one, other in pairs):
            return
    for one, other in pairs:
        if len(one) != len(other) or one.equals(other):
            continue
        if _reordered(one, other):
            _refuse(first, one, second, other)
        if _other_age_groups(one, other):
            warn(
                f"{first} and {second} are paired by position, but seem to be for other ages "
                f"({_clash(first, one, second, other)}). Put them on one grid, {_BY_POSITION}."
            )
        if _are_names(one) and _are_names(other):
            shared = set(one) & set(other)
            if any(
                x != y and (x in shared or y in shared) for x, y in zip(one, other, strict=True)
            ):
                warn(
                    f"{first} and {second} are paired by position, but their labels differ "
                    f"({_clash(first, one, second, other)}). Select the same labels from both, "
                    f"{_BY_POSITION}."
                )


def _against_grid(key: str, age: Any, name: str, value: Any) -> None:
    """Check a Series' labels against the argument ``key``, which lists ages or years."""
    labels = value.index if str(value.index.name).lower() == key == "age" else value.axes[-1]
    if labels.dtype.kind not in "iuf" or (isinstance(age, pd.Series) and age.index.equals(labels)):
        return
    try:
        ages = pd.Index(np.asarray(age, dtype=float))
    except (TypeError, ValueError):
        return  # the function's own checks say what is wrong with age
    if len(ages) != len(labels) or len(ages) < 2 or ages.equals(labels):
        return
    if not (ages.is_monotonic_increasing and ages.is_unique):
        return
    named, rows = str(labels.name).lower() == key == "age", np.arange(len(labels))
    if _reordered(ages, labels):
        if named or not np.array_equal(ages, rows):  # 0, 1, 2, ... may be a sorted table's rows
            _refuse(key, ages, name, labels)
    elif named:
        offset = ages.to_numpy() - labels.to_numpy()
        if (offset >= 0).all() and (offset[:-1] < np.diff(labels)).all():
            return  # midpoints of the labelled groups
    elif np.array_equal(labels, rows) or labels.isin(ages).mean() <= 0.5:
        return  # row numbers
    what = "ages" if key == "age" else "years"
    warn(
        f"{name} is labelled with other {what} than {key} ({_clash(key, ages, name, labels)}). "
        f"Select the same {what} with .loc[], {_BY_POSITION}."
    )


def _wrong_column(name: str, value: pd.Series) -> None:
    """Warn of a life table's qx, lx or dx in place of another column.

    The name alone proves nothing, since pandas keeps it through arithmetic such as ``5 * t.lx``.
    """
    wanted = "mx" if name == "hazard" else name
    if wanted not in _COLUMNS or value.name == wanted or value.dtype.kind not in "iuf":
        return
    if value.name not in ("qx", "lx", "dx") or len(value) < 3:
        return
    whole = {"qx": value.iloc[-1], "lx": value.iloc[0], "dx": value.sum()}[str(value.name)]
    if np.isclose(whole, _RADIXES, rtol=1e-9).any():
        warn(f"{name} is another column of the life table; give its {wanted}, not {value.name}.")


def _wrong_way_round(name: str, value: pd.DataFrame) -> None:
    rows, columns = (str(axis.name).lower() for axis in value.axes)
    origins_in_rows = re.match(r"(from|origin)(\b|_)", rows) or re.match(r"to(\b|_)|dest", columns)
    if origins_in_rows and value.shape[0] == value.shape[1]:
        warn(
            f"{name} has its origins in rows, but a matrix is read as [to, from], with a column "
            "for each origin. Transpose it with .T."
        )


def age_last(**arguments: Any) -> None:
    """Warn of a table with a row for each age, where age must be the last axis."""
    for name, value in arguments.items():
        if isinstance(value, pd.DataFrame) and str(value.index.name).lower() == "age":
            warn(f"{name} has a row for each age, but ages are read across. Transpose it with .T.")


def same_labels(arguments: Mapping[str, Any]) -> None:
    """Check the Series and DataFrames among ``arguments`` against each other and ``age``."""
    parts = [part for name, value in arguments.items() for part in _labelled_parts(name, value)]
    for name, value in parts:
        (_wrong_column if value.ndim == 1 else _wrong_way_round)(name, value)
        if value.ndim == 2 and _are_names(value.columns) and _reordered(*value.axes):
            _refuse(f"{name}.index", value.index, f"{name}.columns", value.columns)
    # Among many parts, each is compared with the first few only, so the cost stays linear.
    for one, other in combinations(parts[:8], 2):
        _compare(*one, *other)
    for other in parts[8:]:
        _compare(*parts[7], *other)
    age = arguments.get("age", arguments.get("ages"))
    if age is not None:
        for name, value in parts:
            if value is not age:
                _against_grid("age", age, name, value)
    for key in arguments.keys() & {"year", "dates", "times"}:
        for name, value in parts:
            dated = value.ndim == 1 and value.index.dtype.kind in "iuf" and value.index.min() > 1000
            if dated and name != key:
                _against_grid(key, arguments[key], name, value)


def _unequal_shapes(arguments: Mapping[str, Any]) -> str:
    """NumPy's complaint about shapes, with the names of the arguments."""
    shapes = {name: np.asarray(one, dtype=object).shape for name, one in arguments.items()}
    found = [f"{name} has {' x '.join(map(str, shape))}" for name, shape in shapes.items() if shape]
    return f"The lengths do not fit ({', '.join(found)}); give lists of one length, or one number."


@overload
def labelled(function: _Function, /) -> _Function: ...
@overload
def labelled(*, ignore: tuple[str, ...]) -> Callable[[_Function], _Function]: ...
def labelled(function: Any = None, /, *, ignore: tuple[str, ...] = ()) -> Any:
    """Decorate a function, method or class so that :func:`same_labels` sees its arguments.

    ``ignore`` names arguments that are not paired with the others, entry by entry. If NumPy finds
    that the others cannot be paired, the error names them.
    """
    if function is None:
        return functools.partial(cast(Any, labelled), ignore=ignore)
    if isinstance(function, type):
        cast(Any, function).__init__ = labelled(ignore=ignore)(cast(Any, function).__init__)
        return function
    code = inspect.unwrap(function).__code__
    names = code.co_varnames[: code.co_argcount]

    def paired(args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
        extra = (f"argument {i + 1}" for i in range(len(names), len(args)))
        given = dict(zip((*names, *extra), args, strict=False), **kwargs)
        return {name: one for name, one in given.items() if name not in ignore}

    @functools.wraps(function)
    def checked(*args: Any, **kwargs: Any) -> Any:
        for value in (*args, *kwargs.values()):
            if isinstance(value, _MAY_BE_LABELLED) and any(_labelled_parts("", value)):
                same_labels(paired(args, kwargs))
                break
        try:
            return function(*args, **kwargs)
        except ValueError as error:
            if "broadcast" not in str(error):
                raise
            raise ValueError(_unequal_shapes(paired(args, kwargs))) from error

    cast(Any, checked).unpaired = ignore
    return checked
