"""A schedule of fertility rates, checked and given the widths of its age groups."""

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array

_MOST_BIRTHS = 10  # a year: room for livestock, while catching rates given per thousand


def schedule(
    age: ArrayLike, asfr: ArrayLike, width: ArrayLike | None
) -> tuple[Array, Array, Array]:
    """Starting ages, rates and widths. An open group may have infinite width if its rate is 0."""
    ages, rates = valid.increasing("age", age), valid.floats("asfr", asfr)
    valid.same_length(age=ages, asfr=rates)
    valid.nonnegative("asfr", rates, ages)
    if (rates > _MOST_BIRTHS).any():
        rule = "give births per person-year (divide per-thousands by 1000)"
        valid.reject("asfr", rates, rates > _MOST_BIRTHS, rule, ages)
    gaps = np.diff(ages)
    if width is None:
        uneven = gaps.size > 1 and not np.isclose(gaps[-1], gaps[-2])
        if gaps.size == 0 or (uneven and rates[..., -1].any()):
            raise ValueError(
                f"The ages do not show where the group from {ages[-1]:g} ends; give width."
            )
        return ages, rates, np.append(gaps, gaps[-1])
    widths = valid.floats("width", width)
    if widths.shape not in ((), ages.shape):
        raise ValueError(f"width has shape {widths.shape}; give one number, or {ages.size}.")
    widths = np.broadcast_to(widths, ages.shape)
    open_and_barren = np.isposinf(widths[-1]) and not rates[..., -1].any()
    valid.positive("width", widths[:-1] if open_and_barren else widths, ages)
    overlap = widths[:-1] > gaps * (1 + 1e-9)
    if overlap.any():
        valid.reject("width", widths[:-1], overlap, "a group must end before the next starts", ages)
    return ages, rates, widths
