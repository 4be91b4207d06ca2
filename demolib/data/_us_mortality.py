"""The Social Security Administration's life tables for the United States."""

import numpy as np
import pandas as pd

from demolib import _validate as valid
from demolib._validate import Array
from demolib.data import _files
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


def _one_sex(sex: str) -> pd.DataFrame:
    return _files.select(_files.stored(_FILE), None, valid.one_of("sex", sex, _files.SEXES))


def us_life_table(year: int, sex: str) -> pd.DataFrame:
    """The US period life table of a year from 1900 to 2095, by single age (Wachter 7.1).

    It is :func:`demolib.life_table` of the Social Security Administration's ``qx``, with radix 1
    and the publisher's own ``ax``: its infant value, then one half. Age 119 is the open interval.
    The added columns are ``year``, ``sex`` and ``projected``, which is true from 2018.

    >>> print(us_life_table(2000, "female").loc[0, "ex"].round(2))
    79.37
    """
    rows = _one_sex(sex)
    year = _files.one_year("year", year, rows["year"])
    qx, ax = _inputs(_files.select(rows, year))
    table = life_table(_AGES, qx=qx[0], ax=ax[0])
    table = table.assign(year=year, sex=sex, projected=year >= _FIRST_PROJECTED)
    return _files.credited(table, _CREDIT)


def us_cohort_life_table(born: int, sex: str) -> pd.DataFrame:
    """The life table of a US cohort born from 1900 to 2095, by single age (Wachter 3.3).

    It follows the diagonal of the period tables, ``q(x) = q(x, born + x)``, as for people born on
    1 January, and has the columns of :func:`us_life_table`, with ``year`` equal to ``born + age``.
    Cohorts born after 1976 outlive the projection. From then on the rates of 2095 are held, which
    allows for no further progress; ``extrapolated`` marks those ages.

    >>> table = us_cohort_life_table(1990, "female")
    >>> print(table.age[table.projected].min(), table.age[table.extrapolated].min())
    28 106
    """
    rows = _one_sex(sex)
    year = _files.one_year("born", born, rows["year"]) + _AGES
    first, last = rows["year"].min(), rows["year"].max()
    diagonal = np.minimum(year, last) - first, _AGES
    qx, ax = _inputs(rows)
    table = life_table(_AGES, qx=qx[diagonal], ax=ax[diagonal]).assign(
        year=year, sex=sex, projected=year >= _FIRST_PROJECTED, extrapolated=year > last
    )
    credit = f"{_CREDIT} Read along the diagonal of the cohort born in {year[0]}"
    held = f", with the rates of {last} held from then on." if year[-1] > last else "."
    return _files.credited(table, credit + held)


def us_mortality(sex: str | None = None) -> pd.DataFrame:
    """All the US period life tables, 1900 to 2095, with a row for each year, sex and age.

    The columns are ``year``, ``sex``, ``age``, ``width``, ``mx`` (per person-year), ``qx``, ``lx``,
    ``ex`` and ``projected``, as in :func:`us_life_table`. Where ``qx`` reaches 1 before age 119,
    ``lx`` and ``ex`` are 0 at the ages above.

    >>> surface = us_mortality("male").pivot(index="year", columns="age", values="ex")
    >>> print(surface.shape, surface.loc[2000, 0].round(2))
    (196, 120) 74.01
    """
    rows = _files.select(_files.stored(_FILE), None, sex).sort_values(["year", "sex"])
    qx, ax = _inputs(rows)
    tables = life_tables(_AGES, qx=qx, ax=ax)
    surface = _files.by_age(rows[["year", "sex"]], _AGES, np.inf).assign(
        **{name: getattr(tables, name).ravel() for name in ("mx", "qx", "lx", "ex")}
    )
    return _files.credited(surface.assign(projected=surface["year"] >= _FIRST_PROJECTED), _CREDIT)
