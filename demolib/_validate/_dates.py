"""Calendar dates and durations, as decimal years."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from demolib._validate._numbers import Array, floats, warn

_YEAR = np.timedelta64(31_557_600, "s")  # 365.25 days
_WRITTEN = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d+)?)?)?")


def _decimal_years(moments: np.ndarray) -> Array:
    exact, year = moments.astype("datetime64[s]"), moments.astype("datetime64[Y]")
    start, end = year.astype(exact.dtype), (year + np.timedelta64(1, "Y")).astype(exact.dtype)
    return np.asarray(1970 + year.astype(float) + (exact - start) / (end - start))


def _by_anniversary(moments: np.ndarray) -> Array:
    """Decimal years on a calendar that always has room for 29 February."""
    month, year = moments.astype("datetime64[M]"), moments.astype("datetime64[Y]")
    leap_year = np.datetime64("2000-01")
    moved = (leap_year + (month - year)).astype("datetime64[s]") + (moments - month)
    return np.asarray(1970 + year.astype(float) + (moved - leap_year) / np.timedelta64(366, "D"))


def _date(one: Any, scale: Callable[[np.ndarray], Array]) -> Any:
    if one is pd.NaT or one is pd.NA:
        return np.nan
    if isinstance(one, pd.Period):
        one = one.start_time
    if isinstance(one, datetime.datetime):
        one = one.replace(tzinfo=None)
    if isinstance(one, str) and not one.strip():
        return np.nan
    written = isinstance(one, str) and _WRITTEN.fullmatch(one)
    if written or isinstance(one, datetime.date | np.datetime64):
        return float(scale(np.asarray(np.datetime64(one))))
    return one


def _duration(one: Any) -> Any:
    if one is pd.NaT or one is pd.NA:
        return np.nan
    if isinstance(one, datetime.timedelta):
        return one.total_seconds() / _YEAR.astype(float)
    return one.astype(_YEAR.dtype) / _YEAR if isinstance(one, np.timedelta64) else one


def _array(name: str, values: Any) -> np.ndarray:
    try:
        return floats(name, None) if values is None else np.asarray(values)
    except ValueError:
        return floats(name, values)  # raises, with the usual advice


def dates(name: str, values: Any, scale: Callable[[np.ndarray], Array] = _decimal_years) -> Array:
    """Points in time. Numbers pass; 1 January 2000 becomes 2000.0, and a missing date NaN."""
    raw = _array(name, values)
    if raw.dtype.kind == "M":
        return scale(raw)
    if raw.dtype.kind in "OU":
        try:
            values = np.frompyfunc(lambda one: _date(one, scale), 1, 1)(raw)
        except ValueError as error:
            raise ValueError(f"{name} holds an impossible date; correct it: {error}") from None
    years = floats(name, values)
    if (packed := years[(years > 1.5e7) & (years < 2.3e7)]).size:
        warn(
            f"{name} has {packed[0]:.0f}, which is taken as a year. If it is a year, month and "
            "day, convert it with pd.to_datetime(..., format='%Y%m%d')."
        )
    return years


def years_between(born: Any, died: Any) -> Array:
    """Exact ages, which are whole numbers on birthdays in leap years and common years alike."""
    start, end = dates("born", born, _by_anniversary), dates("died", died, _by_anniversary)
    return np.atleast_1d(end - start).round(10)


def durations(name: str, values: Any) -> Array:
    """Lengths of time. Numbers pass, and a difference of dates becomes years of 365.25 days."""
    raw = _array(name, values)
    if raw.dtype.kind == "m":
        return np.asarray(raw.astype(_YEAR.dtype) / _YEAR)
    return floats(name, np.frompyfunc(_duration, 1, 1)(raw) if raw.dtype.kind == "O" else values)
