"""Numbers that are valid one by one, but in the wrong unit, on the wrong grid or cut short."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib._validate._numbers import (
    Array,
    finite,
    floats,
    nonnegative,
    positive,
    probability,
    reject,
    warn,
)

_FASTEST_GROWTH = 0.35  # a year, which doubles a population in under two years
_FASTEST_FOR_LONG = 0.1  # a year, which no human population keeps up for a generation
_GENERATION = 25
_OLDEST = 125


def growth_rate(name: str, values: ArrayLike, years: ArrayLike = 0) -> Array:
    """Finite rates of growth or interest per year, with a warning if they look like percentages.

    The limit is lower for a rate that is to hold for many ``years``.
    """
    rates = finite(name, values)
    size, lasting = np.abs(rates), np.abs(years) >= _GENERATION
    odd = (size > _FASTEST_GROWTH) | ((size > _FASTEST_FOR_LONG) & lasting)
    if odd.any():
        worst = max(np.broadcast_to(rates, odd.shape)[odd], key=abs)
        warn(
            f"{name} is {worst:g}, which is {100 * worst:g}% a year. "
            f"If you meant {worst:g}%, give {worst / 100:g}."
        )
    return rates


def girls(name: str, values: ArrayLike) -> Array:
    """The share of births that are girls, with a warning if it looks like girls per boy."""
    share = probability(name, values)
    if (odd := share[(share > 0.85) & (share < 1)]).size:
        warn(
            f"{name} is {odd[0]:g}, but it is the girls' share of all births. "
            f"For {odd[0]:g} girls per boy, give {odd[0] / (1 + odd[0]):.4f}."
        )
    return share


def lifespans(name: str, values: Array, remedy: str = "give them in years") -> None:
    """Warn of lengths of life that suggest days, or a code such as 9999. Infinite ones pass."""
    if (odd := values[np.isfinite(values) & (values > 1000)]).size:
        warn(f"{name} reaches {odd.max():g} years; check the unit, and {remedy}.")


def death_rates(name: str, mx: Array, age: Array) -> None:
    """Catch rates per thousand or per cent, with age on the last axis. Missing rates pass."""
    if not (mx > 1).any():
        return
    rule = "rates are per person-year, so divide rates per thousand by 1000"
    # A handful of ages may be an experiment with extreme rates, so only the young are refused.
    impossible = (mx > 3) & (age < 60) & (age < age[-1])
    if age.size >= 5:
        impossible |= (mx > 25) & (age < 100)
    if impossible.any():
        reject(name, mx, impossible, rule, age)
    odd = ((mx > 1) & (age >= 1) & (age < 80)) | ((mx > np.where(age < 100, 6, 25)) & (age >= 80))
    if odd.any():
        first = tuple(np.argwhere(odd)[0])
        warn(f"{name} is {mx[first]:g} at age {age[first[-1]]:g}, which is very high; {rule}.")


def open_interval(age: float, ex: ArrayLike) -> None:
    """Warn of a table cut short: ``ex``, which is 1 / m, takes its open group past any lifespan."""
    longest = float(np.nanmax(floats("ex", ex)))
    if age + longest > max(_OLDEST, age + 10):
        warn(
            f"The last age, {age:g}, is taken as an open group, whose death rate has people live "
            f"to {age + longest:.0f} on average. If the table is cut short, ex, Tx and the last Lx "
            "are too high: add the older ages, or give the open group's own rate."
        )


def person_years(
    Lx: ArrayLike,
    age: Array,
    width: ArrayLike,
    radix: ArrayLike | None = None,
    *,
    closed: ArrayLike = True,
) -> Array:
    """A life table's ``Lx``, checked from both sides against ``width * radix``.

    ``radix`` is None where the caller has no such argument and needs a radix of 1. Groups where
    ``closed`` is false may be open, so they have no upper bound.
    """
    lived, n = nonnegative("Lx", Lx, age), np.broadcast_to(floats("width", width), age.shape)
    born = np.asarray(1.0) if radix is None else positive("radix", radix)
    each = lived / born
    too_many = (each > n * 1.001) & np.asarray(closed)  # the margin admits rounded print
    if too_many.any():
        remedy = "divide Lx by the table's radix" if radix is None else "give the table's radix"
        rule = f"that is more than a radix of {born.max():g} can live there, so {remedy}"
        reject("Lx", lived, too_many, rule, age)
    if age[0] > 50 or not np.isfinite(n[0]) or not each.size:
        return lived
    first = each[..., 0]
    if (first < n[0] / 1000 * 1.001).any() or (born.max() > 1 and (first <= n[0] / 10).any()):
        advice = "Check that radix is the life table's own l0"
    elif n[0] >= 2 and (first <= 1.001).any() and (first < n[0] / 2 * 1.001).any():
        advice = (
            "Check that it is not lx, or a single-year table's Lx: "
            "dl.projection.schedules puts a life table and fertility on one grid"
        )
    elif age[0] == 0 and age.size > 20 and ((first == 1) & (each[..., 1] < 1)).any():
        advice = "Check that it is not lx"
    else:
        return lived
    warn(
        f"Lx is {lived[..., 0].min():g} at age {age[0]:g}, where a radix of {born.max():g} could "
        f"live {n[0] * born.max():g} person-years. {advice}."
    )
    return lived


def _groups_meet(age: Array, width: Array, sample: bool) -> None:
    gaps = np.diff(age)
    odd = (gaps > 0) & ~np.isclose(gaps, width[:-1]) & ((gaps < width[:-1]) | (not sample))
    if odd.any():
        i = odd.argmax()
        warn(
            f"The group from age {age[i]:g} has width {width[i]:g}, but the next starts at "
            f"{age[i + 1]:g}. Check the width, and that no row is missing."
        )


def midpoints(
    age: Array, width: ArrayLike | None, name: str = "age", *, sample: bool = False
) -> Array:
    """The ages at which events fall: ``age + width / 2``, or ``age`` itself without ``width``.

    Ages that look like the starts of five-year groups get a warning, which ``width=0`` turns off.
    So do groups that do not meet, unless they may be a ``sample`` of the ages.
    """
    if width is not None:
        n = nonnegative("width", width)
        if n.shape not in ((), age.shape):
            raise ValueError(f"width has shape {n.shape}; give one number, or {age.size}.")
        if n.any() and age.ndim == 1:
            starts(age)
            _groups_meet(age, np.broadcast_to(n, age.shape), sample)
        return age + n / 2
    fives = age[age != 1] if age.ndim == 1 else np.empty(0)
    if fives.size >= 3 and fives[0] % 5 == 0 and (np.diff(fives) == 5).all():
        warn(
            f"{name} ({age[0]:g}, {age[1]:g}, ...) looks like the starts of five-year groups, but "
            "is taken as exact ages. Give width=5 to use the midpoints, or width=0 if it is exact."
        )
    return age


def starts(age: Array) -> None:
    """The opposite slip: warn of midpoints of five-year groups where their starts are needed."""
    if age.size >= 3 and (age[0] % 5 == 2.5 or age[0] in (12, 17)) and (np.diff(age) == 5).all():
        warn(
            f"age ({age[0]:g}, {age[1]:g}, ...) looks like midpoints, but is taken as the starts "
            f"of the groups. If they are midpoints, subtract {age[0] % 5:g}."
        )
