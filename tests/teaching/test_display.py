import numpy as np
import pandas as pd
import pytest
import sympy

import demolib as dl
from demolib.teaching._figures import canvas, summary


def test_tables_round_half_up_and_leave_gaps_blank(capsys):
    dl.table(pd.DataFrame({"size": [33.35, -1e-17, np.nan, np.inf, 12345.0]}), digits=1)
    assert capsys.readouterr().out.split("\n")[:6] == ["Size", "33.4", "0.0", "", "∞", "12,345.0"]


@pytest.mark.parametrize(("value", "verdict"), [(0.0334, "✓"), (0.0336, "Not a known difference")])
def test_comparison_allows_half_a_printed_digit(capsys, value, verdict):
    dl.compare("w2-example-5", {"Birth rate (per year)": value})
    assert verdict in capsys.readouterr().out


def test_a_reason_covers_only_the_value_it_was_written_for(capsys):
    values = {"Hazard at 85": 0.119, "Hazard at 100": 0.396, "Survival from 85 to 100": 0.04}
    dl.compare("w3-example-5", values)
    assert "Not a known difference" in capsys.readouterr().out


def test_a_printed_value_cannot_be_left_out():
    with pytest.raises(ValueError, match="lacks 'Hazard at 100'"):
        dl.compare("w3-example-5", {"Hazard at 85": 0.119})


@pytest.mark.parametrize(
    "sides", [(1, 1.001), (np.nan, 1), ([True, False],), (sympy.Symbol("x"), 1)], ids=str
)
def test_a_confirmation_can_fail(sides):
    with pytest.raises(AssertionError, match="Not confirmed"):
        dl.confirm("a false claim", *sides)


def test_a_figures_summary_follows_its_numbers():
    def drawn(top):
        with canvas(3) as (fig, ax):
            ax.plot([2000, 2010], [0.01, top])
            return summary(fig)

    assert drawn(0.02) == drawn(0.02 + 1e-15) != drawn(0.0201)
