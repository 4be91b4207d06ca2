"""The cohort-component projection of a bundled country, under the UN's rates or a scenario."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from demolib import _validate as valid
from demolib._validate import single
from demolib.data import _wpp
from demolib.fertility import FRACTION_FEMALE
from demolib.mortality import life_table
from demolib.projection import Projection, cohort_component, regroup
from demolib.projection._assumptions import UPHEAVAL

_LAST_YEAR = 2100
_SCENARIOS = ("un", "constant", "high", "low", "replacement")
_SHIFT = {"high": 0.5, "low": -0.5}  # children per woman
_PHASE_IN = 10  # years
_MOST_CHILDREN = 15


def _net_reproduction(rates: pd.DataFrame, deaths: pd.DataFrame, girls: float) -> np.ndarray:
    """The NRR of each row's year, with survival interpolated as the projection does."""
    women = deaths[deaths["sex"] == "female"].groupby("year")
    tables = [life_table(rows["age"], mx=rows["mx"], sex="female") for _, rows in women]
    lived = pd.DataFrame(
        [regroup(table["age"], table["Lx"]) for table in tables], index=list(women.groups)
    )
    lived.columns *= 5  # from positions to ages
    lived = lived.reindex(rates["year"].unique()).interpolate("index", limit_direction="both")
    asfr = rates.pivot(index="year", columns="age", values="asfr")
    return girls * (asfr * lived[asfr.columns]).sum(axis=1).loc[rates["year"]].to_numpy()


def _fertility(
    place: str, start: int, scenario: str | float, deaths: pd.DataFrame, girls: float
) -> pd.DataFrame:
    if isinstance(scenario, str):
        scenario = valid.one_of("fertility", scenario, _SCENARIOS)
        if scenario in ("un", "constant"):
            return _wpp.fertility(place, start if scenario == "constant" else None)
    rates = _wpp.fertility(place)
    children = (rates["asfr"] * rates["width"]).groupby(rates["year"]).transform("sum")
    if not isinstance(scenario, str):
        level = single(valid.nonnegative, "fertility", scenario)
        if level > _MOST_CHILDREN:
            raise ValueError(f"fertility is {level:g}; give children per woman, such as 2.1.")
        return rates.assign(asfr=rates["asfr"] * level / children)
    if scenario == "replacement":
        return rates.assign(asfr=rates["asfr"] / _net_reproduction(rates, deaths, girls))
    shift = _SHIFT[scenario] * np.clip((rates["year"] - start) / _PHASE_IN, 0, 1)
    return rates.assign(asfr=rates["asfr"] * (1 + shift / children))


def _migration(place: str, start: int, end: int, scenario: str | float) -> pd.DataFrame | None:
    if not isinstance(scenario, str):
        return pd.DataFrame({"net_migration_rate": [single(valid.finite, "migration", scenario)]})
    if valid.one_of("migration", scenario, ("un", "constant", "zero")) == "zero":
        return None
    rates = _wpp.crude_rates(place)
    last = start if scenario == "constant" else end
    used = rates[(rates["year"] > start - 10) & (rates["year"] < last + 10)]
    peak = used.iloc[used["net_migration_rate"].abs().argmax()]
    if abs(peak["net_migration_rate"]) > UPHEAVAL:
        valid.warn(
            f"Net migration was {peak['net_migration_rate']:.1%} of the population in "
            f"{peak['year']}. The data have only every tenth year, so that exceptional rate is "
            "spread over the years around it; give migration a rate of your own, or 'zero'."
        )
    if scenario == "constant":
        held = np.interp(start, rates["year"], rates["net_migration_rate"])
        # Given for both ends, since a lone rate this high would be taken for a slip of units.
        return pd.DataFrame({"year": [start, end], "net_migration_rate": held}).drop_duplicates()
    return rates


def project(
    place: str,
    start: int = 2020,
    end: int = 2100,
    *,
    fertility: str | float = "un",
    mortality: str = "un",
    migration: str | float = "un",
    fraction_female: float = FRACTION_FEMALE,
) -> Projection:
    """Project a bundled country by sex and five-year age group, in steps of five years.

    It is :func:`demolib.projection.cohort_component` for :func:`population`, :func:`mortality`,
    :func:`fertility` and the net migration of :func:`crude_rates`. ``"un"`` follows the UN's
    estimates and then its medium projection. ``"constant"`` holds the rates of ``start``.

    The result is not the UN's own projection. Migration is known only for every tenth year, and
    not by age or sex, so it is interpolated and shared out by a model schedule. Mortality is
    interpolated too. Fertility comes from the revision of 2022 and the rest from that of 2024.
    The share of girls among births is the same in all countries unless you give it.

    Parameters
    ----------
    place
        A country marked ``has_mortality`` in :func:`places`.
    start, end
        The first and the last year, from 1950 to 2100 and a multiple of five years apart. Unless
        the first ends in 0, the starting population is interpolated, and the notes say so.
    fertility
        ``"un"`` or ``"constant"``; ``"high"`` or ``"low"``, which move to half a child above or
        below the UN's over ten years; ``"replacement"``, an NRR of 1 from the start; or a number,
        the total fertility from the start. The last four keep the UN's pattern by age.
    mortality
        ``"un"`` or ``"constant"``.
    migration
        ``"un"``, ``"constant"``, ``"zero"``, or a number: net migrants per person-year.
    fraction_female
        The share of births that are girls.

    Returns
    -------
    Projection
        ``total`` by year, ``population`` by year, sex and age, and the ``components`` of change.

    Warns
    -----
    AssumptionWarning
        If a year's net migration that it uses passes 5% of the population, as in a war.

    Examples
    --------
    >>> for scenario in ["low", "un", "high"]:
    ...     print(scenario, round(project("Japan", end=2050, fertility=scenario).total[2050] / 1e6))
    low 98
    un 105
    high 113
    """
    if start is None or np.ndim(start) or np.ndim(place) or place is None:
        raise ValueError(f"place is {place!r} and start is {start!r}; give one name and one year.")
    between = single(valid.finite, "start", start) % 10 != 0
    people = _wpp.population(place, start, interpolate=between)
    if single(valid.finite, "end", end) > _LAST_YEAR:
        raise ValueError(f"end is {end}; the UN's rates stop in {_LAST_YEAR}, so end by then.")
    if valid.one_of("mortality", mortality, ("un", "constant")) == "constant":
        deaths = _wpp.mortality(place, start, interpolate=between)
    else:
        deaths = _wpp.mortality(place)
    girls = single(valid.positive, "fraction_female", fraction_female)
    births = _fertility(place, start, fertility, deaths, girls)
    moves = _migration(place, start, max(start, end), migration)
    found = cohort_component(people, deaths, births, moves, end=end, fraction_female=girls)
    for table in (found.population, found.components):
        table.attrs["credit"] = f"Projected from: {people.attrs['credit']} {births.attrs['credit']}"
    if between:
        note = f"The population of {start:g} is interpolated between the UN's tenth years."
        return replace(found, notes=(note, *found.notes))
    return found
