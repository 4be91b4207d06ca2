"""The summary measures of every schedule in a tidy table."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from demolib import _validate as valid
from demolib._validate import Array, Split
from demolib.fertility._measures import FRACTION_FEMALE, mean_age
from demolib.fertility._schedule import schedule, whole_schedule

_FERTILITY = "fertility rates by age, as from dl.read or dl.data.fertility"
_MORTALITY = "female life tables, or death rates by age in a column mx"


def _some(parts: Split, which: np.ndarray) -> str:
    return f"{which.sum()} of {which.size} schedules (first, {parts.label(int(which.argmax()))})"


def _female_tables(life_tables: pd.DataFrame) -> Split:
    valid.has_columns("life_tables", life_tables, (), _MORTALITY)
    if "sex" in life_tables:
        sexes = life_tables["sex"]
        female = [one for one in sexes.unique() if valid.sex(one) == "female"]
        life_tables = life_tables[sexes.isin(female)].drop(columns="sex")
    if life_tables.empty or life_tables.attrs.get("sex") == "male":
        raise ValueError(f"life_tables has no rows for women; give {_MORTALITY}.")
    built = {"lx", "Lx"} <= set(life_tables) or "mx" not in life_tables
    return valid.split("life_tables", life_tables, ["lx", "Lx"] if built else ["mx"], _MORTALITY)


def _matches(parts: Split, tables: Split) -> np.ndarray:
    """For each schedule, the number of the life table with the same labels, or -1."""
    shared = [key for key in parts.keys if key in tables.keys]
    one_each = valid.label(parts.frame, "place"), valid.label(tables.frame, "place")
    if None not in one_each:  # sources name places differently
        valid.same_place(fertility=parts.frame, life_tables=tables.frame)
        shared = [key for key in shared if key != "place"]
    for key in ("place", "year"):
        own = tables.frame.attrs.get(key)
        if own is not None and key not in tables.frame and key in parts.keys:
            others = parts.keys[key][parts.keys[key] != own]
            if len(others) and (key == "year" or one_each[0] is None):
                valid.warn(
                    f"The life table is for {own}, and is also used for the fertility of "
                    f"{others.iloc[0]}. Give a table for each {key}, unless that is meant."
                )
    for period, other in (("year", "cohort"), ("cohort", "year")):
        if period in parts.keys and other in tables.keys and not {period, other} & set(shared):
            valid.warn(f"The fertility is by {period} but the life tables are by {other}.")
    theirs = [tuple(row) for row in tables.keys[shared].to_numpy()]
    number = {key: i for i, key in enumerate(theirs)}
    if len(number) < len(theirs):
        spare = " and ".join(key for key in tables.keys if key not in shared)
        raise ValueError(f"Several life tables fit one schedule of fertility; select one {spare}.")
    found = np.array([number.get(tuple(row), -1) for row in parts.keys[shared].to_numpy()])
    if (found < 0).all():
        raise ValueError(
            f"No life table has the labels of the fertility ({parts.label(0)}, against "
            f"{tables.label(0)}). Make them agree, or drop that column from life_tables."
        )
    if (found < 0).any():
        valid.warn(f"No life table matches {_some(parts, found < 0)}, so their nrr is missing.")
    return found


def _lived_before(tables: Split, i: int) -> tuple[Array, Array]:
    """Exact ages, and the person-years that a newborn girl lives before each."""
    table = tables.frame.iloc[tables.rows[i]]
    if not {"lx", "Lx"} <= set(table):
        from demolib.mortality import life_table

        table = life_table(table["age"], mx=table["mx"], sex="female")
    ages = valid.floats("age", table["age"])
    if ages[0] != 0:
        raise ValueError(f"The life table starts at age {ages[0]:g}; give one that starts at 0.")
    radix = valid.positive("lx", table["lx"].iloc[0])
    valid.increasing("The life table's age", ages, at_least=2)
    lived = valid.person_years(table["Lx"].to_numpy()[:-1], ages[:-1], np.diff(ages), radix)
    if "width" in table and (table["width"].to_numpy()[:-1] < np.diff(ages) - 1e-9).any():
        raise ValueError("The life table skips some ages; give all of its rows.")
    return ages, np.append(0, lived.cumsum()) / radix


def _births_per_newborn(parts: Split, column: str, tables: Split, known: np.ndarray) -> Array:
    match, curves = _matches(parts, tables), {}
    age, asfr = parts.column("age"), parts.column(column)
    width = parts.column("width") if "width" in parts.frame else None

    def births(i: int) -> float:
        if match[i] < 0 or not known[i]:
            return np.nan
        rows = parts.rows[i]
        starts, rates, widths = schedule(
            age[rows], asfr[rows], None if width is None else width[rows]
        )
        if match[i] not in curves:
            curves[match[i]] = _lived_before(tables, match[i])
        exact, before = curves[match[i]]
        late = (starts + widths > exact[-1] + 1e-9) & (rates > 0)
        if late.any():
            rule = f"the life table's last group opens at {exact[-1]:g}, so give a longer table"
            valid.reject(column, rates, late, rule, starts)
        lived = np.interp(starts + widths, exact, before) - np.interp(starts, exact, before)
        return float(rates @ lived)

    return np.array(parts.each(births))


def _totals_and_means(parts: Split, column: str) -> tuple[Array, Array]:
    age, asfr = parts.column("age"), parts.column(column)
    width = parts.column("width") if "width" in parts.frame else None
    total, mean = np.full((2, len(parts.rows)), np.nan)

    def measure(numbers: np.ndarray, rows: np.ndarray) -> None:
        whole = ~np.isnan(asfr[rows]).any(axis=1)
        if not whole.any():
            return
        n = None if width is None else width[rows[0]]
        ages, rates, widths = whole_schedule(
            age[rows[0]], asfr[rows[whole]], n, parts.label(numbers[0])
        )
        total[numbers[whole]] = rates @ np.where(np.isinf(widths), 0, widths)
        fertile = rates.any(axis=1)
        mean[numbers[whole][fertile]] = mean_age(ages, rates[fertile], width=widths)

    try:
        for numbers, rows in parts.batches(*([] if width is None else ["width"])):
            measure(numbers, rows)
    except ValueError:
        parts.each(lambda i: measure(np.array([i]), parts.rows[i][None]))  # to name the schedule
        raise
    return total, mean


def summary(
    table: pd.DataFrame,
    life_tables: pd.DataFrame | None = None,
    *,
    by: str | Sequence[str] | None = None,
    column: str = "asfr",
    fraction_female: float = FRACTION_FEMALE,
) -> pd.DataFrame:
    """The TFR, GRR, mean age and NRR of every schedule in a table (Wachter 4.3, 6.3).

    Parameters
    ----------
    table
        Fertility for any number of places, years or cohorts, as from ``dl.read`` or
        ``dl.data.fertility``. It needs ``age`` and either ``asfr``, per woman-year, or ``births``
        and ``exposure``. A column ``width`` is used if there is one.
    life_tables
        For the NRR: life tables, or death rates ``mx`` to make them from, on any ages and radix.
        The rows for women are used, and matched to ``table`` on the labels that both have. Where
        a fertility group cuts through an interval, person-years are spread evenly in it.
    by
        The columns that mark a schedule. By default: place, year, cohort and the like.
    column
        The column of rates, such as ``"asfr_1"`` for first births.
    fraction_female
        The share of births that are girls.

    Returns
    -------
    DataFrame
        A row a schedule: its labels, then ``tfr`` (children per woman), ``grr`` (daughters per
        woman), ``mean_age`` (years, with no mortality) and, given life tables, ``nrr``. A schedule
        that lacks a rate or a life table gets missing values, with a warning.

    Examples
    --------
    >>> from demolib import data
    >>> summary(data.fertility("Kenya", 2000), data.mortality("Kenya", 2000)).round(1)
       place  year  tfr  grr  mean_age  nrr
    0  Kenya  2000  5.1  2.5      29.0  2.1
    """
    girls = valid.girls("fraction_female", fraction_female)
    valid.has_columns("table", table, (), _FERTILITY)
    if column == "asfr" and "asfr" not in table and {"births", "exposure"} <= set(table):
        table = table.assign(asfr=table["births"] / table["exposure"])
    parts = valid.split("table", table, [column], _FERTILITY, by)
    total, mean = _totals_and_means(parts, column)
    if (unknown := np.isnan(total)).any():
        valid.warn(
            f"{column} is missing at some age in {_some(parts, unknown)}, so their measures are "
            f"missing. If there are no births at those ages, use .fillna({{{column!r}: 0}}); "
            "but not for a cohort that is unfinished, or whose first years were not observed."
        )
    found = parts.summary(tfr=total, grr=total * girls, mean_age=mean)
    if life_tables is not None:
        found["nrr"] = girls * _births_per_newborn(
            parts, column, _female_tables(life_tables), ~unknown
        )
    return found
