"""The least-squares line, by which most models in the books are fitted."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array, Values


@dataclass(frozen=True)
class Line:
    """The line ``y = intercept + slope * x`` (Wachter 1.4). Call it for fitted values."""

    intercept: float
    slope: float

    def __call__(self, x: ArrayLike) -> Values:
        return self.intercept + self.slope * valid.finite("x", valid.dates("x", x))


def _points(x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
    xs, ys = valid.finite("x", valid.dates("x", x)), valid.finite("y", y)
    if xs.ndim != 1 or ys.ndim != 1:
        raise ValueError(f"x and y have shapes {xs.shape} and {ys.shape}; give two flat lists.")
    valid.same_length(x=xs, y=ys)
    if np.unique(xs).size < 2:
        raise ValueError(f"x is {xs.tolist()}; a line needs at least two different values of x.")
    return xs, ys


@valid.labelled
def fit_line(x: ArrayLike, y: ArrayLike) -> Line:
    """Least-squares line: ``slope = cov(x, y) / var(x)``, through the means (Wachter 1.4).

    ``x`` and ``y`` list the points; calendar dates in ``x`` become decimal years. Returns a
    :class:`Line`, whose slope is in units of ``y`` per unit of ``x``.

    >>> fit_line([0, 1, 2], [1, 3, 5])
    Line(intercept=1.0, slope=2.0)
    """
    xs, ys = _points(x, y)
    centred = xs - xs.mean()  # calendar years would lose digits in mean(X*X) - mean(X)^2
    slope = centred @ (ys - ys.mean()) / (centred @ centred)
    return Line(float(ys.mean() - slope * xs.mean()), float(slope))


@valid.labelled
def fit_exponential(
    times: ArrayLike, sizes: ArrayLike, *, origin: float = 0
) -> tuple[float, float]:
    """Fit ``K(t) = C exp(R t)`` by regressing ``log K`` on t (Wachter 1.4).

    ``sizes`` holds the population at each of ``times``, which are numbers or calendar dates, and
    t is counted from ``origin``. Returns C, the size at ``origin``, and R, per unit of ``times``.
    With calendar years, give an ``origin`` among them, or C is the size in the year 0.

    >>> C, R = fit_exponential([0, 10, 20], [3, 6, 12])
    >>> print(f"{C:.1f} {R:.4f}")
    3.0 0.0693
    """
    t = valid.finite("times", valid.dates("times", times))
    zero = valid.finite("origin", valid.dates("origin", origin))
    line = fit_line(t - zero, np.log(valid.positive("sizes", sizes)))
    valid.not_stacked("times", t)
    if abs(line.intercept) > 700:
        valid.warn(
            f"C, the size at time {zero:g}, is exp({line.intercept:.0f}), which a float cannot "
            f"hold; R is unharmed. Give origin={t.min():g} to get the size at that time."
        )
    with np.errstate(over="ignore"):
        return float(np.exp(line.intercept)), line.slope


@valid.labelled
def regression_worksheet(x: ArrayLike, y: ArrayLike, labels: ArrayLike) -> pd.DataFrame:
    """The columns X, Y, XX and XY of a regression by hand, with Sum and Mean rows (Wachter 1.4).

    ``x`` and ``y`` list the points, and ``labels`` names them. The slope is
    ``(mean(XY) - mean(X) mean(Y)) / (mean(XX) - mean(X)^2)``.

    >>> print(regression_worksheet([0, 2], [1, 5], ["a", "b"]).loc["Mean", "XY"])
    5.0
    """
    xs, ys = _points(x, y)
    names = np.asarray(labels).astype(str)
    valid.same_length(x=xs, labels=names)
    points = pd.DataFrame({"X": xs, "Y": ys, "XX": xs * xs, "XY": xs * ys}, index=names)
    totals = pd.DataFrame({"Sum": points.sum(), "Mean": points.mean()}).T
    return pd.concat([points, totals]).rename_axis("point")
