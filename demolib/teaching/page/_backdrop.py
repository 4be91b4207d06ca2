"""Draw an explorer's frames quickly, by keeping what they share: the layout and the axes.

Laying out and drawing ticks, grids and labels is two-thirds of the cost of a Matplotlib figure.
"""

import itertools
import operator
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, LogLocator
from PIL import Image

from demolib.teaching.page import _figures


def _appearance(axis: Any) -> list[Any]:
    """What decides how an axis looks, found without making its ticks, which is the slow part."""
    major, minor = axis.get_majorticklocs(), axis.get_minorticklocs()
    return [
        (axis.get_visible(), axis.get_scale(), *axis.get_view_interval()),
        (axis.label.get_text(), str(axis.label.get_color()), axis.get_label_position()),
        (*major, *axis.major.formatter.format_ticks(major), str(axis.get_tick_params("major"))),
        (*minor, *axis.minor.formatter.format_ticks(minor), str(axis.get_tick_params("minor"))),
    ]


def _in_view(axis: Any, ticks: Any) -> Any:
    """Which ticks are drawn: locators also give some beyond the limits."""
    place = axis.get_transform().transform
    low, high = sorted(place(axis.get_view_interval()))
    return abs(place(ticks) - (low + high) / 2) <= (high - low) * (0.5 + 1e-10)


def _label_width(axis: Any) -> int:
    """The characters in the longest tick label."""
    ticks = axis.get_majorticklocs()
    labels = axis.major.formatter.format_ticks([*ticks])
    return max(map(len, itertools.compress(labels, _in_view(axis, ticks))), default=0)


def _drop_unseen_ticks(axis: Any) -> None:
    """A log axis would make two more decades of minor ticks than it shows."""
    if isinstance(axis.get_minor_locator(), LogLocator):
        ticks = np.asarray(axis.get_minorticklocs())
        axis.set_minor_locator(FixedLocator([*ticks[_in_view(axis, ticks)]]))


def _furniture(ax: Any) -> list[Any]:
    return [ax.patch, ax.xaxis, ax.yaxis]


def _panels(fig: Figure) -> list[Any]:
    """What decides how the empty panels look."""
    return [(fig.dpi, *fig.bbox.size)] + [
        (ax.bbox.bounds, ax.axison, ax.get_visible(), ax.patch.get_facecolor()) for ax in fig.axes
    ]


def _lies_behind(ax: Any) -> bool:
    """Whether the axes' own furniture is under everything else in them."""
    level = max(ax.xaxis.get_zorder(), ax.yaxis.get_zorder())
    rest = (child for child in ax.get_children() if child not in _furniture(ax))
    return ax.name == "rectilinear" and all(child.get_zorder() > level for child in rest)


def _draw_without(fig: Figure, hidden: list[Any], renderer: Any) -> None:
    shown = [artist for artist in hidden if artist.get_visible()]
    for artist in shown:
        artist.set_visible(False)
    fig.draw(renderer)
    for artist in shown:
        artist.set_visible(True)


def _positions(fig: Figure) -> list[Any]:
    return [ax.get_position(original=True) for ax in fig.axes]


def _place(fig: Figure, positions: list[Any]) -> None:
    for ax, position in zip(fig.axes, positions, strict=True):
        in_layout = ax.get_in_layout()
        ax.set_position(position)
        ax.set_in_layout(in_layout)  # or the layout engine would pass it by
        ax.apply_aspect()


class _Layout:
    """Where a figure's panels lie, and the pixels of the axes that were last drawn there."""

    def __init__(self, fig: Figure) -> None:
        if engine := fig.get_layout_engine():
            engine.execute(fig)
        self._positions = _positions(fig)
        _place(fig, self._positions)
        self._room = [_label_width(ax.yaxis) for ax in fig.axes]  # these set the left margins
        self._renderer: Any = None  # kept, because Matplotlib remembers its sizes of texts
        self._looks: list[Any] = []  # of the last frame's parts: the panels, then each axis
        self._layers: list[tuple[set[int], Any]] = []  # the parts drawn so far, and the pixels

    def takes(self, fig: Figure) -> bool:
        """Put the panels here, where their size decides their ticks, and see if the labels fit."""
        if len(fig.axes) != len(self._positions):
            return False
        _place(fig, self._positions)
        return all(map(operator.le, (_label_width(ax.yaxis) for ax in fig.axes), self._room))

    def render(self, fig: Figure) -> Image.Image:
        fig.set_layout_engine("none")  # this also keeps the axes from jumping
        for ax in fig.axes:
            _drop_unseen_ticks(ax.xaxis)
            _drop_unseen_ticks(ax.yaxis)
        if not all(map(_lies_behind, fig.axes)):
            return _figures.render(fig)
        furniture = self._draw_furniture(fig)
        _draw_without(fig, furniture, self._renderer)
        return _figures.picture(self._renderer)

    def _draw_furniture(self, fig: Figure) -> list[Any]:
        """Draw the panels and their axes, from kept pixels where possible, and return them."""
        axes = [axis for ax in fig.axes for axis in (ax.xaxis, ax.yaxis)]
        parts: list[list[Any]] = [[fig.patch, *(ax.patch for ax in fig.axes)]]
        parts += [[axis] for axis in axes]
        looks = [_panels(fig), *map(_appearance, axes)]
        if looks[:1] == self._looks[:1]:
            same = {i for i, look in enumerate(looks) if look == self._looks[i]}
        else:
            self._renderer = RendererAgg(*fig.canvas.get_width_height(), fig.dpi)
            self._layers, same = [], {0, *range(1, len(parts), 2)}  # horizontal axes seldom change
        layers = [layer for layer in self._layers if layer[0] <= same]
        done: set[int] = set()
        if layers:
            done, pixels = layers[-1]
            self._renderer.restore_region(pixels)
        else:
            self._renderer.clear()
        children = [child for parent in (fig, *fig.axes) for child in parent.get_children()]
        # What has just changed will probably change again, so it goes on top.
        for wanted in (same, set(range(len(parts)))):
            if shown := [artist for i in wanted - done for artist in parts[i]]:
                kept = {*shown, *fig.axes}
                _draw_without(fig, [c for c in children if c not in kept], self._renderer)
                layers.append((done := wanted, self._renderer.copy_from_bbox(fig.bbox)))
        self._looks, self._layers = looks, layers
        return [artist for part in parts for artist in part]


class Backdrop:
    """Renders one figure after another, each in the first layout that has room for its labels."""

    def __init__(self) -> None:
        self._layouts: list[_Layout] = []

    def render(self, fig: Figure) -> Image.Image:
        _figures.plain_log_ticks(fig)
        untouched = _positions(fig)
        for layout in self._layouts:
            if layout.takes(fig):
                return layout.render(fig)
        _place(fig, untouched)
        self._layouts.append(_Layout(fig))
        return self._layouts[-1].render(fig)
