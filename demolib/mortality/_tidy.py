"""Life tables for every schedule of a tidy table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from demolib import _validate as valid
from demolib._validate import Array
from demolib.mortality import _closing, _kernel, _nax
from demolib.mortality._finished import refuse_skipped_ages
from demolib.mortality._schedule import prepare

_WAYS = (("mx",), ("deaths", "exposure"), ("qx",), ("lx",))
_SOURCE = "a table such as dl.read or dl.data.mortality returns"


def _measures(frame: pd.DataFrame, named: dict[str, Any]) -> dict[str, str]:
    """The column to use for each of the kernel's arguments."""
    named = {way: column for way, column in named.items() if column is not None}
    for way, column in named.items():
        if not isinstance(column, str):
            raise ValueError(
                f"With a whole table as the first argument, {way} is a column's name, as in "
                f"{way}={way!r}. To give the numbers themselves, give the ages first."
            )
    if named.keys() & {"deaths", "exposure"}:
        return {"deaths": "deaths", "exposure": "exposure"} | named
    if named:
        return named
    for ways in _WAYS:
        if all(way in frame and frame[way].notna().any() for way in ways) or frame.empty:
            return {way: way for way in ways}
    raise ValueError(
        f"The table has the columns {', '.join(map(str, frame))}, but no mx, qx, lx, or deaths "
        "with exposure. Name the column to use, as in mx='rate' or exposure='population'."
    )


def _sex(frame: pd.DataFrame, rows: np.ndarray, given: str | None) -> str | None:
    if "sex" not in frame or frame["sex"].iloc[rows].isna().all():
        return given
    own = valid.sex(frame["sex"].iloc[rows])
    if given is not None and valid.sex(given) != own:
        raise ValueError(
            f"sex is {given!r}, but these rows are {own}. Leave sex out, so that each schedule "
            "uses its own, or select the rows first."
        )
    return own


def _labels(frame: pd.DataFrame, keys: Sequence[str], rows: list[np.ndarray]) -> list[str]:
    """The keys, and the other text and flags that are constant within each schedule."""
    every, first = np.concatenate(rows), np.repeat([r[0] for r in rows], [len(r) for r in rows])

    def constant(name: str) -> bool:
        codes = pd.factorize(frame[name])[0]
        return bool((codes[every] == codes[first]).all())

    return [n for n in frame if n in keys or (frame[n].dtype.kind in "Ob" and constant(n))]


def _batches(parts: valid.Split, ex: Array | None) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Schedules alike in their ages, their sex, and whether ``ex`` says how to close them."""
    for numbers, rows in parts.batches(*(["sex"] if "sex" in parts.frame else [])):
        closed = np.zeros(len(rows), dtype=bool) if ex is None else ex[rows[:, -1]] > 0
        for alike in (closed, ~closed):
            if alike.any():
                yield numbers[alike], rows[alike]


def from_tidy(
    table: pd.DataFrame,
    named: dict[str, Any],
    *,
    by: str | Sequence[str] | None,
    sex: str | None,
    ax: Any,
    open_mx: float | None,
    radix: float | None,
) -> pd.DataFrame:
    """The schedules that share their ages and sex are built in one call of the kernel."""
    measures = _measures(table, named)
    parts = valid.split("The table", table, list(measures.values()), _SOURCE, by=by)
    frame, age = parts.frame, parts.column("age")
    values = {way: parts.column(column) for way, column in measures.items()}
    width = parts.column("width") if "width" in frame else np.full(age.size, np.nan)
    own_ax = isinstance(ax, str) and ax not in _nax.RULES and ax in frame
    years_lived = parts.column(ax) if own_ax else None
    published = parts.column("ex") if "ex" in frame and values.keys() & {"qx", "lx"} else None

    def build(numbers: np.ndarray, rows: np.ndarray) -> tuple[pd.DataFrame, _kernel.LifeTables]:
        first = rows.reshape(-1, rows.shape[-1])[0]
        rule = ax if years_lived is None else years_lived[rows]
        schedule = prepare(age[first], rule, _sex(frame, first, sex))
        if len(parts.rows) > 1:
            schedule.label = lambda row: parts.label(numbers[row])
        refuse_skipped_ages(schedule.age, width[rows])
        closing: float | Array | None = open_mx
        if closing is None and published is not None and (published[rows[..., -1]] > 0).all():
            closing = 1 / published[rows[..., -1]]
        given = {way: column[rows] for way, column in values.items()}
        built = _kernel.build(schedule, closing, radix, **given)
        if closing is None and not schedule.notes:
            alive = built.lx[..., -1] > 10 * _closing.NEGLIGIBLE * built.lx[..., 0]
            schedule.note_open(
                np.isfinite(width[rows[..., -1]]) & alive,
                "The rows end with a closed age group, at {}, which is taken as open. If the table "
                "is cut short, ex is too high: add the older ages, or give open_mx",
            )
        notes.extend(schedule.notes)
        columns, kept = _kernel.rows(schedule, built)
        return pd.DataFrame(columns, index=rows if kept is None else rows[kept]), built

    notes: list[str] = []
    pieces = []
    for numbers, rows in _batches(parts, published):
        try:
            piece, built = build(numbers, rows)
        except ValueError:
            parts.each(lambda i: build(np.array([i]), parts.rows[i]))  # to name the schedule
            raise
        pieces.append(piece)
    body = pd.concat(pieces)
    order = np.concatenate(parts.rows)
    body = body.loc[order[np.isin(order, body.index)]]
    labels = [name for name in _labels(frame, list(parts.keys), parts.rows) if name not in body]
    result = pd.concat([frame.loc[body.index, labels], body], axis=1)
    result = result.set_axis(body["age"].to_numpy() if len(parts.rows) == 1 else range(len(body)))
    result.attrs = {"ax_rule": built.ax_rule, "notes": tuple(notes)}
    if "credit" in table.attrs:
        result.attrs["credit"] = table.attrs["credit"]
    return result
