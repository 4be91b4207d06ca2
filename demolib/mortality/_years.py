"""What the functions that take many calendar years share."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array


def labels(years: Array) -> pd.Index:
    """An index of years, of whole numbers where they are whole."""
    return pd.Index(years if (years % 1).any() else years.astype(int), name="year")


def refuse_reordered_years(years: Array, **arguments: object) -> None:
    """Rows that are labelled by year must be in the order of ``years``."""
    for name, values in arguments.items():
        # Years 0, 1, 2, ... cannot be told from the row numbers of a sorted table.
        if isinstance(values, pd.Series | pd.DataFrame) and years[-1] != years.size - 1:
            valid.same_labels({"year": pd.Series(0, years), name: pd.Series(0, values.index)})
            own = values.index
            dated = str(own.name).lower() == "year" and own.dtype.kind in "iuf"
            # Years may be the midpoints of the periods that label the rows.
            if dated and len(own) == years.size > 1:
                offset = years - own.to_numpy()
                if ((offset < 0) | (offset >= np.diff(years).max())).any():
                    valid.warn(
                        f"year runs from {years[0]:g} to {years[-1]:g}, but {name} is labelled "
                        f"{own[0]:g} to {own[-1]:g}. Give its own years, {name}.index."
                    )


def by_year_and_age(name: str, values: ArrayLike, years: Array, ages: Array) -> Array:
    """Numbers with a row a year and a column an age."""
    surface = valid.floats(name, values)
    # A square table on its side has the right shape, and only its labels give it away.
    on_its_side = isinstance(values, pd.DataFrame) and np.array_equal(values.columns, years)
    if surface.shape != (years.size, ages.size) or (on_its_side and years[0] != 0):
        raise ValueError(
            f"{name} has shape {surface.shape}; give a row for each of the {years.size} years and "
            f"a column for each of the {ages.size} ages (transpose it if the years run across)."
        )
    refuse_reordered_years(years, **{name: values})
    return surface
