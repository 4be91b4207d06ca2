"""The multistate (increment-decrement) life table."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._matrices import fits, read_only, spectral_radius, square
from demolib._validate import Array
from demolib.mortality._mdat import mdat_weights
from demolib.multistate._rates import death_rates, generator, interval
from demolib.multistate._states import Names, frame, labels, state_names
from demolib.projection import project

_ROUNDING = 0.005  # by which a column of printed probabilities may exceed 1


@valid.result
@dataclass(frozen=True, eq=False)
class MultistateTable:
    """A multistate life table; see :func:`life_table`. Arrays are read-only, with age first.

    Attributes
    ----------
    age
        The exact ages, in years.
    lx
        ``[age, state]``: persons in each state at each age.
    transitions
        ``[interval, to, from]``: transition probabilities; zeros in an open interval.
    Lx, dx
        ``[interval, state]``: person-years lived, and deaths, in each state. Transition
        probabilities do not show where people die, so with them deaths go by the state in which
        the interval began.
    ex
        ``[age, state]``: years to be lived in each state per person in the table at that age, the
        population-based expectancy (Schoen eq. 1.71); 0 at an age that nobody reaches.
    ex_by_status
        ``[age, state, present state]``: the same for a person whose present state is known, the
        status-based expectancy (Schoen eq. 1.72, Wachter 5.6).
    states
        The names of the states.
    """

    age: Array
    lx: Array
    transitions: Array
    Lx: Array
    dx: Array
    ex: Array
    ex_by_status: Array
    _rates: Array | None = field(repr=False)
    states: Names = ()

    def __repr__(self) -> str:
        years = ", ".join(
            f"{name}: {e:.4g}" for name, e in zip(self._names, self.ex[0], strict=True)
        )
        text = (
            f"MultistateTable of ages {self.age[0]:g} to {self.age[-1]:g}; see to_frame()\n"
            f"Years to live from age {self.age[0]:g}: {self.ex[0].sum():.4g} ({years})"
        )
        return text.encode("cp1252", "backslashreplace").decode("cp1252")

    @property
    def _names(self) -> Names:
        return self.states or tuple(range(self.lx.shape[1]))

    def to_frame(self) -> pd.DataFrame:
        """``lx``, ``Lx``, ``dx`` and ``ex``, with a row for each age and state.

        ``ex`` is the population-based expectancy. A closing age starts no interval, so its ``Lx``
        and ``dx`` are missing. ``to_frame()["ex"].unstack()`` gives a column a state.
        """
        closing = ((0, len(self.lx) - len(self.Lx)), (0, 0))
        Lx, dx = (np.pad(one, closing, constant_values=np.nan) for one in (self.Lx, self.dx))
        axes = {"age": labels(self.age, "age"), "state": self._names}
        return frame(axes, lx=self.lx, Lx=Lx, dx=dx, ex=self.ex)

    def by_status(self) -> pd.DataFrame:
        """``ex_by_status``: a row for each age and present state, and a column for each state."""
        axes = {"age": labels(self.age, "age"), "now in": self._names}
        years = self.ex_by_status.transpose(0, 2, 1).reshape(-1, len(self._names))
        return pd.DataFrame(years, frame(axes).index, pd.Index(self._names, name="years in"))

    def moves_frame(self) -> pd.DataFrame:
        """:attr:`moves`, with a row for each age, origin and destination."""
        axes = {"age": labels(self.age[: len(self.Lx)], "age"), "from": self._names}
        return frame(axes | {"to": self._names}, moves=self.moves.transpose(0, 2, 1))

    @property
    def moves(self) -> Array:
        """``[interval, to, from]``: moves between states, repeats included (Schoen eq. 1.62)."""
        if self._rates is None:
            raise ValueError(
                "Transition probabilities do not show moves there and back within an interval; "
                "build the table from rates to count moves."
            )
        return read_only(self._rates * self.Lx[:, None, :])


def _by_interval(name: str, values: ArrayLike, ages: Array, open_last: bool) -> Array:
    matrices, intervals = square(name, values, None), ages.size - (not open_last)
    if matrices.shape[:-2] not in ((), (intervals,)):
        other = "open_last=False" if open_last else "open_last=True, or add the closing age"
        raise ValueError(
            f"{name} has shape {matrices.shape} but the ages mark {intervals} intervals; "
            f"give one matrix for each, or set {other}."
        )
    return np.broadcast_to(matrices, (intervals, *matrices.shape[-2:]))


def _require_an_end(staying: Array) -> None:
    if spectral_radius(staying) > 1 - 1e-12:
        raise ValueError(
            "Some people never leave the open interval, so its person-years are infinite; list "
            "the living states only and let people die from them, or set open_last=False."
        )


def _mean_duration(Q: Array, widths: Array) -> tuple[Array, Array]:
    """Schoen's eqs. 1.66 and 1.67b, transposed so that columns are origins."""
    steps, years = interval(Q, widths, "exponential")
    inner, U, W = mdat_weights(-Q, widths)
    identity = np.eye(Q.shape[-1])
    ending = widths[inner, None, None] * identity + W
    steps[inner] = np.linalg.solve(identity - Q[inner] @ ending, identity + Q[inner] @ U)
    years[inner] = U + ending @ steps[inner]
    for name, values in (("A transition probability", steps), ("A person-year entry", years)):
        if (values < -1e-12).any():
            rule = "the rates are too high or uneven for method='mdat', so use 'exponential'"
            valid.reject(name, values, values < -1e-12, rule)
    return np.maximum(steps, 0), np.maximum(years, 0)


