"""Series from the United Nations' World Population Prospects."""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterable
from functools import cache

import numpy as np
import pandas as pd

from demolib.data import _estimates, _files, _places, _selection

_FIRST_PROJECTED = {2022: 2022, 2024: 2024}  # by revision
_YEARS = range(1950, 2101)
_BETWEEN = {
    "mortality": " Years between decades are our interpolation of the log rates.",
    "population": " Years between decades are our interpolation, guided by the revision of 2022.",
}


def _stored(series: str, totals: bool) -> pd.DataFrame:
    return _estimates.with_totals(series) if totals else _files.wpp(series)


@cache
def _positions(series: str, totals: bool) -> dict[Hashable, np.ndarray]:
    """Each place's rows, so that a call for one place need not search the whole series."""
    return _stored(series, totals).groupby("place").indices


def _names(place: str | Iterable[str], known: Container[Hashable]) -> list[str]:
    names = list(dict.fromkeys(map(_places.resolve, _selection.listed("place", place))))
    if absent := [name for name in names if name not in known]:
        raise ValueError(
            f"The bundled data have only fertility and yearly_population for {', '.join(absent)}. "
            "Choose a place marked has_mortality in dl.data.places(), or download its figures from "
            "World Population Prospects and open them with dl.read."
        )
    return names


def _rows(
    series: str,
    place: str | Iterable[str] | None,
    year: int | Iterable[int] | None,
    sex: str | Iterable[str] | None = None,
    interpolate: bool = False,
) -> pd.DataFrame:
    sexes = None if sex is None else _selection.sexes(sex)
    totals = "total" in (sexes or ())
    rows, places = _stored(series, totals), None
    if place is not None:
        positions = _positions(series, totals)
        places = _names(place, positions)
        rows = rows.iloc[np.concatenate([positions[name] for name in places])]
    if interpolate:
        years = _selection.years("year", _YEARS if year is None else year, _YEARS)
        if any(one % 10 for one in years):
            chosen = rows if sexes is None else rows[rows["sex"].isin(sexes)]
            rows = _estimates.between_decades(series, chosen, years)
        return _selection.select(rows, place=places, year=years, sex=sexes)
    hint = ""
    if series in _BETWEEN:
        hint = f" For an estimate between them, use dl.data.{series}(..., interpolate=True)."
    stored = None if year is None else _selection.years("year", year, rows["year"], hint)
    return _selection.select(rows, place=places, year=stored, sex=sexes)


def _tidy(rows: pd.DataFrame, measure: str, end: float = np.inf) -> pd.DataFrame:
    """Turn the stored columns, one an age, into rows."""
    ages = _files.age_columns(rows)
    first = rows.shape[1] - len(ages)  # the labels come before the ages
    values = {measure: rows.iloc[:, first:].to_numpy(dtype=float).ravel()}
    table = _files.by_age(rows.iloc[:, :first], np.array(ages, dtype=int), end, **values)
    if len(rows) == 1:
        # pandas matches rows by label, so asfr * Lx is right only if both are labelled by age.
        table.index = table["age"].to_numpy()
    return table


def _marked(table: pd.DataFrame, revision: int) -> pd.DataFrame:
    table["projected"] = table["year"].to_numpy() >= _FIRST_PROJECTED[revision]
    return _files.credited(table, _files.wpp_credit(revision))


def _by_sex(series: str, rows: pd.DataFrame, measure: str, interpolate: bool) -> pd.DataFrame:
    """Tidy a series of the later revision, and say which of its figures are our estimates."""
    table = _marked(_tidy(rows, measure), 2024)
    if series == "mortality" and (rows["sex"] == "total").any():
        table.attrs["credit"] += " Rates for both sexes are our means, weighted by population."
    if interpolate:
        table["projected"] = table["year"] > 2020  # these lean on the projection for 2030
        table["interpolated"] = table["year"] % 10 != 0
        if table["interpolated"].any():
            table.attrs["credit"] += _BETWEEN[series]
    return table


