import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import demolib as dl
from demolib.projection import cohort_component, model_migration

D = dl.data
PEOPLE, DEATHS = D.population("Kenya", 2000), D.mortality("Kenya", 2000)
BIRTHS = D.fertility("Kenya", 2000)
EXODUS = pd.DataFrame({"year": [2000, 2020], "net_migration_rate": -0.3})


def run(population=PEOPLE, mortality=DEATHS, fertility=BIRTHS, migration=None, end=2020, **options):
    return cohort_component(population, mortality, fertility, migration, end=end, **options)


def grid(found):
    """[date, sex, age]"""
    return found.population.population.to_numpy().reshape(len(found.total), 2, -1)


def both_sexes(ages, **columns):
    frame = pd.DataFrame({"sex": np.repeat(["female", "male"], len(ages)), "age": ages * 2})
    return frame.assign(**columns)


def test_one_step_worked_with_a_calculator():
    ages = [0, 10, 20, 30]
    found = cohort_component(
        both_sexes(ages, population=[100, 80, 60, 40, 110, 90, 50, 30]),
        both_sexes(ages, lx=1.0, Lx=[9, 8.1, 6, 4, 8, 6, 3, 1]),
        pd.DataFrame({"age": [10, 20], "asfr": [0.1, 0.2]}),
        both_sexes(ages, net_migration=[0, 2, 0, 0, 0, -4, 0, 0]),
        start=0,
        end=10,
        width=10,
        fraction_female=0.4,
    )
    # Ten of the twenty women who arrive are there from the start, and twenty men leave then.
    births = 10 * (0.1 * (90 + 100 * 0.9) / 2 + 0.2 * (60 + 90 * 6 / 8.1) / 2)
    women = [births * 0.4 * 0.9, 90 + 10, 90 * 6 / 8.1, 100 * 0.4]
    men = [births * 0.6 * 0.8, 110 * 0.75 - 20, 70 * 0.5, 80 * 0.25]
    assert_allclose(grid(found)[1], [women, men])
    assert_allclose(found.components.loc[0, ["births", "net_migration"]], [births, -20])


