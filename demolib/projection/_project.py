"""Carrying a population forward under fixed or changing matrices."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._matrices import fits, square
from demolib._validate import Array

Matrices = ArrayLike | Callable[[int], ArrayLike]


def _sequence(matrices: Matrices, steps: int | None) -> Array:
    """One matrix a step, on the first axis."""
    if steps is not None:
        valid.count("steps", steps)
    if callable(matrices):
        if steps is None:
            raise ValueError("steps is missing; say how many steps the function should supply.")
        made = [square(f"the matrix for t = {t}", matrices(t)) for t in range(max(steps, 1))]
        return square("matrices", made, 3)[:steps]
    given = square("matrices", matrices, None)
    if given.ndim == 2:
        if steps is None:
            raise ValueError("steps is missing; say how many times to apply the matrix.")
        return np.broadcast_to(given, (steps, *given.shape))
    if steps is not None and steps > len(given):
        raise ValueError(f"steps is {steps} but there are {len(given)} matrices; give one a step.")
    return square("matrices", given, 3)[:steps]


def project(matrices: Matrices, start: ArrayLike, steps: int | None = None) -> Array:
    """Project a population: ``K(t+1) = A(t) K(t)`` (Wachter 5.5, Schoen eq. 1.42).

    ``matrices`` is one matrix, a list with one a step (``steps`` is then optional), or a function
    of t = 0, 1, ... that returns the matrix leading from step t to step t + 1. Schoen numbers a
    matrix by the time at which it arrives, so his ``A_1`` comes first.

    Row t of the result is the population after t steps, in the unit of ``start``; row 0 is
    ``start``. Several populations can go at once, with age or state on the last axis.

    >>> project([[1, 2], [0.5, 0]], [10, 0], steps=2)
    array([[10.,  0.],
           [10.,  5.],
           [20.,  5.]])
    """
    sequence = _sequence(matrices, steps)
    first = fits("start", valid.finite("start", start), sequence.shape[-1])
    path = np.empty((len(sequence) + 1, *first.shape))
    path[0] = first
    for t, matrix in enumerate(sequence):
        path[t + 1] = path[t] @ matrix.T
    return path


def product(matrices: Matrices, steps: int | None = None) -> Array:
    """The one matrix that does the work of several steps (Wachter 5.6, Schoen 7.3.1).

    The arguments are those of :func:`project`. The matrices are listed in the order in which they
    act, so the result is ``A(t-1) ... A(1) A(0)``.

    >>> product([[[0, 2], [1, 0]], [[1, 1], [1, 0]]])
    array([[1., 2.],
           [0., 2.]])
    """
    sequence = _sequence(matrices, steps)
    result = np.eye(sequence.shape[-1])
    for matrix in sequence:
        result = matrix @ result
    return result
