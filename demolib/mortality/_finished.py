"""Checks on a finished life table that is given to another function."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from demolib import _validate as valid
from demolib._validate import Array


def refuse_skipped_ages(age: Array, width: Array) -> None:
    """Each group must end where the next begins. A missing width passes."""
    skips = np.abs(width[..., :-1] - np.diff(age)) > 1e-6
    if skips.any():
        rule = "the next row does not start where that group ends, so restore the ages between"
        valid.reject("width", width[..., :-1], skips, rule, age)


def one_life_table(
    name: str, table: pd.DataFrame, columns: Sequence[str], *, to_the_end: bool = True
) -> pd.DataFrame:
    """A single life table in order of age, with no age skipped. ``columns`` must include lx."""
    source = "a life table, such as dl.life_table(rates) returns"
    valid.one_table(name, table, ["age", "width", *columns], source)
    if not table["age"].is_monotonic_increasing:
        table = table.iloc[np.argsort(table["age"].to_numpy())]
    age, width = valid.finite("age", table["age"]), valid.floats("width", table["width"])
    refuse_skipped_ages(age, width)
    for column in columns:
        valid.nonnegative(f"{column} of {name}", table[column], age)
    lx = table["lx"].to_numpy()
    valid.positive(f"the first lx of {name}", lx[0])
    if "Lx" in columns and age.size > 1:
        valid.person_years(table["Lx"].to_numpy()[:-1], age[:-1], np.diff(age), lx[0])
    if to_the_end and np.isfinite(width[-1]) and lx[-1] > 1e-3 * lx[0]:
        valid.warn(
            f"{name} stops at age {age[-1] + width[-1]:g} with no open group, so those who live "
            "longer are left out. Give the whole life table."
        )
    return table
