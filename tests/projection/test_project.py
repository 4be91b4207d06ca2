import numpy as np
import pytest
from numpy.testing import assert_allclose

from demolib.projection import product, project

MATRICES = np.random.default_rng(1).uniform(size=(3, 2, 2))


def test_the_first_matrix_acts_first_in_every_form():
    expected = MATRICES[2] @ MATRICES[1] @ MATRICES[0]
    assert_allclose(product(MATRICES), expected)
    assert_allclose(product(lambda t: MATRICES[t], 3), expected)
    assert_allclose(project(list(MATRICES), [1, 2])[-1], expected @ [1, 2])
    assert_allclose(project(MATRICES, np.eye(2))[-1], expected.T)
    assert_allclose(product(MATRICES, 2), MATRICES[1] @ MATRICES[0])
    assert_allclose(product(MATRICES[0], 7), np.linalg.matrix_power(MATRICES[0], 7))


@pytest.mark.parametrize("matrices", [MATRICES, MATRICES[0], lambda t: MATRICES[t]])
def test_no_steps_change_nothing(matrices):
    assert project(matrices, [1, 2], 0).tolist() == [[1, 2]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((MATRICES[0], [1, 2]), "steps is missing"),
        ((MATRICES[0], [1, 2], 2.5), "whole number"),
        ((MATRICES, [1, 2], 4), "3 matrices"),
        ((MATRICES, [1, 2, 3]), "2 columns"),
        (([[1, 2, 3], [4, 5, 6]], [1, 2], 1), "square"),
        ((lambda t: [[1 if t < 2 else np.nan]], [1], 3), "t = 2 is missing"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        project(*arguments)