@pytest.mark.parametrize(("width", "open_age"), [(5, None), (5, 85), (10, 80), (15, 60)])
def test_women_under_fixed_rates_follow_the_leslie_matrix(width, open_age):
    women = D.population("Kenya", 2000, "female")
    rates = D.mortality("Kenya", 2000, "female")
    table = dl.life_table(rates.age, mx=rates.mx, sex="female")
    groups = {"width": width, "open_age": open_age}
    # Person-years spread evenly within a group, as cohort_component spreads the women.
    even = dl.projection.schedules(table, BIRTHS, **groups).assign(lx=1.0)
    matrix = dl.projection.leslie_from_tables(even, BIRTHS, **groups)
    start = dl.projection.regroup(women.age, women.population, **groups)
    expected = dl.projection.project(matrix, start, 60 // width)
    assert_allclose(grid(run(end=2060, **groups))[:, 0], expected)


def test_single_years_agree_with_five_year_groups():
    tables = pd.concat(D.us_life_table(2010, sex).assign(sex=sex) for sex in ["female", "male"])
    people = tables[["sex", "age"]].assign(population=1000 * tables.Lx)
    given = people, tables, D.fertility("USA", 2010)
    single, five = (run(*given, start=2010, end=2040, width=n, open_age=100) for n in (1, 5))
    assert_allclose(single.total[five.total.index], five.total, rtol=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_the_accounts_balance(seed):
    rng = np.random.default_rng(seed)
    by_group = PEOPLE[["sex", "age"]]
    migration = [
        None,
        pd.DataFrame({"year": [2000, 2020], "net_migration": rng.normal(0, 1e5, 2)}),
        pd.DataFrame({"year": [2000, 2020], "net_migration_rate": rng.normal(0, 0.01, 2)}),
        by_group.assign(net_migration=PEOPLE.population * rng.uniform(-0.002, 0.01, 42)),
        by_group.assign(net_migration_rate=rng.normal(0, 0.01, 42)),
        D.crude_rates("Qatar").drop(columns="place"),
    ][seed]
    found = run(mortality=D.mortality("Kenya"), fertility=D.fertility("Kenya"), migration=migration)
    c = found.components
    assert_allclose(c.population + c.births - c.deaths + c.net_migration, c.end_population, 1e-12)
    assert_allclose(c.end_population, found.total.iloc[1:])
    assert (grid(found) >= 0).all()


def test_migration_in_all_comes_out_as_given_and_is_labelled_a_model():
    counted = run(migration=pd.DataFrame({"net_migration": [-30_000]}))
    assert_allclose(counted.components.net_migration, -150_000)
    c = run(migration=pd.DataFrame({"net_migration_rate": [0.02]})).components
    assert_allclose(c.net_migration / (5 * (c.population + c.end_population) / 2), 0.02)
    assert "model schedule" in repr(counted)
    assert run().notes == ()


def test_the_model_schedule_peaks_where_its_formula_says():
    age = np.arange(10, 60, 0.01)
    # The labour term alone peaks at 20 + log(4) / 0.4; the children's term pulls that down.
    assert 0 < 20 + np.log(4) / 0.4 - age[model_migration(age).argmax()] < 0.3


def test_a_step_has_the_mean_of_rates_that_change():
    rising = pd.concat([BIRTHS, BIRTHS.assign(year=2010, asfr=2 * BIRTHS.asfr)])
    mean = BIRTHS.assign(asfr=1.25 * BIRTHS.asfr)
    assert_allclose(grid(run(fertility=rising, end=2005)), grid(run(fertility=mean, end=2005)))
    spike = pd.DataFrame({"year": range(2000, 2006), "net_migration": [0, 0, 700, 0, 0, 100]})
    assert_allclose(run(migration=spike, end=2005).components.net_migration, 750)
    totals = [
        run(mortality=D.mortality("Kenya").query(years), end=2010).total[2010]
        for years in ["year == 2000", "year > 0", "year == 2010"]
    ]
    assert totals[0] < totals[1] < totals[2]


def test_rates_for_a_period_belong_to_its_middle():
    early, late = (BIRTHS.assign(year=y, asfr=k * BIRTHS.asfr) for y, k in [(1998, 1), (2018, 2)])
    periods = pd.concat([early, late]).assign(year_end=lambda rows: rows.year + 4)
    middles = periods.drop(columns="year_end").assign(year=periods.year + 2)
    assert_allclose(grid(run(fertility=periods)), grid(run(fertility=middles)))


def test_rates_that_run_out_in_old_age_keep_their_last_hazard():
    with pytest.warns(dl.AssumptionWarning, match="closes at age 90"):
        found = run(mortality=DEATHS.assign(mx=DEATHS.mx.where(DEATHS.age <= 90)), end=2005)
    hazard = DEATHS.query("age == 90").mx.to_numpy()
    before, after = grid(found)
    assert_allclose(after[:, -2] / before[:, -3], np.exp(-5 * hazard))


def test_rates_give_what_their_life_tables_give_when_built_one_by_one():
    rates = D.mortality("Kenya", [2000, 2010, 2020]).query("year != 2010 or age != 1")
    rates = rates.drop(columns="width")  # so that one year has a grid of its own
    tables = pd.concat(dl.life_table(rows) for _, rows in rates.groupby(["year", "sex"]))
    assert_allclose(grid(run(mortality=rates)), grid(run(mortality=tables)), rtol=1e-12)


def test_each_year_may_state_its_mortality_in_its_own_way():
    later = D.mortality("Kenya", 2020)
    probabilities = dl.life_table(later)[["year", "sex", "age", "qx", "ex"]]
    mixed, rates = (pd.concat([DEATHS, rows]) for rows in (probabilities, later))
    assert_allclose(grid(run(mortality=mixed)), grid(run(mortality=rates)), rtol=1e-6)


def test_the_year_and_sex_of_a_bad_rate_are_named():
    rates = D.mortality("Kenya")
    rates.loc[rates.eval("year == 2010 and sex == 'male' and age == 30"), "mx"] = -1
    with pytest.raises(ValueError, match=r"mortality of 2010 \(male\).*-1 at age 30"):
        run(mortality=rates)


def test_rows_are_matched_by_their_labels():
    totals = PEOPLE.groupby("age", as_index=False).population.sum().assign(sex="total", year=2000)
    people = pd.concat(
        [PEOPLE.replace({"female": "F", "male": "Male"}), totals.assign(width=np.inf)]
    )
    shuffled = (table.sample(frac=1, random_state=0) for table in (people, DEATHS, BIRTHS))
    assert_allclose(grid(run(*shuffled)), grid(run()))
    assert_allclose(grid(run(D.population("Kenya"), start=2000)), grid(run()))


def test_a_result_can_start_the_next_projection():
    assert_allclose(grid(run(run(end=2010).population, start=2010))[-1], grid(run())[-1])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fertility": D.fertility("Kenya").query("year <= 2005")}, "covers 1950 to 2005"),
        ({"migration": EXODUS}, "only those there left"),
        ({"migration": pd.DataFrame({"net_migration_rate": [0.1]})}, "per thousand, give 0.0001"),
        ({"mortality": dl.life_table(DEATHS).query("age <= 60")}, "mortality, from age 60"),
        ({"population": PEOPLE.query("age < 70")}, "cut short"),
    ],
)
def test_forced_assumptions_are_told(changes, message):
    with pytest.warns(dl.AssumptionWarning, match=message):
        found = run(**changes)
    assert any(message in note for note in found.notes)
    c = found.components
    assert_allclose(c.population + c.births - c.deaths + c.net_migration, c.end_population)
    assert (grid(found) >= 0).all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"end": 2023}, "such as 2025"),
        ({"end": 2000}, "after 2000"),
        ({"start": 2010}, "a year that population has: 2000"),
        ({"width": 1}, "none can be split"),
        ({"open_age": 40}, "births must end"),
        ({"population": D.population("Kenya")}, "give start"),
        ({"population": D.population(year=2000)}, "several places"),
        ({"population": PEOPLE.query("sex == 'female'")}, "no rows for males"),
        ({"population": PEOPLE.query("age > 0")}, "starts at age 5"),
        ({"population": PEOPLE.query("age != 20")}, "20"),
        ({"population": pd.concat([PEOPLE, PEOPLE])}, "twice"),
        ({"population": PEOPLE.assign(population=-1)}, "-1 at age 0"),
        ({"population": [1, 2]}, "DataFrame"),
        ({"mortality": DEATHS.drop(columns="mx")}, "mx"),
        ({"mortality": DEATHS.query("sex == 'female' or age == 0").drop(columns="width")}, "2 or"),
        ({"mortality": DEATHS.assign(mx=1000 * DEATHS.mx)}, "1000"),
        ({"fertility": BIRTHS.assign(asfr=1000 * BIRTHS.asfr)}, "1000"),
        ({"fertility": BIRTHS.iloc[:0]}, "no rows"),
        ({"migration": 0.01}, "net_migration_rate"),
        ({"migration": pd.DataFrame({"net_migration_rate": [2.5]})}, "1000"),
        ({"migration": pd.DataFrame({"net_migration_rate": [0.6]})}, "too high"),
        ({"migration": pd.DataFrame({"net_migration": [1, 2]})}, "one a year"),
        ({"migration": pd.DataFrame({"net_migration": [np.nan]})}, "missing"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        run(**changes)


@pytest.mark.parametrize("sex", ["female", "male"])
def test_a_life_table_of_ones_own_is_checked_for_each_sex(sex):
    tables = dl.life_table(DEATHS)[["sex", "age", "lx", "Lx"]]
    others = tables["sex"] != sex
    with pytest.warns(dl.AssumptionWarning, match="radix"):
        run(mortality=tables.assign(Lx=tables["Lx"].where(others, tables["Lx"] / 10)))
    with pytest.warns(dl.AssumptionWarning), pytest.raises(ValueError, match="Lx is 0 at age 0"):
        run(mortality=tables.assign(Lx=tables["Lx"].where(others, 0)))


def test_a_life_table_cut_short_warns_even_without_its_widths():
    tables = dl.life_table(DEATHS)[["sex", "age", "lx", "Lx"]]
    with pytest.warns(dl.AssumptionWarning, match="Lx stops at age 60"):
        run(mortality=tables[tables["age"] <= 60])
