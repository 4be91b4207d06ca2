"""Reading the files in ``bundled/``, and laying them out with their credits."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

FOLDER = Path(__file__).parent / "bundled"


@cache
def stored(name: str) -> pd.DataFrame:
    """A bundled table, shared by all callers: copy whatever leaves the package."""
    # Only an empty cell is missing: "NA" is the code of Namibia.
    table = pd.read_csv(FOLDER / name, keep_default_na=False, na_values=[""])
    return table.copy()  # this joins the columns into blocks, whose rows are quicker to select


def credited(table: pd.DataFrame, credit: str) -> pd.DataFrame:
    """A copy that the caller may change, with its credit."""
    table = table.copy()
    table.attrs["credit"] = credit
    return table


def wpp(series: str) -> pd.DataFrame:
    """One of the United Nations series, as stored."""
    return stored(f"wpp-{series}.csv.gz")


def age_columns(rows: pd.DataFrame) -> list[str]:
    """The columns of a stored table that each hold one age group."""
    return [column for column in rows if column.isdigit()]


def by_age(
    labels: pd.DataFrame, ages: np.ndarray, end: float, **measures: np.ndarray
) -> pd.DataFrame:
    """Each row of ``labels`` once for every age; the last interval stops at ``end``."""
    grid = {"age": ages, "width": np.diff(ages, append=float(end))}
    return pd.DataFrame(
        {name: column.array.repeat(ages.size) for name, column in labels.items()}
        | {name: np.tile(values, len(labels)) for name, values in grid.items()}
        | measures
    )


def wpp_credit(revision: int) -> str:
    """The attribution that the United Nations asks for."""
    return (
        "United Nations, Department of Economic and Social Affairs, Population Division, World "
        f"Population Prospects {revision}; projections are the medium variant. CC BY 3.0 IGO."
    )
