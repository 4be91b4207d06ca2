"""The eigen-analysis against popbio's, on its own inputs."""

import json

import pytest
from numpy.testing import assert_allclose

from demolib.stable import eigen


@pytest.fixture(scope="module")
def peer(shared):
    return json.loads((shared / "peer-values" / "eigen.json").read_text())


@pytest.mark.parametrize("name", ["USA1967", "Venezuela1965", "Madagascar1966", "killer_whale"])
def test_every_output(peer, name):
    found = eigen(peer[name]["matrix"])
    for ours, theirs in {
        "root": "lambda",
        "shares": "stable_age",
        "reproductive_value": "reproductive_value",
        "sensitivity": "sensitivity",
        "elasticity": "elasticity",
    }.items():
        assert_allclose(getattr(found, ours), peer[name][theirs], rtol=0, atol=1e-10)
    # popbio rounds the moduli to five decimals before dividing.
    assert found.damping_ratio == pytest.approx(peer[name]["damping_ratio"], abs=2e-5)


def test_ages_past_childbearing(peer):
    case = peer["USA1967_to_age_85"]
    found = eigen(case["matrix"])
    assert found.root == pytest.approx(case["lambda"], abs=1e-10)
    assert found.damping_ratio == pytest.approx(case["damping_ratio"], abs=2e-5)
    assert_allclose(found.shares, case["stable_age"], rtol=0, atol=1e-10)
    values = peer["USA1967"]["reproductive_value"] + [0] * 7
    assert_allclose(found.reproductive_value, values, rtol=0, atol=1e-10)
