import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from book.tooling import browser, notebooks

SITE = notebooks.ROOT / "_build" / "html"


@pytest.fixture(scope="module")
def chromium():
    with browser.chromium() as launched:
        yield launched


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module", params=["file", "server"])
def site(request):
    """The address of the built book: on disk, and on a local server."""
    assert (SITE / "index.html").exists(), "build the book first: make book"
    if request.param == "file":
        yield SITE.as_uri()
        return
    handler = functools.partial(QuietHandler, directory=SITE)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture
def tab(chromium):
    with browser.visit(chromium, browser.PHONE) as visit:
        yield visit
