"""The stable equivalent of a population, and its momentum."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from demolib import _validate as valid
from demolib import projection
from demolib._matrices import people
from demolib._validate import Array, Values, broadcastable, single
from demolib.stable._eigen import eigen
from demolib.stable._lotka import plausible_nrr


@valid.labelled
def stable_equivalent(matrix: ArrayLike, population: ArrayLike) -> Array:
    """The stable population with the same long-run future (Wachter 10.8, Schoen 2.2).

    It is ``(v . x) u``, the limit of ``A^t x / lambda^t`` (for a periodic matrix, the mean over a
    cycle).

    Parameters
    ----------
    matrix
        A projection matrix ``A[to, from]`` without negative entries.
    population
        Persons in each of the matrix's groups, in its order. Several populations can go at once, a
        row each.

    Returns
    -------
    ndarray
        Persons by group. The sum is the stable equivalent size, and the first entry is Schoen's Q.

    Examples
    --------
    >>> stable_equivalent([[1, 4], [0.5, 0]], [30, 0]).round(6)
    array([20.,  5.])
    """
    found = eigen(matrix)
    counts = people(population, len(found.matrix))
    return (counts @ found.left)[..., None] * found.right


@valid.labelled
def momentum(
    matrix: ArrayLike, population: ArrayLike, *, change: str = "proportional", states: int = 1
) -> Values:
    """Ultimate over present size if fertility goes to replacement now (Wachter 10.8, Schoen 3.2).

    The result is exact for any population: it is the size of the :func:`stable_equivalent` under
    the changed matrix, over the present size.

    Parameters
    ----------
    matrix
        A Leslie matrix. Only its own age groups are counted, so it should cover the whole of life.
    population
        Persons in each of the matrix's groups, in its order. Several populations can go at once, a
        row each.
    change
        ``"proportional"`` divides the first row by the NRR, and ``"sykes"`` uses
        :func:`demolib.projection.sykes`. Neither alters a matrix that is at replacement.
    states
        The number of states, if it is a :func:`~demolib.projection.block_leslie` matrix.

    Returns
    -------
    float or ndarray
        The ultimate size over the present size.

    Examples
    --------
    >>> print(f"{momentum([[1, 4, 0], [0.5, 0, 0], [0, 0.8, 0]], [80, 20, 8]):.3f}")
    1.126
    """
    if valid.one_of("change", change, ("proportional", "sykes")) == "sykes":
        stationary = projection.sykes(matrix, states=states)
    else:
        stationary = projection.replacement(matrix, states=states)
    ultimate = stable_equivalent(stationary, population).sum(axis=-1)
    return ultimate / valid.positive(
        "the total population", np.sum(np.asarray(population), axis=-1)
    )


@valid.labelled
def gradual_momentum(
    matrix: ArrayLike, population: ArrayLike, *, years: float, width: float
) -> Values:
    """Momentum when the NRR takes ``years`` to move in a straight line to 1 (Schoen 3.3).

    The result is exact: the population is projected through
    :func:`demolib.projection.transition_to_replacement`, and then has its :func:`momentum`.

    Parameters
    ----------
    matrix, population
        As in :func:`momentum`.
    years
        How long the move takes.
    width
        The years in a step of the matrix.

    Returns
    -------
    float or ndarray
        The ultimate size over the present size.

    Examples
    --------
    >>> matrix, start = [[1, 4, 0], [0.5, 0, 0], [0, 0.8, 0]], [80, 20, 8]
    >>> print(f"{gradual_momentum(matrix, start, years=30, width=15):.3f}")
    2.486
    """
    span, step = single(valid.nonnegative, "years", years), single(valid.positive, "width", width)
    steps = int(np.ceil(span / step))
    changing = projection.transition_to_replacement(matrix, years=years, width=width, steps=steps)
    path = projection.project(changing, people(population, changing.shape[-1]))
    return momentum(matrix, path[-1]) * path[-1].sum(axis=-1) / path[0].sum(axis=-1)


def _checked(
    birth_rate: ArrayLike, e0: ArrayLike, nrr: ArrayLike, **more: Array
) -> tuple[Array, Array]:
    """``b e0`` and the NRR."""
    births = valid.probability("birth_rate", valid.positive("birth_rate", birth_rate))
    life, level = valid.positive("e0", e0), valid.positive("nrr", nrr)
    broadcastable(birth_rate=births, e0=life, nrr=level, **more)
    # Only short-lived animals have birth rates that look like percentages.
    valid.growth_rate("birth_rate", births * (life > 20))
    return births * life, plausible_nrr(level, more.get("mean_age", life))


@valid.labelled
def keyfitz_momentum(
    birth_rate: ArrayLike,
    e0: ArrayLike,
    nrr: ArrayLike,
    *,
    r: ArrayLike,
    mean_age: ArrayLike,
    width: float = 0,
) -> Values:
    """Momentum of a stable population, ``b e0 (NRR - 1) / (NRR r mu)`` (Schoen eqs. 3.1-3.2).

    Fertility changes at once, by one factor at all ages, to replacement. The arguments describe the
    population before the change.

    Parameters
    ----------
    birth_rate
        Births b per person-year.
    e0
        Life expectancy at birth, in years.
    nrr
        Daughters per newborn girl.
    r
        The growth rate, per year.
    mean_age
        A cohort's mean age at childbearing mu, in years.
    width
        With age groups n years wide, ``(1 - exp(-r n)) / n`` takes the place of r (Wachter 10.8).
        That form matches :func:`momentum` if :func:`birth_rate` is given the groups' starts and
        ``width=0``.

    Returns
    -------
    float or ndarray
        The ultimate size over the present size.

    Examples
    --------
    >>> print(f"{keyfitz_momentum(0.03, 60, 1.75, r=0.02, mean_age=28.5):.3f}")
    1.353
    """
    rate, mu = valid.finite("r", r), valid.positive("mean_age", mean_age)
    scale, level = _checked(birth_rate, e0, nrr, r=rate, mean_age=mu)
    valid.growth_rate("r", rate, mu)
    level, rate = np.broadcast_arrays(level, rate)
    level_off = (np.abs(rate) < 1e-10) & (np.abs(level - 1) < 1e-8)
    clash = ~level_off & (rate * (level - 1) <= 0)
    if clash.any():
        valid.reject("r", rate, clash, "it must have the sign of log(nrr), and be 0 only with it")
    span = mu * exprel(-rate * valid.nonnegative("width", width))
    births = (level - 1) / (level * np.where(level_off, 1, rate) * span)
    return scale * np.where(level_off, 1, births)


@valid.labelled
def frauenthal_momentum(birth_rate: ArrayLike, e0: ArrayLike, nrr: ArrayLike) -> Values:
    """The approximation ``b e0 / sqrt(NRR)`` to :func:`keyfitz_momentum`.

    The arguments describe a stable population before the change (Wachter 10.8, Schoen eq. 3.3).

    Parameters
    ----------
    birth_rate
        Births b per person-year.
    e0
        Life expectancy at birth, in years.
    nrr
        Daughters per newborn girl.

    Returns
    -------
    float or ndarray
        The ultimate size over the present size.

    Examples
    --------
    >>> print(f"{frauenthal_momentum(0.03, 60, 1.75):.3f}")
    1.361
    """
    scale, level = _checked(birth_rate, e0, nrr)
    return scale / np.sqrt(level)
