"""Summary measures of a schedule of age-specific fertility rates, period or cohort."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array, Values
from demolib.fertility._schedule import whole_schedule

FRACTION_FEMALE = 0.4886
"""The share of births that are girls, for use when the true share is unknown (Wachter 4.1)."""


def _in_groups(rates: Array, widths: Array) -> Array:
    return rates * np.where(np.isinf(widths), 0, widths)


def _person_years(ages: Array, Lx: ArrayLike | None) -> Array:
    lived = valid.floats("Lx", Lx)
    valid.same_length(age=ages, Lx=lived)
    return valid.nonnegative("Lx", lived, ages)


def _is_table(age: ArrayLike, asfr: ArrayLike | None) -> bool:
    if asfr is None and not isinstance(age, pd.DataFrame):
        raise ValueError("asfr is missing; give age and asfr, or one table with those columns.")
    return isinstance(age, pd.DataFrame)


def _by_schedule(measure: str, table: Any, *unused: Any, **options: Any) -> Values:
    """One column of ``summary``, indexed by the table's labels."""
    from demolib.fertility._summary import summary  # which is built on this module

    if any(one is not None for one in unused):
        raise ValueError(
            "A table brings its own asfr and width, so leave out the other arguments; "
            "dl.fertility.summary has the options for tables."
        )
    found = summary(table, **options)
    keys = found.columns[: found.columns.get_loc("tfr")].tolist()
    return found.set_index(keys)[measure] if keys else found[measure].iloc[0]


@valid.labelled
def tfr(age: ArrayLike, asfr: ArrayLike | None = None, *, width: ArrayLike | None = None) -> Values:
    """Total fertility rate, ``sum(n nFx)``, in children per woman (Wachter 4.3, 6.3).

    ``age`` lists the starts of the groups and ``asfr`` their births per person-year, with age on
    the last axis. ``width`` is one number or one a group. By default each group runs to the start
    of the next, and the last is as wide as the one before it.

    A table from ``dl.read`` or ``dl.data.fertility`` can be given alone, in place of ``age``. The
    result is then a Series labelled by place, year and so on: see :func:`summary`.

    >>> print(tfr([15, 25, 35], [0.05, 0.125, 0.025]))
    2.0
    """
    if _is_table(age, asfr):
        return _by_schedule("tfr", age, asfr, width)
    _, rates, widths = whole_schedule(age, asfr, width)
    return _in_groups(rates, widths).sum(axis=-1)


@valid.labelled
def grr(
    age: ArrayLike,
    asfr: ArrayLike | None = None,
    *,
    width: ArrayLike | None = None,
    fraction_female: float = FRACTION_FEMALE,
) -> Values:
    """Gross reproduction ratio, ``TFR f_fab``, in daughters per woman (Wachter 4.3, 6.3).

    ``fraction_female`` is the share of births that are girls. The other arguments are those of
    :func:`tfr`, and may be a table.

    >>> print(grr([15, 25, 35], [0.05, 0.125, 0.025]))
    0.9772
    """
    return tfr(age, asfr, width=width) * valid.girls("fraction_female", fraction_female)


@valid.labelled
def net_maternity(
    age: ArrayLike,
    asfr: ArrayLike,
    Lx: ArrayLike,
    *,
    width: ArrayLike | None = None,
    radix: float = 1,
    fraction_female: float = FRACTION_FEMALE,
) -> Array:
    """Daughters borne in each age group per newborn girl, ``nFx nLx f_fab / l0`` (Wachter 6.4).

    ``Lx`` holds the person-years lived in the same groups by ``radix`` newborn girls. If ``asfr``
    counts daughters only, as Schoen's rates do, set ``fraction_female=1``. The other arguments are
    those of :func:`tfr`.

    >>> net_maternity([15, 30], [0.1, 0.05], [14, 12], fraction_female=0.5).round(2)
    array([0.7, 0.3])
    """
    ages, rates, widths = whole_schedule(age, asfr, width)
    newborn = valid.positive("radix", radix)
    # A group without births may be open.
    lived = valid.person_years(_person_years(ages, Lx), ages, widths, newborn, closed=rates > 0)
    return rates * lived * valid.girls("fraction_female", fraction_female) / newborn


