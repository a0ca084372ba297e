"""The two ways to start the page, for the browser tests, the benchmark and the README's picture."""

import gzip
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.support import ROOT

NODE_MODULES = ROOT / ".ci" / "js" / "node_modules"
PYODIDE = NODE_MODULES / "pyodide"
CHROMIUM = shutil.which("chromium")
HPBASIC = [sys.executable, "-m", "hpbasic"]

needs_tools = pytest.mark.skipif(
    not (CHROMIUM and PYODIDE.is_dir()), reason="Chromium is absent, or .ci/web has not been run"
)


def export(folder):
    command = [*HPBASIC, "web", "--export", folder, "--pyodide", PYODIDE]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "warning" not in done.stderr
    return folder


def compressed_size(folder):
    """The bytes of a whole site, from a host that compresses what it sends."""
    return sum(
        len(gzip.compress(path.read_bytes())) for path in folder.rglob("*") if path.is_file()
    )


@contextmanager
def local_server(*arguments):
    """Yields the address, and a function that takes the server away."""
    command = [*HPBASIC, "web", "--no-browser", "--port", "0", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip(), lambda: (server.kill(), server.wait())
        finally:
            server.terminate()


class _PlainHost(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


class _QuietServer(ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, request, address):
        """A worker that is ended drops its downloads."""


@contextmanager
def static_host(folder):
    """As `local_server`. The site is served under a path, with no special headers."""
    server = _QuietServer(("127.0.0.1", 0), partial(_PlainHost, directory=folder.parent))
    threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()

    def take_away():
        server.shutdown()
        server.server_close()

    try:
        yield f"http://127.0.0.1:{server.server_port}/{folder.name}/", take_away
    finally:
        take_away()
