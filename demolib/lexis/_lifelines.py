"""Counts over individual lifelines. Dates are decimal years; a span includes only its start."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array, Values

Span = tuple[float, float]


def bounds(name: str, span: Span | None) -> Span:
    if span is None:
        return -np.inf, np.inf
    ends = (valid.durations if name == "ages" else valid.dates)(name, span)
    if ends.shape != (2,) or not ends[0] <= ends[1]:
        raise ValueError(f"{name} is {span!r}; give a pair (start, end) with the start first.")
    return float(ends[0]), float(ends[1])


def _within(name: str, span: Span | None, values: Array) -> np.ndarray:
    low, high = bounds(name, span)
    return (low <= values) & (values < high)


def lives(born: ArrayLike, died: ArrayLike) -> tuple[Array, Array]:
    """Decimal years of birth and death. The living, who have no date of death, get infinity."""
    start, end = np.atleast_1d(valid.dates("born", born), valid.dates("died", died))
    start, end = valid.finite("born", start), np.where(np.isnan(end), np.inf, end)
    valid.same_length(born=start, died=end)
    if (end < start).any():
        valid.reject("died", end, end < start, "a life cannot end before its date of birth")
    valid.lifespans("died - born", end - start, "leave died missing for the living")
    return start, end


@valid.labelled(ignore=("date",))
def alive_at(born: ArrayLike, died: ArrayLike, date: ArrayLike) -> Values:
    """Persons alive at a date: lifelines with ``born <= date < died`` (Wachter 2.1).

    ``born`` and ``died`` have one entry a person, in decimal years or as calendar dates. For
    someone still alive, ``died`` is missing or infinite. The result is a count for each ``date``.

    >>> print(alive_at([1900, 1940], [1950, 2000], 1960))
    1
    """
    start, end = lives(born, died)
    t = valid.finite("date", valid.dates("date", date))[..., None]
    return ((start <= t) & (t < end)).sum(axis=-1)


@valid.labelled(ignore=("age",))
def reaching(born: ArrayLike, died: ArrayLike, age: ArrayLike) -> Values:
    """Persons who reach an age in years: lifelines with ``died - born >= age`` (Wachter 2.1).

    ``born`` and ``died`` have one entry a person, in decimal years or as calendar dates. For
    someone still alive, give the date last seen. The result is a count for each ``age``.

    >>> print(reaching([1900, 1940], [1950, 2000], 50))
    2
    """
    start, end = lives(born, died)
    if np.isinf(end).any():
        rule = "for the living, give the date on which they were last seen"
        valid.reject("died", np.array(np.nan), np.isinf(end), rule)
    exact = valid.nonnegative("age", valid.durations("age", age))
    return (valid.years_between(born, died) >= exact[..., None]).sum(axis=-1)


@valid.labelled
def person_years(
    born: ArrayLike,
    died: ArrayLike,
    *,
    years: Span | None = None,
    ages: Span | None = None,
    cohort: Span | None = None,
) -> float:
    """Person-years in a region: the sum of each life's time inside it (Wachter 2.2, 2.6).

    The region lies within the period ``years``, the age group ``ages`` and the dates of birth
    ``cohort``. A span that is left out sets no limit.

    ``born`` and ``died`` have one entry a person, in decimal years or as calendar dates. For
    someone still alive, ``died`` is missing or infinite. Each span is a pair (start, end).

    >>> person_years([1900, 1940], [1950, 2000], years=(1945, 1955))
    15.0
    """
    start, end = lives(born, died)
    t0, t1 = bounds("years", years)
    x0, x1 = bounds("ages", ages)
    c0, c1 = bounds("cohort", cohort)
    enters = np.maximum(start + max(x0, 0), t0)
    leaves = np.minimum(np.minimum(start + x1, t1), end)
    total = float(np.maximum(leaves - enters, 0)[(c0 <= start) & (start < c1)].sum())
    if np.isinf(total):
        raise ValueError(
            "Some lives have no date of death, so their person-years have no end; "
            "say when observation stops, with years=(start, end)."
        )
    return total


@valid.labelled
def deaths(
    born: ArrayLike,
    died: ArrayLike,
    *,
    years: Span | None = None,
    ages: Span | None = None,
    cohort: Span | None = None,
) -> int:
    """Deaths in a region: the lifelines that end inside it (Wachter 2.4).

    The region is as in :func:`person_years`, and the ratio of the two is its death rate.

    ``born`` and ``died`` have one entry a person, in decimal years or as calendar dates. For
    someone still alive, ``died`` is missing or infinite.

    >>> deaths([1900, 1940], [1950, 2000], years=(1945, 1955))
    1
    """
    start, end = lives(born, died)
    inside = np.isfinite(end) & _within("years", years, end) & _within("cohort", cohort, start)
    if ages is not None:
        inside &= _within("ages", ages, valid.years_between(born, died))
    return int(inside.sum())
