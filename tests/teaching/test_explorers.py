"""Ranges, menus, axis limits, and what a reader sees when a model cannot take a value."""

import gc
import warnings
import weakref

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_notebook

import demolib as dl
from book.tooling import extremes, programs


@given(st.integers(-999, 999), st.integers(1, 999), st.integers(-6, 4), st.booleans())
def test_a_range_has_thirty_distinct_positions_with_its_ends_and_stops(low, width, power, log):
    low = abs(low) + 1 if log else low
    ends = float(f"{low}e{power}"), float(f"{low + width}e{power}")
    stop = ends[0] + (ends[1] - ends[0]) / 3
    slider = dl.Slider("x", [stop], between=ends, log=log)
    positions = slider.positions
    assert 30 <= len(positions) <= 160 and list(positions) == sorted(positions)
    assert (positions[0], positions[-1]) == ends and stop in positions
    assert len(set(slider.texts(positions))) == len(positions)


def test_integers_stay_integers_unless_an_end_or_the_step_is_a_float():
    assert dl.Slider("n", [2], between=(1, 8)).positions == tuple(range(1, 9))
    assert {type(n) for n in dl.Slider("n", [30], between=(1, 5000), log=True).positions} == {int}
    assert dl.Slider("x", [2], between=(0, 3.0)).positions[:4] == (0, 0.1, 0.2, 0.3)
    assert dl.Slider("x", [1], between=(0, 1), step=0.4).positions == (0, 0.4, 0.8, 1)


def test_a_slider_with_no_range_offers_its_values_as_it_always_did():
    slider = dl.Slider(label="Sex", values=["female", "male"], start="female")
    assert slider.positions == slider.values == ("female", "male")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"between": (3, 0)}, "lower first"),
        ({"between": 3}, "two finite numbers"),
        ({"between": (0, np.inf)}, "two finite numbers"),
        ({"between": (0, 1.5)}, "stop 2 lies outside"),
        ({"between": (0, 3), "log": True}, "above 0"),
        ({"between": (0, 3), "step": 0}, "at least 0.0015"),
        ({"step": 1}, "no range"),
        ({"between": (0, 3), "start": 3}, "choose one of 1, 2"),
    ],
)
def test_a_bad_range_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        dl.Slider("x", [1, 2], **options)


def test_a_menu_lists_other_stops_first_and_countries_in_dictionary_order():
    names = dl.Menu("Start", ["Japan", "World"], choices="countries").positions
    assert names[:2] == ("World", "Afghanistan") and names.count("Japan") == 1
    assert names.index("Türkiye") < names.index("Turkmenistan")


@given(st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=4), st.booleans())
def test_what_is_plotted_is_kept_in_view(values, shrink):
    values = np.round(values, 6)
    for usual in [(0, 10), (-10, 10), (60, 90)]:
        ax = Figure().subplots()
        ax.plot(values)
        dl.keep_in_view(ax, y=usual, shrink=shrink)
        low, high = ax.get_ylim()
        assert low <= values.min() and values.max() <= high


@pytest.mark.parametrize(
    ("top", "options", "limits"),
    [(9, {}, (0, 10)), (1.2, {}, (0, 10)), (1.2, {"shrink": True}, (0, 1.5)), (41, {}, (0, 50))],
)
def test_limits_move_only_when_they_must(top, options, limits):
    ax = Figure().subplots()
    ax.bar([1, 2], [1, top])
    ax.plot([1, 2], [0, 1e6], gid="runs-off")
    dl.keep_in_view(ax, y=(0, 10), **options)
    assert ax.get_ylim() == limits


def explorer_of(curve):
    @dl.explore("?", alt="A curve.", x=dl.Slider("x", [1], between=(0, 3.0)))
    def explorer(ax, x):
        ax.plot([0, 1], [0, curve(x)])
        ax.set(ylim=(0, 2))

    return explorer


def refuses(x):
    if x > 2:
        raise ValueError("No population grows so fast")
    return x


def assumes(x):
    if x > 2:
        warnings.warn("The rate was capped", dl.AssumptionWarning, stacklevel=1)
    return min(x, 2)


@pytest.mark.parametrize(
    ("curve", "x", "words", "drawn"),
    [
        (refuses, 3, "cannot be drawn. No population grows so fast.", False),
        (assumes, 3, "The rate was capped.", True),
        (lambda x: 1 / x, 0, "undefined or too large", False),
        (lambda x: np.float64(1) / x, 0, "undefined or too large", True),
    ],
)
def test_trouble_becomes_a_sentence(curve, x, words, drawn):
    view = explorer_of(curve).view({"x": x})
    assert words in view.text and (view.picture is not None) == drawn


@pytest.mark.parametrize(
    ("curve", "fault"),
    [
        (lambda x: x, "clipped"),
        (lambda x: x / 100, "mostly empty"),
        (lambda x: 1 / x, "failed"),
        (lambda x: 1 if x == 1 else int("a"), "failed"),
        (lambda x: np.log(x) + 1, "undefined"),
    ],
)
def test_the_check_of_extremes_finds_each_fault(curve, fault):
    explorer = explorer_of(curve)
    assert extremes.faults(explorer, list(extremes.trials(explorer)))[0].startswith(fault)


def test_the_check_of_extremes_accepts_a_notebook_s_refusal(monkeypatch):
    monkeypatch.setitem(globals(), "__name__", "__main__")
    explorer = explorer_of(refuses)
    assert extremes.faults(explorer, list(extremes.trials(explorer))) == []


def test_the_check_of_extremes_notices_data_that_exist_only_at_the_stops():
    explorer = explorer_of(lambda x: dl.data.population("Peru", round(1990 + 10 * x)).size > 0)
    assert "one step" in extremes.faults(explorer, list(extremes.trials(explorer)))[0]


def test_a_short_program_keeps_what_the_explorer_depends_on():
    lines = [
        "import demolib as dl",
        "rates = unused()",
        "def total():\n    return sum(rates) * scale",
        "rates = []",
        "for age in range(3):\n    rates.append(age)",
        "table = unused(rates)",
        "scale = 2",
        "rates[0] = 5",
        "@dl.explore('?')\ndef curve(ax):\n    table = total()",
        "scale = unused()",
    ]
    [program] = programs.programs(new_notebook(cells=[new_code_cell(line) for line in lines]))
    assert program.short.replace("\n\n", "\n") == "\n".join(x for x in lines if "unused" not in x)


def test_a_redraw_leaves_the_collector_as_it_was_and_its_figure_easy_to_free():
    figures = []

    @dl.explore("How steep?", alt="A line", slope=dl.Slider("Slope", [1, 2, 3]))
    def line(ax, slope):
        ax.plot([0, 1], [0, slope])
        figures.append(weakref.ref(ax.figure))

    slider = line.widget().children[0]
    slider.index = 2
    gc.collect(0)
    assert gc.isenabled() and figures[-1]() is None
    gc.disable()
    try:
        slider.index = 1
        assert not gc.isenabled()
    finally:
        gc.enable()
