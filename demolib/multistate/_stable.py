"""The multistate stable population."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from demolib import _validate as valid
from demolib._matrices import read_only, spectral_radius, square
from demolib._validate import Array
from demolib.fertility import FRACTION_FEMALE
from demolib.fertility._schedule import schedule
from demolib.multistate._lifetable import life_table
from demolib.multistate._rates import death_rates
from demolib.multistate._states import Names, labels, state_names
from demolib.stable import eigen


@valid.result
@dataclass(frozen=True, eq=False)
class StablePopulation:
    """A multistate stable population; see :func:`stable_population`. Arrays are read-only.

    Attributes
    ----------
    r
        The intrinsic growth rate, per year.
    births
        Each state's share of the births.
    birth_rate
        Births of daughters per person-year (Schoen eq. 1.78).
    shares
        ``[interval, state]``: shares of the whole population, which sum to 1 (eq. 1.79).
    age, states
        The first age of each interval, and the names of the states.
    """

    r: float
    births: Array
    birth_rate: float
    shares: Array
    age: Array | None = None
    states: Names = ()

    def to_frame(self) -> pd.DataFrame:
        """``shares``, with a row for each age and a column for each state."""
        ages = None if self.age is None else labels(self.age, "age")
        names = pd.Index(self.states or range(len(self.births)), name="state")
        return pd.DataFrame(self.shares, ages, names, copy=True)


@valid.labelled(ignore=("states",))
def stable_population(
    age: ArrayLike,
    *,
    rates: ArrayLike,
    mx: ArrayLike,
    asfr: ArrayLike,
    fraction_female: float = FRACTION_FEMALE,
    method: str = "exponential",
    states: Sequence[Hashable] | None = None,
) -> StablePopulation:
    """Solve ``l(0) = sum(exp(-r (x + n/2)) L f)`` in every state at once (Schoen 1.7, eq. 1.75).

    ``age`` runs from 0 to the end of life; it and ``rates``, ``mx``, ``method`` and ``states`` are
    as in :func:`life_table`. ``asfr`` is births per person-year ``[interval, state]``, of which
    ``fraction_female`` are girls. A girl is born into her mother's state.

    >>> found = stable_population(
    ...     [0, 20, 40], rates=[[0, 0.02], [0.01, 0]], mx=0, asfr=[[0, 0], [0.2, 0.2]],
    ...     fraction_female=0.5,
    ... )
    >>> print(f"{found.r:.4f}", found.births.round(3))
    0.0231 [0.667 0.333]
    """
    ages = valid.increasing("age", age, at_least=2)
    if ages[0] != 0:
        raise ValueError(f"age starts at {ages[0]:g}; give exact ages from 0.")
    origins = np.eye(square("rates", rates, None).shape[-1])
    names = state_names(states, len(origins), rates, asfr, mx)
    dying = death_rates(mx, (ages.size - 1, len(origins)), ages)
    tables = [life_table(ages, rates=rates, mx=dying, start=one, method=method) for one in origins]
    lived = np.stack([table.Lx for table in tables], axis=-1)  # [interval, state, state of birth]
    fertility = valid.nonnegative("asfr", asfr)
    if fertility.shape != lived.shape[:2]:
        raise ValueError(
            f"asfr has shape {fertility.shape}; give {lived.shape[:2]}, intervals by states."
        )
    schedule(ages[:-1], fertility.T, np.diff(ages))
    girls = valid.girls("fraction_female", fraction_female)
    maternity, middle = girls * fertility[..., None] * lived, (ages[1:] + ages[:-1]) / 2
    fertile = maternity.any(axis=(1, 2))
    maternity, mothers = maternity[fertile], middle[fertile]

    def renewal(r: float) -> Array:
        return np.tensordot(np.exp(-r * mothers), maternity, axes=1)

    nrr = spectral_radius(renewal(0))
    if nrr == 0:
        raise ValueError("No line of descent continues, so no population is stable; check asfr.")
    # The root lies between those for all births at the first age and all at the last.
    low, high = np.sort(np.log(nrr) / mothers[[0, -1]])
    r = brentq(lambda r: np.log(spectral_radius(renewal(r))), low - 1e-6, high + 1e-6, xtol=1e-16)
    births = eigen(renewal(r)).shares
    people = np.exp(-r * middle)[:, None] * (lived @ births)
    shares = read_only(people / people.sum())
    return StablePopulation(r, births, float(1 / people.sum()), shares, read_only(ages[:-1]), names)
