"""Whose numbers a table holds, and rows that belong to more than one population."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from demolib._validate._numbers import Array, warn

_TOTALS = {"total", "totals", "grand total", "sum", "all"}


def label(table: Any, key: str) -> Any:
    """A table's one place, year or sex, from its column or else its ``attrs``; or None."""
    if not isinstance(table, pd.DataFrame):
        return None
    if key not in table:
        return table.attrs.get(key)
    found = table[key].dropna().unique()
    return found[0] if len(found) == 1 else None


def same_place(**tables: Any) -> None:
    """Warn if tables that should describe one population name different places."""
    places = [(name, p) for name, one in tables.items() if (p := label(one, "place")) is not None]
    if len({place for _, place in places}) < 2:
        return
    from demolib.data._places import usual_name  # dl.data is built on this package

    (first, here), *others = places
    for second, there in others:
        if usual_name(here) != usual_name(there):
            warn(
                f"{first} is for {here!a} but {second} is for {there!a}. If they are meant to go "
                "together, drop the column place."
            )


def is_total(name: object) -> bool:
    """Whether a label stands for all the others together."""
    return str(name).strip().lower() in _TOTALS


def no_total(name: str, values: Any) -> None:
    """Warn of a row of totals among labelled parts."""
    labels: Iterable[object] = (
        values.axes[-1] if isinstance(values, pd.Series | pd.DataFrame) else ()
    )
    for one in filter(is_total, labels):
        warn(f"{name} counts {one!r} as one more group; drop it if it is the sum of the others.")


def not_stacked(name: str, values: Array) -> None:
    """Warn of ages or dates that come round again, as when several series are end to end."""
    different = np.unique(values).size
    if 2 <= different <= values.size / 2:
        warn(
            f"{name} has {values.size} entries but only {different} different ones, and all are "
            "fitted together. Select one place, year and sex, or add up the groups, if that is "
            "not meant."
        )
