"""Stable populations: what unchanging rates lead to."""

from demolib.stable._eigen import Eigen, eigen
from demolib.stable._lotka import (
    age_distribution,
    birth_rate,
    generation_length,
    intrinsic_rate,
    mean_age_of_mothers,
)
from demolib.stable._momentum import (
    frauenthal_momentum,
    keyfitz_momentum,
    momentum,
    stable_equivalent,
)

__all__ = [
    "Eigen",
    "age_distribution",
    "birth_rate",
    "eigen",
    "frauenthal_momentum",
    "generation_length",
    "intrinsic_rate",
    "keyfitz_momentum",
    "mean_age_of_mothers",
    "momentum",
    "stable_equivalent",
]
