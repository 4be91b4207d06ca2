"""Measures and models of fertility and reproduction."""

from demolib.fertility._measures import (
    FRACTION_FEMALE,
    age_variance,
    grr,
    mean_age,
    net_maternity,
    nrr,
    tfr,
)

__all__ = ["FRACTION_FEMALE", "age_variance", "grr", "mean_age", "net_maternity", "nrr", "tfr"]
