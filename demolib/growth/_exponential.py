"""The exponential model, solved for each of its unknowns."""

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array, Values


def rate(start: ArrayLike, end: ArrayLike, years: ArrayLike) -> Values:
    """Growth rate per year, ``R = log(end / start) / years`` (Wachter 1.2).

    ``start`` and ``end`` are sizes in any one unit.

    >>> print(f"{rate(100, 200, years=35):.4f}")
    0.0198
    """
    ratio = valid.positive("end", end) / valid.positive("start", start)
    return np.log(ratio) / valid.positive("years", years)


def rates(dates: ArrayLike, sizes: ArrayLike) -> Array:
    """Growth rate per year between successive dates: the slopes of ``log K`` (Wachter 1.2).

    >>> rates([1900, 1950, 2000], [76, 151, 281]).round(4)
    array([0.0137, 0.0124])
    """
    t, size = valid.increasing("dates", dates, at_least=2), valid.positive("sizes", sizes)
    valid.same_length(dates=t, sizes=size)
    return rate(size[..., :-1], size[..., 1:], np.diff(t))


def project(start: ArrayLike, rate: ArrayLike, years: ArrayLike) -> Values:
    """Size after ``years`` at a constant ``rate`` per year, ``K(0) exp(R t)`` (Wachter 1.3).

    The result is in the unit of ``start``. Negative ``years`` look back.

    >>> print(f"{project(100, 0.02, years=35):.1f}")
    201.4
    """
    exponent = valid.finite("rate", rate) * valid.finite("years", years)
    too_large = exponent > 700
    if too_large.any():
        rule = "the result overflows; give the rate per person per year, not per thousand"
        valid.reject("rate * years", exponent, too_large, rule)
    return valid.nonnegative("start", start) * np.exp(exponent)


def staircase(start: float, rates: ArrayLike, years: ArrayLike) -> Array:
    """Sizes under a rate that changes in steps, ``log K(t+n) = log K(t) + R n`` (Wachter 1.3).

    ``rates`` (per year) and ``years`` have one entry a step. The result begins with ``start``,
    so it is one longer.

    >>> staircase(100, rates=[0.02, 0.01], years=[10, 20]).round(1)
    array([100. , 122.1, 149.2])
    """
    slope, run = valid.finite("rates", rates), valid.positive("years", years)
    valid.same_length(rates=slope, years=run)
    return project(start, np.append(0, np.cumsum(slope * run)), 1)


def time_to(start: ArrayLike, end: ArrayLike, rate: ArrayLike) -> Values:
    """Years from size ``start`` to size ``end``, ``log(end / start) / R`` (Wachter 1.7).

    A negative result lies in the past. ``rate`` is per year and must not be zero.

    >>> print(f"{time_to(1, 3, rate=0.02):.1f}")
    54.9
    """
    slope = valid.finite("rate", rate)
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
        return np.log(2) / (valid.finite("rate", rate) + 0.0)  # adding 0.0 turns -0.0 into 0.0
