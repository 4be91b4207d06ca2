"""Which way the causes of death run in what a caller gives."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from demolib import _validate as valid
from demolib._validate import Array

_LABELS = {"age", "width", "year", "cohort"}
# A name made only of these words names no cause.
_TOTALS = {"all", "total", "cause", "causes", "mx", "qx", "deaths"}


def check_names(name: str, causes: Iterable[object]) -> None:
    """Refuse a column of labels among the causes, and warn of one that holds their total."""
    for cause in causes:
        if str(cause).lower() in _LABELS:
            raise ValueError(
                f"{name} has {cause!r} among its causes; drop it, or make it the index."
            )
        words = set(re.split(r"[\W_]+", str(cause).lower()))
        if valid.is_total(cause) or (words <= _TOTALS and words != {"cause"}):
            valid.warn(f"{name} counts {cause!r} as one more cause; drop it if it is their sum.")


def _are_words(labels: pd.Index) -> bool:
    """Whether labels could name causes, as numbers and age groups such as "5-9" could not."""
    return any(
        isinstance(one, str) and not re.match(r"\W*\d|(?i:under|age)\b", one) for one in labels
    )


def in_columns(name: str, values: Any) -> bool:
    """Whether ``values`` is a table with a column for each cause, not a row."""
    if not isinstance(values, pd.DataFrame):
        return False
    rows, columns = (str(axis.name).lower() for axis in values.axes)
    if rows.startswith("cause") or columns == "age":
        return False
    if columns.startswith("cause") or rows == "age":
        return True
    if _are_words(values.index) != _are_words(values.columns):
        return _are_words(values.columns)
    valid.warn(
        f"The columns of {name} are taken as the causes. Say which they are with "
        ".rename_axis(columns='cause') or .rename_axis(index='cause')."
    )
    return True


def by_cause(name: str, values: Any) -> tuple[Array, int]:
    """The numbers for two or more causes, and the axis along which the causes run."""
    axis = int(in_columns(name, values))
    if isinstance(values, pd.Series | pd.DataFrame):
        check_names(name, values.axes[axis])
    elif isinstance(values, Mapping):
        check_names(name, values)
        values = list(values.values())
    array = valid.nonnegative(name, values)
    if array.ndim == 0 or array.shape[axis] < 2:
        raise ValueError(f"{name} has shape {array.shape}; list all the causes, two or more.")
    return array, axis
