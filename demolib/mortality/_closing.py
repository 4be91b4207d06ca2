"""The top of a life table: rates that run out, and the open interval."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array
from demolib.mortality._schedule import Schedule

# Below this age a missing rate is a gap in the data, not a cohort that has died out.
OLD_AGE = 80
# With fewer survivors than this, no assumption about them shows in a life expectancy.
NEGLIGIBLE = 1e-4


def _reaching(schedule: Schedule, mx: Array) -> Array:
    """Roughly, the share that lives to each age."""
    hazard = schedule.width * np.nan_to_num(mx)
    return np.exp(hazard - np.cumsum(hazard, axis=-1))


def refuse_gaps(schedule: Schedule, mx: Array, missing: np.ndarray, name: str) -> None:
    """Refuse a missing rate unless it is where the data run out."""
    age = schedule.age
    # A rate above 2 is that of a last survivor or two, and does not show that the data go on.
    go_on = np.logical_or.accumulate(((mx > 0) & (mx <= 2))[..., ::-1], axis=-1)[..., ::-1]
    gap = missing & ((age < OLD_AGE) | (go_on & (age < 100) & (_reaching(schedule, mx) > 0.01)))
    if gap.any():
        rule = (
            "fill the gap, merge it with a neighbouring age, or start the table above it "
            "(a cohort that is still alive has no complete life table)"
        )
        valid.reject(name, mx, gap, rule, age)


def note_zeros(schedule: Schedule, mx: Array) -> None:
    """Warn of a rate of 0 at an age when many die, which is often typed for a missing one."""
    before = np.maximum.accumulate(np.nan_to_num(mx) * (schedule.age >= 30), axis=-1)
    after = np.logical_or.accumulate((mx > 0)[..., ::-1], axis=-1)[..., ::-1]
    schedule.note(
        (mx == 0) & (before > 0.005) & after & (schedule.age < 90),
        "mx is 0 at age {}, between ages at which many die. If 0 stands for a missing rate, ex is "
        "too high: fill the gap, or merge it with a neighbouring age",
    )


def close_early(schedule: Schedule, mx: Array, name: str) -> np.ndarray:
    """Open each table's last interval at its last usable rate, and mark the ages from there on."""
    age, position = schedule.age, np.arange(schedule.age.size)
    usable = (mx > 0) & ~np.logical_or.accumulate(np.isnan(mx), axis=-1)
    closes = np.where(usable, position, -1).max(axis=-1)
    after = np.append(age[1:], np.inf)[closes]
    hopeless = (closes < 0) | (after < OLD_AGE)
    if hopeless.any():
        rule = "the open interval needs deaths, so merge it with the ages below or give open_mx"
        valid.reject(name, mx, hopeless[..., None] & (position == age.size - 1), rule, age)
    schedule.closes = closes
    early = (position == closes[..., None]) & (position < age.size - 1)
    text = "Rates at the oldest ages are missing or zero: the table closes at age {}"
    if (early & (_reaching(schedule, mx) > 0.1)).any():
        text += ". Many live longer, so ex may be years too high; add the rate of an open group"
    schedule.note(early, text)
    return position >= closes[..., None]


def open_rate(schedule: Schedule, qx: Array, open_mx: ArrayLike | None) -> Array:
    """The death rate of the open interval; NaN where that of the interval before will do."""
    given, size = schedule.given_ax, schedule.age.size
    if open_mx is not None:
        return valid.positive("open_mx", open_mx)
    if given is not None and given.shape[-1] == size:
        return 1 / valid.positive("the last ax", given[..., -1])
    last, reach = qx[..., -1], np.prod(1 - qx[..., :-1], axis=-1)
    stated = (reach > 0) & (last > 0) & (last < 1) & (size > 1)
    borrowed = (reach > 0) & ~stated
    if size == 1 or (borrowed & ((reach > 10 * NEGLIGIBLE) | (qx[..., -2] == 0))).any():
        raise ValueError(
            f"qx and lx do not say how long people live in the open interval, {schedule.age[-1]:g}+"
            ". Give its death rate as open_mx=..., which is 1 / (life expectancy at that age)."
        )
    for tables, text in [
        (stated, "qx is below 1 in the open interval at age {}: its hazard is held at higher ages"),
        (
            borrowed,
            "Few reach the open interval at age {}: it has the death rate of the age before",
        ),
    ]:
        schedule.note_open(tables, text, warn=bool((tables & (reach > NEGLIGIBLE)).any()))
    return -np.log1p(-np.where(stated, last, np.nan)) / schedule.width[-2]


def check_open_interval(schedule: Schedule, mx: Array, lx: Array) -> None:
    """Warn where the last rate is too low for an open group, as when a table is cut short."""
    age, last = schedule.age[-1], mx[..., -1]
    low = last * max(125 - age, 15) < 1
    if age >= 65 and mx.shape[-1] > 1 and schedule.width[-2] <= 5:
        # An open group's rate is well above that of the group before. One that only carries on the
        # rise with age is suspect sooner. The UN's open groups that do so are not long-lived.
        in_step = last < mx[..., -2] * np.exp(0.14 * schedule.width[-2])
        low |= in_step & (last * max(90 - age, 10) < 1)
    if not low.any():
        return
    low &= lx[..., -1] > NEGLIGIBLE * lx[..., 0]
    if schedule.closes is not None:
        low &= schedule.closes == schedule.age.size - 1  # the others have had their own warning
    if mx.shape[-1] > 1:
        low &= np.ptp(mx, axis=-1) > 1e-9 * last  # one rate at all ages is a model, and is meant
    if low.any():
        longest = age + 1 / last[low].min()
        schedule.note_open(
            low,
            "The last age, {}, is taken as an open group, whose death rate has people live to "
            f"{longest:.0f} on average. If the table is cut short, ex, Tx and the last Lx are too "
            "high: add the older ages, or give the open group's own rate as open_mx",
        )
