"""Checks and small helpers for the subjects that work with matrices."""

from __future__ import annotations

import re
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from demolib import _validate as valid
from demolib._validate import Array

_AnyArray = TypeVar("_AnyArray", bound=NDArray[Any])
_Given = TypeVar("_Given")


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


def in_age_order(name: str, values: _Given) -> _Given:
    """Warn of counts labelled by age but out of order, which a matrix takes by position."""
    if isinstance(values, pd.Series | pd.DataFrame):
        labels = values.axes[-1]
        if labels.dtype.kind in "iuf" and not labels.is_monotonic_increasing:
            gaps = np.unique(np.diff(np.sort(labels)))
            spaced_like_ages = labels.min() == 0 and gaps.size == 1 and gaps[0] > 1
            if spaced_like_ages or str(labels.name).lower() == "age":
                valid.warn(
                    f"{name} is taken in the order given, but its ages ({labels[0]:g}, "
                    f"{labels[1]:g}, ...) do not rise. Sort them with .sort_index()."
                )
        elif labels.inferred_type == "string":
            ages = [int(m[1]) for one in labels if (m := re.match(r"(\d+)\s*(-|\+|to|–|$)", one))]
            if len(ages) == len(labels) and 0 in ages and ages != sorted(ages):
                valid.warn(
                    f"{name} is taken in the order given, but its ages ({labels[0]!a}, "
                    f"{labels[1]!a}, ...) do not rise. Text sorts by letter, so label them with "
                    "numbers and sort those."
                )
    return values


def people(values: ArrayLike, size: int) -> Array:
    """The argument ``population``: counts of zero or more, in the order of a matrix's columns."""
    counts = valid.nonnegative("population", in_age_order("population", values))
    return fits("population", counts, size)


def read_only(array: _AnyArray) -> _AnyArray:
    """A copy that cannot be changed, for a frozen result."""
    frozen = array.copy()
    frozen.flags.writeable = False
    return frozen


def spectral_radius(matrix: Array) -> float:
    """The largest modulus among the roots."""
    return float(np.abs(np.linalg.eigvals(matrix)).max())
