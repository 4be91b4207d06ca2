"""Power laws, fitted on a rank-size plot."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array
from demolib.growth import fit_line


@valid.result
@dataclass(frozen=True, eq=False)
class RankSize:
    """The result of :func:`rank_size` (Wachter 11.3).

    ``size`` runs from the largest down, with its ``rank`` from 1 and the line's ``fitted`` size.
    ``alpha`` is the exponent in ``Prob(X > x) = (C / x)^alpha``: one over the line's slope.
    """

    rank: Array
    size: Array
    fitted: Array
    alpha: float


def rank_size(sizes: ArrayLike) -> RankSize:
    """Regress the logarithm of size on minus the logarithm of rank (Wachter 11.3).

    ``sizes`` may be in any order and unit. Equal sizes take successive ranks. Returns a
    :class:`RankSize`.

    >>> print(f"{rank_size([30, 120, 40, 60]).alpha:.2f}")
    1.00
    """
    values = valid.positive("sizes", sizes)
    valid.no_total("sizes", sizes)
    if values.ndim != 1 or np.unique(values).size < 2:
        raise ValueError(
            f"sizes has shape {values.shape}; give a list with two or more that differ."
        )
    size, rank = np.sort(values)[::-1], np.arange(1.0, values.size + 1)
    line = fit_line(-np.log(rank), np.log(size))
    return RankSize(rank, size, np.exp(line(-np.log(rank))), 1 / line.slope)
