"""What we estimate from the UN's stored series: both sexes together, and years between decades.

The tables here are as stored, with a row for each place, year and sex and a column for each age.
"""

from __future__ import annotations

from functools import cache

import numpy as np
import pandas as pd

from demolib._validate import Array
from demolib.data import _files

_LABELS = ["place", "year", "sex"]


def _values(rows: pd.DataFrame) -> Array:
    return rows[_files.age_columns(rows)].to_numpy(dtype=float)


def _like(labels: pd.DataFrame, values: Array, source: pd.DataFrame) -> pd.DataFrame:
    ages = pd.DataFrame(values, columns=_files.age_columns(source))
    return pd.concat([labels[_LABELS].reset_index(drop=True), ages], axis=1)


def _by_sex(series: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    rows = _files.wpp(series)
    return rows[rows["sex"] == "female"], rows[rows["sex"] == "male"]


@cache
def with_totals(series: str) -> pd.DataFrame:
    """A series with rows for both sexes: persons added up, or death rates weighted by persons."""
    female, male = _by_sex(series)
    women, men = map(_values, _by_sex("population"))
    total = women + men
    if series == "mortality":
        share = np.divide(women, total, out=np.full_like(total, 0.5), where=total > 0)
        share = np.column_stack([share[:, 0], share])  # ages 0 and 1-4 are counted together
        total = share * _values(female) + (1 - share) * _values(male)
    both = _like(female.assign(sex="total"), total, female)
    return pd.concat([_files.wpp(series), both], ignore_index=True)


def _yearly(labels: pd.DataFrame) -> Array:
    """The earlier revision's thousands, plus half of one so that a rounded zero can divide."""
    keys = ["place", "year"]
    return _values(labels[keys].merge(_files.wpp("yearly-population"), on=keys, how="left")) + 0.5


def between_decades(series: str, rows: pd.DataFrame, years: list[int]) -> pd.DataFrame:
    """The places and sexes of ``rows`` in any years. A year that is stored keeps its values."""
    series_of = rows.groupby(["place", "sex"], sort=False).ngroup().to_numpy()
    decades, stored = np.unique(rows["year"].to_numpy(), return_inverse=True)
    grid = np.empty((series_of.max() + 1, decades.size), dtype=np.intp)  # the row of each
    grid[series_of, stored] = np.arange(len(rows))
    year = np.tile(years, len(grid))
    before, after = (
        rows.iloc[grid[:, decades.searchsorted(decade)].ravel()]
        for decade in (np.array(years) // 10 * 10, -(-np.array(years) // 10) * 10)
    )
    labels = before[_LABELS].assign(year=year)
    w = (year % 10 / 10)[:, None]
    if series == "mortality":
        values = _values(before) ** (1 - w) * _values(after) ** w
    else:
        # A straight line would smear large and small cohorts; the yearly series follows them.
        now = _yearly(labels)
        values = (1 - w) * _values(before) * (now / _yearly(before))
        values += w * _values(after) * (now / _yearly(after))
    return _like(labels, values, rows)
