"""Figures in the book's style, with alt text and a summary that nbval can compare."""

import base64
import gc
import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogFormatterSciNotation, NullFormatter
from PIL import Image

from demolib.plot._style import STYLE, WIDTH
from demolib.teaching.page import _output

_SLIDE = 1920  # pixels across a stored figure; the book's pages show a smaller copy


@contextmanager
def canvas(height: float, **subplots: Any) -> Iterator[tuple[Figure, Any]]:
    """A styled figure that pyplot does not know of, so that nothing shows it a second time."""
    with mpl.rc_context(STYLE):  # type: ignore[arg-type]
        fig = Figure(figsize=(WIDTH, height), layout="constrained")
        FigureCanvasAgg(fig)
        yield fig, fig.subplots(**subplots)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Keep a figure young until it is dropped, so that the garbage collector frees it cheaply.

    Collections during a drawing would promote the figure to the oldest generation. Clearing that
    means searching the whole heap, which takes longer than several drawings.
    """
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def render(fig: Figure) -> Image.Image:
    plain_log_ticks(fig)
    fig.canvas.draw()
    return picture(fig.canvas)


def picture(agg: Any) -> Image.Image:
    """What has been drawn on an Agg canvas or renderer."""
    return Image.fromarray(np.asarray(agg.buffer_rgba())).convert("RGB")


def plain_log_ticks(fig: Figure) -> None:
    for ax in fig.axes:
        for axis in (ax.xaxis, ax.yaxis):
            if isinstance(axis.get_major_formatter(), LogFormatterSciNotation):
                _relabel(axis)


def _relabel(axis: Any) -> None:
    """Write 0.01 and 100 rather than powers, and label 2 and 5 too on a short axis."""
    low, high = sorted(axis.get_view_interval())

    def label(value: float, _: object = None) -> str:
        if 1e-5 <= low and high <= 5e6:  # noqa: SIM300
            return _output.significant(value)
        return _output.scientific(value, 1).removeprefix("1 × ")

    def minor(value: float, _: object) -> str:
        return label(value) if high / low < 6 or f"{value:e}"[0] in "25" else ""

    axis.set_major_formatter(FuncFormatter(label))
    axis.set_minor_formatter(FuncFormatter(minor) if high / low < 150 else NullFormatter())


def png(image: Image.Image) -> str:
    """Base 64, with a palette: a third of the size, which counts in stored notebooks."""
    buffer = io.BytesIO()
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(buffer, "PNG")
    return base64.b64encode(buffer.getvalue()).decode()


def _plotted(ax: Axes) -> np.ndarray:
    points: list[Any] = [np.zeros((1, 2)), *(line.get_xydata() for line in ax.lines)]
    for patch in ax.patches:
        if patch.get_data_transform() == ax.transData and type(patch).__name__ != "FancyArrowPatch":
            points.append(patch.get_patch_transform().transform(patch.get_path().vertices))
    for collection in ax.collections:
        points.append(collection.get_offsets())
        if type(collection).__name__ != "QuadMesh":
            points += [path.vertices for path in collection.get_paths()]
    for mapped in [*ax.images, *ax.collections]:
        if (values := mapped.get_array()) is not None:
            flat = np.ma.filled(values.astype(float), 0).ravel()
            points.append(np.column_stack([np.zeros(flat.size), flat]))
    return np.nan_to_num(np.abs(np.concatenate(points)), posinf=0).sum(axis=0)


def summary(fig: Figure) -> str:
    """Sums of the plotted coordinates. nbval skips pictures, but it compares this text."""
    sums = [[_output.significant(round(float(s), 7), 6) for s in _plotted(ax)] for ax in fig.axes]
    return "; ".join(f"sum |x| = {x}, sum |y| = {y}" for x, y in sums)


def _labelled(fig: Figure) -> bool:
    """Whether every numeric axis that shows tick labels has a label."""
    for ax in fig.axes:
        for name, shared in {"x": ax.get_shared_x_axes(), "y": ax.get_shared_y_axes()}.items():
            axis = getattr(ax, f"{name}axis")
            ticks = [tick.get_text() for tick in axis.get_ticklabels()]
            numeric = any(t.lstrip("−-")[:1].isdigit() for t in ticks)
            named = any(getattr(other, f"get_{name}label")() for other in shared.get_siblings(ax))
            named = named or getattr(fig, f"get_sup{name}label")()
            if ax.axison and ax.get_visible() and axis.get_visible() and numeric and not named:
                return False
    return True


def still(fig: Figure, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The MIME bundle and the record of a drawn figure."""
    if not _output.in_notebook():
        return {"text/plain": f"Figure: {alt}"}, {}
    bundle = {"image/png": png(render(fig)), "text/plain": f"Figure: {alt} [{summary(fig)}]"}
    return bundle, {"kind": "figure", "alt": alt, "labelled": _labelled(fig)}


@contextmanager
def figure(alt: str, *, height: float = 3.8, **subplots: Any) -> Iterator[Any]:
    """Draw a figure in the book's style, and show it when the block ends.

    ``alt`` says what the picture shows, for those who cannot see it. ``height`` is in inches. Other
    arguments go to Matplotlib's ``subplots``, whose axes the block receives. In a script, save the
    picture with ``ax.figure.savefig(...)``; it is 1,920 pixels wide, to fill a slide.

    >>> with figure("A rising line") as ax:
    ...     _ = ax.plot([0, 1], [0, 1])
    Figure: A rising line
    """
    with canvas(height, **subplots) as (fig, axes):
        yield axes
        fig.set_dpi(_SLIDE / WIDTH)
        _output.emit(*still(fig, alt))
