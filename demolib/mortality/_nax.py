"""Rules for nax, the mean years lived in an interval by those who die in it."""

import numpy as np

from demolib._validate import Array

RULES = ("keyfitz", "coale-demeny", "andreev-kingkade", "midpoint", "constant")
NEED_SEX = ("coale-demeny", "andreev-kingkade")

# Piecewise linear in the infant death rate m0: (upper bound of m0, intercept, slope).
_Pieces = tuple[tuple[float, float, float], ...]
_INFANT: dict[tuple[str, str], _Pieces] = {
    ("coale-demeny", "female"): ((0.107, 0.053, 2.800), (np.inf, 0.350, 0)),
    ("coale-demeny", "male"): ((0.107, 0.045, 2.684), (np.inf, 0.330, 0)),
    ("andreev-kingkade", "female"): (
        (0.01724, 0.14903, -2.05527),
        (0.06891, 0.04667, 3.88089),
        (np.inf, 0.31411, 0),
    ),
    ("andreev-kingkade", "male"): (
        (0.02300, 0.14929, -1.99545),
        (0.08307, 0.02832, 3.26021),
        (np.inf, 0.29915, 0),
    ),
}
_CHILD: dict[str, _Pieces] = {
    "female": ((0.107, 1.522, -1.518), (np.inf, 1.361, 0)),
    "male": ((0.107, 1.651, -2.816), (np.inf, 1.352, 0)),
}


def _piecewise(pieces: list[_Pieces], m0: Array) -> Array:
    """The mean over one sex or both."""
    total = np.zeros_like(m0)
    for piece in pieces:
        bound, intercept, slope = np.array(piece).T
        i = bound.searchsorted(m0, side="right")
        total += intercept[i] + slope[i] * m0
    return total / len(pieces)


def constant_hazard(width: Array, mx: Array) -> Array:
    """``1/m - n / (exp(n m) - 1)``, by its series where the two terms nearly cancel."""
    h = width * mx
    safe = np.clip(h, 1e-3, None)
    exact = 1 / safe - np.exp(-safe) / -np.expm1(-safe)
    return width * np.where(h < 1e-3, 0.5 - h / 12 + h**3 / 720, exact)


def by_rule(rule: str, age: Array, mx: Array, sex: str | None) -> Array:
    """nax for every interval; the entry of the open interval is a placeholder."""
    width = np.append(age[1:] - age[:-1], 1.0)
    if rule == "constant":
        return constant_hazard(width, mx)
    ax = np.empty_like(mx)
    ax[...] = width / 2
    if rule == "midpoint" or age.size < 2 or age[0] != 0 or age[1] != 1:
        return ax
    m0, abridged = mx[..., 0], age.size > 2 and age[2] == 5
    if rule == "keyfitz":
        ax[..., 0] = 0.07 + 1.7 * m0
        if abridged:
            ax[..., 1] = 1.5
        return ax
    sexes = ["female", "male"] if sex == "total" else [str(sex)]
    ax[..., 0] = _piecewise([_INFANT[rule, one] for one in sexes], m0)
    if abridged:
        ax[..., 1] = _piecewise([_CHILD[one] for one in sexes], m0)
    return ax
