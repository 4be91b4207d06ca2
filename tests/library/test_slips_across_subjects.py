"""Each kind of slip, in the several subjects where it can be made."""

import numpy as np
import pandas as pd
import pytest

import demolib as dl
from demolib import data, fertility, growth, lexis, mortality, multistate, projection, stable
from demolib.dynamic import scenario

RATES, TABLE = data.mortality("Peru", 2020, "f"), data.life_table("Peru", 2020, "f")
BIRTHS, WOMEN = data.fertility("Peru", 2020), data.population("Peru", 2020, "f")
PEOPLE, DEATHS = data.population("Peru", 2020), data.mortality("Peru", 2020)
GRID, MATRIX = projection.schedules(TABLE, BIRTHS), data.leslie("Peru", 2020)
MATERNITY = fertility.net_maternity(GRID.age, GRID.asfr, GRID.Lx)
ADULTS, US = TABLE.loc[40:90], data.us_life_table(2010, "f")
YEARS = data.us_mortality("f", year=range(2000, 2005)).query("40 <= age <= 90")
SURFACE = YEARS.pivot(index="year", columns="age", values="mx")
BY_TEXT = WOMEN.population.groupby([f"{age}-{age + 4}" for age in WOMEN.age]).sum()
MOVES = [[0, 0.1], [0.05, 0]]
CROSSTAB = pd.DataFrame(MOVES).rename_axis(index="origin", columns="destination")
PLACES = pd.Series({"a": 90, "b": 10, "Total": 100})
ORDER = fertility.single_year_surface(data.fertility("Peru", range(2000, 2004)))


def future(people=PEOPLE, deaths=DEATHS, births=BIRTHS, migration=None):
    return projection.cohort_component(people, deaths, births, migration, end=2030)


def metastable(deaths=RATES, births=BIRTHS, women=WOMEN):
    return scenario("metastable", deaths, births, women)


