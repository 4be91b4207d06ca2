"""Conversions among survivors, probabilities of dying and hazards."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array, Values


@valid.labelled
def hazard_from_q(q: ArrayLike, width: ArrayLike) -> Values:
    """The constant hazard per year behind a probability, ``-log(1 - q) / n`` (Wachter 3.1, 3.4).

    ``width`` is n, in years.

    >>> print(f"{hazard_from_q(0.5, width=10):.4f}")
    0.0693
    """
    dying = valid.probability("q", q)
    if (dying == 1).any():
        valid.reject("q", dying, dying == 1, "no finite hazard gives it; leave this interval out")
    return -np.log1p(-dying) / valid.positive("width", width)


@valid.labelled
def q_from_hazard(hazard: ArrayLike, width: ArrayLike) -> Values:
    """Chance of dying in ``width`` years at a hazard per year, ``1 - exp(-h n)`` (Wachter 3.4).

    >>> print(f"{q_from_hazard(0.1, width=10):.4f}")
    0.6321
    """
    return -np.expm1(-valid.nonnegative("hazard", hazard) * valid.nonnegative("width", width))


@valid.labelled
def rescale_q(q: ArrayLike, width: ArrayLike, to: ArrayLike) -> Values:
    """Turn a probability of dying in ``width`` years into one for ``to`` years (Wachter 3.2).

    The risk is taken as constant, so the result is ``1 - (1 - q)^(to / width)``.

    >>> print(f"{rescale_q(0.19, width=2, to=1):.2f}")
    0.10
    """
    share = valid.nonnegative("to", to) / valid.positive("width", width)
    return 1 - (1 - valid.probability("q", q)) ** share


def chain_q(q: ArrayLike) -> Values:
    """Chance of dying in any of several successive intervals, ``1 - prod(1 - q)`` (Wachter 3.2).

    The intervals are on the last axis of ``q``.

    >>> print(f"{chain_q([0.1, 0.1]):.2f}")
    0.19
    """
    valid.age_last(q=q)
    return 1 - np.prod(1 - np.atleast_1d(valid.probability("q", q)), axis=-1)


@valid.labelled
def combine_sexes(female: ArrayLike, male: ArrayLike, fraction_female: float) -> Array:
    """Survivors of both sexes, ``f l_female + (1 - f) l_male``, on a radix of 1 (Wachter 3.3.3).

    Each curve may have any radix. ``fraction_female`` (f) is the share of women at the first age.

    >>> combine_sexes([1000, 800], [1, 0.6], fraction_female=0.5)
    array([1. , 0.7])
    """
    valid.age_last(female=female, male=male)
    women, men = valid.nonnegative("female", female), valid.nonnegative("male", male)
    valid.same_length(female=women, male=men)
    for name, survivors in {"female": women, "male": men}.items():
        if survivors.ndim == 0:
            raise ValueError(f"{name} is one number; give the survivors at each age.")
        if (np.diff(survivors) > 1e-9 * survivors[..., 1:]).any():
            valid.warn(f"{name} rises with age, which survivors cannot; check that it is lx.")
    f = valid.girls("fraction_female", fraction_female)
    women = women / valid.positive("the first of female", women[..., :1])
    return f * women + (1 - f) * men / valid.positive("the first of male", men[..., :1])
