"""Tidy tables in, labelled measures out."""

import numpy as np
import pandas as pd
import pytest

import demolib as dl
from demolib.fertility import grr, mean_age, nrr, summary, tfr

KENYA = dl.data.fertility("Kenya", 2000)


def several(load):
    return pd.concat([load(place, year) for place in ("Kenya", "Japan") for year in (2000, 2010)])


def test_each_row_is_the_measure_of_its_own_schedule():
    shuffled = several(dl.data.fertility).sample(frac=1, random_state=0)
    found = summary(shuffled, several(dl.data.mortality))
    assert list(found) == ["place", "year", "tfr", "grr", "mean_age", "nrr"] and len(found) == 4
    for row in found.itertuples():
        f, m = (
            dl.data.fertility(row.place, row.year),
            dl.data.mortality(row.place, row.year, "female"),
        )
        grid = dl.projection.schedules(dl.life_table(m.age, mx=m.mx, sex="female"), f)
        expected = [one(f.age, f.asfr) for one in (tfr, grr, mean_age)]
        assert row[3:] == pytest.approx([*expected, nrr(grid.age, grid.asfr, grid.Lx)])


def test_the_measures_take_tables_too():
    table = several(dl.data.fertility)
    for measure in (tfr, grr, mean_age):
        assert measure(table)["Kenya", 2000] == pytest.approx(measure(KENYA.age, KENYA.asfr))
    assert tfr(KENYA[["age", "asfr"]]) == pytest.approx(5 * KENYA.asfr.sum())
    with pytest.raises(ValueError, match="brings its own"):
        tfr(table, width=1)
    with pytest.raises(ValueError, match="asfr is missing"):
        tfr(KENYA.age)


def test_five_year_fertility_with_a_single_year_table_on_any_radix():
    births, table = dl.data.fertility("USA", 2010), dl.data.us_life_table(2010, "female")
    for radix in (1, 100_000):
        scaled = table.assign(lx=table.lx * radix, Lx=table.Lx * radix)
        assert nrr(births, scaled).item() == pytest.approx(0.932, abs=5e-4)


def test_one_place_under_two_names():
    rates = dl.data.mortality("Kenya", 2000)
    assert nrr(KENYA, rates.assign(place="KEN")).equals(nrr(KENYA, rates))
    with pytest.warns(dl.AssumptionWarning, match="life_tables is for 'Kenia'"):
        assert nrr(KENYA, rates.assign(place="Kenia")).equals(nrr(KENYA, rates))


def test_counts_and_labels_of_your_own():
    counts = pd.DataFrame(
        {
            "region": ["N", "N", "S", "S"],
            "age": [20, 30] * 2,
            "births": [10, 5, 20, 0],
            "exposure": 100,
        }
    )
    assert tfr(counts).to_dict() == pytest.approx({"N": 1.5, "S": 2.0})


def test_what_is_missing_is_reported_and_spoils_nothing_else():
    table = several(dl.data.fertility).reset_index(drop=True)
    with pytest.warns(dl.AssumptionWarning, match="No life table matches 3 of 4"):
        assert summary(table, dl.data.mortality("Japan", 2010)).nrr.count() == 1
    table.loc[3, "asfr"] = np.nan
    with pytest.warns(dl.AssumptionWarning, match="place Kenya, year 2000"):
        assert summary(table).tfr.isna().tolist() == [True, False, False, False]
    table.loc[12, "asfr"] = -1
    with pytest.warns(dl.AssumptionWarning, match="left out"):
        summary(KENYA.drop(25))
    with pytest.raises(ValueError, match="For place Kenya, year 2010: asfr is -1 at age 25"):
        summary(table)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (lambda: dl.data.mortality("Kenya", 2000, "male"), "no rows for women"),
        (lambda: dl.data.mortality("Kenya", 2010), "No life table has the labels"),
        (lambda: dl.data.life_table("Kenya", 2000, "female").iloc[:8], "longer table"),
        (lambda: dl.data.life_table("Kenya", 2000, "female").iloc[3:], "starts at age 10"),
    ],
)
def test_life_tables_that_do_not_fit(tables, message):
    with pytest.raises(ValueError, match=message):
        summary(KENYA, tables())
