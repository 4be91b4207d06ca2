"""A life table in the making: its ages, its rule for nax, and the assumptions made on the way."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array
from demolib.mortality import _nax


@dataclass
class Schedule:
    """Age is the last axis, and the last interval is open; its ``width`` is a placeholder."""

    age: Array
    width: Array
    rule: str
    sex: str | None
    given_ax: Array | None
    notes: list[str] = field(default_factory=list)
    # Position of each table's open interval, when any has to close early.
    closes: np.ndarray | None = None
    # Which table a row is, in words, where the caller knows.
    label: Callable[[int], str] | None = None

    def column(self, name: str, values: ArrayLike) -> Array:
        array = valid.floats(name, values)
        valid.same_length(age=self.age, **{name: array})
        if array.size == 0:
            raise ValueError(f"{name} has shape {array.shape}; give at least one schedule.")
        return array

    def nax(self, mx: Array) -> Array:
        if self.given_ax is None:
            return _nax.by_rule(self.rule, self.age, self.width, mx, self.sex)
        ax = np.ones_like(mx)
        ax[..., :-1] = self.given_ax[..., : self.age.size - 1]
        return ax

    def note(self, where: np.ndarray, text: str, *, warn: bool = True) -> None:
        """Record an assumption; ``text`` has a slot for the ages that ``where`` marks."""
        rows = where.reshape(-1, self.age.size)
        tables = np.flatnonzero(rows.any(axis=1))
        if not tables.size:
            return
        text = text.format(", ".join(f"{x:g}" for x in self.age[rows.any(axis=0)]))
        which = [f"{tables.size} of {len(rows)} tables"] if len(rows) > 1 else []
        if self.label:
            which.append(("first " if tables.size > 1 else "") + self.label(tables[0]))
        self.notes.append(f"{text} ({'; '.join(which)})." if which else f"{text}.")
        if warn:
            valid.warn(self.notes[-1])

    def note_open(self, tables: np.ndarray, text: str, *, warn: bool = True) -> None:
        """As :meth:`note`, for the last age of the ``tables`` marked."""
        self.note(tables[..., None] & (self.age == self.age[-1]), text, warn=warn)


def prepare(age: ArrayLike, ax: str | ArrayLike | None, sex: str | None) -> Schedule:
    """Check the arguments that every way into a life table shares."""
    ages = valid.increasing("age", age)
    if ages[0] < 0:
        valid.reject("age", ages, ages < 0, "ages start at zero or above")
    valid.starts(ages)
    width = np.ones(ages.size)
    width[:-1] = ages[1:] - ages[:-1]
    sex = None if sex is None else valid.sex(sex)
    if ax is None:
        ax = "blended"
    if isinstance(ax, str):
        if valid.one_of("ax", ax, _nax.RULES) in _nax.NEED_SEX and sex is None:
            raise ValueError(f"The rule ax={ax!r} needs sex='female', 'male' or 'total'.")
        return Schedule(ages, width, ax, sex, None)
    given = valid.floats("ax", ax)
    if given.ndim == 0 or given.shape[-1] not in (ages.size - 1, ages.size):
        raise ValueError(
            f"ax has shape {given.shape}; give one value for each of the {ages.size - 1} closed "
            f"intervals, or name a rule: {', '.join(_nax.RULES)}."
        )
    closed = valid.nonnegative("ax", given[..., : ages.size - 1], ages)
    if (closed > width[:-1]).any():
        rule = "years lived in an interval cannot exceed its width (is this an annuity column?)"
        valid.reject("ax", closed, closed > width[:-1], rule, ages)
    return Schedule(ages, width, "given", sex, given)
