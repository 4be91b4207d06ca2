import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.optimize import minimize

import demolib as dl
from demolib.marriage import Hernes, first_marriages, fit_hernes, singulate_mean

MODEL = Hernes(0.001352, 0.840398, 14.625)


def test_the_egyptian_census():
    egypt = dl.data.book_table("w9-table-2")
    found = singulate_mean(egypt.index, egypt.ever_married / egypt.women)
    assert (round(found.mean_age, 3), found.ultimate_age) == (21.482, 35)
    adults = egypt.loc[15:]
    shorter = singulate_mean(adults.index, adults.ever_married / adults.women)
    assert shorter.mean_age == pytest.approx(found.mean_age)


@pytest.mark.parametrize("seed", range(3))
def test_for_one_cohort_the_singulate_mean_is_the_ordinary_mean(seed):
    random = np.random.default_rng(seed)
    ages = np.cumsum(random.uniform(1, 9, 8))
    single = np.append(1, np.sort(random.random(7))[::-1])
    cohort = first_marriages(ages, 500 * single)
    in_groups = 1 - (single + np.append(single[1:], single[-1])) / 2
    census = singulate_mean(ages, in_groups, ultimate_age=ages[-1])
    assert_allclose([census.mean_age, census.ultimate], [cohort.mean_age, cohort.ultimate])
    assert 1 - (1 - cohort.table.probability).prod() == pytest.approx(cohort.ultimate)


def test_choosing_the_ultimate_group():
    ages, married = [15, 20, 25, 30, 35], [0.2, 0.8, 0.8, 0.7, 1]
    with pytest.warns(dl.AssumptionWarning, match="reaches 1 at 35"):
        assert singulate_mean(ages, married).ultimate_age == 25
    assert singulate_mean(ages, married, ultimate_age=35).mean_age == pytest.approx(22.5)


def test_a_late_start_is_reported():
    with pytest.warns(dl.AssumptionWarning, match="before 25"):
        singulate_mean([25, 30], [0.7, 0.9], ultimate_age=30)


def test_hernes_density_and_hazard_integrate_to_the_curve():
    early, late = MODEL.ever_married([15, 40])
    assert quad(MODEL.density, 15, 40)[0] == pytest.approx(late - early)
    assert quad(MODEL.hazard, 15, 40)[0] == pytest.approx(np.log((1 - early) / (1 - late)))
    assert MODEL.ever_married(300) == pytest.approx(MODEL.ultimate)


@pytest.mark.parametrize("k", [None, 14.625])
def test_fits_recover_the_parameters(k):
    ages = np.arange(16, 30)
    found = fit_hernes(ages, MODEL.ever_married(ages), k=k)
    assert_allclose([found.a, found.b, found.k], [MODEL.a, MODEL.b, MODEL.k], rtol=1e-5)


def test_the_free_fit_maximizes_the_likelihood():
    ages, counts = [10, 20, 30, 40, 50, 60], np.array([0, 280, 315, 29, 3, 0, 34])

    def minus_loglik(p):
        model = Hernes(np.exp(-np.exp(p[0])), np.exp(-np.exp(p[1])), np.exp(p[2]))
        chances = np.diff(model.ever_married(ages), prepend=0, append=1)
        return -counts @ np.log(chances + 1e-300)

    best = minimize(minus_loglik, [2, -1.6, 3], method="Nelder-Mead", options={"xatol": 1e-8}).x
    found = fit_hernes(ages, counts.cumsum()[:-1] / counts.sum())
    assert_allclose(np.log([-np.log(found.a), -np.log(found.b), found.k]), best, atol=1e-5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: first_marriages([10, 20, 30], [9, 5, 6]), "single is 6 at age 30"),
        (lambda: first_marriages([10, 20], [9, 9]), "stays at 9"),
        (lambda: first_marriages([10, 20], [9]), "give 2 values"),
        (lambda: singulate_mean([15, 20], [20, 60]), "divide percentages"),
        (lambda: singulate_mean([15, 20, 25], [0.8, 0.4, 0.1]), "not the proportion single"),
        (lambda: singulate_mean([10, 12, 15, 25], [0.002, 0.001, 0.1, 0.9]), "ultimate_age="),
        (lambda: singulate_mean([15, 20], [0, 0]), "is 0 at age 20"),
        (lambda: singulate_mean([15, 20], [0.1, 0.5], ultimate_age=22), "ultimate_age is 22"),
        (lambda: Hernes(0.01, 1.2, 5), "b is 1.2"),
        (lambda: fit_hernes([20, 30], [0.4, 0.9], k=5), "odds reached, 9"),
        (lambda: fit_hernes([15, 20, 30], [0, 0.4, 0.9], k=20), "drop this age"),
        (lambda: fit_hernes([20, 25, 30], [0.4, 0.8, 0.7]), "cannot fall"),
        (lambda: fit_hernes([20, 25, 30], [0.4, 0.8, 0.8]), "still rising"),
        (lambda: fit_hernes([16, 18, 20], [0.01, 0.03, 0.3]), "too little slowing"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_small_dip_or_a_short_table_is_reported():
    ages, married = range(15, 55, 5), [0.05, 0.4, 0.75, 0.86, 0.859, 0.93, 0.95, 0.96]
    with pytest.warns(dl.AssumptionWarning, match="reaches 0.96 at 50"):
        singulate_mean(ages, married)
    by_hand = 15 + 5 * (7 - 4.799 / 0.96)  # 25.0
    assert singulate_mean(ages, married, ultimate_age=50).mean_age == pytest.approx(by_hand)
    with pytest.warns(dl.AssumptionWarning, match="still rising"):
        singulate_mean(ages[:3], married[:3])
