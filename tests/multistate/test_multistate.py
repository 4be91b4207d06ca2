import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad_vec
from scipy.linalg import expm

import demolib as dl
from demolib.multistate import generator, life_table, transition_matrix

AGE = [50, 51, 55, 60]
RATES = np.random.default_rng(2).uniform(0, 0.1, (4, 3, 3)) * (1 - np.eye(3))
MX = np.random.default_rng(3).uniform(0.01, 0.1, (4, 3))
SWAP = [[0, 0.1], [0.1, 0]]


def test_hoems_formula_recovers_the_rate():
    assert -np.log(1 - 2 * transition_matrix(SWAP, 1)[1, 0]) / 2 == pytest.approx(0.1)


@pytest.mark.parametrize(("method", "ax"), [("linear", "midpoint"), ("exponential", "constant")])
def test_shared_mortality_gives_the_ordinary_life_table(method, ax):
    table = life_table(AGE, rates=RATES, mx=MX[:, :1], method=method, open_last=True)
    ordinary = dl.life_table(AGE, mx=MX[:, 0], ax=ax)
    for column in ("lx", "Lx", "dx", "ex"):
        assert_allclose(getattr(table, column).sum(axis=1), ordinary[column])


@pytest.mark.parametrize("method", ["linear", "exponential"])
def test_flows_balance_and_status_expectancies_restart_the_table(method):
    options = {"method": method, "open_last": True}
    table = life_table(AGE, rates=RATES, mx=MX, start=[70, 30, 0], **options)
    net = table.moves.sum(axis=2) - table.moves.sum(axis=1) - table.dx
    assert_allclose(np.diff(table.lx, axis=0, append=0), net)
    remaining = table.Lx[::-1].cumsum(axis=0)[::-1]
    assert_allclose(table.ex, remaining / table.lx.sum(axis=1, keepdims=True))
    later = life_table(AGE[2:], rates=RATES[2:], mx=MX[2:], start=[0, 1, 0], **options)
    assert_allclose(table.ex_by_status[2, :, 1], later.Lx.sum(axis=0))


def test_person_years_without_deaths_match_quadrature():
    expected = quad_vec(lambda x: expm(x * generator(RATES[0])), 0, 10)[0]
    table = life_table(AGE, rates=RATES[0])
    assert_allclose(table.ex_by_status[0], expected)
    assert table.lx.shape == (4, 3) and table.Lx.shape == (3, 3) and not table.ex[-1].any()


def test_transitions_give_the_linear_table_of_their_rates():
    steps = transition_matrix(RATES, [1, 4, 5, 5], mx=MX, method="linear")
    ours = life_table(AGE, transitions=steps, open_last=True)
    theirs = life_table(AGE, rates=RATES, mx=MX, method="linear", open_last=True)
    for column in ("lx", "Lx", "ex", "ex_by_status", "transitions"):
        assert_allclose(getattr(ours, column), getattr(theirs, column))
    assert_allclose(ours.dx.sum(axis=1), theirs.dx.sum(axis=1))


def test_a_cohort_that_dies_out():
    table = life_table([0, 2, 4], transitions=np.zeros((2, 2)))
    assert table.ex.tolist() == [[1, 0], [0, 0], [0, 0]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: generator(generator(SWAP)), "0 on the diagonal"),
        (lambda: generator(RATES, mx=MX[:, 0]), "states on the last axis"),
        (lambda: transition_matrix([[0, 0], [0.5, 0]], 5, method="linear"), "too high"),
        (lambda: transition_matrix(RATES, [1, 4]), "width has shape"),
        (lambda: life_table(AGE), "exactly one"),
        (lambda: life_table(AGE, rates=RATES), "3 intervals.*open_last=True"),
        (lambda: life_table(AGE, rates=SWAP, open_last=True), "never leave"),
        (lambda: life_table(AGE, transitions=np.eye(2), open_last=True), "never leave"),
        (lambda: life_table(AGE, transitions=[[0.9, 0.1], [0.4, 0.6]]), "transpose"),
        (lambda: life_table(AGE, transitions=np.eye(2), mx=0.1), "leave out mx"),
        (lambda: life_table(AGE, transitions=np.eye(2)).moves, "from rates"),
        (lambda: life_table(AGE, rates=SWAP, start=[0, 0]), "not all zero"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