def mortality(
    place: str | Iterable[str] | None = None,
    year: int | Iterable[int] | None = None,
    sex: str | Iterable[str] | None = None,
    *,
    interpolate: bool = False,
) -> pd.DataFrame:
    """Death rates by age and sex for 187 countries, every tenth year from 1950 to 2100.

    Parameters
    ----------
    place, year
        One or several; leave out for all. :func:`places` lists the names.
    sex
        ``"female"`` (or ``"F"``), ``"male"``, ``"total"`` (or ``"both"``), or a list of these.
        Leave it out for each of the two sexes. The total is the mean of their rates, weighted by
        :func:`population`.
    interpolate
        Allow the years between decades too, on a straight line in the log rate:
        ``m(1957) = m(1950)^0.3 m(1960)^0.7``. The added column ``interpolated`` marks them. They
        miss any war, famine or epidemic within the decade, and spread one that falls on its ends.

    Returns
    -------
    DataFrame
        With ``place``, ``year``, ``sex``, ``age`` (0, 1, 5, ... 100 and over), ``width``, ``mx``
        (deaths per person-year) and ``projected``, in the order asked for. A single schedule is
        indexed by age, as a life table is.

    Examples
    --------
    >>> from demolib import life_table
    >>> rates = mortality("Japan", 2010, "female")
    >>> print(life_table(rates.age, mx=rates.mx, sex="female").loc[0, "ex"].round(1))
    86.2
    >>> mortality(["Japan", "Peru"], [2000, 2010], "both").shape
    (88, 7)
    """
    rows = _rows("mortality", place, year, sex, interpolate)
    return _by_sex("mortality", rows, "mx", interpolate)


def population(
    place: str | Iterable[str] | None = None,
    year: int | Iterable[int] | None = None,
    sex: str | Iterable[str] | None = None,
    *,
    interpolate: bool = False,
) -> pd.DataFrame:
    """Persons on 1 July by age and sex for 187 countries, every tenth year from 1950 to 2100.

    As :func:`mortality`, with the column ``population`` and ages 0, 5, ... 100 and over. With
    ``interpolate``, each age group follows its course in :func:`yearly_population`, times a factor
    that moves in a straight line from one decade to the next. That series also has the regions.

    >>> round(population("India", 2000).population.sum() / 1e6)
    1058
    """
    rows = _rows("population", place, year, sex, interpolate)
    return _by_sex("population", rows, "population", interpolate)


def crude_rates(
    place: str | Iterable[str] | None = None, year: int | Iterable[int] | None = None
) -> pd.DataFrame:
    """Crude rates for 187 countries, every tenth year from 1950 to 2100 (Wachter 2.2).

    The columns are ``place``, ``year``, ``birth_rate``, ``net_migration_rate`` and ``projected``.
    Both rates are per person-year, and net migration is arrivals less departures. ``place`` and
    ``year`` are as in :func:`mortality`.

    >>> print(crude_rates("India", 2000).birth_rate.round(4).item())
    0.0275
    """
    table = _rows("crude-rates", place, year).reset_index(drop=True)
    table[["birth_rate", "net_migration_rate"]] /= 1000
    return _marked(table, 2024)


def fertility(
    place: str | Iterable[str] | None = None, year: int | Iterable[int] | None = None
) -> pd.DataFrame:
    """Age-specific fertility for every country and region, each year from 1950 to 2100.

    The columns are ``place``, ``year``, ``age`` (10, 15, ... 50), ``width`` (5, the last too),
    ``asfr`` (births of both sexes per woman-year) and ``projected``. ``place``, ``year`` and the
    index are as in :func:`mortality`.

    >>> rates = fertility("India", 2000)
    >>> print((rates.width * rates.asfr).sum().round(2))
    3.35
    """
    table = _tidy(_rows("fertility", place, year), "asfr", end=55)
    return _marked(table.assign(asfr=table["asfr"] / 1000), 2022)


def yearly_population(
    place: str | Iterable[str] | None = None, year: int | Iterable[int] | None = None
) -> pd.DataFrame:
    """Persons on 1 July by age, sexes combined, for every country and region, 1950 to 2100.

    As :func:`population` without ``sex``, but for each year, from an earlier revision, and with
    each age group rounded to the nearest thousand persons, which is coarse for a small country.

    >>> print(round(yearly_population("World", 2000).population.sum() / 1e9, 2))
    6.15
    """
    table = _tidy(_rows("yearly-population", place, year), "population")
    return _marked(table.assign(population=table["population"] * 1000), 2022)