SLIPS = {
    "is for 'Chad'": [
        lambda: fertility.nrr(BIRTHS, data.life_table("Chad", 2020, "f")),
        lambda: projection.leslie_from_tables(data.life_table("Chad", 2020, "f"), BIRTHS),
        lambda: future(births=data.fertility("Chad")),
        lambda: future(deaths=data.mortality("Chad", 2020)),
        lambda: future(migration=data.crude_rates("Chad")),
        lambda: metastable(deaths=data.mortality("Chad", 2020, "f")),
    ],
    "also used for the fertility of": [
        lambda: fertility.nrr(data.fertility("Peru", [1950, 2020]), TABLE),
        lambda: fertility.nrr(data.fertility(["Chad", "Peru"], 2020), TABLE),
    ],
    "fertility is for 1960": [lambda: metastable(births=data.fertility("Peru", 1960))],
    "for males": [
        lambda: projection.schedules(data.life_table("Peru", 2020, "m"), BIRTHS),
        lambda: projection.schedules(dl.life_table(RATES.age, mx=RATES.mx, sex="M"), BIRTHS),
    ],
    "stop at age 35": [
        lambda: projection.schedules(TABLE, BIRTHS.query("age < 35")),
        lambda: future(births=BIRTHS.query("age < 35")),
        lambda: stable.intrinsic_rate(GRID.age[:7], MATERNITY[:7], width=5),
    ],
    "start at age 25": [lambda: fertility.tfr(BIRTHS.query("age >= 25"))],
    "ages are left out": [
        lambda: fertility.tfr(BIRTHS.age, BIRTHS.asfr, width=1),
        lambda: projection.schedules(TABLE, BIRTHS.query("age != 25")),
        lambda: future(births=BIRTHS.query("age != 25")),
    ],
    "cut short": [
        lambda: dl.life_table(RATES.age.loc[:75], mx=RATES.mx.loc[:75]),
        lambda: multistate.life_table(US.age[:50], rates=MOVES, mx=US.mx[:50], open_last=True),
        lambda: metastable(women=WOMEN.query("age <= 60")),
    ],
    "If you meant": [
        lambda: growth.project(125e6, -0.3, 30),
        lambda: growth.staircase(100, [0.01, 0.2], [10, 30]),
        lambda: stable.keyfitz_momentum(0.011, 80, 0.93, r=-0.25, mean_age=28.5),
        lambda: stable.age_distribution(GRID.age, GRID.Lx, 0.3),
    ],
    "per.thousand": [
        lambda: data.project("Peru", end=2030, migration=0.3),
        lambda: fertility.standardized_ratio(12, [300, 100], [10, 50]),
        lambda: multistate.life_table([60], rates=MOVES, mx=[20, 100], open_last=True),
    ],
    "another column": [
        lambda: dl.life_table(TABLE.age, mx=TABLE.qx),
        lambda: dl.life_table(TABLE.age, qx=TABLE.dx, open_mx=0.5),
        lambda: stable.age_distribution(TABLE.age, TABLE.lx, 0.02, width=TABLE.width),
        lambda: projection.survival_ratios(TABLE.lx.drop(1)),
    ],
    "looks like midpoints": [
        lambda: mortality.fit_gompertz(ADULTS.age + 2.5, ADULTS.mx, width=5),
        lambda: stable.generation_length(GRID.age + 2.5, MATERNITY, width=5),
        lambda: fertility.mean_age(BIRTHS.age + 2, BIRTHS.asfr),
        lambda: mortality.modal_age(TABLE.age.loc[5:] + 2.5, TABLE.dx.loc[5:]),
        lambda: dl.life_table(TABLE.age.loc[5:] + 2.5, mx=TABLE.mx.loc[5:]),
    ],
    "Text sorts by letter": [
        lambda: stable.momentum(MATRIX, BY_TEXT),
        lambda: projection.project(MATRIX, BY_TEXT, 6),
    ],
    "Transpose": [
        lambda: multistate.transition_matrix(CROSSTAB, 1),
        lambda: projection.project(pd.DataFrame(MOVES).rename_axis("from_state"), [1, 1], 1),
    ],
    "labelled 2000 to 2004": [
        lambda: mortality.fit_lee_carter(range(1990, 1995), SURFACE.columns, SURFACE)
    ],
    "fitted together": [
        lambda: mortality.fit_gompertz(YEARS.age, YEARS.mx, width=1),
        lambda: growth.fit_exponential(YEARS.year, YEARS.lx, origin=2000),
    ],
    "one more": [
        lambda: dl.space.gini(PLACES),
        lambda: dl.space.rank_size(PLACES),
        lambda: dl.space.gravity(PLACES, np.ones((3, 3))),
        lambda: dl.risks.cause_shares({"mx_total": [3, 4], "mx_cancer": [1, 1]}),
        lambda: fertility.standardized_rate([0.1, 0.2, 0.11], PLACES),
        lambda: dl.risks.multiple_decrement(RATES.age, {"mx": RATES.mx, "cancer": RATES.mx / 5}),
    ],
    "counted twice": [lambda: fertility.bongaarts_feeney(ORDER, ORDER / 4, ORDER * 0.75)],
    "0 stands for a missing rate": [
        lambda: dl.life_table(RATES.assign(mx=RATES.mx.where(RATES.age != 75, 0))),
        lambda: dl.life_table(US.age, mx=US.mx.where(~US.age.between(60, 69), 0)),
    ],
    "check the unit": [
        lambda: lexis.person_years([1900, 1940], [1950, 9999]),
        lambda: mortality.life_table_from_lifespans([25567, 29220], [0, 50]),
    ],
    "If it is a date": [
        lambda: growth.project(100, 0.02, 2050),
        lambda: growth.staircase(100, [0.02, 0.01], [2010, 2020]),
    ],
    "not proportions": [
        lambda: fertility.princeton_indices([100] * 7, [0.5] * 7, births=70, marital_births=63)
    ],
    "which is no parity": [
        lambda: fertility.mean_parity(pd.Series([0, 2, 2, np.nan]).value_counts(dropna=False)),
        lambda: fertility.mean_parity(pd.Series([0, 2, 2, 99]).value_counts()),
        lambda: fertility.mean_parity(pd.Series({0: 20, 1: 30, "Total": 50})),
    ],
    "rename_axis": [lambda: fertility.mean_parity(pd.Series([2, 2, 2, 3, 3, 4]).value_counts())],
    "give women.T": [lambda: fertility.mean_parity(pd.DataFrame({"a": [1, 2], "b": [2, 1]}))],
    "read across": [
        lambda: mortality.chain_q(SURFACE.T),
        lambda: fertility.standardized_rate(SURFACE.T, np.ones(5)),
    ],
    "other ages": [lambda: fertility.standardized_rate(RATES.mx.iloc[:-1], WOMEN.population)],
    "other years": [
        lambda: growth.rates([1990, 2000, 2010], pd.Series([1, 2, 4], [2000, 2010, 2020]))
    ],
    "no row is missing": [
        lambda: stable.intrinsic_rate(GRID.age, MATERNITY, width=1),
        lambda: stable.birth_rate(US.age, US.Lx, 0.02, width=5),
    ],
    "stop at age 40": [lambda: fertility.tfr(BIRTHS.query("age < 40"))],
    "radix": [lambda: mortality.annuity_price(US.assign(lx=1e5 * US.lx), 65)],
    "still rising": [lambda: dl.marriage.singulate_mean(range(15, 31), np.linspace(0, 0.6, 16))],
    "month and day": [lambda: growth.rates([20000401, 20100401], [100, 200])],
    "is for 'United States'": [lambda: fertility.nrr(data.fertility("Peru", 2010), US)],
    "girls per boy": [
        lambda: fertility.grr(BIRTHS, fraction_female=1 / 1.05),
        lambda: projection.leslie_from_tables(TABLE, BIRTHS, fraction_female=0.95),
    ],
}


