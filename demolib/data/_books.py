"""Inputs taken from the books' own tables. Printed results are kept apart, in ``printed/``."""

from pathlib import Path

import pandas as pd

from demolib import _validate as valid

_FOLDER = Path(__file__).parent / "books"


def book_table(name: str) -> pd.DataFrame:
    """The input columns of a table in the books, indexed by its first column.

    ``name`` is the table's id: ``"w1-table-5"`` is Wachter's Table 1.5. ``attrs["credit"]`` gives
    the source and the units.

    >>> print(book_table("w1-table-5").loc[1790, "population"])
    3.929
    """
    valid.one_of("name", name, sorted(path.stem for path in _FOLDER.glob("*.csv")))
    path = _FOLDER / f"{name}.csv"
    lines = path.read_text(encoding="utf-8").splitlines()
    credit = [line.removeprefix("# ") for line in lines if line.startswith("# ")]
    table = pd.read_csv(path, skiprows=len(credit), index_col=0)
    table.attrs["credit"] = " ".join(credit)
    return table
