"""The life table, for one schedule, a tidy table of many, or a surface."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib.mortality._kernel import LifeTables, build, rows
from demolib.mortality._schedule import prepare
from demolib.mortality._tidy import from_tidy


@valid.labelled
def life_table(
    age: ArrayLike | pd.DataFrame,
    *,
    mx: ArrayLike | None = None,
    qx: ArrayLike | None = None,
    lx: ArrayLike | None = None,
    deaths: ArrayLike | None = None,
    exposure: ArrayLike | None = None,
    sex: str | None = None,
    ax: str | ArrayLike | None = None,
    open_mx: float | None = None,
    radix: float | None = None,
    by: str | Sequence[str] | None = None,
) -> pd.DataFrame:
    """Build a life table on any age grid (Wachter 3.3 and 7.1, Schoen 1.3).

    ``q = n m / (1 + (n - a) m)``, ``L = n l(x+n) + a d`` and ``e = T / l``. In the open interval
    ``q = 1`` and ``L = l / m``.

    Parameters
    ----------
    age
        The starts of the intervals, in years; the last interval is open. Or a whole tidy table,
        such as ``dl.read`` and ``dl.data.mortality`` return, with any number of places, years and
        sexes. The first that it has of mx, deaths with exposure, qx and lx is then used.
    mx, qx, lx, deaths, exposure
        One of: death rates per person-year; probabilities of dying; survivors; or deaths together
        with person-years of exposure. With a tidy table, the name of a column, to choose another.
    sex
        ``"female"``, ``"male"`` or ``"total"`` (the mean of the two sexes' rules), or a usual
        spelling such as ``"F"`` or ``"both"``. Optional; a tidy table's own column is used.
    ax
        Years lived in an interval by those who die in it: one value an interval, or a rule.

        - ``"midpoint"`` is n/2 throughout.
        - ``"constant"`` holds the hazard constant in each interval: ``1/m - n / (exp(n m) - 1)``.
        - ``"keyfitz"``, Wachter's rule, is ``0.07 + 1.7 m0`` at ages 0-1, 1.5 at 1-5, and then n/2.
        - ``"coale-demeny"`` makes those first two depend on m0 and ``sex``.
        - ``"andreev-kingkade"`` is that with the Human Mortality Database's value for infants.
        - ``"blended"``, the default, is ``"coale-demeny"`` (without ``sex``, ``"keyfitz"``, to at
          most n/2) while ``n m`` is under 0.75, and ``"constant"`` once it passes 2. In between,
          the latter has the weight ``3 t^2 - 2 t^3``, where ``t = (n m - 0.75) / 1.25``. Survival
          then falls steadily as any rate rises.

        With a tidy table it may name a column, as in ``ax="ax"``.
    open_mx
        The death rate in the open interval, which is 1 / e there. ``qx`` and ``lx`` need it,
        unless ``ax`` or a tidy table's ``ex`` has a value there, or under 1 in 1,000 reach it.
    radix
        Survivors at the first age: by default 1, or the first ``lx`` given.
    by
        The columns that mark one schedule of a tidy table. By default they are place, year,
        cohort, sex and any text that tells apart rows of one age.

    Returns
    -------
    DataFrame
        Indexed by age, with columns ``age``, ``width``, ``mx``, ``qx``, ``ax``, ``lx``, ``dx``,
        ``Lx``, ``Tx`` and ``ex`` (0 at an age that nobody reaches). A tidy table's labels come
        first, and several schedules are stacked in numbered rows. ``attrs`` holds ``ax_rule``,
        ``notes`` and, if it was given with the ages, ``sex``.

    Warns
    -----
    AssumptionWarning
        When the data force a choice or look cut short, which also goes into the notes. A table
        whose rates run out at age 80 or above closes at the last usable one (a gap before later
        rates is refused, unless under 1% or only centenarians reach it). A last ``qx`` below 1 sets
        the hazard of the open interval. Where a named rule would take q to 1, a constant hazard
        replaces it.

    Examples
    --------
    >>> life_table([0, 10, 20], mx=[0.01, 0.02, 0.05])["ex"].round(2).tolist()
    [32.55, 25.45, 20.0]
    >>> from demolib import data
    >>> life_table(data.mortality("Japan", 2010)).query("age == 0")[["sex", "ex"]].round(1)
           sex    ex
    0   female  86.2
    22    male  79.5
    """
    ways = {"mx": mx, "qx": qx, "lx": lx, "deaths": deaths, "exposure": exposure}
    if isinstance(age, pd.DataFrame):
        return from_tidy(age, ways, by=by, sex=sex, ax=ax, open_mx=open_mx, radix=radix)
    if by is not None:
        raise ValueError(f"by is {by!r}, but age is not a DataFrame; give the whole table first.")
    schedule = prepare(age, ax, sex)
    built = build(schedule, open_mx, radix, **ways)
    if built.mx.ndim != 1:
        raise ValueError(f"The data have shape {built.mx.shape}; use life_tables for many at once.")
    columns, _ = rows(schedule, built)
    table = pd.DataFrame(columns, index=columns["age"])
    table.attrs = {"ax_rule": built.ax_rule, "notes": built.notes}
    if schedule.sex is not None:
        table.attrs["sex"] = schedule.sex
    return table


@valid.labelled
def life_tables(
    age: ArrayLike,
    *,
    mx: ArrayLike | None = None,
    qx: ArrayLike | None = None,
    lx: ArrayLike | None = None,
    deaths: ArrayLike | None = None,
    exposure: ArrayLike | None = None,
    sex: str | None = None,
    ax: str | ArrayLike | None = None,
    open_mx: ArrayLike | None = None,
    radix: float | None = None,
) -> LifeTables:
    """Build a surface of life tables at once, such as one for every year or country.

    The formulas, units and arguments are those of :func:`life_table`, with age on the last axis
    of the data. A table that has to close early keeps all its ages and holds the closing rate
    over them, which gives the same life expectancies. The result holds each column as an array
    of the data's shape.

    >>> life_tables([0, 10], mx=[[0.01, 0.05], [0.02, 0.1]]).ex[:, 0].round(2)
    array([27.62, 17.27])
    """
    if isinstance(age, pd.DataFrame):
        raise ValueError("age is a whole table; give it to life_table, which takes many schedules.")
    schedule = prepare(age, ax, sex)
    return build(schedule, open_mx, radix, mx=mx, qx=qx, lx=lx, deaths=deaths, exposure=exposure)
