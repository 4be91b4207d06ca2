"""From tidy tables of rates, dated by year, to one array of assumptions for each step."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array
from demolib.fertility._schedule import whole_schedule
from demolib.mortality import life_table
from demolib.projection._grids import regroup, table_person_years
from demolib.projection._leslie import check_lived
from demolib.projection._migration import Migration
from demolib.projection._tables import (
    SEXES,
    by_sex,
    check_first_age,
    cut_short,
    from_birth,
    naming,
    one_place,
    rows_by_sex,
)

_MOST_MIGRATION = 1  # per person-year: above any country's, and below most rates per thousand
UPHEAVAL = 0.05  # net migration per person-year that no country keeps up for long
_Schedules = list[tuple[str, str, np.ndarray]]  # the name, sex and rows of each
_Table = tuple[Array, Array, float]  # ages, Lx and the last lx, for a radix of 1


def _own_table(name: str, table: pd.DataFrame) -> _Table:
    ages, lived = table_person_years(name, table)
    lx = table["lx"].to_numpy()
    return ages, lived, lx[-1] / lx[0]


def _unstacked(tables: pd.DataFrame) -> list[_Table]:
    """Each of the life tables that ``life_table`` has made. Unlike it, we need two ages or more."""
    ages, lx, lived = (tables[column].to_numpy(float) for column in ("age", "lx", "Lx"))
    return [
        (
            valid.increasing("the table's age", ages[first:end], at_least=2),
            lived[first:end] / lx[first],
            lx[end - 1] / lx[first],
        )
        for first, end in pairwise([*np.flatnonzero(ages == 0), ages.size])
    ]


def _life_tables(rates: pd.DataFrame, schedules: _Schedules) -> list[_Table]:
    """The default life table of each schedule, in one call: it costs little more than one table."""
    names, sexes, rows = zip(*schedules, strict=True)
    sizes = [len(part) for part in rows]
    stacked = rates.iloc[np.concatenate(rows)]
    stacked = stacked.assign(schedule=np.repeat(names, sizes), sex=np.repeat(sexes, sizes))
    with suppress(ValueError):  # alone, a schedule can use another column, or be named if it fails
        return _unstacked(life_table(stacked, by=["schedule", "sex"]))
    alone = []
    for name, sex, part in schedules:
        with naming(f"{name} ({sex})"):
            table = life_table(rates.iloc[part].assign(sex=sex))
        alone.append(_own_table(name, table))
    return alone


@dataclass
class Steps:
    """The dates and age groups of a projection. ``forced`` collects what had to be assumed."""

    dates: Array
    ages: Array
    forced: list[str] = field(default_factory=list)

    @property
    def width(self) -> float:
        return float(self.ages[1])

    def _weights(self, name: str, years: Array) -> Array:
        """``[step, year]``: weights for each step's mean, with straight lines between years."""
        if years.size > 1 and (self.dates[1] <= years[0] or self.dates[-2] > years[-1]):
            self.forced.append(
                f"{name} covers {years[0]:g} to {years[-1]:g} and the projection "
                f"{self.dates[0]:g} to {self.dates[-1]:g}; the nearest year's values are held."
            )
        knots = np.union1d(self.dates, np.clip(years, self.dates[0], self.dates[-1]))
        middles = (knots[1:] + knots[:-1]) / 2
        pieces = np.array([np.interp(middles, years, unit) for unit in np.eye(years.size)])
        first = np.searchsorted(knots, self.dates[:-1])
        return np.add.reduceat(pieces * np.diff(knots), first, axis=1).T / self.width

    def _years(self, name: str, table: pd.DataFrame) -> tuple[Array, list[tuple[str, np.ndarray]]]:
        """The weights ``[step, year]`` of the years that count, and each one's name and rows."""
        if "year" not in table:
            return np.ones((self.dates.size - 1, 1)), [(name, np.arange(len(table)))]
        dated = valid.finite(f"The year in {name}", table["year"])
        if "year_end" in table:
            dated = (dated + table["year_end"].fillna(table["year"]).to_numpy(float)) / 2
        years = np.unique(dated)
        weights = self._weights(name, years)
        used = weights.any(axis=0)
        rows = [(f"{name} of {year:g}", np.flatnonzero(dated == year)) for year in years[used]]
        return weights[:, used], rows

    def grouped(self, name: str, age: ArrayLike, values: Array) -> Array:
        """Counts added up into the projection's age groups."""
        with naming(name):
            return regroup(age, values, width=self.width, open_age=self.ages[-1])

    def _lived(self, name: str, table: _Table) -> Array:
        ages, years, last_alive = table
        # A table that closes early has its open group divided, at that group's own hazard.
        beyond = self.ages[self.ages > ages[-1]]
        hazard = last_alive / years[-1] if years[-1] else 0
        left = years[-1] * np.exp(-hazard * (np.append(ages[-1], beyond) - ages[-1]))
        years = np.append(years[:-1], -np.diff(left, append=0))
        lived = self.grouped(name, np.append(ages, beyond), years)
        check_lived(self.ages, lived, 1, open_last=True)
        return lived

    def person_years(self, mortality: pd.DataFrame) -> Array:
        """``[step, sex, age]``: the life table's Lx, for a radix of 1."""
        weights, years = self._years("mortality", mortality)
        sex, age = mortality["sex"].to_numpy(), valid.floats("age", mortality["age"])
        schedules: _Schedules = []
        for name, rows in years:
            for label, part in zip(SEXES, rows_by_sex(name, sex[rows], age[rows]), strict=True):
                check_first_age(name, age[rows[part[0]]])
                schedules.append((name, label, rows[part]))
        if {"lx", "Lx"} <= set(mortality):
            if self.ages[-1] < 80:  # above that, how the old are grouped hardly matters
                self.forced += cut_short("mortality", mortality.iloc[schedules[0][2]])
            tables = [_own_table(name, mortality.iloc[rows]) for name, _, rows in schedules]
        else:
            tables = _life_tables(mortality, schedules)
        lived = [self._lived(one[0], table) for one, table in zip(schedules, tables, strict=True)]
        return np.tensordot(weights, np.reshape(lived, (len(years), len(SEXES), -1)), axes=1)

    def birth_rates(self, fertility: pd.DataFrame) -> Array:
        """``[step, age]``: births per woman-year, with women spread evenly within a group."""
        age, asfr = (valid.floats(column, fertility[column]) for column in ("age", "asfr"))
        width = valid.floats("width", fertility["width"]) if "width" in fertility else None

        def read(rows: np.ndarray) -> Array:
            """One year's rows, or those of several years that share their ages."""
            first = np.atleast_2d(rows)[0]
            begins, rates, widths = whole_schedule(
                age[first], asfr[rows], None if width is None else width[first], "fertility"
            )
            late = (begins + widths > self.ages[-1] + 1e-9) & (rates > 0)
            if late.any():
                rule = f"births must end before the open group at {self.ages[-1]:g}"
                valid.reject("asfr", rates, late, rule, begins)
            reached = np.clip(self.ages[:, None] - begins, 0, widths)
            return rates @ np.diff(reached, axis=0, append=reached[-1:]).T / self.width

        weights, years = self._years("fertility", fertility)
        ordered = [rows[np.argsort(age[rows])] for _, rows in years]
        grid = age if width is None else np.column_stack([age, width])
        if len({grid[rows].tobytes() for rows in ordered}) == 1:
            with suppress(ValueError):  # the year at fault is named below
                return weights @ read(np.stack(ordered))
        alone = []
        for (name, _), rows in zip(years, ordered, strict=True):
            with naming(name):
                alone.append(read(rows))
        return weights @ np.array(alone)

    def migration(self, migration: pd.DataFrame | None) -> Migration:
        """Net migrants a year, or their rate, in all or by sex and age."""
        if migration is None:
            return Migration(np.zeros(self.dates.size - 1), False, self.ages)
        given = [
            c
            for c in ("net_migration", "net_migration_rate")
            if c in getattr(migration, "columns", ())
        ]
        if len(given) != 1:
            raise ValueError(
                "migration must be a DataFrame with one of the columns net_migration (persons a "
                "year) and net_migration_rate (per person-year); leave it out for none."
            )
        (column,) = given
        one_place("migration", migration, (column,))
        is_rate = column == "net_migration_rate"

        def numbers(rows: pd.DataFrame) -> Array:
            values = valid.finite(column, rows[column])
            if is_rate and (large := np.abs(values) >= _MOST_MIGRATION).any():
                rule = "give it per person-year (divide per-thousands by 1000)"
                valid.reject(column, values, large, rule)
            return values

        def in_all(name: str, rows: pd.DataFrame) -> Array:
            if len(rows) > 1:
                raise ValueError(
                    f"{name} has {len(rows)} rows; give one a year, or one for each sex and age."
                )
            return numbers(rows)[0]

        def by_group(name: str, rows: pd.DataFrame) -> Array:
            parts = [from_birth(name, part) for part in by_sex(name, rows)]
            if not is_rate:
                return np.array([self.grouped(name, part["age"], numbers(part)) for part in parts])
            if not all(np.array_equal(part["age"], self.ages) for part in parts):
                raise ValueError(
                    f"The rates in {name} cannot be regrouped; give them for the ages 0, "
                    f"{self.width:g}, ... {self.ages[-1]:g}, or give net_migration in persons."
                )
            return np.array([numbers(part) for part in parts])

        read = by_group if "age" in migration else in_all
        weights, years = self._years("migration", migration)
        values = np.tensordot(weights, [read(n, migration.iloc[rows]) for n, rows in years], axes=1)
        if is_rate and len(migration) == 1 and abs(values[0]) > UPHEAVAL:
            self.forced.append(
                f"net_migration_rate is {values[0]:g}, which is {100 * values[0]:g}% of the "
                f"population every year. For {values[0]:g} per thousand, give {values[0] / 1000:g}."
            )
        return Migration(values, is_rate, self.ages)
