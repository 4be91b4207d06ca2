"""Draw an explorer's frames quickly, by keeping what they share: the layout and the axes.

Laying out and drawing ticks, grids and labels is two-thirds of the cost of a Matplotlib figure.
"""

import operator
from typing import Any

from matplotlib.figure import Figure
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


def _label_widths(fig: Figure) -> tuple[int, ...]:
    """The characters in each panel's longest vertical tick label, which set its left margin."""
    _figures.plain_log_ticks(fig)
    labels = (ax.yaxis.get_major_formatter().format_ticks([*ax.get_yticks()]) for ax in fig.axes)
    return tuple(max(map(len, texts), default=0) for texts in labels)


def _furniture(ax: Any) -> list[Any]:
    return [ax.patch, ax.xaxis, ax.yaxis]


def _layers(fig: Figure) -> list[tuple[list[Any], list[Any]]]:
    """The appearance and the artists of each layer. The vertical axes change most, so go last."""
    panels = [
        [ax.bbox.bounds, ax.axison, ax.get_visible(), ax.patch.get_facecolor()]
        + _appearance(ax.xaxis)
        for ax in fig.axes
    ]
    return [
        (panels, [fig.patch, *(part for ax in fig.axes for part in (ax.patch, ax.xaxis))]),
        ([_appearance(ax.yaxis) for ax in fig.axes], [ax.yaxis for ax in fig.axes]),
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


class Backdrop:
    """Renders one figure after another, each in the first layout that has room for its labels."""

    def __init__(self) -> None:
        self._layouts: dict[tuple[int, ...], list[Any]] = {}
        self._layers: list[tuple[list[Any], Any]] = []  # each one's appearance and pixels

    def render(self, fig: Figure) -> Image.Image:
        widths = _label_widths(fig)
        fitting = (
            layout
            for room, layout in self._layouts.items()
            if len(room) == len(widths) and all(map(operator.le, widths, room))
        )
        if (layout := next(fitting, None)) is None:
            picture = _figures.render(fig)
            self._layouts[widths] = [ax.get_position(original=True) for ax in fig.axes]
            return picture
        fig.set_layout_engine("none")  # this also keeps the axes from jumping
        for ax, position in zip(fig.axes, layout, strict=True):
            ax.set_position(position)
            ax.apply_aspect()
        if not all(map(_lies_behind, fig.axes)):
            return _figures.render(fig)

        agg: Any = fig.canvas
        renderer, layers = agg.get_renderer(), _layers(fig)
        same = [new == old for (new, _), (old, _) in zip(layers, self._layers, strict=False)]
        del self._layers[[*same, False].index(False) :]
        if self._layers:
            agg.restore_region(self._layers[-1][1])
        children = [child for parent in (fig, *fig.axes) for child in parent.get_children()]
        for appearance, shown in layers[len(self._layers) :]:
            _draw_without(fig, [c for c in children if c not in (*shown, *fig.axes)], renderer)
            self._layers.append((appearance, agg.copy_from_bbox(fig.bbox)))
        _draw_without(fig, [artist for _, shown in layers for artist in shown], renderer)
        return _figures.picture(fig)
