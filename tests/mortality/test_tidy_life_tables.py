import numpy as np
import pandas as pd
import pytest

import demolib as dl

JAPAN = dl.data.mortality("Japan")
WOMEN = dl.data.mortality("Japan", 2010, "female")


def test_each_schedule_has_its_own_table_in_any_order_of_rows():
    tables = dl.life_table(JAPAN.sample(frac=1, random_state=0), radix=1000)
    assert list(tables)[:5] == ["place", "year", "sex", "projected", "age"]
    assert len(tables) == len(JAPAN) and tables.index.is_unique
    for (year, sex), table in tables.groupby(["year", "sex"]):
        rates = JAPAN[(JAPAN.year == year) & (JAPAN.sex == sex)]
        alone = dl.life_table(rates.age, mx=rates.mx, sex=sex, radix=1000)
        np.testing.assert_allclose(table[alone.columns], alone)


def test_one_schedule_is_indexed_by_age():
    table = dl.life_table(WOMEN)
    assert (round(table.ex[0], 1), table.place[100]) == (86.2, "Japan")
    assert table.attrs["credit"] == WOMEN.attrs["credit"]


@pytest.mark.parametrize(
    ("columns", "arguments"),
    [
        (["qx", "ex"], {}),
        (["lx", "ex"], {}),
        (["deaths", "exposure"], {}),
        (["deaths", "Lx"], {"exposure": "Lx"}),
        (["qx", "ax"], {"ax": "ax"}),
        (["rate"], {"mx": "rate"}),
    ],
)
def test_every_measure_gives_the_same_tables(columns, arguments):
    tables = dl.life_table(JAPAN).eval("deaths = dx \n exposure = Lx \n rate = mx")
    again = dl.life_table(tables[["year", "sex", "age", *columns]], **arguments)
    np.testing.assert_allclose(again.ex, tables.ex)


def test_schedules_may_differ_in_their_ages_and_close_early():
    rates = pd.DataFrame(
        {
            "region": list("aaabbccc"),
            "age": [90, 95, 100, 90, 95, 90, 95, 100],
            "mx": [0.2, 0.5, np.nan, 0.2, 0.5, 0.2, 0.3, 0.5],
        }
    )
    with pytest.warns(dl.AssumptionWarning, match="closes at age 95.*region a"):
        tables = dl.life_table(rates)
    assert "".join(tables.region) == "aabbccc"
    np.testing.assert_allclose(tables.iloc[:2, 1:], tables.iloc[2:4, 1:])


def test_by_names_a_numeric_label():
    rates = pd.concat([WOMEN.assign(draw=1), WOMEN.assign(draw=2, mx=WOMEN.mx * 2)])
    e0 = dl.life_table(rates, by="draw").query("age == 0").set_index("draw").ex
    assert e0[1] > e0[2] + 5


def test_rows_that_stop_short_warn():
    with pytest.warns(dl.AssumptionWarning, match="end with a closed age group, at 85"):
        dl.life_table(WOMEN.query("age <= 85"))


@pytest.mark.parametrize(
    ("table", "arguments", "message"),
    [
        (JAPAN, {"sex": "F"}, "these rows are male"),
        (WOMEN.drop(index=40), {}, "width is 5 at age 35"),
        (WOMEN.drop(columns="mx"), {}, "no mx, qx, lx"),
        (WOMEN[:0], {}, "no rows"),
        (WOMEN, {"mx": WOMEN.mx}, "a column's name"),
        (WOMEN, {"open_mx": [1, 2]}, "one rate a table"),
        (JAPAN.assign(mx=JAPAN.mx.where(JAPAN.year != 1990)), {}, "year 1990.*missing at age 0;"),
        (WOMEN.age, {"mx": WOMEN.mx, "by": "sex"}, "whole table first"),
    ],
)
def test_bad_input_is_named(table, arguments, message):
    with pytest.raises(ValueError, match=message):
        dl.life_table(table, **arguments)


def test_a_published_ex_closes_its_table_although_another_schedule_has_none():
    both = pd.DataFrame(
        {"year": [1, 1, 2, 2], "age": [0, 90] * 2, "qx": [0.8, 0.5] * 2, "ex": [56, 4, None, None]}
    )
    with pytest.warns(dl.AssumptionWarning, match="year 2"):
        tables = dl.life_table(both)
    assert tables.ex[1] == pytest.approx(4)
