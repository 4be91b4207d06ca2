"""The life table of a cohort whose every age at death is known."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib.mortality._lifetable import life_table


@valid.labelled(ignore=("lifespans", "age"))
def life_table_from_lifespans(lifespans: ArrayLike, age: ArrayLike) -> pd.DataFrame:
    """A cohort life table from ages at death, in years (Wachter 3.3).

    ``age`` lists the starts of the intervals. ``lx`` counts the lifespans of x or more, and ``ax``
    is the observed mean of those who die in each interval (n/2 where nobody does), so ``ex`` is
    exactly the mean remaining lifespan. The columns are those of :func:`life_table`.

    >>> life_table_from_lifespans([2, 30, 70], age=[0, 50])["ex"].round(1).tolist()
    [34.0, 20.0]
    """
    spans = valid.nonnegative("lifespans", valid.durations("lifespans", lifespans)).ravel()
    valid.lifespans("lifespans", spans)
    ages = valid.increasing("age", age)
    if not (spans > ages[-1]).any():
        raise ValueError(f"Nobody lives past {ages[-1]:g}, the last age; end the ages earlier.")
    spans = spans[spans >= ages[0]]
    interval = ages.searchsorted(spans, side="right") - 1
    deaths = np.bincount(interval)
    lived = np.bincount(interval, weights=spans - ages[interval])
    ax = np.divide(lived, deaths, out=np.append(np.diff(ages) / 2, 0), where=deaths > 0)
    return life_table(ages, lx=deaths[::-1].cumsum()[::-1], ax=ax)
