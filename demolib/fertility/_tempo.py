"""Period measures with the effects of changing timing taken out."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array, Values
from demolib.fertility._measures import mean_age
from demolib.fertility._schedule import check_scale
from demolib.fertility._surfaces import cohort_rates, unpack

_TOO_FAST = "the adjustment needs a rise of less than one year of age per year"


@valid.labelled
def tempo_adjusted(tfr: ArrayLike, change: ArrayLike) -> Values:
    """``TFR / (1 - r)``, in children per woman (Wachter 6.6; Schoen eqs. 6.4 and 6.12).

    ``tfr`` is the period total.
    ``change`` is r, the rise in the period mean age at childbearing, in years per year. Over a
    period of T years it is ``(A(t + T) - A(t)) / T``.

    >>> print(tempo_adjusted(1.5, change=0.25))
    2.0
    """
    rise = valid.finite("change", change)
    if (rise >= 1).any():
        valid.reject("change", rise, rise >= 1, f"{_TOO_FAST}, so divide by the years elapsed")
    return valid.nonnegative("tfr", tfr) / (1 - rise)


def _adjusted_order(rates: pd.DataFrame) -> pd.Series:
    years, ages, values = unpack(rates, gaps=True)
    if not values.any(axis=1).all():
        raise ValueError(
            f"There are no births in {years[~values.any(axis=1)][0]}, so no mean age; "
            "leave out that year, or merge the highest birth orders."
        )
    inner = np.flatnonzero(years[2:] - years[:-2] == 2) + 1
    if not inner.size:
        raise ValueError("No year has a neighbour on each side; give three consecutive years.")
    mean = mean_age(ages, values, width=1)
    change = (mean[inner + 1] - mean[inner - 1]) / 2
    if (change >= 1).any():
        raise ValueError(
            f"The mean age rises by {change.max():.2f} in {years[inner][change.argmax()]}; "
            f"{_TOO_FAST}, so leave out that year, or merge the highest birth orders."
        )
    adjusted = tempo_adjusted(values[inner].sum(axis=1), change)
    return pd.Series(adjusted, pd.Index(years[inner], name="year"), name="adjusted_tfr")


def _warn_of_a_total(tfrs: list[Array]) -> None:
    if len(tfrs) < 3 or len({one.size for one in tfrs}) > 1:
        return
    whole = np.isclose(tfrs, np.sum(tfrs, axis=0) / 2, rtol=1e-3).all(axis=1)
    if whole.any():
        valid.warn(
            f"Surface {whole.argmax() + 1} equals all the others together, so each birth is "
            "counted twice. Give the birth orders without their total."
        )


@valid.labelled
def bongaarts_feeney(*orders: pd.DataFrame) -> pd.Series:
    """The Bongaarts-Feeney TFR* by year, in children per woman (Schoen 6.3, Wachter 6.6).

    Give a surface (see :func:`single_year_surface`) for each birth order, holding births of that
    order per woman of any parity. Each order's TFR is :func:`tempo_adjusted` with
    ``r = (MAC(t+1) - MAC(t-1)) / 2``, where MAC is its mean age, and the results are added. Only
    years with a neighbour on each side get a value.

    One surface of all births will run too, but then the loss of late, high-order births lowers the
    mean age and is mistaken for earlier timing.

    >>> rates = pd.DataFrame([[0.6, 0.4], [0.4, 0.6], [0.2, 0.8]], [2000, 2001, 2002], [25, 26])
    >>> bongaarts_feeney(rates).round(2).to_dict()
    {2001: 1.25}
    """
    if not orders:
        raise ValueError("Give a surface of rates for each birth order, or one for all births.")
    first, *rest = map(_adjusted_order, orders)
    for place, other in enumerate(rest, start=2):
        if not other.index.equals(first.index):
            raise ValueError(f"Surface {place} covers other years than the first; match them.")
    _warn_of_a_total([unpack(one, gaps=True)[2].sum(axis=1) for one in orders])
    return sum(rest, first)


def timing_index(cohorts: pd.DataFrame) -> pd.Series:
    """The Timing Index by year, ``TI(t) = sum(beta(x, t))`` over ages (Schoen eqs. 6.8 and 6.23).

    ``cohorts`` has a row for each cohort and a column for each age, as from :func:`cohort_rates`,
    and holds rates or life table counts of any event. beta is an entry's share of its row. Above 1,
    cohorts crowded their events into that year. Only years whose cohorts are all given get a value.

    >>> born = pd.Index([1980, 1981], name="cohort")
    >>> timing_index(pd.DataFrame([[1, 1], [1, 3]], born, [20, 21])).to_dict()
    {2001: 0.75}
    """
    born, ages, values = unpack(cohorts, "cohort")
    totals = values.sum(axis=1, keepdims=True)
    if not totals.all():
        raise ValueError(
            f"Cohort {born[totals.argmin()]} has no events to share out; leave it out."
        )
    if born.size < ages.size:
        raise ValueError(
            f"Each year involves {ages.size} cohorts, but only {born.size} are complete; give more "
            "years, or assume some with complete_cohorts."
        )
    youngest, steps = np.arange(ages.size - 1, born.size), np.arange(ages.size)
    index = (values / totals)[youngest[:, None] - steps, steps].sum(axis=1)
    return pd.Series(index, pd.Index(born[youngest] + ages[0], name="year"), name="timing_index")


def average_cohort_fertility(rates: pd.DataFrame) -> pd.Series:
    """``ACF(t) = TFR(t) / TI(t)`` by year, in children per woman (Schoen eq. 6.9).

    It is the mean of the active cohorts' TFRs, weighted by the beta of :func:`timing_index`.
    ``rates`` is a surface (see :func:`single_year_surface`). With k ages, its first and last k - 1
    years get no value; :func:`complete_cohorts` makes up for that. First-marriage rates give the
    adjusted first marriage ratio of eq. 6.19.

    >>> rates = pd.DataFrame([[1, 1], [0.5, 1], [1, 1.5]], [2000, 2001, 2002], [20, 21])
    >>> average_cohort_fertility(rates).to_dict()
    {2001: 2.0}
    """
    index = timing_index(cohort_rates(rates))
    if not index.all():
        raise ValueError(f"There are no births in {index.idxmin()} to weight cohorts by; check it.")
    years, ages, values = unpack(rates)
    check_scale(ages.astype(float), values, 1)
    return (values.sum(axis=1)[index.index - years[0]] / index).rename("acf")
