"""One route from a real population, through any birth model, to a table in calendar years."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real

import numpy as np
import pandas as pd

from demolib import _validate as valid
from demolib import projection
from demolib._matrices import read_only
from demolib._validate import Array, single
from demolib.dynamic._births import Origin
from demolib.dynamic._hyperstable import Hyperstable
from demolib.dynamic._intrinsic import IntrinsicallyDynamic
from demolib.dynamic._linkage import IntrinsicLinkage
from demolib.dynamic._metastable import Metastable
from demolib.dynamic._model import Model
from demolib.dynamic._scenario_models import WIDTHS, Goal, NoValidModel, build
from demolib.fertility import FRACTION_FEMALE
from demolib.mortality import life_table
from demolib.multistate._states import labels
from demolib.projection._tables import cut_short, no_gaps

_NAMES: dict[type, str] = {
    Metastable: "metastable",
    IntrinsicallyDynamic: "intrinsically dynamic",
    IntrinsicLinkage: "linkage",
    Hyperstable: "hyperstable",
}
_SPELLINGS = {"idm": "intrinsically dynamic", "intrinsic linkage": "linkage"}


@valid.result
@dataclass(frozen=True, eq=False)
class Scenario:
    """A real population carried forward by a birth model; see :func:`scenario`.

    Attributes
    ----------
    name, width
        The model's name, which says so if linkage's weight varies, and the years in a step and in
        an age group.
    momentum
        The size at which the women level off, over their size at the start; None unless fertility
        ends at replacement.
    table
        A row a year. ``births`` (girls born a year), ``nrr`` and ``mean_age`` (at childbearing, in
        years) belong to the step that ends then; the first row has the rates given. ``women`` is
        the living of all ages, and ``momentum`` the factor by which they would yet grow if
        fertility then went to replacement. Linkage adds its weight ``w``. Then come the living in
        each age group.
    model
        The :class:`Model` itself, whose time counts steps from the first year.
    matrices
        The ordinary Leslie matrix of each step, for :func:`~demolib.projection.project`.
    """

    name: str
    width: float
    momentum: float | None
    table: pd.DataFrame
    model: Model = field(repr=False, compare=False)
    matrices: Array = field(repr=False)

    @property
    def by_age(self) -> pd.DataFrame:
        """The living alone: a row a year, and a column for the first age of each group."""
        groups = self.matrices.shape[-1]
        ages = labels(self.width * np.arange(groups), "age")
        return self.table.iloc[:, -groups:].set_axis(ages, axis=1)


def _women(name: str, frame: pd.DataFrame, column: str, source: str) -> pd.DataFrame:
    valid.has_columns(name, frame, ("age", column), source)
    if "sex" in frame and not frame.empty:
        women = [one for one in frame["sex"].unique() if valid.sex(one) == "female"]
        frame = frame[frame["sex"].isin(women)]
    if frame.empty or valid.sex(frame.attrs.get("sex") or "female") == "male":
        raise ValueError(f"{name} has no rows for women; the models follow them, so give theirs.")
    valid.one_table(name, frame, ("age", column), source)
    return frame.sort_values("age") if frame.index.name != "age" else frame.sort_index()


def _life_table(mortality: pd.DataFrame) -> pd.DataFrame:
    source = "a life table, or death rates as dl.data.mortality returns them"
    if "Lx" in getattr(mortality, "columns", ()):
        return _women("mortality", mortality, "Lx", source)
    rates = _women("mortality", mortality, "mx", source)
    return life_table(rates["age"].to_numpy(), mx=rates["mx"].to_numpy(), sex="female")


def _same_time(population: pd.DataFrame, **rates: pd.DataFrame) -> None:
    """Warn of rates from another era than the people to whom they are applied."""
    now = valid.label(population, "year")
    for name, table in rates.items():
        then = valid.label(table, "year")
        if isinstance(now, Real) and isinstance(then, Real) and abs(float(then) - float(now)) > 10:
            valid.warn(
                f"population is for {now} but {name} is for {then}. If they are meant to go "
                "together, drop the column year."
            )


def _name(model: str | type) -> str:
    text = _NAMES.get(model, model.__name__) if isinstance(model, type) else str(model)
    text = text.lower().replace("_", " ").replace("constantg", "constant g")
    if text.replace(" ", "") == "continuousmetastable":
        return "metastable"
    return valid.one_of("model", _SPELLINGS.get(text, text), WIDTHS)


@valid.labelled(ignore=("mortality", "fertility", "population", "nrr", "births"))
def scenario(
    model: str | type,
    mortality: pd.DataFrame,
    fertility: pd.DataFrame,
    population: pd.DataFrame,
    *,
    nrr: float | Mapping[float, float] | None = None,
    years: float | None = None,
    births: float | Mapping[float, float] | None = None,
    year: float | None = None,
    until: float | None = None,
    width: float | None = None,
    w: float | str | None = None,
    fraction_female: float = FRACTION_FEMALE,
) -> Scenario:
    """Carry a country's women forward with a birth model, in calendar years (Schoen 7).

    By default fertility moves to replacement over 30 years. Death rates stay as given, and nobody
    migrates.

    Parameters
    ----------
    model
        ``"stable"`` keeps the rates. ``"metastable"``, ``"intrinsically dynamic"`` and
        ``"linkage"`` change the intrinsic growth rate in a straight line. ``"hyperstable"`` has the
        metastable NRRs with fixed shares of births by mother's age, and ``"constant generation"``
        has them with all mothers in one age group. A model's class will do too. The continuous
        metastable model has the rates of the discrete one at these dates.
    mortality, fertility, population
        One place and year, as ``dl.data`` or ``dl.read`` return them: a life table or death rates
        ``mx``, birth rates ``asfr``, and the living ``population``, each by ``age``. Rows for men
        are left out.
    nrr
        The final NRR, by default 1; or a mapping from years to the NRRs of the steps that end
        then, with straight lines in the growth rate between. Linkage follows the growth rate that
        an NRR has under the first year's age pattern, and a constant w shifts the NRR a little.
    years
        How long the change to a final NRR takes; 0 means at once. By default it is 30, or the
        nearest whole number of steps.
    births
        For the hyperstable model, instead of ``nrr``: girls born a year, in the unit of
        ``population``, as one number or as a mapping from years.
    year, until
        The first year, by default that of ``population``, and the year that the table must reach,
        by default 90 years on.
    width
        The years in an age group and a step. By default it is 5, but 15 for linkage. The
        intrinsically dynamic model takes the first of 15, 20, 25 and 30 that gives credible rates.
    w
        Linkage's weight, as in :meth:`~IntrinsicLinkage.from_leslie`.
    fraction_female
        The share of births that are girls.

    Examples
    --------
    >>> import demolib as dl
    >>> rates = dl.data.mortality("Nigeria", 2020), dl.data.fertility("Nigeria", 2020)
    >>> found = scenario("metastable", *rates, dl.data.population("Nigeria", 2020), years=40)
    >>> print(found.table.loc[[2020, 2040, 2065], "nrr"].round(1).tolist(), f"{found.momentum:.1f}")
    [2.0, 1.5, 1.0] 2.3
    """
    name, table = _name(model), _life_table(mortality)
    valid.one_table("fertility", fertility, ("age", "asfr"), "what dl.data.fertility returns")
    women = _women("population", population, "population", "what dl.data.population returns")
    if "sex" not in women:
        valid.warn(
            "population has no column 'sex', so all in it are taken to be women; if they are, "
            "say so with .assign(sex='female')."
        )
    if year is None:
        if "year" not in women:
            raise ValueError("population has no column 'year'; give year, the date of its counts.")
        year = women["year"].iloc[0]
    if women["age"].iloc[0] != 0:
        raise ValueError(f"population starts at age {women['age'].iloc[0]:g}; give all ages.")
    no_gaps(women)
    for note in cut_short("population", women):
        valid.warn(note)
    valid.same_place(population=population, mortality=mortality, fertility=fertility)
    _same_time(women, mortality=mortality, fertility=fertility)
    fertility = fertility.drop(columns="place", errors="ignore")  # so as to warn only once
    goal = Goal.of(
        name, single(valid.finite, "year", valid.dates("year", year)), nrr, years, births, w
    )
    end = goal.year + 90 if until is None else valid.dates("until", until)
    last = single(valid.finite, "until", end)
    if not goal.year < last <= goal.year + 2000:
        raise ValueError(f"until is {last:g}; give a calendar year after {goal.year:g}.")

    def attempt(step: float, strict: bool) -> Scenario:
        oldest = min(table["age"].max(), women["age"].max()) // step * step
        grid = {"width": step, "open_age": oldest}
        matrix = projection.leslie_from_tables(
            table, fertility, fraction_female=fraction_female, **grid
        )
        origin = Origin.of(matrix, projection.regroup(women["age"], women["population"], **grid))
        childhood = projection.regroup(table["age"], table["Lx"], **grid)[0] / table["lx"].iloc[0]
        return _tabulate(name, origin, goal, step, childhood, last, strict)

    if width is not None:
        try:
            return attempt(single(valid.positive, "width", width), strict=False)
        except NoValidModel as error:
            problem = error
    for step in WIDTHS[name]:
        try:
            found = attempt(step, strict=len(WIDTHS[name]) > 1)
        except NoValidModel as error:
            problem = error if width is None else problem
            continue
        if width is None:
            return found
        raise ValueError(f"{problem} Give width={step:g}, with which the model is valid.")
    remedy = "w='varying'" if name == "linkage" else "the model 'linkage'"
    raise ValueError(f"{problem} Use {remedy}, which can follow any path.")


def _tabulate(
    name: str, origin: Origin, goal: Goal, width: float, childhood: float, last: float, strict: bool
) -> Scenario:
    """``childhood`` is the years that a newborn lives in the first age group."""
    model, settled = build(name, origin, goal, width, childhood, strict)
    steps = int(np.ceil((last - goal.year) / width - 1e-9))
    rows = np.array([model._maternity(t) for t in range(max(steps, settled or 0) + 1)])
    matrices = np.array([origin.leslie(row) for row in rows[1:]])
    living = projection.project(matrices, np.asarray(origin.living))
    total = valid.positive("the total population", living.sum(axis=1))
    ultimate = np.array([origin.ultimate(*now) for now in zip(rows, living, strict=True)])
    columns = {
        "births": living[:, 0] / childhood,
        "nrr": rows.sum(axis=1),
        "mean_age": width * rows @ np.arange(1, rows.shape[1] + 1) / rows.sum(axis=1),
        "women": total,
        "momentum": ultimate / total,
    }
    if isinstance(model, IntrinsicLinkage):
        name += ", with varying weights" * isinstance(model.w, str)
        columns["w"] = np.array([np.nan, *(step.w for step in model._steps(len(matrices)))])
    ages = width * np.arange(living.shape[1])
    groups = [f"{age:g}-{age + width - 1:g}" if width > 1 else f"{age:g}" for age in ages[:-1]]
    columns |= dict(zip([*groups, f"{ages[-1]:g}+"], living.T, strict=True))
    dates = labels(goal.year + width * np.arange(len(rows)), "year")
    momentum = None if settled is None else float(ultimate[-1] / total[0])
    table = pd.DataFrame(columns, dates).iloc[: steps + 1]
    return Scenario(name, width, momentum, table, model, read_only(matrices[:steps]))
