"""Tests against material that cannot be shipped: real downloads and other packages' outputs."""

import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    folder = os.environ.get("DEMOLIB_REFERENCE", Path(__file__).parents[3] / "shared")
    if not (Path(folder) / "peer-values").is_dir():
        pytest.skip("no reference material; set DEMOLIB_REFERENCE to its folder")
    return Path(folder)
