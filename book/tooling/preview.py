"""Build a few pages on their own, and photograph pages for proofreading."""

import io
import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from PIL import Image

from book.tooling import browser, notebooks

_TALL, _OVERLAP = 1600, 100
_TOO_WIDE = """all => all.filter(box => box.scrollWidth > box.clientWidth + 4)
  .map(box => box.textContent.replace(/\\s/g, "").slice(0, 24))"""


def build(paths: Sequence[Path]) -> Path:
    """Links to the pages left out are reported, but do not stop the build."""
    out = notebooks.ROOT / "_build" / "preview" / notebooks.docname(paths[0]).replace("/", "-")
    out.mkdir(parents=True, exist_ok=True)
    first, *rest = map(notebooks.docname, paths)
    toc = {"format": "jb-book", "root": first}
    more = {"chapters": [{"file": name} for name in rest]} if rest else {}
    (out / "_toc.yml").write_text(json.dumps({**toc, **more}))
    command = [str(Path(sys.executable).with_name("jupyter-book")), "build", "-q", "-q"]
    options = ["--toc", str(out / "_toc.yml"), "--path-output", str(out)]
    subprocess.run([*command, *options, str(notebooks.ROOT)], check=True, stdout=subprocess.DEVNULL)
    return out / "_build" / "html"


def _sheets(tab: browser.Visit, stem: Path, columns: int) -> list[Path]:
    """The article from top to bottom, several screens side by side on a sheet."""
    box = tab.page.locator("article").first.bounding_box()
    assert box is not None
    left, width = max(0, int(box["x"]) - 8), int(box["width"]) + 16
    screens = []
    for top in range(0, int(box["height"]), _TALL - _OVERLAP):
        tab.page.evaluate("top => scrollTo({top, behavior: 'instant'})", top)
        shot = Image.open(io.BytesIO(tab.page.screenshot()))
        screens.append(shot.crop((left, 0, left + width, _TALL)))
    paths = []
    for start in range(0, len(screens), columns):
        sheet = Image.new("RGB", (width * columns, _TALL), "grey")
        for i, screen in enumerate(screens[start : start + columns]):
            sheet.paste(screen, (i * width, 0))
        paths.append(stem.with_name(f"{stem.name}-{start // columns + 1}.png"))
        sheet.save(paths[-1], compress_level=1)
    return paths


def photograph(site: Path, paths: Sequence[Path]) -> int:
    """Shoot each page light on a desktop and dark on a phone. Return the number of faults."""
    folder, faults = notebooks.ROOT / "_build" / "screenshots", 0
    folder.mkdir(parents=True, exist_ok=True)
    views = [("desktop", browser.DESKTOP, "light", 2), ("phone", browser.PHONE, "dark", 5)]
    with browser.chromium() as chromium:
        for name in map(notebooks.docname, paths):
            for view, width, scheme, columns in views:
                stem = folder / f"{name.replace('/', '-')}-{view}"
                for old in folder.glob(f"{stem.name}-*.png"):
                    old.unlink()
                with browser.visit(chromium, width, _TALL, color_scheme=scheme) as tab:
                    tab.open((site / f"{name}.html").as_uri())
                    tab.unfold(".dl-solution, .dl-hint")
                    for fault in tab.faults():
                        faults += 1
                        print(f"{name} ({view}): {fault}")
                    wide = tab.page.eval_on_selector_all("div.math", _TOO_WIDE)
                    if wide:
                        print(f"{name} ({view}): these formulas scroll; break them: {wide}")
                    print(f"{stem}-N.png, N from 1 to {len(_sheets(tab, stem, columns))}")
    return faults
