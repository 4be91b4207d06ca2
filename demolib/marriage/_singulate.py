"""A mean age at an event, from the proportions who have already met it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array
from demolib.marriage._cohort import age_grid, age_index


@valid.result
@dataclass(frozen=True, eq=False)
class SingulateMean:
    """The result of :func:`singulate_mean` (Wachter 9.3).

    ``mean_age`` is in years. ``ultimate`` is the proportion taken to marry in the end, read from
    the group that starts at ``ultimate_age``. ``table`` runs from age 0 to that group, and has
    ``ever_married`` (PEM), ``single`` (S) and ``years`` (n S, which add up to the mean).
    """

    mean_age: float
    ultimate: float
    ultimate_age: float
    table: pd.DataFrame


def _warn_of_a_doubtful_stop(ages: Array, married: Array, last: int) -> None:
    peak = int(married.argmax())
    before = np.interp(min(ages[last] - 5, ages[last - 1]), ages, married)
    if married[peak] > married[last] + 0.01:  # smaller rises are the noise of any census
        valid.warn(
            f"ever_married dips after age {ages[last]:g}, so {married[last]:g} is taken as the "
            f"proportion who ever marry, but it reaches {married[peak]:g} at {ages[peak]:g}. "
            "Choose the group to stop at with ultimate_age=..."
        )
    elif ages[last] < 35 and last == ages.size - 1 and married[last] > 1.1 * before > 0:
        valid.warn(
            f"ever_married is still rising at the last age, {ages[last]:g}, so the mean is too "
            f"low. Add the older groups, or confirm with ultimate_age={ages[last]:g}."
        )


@valid.labelled
def singulate_mean(
    age: ArrayLike, ever_married: ArrayLike, *, ultimate_age: float | None = None
) -> SingulateMean:
    """The singulate mean age at first marriage, ``sum(n (1 - PEM / PEM_ult))`` (Wachter 9.3).

    ``age`` lists the starts of the age groups, and ``ever_married`` the proportion in each (PEM).
    Any other state that is never left will do. Everyone below the first age counts as single, with
    an ``AssumptionWarning`` if that age is above 15 and some have married there.

    ``PEM_ult`` is the value just before the first fall, or else the last. To take it from another
    group, give that group's start as ``ultimate_age``. Without that, a warning says if a later
    proportion is over 0.01 higher, or if the ages end while it is rising fast. Returns a
    :class:`SingulateMean`.

    >>> found = singulate_mean([15, 20, 25, 30], [0.2, 0.6, 0.8, 0.79])
    >>> print(f"{found.mean_age:.1f} {found.ultimate:.1f} {found.ultimate_age:.0f}")
    20.0 0.8 25
    """
    married = valid.floats("ever_married", ever_married)
    ages = age_grid(age, 2, ever_married=married)
    valid.probability("ever_married", married, ages)
    valid.starts(ages)
    if ultimate_age is None:
        last = int(np.argmax(np.diff(married, append=-1) < 0))
        if married[last] < married.max() / 2 or (last == 0 and married[0] > 0):
            raise ValueError(
                f"ever_married falls after age {ages[last]:g}, where it is {married[last]:g}, "
                "before it has levelled off. Check that it is not the proportion single, or "
                "choose the group to stop at with ultimate_age=..."
            )
        _warn_of_a_doubtful_stop(ages, married, last)
    elif ultimate_age in ages.tolist():
        last = int(ages.searchsorted(ultimate_age))
    else:
        raise ValueError(f"ultimate_age is {ultimate_age!r}; give one of {ages.tolist()}.")
    ultimate, ages, married = married[last], ages[: last + 1], married[: last + 1]
    if ultimate == 0:
        raise ValueError(
            f"ever_married is 0 at age {ages[-1]:g}; include ages by which some marry."
        )
    if ages[0] > 15 and married[0] > 0:
        valid.warn(
            f"Nobody is taken to marry before {ages[0]:g}; add the younger groups if some do."
        )
    if ages[0] > 0:
        ages, married = np.append(0, ages), np.append(0, married)
    single = 1 - married / ultimate
    years = np.diff(ages, append=ages[-1]) * single
    table = pd.DataFrame(
        {"ever_married": married, "single": single, "years": years}, age_index(ages)
    )
    return SingulateMean(float(years.sum()), float(ultimate), float(ages[-1]), table)
