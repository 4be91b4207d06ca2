"""Growth of a population taken as a whole: rates, curves, person-years and fitted lines."""

from demolib.growth._curves import exponential_series, falling_rate, logistic
from demolib.growth._exponential import doubling_time, project, rate, rates, staircase, time_to
from demolib.growth._person_years import people_born, person_years
from demolib.growth._regression import Line, fit_exponential, fit_line, regression_worksheet

__all__ = [
    "Line",
    "doubling_time",
    "exponential_series",
    "falling_rate",
    "fit_exponential",
    "fit_line",
    "logistic",
    "people_born",
    "person_years",
    "project",
    "rate",
    "rates",
    "regression_worksheet",
    "staircase",
    "time_to",
]
