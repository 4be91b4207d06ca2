"""Checks on the tidy tables that a projection starts from, and their rows by sex."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd

from demolib import _validate as valid
from demolib.mortality._finished import refuse_skipped_ages

SEXES = ("female", "male")


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Say which table an error comes from."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"In {name}: {error}") from None


def one_place(name: str, table: pd.DataFrame, columns: tuple[str, ...]) -> None:
    """Refuse anything but a table with these columns, and with rows for a single place."""
    valid.has_columns(name, table, columns, f"a DataFrame with the columns {', '.join(columns)}")
    if table.empty:
        raise ValueError(f"{name} has no rows; check the place and years that you selected.")
    if "place" in table and table["place"].nunique() > 1:
        first, second = table["place"].dropna().unique()[:2]
        raise ValueError(f"{name} holds several places ({first}, {second}, ...); select one.")


def rows_by_sex(name: str, sex: np.ndarray, age: np.ndarray) -> list[np.ndarray]:
    """The positions of females and of males, each in order of age."""
    codes, spellings = pd.factorize(sex, use_na_sentinel=False)
    labels = np.array([valid.sex(spelling) for spelling in spellings])[codes]
    parts = []
    for wanted in SEXES:
        rows = np.flatnonzero(labels == wanted)
        if not rows.size:
            raise ValueError(f"{name} has no rows for {wanted}s; give both sexes.")
        with naming(f"{name} ({wanted})"):
            rows = rows[np.argsort(valid.finite("age", age[rows]))]
            valid.increasing("age", age[rows])
        parts.append(rows)
    return parts


def by_sex(name: str, table: pd.DataFrame) -> list[pd.DataFrame]:
    """The rows of females and of males, each in order of age. Rows of totals are left out."""
    valid.has_columns(name, table, ("sex", "age"), "rows for each sex and age group")
    parts = rows_by_sex(name, table["sex"].to_numpy(), table["age"].to_numpy())
    return [table.iloc[rows] for rows in parts]


def check_first_age(name: str, age: float) -> None:
    if age != 0:
        raise ValueError(f"{name} starts at age {age:g}; give all ages from 0.")


def from_birth(name: str, rows: pd.DataFrame) -> pd.DataFrame:
    """Rows whose first age group starts at 0."""
    check_first_age(name, rows["age"].iloc[0])
    return rows


def no_gaps(rows: pd.DataFrame) -> None:
    """Refuse counts that skip an age group, which merging into wider groups would hide."""
    if "width" in rows:
        refuse_skipped_ages(valid.floats("age", rows["age"]), valid.floats("width", rows["width"]))


def cut_short(name: str, rows: pd.DataFrame) -> list[str]:
    """A note if the last age group, which a projection takes as open, is said to be closed."""
    if "width" not in rows or not np.isfinite(rows["width"].iloc[-1]):
        return []
    return [
        f"The last group of {name}, from age {rows['age'].iloc[-1]:g}, has a finite width but is "
        "taken as open; add the older ages if the table was cut short."
    ]
