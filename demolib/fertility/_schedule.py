"""A schedule of fertility rates, checked and given the widths of its age groups."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array

_MOST_BIRTHS = 10  # a year: room for livestock, while catching rates given per thousand
_MOST_CHILDREN = 30  # over twice the Hutterites' total


def check_scale(ages: Array, rates: Array, widths: ArrayLike) -> None:
    """Catch percentages in a schedule that looks human, with all its births from 10 to 60."""
    if not (rates > 1).any() or rates[..., (ages < 10) | (ages >= 60)].any():
        return
    rule = "give births per person-year (divide percentages by 100, per-thousands by 1000)"
    if ((rates * np.where(np.isinf(widths), 0, widths)).sum(axis=-1) > _MOST_CHILDREN).any():
        valid.reject("asfr", rates, rates > 1, rule, ages)
    if ages.size >= 5:
        valid.warn(f"asfr reaches {rates.max():g}, more than a birth a year; {rule}.")


def schedule(
    age: ArrayLike, asfr: ArrayLike | None, width: ArrayLike | None
) -> tuple[Array, Array, Array]:
    """Starting ages, rates and widths. An open group may have infinite width if its rate is 0."""
    ages, rates = valid.increasing("age", age), valid.floats("asfr", asfr)
    valid.same_length(age=ages, asfr=rates)
    valid.nonnegative("asfr", rates, ages)
    if (rates > _MOST_BIRTHS).any():
        rule = "give births per person-year (divide per-thousands by 1000)"
        valid.reject("asfr", rates, rates > _MOST_BIRTHS, rule, ages)
    widths = _widths(ages, rates, width)
    check_scale(ages, rates, widths)
    return ages, rates, widths


def whole_schedule(
    age: ArrayLike, asfr: ArrayLike | None, width: ArrayLike | None, whose: str = "asfr"
) -> tuple[Array, Array, Array]:
    """As :func:`schedule`, for a measure of all childbearing: warns if some ages are left out."""
    ages, rates, widths = schedule(age, asfr, width)
    if (gaps := widths[:-1] < np.diff(ages) - 1e-9).any():
        i = gaps.argmax()
        valid.warn(
            f"Some ages are left out for {whose}, and count as barren: the group from {ages[i]:g} "
            f"ends at {ages[i] + widths[i]:g}, and the next starts at {ages[i + 1]:g}. Check the "
            "rows and their width."
        )
    check_ends(ages, rates, ages[-1] + widths[-1])
    return ages, rates, widths


def check_ends(ages: Array, rates: Array, end: float) -> None:
    """Warn of a human schedule that starts or stops while fertility is high."""
    human = (
        ages.size >= 4 and ages[0] <= 17.5 and 20 < end <= 40 and not rates[..., ages < 10].any()
    )
    if human and (rates[..., -1] > rates.max(axis=-1) / 4).any():
        valid.warn(
            f"The rates stop at age {end:g}, while fertility is still high, so later births are "
            "left out. Add the older ages, or a last group with a rate of 0 if that is meant."
        )
    late = ages.size >= 4 and 20 < ages[0] < 40 and 45 <= end <= 60
    if late and (rates[..., 0] > rates.max(axis=-1) / 2).any():
        valid.warn(
            f"The rates start at age {ages[0]:g}, when fertility is already high, so earlier "
            "births are left out. Add the younger ages, with rates of 0 if that is meant."
        )


def _widths(ages: Array, rates: Array, width: ArrayLike | None) -> Array:
    gaps = np.diff(ages)
    if width is None:
        uneven = gaps.size > 1 and not np.isclose(gaps[-1], gaps[-2])
        if gaps.size == 0 or (uneven and rates[..., -1].any()):
            raise ValueError(
                f"The ages do not show where the group from {ages[-1]:g} ends; give width."
            )
        return np.append(gaps, gaps[-1])
    widths = valid.floats("width", width)
    if widths.shape not in ((), ages.shape):
        raise ValueError(f"width has shape {widths.shape}; give one number, or {ages.size}.")
    widths = np.broadcast_to(widths, ages.shape)
    open_and_barren = np.isposinf(widths[-1]) and not rates[..., -1].any()
    valid.positive("width", widths[:-1] if open_and_barren else widths, ages)
    overlap = widths[:-1] > gaps * (1 + 1e-9)
    if overlap.any():
        valid.reject("width", widths[:-1], overlap, "a group must end before the next starts", ages)
    return widths