@valid.labelled
def nrr(
    age: ArrayLike,
    asfr: ArrayLike,
    Lx: ArrayLike | None = None,
    *,
    width: ArrayLike | None = None,
    radix: float = 1,
    fraction_female: float = FRACTION_FEMALE,
) -> Values:
    """Net reproduction ratio, in daughters per newborn girl (Wachter 4.3, 6.3; Schoen 1.5.1).

    It is ``sum(nFx nLx) f_fab / l0``, the sum of :func:`net_maternity`, whose arguments it shares.
    Or give two tables, ``nrr(fertility, life_tables)``, each on its own ages, for a Series labelled
    by place, year and so on: see :func:`summary`.

    >>> print(f"{nrr([15, 30], [0.1, 0.05], [14_000, 12_000], radix=1000):.4f}")
    0.9772
    """
    if isinstance(age, pd.DataFrame):
        return _by_schedule(
            "nrr", age, Lx, width, life_tables=asfr, fraction_female=fraction_female
        )
    if Lx is None:
        raise ValueError("Lx is missing; give age, asfr and Lx, or fertility and life tables.")
    daughters = net_maternity(
        age, asfr, Lx, width=width, radix=radix, fraction_female=fraction_female
    )
    return daughters.sum(axis=-1)


def _births_by_age(
    age: ArrayLike, asfr: ArrayLike | None, Lx: ArrayLike | None, width: ArrayLike | None
) -> tuple[Array, Array]:
    ages, rates, widths = whole_schedule(age, asfr, width)
    valid.starts(ages)
    births = _in_groups(rates, widths) if Lx is None else rates * _person_years(ages, Lx)
    total = births.sum(axis=-1, keepdims=True)
    if not total.all():
        raise ValueError("A schedule has no births, so no age at childbearing; check asfr and Lx.")
    return ages + np.where(np.isinf(widths), 0, widths) / 2, births / total


@valid.labelled
def mean_age(
    age: ArrayLike,
    asfr: ArrayLike | None = None,
    Lx: ArrayLike | None = None,
    *,
    width: ArrayLike | None = None,
) -> Values:
    """Mean age at childbearing, in years (Wachter 6.3, Schoen 1.5.1).

    The midpoints ``x + n/2`` are weighted by ``nFx nLx``, which gives the cohort mean age mu; the
    radix cancels. Without ``Lx`` nobody dies, and the weights are ``n nFx``. The other arguments
    are those of :func:`tfr`, and may be a table.

    >>> print(f"{mean_age([15, 30], [0.1, 0.05], [14, 12]):.1f}")
    27.0
    """
    if _is_table(age, asfr):
        return _by_schedule("mean_age", age, asfr, Lx, width)
    middle, shares = _births_by_age(age, asfr, Lx, width)
    return shares @ middle


@valid.labelled
def age_variance(
    age: ArrayLike, asfr: ArrayLike, Lx: ArrayLike | None = None, *, width: ArrayLike | None = None
) -> Values:
    """Variance of age at childbearing, in years squared (Wachter 10.6, Schoen 1.5.1).

    It is the mean of ``(x + n/2 - mu)^2`` under the weights of :func:`mean_age`, so it leaves out
    the spread within groups. ``age``, ``asfr``, ``Lx`` and ``width`` are as there.

    >>> print(f"{age_variance([15, 30], [0.1, 0.05], [14, 12]):.2f}")
    47.25
    """
    middle, shares = _births_by_age(age, asfr, Lx, width)
    return (shares * (middle - (shares @ middle)[..., None]) ** 2).sum(axis=-1)
