"""The Euler-Lotka equation and the stable population, from schedules at stated ages."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import logsumexp

from demolib import _validate as valid
from demolib._validate import Array, Values, broadcastable
from demolib.fertility._schedule import check_ends
from demolib.projection._leslie import whole_life

_PLAUSIBLE_NRR = (0.01, 30)  # for a population whose generations last ten years or more


def _widths(width: ArrayLike | None, ages: Array) -> Array | None:
    """One width a group, where an open last group counts as wide as the one before."""
    if width is None:
        return None
    widths = valid.floats("width", width).copy()
    if widths.shape == ages.shape and ages.size > 1 and np.isposinf(widths[-1]):
        widths[-1] = widths[-2]
    return widths


def plausible_nrr(nrr: Array, mean_age: ArrayLike) -> Array:
    """Warn of net reproduction that suggests a radix, or rates per thousand, left in."""
    low, high = _PLAUSIBLE_NRR
    odd = ((nrr < low) | (nrr > high)) & (np.asarray(mean_age) >= 10)
    if odd.any():
        valid.warn(
            f"The NRR is {np.broadcast_to(nrr, odd.shape)[odd][0]:g} daughters per newborn girl. "
            "Check that fertility is per woman-year, and that the radix was divided out once."
        )
    return nrr


def _fertile(age: ArrayLike, maternity: ArrayLike, width: ArrayLike | None) -> tuple[Array, Array]:
    ages, daughters = valid.increasing("age", age), valid.floats("maternity", maternity)
    if daughters.shape != ages.shape:
        raise ValueError(
            f"maternity has shape {daughters.shape}; give one value an age, {ages.size} in all."
        )
    fertile = valid.nonnegative("maternity", daughters, ages) > 0
    if not fertile.any():
        raise ValueError(
            "maternity is 0 at every age, so no population is stable; check the rates."
        )
    if width is None and ages[fertile][0] <= 0:
        exact = ages  # refused below, which makes a warning needless
    else:
        exact = valid.midpoints(ages, _widths(width, ages))
    if exact[fertile][0] <= 0:
        rule = "give the ages at which births happen, such as midpoints, or the starts and width"
        valid.reject("age", ages, fertile & (exact <= 0), rule)
    if ages.size > 1 and ages[-1] - ages[-2] <= 5:
        check_ends(exact, daughters, exact[-1] + (ages[-1] - ages[-2]) / 2)
    plausible_nrr(daughters.sum(), exact @ daughters / daughters.sum())
    return exact[fertile], daughters[fertile]


def _root(ages: Array, daughters: Array) -> float:
    logs = np.log(daughters)
    # The root lies between those for all births at the first age and all at the last.
    low, high = np.sort(logsumexp(logs) / np.array([ages.min(), ages.max()]))
    margin = 1e-6 / ages.min()
    return brentq(lambda r: logsumexp(logs - r * ages), low - margin, high + margin, xtol=1e-16)


@valid.labelled
def intrinsic_rate(
    age: ArrayLike, maternity: ArrayLike, *, width: ArrayLike | None = None
) -> float:
    """Lotka's r per year: the real root of ``sum(phi exp(-r a)) = 1``.

    For groups that start at x and are n years wide, the two books' discrete equations are

    - Schoen eq. 1.39: ``intrinsic_rate(x, fertility.net_maternity(x, asfr, Lx), width=n)``;
    - Wachter 10.6: ``intrinsic_rate(x + n, projection.net_maternity(A), width=0)``, which agrees
      with the dominant root of the Leslie matrix A.

    Parameters
    ----------
    age
        The exact ages a, in years; or, with ``width``, the starts of the age groups.
    maternity
        Net maternity phi: the daughters per newborn girl that are borne at each age, or in each
        group.
    width
        The years in each group, so that its midpoint is used. Give 0 for exact ages such as 15, 20,
        25, which would otherwise draw a warning.

    Returns
    -------
    float
        The stable population's growth rate, per year.

    Examples
    --------
    >>> print(f"{intrinsic_rate([5, 10, 15], [0.75, 0.975, 0.225], width=0):.4f}")
    0.0811
    """
    return _root(*_fertile(age, maternity, width))


@valid.labelled(ignore=("r",))
def log_lotka_sum(
    age: ArrayLike, maternity: ArrayLike, r: ArrayLike, *, width: ArrayLike | None = None
) -> Values:
    """``Y(r) = log(sum(phi exp(-r a)))`` at trial values of ``r`` per year (Wachter 10.6).

    :func:`intrinsic_rate` finds the r that makes Y zero. Y is positive when the trial value is too
    low, and Y(0) is the logarithm of the NRR.

    Parameters
    ----------
    age, maternity, width
        As in :func:`intrinsic_rate`.
    r
        One trial value or several, per year.

    Returns
    -------
    float or ndarray
        Y for each value of ``r``.

    Examples
    --------
    >>> log_lotka_sum([5, 10, 15], [0.75, 0.975, 0.225], [0.077, 0.082], width=0).round(3)
    array([ 0.032, -0.007])
    """
    ages, daughters = _fertile(age, maternity, width)
    return logsumexp(np.log(daughters) - valid.growth_rate("r", r)[..., None] * ages, axis=-1)


@valid.labelled
def approximate_rate(nrr: ArrayLike, mean_age: ArrayLike, *, variance: ArrayLike = 0) -> Values:
    """Lotka's r per year, roughly: ``r1 = log(NRR) / mu`` (Wachter 10.5).

    With a variance, the result is ``r1 + variance r1^2 / (2 mu)`` (Wachter 10.6).

    Parameters
    ----------
    nrr
        Daughters per newborn girl.
    mean_age
        A cohort's mean age at childbearing mu, in years.
    variance
        The variance of that age, in years squared.

    Returns
    -------
    float or ndarray
        The growth rate, per year.

    Examples
    --------
    >>> print(f"{approximate_rate(1.7, 27):.5f} {approximate_rate(1.7, 27, variance=36):.5f}")
    0.01965 0.01991
    """
    level, mu = valid.positive("nrr", nrr), valid.positive("mean_age", mean_age)
    spread = valid.nonnegative("variance", variance)
    broadcastable(nrr=level, mean_age=mu, variance=spread)
    first = np.log(plausible_nrr(level, mu)) / mu
    return first + spread * first**2 / (2 * mu)


@valid.labelled
def mean_age_of_mothers(
    age: ArrayLike, maternity: ArrayLike, *, width: ArrayLike | None = None
) -> float:
    """Mean age at childbearing in the stable population, in years (Schoen eq. 1.37).

    ``A* = sum(a phi exp(-r a))``

    Parameters
    ----------
    age, maternity, width
        As in :func:`intrinsic_rate`.

    Returns
    -------
    float
        The mean age of those who give birth in one year.

    Examples
    --------
    >>> print(f"{mean_age_of_mothers([20, 40], [1, 2]):.1f}")
    30.0
    """
    ages, daughters = _fertile(age, maternity, width)
    return float(ages @ (daughters * np.exp(-_root(ages, daughters) * ages)))


@valid.labelled
def generation_length(
    age: ArrayLike, maternity: ArrayLike, *, width: ArrayLike | None = None
) -> float:
    """Years that the stable population takes to grow by the factor NRR (Schoen eq. 1.38).

    ``T = log(NRR) / r``. At replacement it is the mean age at childbearing.

    Parameters
    ----------
    age, maternity, width
        As in :func:`intrinsic_rate`.

    Returns
    -------
    float
        T, in years.

    Examples
    --------
    >>> print(f"{generation_length([20, 40], [1, 2]):.1f}")
    31.7
    """
    ages, daughters = _fertile(age, maternity, width)
    r, shares = _root(ages, daughters), daughters / daughters.sum()
    if r == 0:
        return float(shares @ ages)
    # log(NRR) written through r, so that the ratio stays accurate as both approach zero.
    return float(-np.log1p(shares @ np.expm1(-r * ages)) / r)


def _person_years(age: ArrayLike, Lx: ArrayLike) -> tuple[Array, Array]:
    ages, lived = valid.increasing("age", age), valid.floats("Lx", Lx)
    valid.same_length(age=ages, Lx=lived)
    if not valid.nonnegative("Lx", lived, ages).any(axis=-1).all():
        raise ValueError("Lx is 0 at every age; give the person-years of a life table.")
    return ages, lived


def _discounted(exact: Array, lived: Array, r: ArrayLike) -> Array:
    rates = valid.growth_rate("r", r, exact[-1])
    broadcastable(**{"a column of Lx": lived[..., 0], "r": rates})
    return lived * np.exp(-rates[..., None] * exact)


@valid.labelled(ignore=("r",))
def age_distribution(
    age: ArrayLike, Lx: ArrayLike, r: ArrayLike, *, width: ArrayLike | None = None
) -> Array:
    """Stable shares by age, proportional to ``nLx exp(-r a)`` (Wachter 10.4, Schoen eq. 1.35).

    Wachter lets its start stand for each group, and Schoen its midpoint. With equal widths the two
    give the same shares. For an abridged table, give ``width``.

    Parameters
    ----------
    age
        The age a that stands for each group, in years; or, with ``width``, its start.
    Lx
        Person-years lived in each group, on any radix.
    r
        The growth rate per year. Several values give a result each.
    width
        The years in each group, so that its midpoint is used; 0 takes ``age`` as it is. An open
        last group counts as wide as the one before.

    Returns
    -------
    ndarray
        Shares that sum to 1 over the groups given, with age on the last axis.

    Examples
    --------
    >>> age_distribution([0, 30, 60], [29, 27, 12], r=0.02).round(3)
    array([0.611, 0.312, 0.076])
    """
    ages, lived = _person_years(age, Lx)
    if width is None and np.allclose(np.diff(ages, 2), 0):
        width = 0  # with equal widths, starts and midpoints give the same shares
    counts = _discounted(valid.midpoints(ages, _widths(width, ages)), lived, r)
    return counts / counts.sum(axis=-1, keepdims=True)


@valid.labelled(ignore=("r",))
def birth_rate(
    age: ArrayLike, Lx: ArrayLike, r: ArrayLike, *, radix: float = 1, width: ArrayLike | None = None
) -> Values:
    """Stable births per person-year, ``l0 / sum(nLx exp(-r a))`` (Wachter 10.7, Schoen eq. 1.33).

    Here the choice of ages matters. Midpoints give the birth rate at an instant. Starts, as in
    Wachter (``width=0``), divide the yearly births of the past n years by the population at their
    end, which is lower by about the factor ``exp(-r n / 2)``.

    Parameters
    ----------
    age, r, width
        As in :func:`age_distribution`.
    Lx
        Person-years lived in each group, over the whole of life.
    radix
        The life table's l0.

    Returns
    -------
    float or ndarray
        The birth rate b, per person-year. The death rate is ``b - r``.

    Examples
    --------
    >>> print(f"{birth_rate([15, 45, 70], [29, 27, 12], r=0.02):.4f}")
    0.0282
    """
    ages, lived = _person_years(age, Lx)
    born = valid.positive("radix", radix)
    if ages.size > 1:
        gap = ages[1] - ages[0]
        if ages[0] > gap:
            valid.warn(f"age starts at {ages[0]:g}, but Lx is taken to cover life from birth.")
        # Whether the ages are starts, midpoints or ends, this is the first group's width.
        first = min(gap, 2 * ages[0]) or gap
        valid.person_years(lived, ages, first, born[..., None], closed=ages == ages[0])
        whole_life(ages, lived)
    exact = valid.midpoints(ages, _widths(width, ages))
    return born / _discounted(exact, lived, r).sum(axis=-1)
