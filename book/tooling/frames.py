"""Draw an explorer at every combination of its stops, so that it works with no Python."""

import contextlib
import dis
import hashlib
import io
import itertools
import json
import math
import shutil
from functools import cache
from pathlib import Path
from typing import Any

from PIL import Image

from book.tooling import notebooks
from book.tooling.programs import Program

# Frames take about a tenth of a second each, and are most of a cold build.
MOST_FRAMES = 48
MANIFEST = "explorer.json"


@cache
def _library_digest() -> bytes:
    digest = hashlib.sha256(Path(__file__).read_bytes())
    undrawn = {"__pycache__", "course", "key", "printed", "problems"}
    for path in sorted((notebooks.ROOT / "demolib").rglob("*")):
        if path.is_file() and not undrawn & set(path.parts[-2:]):
            digest.update(path.read_bytes())
    return digest.digest()


def _digest(code: str, program: Program) -> str:
    """A change to the library must redraw the frames as surely as a change to the notebook."""
    return hashlib.sha256(_library_digest() + (code + program.stored).encode()).hexdigest()


def stale(program: Program, folder: Path) -> bool:
    manifest = folder / MANIFEST
    current = [_digest(code, program) for code in (program.short, program.whole)]
    return not manifest.exists() or json.loads(manifest.read_bytes())["digest"] not in current


def refused(error: Exception) -> bool:
    """Whether the notebook or the library raised this on purpose, with a message for readers."""
    last = error.__traceback__
    assert last is not None
    while last.tb_next:
        last = last.tb_next
    frame = last.tb_frame
    ours = frame.f_globals["__name__"].partition(".")[0] in ("__main__", "demolib")
    raised = dis.opname[frame.f_code.co_code[last.tb_lasti]] == "RAISE_VARARGS"
    return isinstance(error, ValueError) and ours and raised


def run(code: str, path: Path, namespace: dict[str, Any] | None = None) -> dict[str, Any]:
    """Run some of the code of the notebook at ``path``, in this process and in silence."""
    namespace = namespace or {"__name__": "__main__"}
    with contextlib.redirect_stdout(io.StringIO()), contextlib.chdir(path.parent):
        exec(compile(code, path.name, "exec"), namespace)
    return namespace


def explorers_of(path: Path) -> list[Any]:
    """Run the whole notebook, and return its explorers in order."""
    from demolib.teaching.page import Explorer

    namespace = None
    explorers: dict[int, Explorer] = {}
    for cell in notebooks.read(path).cells:
        if cell.cell_type == "code":
            namespace = run(cell.source, path, namespace)
            explorers |= {id(v): v for v in namespace.values() if isinstance(v, Explorer)}
    return list(explorers.values())


def start(program: Program, path: Path) -> tuple[str, Any]:
    """The short program, if it draws what the notebook stored; else all the code above it."""
    with contextlib.suppress(Exception):
        explorer = run(program.short, path)[program.name]
        _, readout, summary = explorer.frame(explorer.start)
        if program.stored.endswith(f"[{summary}] {readout}".rstrip()):
            return program.short, explorer
    return program.whole, run(program.whole, path)[program.name]


def _control(control: Any) -> dict[str, Any]:
    texts = control.texts(control.positions)
    places = [control.positions.index(stop) for stop in control.values]
    return {
        "label": control.label,
        "menu": control.is_menu,
        "texts": texts,
        "stops": places,
        "start": control.values.index(control.start),
    }


def draw(program: Program, path: Path, folder: Path) -> None:
    """Write the frames, and a manifest that also holds what the page needs to go live."""
    from demolib.teaching.page import webp
    from demolib.teaching.page._figures import collector_paused

    code, explorer = start(program, path)
    controls = explorer.sliders
    total = math.prod(len(control.values) for control in controls.values())
    if total > MOST_FRAMES:
        raise ValueError(f"{explorer.question!r} has {total} frames; keep to {MOST_FRAMES}.")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    blank = Image.new("RGB", explorer.frame(explorer.start)[0].size, "white")

    def write(i: int, values: tuple[Any, ...]) -> str:
        view = explorer.view(dict(zip(controls, values, strict=True)))
        if view.error and not refused(view.error):
            raise view.error
        (folder / f"{i}.webp").write_bytes(webp(view.picture or blank))
        return str(view.text)

    readouts = []
    for i, values in enumerate(itertools.product(*(c.values for c in controls.values()))):
        with collector_paused():
            readouts.append(write(i, values))
    manifest = {
        "digest": _digest(code, program),
        "name": program.name,
        "code": code,
        "controls": [_control(control) for control in controls.values()],
        "readouts": readouts,
        "size": blank.size,
    }
    (folder / MANIFEST).write_text(json.dumps(manifest))
