"""Migration between places as a function of their sizes and distances."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array


@valid.labelled
def gravity(
    population: ArrayLike,
    distance: ArrayLike,
    *,
    constant: float = 1,
    push: float = 1,
    pull: float = 1,
    decay: float = 2,
) -> Array:
    """Gross flows ``F[to, from] = G M_from^alpha M_to^beta / d^gamma`` (Wachter 11.2).

    ``population`` lists the sizes M of the places.
    ``constant``, ``push``, ``pull`` and ``decay`` are G, alpha, beta and gamma; G sets the unit.
    ``distance[to, from]`` is in any unit. Its diagonal is ignored, and that of the result is 0.

    >>> gravity([10, 40], [[0, 2], [2, 0]], pull=0)
    array([[ 0. , 10. ],
           [ 2.5,  0. ]])
    """
    sizes, apart = valid.positive("population", population), valid.floats("distance", distance)
    if sizes.ndim != 1 or apart.shape != (sizes.size, sizes.size):
        raise ValueError(
            f"population has shape {sizes.shape} and distance {apart.shape}; give a list of "
            "places' sizes, and a square matrix with a row and a column for each."
        )
    valid.no_total("population", population)
    between = ~np.eye(sizes.size, dtype=bool)
    apart = valid.positive("distance", np.where(between, apart, 1))
    masses = np.outer(sizes ** valid.finite("pull", pull), sizes ** valid.finite("push", push))
    flows = valid.positive("constant", constant) * masses / apart ** valid.finite("decay", decay)
    return flows * between
