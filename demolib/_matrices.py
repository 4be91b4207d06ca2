"""Checks and small helpers for the subjects that work with matrices."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from demolib import _validate as valid
from demolib._validate import Array

_AnyArray = TypeVar("_AnyArray", bound=NDArray[Any])


def square(name: str, values: ArrayLike, ndim: int | None = 2) -> Array:
    """A finite square matrix, or a list of them (``ndim=3``), or either (``ndim=None``)."""
    array = valid.finite(name, values)
    allowed = array.ndim >= 2 if ndim is None else array.ndim == ndim
    if not allowed or array.shape[-1] != array.shape[-2] or array.shape[-1] == 0:
        wanted = "a list of square matrices" if ndim == 3 else "a square matrix, as a list of rows"
        raise ValueError(f"{name} has shape {array.shape}; give {wanted}.")
    return array


def fits(name: str, counts: Array, size: int) -> Array:
    """Counts with one entry, on the last axis, for each column of a matrix."""
    if counts.shape[-1:] != (size,):
        raise ValueError(
            f"{name} has shape {counts.shape} but the matrix has {size} columns; "
            "give one count for each, on the same age groups or states."
        )
    return counts


def read_only(array: _AnyArray) -> _AnyArray:
    """A copy that cannot be changed, for a frozen result."""
    frozen = array.copy()
    frozen.flags.writeable = False
    return frozen


def spectral_radius(matrix: Array) -> float:
    """The largest modulus among the roots."""
    return float(np.abs(np.linalg.eigvals(matrix)).max())
