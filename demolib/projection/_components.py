"""The cohort-component projection: two sexes, changing rates, and migration."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from demolib import _validate as valid
from demolib._validate import Array, single
from demolib.fertility import FRACTION_FEMALE
from demolib.projection._assumptions import Steps
from demolib.projection._grids import group_starts, labels
from demolib.projection._leslie import step_fertility, survival_ratios
from demolib.projection._migration import MODEL_NOTE
from demolib.projection._tables import SEXES, by_sex, cut_short, from_birth, no_gaps, one_place


@valid.result
@dataclass(frozen=True, eq=False, repr=False)
class Projection:
    """A population's future by sex and age, and its accounts; see :func:`cohort_component`.

    Attributes
    ----------
    population
        A row for each date, sex and age group: ``year``, ``sex``, ``age``, ``width`` and
        ``population`` (persons), after ``place`` if the starting table had one.
    components
        A row for each step, indexed by its first year: ``year``, ``end_year``, and in persons
        ``population``, ``births``, ``deaths``, ``net_migration`` and ``end_population``. The
        flows cover the whole step, and the last column is the first plus the flows.
    notes
        What was assumed beyond the tables given.
    """

    population: pd.DataFrame
    components: pd.DataFrame
    notes: tuple[str, ...]

    @property
    def total(self) -> pd.Series:
        """Persons of all ages and both sexes, indexed by year."""
        return self.population.groupby("year")["population"].sum()

    def __repr__(self) -> str:
        total, flows = self.total, self.components.sum()
        place = f" of {self.population['place'].iloc[0]}" if "place" in self.population else ""
        rows = {
            f"Population in {total.index[0]:g}": total.iloc[0],
            "Births": flows["births"],
            "Deaths": flows["deaths"],
            "Net migration": flows["net_migration"],
            f"Population in {total.index[-1]:g}": total.iloc[-1],
        }
        lines = [f"  {name:<20}{value:>16,.0f}" for name, value in rows.items()]
        return "\n".join(
            [f"Projection{place} (see .total, .population, .components)", *lines, *self.notes]
        )


class _Step:
    """One step of a closed population ``[sex, age]``, in which women bear both sexes."""

    def __init__(self, width: float, asfr: Array, Lx: Array, girls: float) -> None:
        self.ratios = np.array([survival_ratios(lived, open_last=True) for lived in Lx])
        yearly = step_fertility(asfr, self.ratios[0], open_last=True, grandchildren=True)
        self.births_per_woman = width * yearly
        self.reaching_the_end = np.array([girls, 1 - girls]) * Lx[:, 0] / width

    def births(self, people: Array) -> float:
        return float(self.births_per_woman @ people[0])

    def deaths(self, people: Array) -> float:
        newborn = self.births(people) * (1 - self.reaching_the_end.sum())
        return float(newborn + (people * (1 - self.ratios)).sum())

    def advance(self, people: Array) -> Array:
        survivors = people * self.ratios
        later = np.column_stack([self.births(people) * self.reaching_the_end, survivors[:, :-1]])
        later[:, -1] += survivors[:, -1]
        return later


def _first_rows(population: pd.DataFrame, start: float | None) -> tuple[float, pd.DataFrame]:
    """The starting date, and the rows that belong to it."""
    years = np.unique(valid.finite("year", population["year"])) if "year" in population else None
    if start is None:
        if years is None or years.size > 1:
            held = "has no year" if years is None else f"holds {years.size} years"
            raise ValueError(f"population {held}; give start, the year to project from.")
        return float(years[0]), population
    first = single(valid.finite, "start", start)
    if years is None:
        return first, population
    if first not in years:
        listed = ", ".join(f"{year:g}" for year in years)
        raise ValueError(f"start is {first:g}; give a year that population has: {listed}.")
    return first, population[valid.floats("year", population["year"]) == first]


def _persons(steps: Steps, rows: pd.DataFrame) -> Array:
    ages = valid.floats("age", rows["age"])
    no_gaps(rows)
    counts = valid.nonnegative("population", rows["population"], ages)
    return steps.grouped("population", ages, counts)


def _dates(start: float, end: float, width: float) -> Array:
    steps = (single(valid.finite, "end", end) - start) / width
    if round(steps) < 1 or not np.isclose(steps, round(steps)):
        near = start + width * max(round(steps), 1)
        raise ValueError(
            f"end is {end:g}; give a year after {start:g} in steps of {width:g}, such as {near:g}."
        )
    return np.asarray(start + width * np.arange(round(steps) + 1), dtype=float)


def _result(
    steps: Steps, path: Array, flows: Array, place: str | None, notes: list[str]
) -> Projection:
    years, ages = labels(steps.dates), labels(steps.ages)
    year, sex, age = (grid.ravel() for grid in np.meshgrid(years, SEXES, ages, indexing="ij"))
    width = np.where(age == ages[-1], np.inf, steps.width)
    columns = {"year": year, "sex": sex, "age": age, "width": width, "population": path.ravel()}
    table = pd.DataFrame(columns if place is None else {"place": place, **columns})
    totals = path.sum(axis=(1, 2))
    accounts = {
        "year": years[:-1],
        "end_year": years[1:],
        "population": totals[:-1],
        **dict(zip(("births", "deaths", "net_migration"), flows.T, strict=True)),
        "end_population": totals[1:],
    }
    return Projection(table, pd.DataFrame(accounts, index=years[:-1]), tuple(notes))


@valid.labelled(ignore=("population", "mortality", "fertility", "migration"))
def cohort_component(
    population: pd.DataFrame,
    mortality: pd.DataFrame,
    fertility: pd.DataFrame,
    migration: pd.DataFrame | None = None,
    *,
    end: float,
    start: float | None = None,
    width: float = 5,
    open_age: float | None = None,
    fraction_female: float = FRACTION_FEMALE,
) -> Projection:
    """Project both sexes under changing fertility, mortality and migration (after Wachter 5).

    ``K(t+n) = A(t) (K(t) + M(t) / 2) + M(t) / 2``

    For women, A(t) is the step's :func:`leslie` matrix. Men survive by their own
    :func:`survival_ratios`, and boys are born to the women. Half of the step's net migrants M
    come or go at its start and half at its end, so on average they live half of it here.

    The tables are tidy, as from ``dl.read`` or ``dl.data``, and each is for one place. Rates
    without a ``year`` column, or with a single year, stay fixed. Otherwise they (for mortality,
    the life table's Lx) move in a straight line from each year given to the next, and a step has
    their mean. Rates for a period belong to its middle, which a column ``year_end`` sets. For a
    bundled country, :func:`demolib.data.project` fills in all four tables.

    Parameters
    ----------
    population
        ``sex``, ``age`` and ``population`` (persons), from age 0. The last group is open.
    mortality
        ``sex``, ``age`` and ``mx`` (deaths per person-year) or anything else from which
        ``dl.life_table`` makes its default table; or your own life tables, with ``lx`` and ``Lx``.
    fertility
        ``age``, ``asfr`` (births of both sexes per woman-year) and optionally ``width``.
    migration
        Arrivals less departures, as ``net_migration`` (persons a year) or ``net_migration_rate``
        (per person-year). With ``sex`` and ``age`` they are used as given, and a rate applies to
        the group's mean size in the step without migration. With one row a year, a rate applies
        to the mean of the totals at both ends of the step, and the migrants are shared out in
        proportion to each group's size times :func:`model_migration`. The default is none.
    end
        The last year, a whole number of steps after the first.
    start
        The first year. It is needed unless ``population`` has exactly one ``year``.
    width
        The years in a step and in an age group. Narrower groups in the tables are merged.
    open_age
        Where the last group starts: by default as late as the population and mortality allow.
    fraction_female
        The share of births that are girls.

    Returns
    -------
    Projection
        The population by year, sex and age, and each step's births, deaths and net migration.

    Warns
    -----
    AssumptionWarning
        If a step lies outside the years of a table of changing rates, whose nearest year is then
        held; or if more people are to leave a group than it has, when it is left empty.

    Examples
    --------
    >>> from demolib import data
    >>> tables = data.population("Kenya", 2000), data.mortality("Kenya"), data.fertility("Kenya")
    >>> future = cohort_component(*tables, data.crude_rates("Kenya"), end=2010)
    >>> (future.total / 1e6).round().to_dict()
    {2000: 31.0, 2005: 36.0, 2010: 41.0}
    """
    one_place("population", population, ("sex", "age", "population"))
    one_place("mortality", mortality, ("sex", "age"))
    one_place("fertility", fertility, ("age", "asfr"))
    valid.same_place(
        population=population, mortality=mortality, fertility=fertility, migration=migration
    )
    girls = single(valid.girls, "fraction_female", fraction_female)
    first, rows = _first_rows(population, start)
    counted = [from_birth("population", part) for part in by_sex("population", rows)]
    top = min(valid.finite("age", table["age"]).max() for table in (*counted, mortality))
    given = valid.floats("age", counted[0]["age"])
    ages = group_starts(given[given <= top], width, open_age)
    if ages.size < 2:
        raise ValueError(f"width is {width:g}, which leaves one age group; give a smaller one.")
    steps = Steps(_dates(first, end, ages[1]), ages)
    steps.forced += cut_short("population", counted[0]) or cut_short("population", counted[1])
    lived, asfr = steps.person_years(mortality), steps.birth_rates(fertility)
    moves = steps.migration(migration)

    path = [np.array([_persons(steps, part) for part in counted])]
    flows, emptied = [], []
    for t, year in enumerate(steps.dates[:-1]):
        step = _Step(steps.width, asfr[t], lived[t], girls)
        half = moves.migrants(t, path[-1], step.advance) / 2
        early = np.maximum(half, -path[-1])
        exposed = path[-1] + early
        survivors = step.advance(exposed)
        late = np.maximum(half, -survivors)
        if (early + late - 2 * half).sum() > 1e-6 * path[-1].sum():
            emptied.append(f"{year:g}")
        flows.append([step.births(exposed), step.deaths(exposed), (early + late).sum()])
        path.append(survivors + late)
    if emptied:
        steps.forced.append(
            f"In the step from {' and from '.join(emptied)}, more people were to leave an age "
            "group than it had, so only those there left; check the migration."
        )
    for note in steps.forced:
        valid.warn(note)
    place = rows["place"].iloc[0] if "place" in rows else None
    notes = [MODEL_NOTE] * moves.modelled + steps.forced
    return _result(steps, np.array(path), np.array(flows), place, notes)
