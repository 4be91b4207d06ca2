"""The parameters of the age-and-state models, from rates of birth, death and transfer."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm
from scipy.special import exprel

from demolib import _validate as valid
from demolib._matrices import square
from demolib._validate import Array
from demolib.dynamic._age_state import powers
from demolib.multistate._rates import death_rates, generator, interval
from demolib.multistate._states import Names, state_names
from demolib.projection import block_leslie
from demolib.stable import eigen


@dataclass(frozen=True, eq=False)
class StableBlocks:
    """``maternity[age, to, born in]`` is discounted by ``root``, to renew ``allocation``."""

    maternity: Array
    advancement: Array
    level: Array
    survival: Array
    allocation: Array
    root: float
    states: Names


def _proportional(steps: Array) -> tuple[Array, Array]:
    """One base and a level a step, with the same totals over age and over moves as ``steps``."""
    sizes, base = -np.trace(steps, axis1=1, axis2=2), steps.mean(axis=0)
    level = sizes / sizes.mean() if sizes.any() else np.ones(len(steps))
    moved = np.abs(level[:, None, None] * base - steps).sum()
    if moved > 1e-3 * np.abs(steps).sum():
        valid.warn(
            "The model needs rates of transfer, and differences in mortality between states, that "
            "keep fixed ratios at all ages. Making them so has changed them by "
            f"{moved / np.abs(steps).sum():.1%} on average; see the model's advancement and level."
        )
    return base, level


def stable_blocks(
    age: ArrayLike,
    asfr: ArrayLike,
    rates: ArrayLike,
    mx: ArrayLike,
    born_into: Hashable | None,
    fraction_female: float,
    states: Sequence[Hashable] | None,
) -> StableBlocks:
    ages = valid.increasing("age", age, at_least=2)
    width, moves = ages[1] - ages[0], square("rates", rates, None)
    if (off := ~np.isclose(ages, width * np.arange(ages.size))).any():
        valid.reject("age", ages, off, "give the starts of equally wide groups, from 0")
    shape = ages.size, moves.shape[-1]
    names, bearing = state_names(states, shape[1], rates, asfr, mx), valid.nonnegative("asfr", asfr)
    if bearing.shape not in (shape, (ages.size, 1)) or moves.shape[:-2] not in ((), shape[:1]):
        raise ValueError(
            f"asfr has shape {bearing.shape} and rates {moves.shape}; give asfr as {shape}, ages "
            "by states (or as one column for all states), and one matrix of rates or one an age."
        )
    if (bearing > 1).any():
        valid.reject("asfr", bearing, bearing > 1, "divide rates per thousand by 1000")
    dying = death_rates(mx, shape, ages)
    # Deaths that all states share commute with every move, so they may have any age pattern.
    shared = dying.min(axis=1)
    lived = np.exp(-width * (np.cumsum(shared) - shared)) * exprel(-width * shared)
    survival = lived[1:] / valid.positive("The share surviving", lived[:-1], ages)
    Q = width * generator(np.broadcast_to(moves, (*shape, shape[1])), mx=dying - shared[:, None])
    base, level = _proportional((Q[:-1] + Q[1:]) / 2)
    onward = survival[:, None, None] * powers(base, level)

    # Wachter's first row, by blocks: mothers spend half a step in each of two age groups.
    births = np.broadcast_to(bearing, shape)[:, None, :] * np.eye(shape[1])
    births[:-1] += births[1:] @ onward
    if born_into is not None:
        if born_into not in names:
            raise ValueError(f"born_into is {born_into!r}; choose from {list(names)}.")
        births = np.eye(shape[1])[names.index(born_into)][:, None] * births.sum(1, keepdims=True)
    infancy = interval(Q[0] - width * shared[0] * np.eye(shape[1]), 1, "exponential")[1]
    first_row = valid.girls("fraction_female", fraction_female) * width / 2 * infancy @ births
    stable = eigen(block_leslie(first_row, onward))
    newborn = stable.right[: shape[1]] / stable.right[: shape[1]].sum()
    discount = lived / lived[0] / stable.root ** np.arange(1, ages.size + 1)
    since_birth = powers(base, np.append(0, np.cumsum(level)))
    maternity = np.maximum(discount[:, None, None] * first_row @ since_birth, 0)
    return StableBlocks(
        maternity, np.maximum(expm(base), 0), level, survival, newborn, stable.root, names
    )
