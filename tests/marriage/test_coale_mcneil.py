import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import gamma

from demolib.marriage import CoaleMcNeil, fit_coale_mcneil

MODEL = CoaleMcNeil(ultimate=0.9, start=14, pace=0.7)


def test_the_standard_curve():
    x, standard = np.arange(40.0), CoaleMcNeil(1, 0, 1)
    written = 0.1946 * np.exp(-0.174 * (x - 6.06) - np.exp(-0.2881 * (x - 6.06)))
    assert standard.density(x) == pytest.approx(written, rel=5e-4)
    assert standard.ever_married(0) < 0.01
    assert (standard.mean_age, standard.standard_deviation) == pytest.approx(
        (11.36, 6.58), abs=0.005
    )


def test_the_standardised_form_of_the_r_package_nuptfer():
    age = np.arange(10.0, 50)
    z = (age - MODEL.mean_age) / MODEL.standard_deviation
    theirs = 0.9 * gamma(0.604).sf(np.exp(-1.896 * (z + 0.805)))
    assert MODEL.ever_married(age) == pytest.approx(theirs, abs=5e-4)


def test_closed_forms_against_quadrature():
    def moment(power, centre=0):
        return quad(lambda x: (x - centre) ** power * MODEL.density(x), 0, 150)[0] / 0.9

    assert (moment(0), moment(1)) == pytest.approx((1, MODEL.mean_age))
    assert moment(2, MODEL.mean_age) == pytest.approx(MODEL.standard_deviation**2)
    assert quad(MODEL.density, 0, 25)[0] == pytest.approx(MODEL.ever_married(25))
    assert np.exp(-quad(MODEL.hazard, 0, 25)[0]) == pytest.approx(1 - MODEL.ever_married(25))


def test_fits_recover_the_parameters():
    ages = np.arange(16, 40, 2)
    for truth in np.random.default_rng(0).uniform([0.6, 11, 0.4], [0.99, 19, 1.3], (6, 3)):
        for ultimate in (None, truth[0]):
            fit = fit_coale_mcneil(ages, CoaleMcNeil(*truth).ever_married(ages), ultimate=ultimate)
            assert (fit.ultimate, fit.start, fit.pace) == pytest.approx(tuple(truth), rel=1e-4)


def test_bad_input():
    with pytest.raises(ValueError, match="percentages"):
        CoaleMcNeil(90, 15, 0.7)
    with pytest.raises(ValueError, match="at least the 0.8"):
        fit_coale_mcneil([20, 25, 30], [0.3, 0.7, 0.8], ultimate=0.75)
    with pytest.raises(ValueError, match="do not settle"):
        fit_coale_mcneil([16, 17, 18, 19], [0.001, 0.002, 0.004, 0.016])
