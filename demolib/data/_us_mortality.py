"""National life tables for the United States, by single age."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from demolib._validate import Array
from demolib.data import _files, _selection
from demolib.mortality import life_table, life_tables

_FILE = "us-mortality.csv.gz"
_CREDIT = (
    "US Social Security Administration, period life tables of the 2020 Trustees Report; "
    "from 2018, its intermediate projection. Public domain."
)
_AGES = np.arange(120)
_FIRST_PROJECTED = 2018


def _inputs(rows: pd.DataFrame) -> tuple[Array, Array]:
    """qx and ax, with a row for each of the stored rows."""
    qx = rows[_AGES.astype(str)].to_numpy(dtype=float)
    ax = np.full(qx.shape, 0.5)
    ax[:, 0] = rows["a0"]
    # The publisher prints e = 0 where nobody reaches 119; any positive value then serves.
    ax[:, -1] = rows["e119"].where(rows["e119"] > 0, 0.5)
    return qx, ax


def _sexes(sex: str | Iterable[str]) -> list[str]:
    sexes = _selection.sexes(sex)
    if "total" in sexes:
        raise ValueError(
            f"sex is {sex!r}, but these tables are published for each sex alone. Give 'female', "
            "'male' or a list of the two, or use dl.data.mortality('USA', year, 'total')."
        )
    return sexes


def _tables(
    file: str,
    build: Callable[[pd.DataFrame, int, str], pd.DataFrame],
    name: str,
    year: int | Iterable[int],
    sex: str | Iterable[str],
) -> pd.DataFrame:
    """Build a table for each year and sex from that sex's rows, and stack them if several."""
    rows, sexes = _files.stored(file), _sexes(sex)
    tables = []
    for when in _selection.years(name, year, rows["year"]):
        for which in sexes:
            table = build(rows[rows["sex"] == which], when, which)
            tables.append(table.assign(cohort=when) if name == "born" else table)
    found = tables[0] if len(tables) == 1 else pd.concat(tables, ignore_index=True)
    found.attrs["place"] = "United States"
    return found


def _period(rows: pd.DataFrame, year: int, sex: str) -> pd.DataFrame:
    qx, ax = _inputs(rows[rows["year"] == year])
    return life_table(_AGES, qx=qx[0], ax=ax[0]).assign(year=year, sex=sex)


def _diagonal(rows: pd.DataFrame, born: int, sex: str) -> pd.DataFrame:
    year, first, last = born + _AGES, rows["year"].min(), rows["year"].max()
    diagonal = np.minimum(year, last) - first, _AGES
    qx, ax = _inputs(rows)
    return life_table(_AGES, qx=qx[diagonal], ax=ax[diagonal]).assign(
        year=year, sex=sex, projected=year >= _FIRST_PROJECTED, extrapolated=year > last
    )


def _published_cohort(rows: pd.DataFrame, born: int, sex: str) -> pd.DataFrame:
    return _period(rows, born, sex).assign(year=born + _AGES)


def _decennial(rows: pd.DataFrame, year: int, sex: str) -> pd.DataFrame:
    qx = rows.loc[rows["year"] == year, _files.age_columns(rows)].to_numpy(dtype=float)[0]
    # Only q is in the source, so the open interval keeps the hazard of its first year.
    table = life_table(np.arange(qx.size), qx=qx, sex=sex, open_mx=-np.log1p(-qx[-1]))
    return table.assign(year=year, sex=sex)


def us_life_table(year: int | Iterable[int], sex: str | Iterable[str]) -> pd.DataFrame:
    """The US period life table of a year from 1900 to 2095, by single age (Wachter 7.1).

    It is :func:`demolib.life_table` of the Social Security Administration's ``qx``, with radix 1
    and the publisher's own ``ax``: its infant value, then one half. Age 119 is the open interval.
    The added columns are ``year``, ``sex`` and ``projected``, which is true from 2018. Several
    years or sexes give their tables one below another.

    >>> print(us_life_table(2000, "female").loc[0, "ex"].round(2))
    79.37
    """
    table = _tables(_FILE, _period, "year", year, sex)
    return _files.credited(table.assign(projected=table["year"] >= _FIRST_PROJECTED), _CREDIT)


