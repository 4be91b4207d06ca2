import numpy as np
import pytest
from numpy.testing import assert_allclose

from demolib.projection import leslie_from_rows
from demolib.stable import eigen


def test_a_periodic_matrix():
    found = eigen([[0, 0, 8], [0.5, 0, 0], [0, 0.5, 0]])
    assert found.root == pytest.approx(1.259921, abs=5e-7)
    assert found.roots[0] == found.root
    assert_allclose(found.shares, [0.643360, 0.255317, 0.101323], atol=5e-7)
    assert (found.damping_ratio, found.period) == (1, 3)
    assert found.irreducible and not found.primitive and not found.converges


def test_ages_past_childbearing():
    found = eigen(leslie_from_rows([1, 2, 0, 0], [0.5] * 3))
    assert found.root == pytest.approx(1.618034, abs=5e-7)
    assert_allclose(found.reproductive_value, [1, 1.236068, 0, 0], rtol=5e-7)
    assert found.converges and not found.irreducible and not found.primitive


def test_single_years_to_age_110_have_exact_zeros_and_accurate_small_shares():
    age = np.arange(111)
    matrix = leslie_from_rows(0.04 * ((age >= 15) & (age < 50)), np.exp(-1e-4 * np.exp(age / 11)))
    found = eigen(matrix)
    assert_allclose(matrix @ found.shares, found.root * found.shares, rtol=1e-10)
    assert not found.reproductive_value[50:].any()
    assert np.count_nonzero(found.roots == 0) == 60


@pytest.mark.parametrize("seed", range(40))
def test_sparse_matrices_against_the_definitions(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.uniform(0.2, 1, (5, 5)) * (rng.uniform(size=(5, 5)) < 0.3)
    matrix[0, 1] = matrix[1, 0] = 0.7
    found, power = eigen(matrix), np.linalg.matrix_power
    assert found.irreducible == (power(np.eye(5) + matrix, 4) > 0).all()
    assert found.primitive == (power(matrix, 17) > 0).all()
    assert found.period == np.isclose(abs(found.roots), found.root).sum()
    assert_allclose(np.poly(found.roots), np.poly(matrix), atol=1e-12)
    assert_allclose(matrix @ found.right, found.root * found.right)
    assert_allclose(found.left @ matrix, found.root * found.left)
    assert found.elasticity.sum() == pytest.approx(1)
    nudge = rng.uniform(size=(5, 5))
    # A complex step gives the derivative without the error of a finite difference.
    slope = max(np.linalg.eigvals(matrix + 1e-9j * nudge), key=np.real).imag / 1e-9
    assert slope == pytest.approx((found.sensitivity * nudge).sum(), rel=1e-4)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [(np.eye(2), "share the dominant root 1"), ([[0, 0], [1, 0]], "dies out")],
)
def test_a_matrix_without_one_stable_population_is_classified_but_has_no_vectors(matrix, message):
    found = eigen(matrix)
    assert not found.converges and not found.irreducible
    with pytest.raises(ValueError, match=message):
        _ = found.shares


def test_the_result_is_frozen_and_the_input_is_not():
    matrix = np.array([[2.0]])
    found = eigen(matrix)
    matrix[0, 0] = 3
    assert (found.matrix[0, 0], found.shares[0], found.damping_ratio) == (2, 1, np.inf)
    with pytest.raises(ValueError, match="read-only"):
        found.shares[0] = 0
    with pytest.raises(AttributeError):
        found.shares = [0]


def test_negative_entries_are_refused():
    with pytest.raises(ValueError, match="-1 at position 0, 1"):
        eigen([[1, -1], [1, 0]])
