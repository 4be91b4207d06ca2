"""Tidy tables: one schedule where one is needed, or many split apart and put together again."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from demolib._validate._numbers import Array, finite, floats

_T = TypeVar("_T")
_KEYS = ("place", "year", "year_end", "cohort", "cohort_end", "sex", "territory", "agedef")


def has_columns(name: str, frame: Any, columns: Sequence[str], source: str) -> None:
    """A DataFrame with these columns. ``source`` says what to give, as "a life table"."""
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"{name} is a {type(frame).__name__}, not a DataFrame; give {source}.")
    for column in columns:
        if column not in frame.columns:
            raise ValueError(f"{name} has no column {column!r}; give {source}.")


def one_table(name: str, frame: Any, columns: Sequence[str], source: str) -> None:
    """As :func:`has_columns`, and holding a single schedule, not several stacked."""
    has_columns(name, frame, columns, source)
    if frame.empty:
        raise ValueError(f"{name} has no rows; check the selection that made it.")
    ages = frame.get("age", frame.index)
    if not ages.is_unique:
        varying = [key for key in _KEYS if key in frame and frame[key].nunique() > 1]
        which = " and ".join(varying) or "place, year and sex"
        raise ValueError(f"{name} holds several tables, for its ages repeat; select one {which}.")


@dataclass(frozen=True, eq=False)
class Split:
    """The schedules of a tidy table, in order of first appearance."""

    frame: pd.DataFrame
    keys: pd.DataFrame  # a row for each schedule; no columns if the table has no labels
    rows: list[np.ndarray]  # each schedule's positions in frame, by rising age

    def label(self, i: int) -> str:
        """Schedule ``i`` in words, for a message."""
        return ", ".join(f"{key} {self.keys[key].iloc[i]}" for key in self.keys) or "the table"

    def column(self, name: str) -> Array:
        """A whole column as numbers, to be indexed with ``rows``."""
        return floats(name, self.frame[name])

    def each(self, function: Callable[[int], _T]) -> list[_T]:
        """``function(i)`` for every schedule. An error says which schedule raised it."""
        results = []
        for i in range(len(self.rows)):
            try:
                results.append(function(i))
            except ValueError as error:
                raise ValueError(f"For {self.label(i)}: {error}") from None
        return results

    def batches(self, *alike: str) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Schedules that share their ages and the columns ``alike``, for one vectorised call.

        Yields their numbers and their positions in ``frame``, shaped (schedules, ages).
        """
        codes = np.column_stack([pd.factorize(self.frame[name])[0] for name in ("age", *alike)])
        found: dict[bytes, list[int]] = {}
        for i, rows in enumerate(self.rows):
            found.setdefault(codes[rows].tobytes(), []).append(i)
        for numbers in found.values():
            yield np.array(numbers), np.stack([self.rows[i] for i in numbers])

    def summary(self, **columns: Any) -> pd.DataFrame:
        """A row for each schedule: its keys, then ``columns``."""
        return self.keys.assign(**columns)

    def stack(self, tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
        """One table a schedule, end to end, with the keys in front."""
        body = pd.concat(tables, ignore_index=True)
        labels = self.keys.iloc[np.repeat(np.arange(len(tables)), [len(one) for one in tables])]
        labels = labels.drop(columns=body.columns, errors="ignore").reset_index(drop=True)
        return pd.concat([labels, body], axis=1)


def _numbered(frame: pd.DataFrame, keys: list[str]) -> np.ndarray:
    if not keys:
        return np.zeros(len(frame), dtype=np.intp)
    groups = frame.groupby(keys, sort=False, dropna=False, observed=True)
    return groups.ngroup().to_numpy(dtype=np.intp)


def _without_implied(name: str, frame: pd.DataFrame, keys: list[str]) -> list[str]:
    """Any two of year, cohort and age give the third. The schedules are the longer way through."""
    if "year" not in keys:
        one_year = frame["cohort"].nunique() > 2 and (frame["cohort"] + frame["age"]).nunique() == 1
        return [key for key in keys if not (one_year and key == "cohort")]
    spare = "year" if frame["cohort"].nunique() < frame["year"].nunique() else "cohort"
    fewer = [key for key in keys if key != spare]
    if frame.duplicated([*fewer, "age"]).sum() > frame.duplicated([*keys, "age"]).sum():
        raise ValueError(
            f"{name} has both year and cohort; name the columns that mark a schedule, as by='year'."
        )
    return fewer


def _find_keys(name: str, frame: pd.DataFrame, measures: Sequence[str]) -> list[str]:
    """The usual keys, and any other label that tells apart rows of one age."""
    keys = [key for key in frame if key in _KEYS]
    if "cohort" in keys and np.bincount(_numbered(frame, keys)).max() <= 2:
        keys = _without_implied(name, frame, keys)
    elif "year" in keys and frame["year"].dtype.kind in "iuf" and len(frame) > 2:
        year, age = frame["year"].to_numpy(dtype=float), floats("age", frame["age"])
        if np.ptp(age) > 0 and np.ptp(year - age) == 0:  # one cohort, growing older year by year
            keys.remove("year")
    repeats = frame.duplicated([*keys, "age"]).sum()
    spare = [key for key in frame if key not in (*keys, *measures, "age", "width")]
    text = [key for key in spare if frame[key].dtype.kind == "O"] if repeats else []
    for key in sorted(text, key=lambda key: frame[key].nunique()):
        fewer = frame.duplicated([*keys, key, "age"]).sum()
        if fewer < repeats and frame[key].nunique() <= len(frame) / 2:
            keys, repeats = [*keys, key], fewer
    return keys


def split(
    name: str,
    frame: Any,
    columns: Sequence[str],
    source: str,
    by: str | Sequence[str] | None = None,
) -> Split:
    """Divide a tidy table, which must have ``age`` and ``columns``, into its schedules.

    ``by`` names the columns that mark a schedule. By default they are place, year, cohort, sex
    and the like, and any other column of text that tells apart rows of one age.
    """
    if isinstance(frame, pd.DataFrame):
        levels = [level for level in frame.index.names if level and level not in frame]
        frame = (frame.reset_index(levels) if levels else frame).reset_index(drop=True)
    named = [by] if isinstance(by, str) else list(by or ())
    has_columns(name, frame, ["age", *columns, *named], source)
    if frame.empty:
        raise ValueError(f"{name} has no rows; check the selection that made it.")
    age = finite("age", frame["age"])
    keys = _find_keys(name, frame, columns) if by is None else named
    number = _numbered(frame, keys)
    order = np.lexsort((age, number))
    starts = np.flatnonzero(np.diff(number[order], prepend=-1))
    labels = frame[keys].iloc[order[starts]].reset_index(drop=True)
    parts = Split(frame, labels, np.split(order, starts[1:]))
    again = order[1:][(np.diff(number[order]) == 0) & (np.diff(age[order]) == 0)]
    if again.size:
        raise ValueError(
            f"{name} lists age {age[again[0]]:g} twice for {parts.label(number[again[0]])}; select "
            "one schedule, or name the columns that tell them apart with by=[...]."
        )
    return parts
