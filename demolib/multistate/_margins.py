"""Iterative proportional fitting of a table to given totals."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array

TOTALS_AGREE = 1e-9  # relative gap that rounding may leave between two totals
_TOLERANCE = 1e-13  # of all the flows
_ROUNDS = 200


def balance(
    moves: Array, change: Array, births: Array | float = 0, deaths: Array | float = 0
) -> Array | None:
    """Factors k that give each state its net ``change``, or None if there are none.

    The flows are ``moves[to, from] k[to] / k[from]``, ``births k`` and ``deaths / k``. Their gaps
    are the gradient of a convex function of log k, so Newton's method finds the one solution.
    """
    k, size = np.ones(change.size), moves.sum() + np.sum(births + deaths) + np.abs(change).sum()
    for _ in range(_ROUNDS):
        flows = moves * k[:, None] / k
        gap = flows.sum(axis=1) - flows.sum(axis=0) + births * k - deaths / k - change
        if np.abs(gap).max() <= _TOLERANCE * size:
            return k
        both = flows + flows.T
        curvature = np.diag(both.sum(axis=0) + births * k + deaths / k) - both
        step = np.linalg.lstsq(curvature, -gap, rcond=None)[0]
        # No flow changes by more than a factor of e, so every step goes downhill.
        k = k * np.exp(step / max(1, 2 * np.abs(step).max()))
    return None


@valid.labelled
def fit_margins(base: ArrayLike, *, rows: ArrayLike, columns: ArrayLike) -> Array:
    """The table ``f[i] g[j] base[i, j]`` with given totals, by IPF (Schoen 8.6.1, eq. 8.73).

    Iterative proportional fitting scales the rows to the totals ``rows``, then the columns to
    ``columns``, and repeats. Zeros and cross-product ratios are kept, and the result is in the
    unit of the totals. Where the rounds are slow to settle, as they are when nearly everyone is on
    the diagonal, Newton's method finishes the fit.

    >>> fit_margins([[1, 1], [1, 1]], rows=[30, 70], columns=[40, 60])
    array([[12., 18.],
           [28., 42.]])
    """
    table = valid.nonnegative("base", base)
    valid.no_total("base", base)
    across, down = valid.nonnegative("rows", rows), valid.nonnegative("columns", columns)
    if (across.ndim, down.ndim) != (1, 1) or table.shape != (across.size, down.size):
        raise ValueError(
            f"base has shape {table.shape}, rows {across.shape} and columns {down.shape}; "
            "give a table, a total for each of its rows and a total for each of its columns."
        )
    total = across.sum()
    if not total or abs(down.sum() - total) > TOTALS_AGREE * total:
        raise ValueError(
            f"rows sum to {total:.10g} and columns to {down.sum():.10g}; scale them to one grand "
            "total, above zero."
        )
    down = down * total / down.sum()
    fitted = table * np.outer(across > 0, down > 0)
    for name, wanted, sums in (("rows", across, fitted.sum(1)), ("columns", down, fitted.sum(0))):
        if (empty := (wanted > 0) & (sums == 0)).any():
            rule = "no cell there can hold anyone, so give base a positive entry in it"
            valid.reject(name, wanted, empty, rule)
    for _ in range(_ROUNDS):
        fitted *= (across / np.where(across > 0, fitted.sum(axis=1), 1))[:, None]
        fitted *= down / np.where(down > 0, fitted.sum(axis=0), 1)
        if np.abs(fitted.sum(axis=1) - across).max() <= _TOLERANCE * total:
            return fitted
    # A table is a set of flows from its columns to its rows.
    flows = np.pad(fitted, ((0, down.size), (across.size, 0)))
    k = balance(flows, np.concatenate([across, -down]))
    if k is None:
        raise ValueError(
            "The fit cannot converge: no table with the zeros of base has these totals. Check the "
            "totals, or allow a cell that is now zero."
        )
    return fitted * k[: across.size, None] / k[across.size :]