@pytest.mark.parametrize(
    ("message", "call"), [(message, call) for message, calls in SLIPS.items() for call in calls]
)
def test_a_slip_is_warned_of(message, call):
    with pytest.warns(dl.AssumptionWarning) as caught:
        call()
    assert pd.Series([str(one.message) for one in caught]).str.contains(message).any()


@pytest.mark.parametrize(
    ("message", "call"),
    [
        ("no rows for women", lambda: fertility.nrr(BIRTHS, data.life_table("Peru", 2020, "m"))),
        ("no rows for women", lambda: metastable(deaths=data.life_table("Peru", 2020, "m"))),
        ("restore the ages", lambda: metastable(women=WOMEN.query("age != 25"))),
        ("another order", lambda: growth.rates([2000, 2010], pd.Series([2, 1], [2010, 2000]))),
        (
            "another order",
            lambda: multistate.life_table(
                [60, 65, 70], rates=MOVES, mx=SURFACE.T.loc[[70, 65, 60], :2001], open_last=True
            ),
        ),
        ("without the quotes", lambda: data.life_table("Peru", "2020", "f")),
        (
            "per-thousands",
            lambda: multistate.stable_population(
                [0, 20, 40], rates=MOVES, mx=0, asfr=[[0, 0], [100, 100]]
            ),
        ),
    ],
)
def test_a_slip_is_refused(message, call):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_column_that_keeps_its_name_through_arithmetic_is_no_slip():
    qx = 1 - np.exp(-US.mx)
    assert qx.name == "mx"
    assert dl.life_table(US.age, qx=qx).ex[0] == pytest.approx(US.ex[0], abs=0.05)
    Lx = (US.lx + US.lx.shift(-1, fill_value=0)) / 2
    assert Lx.name == "lx"
    assert stable.birth_rate(US.age, Lx, 0, width=1) == pytest.approx(1 / US.ex[0], rel=1e-3)


def test_the_names_of_one_country_are_no_slip():
    births = data.fertility("USA", 2010)
    named = US.assign(place="The United States of America")
    assert fertility.nrr(births, named).item() == pytest.approx(0.932, abs=5e-4)


@pytest.mark.parametrize("top", range(65, 100, 5))
def test_no_true_open_group_is_taken_for_a_table_cut_short(top):
    tables = dl.life_tables(RATES.age, mx=data.mortality().mx.to_numpy().reshape(-1, len(RATES)))
    last = RATES.index.get_loc(top)
    rates = np.column_stack([tables.mx[:, :last], 1 / tables.ex[:, last]])
    shorter = dl.life_tables(RATES.age.to_numpy()[: last + 1], mx=rates)
    np.testing.assert_allclose(shorter.ex[:, 0], tables.ex[:, 0])


@pytest.mark.parametrize("dropped", [[], ["cohort"]])
def test_one_cohort_is_one_schedule_although_its_years_run_on(dropped):
    cohort = data.us_cohort_life_table(1900, "f")
    rebuilt = dl.life_table(cohort.drop(columns=dropped), ax="ax")
    np.testing.assert_allclose(rebuilt.ex, cohort.ex)


def test_an_age_is_reached_on_the_birthday_and_not_the_day_before():
    born = pd.date_range("1980", "1987-12-31")
    born = born[(born.month != 2) | (born.day != 29)]
    birthday = born + pd.DateOffset(years=65)
    assert lexis.reaching(born, birthday, 65) == len(born)
    assert lexis.deaths(born, birthday, ages=(65, 70)) == len(born)
    assert lexis.deaths(born, birthday - pd.Timedelta(days=1), ages=(60, 65)) == len(born)
    assert lexis.deaths(["1952-06-15"], ["2017-06-15"], ages=(60, 65)) == 0
    assert lexis.reaching(["1952-02-29"] * 2, ["2017-02-28", "2017-03-01"], 65) == 1


def test_what_people_type_is_understood():
    born, died = ["1900-01-01 00:00:00", "1940-01-01T00:00"], ["1950-01-01", ""]
    assert lexis.person_years(born, died, years=(1945, 1955)) == 15
    until = scenario("metastable", RATES, BIRTHS, WOMEN, until="2050-01-01")
    assert until.table.equals(scenario("metastable", RATES, BIRTHS, WOMEN, until=2050).table)
    causes = dl.risks.multiple_decrement(RATES.age, {1: 0.7 * RATES.mx, 2: 0.3 * RATES.mx})
    assert causes.without(1).equals(causes.without("1"))
    assert fertility.mean_parity(pd.Series({"0": 20, "1": 30, "two and up": 50})) == 1.3
