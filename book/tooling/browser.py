"""Open built pages in Chromium, cut off from the network, and list what is wrong with them."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from playwright.sync_api import Browser, Page, Route, sync_playwright

PHONE, DESKTOP = 390, 1280

_AUDIT = r"""() => {
  const faults = [], root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) faults.push(`scrolls sideways to ${root.scrollWidth}px`);
  const article = document.querySelector("article");
  for (const bad of article.querySelectorAll("mjx-merror, mjx-mtext[style*=red]"))
    faults.push(`bad formula: ${bad.closest("mjx-container").textContent.slice(0, 80)}`);
  for (const img of article.querySelectorAll("img")) {
    if (!img.alt) faults.push(`no alt text: ${img.src}`);
    if (!img.naturalWidth) faults.push(`broken picture: ${img.src}`);
  }
  const walker = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node.parentElement.closest("pre, code, mjx-container, script, style")) continue;
    if (/\\[a-zA-Z([]|\$[^\d\s]|[_^]\{/.test(node.data))
      faults.push(`raw TeX: ${node.data.trim().slice(0, 80)}`);
    const box = node.parentElement.closest("p, li, legend");
    if (box && !box.closest(".dl-table, table") && getComputedStyle(box).overflowX === "visible"
        && box.scrollWidth > box.clientWidth + 8)
      faults.push(`text is cut off: ${box.textContent.trim().slice(0, 60)}`);
  }
  return [...new Set(faults)];
}"""


def chromium_path() -> str | None:
    """The browser named by CHROMIUM or found on PATH; None leaves it to Playwright's own."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=["--disable-quic"])


@dataclass
class Visit:
    page: Page
    logged: list[str] = field(default_factory=list)

    def open(self, url: str) -> None:
        self.page.goto(url)
        self.page.evaluate("async () => { await window.MathJax?.startup?.promise; }")

    def unfold(self, selector: str = "article details") -> None:
        self.page.eval_on_selector_all(selector, "all => all.forEach(d => d.open = true)")

    def faults(self) -> list[str]:
        return self.logged + self.page.evaluate(_AUDIT)


@contextmanager
def visit(browser: Browser, width: int, height: int = 900, **options: Any) -> Iterator[Visit]:
    """A fresh profile, which refuses and logs every request that leaves this computer."""
    with browser.new_context(viewport={"width": width, "height": height}, **options) as context:
        tab = Visit(context.new_page())

        def refuse(route: Route) -> None:
            tab.logged.append(f"outside request: {route.request.url}")
            route.abort()

        def log(message: Any) -> None:
            if message.type == "error":
                tab.logged.append(f"console: {message.text} {message.location.get('url')}")

        context.route(lambda url: not url.startswith(("file:", "http://127.0.0.1:")), refuse)
        tab.page.on("console", log)
        tab.page.on("pageerror", lambda error: tab.logged.append(f"script: {error}"))
        yield tab
