"""Standardization for age, and the decomposition built on it. They serve for events of any kind."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Values


@valid.labelled
def standardized_rate(rates: ArrayLike, standard: ArrayLike) -> Values:
    """The crude rate that ``rates`` would give in a ``standard`` population (Wachter 6.5).

    This is direct standardization, ``sum(rate K) / sum(K)``, in the units of ``rates``. For a birth
    rate the standard must hold everyone, with a rate of 0 for men and for women of other ages.

    >>> print(standardized_rate([0.01, 0.05], standard=[300, 100]))
    0.02
    """
    valid.age_last(rates=rates, standard=standard)
    risks, people = valid.nonnegative("rates", rates), valid.nonnegative("standard", standard)
    valid.same_length(rates=risks, standard=people)
    valid.no_total("standard", standard)
    total = valid.positive("The total of standard", people.sum(axis=-1))
    return (risks * people).sum(axis=-1) / total


@valid.labelled
def standardized_ratio(events: ArrayLike, population: ArrayLike, standard: ArrayLike) -> Values:
    """Observed ``events`` over those expected at ``standard`` rates (Wachter 6.5).

    This is indirect standardization, ``events / sum(K rate)``. ``events`` is a total over all ages,
    ``population`` holds the person-years by age, and ``standard`` is per person-year.

    >>> print(standardized_ratio(12, population=[300, 100], standard=[0.01, 0.05]))
    1.5
    """
    valid.age_last(population=population, standard=standard)
    people = valid.nonnegative("population", population)
    risks, observed = valid.nonnegative("standard", standard), valid.nonnegative("events", events)
    valid.same_length(population=people, standard=risks)
    expected = valid.positive("The expected number of events", (people * risks).sum(axis=-1))
    if observed.shape != expected.shape:
        raise ValueError(
            f"events has shape {observed.shape}; give a total over all ages for each population, "
            f"with shape {expected.shape}."
        )
    valid.no_total("population", population)
    if risks.max() > 1 and ((observed > 0) & (observed < expected / 50)).any():
        valid.warn(
            f"standard reaches {risks.max():g}, and expects over 50 times the events observed. "
            "Give it per person-year (divide per-thousands by 1000)."
        )
    return observed / expected


@valid.result
@dataclass(frozen=True, eq=False)
class Kitagawa:
    """The result of :func:`kitagawa`, in the units of the rates.

    ``difference`` is the ``second`` crude rate less the ``first``. It is the sum of
    ``rate_effect`` and ``composition_effect``, and ``table`` has those two for each group.
    """

    first: float
    second: float
    difference: float
    rate_effect: float
    composition_effect: float
    table: pd.DataFrame


@valid.labelled
def kitagawa(
    first_rates: ArrayLike,
    first_population: ArrayLike,
    second_rates: ArrayLike,
    second_population: ArrayLike,
) -> Kitagawa:
    """Split a difference of two crude rates into the parts due to rates and to composition.

    With rates M and shares of the population c, Kitagawa's rate effect is
    ``sum((M2 - M1) (c1 + c2) / 2)`` and her composition effect ``sum((c2 - c1) (M1 + M2) / 2)``.
    The first is the gap left after direct standardization (Wachter 6.5) on the mean composition.

    ``first_rates`` and ``second_rates`` hold rates of any event, by age or any other grouping.
    ``first_population`` and ``second_population`` hold counts or shares in the same groups.
    Returns a :class:`Kitagawa`, whose table takes its labels from the first Series given.

    >>> gap = kitagawa([0.01, 0.05], [300, 100], [0.008, 0.04], [100, 100])
    >>> print(f"{gap.difference:.4f} = {gap.rate_effect:.4f} + {gap.composition_effect:.4f}")
    0.0040 = -0.0050 + 0.0090
    """
    given = {
        "first_rates": first_rates,
        "first_population": first_population,
        "second_rates": second_rates,
        "second_population": second_population,
    }
    arrays = {name: valid.nonnegative(name, values) for name, values in given.items()}
    for name, array in arrays.items():
        if array.ndim != 1:
            raise ValueError(f"{name} has shape {array.shape}; give a list, one value a group.")
    valid.same_length(**arrays)
    valid.no_total("first_population", first_population)
    m1, k1, m2, k2 = arrays.values()
    c1 = k1 / valid.positive("The total of first_population", k1.sum())
    c2 = k2 / valid.positive("The total of second_population", k2.sum())
    first, second = float(m1 @ c1), float(m2 @ c2)
    if max(first, second) > 50 * min(first, second) > 0:
        valid.warn(
            f"The crude rates are {first:g} and {second:g}. Check that the rates are in one unit, "
            "and that the arguments go rates, population, rates, population."
        )
    table = pd.DataFrame(
        {"rate_effect": (m2 - m1) * (c1 + c2) / 2, "composition_effect": (c2 - c1) * (m1 + m2) / 2},
        next((one.index for one in given.values() if isinstance(one, pd.Series)), None),
    )
    rate, composition = table.sum().tolist()
    return Kitagawa(first, second, second - first, rate, composition, table)
