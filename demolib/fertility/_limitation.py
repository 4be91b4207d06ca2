"""Indices of family limitation, which set fertility against a natural-fertility standard."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Values
from demolib.fertility._schedule import schedule
from demolib.fertility._standardization import standardized_ratio
from demolib.growth import fit_line

HUTTERITE_RATES = (0.300, 0.550, 0.502, 0.447, 0.406, 0.222, 0.061)
"""Coale's standard: births per year to married Hutterite women aged 15-19, ... 45-49."""

_AGES = np.arange(15, 50, 5)
_NATURAL = np.array([0.360, 0.460, 0.431, 0.396, 0.321, 0.167, 0.024])
_CONTROL = np.array([0.000, 0.000, 0.279, 0.667, 1.042, 1.414, 1.670])


@valid.result
@dataclass(frozen=True, eq=False)
class PrincetonIndices:
    """Overall (``If``), marital (``Ig``) and non-marital (``Ih``) fertility, and marriage (``Im``).

    They have no units, and ``If = Ig Im + Ih (1 - Im)``. See :func:`princeton_indices`.
    """

    If: Values
    Ig: Values
    Ih: Values
    Im: Values


@valid.labelled
def princeton_indices(
    women: ArrayLike,
    married: ArrayLike,
    *,
    births: ArrayLike,
    marital_births: ArrayLike,
    standard: ArrayLike = HUTTERITE_RATES,
) -> PrincetonIndices:
    """Coale's four indices, from a census and one year's births (Wachter 6.7).

    ``women`` and ``married`` count all women and married women in the age groups of ``standard``.
    ``If`` is ``births / sum(women standard)``; ``Ig`` and ``Ih`` are the same for the married and
    the unmarried; and ``Im`` is ``sum(married standard) / sum(women standard)``.

    ``births`` and ``marital_births`` are totals over all ages. Returns :class:`PrincetonIndices`.

    Wachter's tables have 0.407 at ages 30-34, where Coale's standard has 0.447. To match them, give
    ``standard=dl.data.book_table("w6-table-4")["hutterite"]``.

    >>> town = princeton_indices([100] * 7, [50] * 7, births=70, marital_births=63)
    >>> print(f"{town.If:.3f} {town.Ig:.3f} {town.Ih:.3f} {town.Im:.3f}")
    0.281 0.506 0.056 0.500
    """
    everyone, wives = valid.nonnegative("women", women), valid.nonnegative("married", married)
    rates = valid.nonnegative("standard", standard)
    valid.same_length(women=everyone, married=wives, standard=rates)
    if (rates > 1).any():
        valid.warn(f"standard reaches {rates.max():g}; give births per woman-year, such as 0.55.")
    total = valid.nonnegative("births", births)
    marital = valid.nonnegative("marital_births", marital_births)
    if (wives > everyone).any():
        valid.reject("married", wives, wives > everyone, "it cannot exceed the count of all women")
    if (marital > total).any():
        valid.reject("marital_births", marital, marital > total, "it cannot exceed births")
    for group, counts in {"married": wives, "unmarried": everyone - wives}.items():
        if not np.all(counts @ rates):
            raise ValueError(
                f"No women are {group}, so they have no index; use standardized_ratio for If alone."
            )
    if (marital > wives.sum(axis=-1)).any():
        valid.warn(
            f"marital_births is {marital.max():g}, more than there are married women. Give married "
            "as counts, not proportions, and the births of one year."
        )
    return PrincetonIndices(
        If=standardized_ratio(total, everyone, rates),
        Ig=standardized_ratio(marital, wives, rates),
        Ih=standardized_ratio(total - marital, everyone - wives, rates),
        Im=(wives @ rates) / (everyone @ rates),
    )


def coale_trussell_spines() -> pd.DataFrame:
    """The fixed schedules of :func:`coale_trussell`, for ages 15-19 to 45-49 (Wachter Table 6.5).

    ``n`` is natural marital fertility, per person-year, and ``nu`` weights the effect of control.
    They differ a little from the constants that Coale and Trussell first published.

    >>> print(coale_trussell_spines().loc[30].tolist())
    [0.396, 0.667]
    """
    return pd.DataFrame({"n": _NATURAL, "nu": _CONTROL}, index=pd.Index(_AGES.copy(), name="age"))


def _groups(age: ArrayLike) -> Values:
    ages = valid.finite("age", age)
    unknown = ~np.isin(ages, _AGES)
    if unknown.any():
        valid.reject("age", ages, unknown, "give starts of five-year groups, from 15 to 45")
    return np.searchsorted(_AGES, ages)


@valid.labelled
def coale_trussell(age: ArrayLike, M: ArrayLike, m: ArrayLike) -> Values:
    """Marital fertility ``M n(x) exp(-m nu(x))``, in births per person-year (Wachter 6.8).

    ``age`` gives the starts of five-year groups, ``M`` the level and ``m`` the strength of control.

    >>> print(f"{coale_trussell(30, M=0.79, m=1.03):.3f}")
    0.157
    """
    group = _groups(age)
    decline = np.exp(-valid.finite("m", m) * _CONTROL.take(group))
    return valid.nonnegative("M", M) * _NATURAL.take(group) * decline


@valid.labelled
def fit_coale_trussell(age: ArrayLike, asfr: ArrayLike) -> tuple[float, float]:
    """Estimate M and m by regressing ``log(asfr / n(x))`` on ``nu(x)`` (Wachter 6.8).

    ``asfr`` is marital fertility per person-year, in the five-year groups that start at ``age``.
    Every group given counts equally, so it is usual to leave out the erratic rate at 45-49.
    Returns the pair (M, m) of :func:`coale_trussell`.

    >>> M, m = fit_coale_trussell([20, 30, 40], [0.368, 0.1626, 0.0325])
    >>> print(f"{M:.2f} {m:.2f}")
    0.80 1.00
    """
    group = _groups(age)
    ages, rates, _ = schedule(age, asfr, 5)
    if not rates.all():
        valid.reject("asfr", rates, rates == 0, "it has no logarithm, so leave that age out", ages)
    if np.unique(_CONTROL.take(group)).size < 2:
        raise ValueError(
            f"age is {ages.tolist()}; give two or more groups, one of them from 25 up."
        )
    line = fit_line(_CONTROL.take(group), np.log(rates / _NATURAL.take(group)))
    return float(np.exp(line.intercept)), -line.slope
