"""The multiple-decrement life table, and the tables with causes taken away."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demolib import _validate as valid
from demolib._warnings import AssumptionWarning
from demolib.mortality import life_table
from demolib.risks._causes import check_names
from demolib.risks._competing import q_alone


@valid.result
@dataclass(frozen=True, eq=False)
class MultipleDecrement:
    """A life table with its deaths divided among causes (Wachter 8.2, Schoen eqs. 1.22-1.26).

    ``table`` is the life table for all causes. The other frames have a row for each age and a
    column for each cause: the rates ``mx``; the ``shares`` of deaths (zero at an age with none);
    ``qx`` and ``dx``, the probability of dying and the deaths with all causes acting; and ``lx``,
    the survivors who will one day die of the cause.
    """

    table: pd.DataFrame
    mx: pd.DataFrame
    shares: pd.DataFrame
    qx: pd.DataFrame
    dx: pd.DataFrame
    lx: pd.DataFrame
    _sex: str | None = field(repr=False)

    def alone(self, *causes: str, method: str = "shares") -> pd.DataFrame:
        """The associated single-decrement table: the life table if only ``causes`` acted.

        With ``method="shares"`` each q becomes ``1 - (1 - q)^s``, for their joint share s
        (Wachter 8.2). With ``"rates"`` the table is built anew from their rates (Schoen 1.4). The
        two agree exactly under ``ax="constant"``. ``attrs["method"]`` records the choice, and
        ``attrs["notes"]`` any assumption that the new table needed.
        """
        valid.one_of("method", method, ("shares", "rates"))
        kept = self._named(causes)
        table, rates = self.table, self.mx[kept].to_numpy().sum(axis=1)
        if rates[-1] == 0:
            raise ValueError(
                f"Nobody aged {table.index[-1]:g} or over dies of {' or '.join(kept)}, so life "
                "would never end. Keep a cause that acts there, or use q_alone at closed ages."
            )
        ax = table.attrs["ax_rule"]
        if ax == "given" or (table.attrs["notes"] and ax != "constant"):  # no rule gives them back
            ax = table["ax"].to_numpy()[:-1]
        if method == "rates":
            way = {"mx": rates}
        else:
            share = np.minimum(self.shares[kept].to_numpy().sum(axis=1), 1)
            way = {"qx": q_alone(table["qx"], share), "open_mx": rates[-1]}
        with warnings.catch_warnings():
            # The rates were checked as a whole. A few causes alone are meant to give long lives.
            warnings.simplefilter("ignore", AssumptionWarning)
            result = life_table(
                table["age"], sex=self._sex, ax=ax, radix=table["lx"].iloc[0], **way
            )
        result.attrs["method"] = method
        return result

    def without(self, *causes: str, method: str = "shares") -> pd.DataFrame:
        """The cause-elimination table: :meth:`alone` for all causes except ``causes``."""
        gone = self._named(causes)
        kept = [cause for cause in self.mx if cause not in gone]
        if not kept:
            raise ValueError(f"Without {' and '.join(gone)} no cause is left; keep at least one.")
        return self.alone(*kept, method=method)

    def _named(self, causes: tuple[str, ...]) -> list[str]:
        if not causes:
            raise ValueError(f"No cause is named; choose from {', '.join(self.mx)}.")
        return list(dict.fromkeys(valid.one_of("cause", str(c), list(self.mx)) for c in causes))


@valid.labelled(ignore=("mx",))
def multiple_decrement(
    age: ArrayLike,
    mx: Mapping[str, ArrayLike] | pd.DataFrame,
    *,
    sex: str | None = None,
    ax: str | ArrayLike | None = None,
    radix: float | None = None,
) -> MultipleDecrement:
    """Build a life table by cause of death, ``d_A = d M_A / M`` (Wachter 8.2, Schoen 1.4).

    ``mx`` maps each cause to its death rates per person-year, or is a DataFrame with a column for
    each. The rates must add up to the whole death rate, so include the remainder as a cause. The
    other arguments are those of :func:`demolib.life_table`.

    >>> split = multiple_decrement([0, 10], {"fever": [0.03, 0.01], "other": [0.01, 0.04]})
    >>> print(f"{split.lx.loc[0, 'fever']:.3f} of the newborn die of fever")
    0.383 of the newborn die of fever
    >>> print(f"{split.table.ex[0]:.1f} {split.without('fever').ex[0]:.1f}")
    21.7 32.1
    """
    ages = valid.increasing("age", age)
    if not isinstance(mx, Mapping | pd.DataFrame) or len(list(mx)) < 2:
        raise ValueError(
            "mx does not name two or more causes; give such as {'cancer': rates, 'other': rates}."
        )
    check_names("mx", mx)
    valid.same_labels({"age": age, "mx": dict(mx.items()), "ax": ax})
    names, columns = [str(name) for name in mx], []
    for name, values in mx.items():
        label = f"mx[{name!r}]"
        if names.count(str(name)) > 1:
            raise ValueError(f"mx lists {name!r} twice; add the two columns together.")
        column = valid.floats(label, values)
        if column.shape != ages.shape:
            raise ValueError(
                f"{label} has shape {column.shape}; give {ages.size} rates, one an age."
            )
        columns.append(valid.nonnegative(label, column, ages))
    rates = np.array(columns)
    total = rates.sum(axis=0)
    if total[-1] == 0:
        raise ValueError(
            f"No cause acts at {ages[-1]:g} and over; merge that age with those below."
        )
    sex = None if sex is None else valid.sex(sex)
    table = life_table(ages, mx=total, sex=sex, ax=ax, radix=radix)
    shares = np.divide(rates, total, out=np.zeros_like(rates), where=total > 0)
    dx = shares * table["dx"].to_numpy()
    lx = np.cumsum(dx[:, ::-1], axis=1)[:, ::-1]
    mx, shares, qx, dx, lx = (
        pd.DataFrame(values.T, index=table.index.rename("age"), columns=names)
        for values in (rates, shares, shares * table["qx"].to_numpy(), dx, lx)
    )
    return MultipleDecrement(table, mx, shares, qx, dx, lx, sex)
