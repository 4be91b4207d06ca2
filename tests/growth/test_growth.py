import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp
from scipy.stats import linregress

from demolib import growth

sizes = st.floats(0.1, 1e3)
growth_rates = st.floats(-0.05, 0.05)
spans = st.floats(1, 100)


@given(sizes, growth_rates, spans)
def test_rate_undoes_projection(start, rate, years):
    end = growth.project(start, rate, years)
    assert growth.rate(start, end, years) == pytest.approx(rate, abs=1e-12)


@given(sizes, growth_rates.filter(lambda rate: abs(rate) > 1e-4))
def test_doubling_time_doubles(start, rate):
    assert growth.project(start, rate, growth.doubling_time(rate)) == pytest.approx(2 * start)
    assert growth.time_to(start, 2 * start, rate) == pytest.approx(growth.doubling_time(rate))


def test_a_constant_population_never_doubles():
    assert growth.doubling_time([0.0, -0.0]).tolist() == [np.inf, np.inf]


@given(st.lists(st.tuples(growth_rates, spans), min_size=1, max_size=6))
def test_staircase_has_the_given_slopes(steps):
    rates, years = np.array(steps).T
    path = growth.staircase(5, rates, years)
    assert growth.rates(np.append(0, years.cumsum()), path) == pytest.approx(rates, abs=1e-12)


@given(sizes, growth_rates, spans)
def test_person_years_match_quadrature(start, rate, years):
    end = start * np.exp(rate * years)
    area = quad(lambda t: start * np.exp(rate * t), 0, years)[0]
    assert growth.person_years(start, end, years) == pytest.approx(area)
    assert growth.person_years(start, end, years, method="midpoint") <= area * (1 + 1e-12)
    assert growth.person_years(start, end, years, method="average") >= area * (1 - 1e-12)


@pytest.mark.parametrize(
    ("curve", "start", "rate_at"),
    [
        (lambda t: growth.logistic(1, 0.04, 10, t), 1, lambda t, K: 0.04 * (1 - K / 10)),
        (lambda t: growth.logistic(25, 0.04, 10, t), 25, lambda t, K: 0.04 * (1 - K / 10)),
        (lambda t: growth.falling_rate(3, 0.02, 4e-4, t), 3, lambda t, K: 0.02 - 4e-4 * t),
    ],
)
def test_curves_solve_their_growth_laws(curve, start, rate_at):
    path = solve_ivp(lambda t, K: K * rate_at(t, K), (0, 100), [start], rtol=1e-10, atol=1e-12)
    assert curve(path.t) == pytest.approx(path.y[0], rel=1e-7)


def test_series_converges():
    x = np.array([-2, 0, 1.3])
    assert growth.exponential_series(x, 2) == pytest.approx(1 + x)
    assert growth.exponential_series(x, 30) == pytest.approx(np.exp(x))


def test_line_matches_scipy():
    x = np.arange(1950, 2000)
    y = np.random.default_rng(1).normal(0.3 * x)
    line, peer = growth.fit_line(x, y), linregress(x, y)
    assert (line.intercept, line.slope) == pytest.approx((peer.intercept, peer.slope))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: growth.rate(0, 5, 10), "start is 0; give a number above zero"),
        (lambda: growth.rate(1, [2, None], 10), "end is missing at position 1"),
        (lambda: growth.rate("many", 5, 10), "start must hold numbers"),
        (lambda: growth.project(1, 18, 50), "not per thousand"),
        (lambda: growth.rates([1, 1], [2, 3]), "lists 1 twice"),
        (lambda: growth.staircase(1, [0.1], [5, 5]), "rates has 1, years has 2"),
        (lambda: growth.time_to(1, 2, 0), "never changes"),
        (lambda: growth.logistic(20, 0.1, 10, -50), "cannot be traced back"),
        (lambda: growth.fit_line([1, 1], [2, 3]), "two different values"),
        (lambda: growth.person_years(1, 2, 3, method="averge"), "Did you mean 'average'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
