"""The years, sexes and places that a caller asks for: one, several or all."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid


def several(value: object) -> bool:
    """Whether a value is a list, a range, a column or the like."""
    return pd.api.types.is_list_like(value)


def listed(name: str, value: Any) -> list[Any]:
    """One value or several, as a list."""
    values = list(value) if several(value) else [value]
    if not values:
        raise ValueError(f"{name} is empty; give one or more.")
    return values


def years(name: str, year: int | Iterable[int], available: ArrayLike, hint: str = "") -> list[int]:
    """Years that the data have, each once; the error lists those that they do."""
    known, asked = np.unique(np.asarray(available)).tolist(), listed(name, year)
    for one in asked:
        if not (isinstance(one, Real) and one in known):
            unbroken = known[-1] - known[0] == len(known) - 1
            choice = f"{known[0]} to {known[-1]}" if unbroken else ", ".join(map(str, known))
            shown = one if isinstance(one, Real) else repr(one)
            if isinstance(one, str) and one.strip().isdigit():
                raise ValueError(f"{name} is {shown}, which is text; give it without the quotes.")
            between = isinstance(one, Real) and one in range(known[0], known[-1])
            raise ValueError(
                f"{name} {'includes' if several(year) else 'is'} {shown}; give one of the years in "
                f"these data: {choice}.{hint if between else ''}"
            )
    return list(dict.fromkeys(map(int, asked)))


def sexes(sex: str | Iterable[str]) -> list[str]:
    """Each of ``"female"``, ``"male"`` and ``"total"`` that is asked for, once."""
    return list(dict.fromkeys(map(valid.sex, listed("sex", sex))))


def select(table: pd.DataFrame, **wanted: list[Any] | None) -> pd.DataFrame:
    """The rows with the wanted labels, in the order asked for; None keeps all of a column's."""
    rows, ranks = np.arange(len(table)), []
    columns = {name: table[name].to_numpy() for name in wanted if name in table}
    for name, labels in wanted.items():
        if labels is not None:
            rows = rows[pd.Index(labels).get_indexer(columns[name][rows]) >= 0]
    for name, values in columns.items():
        ranks.append(pd.Index(wanted[name] or pd.unique(values[rows])).get_indexer(values[rows]))
    return table.iloc[rows[np.lexsort(ranks[::-1])]]
