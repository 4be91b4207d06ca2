import numpy as np
import pytest
from matplotlib.figure import Figure

from demolib import lexis, plot

RANDOM = np.random.default_rng(2)
BORN = RANDOM.uniform(1900, 1980, 200)
DIED = BORN + RANDOM.uniform(0, 90, 200)


def test_period_person_years_are_the_area_under_the_population():
    middles = np.arange(1950.0025, 1970, 0.005)
    area = lexis.alive_at(BORN, DIED, middles).sum() * 0.005
    assert lexis.person_years(BORN, DIED, years=(1950, 1970)) == pytest.approx(area, abs=0.1)


@pytest.mark.parametrize(("span", "first"), [("years", 1900), ("ages", 0), ("cohort", 1900)])
def test_every_way_of_slicing_counts_each_year_and_death_once(span, first):
    regions = [{span: (start, start + 10)} for start in range(first, first + 200, 10)]
    lived = sum(lexis.person_years(BORN, DIED, **region) for region in regions)
    assert lived == pytest.approx((DIED - BORN).sum())
    assert sum(lexis.deaths(BORN, DIED, **region) for region in regions) == 200


def test_deaths_in_an_age_group_are_the_fall_in_survivors():
    entering, leaving = lexis.reaching(BORN, DIED, [20, 60])
    assert lexis.deaths(BORN, DIED, ages=(20, 60)) == entering - leaving


@pytest.mark.parametrize(
    ("region", "area"),
    [
        ({"years": (10, 20), "ages": (0, 10)}, 100),
        ({"cohort": (10, 20), "ages": (0, 10)}, 100),
        ({"years": (10, 20), "ages": (0, 10), "cohort": (10, 20)}, 50),
    ],
)
def test_shaded_regions_have_the_right_area(region, area):
    ax = Figure().subplots()
    plot.lexis_plane(ax, (0, 50), (0, 50))
    plot.lexis_region(ax, **region)
    x, y = ax.collections[0].get_paths()[0].vertices.T
    assert abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 == pytest.approx(area)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="died is 1890 at position 0"):
        lexis.alive_at([1900], [1890], 1895)
    with pytest.raises(ValueError, match=r"ages is \(30, 20\)"):
        lexis.deaths(BORN, DIED, ages=(30, 20))
