"""Building Leslie matrices."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._matrices import square
from demolib._validate import Array, single
from demolib.fertility import FRACTION_FEMALE
from demolib.fertility._schedule import schedule

_MOST_SURVIVORS = 2  # per person: ratios that include migrants can pass 1


@valid.labelled
def block_leslie(first_row: ArrayLike, survival: ArrayLike) -> Array:
    """A Leslie matrix by age and state, from its blocks (Wachter 11.2, Schoen 3.4.2).

    Each argument lists one ``[to, from]`` matrix an age group, in persons at the end of a step per
    person at its start.

    Parameters
    ----------
    first_row
        The blocks for children.
    survival
        The blocks for those who reach the next group: one fewer, or as many if the last group is
        open.

    Returns
    -------
    ndarray
        The matrix ``A[to, from]``. The states of one age group lie together: with s states, age
        group i in state j has position ``i s + j``.

    Examples
    --------
    >>> block_leslie([np.eye(2), 2 * np.eye(2)], [[[0.7, 0.1], [0.2, 0.8]]])
    array([[1. , 0. , 2. , 0. ],
           [0. , 1. , 0. , 2. ],
           [0.7, 0.1, 0. , 0. ],
           [0.2, 0.8, 0. , 0. ]])
    """
    births = valid.nonnegative("first_row", square("first_row", first_row, 3))
    moves = valid.nonnegative("survival", square("survival", survival, 3))
    if (moves > _MOST_SURVIVORS).any():
        valid.warn(
            f"survival has the entry {moves.max():g}, but it should be the share of a group that "
            "reaches the next. Divide percentages by 100; survival_ratios makes shares from Lx."
        )
    return assemble(births, moves)


def assemble(births: Array, moves: Array) -> Array:
    """:func:`block_leslie`, for stacks of matrices whose entries need no checking."""
    groups, states, _ = births.shape
    if groups < 2:
        raise ValueError(f"first_row has length {groups}; give two or more age groups.")
    if len(moves) not in (groups - 1, groups):
        raise ValueError(
            f"survival has length {len(moves)} for {groups} age groups; give {groups - 1}, "
            f"or {groups} if the last group is open."
        )
    if moves.shape[-1] != states:
        raise ValueError(
            f"first_row has {states} states and survival has {moves.shape[-1]}; use one set."
        )
    blocks = np.zeros((groups, states, groups, states))
    blocks[0] = births.transpose(1, 0, 2)
    origin = np.arange(len(moves))
    blocks[np.minimum(origin + 1, groups - 1), :, origin, :] = moves
    return blocks.reshape(groups * states, groups * states)


@valid.labelled
def leslie_from_rows(first_row: ArrayLike, survival: ArrayLike | None = None) -> Array:
    """A Leslie matrix from its first row and its subdiagonal (Wachter 5.2, Schoen eq. 1.41).

    Both are in persons at the end of a step per person at its start.

    Parameters
    ----------
    first_row
        The children of each age group.
    survival
        The share of each group that reaches the next: one entry fewer than ``first_row``. If it has
        as many, the last is the share that stays in an open last group. Without it everyone
        survives, and the first row is net maternity.

    Returns
    -------
    ndarray
        The matrix ``A[to, from]``.

    Examples
    --------
    >>> leslie_from_rows([0.5, 1.2, 0.3], [0.9, 0.8])
    array([[0.5, 1.2, 0.3],
           [0.9, 0. , 0. ],
           [0. , 0.8, 0. ]])
    """
    births = _row("first_row", first_row)
    ratios = np.ones_like(births[1:]) if survival is None else _row("survival", survival)
    return block_leslie(births[:, None, None], ratios[:, None, None])


def _row(name: str, values: ArrayLike) -> Array:
    row = np.atleast_1d(valid.nonnegative(name, values))
    if row.ndim != 1:
        raise ValueError(f"{name} has shape {row.shape}; give one list, with a number a group.")
    return row


def whole_life(ages: Array, Lx: Array) -> None:
    """Warn of person-years that stop in mid-life, with no open group to hold the rest."""
    if ages.size < 5 or not 30 <= ages[-1] < 70 or ages[-1] - ages[-2] > 10:
        return
    last, before = Lx[..., -1], Lx[..., -2]
    if ((last <= before) & (last > 0.75 * before) & (last > 0.2 * Lx.max(axis=-1))).any():
        valid.warn(
            f"Lx stops at age {ages[-1]:g} with many still alive, but is taken to cover the whole "
            "of life. Give the older ages too, or Tx as the last entry."
        )


@valid.labelled
def survival_ratios(Lx: ArrayLike, *, open_last: bool = False) -> Array:
    """Shares of each age group alive one step later, ``nL(x+n) / nLx`` (Wachter 5.3).

    Parameters
    ----------
    Lx
        Person-years in groups of equal width, from any age and on any radix.
    open_last
        Whether the last entry of ``Lx`` is all later person-years. The last two groups then both
        pass into the open one, in the ratio ``T(x+n) / T(x)``.

    Returns
    -------
    ndarray
        One ratio fewer than there are groups, or as many with ``open_last``. A group that nobody
        reaches has the ratio 0.

    Examples
    --------
    >>> survival_ratios([5, 4, 6], open_last=True)
    array([0.8, 0.6, 0.6])
    """
    lived = _row("Lx", Lx)
    if lived.size < 2:
        raise ValueError(f"Lx has length {lived.size}; give two or more age groups.")
    before, after = lived[:-1].copy(), lived[1:]
    if open_last:
        before[-1] += after[-1]
    rises = np.append(False, after > before * (1 + 1e-9))
    if rises.any():
        rule = (
            "person-years cannot rise from one group to the next: regroup to equal widths, "
            "and set open_last=True if the last group is open"
        )
        valid.reject("Lx", lived, rises, rule)
    ratios = np.divide(after, before, out=np.zeros_like(after), where=before > 0)
    return np.append(ratios, ratios[-1]) if open_last else ratios


def check_lived(ages: Array, Lx: Array, radix: float, open_last: bool) -> None:
    """Check that person-years in equal groups from birth fit their radix and cover their ages."""
    if Lx[0] == 0:
        raise ValueError("Lx is 0 at age 0, so no girl survives; give a life table's Lx and radix.")
    valid.person_years(Lx, ages, ages[1], radix, closed=ages == 0)
    if open_last:
        whole_life(ages, Lx)


def step_fertility(rates: Array, ratios: Array, open_last: bool, grandchildren: bool) -> Array:
    """Yearly births per woman who starts a step: the mean of her rates at its start and its end."""
    later = np.append(rates[1:] * ratios[: rates.size - 1], rates[-1] * ratios[-1] * open_last)
    if grandchildren:
        later[0] += rates[0]
    return (rates + later) / 2


@valid.labelled
def leslie(
    age: ArrayLike,
    asfr: ArrayLike,
    Lx: ArrayLike,
    *,
    radix: float = 1,
    fraction_female: float = FRACTION_FEMALE,
    open_last: bool = False,
    grandchildren: bool = True,
) -> Array:
    """The Leslie matrix of a life table and fertility rates (Wachter 5.3-5.4, Schoen 1.5.2).

    The subdiagonal is ``nL(x+n) / nLx`` and the first row is
    ``nL0 / (2 l0) (nFx + nF(x+n) nL(x+n) / nLx) f_fab``. One step lasts n years.

    Parameters
    ----------
    age
        The starts of the groups: 0, n, 2n, ... For other grids see :func:`leslie_from_tables`.
    asfr
        Births per person-year in each group.
    Lx
        Person-years lived in each group by ``radix`` newborn girls.
    radix
        The life table's l0.
    fraction_female
        The share of births that are girls; 1 if ``asfr`` counts daughters only, as Schoen's does.
    open_last
        Whether the last group holds all older ages; see :func:`survival_ratios`. Otherwise its
        survivors leave the projection.
    grandchildren
        Whether to double ``nF0`` in the top-left entry, as Wachter does, to allow for girls who are
        born and give birth within one step. It matters only if the first group has births, and
        then it makes the matrix's NRR that of the rates. Schoen's formula has no such term.

    Returns
    -------
    ndarray
        The matrix ``A[to, from]``.

    Examples
    --------
    >>> leslie([0, 5, 10], [0, 0.4, 0.3], [4.75, 3.75, 1.5], fraction_female=1).round(4)
    array([[0.75  , 1.235 , 0.7125],
           [0.7895, 0.    , 0.    ],
           [0.    , 0.4   , 0.    ]])
    """
    ages = valid.increasing("age", age, at_least=2)
    width = ages[1] - ages[0]
    off_grid = ~np.isclose(ages, width * np.arange(ages.size))
    if off_grid.any():
        rule = "groups must start at 0 and be equally wide (leslie_from_tables regroups them)"
        valid.reject("age", ages, off_grid, rule)
    rates, lived = _row("asfr", schedule(ages, asfr, width)[1]), _row("Lx", Lx)
    valid.same_length(age=ages, Lx=lived)
    born = single(valid.positive, "radix", radix)
    check_lived(ages, lived, born, open_last)
    ratios = survival_ratios(lived, open_last=open_last)
    girls = valid.girls("fraction_female", fraction_female)
    yearly = step_fertility(rates, ratios, open_last, grandchildren)
    return leslie_from_rows(lived[0] / born * yearly * girls, ratios)
