"""The exponential model, solved for each of its unknowns."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array, Values


def counts(dates: ArrayLike, sizes: ArrayLike) -> tuple[Array, Array]:
    """Increasing decimal years, and a size for each."""
    t = valid.increasing("dates", valid.dates("dates", dates), at_least=2)
    size = valid.positive("sizes", sizes)
    valid.same_length(dates=t, sizes=size)
    return t, size


def elapsed(years: ArrayLike) -> Array:
    return valid.finite("years", valid.durations("years", years))


def grown(start: ArrayLike, exponent: Array) -> Values:
    too_large = exponent > 700
    if too_large.any():
        rule = "the result overflows; give the rate per person per year, not per thousand"
        valid.reject("rate * years", exponent, too_large, rule)
    return valid.nonnegative("start", start) * np.exp(exponent)


def _not_dates(years: Array, sizes: Values) -> None:
    """Warn where spans that look like calendar years take a population past any real one."""
    if years.size and ((years > 1900) & (years <= 2200)).all() and np.max(sizes) > 1e12:
        valid.warn(
            f"years is {years.flat[0]:g}, which is taken as a length of time. If it is a date, "
            "subtract the date of the start."
        )


@valid.labelled
def rate(start: ArrayLike, end: ArrayLike, years: ArrayLike) -> Values:
    """Growth rate per year, ``R = log(end / start) / years`` (Wachter 1.2).

    ``start`` and ``end`` are sizes in any one unit, taken ``years`` apart.

    >>> print(f"{rate(100, 200, years=35):.4f}")
    0.0198
    """
    ratio = valid.positive("end", end) / valid.positive("start", start)
    return np.log(ratio) / valid.positive("years", valid.durations("years", years))


@valid.labelled
def rates(dates: ArrayLike, sizes: ArrayLike) -> Array:
    """Growth rate per year between successive dates: the slopes of ``log K`` (Wachter 1.2).

    ``dates`` are decimal years or calendar dates, and ``sizes`` holds the population at each. The
    result has one rate an interval.

    >>> rates([1900, 1950, 2000], [76, 151, 281]).round(4)
    array([0.0137, 0.0124])
    """
    t, size = counts(dates, sizes)
    return rate(size[..., :-1], size[..., 1:], np.diff(t))


@valid.labelled
def project(start: ArrayLike, rate: ArrayLike, years: ArrayLike) -> Values:
    """Size after ``years`` at a constant ``rate`` per year, ``K(0) exp(R t)`` (Wachter 1.3).

    The result is in the unit of ``start``, the size at time 0. A ``rate`` of 2% is 0.02. Negative
    ``years`` look back.

    >>> print(f"{project(100, 0.02, years=35):.1f}")
    201.4
    """
    t = elapsed(years)
    size = grown(start, valid.finite("rate", rate) * t)
    valid.growth_rate("rate", rate, t)  # second, so that an overflow is refused without a warning
    _not_dates(t, size)
    return size


@valid.labelled
def staircase(start: float, rates: ArrayLike, years: ArrayLike) -> Array:
    """Sizes under a rate that changes in steps, ``log K(t+n) = log K(t) + R n`` (Wachter 1.3).

    ``rates`` (per year) and ``years`` have one entry a step. The result begins with ``start``,
    so it is one longer.

    >>> staircase(100, rates=[0.02, 0.01], years=[10, 20]).round(1)
    array([100. , 122.1, 149.2])
    """
    slope = valid.finite("rates", rates)
    run = valid.positive("years", valid.durations("years", years))
    valid.same_length(rates=slope, years=run)
    sizes = grown(start, np.append(0, np.cumsum(valid.growth_rate("rates", slope, run) * run)))
    _not_dates(run, sizes)
    return sizes


@valid.labelled
def time_to(start: ArrayLike, end: ArrayLike, rate: ArrayLike) -> Values:
    """Years from size ``start`` to size ``end``, ``log(end / start) / R`` (Wachter 1.7).

    A negative result lies in the past. ``rate`` is per year and must not be zero.

    >>> print(f"{time_to(1, 3, rate=0.02):.1f}")
    54.9
    """
    slope = valid.growth_rate("rate", rate)
    if (slope == 0).any():
        valid.reject("rate", slope, slope == 0, "the size never changes, so give another rate")
    return np.log(valid.positive("end", end) / valid.positive("start", start)) / slope


def doubling_time(rate: ArrayLike) -> Values:
    """Doubling time in years, ``log(2) / R``, for a ``rate`` per year (Wachter 1.7).

    Under decline it is minus the half-life, and at a rate of zero it is infinite.

    >>> print(f"{doubling_time(0.01):.1f}")
    69.3
    """
    with np.errstate(divide="ignore"):
        return np.log(2) / (valid.growth_rate("rate", rate) + 0.0)  # + 0.0 turns -0.0 into 0.0
