"""Women tallied by parity, the number of children they have borne. Parity is the last axis."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array, Values

_HIGHEST_PARITY = 40


def _odd_labels(women: pd.Series | pd.DataFrame, parity: Array, counted: bool) -> None:
    """Warn where a tally with some labels that are no parities cannot be taken in its order."""
    labels, known = women.axes[-1], parity <= _HIGHEST_PARITY
    odd = labels[~known].tolist()[0]
    if not known.any():
        if women.ndim == 2 and not labels.astype(str).str.contains(r"\d|(?i:none|zero)").any():
            valid.warn(f"The columns of women ({odd!a}, ...) are taken as parities; give women.T.")
        return
    in_place = (parity == np.arange(parity.size))[known].all()
    last_group = in_place and isinstance(odd, str) and not valid.is_total(odd)  # "three and up"
    if not last_group and (in_place or counted or labels.name or labels.dtype.kind not in "iu"):
        valid.warn(
            f"women has the label {odd!a}, which is no parity, so all its counts are read as "
            "parities 0, 1, 2 and so on. Drop that count."
        )


def _by_label(women: pd.Series | pd.DataFrame, tally: Array) -> Array:
    """Put counts where their labels say, if those are surely parities and not row numbers."""
    if women.ndim == 2 and str(women.index.name).lower() == "parity":
        raise ValueError("women has a row for each parity; give women.T, with parity last.")
    labels = women.axes[-1]
    digits = labels.astype(str).str.extract(r"^(\d+)(?:\.0|\+| or more)?$", expand=False)
    parity = pd.to_numeric(digits).to_numpy(dtype=float)
    counted = women.ndim == 1 and women.name in ("count", "proportion")  # by value_counts
    steps = set(np.diff(parity))
    rows = len(steps) == 1 and min(steps) > 0 and parity[0] > 1
    if not (parity <= _HIGHEST_PARITY).all():
        if not rows:
            _odd_labels(women, parity, counted)
        return tally
    parity = parity.astype(int)
    if np.array_equal(parity, np.arange(parity.size)):
        return tally
    if labels.name or labels.dtype.kind == "O" or (counted and not rows):
        if np.unique(parity).size < parity.size:
            raise ValueError("women lists a parity twice; select one place and cohort.")
        placed = np.zeros((*tally.shape[:-1], parity.max() + 1))
        placed[..., parity] = tally
        return placed
    if counted or not rows:
        valid.warn(
            f"women is labelled {', '.join(digits[:6])}, but is read as parities 0, 1, 2 and so "
            "on. If the labels are parities, give women.rename_axis('parity'); if not, .to_numpy()."
        )
    return tally


def _tally(women: ArrayLike) -> Array:
    tally = valid.nonnegative("women", women)
    if isinstance(women, pd.Series | pd.DataFrame):
        tally = _by_label(women, tally)
    if tally.ndim == 0 or not tally.any(axis=-1).all():
        raise ValueError(f"women is {tally.tolist()}; give counts from parity 0 up, not all zero.")
    return tally


def women_reaching(women: ArrayLike) -> Array:
    """Women at each parity j or above, ``w(j) + w(j+1) + ...`` (Wachter 4.4).

    ``women`` lists the counts, or shares, who end at parities 0, 1, 2 and so on. A Series
    from ``value_counts``, or one whose index has a name, is read by its labels.

    >>> women_reaching([20, 30, 50])
    array([100.,  80.,  50.])
    """
    return np.flip(np.flip(_tally(women), -1).cumsum(axis=-1), -1)


def progression_ratios(women: ArrayLike, *, open_last: bool = False) -> Array:
    """Parity progression ratios: of the women who reach j, the share who go on (Wachter 4.4).

    ``PPR(j)`` is :func:`women_reaching` at j + 1 over that at j, so the last is 0. With
    ``open_last`` the last count is of a group such as "6 or more", which gets no ratio.

    ``women`` is a tally by parity, as in :func:`women_reaching`.

    >>> progression_ratios([20, 30, 50], open_last=True)
    array([0.8  , 0.625])
    """
    reaching = women_reaching(women)
    if not open_last:
        reaching = np.concatenate([reaching, np.zeros_like(reaching[..., :1])], axis=-1)
    at_risk = reaching[..., :-1]
    if not at_risk.all():
        parity = np.argwhere(at_risk == 0)[0, -1]
        raise ValueError(
            f"Nobody reaches parity {parity}, so it has no ratio; end the list sooner."
        )
    return reaching[..., 1:] / at_risk


def parity_tally(ratios: ArrayLike, *, cohort: float = 1) -> Array:
    """Women who end at each parity, out of ``cohort``, from progression ratios (Wachter 4.4).

    ``w(j) = cohort PPR(0) ... PPR(j-1) (1 - PPR(j))``. There is one count more than there are
    ``ratios``: the women who pass the last of them, and end at the next parity or above.

    >>> parity_tally([0.8, 0.625], cohort=100).round(1)
    array([20., 30., 50.])
    """
    going_on = np.atleast_1d(valid.probability("ratios", ratios))
    everyone = np.ones((*going_on.shape[:-1], 1))
    reaching = np.concatenate([everyone, going_on], axis=-1).cumprod(axis=-1)
    stopping = np.concatenate([1 - going_on, everyone], axis=-1)
    return valid.positive("cohort", cohort) * reaching * stopping


def mean_parity(women: ArrayLike) -> Values:
    """Children per woman, ``sum(j w(j)) / sum(w(j))`` (Wachter 4.4, Schoen eq. 6.11).

    For a tally of survivors to age 50 it estimates the cohort TFR. For a whole birth cohort, the
    dead included, it gives the NRR when multiplied by the fraction female at birth. A last count of
    "j or more" is taken at j, which makes the mean too low.

    ``women`` is a tally by parity, as in :func:`women_reaching`.

    >>> print(mean_parity([20, 30, 50]))
    1.3
    """
    tally = _tally(women)
    return tally @ np.arange(tally.shape[-1]) / tally.sum(axis=-1)


def mean_siblings(women: ArrayLike) -> Values:
    """Siblings ever born per child, ``sum(j (j-1) w(j)) / sum(j w(j))`` (Wachter, exercise 4.6).

    ``women`` is a tally by parity, as in :func:`women_reaching`.

    >>> print(mean_siblings([0, 50, 0, 50]))
    1.5
    """
    tally = _tally(women)
    children = tally * np.arange(tally.shape[-1])
    if not children.any(axis=-1).all():
        raise ValueError("All the women are at parity 0, so no child has siblings; check women.")
    return mean_parity(children) - 1
