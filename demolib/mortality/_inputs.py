"""The ways into a life table. Each ends in the same three columns: mx, qx and ax."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._validate import Array
from demolib.mortality import _closing, _nax
from demolib.mortality._schedule import Schedule


def _complete(mx: Array) -> bool:
    return bool(mx.min() >= 0 and mx.max() < np.inf and mx[..., -1].min() > 0)


def _zero_if_missing(name: str, values: Array, age: Array) -> Array:
    return valid.nonnegative(name, np.where(np.isnan(values), 0, values), age)


def _check_units(name: str, mx: Array, age: Array) -> None:
    # One rate at all ages is a model, and is meant.
    if (mx > 1)[..., :-1].any() and (mx != mx[..., :1]).any():
        valid.death_rates(name, mx, age)


def _set_open(mx: Array, open_mx: ArrayLike) -> None:
    rate = valid.floats("open_mx", open_mx)
    try:
        mx[..., -1] = rate
    except ValueError:
        raise ValueError(f"open_mx has shape {rate.shape}; give one rate a table.") from None


def _mend_steep(schedule: Schedule, mx: Array, ax: Array) -> None:
    """Put a constant hazard where a rule or a given ``ax`` would take q to 1, and say so."""
    n = np.broadcast_to(schedule.width, mx.shape)
    last = schedule.age.size - 1 if schedule.closes is None else schedule.closes[..., None]
    closed = np.arange(schedule.age.size) < last
    steep = ((ax * mx >= 1) | (ax > n)) & closed
    schedule.note(steep, "Rates too high for the nax rule: constant hazard used at age {}")
    ax[steep] = _nax.constant_hazard(n[steep], mx[steep])
    if schedule.given_ax is None:
        h = n * mx
        schedule.note(
            closed & (1 - ax * mx < (1 + h - ax * mx) * np.exp(-h) / 2) & ~steep,
            f"The rule ax={schedule.rule!r} leaves under half the survivors of a constant hazard "
            "at age {}; the default rule suits such high rates",
        )


def _with_rates(schedule: Schedule, mx: Array) -> tuple[Array, Array, Array]:
    """``q = n m / (1 + (n - a) m)``."""
    n, ax = schedule.width, schedule.nax(mx)
    if schedule.rule not in _nax.AT_ANY_RATE:
        _mend_steep(schedule, mx, ax)
    if schedule.closes is not None:
        # One rate held over the remaining ages is the same as an open interval.
        tail = np.arange(n.size) >= schedule.closes[..., None]
        ax[tail] = _nax.constant_hazard(np.broadcast_to(n, mx.shape)[tail], mx[tail])
    qx, work = n * mx, ax * mx
    np.subtract(qx, work, out=work)
    work += 1
    work[..., -1] = 1
    qx /= work
    np.minimum(qx, 1, out=qx)  # rounding can pass 1 under a very high constant hazard
    qx[..., -1] = 1
    ax[..., -1] = 1 / mx[..., -1]
    return mx, qx, ax


def from_rates(
    schedule: Schedule, values: ArrayLike, open_mx: ArrayLike | None
) -> tuple[Array, Array, Array]:
    """Rates that run out are carried upward from the last usable one."""
    mx = schedule.column("mx", values).copy()
    if open_mx is not None:
        _set_open(mx, valid.positive("open_mx", open_mx))
    _check_units("mx", mx, schedule.age)
    if not mx.all():
        _closing.note_zeros(schedule, mx)
    if not _complete(mx):
        _zero_if_missing("mx", mx, schedule.age)
        _closing.refuse_gaps(schedule, mx, np.isnan(mx), "mx")
        tail = _closing.close_early(schedule, mx, "mx")
        mx = np.where(tail, np.take_along_axis(mx, tail.argmax(axis=-1)[..., None], axis=-1), mx)
    return _with_rates(schedule, mx)


def from_counts(
    schedule: Schedule, deaths: ArrayLike, exposure: ArrayLike, open_mx: ArrayLike | None
) -> tuple[Array, Array, Array]:
    """``m = deaths / exposure``; an early open interval pools the counts known above it."""
    age, name = schedule.age, "deaths / exposure"
    died, lived = schedule.column("deaths", deaths), schedule.column("exposure", exposure)
    try:
        unknown = np.isnan(died + lived)
    except ValueError:
        shapes = f"deaths has shape {died.shape} and exposure {lived.shape}"
        raise ValueError(f"{shapes}; give both for the same tables.") from None
    died = np.where(unknown, 0, _zero_if_missing("deaths", died, age))
    lived = np.where(unknown, 0, _zero_if_missing("exposure", lived, age))
    unexposed = (lived == 0) & ~unknown & (age < _closing.OLD_AGE)
    if unexposed.any():
        valid.reject("exposure", lived, unexposed, "merge this age with its neighbour", age)
    mx = np.divide(died, lived, out=np.full(died.shape, np.nan), where=lived > 0)
    if open_mx is not None:
        _set_open(mx, valid.positive("open_mx", open_mx))
    _check_units(name, mx, age)
    if not _complete(mx):
        _closing.refuse_gaps(schedule, mx, unknown & np.isnan(mx), name)
        tail = _closing.close_early(schedule, mx, name)
        died, lived = ((counts * tail).sum(axis=-1, keepdims=True) for counts in (died, lived))
        np.divide(died, lived, out=mx, where=tail & tail[..., -2:-1])
    return _with_rates(schedule, mx)


def from_probabilities(
    schedule: Schedule, values: ArrayLike, open_mx: ArrayLike | None
) -> tuple[Array, Array, Array]:
    """``m = q / (n - (n - a) q)``."""
    age, n = schedule.age, schedule.width
    qx = valid.probability("qx", schedule.column("qx", values), age).copy()
    open_rate = _closing.open_rate(schedule, qx, open_mx)
    qx[..., -1] = 0
    if schedule.rule == "constant":
        if (qx == 1).any():
            valid.reject("qx", qx, qx == 1, "no constant hazard gives it; end the table there", age)
        mx = -np.log1p(-qx) / n
        ax = schedule.nax(mx)
    else:
        # No constant hazard kills everyone, so where all die the deaths are spread evenly.
        extinct = (qx == 1) & (schedule.rule == "blended")
        mx = -np.log1p(-np.where(qx == 1, 0, qx)) / n
        for _ in range(200):  # the rules are stated in m, so m and a are found together
            ax = np.minimum(schedule.nax(np.where(extinct, 0, mx)), n)
            lived = n - (n - ax) * qx
            if (lived == 0).any():
                valid.reject("ax", ax, lived == 0, "where all die it must be above zero", age)
            previous, mx = mx, qx / lived
            if (np.abs(mx - previous) <= 1e-14 * mx).all():
                break
    qx[..., -1] = 1
    _set_open(mx, open_rate)
    if age.size > 1:
        mx[..., -1] = np.where(np.isnan(mx[..., -1]), mx[..., -2], mx[..., -1])
    ax[..., -1] = np.divide(1, mx[..., -1], out=np.zeros(mx.shape[:-1]), where=mx[..., -1] > 0)
    return mx, qx, ax


def survivors_to_probabilities(age: Array, lx: Array) -> Array:
    """``q = 1 - l(x+n) / l(x)``, with 1 in the open interval and once all have died."""
    valid.nonnegative("lx", lx, age)
    valid.positive("the first lx", lx[..., 0])
    rises = np.diff(lx, prepend=lx[..., :1]) > 0
    if rises.any():
        valid.reject("lx", lx, rises, "survivors cannot outnumber those at the age before", age)
    survival = np.zeros_like(lx)
    np.divide(lx[..., 1:], lx[..., :-1], out=survival[..., :-1], where=lx[..., :-1] > 0)
    return 1 - survival
