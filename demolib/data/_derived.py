"""The life table and the Leslie matrix of a bundled country, in one call each."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd

from demolib._validate import Array
from demolib.data import _wpp
from demolib.mortality import life_table as _life_table


def life_table(
    place: str | Iterable[str] | None = None,
    year: int | Iterable[int] | None = None,
    sex: str | Iterable[str] | None = None,
    *,
    interpolate: bool = False,
) -> pd.DataFrame:
    """The period life table (Wachter 7.1) of the UN's death rates in :func:`mortality`.

    It is :func:`demolib.life_table` with its defaults, on a radix of 1. It is not the UN's own
    table, but from 1950 to 2020 its e0 is within 0.1 years of the UN's in 99 cases of 100.

    Parameters
    ----------
    place, year, sex
        As in :func:`mortality`: one or several of each, or left out for all.
    interpolate
        Allow years between decades, whose rates :func:`mortality` interpolates.

    Returns
    -------
    DataFrame
        For one place, year and sex, the table alone, indexed by age, with those three in its
        ``attrs``. Otherwise the tables are stacked, with ``place``, ``year``, ``sex`` and
        ``projected`` in front.

    Examples
    --------
    >>> print(life_table("Japan", 2010, "female").ex[0].round(1))
    86.2
    """
    rates = _wpp.mortality(place, year, sex, interpolate=interpolate)
    if not all(np.isscalar(choice) for choice in (place, year, sex)):
        return _life_table(rates)
    table = _life_table(rates["age"], mx=rates["mx"], sex=rates["sex"].iloc[0])
    table.attrs.update(
        credit=rates.attrs["credit"], place=rates["place"].iloc[0], year=int(rates["year"].iloc[0])
    )
    return table


def leslie(
    place: str,
    year: int,
    *,
    width: float = 5,
    open_age: float | None = None,
    interpolate: bool = False,
) -> Array:
    """The Leslie matrix (Wachter 5.3) of a country's women, in every tenth year from 1950 to 2100.

    It is :func:`demolib.projection.leslie_from_tables` for :func:`life_table` and
    :func:`fertility`. A step and an age group are ``width`` years; the last group is open, and
    starts at ``open_age`` if that is given. ``interpolate`` allows the years between decades. The
    result is ``A[to, from]``.

    >>> leslie("Kenya", 2000, width=15, open_age=60).shape
    (5, 5)
    """
    # Imported here, so that a life table alone does not wait for SciPy.
    from demolib.projection import leslie_from_tables

    if not all(map(np.isscalar, (place, year))):
        raise ValueError(f"place is {place!r} and year is {year!r}; a matrix is for one of each.")
    table = life_table(place, year, "female", interpolate=interpolate)
    return leslie_from_tables(table, _wpp.fertility(place, year), width=width, open_age=open_age)