def _from_rates(Q: Array, widths: Array, method: str) -> tuple[Array, Array]:
    valid.one_of("method", method, ("exponential", "linear", "mdat"))
    steps, years = np.zeros_like(Q), np.zeros_like(Q)
    closed = widths.size
    if method == "mdat":
        steps[:closed], years[:closed] = _mean_duration(Q[:closed], widths)
    else:
        steps[:closed], years[:closed] = interval(Q[:closed], widths, method)
    if len(Q) > closed:
        _require_an_end(interval(Q[-1], 1, "exponential")[0])
        years[-1] = np.linalg.inv(-Q[-1])
    return steps, years


def _from_transitions(given: Array, widths: Array) -> tuple[Array, Array]:
    steps, identity = valid.probability("transitions", given).copy(), np.eye(given.shape[-1])
    totals = steps.sum(axis=-2)
    if (totals > 1 + _ROUNDING).any():
        rule = "columns are origins and sum to 1 at most, so transpose a matrix whose rows are"
        valid.reject("The column sum of transitions", totals, totals > 1 + _ROUNDING, rule)
    years = np.append(widths, widths[-1])[: len(steps), None, None] * (identity + steps) / 2
    if len(steps) > widths.size:
        _require_an_end(steps[-1])
        years[-1] = years[-1] @ np.linalg.inv(identity - steps[-1])
        steps[-1] = 0
    return steps, years


