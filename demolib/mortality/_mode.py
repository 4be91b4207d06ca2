"""The most common adult age at death."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Values


@valid.labelled
def modal_age(age: ArrayLike, dx: ArrayLike, *, above: float = 10) -> Values:
    """The modal age at death of a life table, in years (Schoen 5.6.3).

    It is the top of the parabola through the highest value of ``dx / n`` and its two neighbours,
    each placed at the middle of its interval. ``age`` lists the starts of the intervals, on the
    last axis of ``dx``. The open interval is left out, and so are those that start below ``above``,
    because infant deaths make a peak of their own. Nothing is smoothed, so the mode of a small
    population jumps about.

    >>> print(modal_age([70, 75, 80, 85, 90], [10, 20, 30, 25, 15]).round(2))
    83.33
    """
    ages, deaths = valid.increasing("age", age), valid.floats("dx", dx)
    valid.same_length(age=ages, dx=deaths)
    valid.starts(ages)
    kept = ages[:-1] >= valid.finite("above", above)
    if kept.sum() < 3:
        raise ValueError(f"Only {kept.sum()} closed intervals start at {above:g} or above; give 3.")
    middle = ((ages[:-1] + ages[1:]) / 2)[kept]
    density = (valid.nonnegative("dx", deaths, ages)[..., :-1] / np.diff(ages))[..., kept]
    top = density.argmax(axis=-1)
    at_an_end = (top == 0) | (top == middle.size - 1)
    if at_an_end.any():
        rule = "that is an end of the ages searched, so change above or give ages past the peak"
        valid.reject("The age with most deaths", ages[:-1][kept][top], at_an_end, rule)
    three = top[..., None] + np.arange(-1, 2)
    x = middle[three]
    # A parabola's slope is a straight line, equal to each chord's at the chord's middle.
    rise, fall = np.moveaxis(np.diff(np.take_along_axis(density, three, -1)) / np.diff(x), -1, 0)
    return (x[..., 0] + x[..., 1] + (x[..., 2] - x[..., 0]) * rise / (rise - fall)) / 2
