"""An explorer with a kernel: ipywidgets controls that redraw its picture."""

import base64
import html
import io
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import lazy_loader
from IPython.display import display

from demolib.teaching.page._controls import Control
from demolib.teaching.page._figures import collector_paused

if TYPE_CHECKING:
    from demolib.teaching.page._explorers import Explorer, View

ipywidgets = lazy_loader.load("ipywidgets")  # a page's worker has none, and needs none

# Controls die with their kernel. In a reopened notebook this replaces JupyterLab's complaint.
_DEAD = ".jp-OutputArea:has(.dl-view) .jp-OutputArea-child"
_RUN_AGAIN = "Run this cell to get the controls."
_STYLE = (
    f"<style>{_DEAD}>.jp-OutputArea-output.jupyter-widgets{{display:none}}"
    f"{_DEAD}:has(>.jp-OutputArea-output.jupyter-widgets)::after"
    f'{{content:"{_RUN_AGAIN}";color:var(--jp-content-font-color1)}}</style>'
)


def reference(widget: Any) -> dict[str, Any]:
    """The MIME bundle that shows a widget. Colab's ipywidgets 7 has no method that gives it."""
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {"application/vnd.jupyter.widget-view+json": view}


def _control(control: Control) -> Any:
    kind = ipywidgets.Dropdown if control.is_menu else ipywidgets.SelectionSlider
    return kind(
        options=list(zip(control.texts(control.positions), control.positions, strict=True)),
        index=control.positions.index(control.start),
        description=control.label,
        style={"description_width": "16em"},
        layout={"width": "min(100%, 680px)"},
    )


def _controls(explorer: "Explorer", show: Callable[["View"], object]) -> list[Any]:
    controls = {name: _control(control) for name, control in explorer.sliders.items()}

    def redraw(_: object) -> None:
        with collector_paused():
            show(explorer.view({name: control.value for name, control in controls.items()}))

    for control in controls.values():
        control.observe(redraw, "value")
    return list(controls.values())


def _html(explorer: "Explorer", view: "View") -> str:
    text = f"<p>{html.escape(view.text)}</p>"
    if view.picture is None:
        return text
    return (
        f'<img src="{view.address}" alt="{html.escape(explorer.alt)}" width="{view.picture.width}" '
        f'height="{view.picture.height}" style="width:min(100%, 680px);height:auto">{text}'
    )


def whole(explorer: "Explorer") -> Any:
    """One widget that holds the controls and the picture."""
    picture = ipywidgets.HTML(_html(explorer, explorer.view(explorer.start)))
    controls = _controls(explorer, lambda view: setattr(picture, "value", _html(explorer, view)))
    return ipywidgets.VBox([*controls, picture])


def _bundle(explorer: "Explorer", view: "View") -> dict[str, str]:
    setting = f"<p><small>{html.escape(explorer.setting(view.values))}</small></p>"
    bundle = {
        "text/html": f'<div class="dl-view">{_html(explorer, view)}{setting}</div>{_STYLE}',
        "text/plain": f"Figure: {explorer.alt} {view.text}",
    }
    if view.picture is not None:  # for exports, which cannot use the HTML
        buffer = io.BytesIO()
        view.picture.save(buffer, "PNG", compress_level=1)
        bundle["image/png"] = base64.b64encode(buffer.getvalue()).decode()
    return bundle


def show_apart(explorer: "Explorer", first: "View") -> None:
    """Show the controls, and under them the picture as an ordinary output, which gets saved."""
    controls = _controls(explorer, lambda view: handle.update(_bundle(explorer, view), raw=True))
    display({**reference(ipywidgets.VBox(controls)), "text/plain": _RUN_AGAIN}, raw=True)
    handle = display(_bundle(explorer, first), raw=True, display_id=True)
