import numpy as np
import pytest

from demolib import fertility

# India in 2000, from Wachter's Table 6.2 (radix 1,000).
AGE = np.arange(15, 50, 5)
ASFR = np.array([0.050, 0.218, 0.180, 0.100, 0.051, 0.023, 0.008])
LX = np.array([4442, 4398, 4341, 4281, 4219, 4151, 4069])


def test_india_matches_the_printed_sums():
    assert fertility.tfr(AGE, ASFR) == pytest.approx(5 * 0.630)
    assert fertility.grr(AGE, ASFR) == pytest.approx(5 * 0.630 * 0.4886)
    assert fertility.nrr(AGE, ASFR, LX, radix=1000) == pytest.approx(2.733 * 0.4886, abs=5e-4)
    assert fertility.mean_age(AGE, ASFR, LX) == pytest.approx(74_518 / 2733, abs=0.01)


def test_splitting_a_group_changes_neither_total_nor_mean():
    age, asfr = np.insert(AGE, 1, 18), np.insert(ASFR, 1, ASFR[0])
    assert fertility.tfr(age, asfr) == pytest.approx(fertility.tfr(AGE, ASFR))
    assert fertility.mean_age(age, asfr) == pytest.approx(fertility.mean_age(AGE, ASFR))


def test_variance_is_that_of_the_weighted_midpoints_row_by_row():
    rows = np.array([ASFR, ASFR[::-1]])
    expected = [np.cov(AGE + 2.5, aweights=row * LX, ddof=0) for row in rows]
    np.testing.assert_allclose(fertility.age_variance(AGE, rows, LX), expected)


def test_an_open_group_without_births_is_harmless():
    age, asfr, width = [0, 15, 45], [0, 0.1, 0], [15, 30, np.inf]
    assert fertility.tfr(age, asfr, width=width) == pytest.approx(3)
    assert fertility.mean_age(age, asfr, width=width) == pytest.approx(30)
    assert fertility.nrr(age, asfr, [15, 30, 40], fraction_female=0.5) == pytest.approx(1.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fertility.tfr(AGE, ASFR * 1000), "50 at age 15.*per-thousands"),
        (lambda: fertility.tfr(AGE, ASFR[1:]), "lengths differ"),
        (lambda: fertility.tfr([15, 20], [0.1, np.nan]), "missing at age 20"),
        (lambda: fertility.tfr([15, 20, 30], [0.1] * 3), "from 30 ends; give width"),
        (lambda: fertility.tfr([15, 20], [0.1] * 2, width=[5, np.inf]), "inf at age 20"),
        (lambda: fertility.tfr([15, 16], [0.1] * 2, width=5), "before the next"),
        (lambda: fertility.nrr(AGE, ASFR, LX), "4442 at age 15.*radix"),
        (lambda: fertility.grr(AGE, ASFR, fraction_female=48.86), "percentages"),
        (lambda: fertility.mean_age(AGE, 0 * ASFR), "no births"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
