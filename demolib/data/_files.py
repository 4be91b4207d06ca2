"""Reading the files in ``bundled/``, and the filters that all the sets share."""

from functools import cache
from numbers import Real
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid

FOLDER = Path(__file__).parent / "bundled"
SEXES = ("female", "male")


@cache
def stored(name: str) -> pd.DataFrame:
    """A bundled table, shared by all callers: copy whatever leaves the package."""
    # Only an empty cell is missing: "NA" is the code of Namibia.
    return pd.read_csv(FOLDER / name, keep_default_na=False, na_values=[""])


def credited(table: pd.DataFrame, credit: str) -> pd.DataFrame:
    """A copy that the caller may change, with its credit."""
    table = table.copy()
    table.attrs["credit"] = credit
    return table


def one_year(name: str, year: int, available: ArrayLike) -> int:
    """A year that the data have; the error lists those that they do."""
    years = np.unique(np.asarray(available)).tolist()
    if isinstance(year, Real) and year in years:
        return int(year)
    unbroken = years[-1] - years[0] == len(years) - 1
    listed = f"{years[0]} to {years[-1]}" if unbroken else ", ".join(map(str, years))
    shown = year if isinstance(year, Real) else repr(year)
    raise ValueError(f"{name} is {shown}; give one of the years in these data: {listed}.")


def select(table: pd.DataFrame, year: int | None, sex: str | None = None) -> pd.DataFrame:
    """The rows of a year and a sex; None keeps all."""
    if year is not None:
        table = table[table["year"] == one_year("year", year, table["year"])]
    if sex is not None:
        table = table[table["sex"] == valid.one_of("sex", sex, SEXES)]
    return table


def by_age(labels: pd.DataFrame, ages: np.ndarray, end: float) -> pd.DataFrame:
    """Each row of ``labels`` once for every age; the last interval stops at ``end``."""
    table = labels.iloc[np.repeat(np.arange(len(labels)), ages.size)].reset_index(drop=True)
    width = np.diff(ages, append=float(end))
    return table.assign(age=np.tile(ages, len(labels)), width=np.tile(width, len(labels)))


def wpp_credit(revision: int) -> str:
    """The attribution that the United Nations asks for."""
    return (
        "United Nations, Department of Economic and Social Affairs, Population Division, World "
        f"Population Prospects {revision}; projections are the medium variant. CC BY 3.0 IGO."
    )
