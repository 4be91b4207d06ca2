"""Bringing counts, life tables and fertility rates onto one grid of equally wide groups."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array, single
from demolib.fertility import FRACTION_FEMALE
from demolib.fertility._schedule import whole_schedule
from demolib.projection._leslie import leslie


def group_starts(ages: Array, width: float, open_age: float | None) -> Array:
    """The coarser grid, each of whose groups starts where one of ``ages`` does."""
    step = single(valid.positive, "width", width)
    top = ages[-1] if open_age is None else single(valid.finite, "open_age", open_age)
    steps = (top - ages[0]) / step
    if open_age is not None and not (
        ages[0] <= top <= ages[-1] and np.isclose(steps, round(steps))
    ):
        raise ValueError(
            f"open_age is {top:g}; give {ages[0]:g} to {ages[-1]:g}, in steps of {step:g}."
        )
    starts = ages[0] + step * np.arange(int(steps + 1e-9) + 1)
    match = np.isclose(starts[:, None], ages)
    if not match.any(axis=1).all():
        raise ValueError(
            f"No age group starts at {starts[~match.any(axis=1)][0]:g}, and none can be split; "
            f"choose a width other than {step:g}, or a lower open_age."
        )
    return ages[match.argmax(axis=1)]


def labels(values: Array) -> np.ndarray:
    """Ages or years for a table: integers if they are all whole."""
    return values if (values % 1).any() else values.astype(int)


@valid.labelled
def regroup(
    age: ArrayLike, counts: ArrayLike, *, width: float = 5, open_age: float | None = None
) -> Array:
    """Add up persons, events or person-years into groups ``width`` years wide (Wachter 5.1).

    The last new group takes everything from ``open_age`` up, so the total is kept. Rates cannot be
    added up; :func:`schedules` averages fertility rates.

    Parameters
    ----------
    age
        The starts of the present groups, in years.
    counts
        The numbers to add, with age on the last axis.
    width
        The years in each new group.
    open_age
        Where the last group starts: by default at the highest age that the data allow.

    Returns
    -------
    ndarray
        The sums, in the unit of ``counts``.

    Examples
    --------
    >>> regroup([0, 1, 5, 10, 15], [10, 38, 45, 40, 90], open_age=10)
    array([ 48.,  45., 130.])
    """
    ages, values = valid.increasing("age", age), valid.floats("counts", counts)
    valid.same_length(age=ages, counts=values)
    first = np.searchsorted(ages, group_starts(ages, width, open_age))
    return np.add.reduceat(valid.finite("counts", values, ages), first, axis=-1)


def table_person_years(name: str, table: pd.DataFrame) -> tuple[Array, Array]:
    """The ages of one life table from birth, and its Lx for a radix of 1, the last group open."""
    valid.one_table(name, table, ("age", "lx", "Lx"), "the result of life_table")
    ages = valid.increasing("the table's age", table["age"], at_least=2)
    if ages[0] != 0:
        raise ValueError(f"The life table starts at age {ages[0]:g}; give one that starts at 0.")
    widths = np.append(np.diff(ages), np.inf)
    stated = valid.floats("width", table["width"]) if "width" in table else widths
    if (skips := stated[:-1] < widths[:-1] * (1 - 1e-9)).any():
        rule = f"the next row of {name} starts later than that, so give the table with all its rows"
        valid.reject("width", stated[:-1], skips, rule, ages)
    radix = float(valid.positive("lx", table["lx"].iloc[0]))
    lived = valid.person_years(table["Lx"], ages, widths, radix).copy()
    if np.isfinite(stated[-1]):
        if "Tx" in table:
            lived[-1] = valid.nonnegative("Tx", table["Tx"].iloc[-1])
        elif lived[-1] > 0.01 * radix:
            valid.warn(
                f"{name} ends with a closed group at age {ages[-1]:g}, which is taken as open. If "
                "it was cut short, give the older ages too, or the column Tx."
            )
    return ages, lived / radix


@valid.labelled(ignore=("table", "fertility"))
def schedules(
    table: pd.DataFrame, fertility: pd.DataFrame, *, width: float = 5, open_age: float | None = None
) -> pd.DataFrame:
    """A life table and fertility rates on one grid of groups ``width`` years wide (Wachter 5.4).

    The new rate is ``sum(F L) / sum(L)``, which keeps the NRR. Where a fertility group cuts through
    an interval of the table, person-years are spread evenly in it.

    Parameters
    ----------
    table
        One life table from birth, single-year or abridged, with ``age``, ``lx`` and ``Lx``.
    fertility
        One schedule, on its own ages, with ``age``, ``asfr`` (births per woman-year) and optionally
        ``width``. Other ages have no births.
    width
        The years in each new group.
    open_age
        Where the last group starts: by default at the highest age that the data allow.

    Returns
    -------
    DataFrame
        Indexed by age, with the columns ``age``, ``width``, ``Lx`` (radix 1; the last group is
        open) and ``asfr``.

    Examples
    --------
    >>> from demolib import life_table
    >>> table = life_table([0, 15, 30, 45], mx=[0, 0, 0, 0.04])
    >>> births = pd.DataFrame({"age": [20, 25, 30], "asfr": [0.1, 0.2, 0.15]})
    >>> schedules(table, births, width=15)
        age  width    Lx  asfr
    0     0   15.0  15.0  0.00
    15   15   15.0  15.0  0.10
    30   30   15.0  15.0  0.05
    45   45    inf  25.0  0.00
    """
    ages, lived = table_person_years("table", table)
    valid.one_table("fertility", fertility, ("age", "asfr"), "a DataFrame of rates by age")
    valid.same_place(table=table, fertility=fertility)
    if str(valid.label(table, "sex")).lower() in ("male", "males", "m"):
        valid.warn("table is for males, but its person-years are taken as those of the mothers.")
    begins, rates, widths = whole_schedule(
        fertility["age"], fertility["asfr"], fertility.get("width"), "fertility"
    )
    starts = group_starts(ages, width, open_age)
    late = (begins + widths > starts[-1] + 1e-9) & (rates > 0)
    if late.any():
        rule = f"births must end before the open group at {starts[-1]:g}, so close the table later"
        valid.reject("asfr", rates, late, rule, begins)

    def lived_before(x: Array) -> Array:
        return np.interp(x, ages, np.append(0, np.cumsum(lived[:-1])))

    reached = np.clip(starts[:, None], begins, begins + widths)
    births_before = ((lived_before(reached) - lived_before(begins)) * rates).sum(axis=1)
    births = np.append(np.diff(births_before), 0)
    Lx = regroup(ages, lived, width=width, open_age=open_age)
    columns = {
        "age": labels(starts),
        "width": np.append(np.diff(starts), np.inf),
        "Lx": Lx,
        "asfr": np.divide(births, Lx, out=np.zeros_like(Lx), where=Lx > 0),
    }
    return pd.DataFrame(columns, index=labels(starts))


@valid.labelled(ignore=("table", "fertility"))
def leslie_from_tables(
    table: pd.DataFrame,
    fertility: pd.DataFrame,
    *,
    width: float = 5,
    open_age: float | None = None,
    fraction_female: float = FRACTION_FEMALE,
) -> Array:
    """The Leslie matrix of a female life table and fertility rates on their own ages.

    It is :func:`leslie` (Wachter 5.3-5.4) applied to :func:`schedules`, with an open last group.
    :func:`regroup`, given the same ``width`` and ``open_age``, puts a population on the matrix's
    groups.

    Parameters
    ----------
    table
        One life table from birth, single-year or abridged, with ``age``, ``lx`` and ``Lx``.
    fertility
        One schedule, on its own ages, with ``age``, ``asfr`` (births per woman-year) and optionally
        ``width``. Other ages have no births.
    width
        The years in a step and in an age group.
    open_age
        Where the last group starts: by default at the highest age that the data allow.
    fraction_female
        The share of births that are girls.

    Returns
    -------
    ndarray
        The matrix ``A[to, from]``.

    Examples
    --------
    >>> from demolib import life_table
    >>> table = life_table([0, 15, 30, 45], mx=[0, 0, 0, 0.04])
    >>> births = pd.DataFrame({"age": [20, 25, 30], "asfr": [0.1, 0.2, 0.15]})
    >>> leslie_from_tables(table, births, width=15).round(3)
    array([[0.366, 0.55 , 0.183, 0.   ],
           [1.   , 0.   , 0.   , 0.   ],
           [0.   , 1.   , 0.   , 0.   ],
           [0.   , 0.   , 0.625, 0.625]])
    """
    grid = schedules(table, fertility, width=width, open_age=open_age)
    return leslie(
        grid["age"], grid["asfr"], grid["Lx"], fraction_female=fraction_female, open_last=True
    )