@valid.labelled(ignore=("states",))
def life_table(
    age: ArrayLike,
    *,
    rates: ArrayLike | None = None,
    mx: ArrayLike | None = None,
    transitions: ArrayLike | None = None,
    start: ArrayLike | None = None,
    method: str | None = None,
    open_last: bool = False,
    states: Sequence[Hashable] | None = None,
) -> MultistateTable:
    """Follow a cohort through several states (Wachter 5.6, Schoen 1.6).

    ``l(x+n) = P l(x)``, and person-years are the integral of l over the interval.

    Parameters
    ----------
    age
        Exact ages in years. The table ends at the last, unless ``open_last``.
    rates, mx
        Moves ``[interval, to, from]`` and deaths ``[interval, state]`` per person-year, as in
        :func:`generator`. A single matrix, or a single row of ``mx``, holds at all ages. Death
        rates by age alone go in a column, or in a Series indexed by age.
    transitions
        Instead of rates, the probabilities ``[interval, to, from]``. What a column lacks of 1 is
        the chance of dying. If death is listed as a state, the table counts the dead like anyone
        else, also in the denominator of ``ex``.
    start
        Persons in each state at the first age; by default one person, in the first state.
    method
        ``"exponential"``, the default for rates, holds them constant within intervals.
        ``"linear"``, the only choice for transitions, has ``L = n (l(x) + l(x+n)) / 2``.
        ``"mdat"``, Mean Duration at Transfer (Schoen eq. 1.66), lets rates vary within an interval
        as its neighbours suggest. One that lacks a neighbour of its own width on each side is
        exponential.
    open_last
        Whether the last age starts an open interval, with a matrix of its own. Its person-years
        are ``inverse(-Q) l`` (Schoen eq. 1.68). A last transition matrix is applied again and
        again, in steps as wide as the interval before.
    states
        Their names, by default the labels of a pandas input, or else 0, 1, ...

    Examples
    --------
    Years of health and of illness from age 60, for people who are then healthy:

    >>> table = life_table([60], rates=[[0, 0.1], [0.05, 0]], mx=[0.02, 0.1], open_last=True)
    >>> table.ex[0].round(2)
    array([22.22,  5.56])
    >>> print(table.to_frame().loc[(60, 1), "ex"].round(2))
    5.56
    """
    if (rates is None) == (transitions is None):
        raise ValueError("Give exactly one of rates and transitions.")
    ages = valid.increasing("age", age, at_least=1 if open_last and transitions is None else 2)
    if rates is not None:
        moves = _by_interval("rates", rates, ages, open_last)
        dying = death_rates(0 if mx is None else mx, moves.shape[:-1], ages)
        Q = generator(moves, mx=dying)
        steps, years = _from_rates(Q, np.diff(ages), "exponential" if method is None else method)
    elif transitions is not None:
        if mx is not None or method not in (None, "linear"):
            raise ValueError(
                "transitions already allow for deaths and take linear person-years; "
                "leave out mx and method, or give rates."
            )
        given = _by_interval("transitions", transitions, ages, open_last)
        steps, years = _from_transitions(given, np.diff(ages))
    size = steps.shape[-1]
    names = state_names(states, size, rates, transitions, start, mx)
    first = np.eye(size)[0] if start is None else valid.nonnegative("start", start)
    if fits("start", first, size).ndim != 1 or not first.any():
        raise ValueError(f"start is {first.tolist()}; give one list of counts, not all zero.")
    lx = project(steps, first)[: ages.size]
    entering = lx[: len(steps)]
    Lx = np.matmul(years, entering[..., None])[..., 0]

    # Working backward needs no inverse of l(x), which is singular once a state has emptied.
    ahead = np.zeros((len(steps) + 1, size, size))
    for i in reversed(range(len(steps))):
        ahead[i] = years[i] + ahead[i + 1] @ steps[i]
    by_status = ahead[: ages.size]
    alive = lx.sum(axis=1, keepdims=True)
    ex = np.matmul(by_status, (lx / np.where(alive > 0, alive, 1))[..., None])[..., 0]
    if open_last and ages.size >= 5 and np.ptp(steps[:-1].sum(axis=1), axis=0).max() > 1e-9:
        valid.open_interval(ages[-1], ex[-1].sum())  # one rate at all ages is a model, and is meant
    dx = dying * Lx if rates is not None else np.maximum(1 - steps.sum(axis=1), 0) * entering
    return MultistateTable(
        age=read_only(ages),
        lx=read_only(lx),
        transitions=read_only(steps),
        Lx=read_only(Lx),
        dx=read_only(dx),
        ex=read_only(ex),
        ex_by_status=read_only(by_status),
        _rates=None if rates is None else read_only(moves),
        states=names,
    )
