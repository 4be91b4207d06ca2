"""Input checks shared by all subjects. Each error names the value, its place and the remedy.

Input that cannot be right is refused. Input that is odd but may be meant gets a warning.
"""

from demolib._validate._dates import dates, durations, years_between
from demolib._validate._labels import age_last, labelled, same_labels
from demolib._validate._numbers import (
    Array,
    Values,
    broadcastable,
    count,
    finite,
    floats,
    increasing,
    nonnegative,
    one_of,
    positive,
    probability,
    reject,
    same_length,
    sex,
    single,
    warn,
)
from demolib._validate._populations import is_total, label, no_total, not_stacked, same_place
from demolib._validate._results import result
from demolib._validate._tables import Split, has_columns, one_table, split
from demolib._validate._units import (
    death_rates,
    girls,
    growth_rate,
    lifespans,
    midpoints,
    open_interval,
    person_years,
    starts,
)

__all__ = [
    "Array",
    "Split",
    "Values",
    "age_last",
    "broadcastable",
    "count",
    "dates",
    "death_rates",
    "durations",
    "finite",
    "floats",
    "girls",
    "growth_rate",
    "has_columns",
    "increasing",
    "is_total",
    "label",
    "labelled",
    "lifespans",
    "midpoints",
    "no_total",
    "nonnegative",
    "not_stacked",
    "one_of",
    "one_table",
    "open_interval",
    "person_years",
    "positive",
    "probability",
    "reject",
    "result",
    "same_labels",
    "same_length",
    "same_place",
    "sex",
    "single",
    "split",
    "starts",
    "warn",
    "years_between",
]
