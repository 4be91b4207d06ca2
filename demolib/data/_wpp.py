"""Series from the United Nations' World Population Prospects."""

import numpy as np
import pandas as pd

from demolib.data import _files, _places

_FIRST_PROJECTED = {2022: 2022, 2024: 2024}  # by revision


def _rows(series: str, place: str | None, year: int | None, sex: str | None) -> pd.DataFrame:
    rows = _files.stored(f"wpp-{series}.csv.gz")
    if place is not None:
        name = _places.resolve(place)
        rows = rows[rows["place"] == name]
        if rows.empty:
            raise ValueError(
                f"The bundled data have only fertility and yearly_population for {name}. Choose a "
                "place marked has_mortality in dl.data.places(), or download its figures from "
                "World Population Prospects and open them with dl.read."
            )
    return _files.select(rows, year, sex)


def _tidy(rows: pd.DataFrame, measure: str, end: float = np.inf) -> pd.DataFrame:
    """Turn the stored columns, one an age, into rows."""
    ages = [column for column in rows if column.isdigit()]
    table = _files.by_age(rows.drop(columns=ages), np.array(ages, dtype=int), end)
    table[measure] = rows[ages].to_numpy(dtype=float).ravel()
    if len(rows) == 1:
        # pandas matches rows by label, so asfr * Lx is right only if both are labelled by age.
        table.index = table["age"].to_numpy()
    return table


def _marked(table: pd.DataFrame, revision: int) -> pd.DataFrame:
    table = table.assign(projected=table["year"] >= _FIRST_PROJECTED[revision])
    return _files.credited(table, _files.wpp_credit(revision))


def mortality(
    place: str | None = None, year: int | None = None, sex: str | None = None
) -> pd.DataFrame:
    """Death rates by age and sex for 187 countries, every tenth year from 1950 to 2100.

    The columns are ``place``, ``year``, ``sex``, ``age`` (0, 1, 5, ... 100 and over), ``width``,
    ``mx`` (deaths per person-year) and ``projected``. Leave out an argument to get all its values.
    A single schedule is indexed by age, as a life table is. :func:`places` lists the names.

    Many schedules pass 0.4 at some age from 80 to 99, too high for deaths to fall on average in the
    middle of a five-year interval. ``life_table`` then uses a constant hazard there, and says so.

    >>> from demolib import life_table
    >>> rates = mortality("Japan", 2010, "female")
    >>> print(life_table(rates.age, mx=rates.mx, sex="female").loc[0, "ex"].round(1))
    86.2
    """
    return _marked(_tidy(_rows("mortality", place, year, sex), "mx"), 2024)


def population(
    place: str | None = None, year: int | None = None, sex: str | None = None
) -> pd.DataFrame:
    """Persons on 1 July by age and sex for 187 countries, every tenth year from 1950 to 2100.

    As :func:`mortality`, with the column ``population`` and ages 0, 5, ... 100 and over. For the
    years between, and for regions, see :func:`yearly_population`.

    >>> round(population("India", 2000).population.sum() / 1e6)
    1058
    """
    return _marked(_tidy(_rows("population", place, year, sex), "population"), 2024)


def crude_rates(place: str | None = None, year: int | None = None) -> pd.DataFrame:
    """Crude rates for 187 countries, every tenth year from 1950 to 2100 (Wachter 2.2).

    The columns are ``place``, ``year``, ``birth_rate``, ``net_migration_rate`` and ``projected``.
    Both rates are per person-year, and net migration is arrivals less departures.

    >>> print(crude_rates("India", 2000).birth_rate.round(4).item())
    0.0275
    """
    table = _rows("crude-rates", place, year, None).reset_index(drop=True)
    table[["birth_rate", "net_migration_rate"]] /= 1000
    return _marked(table, 2024)


def fertility(place: str | None = None, year: int | None = None) -> pd.DataFrame:
    """Age-specific fertility for every country and region, each year from 1950 to 2100.

    The columns are ``place``, ``year``, ``age`` (10, 15, ... 50), ``width`` (5, the last too),
    ``asfr`` (births of both sexes per woman-year) and ``projected``. Arguments and index are as
    in :func:`mortality`.

    >>> rates = fertility("India", 2000)
    >>> print((rates.width * rates.asfr).sum().round(2))
    3.35
    """
    table = _tidy(_rows("fertility", place, year, None), "asfr", end=55)
    return _marked(table.assign(asfr=table["asfr"] / 1000), 2022)


def yearly_population(place: str | None = None, year: int | None = None) -> pd.DataFrame:
    """Persons on 1 July by age, sexes combined, for every country and region, 1950 to 2100.

    As :func:`population` without ``sex``, but for each year, from an earlier revision, and with
    each age group rounded to the nearest thousand persons, which is coarse for a small country.

    >>> print(round(yearly_population("World", 2000).population.sum() / 1e9, 2))
    6.15
    """
    table = _tidy(_rows("yearly-population", place, year, None), "population")
    return _marked(table.assign(population=table["population"] * 1000), 2022)
