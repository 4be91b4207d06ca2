"""Formulas for the hazard, and how they are fitted."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

import demolib
from demolib import _validate as valid
from demolib._validate import Array, Values
from demolib.mortality._hazard_model import HazardModel


@dataclass(frozen=True)
class Gompertz(HazardModel):
    """The hazard ``alpha exp(beta x)``, for adult ages; both are per year (Wachter 3.5).

    >>> print(f"{Gompertz(alpha=1e-4, beta=0.1).survival(80, given=60):.3f}")
    0.076
    """

    alpha: float
    beta: float

    def __post_init__(self) -> None:
        valid.positive("alpha", self.alpha)
        if (valid.positive("beta", self.beta) > 5).any():  # no fit is this steep
            valid.growth_rate("beta", self.beta)

    @property
    def mode(self) -> float:
        """The modal age at death, ``log(beta / alpha) / beta``; 0 if deaths fall from birth on."""
        return max(0.0, float(np.log(self.beta / self.alpha) / self.beta))

    def _hazard(self, x: Array) -> Values:
        return self.alpha * np.exp(self.beta * x)

    def _cumulative(self, x: Array) -> Values:
        return self.alpha / self.beta * np.expm1(self.beta * x)

    def _inverse(self, cumulative: Array) -> Values:
        return np.log1p(cumulative * self.beta / self.alpha) / self.beta


@dataclass(frozen=True)
class Makeham(HazardModel):
    """The hazard ``alpha exp(beta x) + background``; all three are per year (Wachter 3.5).

    >>> print(f"{Makeham(alpha=1e-4, beta=0.1, background=0.002).hazard(0):.4f}")
    0.0021
    """

    alpha: float
    beta: float
    background: float

    def __post_init__(self) -> None:
        Gompertz(self.alpha, self.beta)
        valid.nonnegative("background", self.background)

    def _hazard(self, x: Array) -> Values:
        return Gompertz(self.alpha, self.beta)._hazard(x) + self.background

    def _cumulative(self, x: Array) -> Values:
        return Gompertz(self.alpha, self.beta)._cumulative(x) + self.background * x


@dataclass(frozen=True)
class Siler(Makeham):
    """Makeham's hazard plus ``infant exp(-decay x)``; all five are per year (Wachter 3.5).

    >>> model = Siler(alpha=1e-4, beta=0.09, background=0.002, infant=0.1, decay=1.5)
    >>> print(f"{model.life_expectancy():.1f}")
    60.4
    """

    infant: float
    decay: float

    def __post_init__(self) -> None:
        super().__post_init__()
        valid.nonnegative("infant", self.infant)
        valid.positive("decay", self.decay)

    def _hazard(self, x: Array) -> Values:
        return super()._hazard(x) + self.infant * np.exp(-self.decay * x)

    def _cumulative(self, x: Array) -> Values:
        return super()._cumulative(x) - self.infant / self.decay * np.expm1(-self.decay * x)


@valid.labelled
def fit_gompertz(age: ArrayLike, hazard: ArrayLike, *, width: ArrayLike | None = None) -> Gompertz:
    """Fit ``log h = log(alpha) + beta x`` to hazards per year by least squares (Wachter 3.5).

    Parameters
    ----------
    age
        The exact ages of the hazards, in years; or, with ``width``, the starts of age groups.
    hazard
        Hazards or death rates per year, at adult ages.
    width
        The groups' width in years, one for all or one each; each rate is then placed at its group's
        midpoint. Without it, ages 40, 45, 50, ... get a warning, which ``width=0`` turns off.

    Returns
    -------
    Gompertz
        The fitted model.

    Examples
    --------
    >>> print(f"{fit_gompertz([60, 70, 80], [0.01, 0.03, 0.09]).beta:.4f}")
    0.1099
    """
    ages, hazards = valid.finite("age", age), valid.positive("hazard", hazard)
    valid.same_length(age=ages, hazard=hazards)
    valid.death_rates("hazard", hazards, ages)
    if width is not None and np.isinf(valid.floats("width", width)).any():
        raise ValueError(
            "width is infinite for an open group, which has no midpoint; leave it out."
        )
    valid.not_stacked("age", ages)
    line = demolib.growth.fit_line(valid.midpoints(ages, width, sample=True), np.log(hazards))
    alpha, beta = float(np.exp(line.intercept)), line.slope
    if beta <= 0:
        raise ValueError(f"The hazards do not rise with age (slope {beta:g}); fit adult ages only.")
    return Gompertz(alpha, beta)


def fit_gompertz_lifespans(lifespans: ArrayLike, *, given: float = 0) -> Gompertz:
    """Fit ages at death, in years, by maximizing the sum of ``log(h l)`` (Wachter 3.5).

    Everyone is followed from the age ``given`` until death. The result is a :class:`Gompertz`.

    >>> deaths = Gompertz(1e-4, 0.09).simulate(5000, seed=1, given=40)
    >>> print(f"{fit_gompertz_lifespans(deaths, given=40).beta:.2f}")
    0.09
    """
    from scipy.optimize import brentq
    from scipy.special import logsumexp

    ages = valid.finite("lifespans", valid.durations("lifespans", lifespans)).ravel()
    valid.lifespans("lifespans", ages)
    if (ages < valid.nonnegative("given", given)).any():
        valid.reject("lifespans", ages, ages < given, f"keep only those who reach age {given}")
    t = ages[ages > given] - given

    def log_exposure(beta: float) -> float:
        return logsumexp(beta * t + np.log(-np.expm1(-beta * t)))

    # For any beta the best alpha has a closed form, which leaves one equation in beta.
    def score(beta: float) -> float:
        return t.sum() / ages.size + 1 / beta - t @ np.exp(beta * t - log_exposure(beta))

    if np.unique(t).size < 2 or not score(1e-6) > 0 > score(5):
        raise ValueError(
            f"No Gompertz slope from 0 to 5 a year fits these {ages.size} lifespans; "
            "give more of them, and start from an adult age with given=..."
        )
    beta = brentq(score, 1e-6, 5, xtol=1e-14)
    return Gompertz(float(ages.size * beta * np.exp(-log_exposure(beta) - beta * given)), beta)


@dataclass(frozen=True)
class BourgeoisPichat:
    """The probability of dying by a number of days, ``a + b log(1 + days)^3`` (Wachter 3.5).

    It holds from one month to one year of age. ``a`` is the endogenous part. Call it with days.
    """

    a: float
    b: float

    def __call__(self, days: ArrayLike) -> Values:
        return self.a + self.b * np.log1p(valid.nonnegative("days", days)) ** 3


@valid.labelled
def fit_bourgeois_pichat(days: ArrayLike, q: ArrayLike) -> BourgeoisPichat:
    """Regress cumulative probabilities of dying on ``log(1 + days)^3`` (Wachter 3.5).

    ``q`` is the share of the newborn who have died by each age in ``days``.

    >>> print(f"{fit_bourgeois_pichat([30, 180, 365], [0.05, 0.10, 0.13]).a:.3f}")
    0.031
    """
    line = demolib.growth.fit_line(
        np.log1p(valid.positive("days", days)) ** 3, valid.probability("q", q)
    )
    return BourgeoisPichat(line.intercept, line.slope)
