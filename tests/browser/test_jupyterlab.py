"""An explorer in real JupyterLab, with a kernel."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from book.tooling import browser, notebooks

CHAPTER = notebooks.ROOT / "chapters" / "essential" / "01-exponential-growth.ipynb"


@pytest.fixture
def lab(tmp_path):
    shutil.copy(CHAPTER, tmp_path)
    settings = tmp_path / "config" / "lab" / "user-settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *("--port=0", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"),
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    token = secrets.token_hex()
    folders = {"JUPYTER_CONFIG_DIR": tmp_path / "config", "JUPYTER_RUNTIME_DIR": tmp_path / "run"}
    env = {**os.environ, "JUPYTER_TOKEN": token, **{k: str(v) for k, v in folders.items()}}
    with subprocess.Popen(command, cwd=tmp_path, env=env) as server:
        try:
            deadline = time.monotonic() + 90
            while not list((tmp_path / "run").glob("jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline, "no server"
                time.sleep(0.2)
            port = json.loads(next((tmp_path / "run").glob("jpserver-*.json")).read_text())["port"]
            yield f"http://127.0.0.1:{port}/lab/tree/{CHAPTER.name}?token={token}"
        finally:
            server.terminate()


def test_a_slider_redraws_its_figure(chromium, lab):
    with browser.visit(chromium, browser.DESKTOP) as tab:
        page = tab.page
        page.set_default_timeout(120_000)
        page.goto(lab)
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
            " === 'idle'"
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
        explorer = page.locator(".widget-vbox").first
        expect(explorer).to_contain_text("falls short by 59.40%", timeout=120_000)
        before = explorer.locator("img").get_attribute("src")
        explorer.locator(".noUi-handle").first.press("ArrowRight")
        expect(explorer).to_contain_text("falls short by 32.33%", timeout=60_000)
        assert explorer.locator("img").get_attribute("src") != before
