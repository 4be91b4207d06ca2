"""How unevenly a group, or anything else that is counted, is spread over places."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array


def _shares(name: str, counts: ArrayLike) -> Array:
    values = valid.nonnegative(name, counts)
    valid.no_total(name, counts)
    if values.ndim != 1:
        raise ValueError(f"{name} has shape {values.shape}; give a list with one count a place.")
    if not values.any():
        raise ValueError(f"{name} adds up to 0, so it has no shares; give some counts above zero.")
    return values / values.sum()


@valid.labelled
def dissimilarity(first: ArrayLike, second: ArrayLike) -> float:
    """Duncan's index, half the sum of the gaps between two groups' shares (Wachter 11.3).

    ``first`` and ``second`` count each group in the same places, in the same order. The index runs
    from 0, when the groups are spread alike, to 1, when no place has both.

    >>> print(f"{dissimilarity([30, 10], [50, 50]):.2f}")
    0.25
    """
    one, other = _shares("first", first), _shares("second", second)
    valid.same_length(first=one, second=other)
    return float(np.abs(one - other).sum() / 2)


@valid.labelled
def lorenz(amounts: ArrayLike, *, population: ArrayLike | None = None) -> tuple[Array, Array]:
    """The Lorenz curve: cumulative shares of population and of ``amounts`` (Wachter 11.3).

    ``amounts`` is the total held in each place, not the amount per head. Places are taken from the
    least per head to the most, and count equally if ``population`` is not given. Both arrays start
    at 0 and end at 1.

    >>> lorenz([3, 1])
    (array([0. , 0.5, 1. ]), array([0.  , 0.25, 1.  ]))
    """
    held = _shares("amounts", amounts)
    people = _shares("population", np.ones(held.size) if population is None else population)
    valid.same_length(amounts=held, population=people)
    order = np.argsort(np.arctan2(held, people), kind="stable")  # the ratio, even of empty places
    return np.append(0, people[order].cumsum()), np.append(0, held[order].cumsum())


@valid.labelled
def gini(amounts: ArrayLike, *, population: ArrayLike | None = None) -> float:
    """The Gini coefficient: twice the area between :func:`lorenz` and the diagonal (Wachter 11.3).

    ``amounts`` and ``population`` are as in :func:`lorenz`. The result has no unit, and no
    correction for a small number of places.

    >>> print(f"{gini([0, 0, 0, 8]):.2f}")
    0.75
    """
    people, held = lorenz(amounts, population=population)
    return max(0.0, float(2 * np.trapezoid(people - held, people)))
