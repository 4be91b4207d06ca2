"""From rates of movement to probabilities and person-years."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import expm

from demolib import _validate as valid
from demolib._matrices import square
from demolib._validate import Array


def death_rates(
    mx: ArrayLike, shape: tuple[int, ...], age: Array | None = None, name: str = "mx"
) -> Array:
    """Rates spread over ``shape``, which ends with the ``age``, if any, and the state."""
    rates = valid.nonnegative(name, mx)
    if rates.ndim == 1 and len(shape) > 1 and rates.size == shape[-2] > 1:
        index = mx.index if isinstance(mx, pd.Series) else None
        if index is not None and age is not None and np.array_equal(index, age[: rates.size]):
            rates = rates[:, None]
        elif (
            rates.size == shape[-1]
            and np.ptp(rates)
            and (index is None or index.dtype.kind in "iuf")
        ):
            valid.warn(
                f"There are {rates.size} states and as many intervals, and {name} is read as a "
                f"rate for each state. Say so with a row, [{name}]; for rates by age give a "
                f"column, np.array({name})[:, None]."
            )
    if age is not None and rates.ndim == 2 and len(rates) == shape[0]:
        valid.death_rates(name, rates.T, age[: len(rates)])
    elif age is not None and age[-1] >= 40 and (rates > 6).any():
        valid.warn(f"{name} reaches {rates.max():g}; divide rates per thousand by 1000.")
    try:
        return np.broadcast_to(rates, shape)
    except ValueError:
        raise ValueError(
            f"{name} has shape {rates.shape}; give shape {shape}, with states on the last axis "
            f"(for rates by age that all states share, give a column: {name}[:, None])."
        ) from None


@valid.labelled
def generator(rates: ArrayLike, *, mx: ArrayLike = 0) -> Array:
    """The matrix Q in ``d l / dx = Q l`` (Wachter 5.6, Schoen eq. 1.59).

    ``rates[to, from]`` is moves per person-year lived in the origin, with zeros on the diagonal;
    a list of such matrices gives a list. ``mx`` is each state's death rate, if death is not itself
    a state. Q holds the rates, and on its diagonal minus the total rate of leaving each state.

    >>> generator([[0, 0.1], [0.3, 0]], mx=[0.01, 0.05])
    array([[-0.31,  0.1 ],
           [ 0.3 , -0.15]])
    """
    moves = square("rates", rates, None)
    identity = np.eye(moves.shape[-1])
    if (moves * identity).any():
        rule = "put 0 on the diagonal and give only the rates between different states"
        valid.reject("rates", moves, moves * identity != 0, rule)
    valid.nonnegative("rates", moves)
    exits = moves.sum(axis=-2) + death_rates(mx, moves.shape[:-1])
    return moves - exits[..., None, :] * identity


def interval(Q: Array, width: ArrayLike, method: str) -> tuple[Array, Array]:
    """Transition probabilities and person-years per starter, for one interval or a list."""
    valid.one_of("method", method, ("exponential", "linear"))
    widths = valid.positive("width", width)
    if widths.ndim and Q.ndim > 2 and widths.shape != Q.shape[:-2]:
        raise ValueError(f"width has shape {widths.shape}; give one number, or one a matrix.")
    n, states = widths[..., None, None], Q.shape[-1]
    scaled, identity = n * Q, np.eye(states)
    if method == "exponential":
        # One larger exponential also holds the integral, even when Q has no inverse.
        joint = np.zeros((*scaled.shape[:-2], 2 * states, 2 * states))
        joint[..., :states, :states], joint[..., :states, states:] = scaled, identity
        both = np.maximum(expm(joint), 0)
        return both[..., :states, :states], n * both[..., :states, states:]
    step = np.linalg.solve(identity - scaled / 2, identity + scaled / 2).astype(float)
    if (step < -1e-12).any():
        rule = "the rates are too high for method='linear', so use 'exponential' or narrower groups"
        valid.reject("A transition probability", step, step < -1e-12, rule)
    step = np.maximum(step, 0)
    return step, n * (identity + step) / 2


@valid.labelled
def transition_matrix(
    rates: ArrayLike, width: ArrayLike, *, mx: ArrayLike = 0, method: str = "exponential"
) -> Array:
    """The chance ``P[to, from]`` of being in each state ``width`` years on (Wachter 5.6).

    With Q the :func:`generator` of ``rates`` and ``mx``, and n the width, ``method`` is

    - ``"exponential"``: ``expm(n Q)``, exact for constant rates (Schoen eq. 1.63);
    - ``"linear"``: ``inverse(I - n Q / 2) (I + n Q / 2)`` (Schoen eq. 1.65).

    A column falls short of 1 by the chance of dying at the rates ``mx``.

    >>> transition_matrix([[0, 0.1], [0.3, 0]], width=5).round(3)
    array([[0.352, 0.216],
           [0.648, 0.784]])
    """
    return interval(generator(rates, mx=mx), width, method)[0]
