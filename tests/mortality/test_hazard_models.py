import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import minimize

from demolib import mortality as m

MODELS = [
    m.Gompertz(1e-4, 0.09),
    m.Makeham(1e-4, 0.09, 0.003),
    m.Siler(1e-4, 0.09, 0.003, 0.5, 8),
    m.StepHazard([0, 1, 40, 50], [0.1, 0, 0.02, 0.2]),
]


def integral(function, start=0, end=250):
    inner = [x for x in (1, 40, 50, 100) if start < x < end]
    return quad(function, start, end, points=inner, limit=200)[0]


@pytest.mark.parametrize("model", MODELS)
def test_closed_forms_match_quadrature(model):
    assert model.cumulative_hazard(70) == pytest.approx(integral(model.hazard, end=70))
    assert integral(model.density) == pytest.approx(1)
    assert model.life_expectancy() == pytest.approx(integral(model.survival))
    mean = 10 + model.life_expectancy(10)
    variance = integral(lambda x: (x - mean) ** 2 * model.density(x, given=10), start=10)
    assert model.standard_deviation(10) == pytest.approx(variance**0.5)


@pytest.mark.parametrize("model", MODELS)
def test_disparity_is_life_expectancy_lost_at_death(model):
    lost = integral(lambda x: model.life_expectancy(x) * model.density(x), end=150)
    assert model.disparity() == pytest.approx(lost, rel=1e-5)


@pytest.mark.parametrize("model", MODELS)
def test_age_at_inverts_survival(model):
    shares = np.array([1, 0.95, 0.5, 1e-6])
    assert model.survival(model.age_at(shares)) == pytest.approx(shares)


def test_gompertz_matches_scipy():
    model, peer = m.Gompertz(1e-4, 0.09), stats.gompertz(1e-4 / 0.09, scale=1 / 0.09)
    assert (model.life_expectancy(), model.standard_deviation()) == pytest.approx(
        (peer.mean(), peer.std())
    )
    assert stats.kstest(model.simulate(2000, seed=3), peer.cdf).pvalue > 0.05
    ages = np.arange(0, 110, 0.001)
    assert model.mode == pytest.approx(ages[peer.pdf(ages).argmax()], abs=1e-3)


def test_a_constant_hazard_has_entropy_one():
    assert m.StepHazard([0], [0.02]).entropy() == pytest.approx(1)


def test_likelihood_fit_matches_a_general_optimizer():
    deaths = m.Gompertz(1e-4, 0.09).simulate(300, seed=5, given=40)

    def cost(logs):
        return -np.log(m.Gompertz(*np.exp(logs)).density(deaths, given=40)).sum()

    best = minimize(cost, np.log([1e-4, 0.09]), method="Nelder-Mead", options={"xatol": 1e-8})
    fit = m.fit_gompertz_lifespans(deaths, given=40)
    assert [fit.alpha, fit.beta] == pytest.approx(np.exp(best.x), rel=1e-5)


def test_regressions_recover_their_parameters():
    fit = m.fit_gompertz([50, 70, 90], MODELS[0].hazard([50, 70, 90]))
    assert (fit.alpha, fit.beta) == pytest.approx((1e-4, 0.09))
    days = [30, 90, 365]
    infant = m.fit_bourgeois_pichat(days, m.BourgeoisPichat(0.02, 3e-4)(days))
    assert (infant.a, infant.b) == pytest.approx((0.02, 3e-4))


@given(st.floats(0, 0.99), st.integers(1, 20))
def test_splitting_and_chaining_undo_each_other(q, n):
    assert m.chain_q([m.rescale_q(q, n, to=1)] * n) == pytest.approx(q, abs=1e-12)
    assert m.q_from_hazard(m.hazard_from_q(q, n), n) == pytest.approx(q, abs=1e-12)


@given(st.lists(st.floats(0.1, 100), max_size=30))
def test_life_expectancy_is_the_mean_lifespan(lifespans):
    spans = np.array([*lifespans, 75])
    table = m.life_table_from_lifespans(spans, [0, 10, 20, 60])
    assert table.ex.tolist() == pytest.approx([(spans[spans >= x] - x).mean() for x in table.age])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: m.Gompertz(-1, 0.1), "alpha is -1"),
        (lambda: MODELS[0].survival(30, given=40), "age is 30; give an age of 40"),
        (lambda: MODELS[0].age_at(50), "surviving is 50"),
        (lambda: m.StepHazard([65], [0.1]).survival(70), "given is 0; the curve starts at age 65"),
        (lambda: m.StepHazard([0, 5], [0.1, 0]).life_expectancy(), "some never die"),
        (lambda: m.StepHazard.from_survivors([0, 5], [1, 2]), "lx is 2 at age 5"),
        (lambda: m.fit_gompertz([0, 5], [0.1, 0.01]), "do not rise"),
        (lambda: m.fit_gompertz_lifespans([70, 70]), "No Gompertz slope"),
        (lambda: m.rescale_q(27.9, 5, to=1), "per-thousands"),
        (lambda: m.hazard_from_q(1, 5), "no finite hazard"),
        (lambda: m.life_table_from_lifespans([5, 30], [0, 60]), "Nobody lives past 60"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