def us_cohort_life_table(born: int | Iterable[int], sex: str | Iterable[str]) -> pd.DataFrame:
    """The life table of a US cohort born from 1900 to 2095, by single age (Wachter 3.3).

    It follows the diagonal of the period tables, ``q(x) = q(x, born + x)``, as for people born on
    1 January, and has the columns of :func:`us_life_table`, with ``year`` equal to ``born + age``.
    Cohorts born after 1976 outlive the projection. From then on the rates of 2095 are held, which
    allows for no further progress; ``extrapolated`` marks those ages. The column ``cohort`` holds
    ``born``, which tells several tables apart.

    >>> table = us_cohort_life_table(1990, "female")
    >>> print(table.age[table.projected].min(), table.age[table.extrapolated].min())
    28 106
    """
    table = _tables(_FILE, _diagonal, "born", born, sex)
    cohorts = ", ".join(map(str, (table["year"] - table["age"]).astype(int).unique()))
    credit = f"{_CREDIT} Read along the diagonal of the cohort born in {cohorts}"
    held = ", with the rates of 2095 held from then on." if table["extrapolated"].any() else "."
    return _files.credited(table, credit + held)


def us_published_cohort_life_table(
    born: int | Iterable[int], sex: str | Iterable[str]
) -> pd.DataFrame:
    """The cohort life tables that Wachter uses, for 1900, 1910, ... 2010 (Wachter 3.4, 3.5).

    They are from the Social Security Administration's Actuarial Study 120, and rest on an older
    forecast than :func:`us_cohort_life_table`. The radix is 1, ages run from 0 to 119, and the
    added columns are ``year`` (``born + age``), ``sex`` and ``cohort``.

    >>> print(f"{us_published_cohort_life_table(1990, 'female').lx[75]:.4f}")
    0.7855
    """
    credit = (
        "US Social Security Administration, cohort life tables of Actuarial Study 120; the years "
        "after its data end are its forecast. Public domain."
    )
    table = _tables("us-cohort-mortality.csv", _published_cohort, "born", born, sex)
    return _files.credited(table, credit)


def us_decennial_life_table(year: int | Iterable[int], sex: str | Iterable[str]) -> pd.DataFrame:
    """The official US life tables of 1959-61 (``year=1960``) and 1989-91 (1990) (Schoen 9).

    It is :func:`demolib.life_table` of the published ``qx``, with radix 1 and the added columns
    ``year`` and ``sex``. The last age, 109, is made an open interval with that age's hazard.

    >>> print(us_decennial_life_table(1990, "female").loc[0, "ex"].round(2))
    78.81
    """
    credit = "US National Center for Health Statistics, decennial life tables. Public domain."
    table = _tables("us-decennial-mortality.csv", _decennial, "year", year, sex)
    return _files.credited(table, credit)


def us_mortality(
    sex: str | Iterable[str] | None = None, *, year: int | Iterable[int] | None = None
) -> pd.DataFrame:
    """All the US period life tables, 1900 to 2095, with a row for each year, sex and age.

    The columns are ``year``, ``sex``, ``age``, ``width``, ``mx`` (per person-year), ``qx``, ``lx``,
    ``ex`` and ``projected``, as in :func:`us_life_table`. Where ``qx`` reaches 1 before age 119,
    ``lx`` and ``ex`` are 0 at the ages above. ``sex`` and ``year`` pick one or several.

    >>> surface = us_mortality("male").pivot(index="year", columns="age", values="ex")
    >>> print(surface.shape, surface.loc[2000, 0].round(2))
    (196, 120) 74.01
    """
    rows = _files.stored(_FILE)
    years = None if year is None else _selection.years("year", year, rows["year"])
    rows = _selection.select(rows, year=years, sex=None if sex is None else _sexes(sex))
    qx, ax = _inputs(rows)
    tables = life_tables(_AGES, qx=qx, ax=ax)
    measures = {name: getattr(tables, name).ravel() for name in ("mx", "qx", "lx", "ex")}
    surface = _files.by_age(rows[["year", "sex"]], _AGES, np.inf, **measures)
    return _files.credited(surface.assign(projected=surface["year"] >= _FIRST_PROJECTED), _CREDIT)
