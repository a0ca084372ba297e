"""Serve the page to a browser on this computer, and to nobody else.

The server listens on the loopback address. It refuses a request whose Host or Origin is not its
own, which keeps other web sites out. The page, its SOURCE and the interpreters also need the token
in the printed address, which keeps this computer's other users out. All files are served from
memory, so no address leads to the disk.
"""

from __future__ import annotations

import re
import secrets
import sys
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import parse_qs

from hpbasic.web.content.files import LARGEST_SCAN, TYPES
from hpbasic.web.local.interpreters import Interpreters

HOST = "127.0.0.1"
LARGEST_REQUEST = 2 * LARGEST_SCAN  # A file grows by a third in base64.

_PRIVATE = ("index.html", "start.json")
_INTERPRETER = re.compile(r"python/([0-9a-f-]{1,40})/(start|ask|end)")
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_NOT_OURS = "Open the whole address that `hpbasic web` printed, with its token."


class PageServer(ThreadingHTTPServer):
    """Serves `files` on `port`, or on any free port if that is 0."""

    request_queue_size = 64  # A browser asks for the page's modules all at once.
    allow_reuse_address = sys.platform != "win32"  # There it would let two servers share a port.

    def __init__(self, files: dict[str, bytes], port: int) -> None:
        self.files = files
        self.token = secrets.token_urlsafe(24)
        self.interpreters = Interpreters()
        super().__init__((HOST, port), _Handler)

    @property
    def address(self) -> str:
        """The page's whole address."""
        return f"http://{HOST}:{self.server_port}/?token={self.token}"

    def server_close(self) -> None:
        self.interpreters.end_all()
        super().server_close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A tab that is closed in the middle of an answer is not worth a traceback."""
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: PageServer
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        name = self._name or "index.html"
        if not self._is_from_own_page() or (name in _PRIVATE and not self._has_token()):
            self._refuse(HTTPStatus.FORBIDDEN, _NOT_OURS)
        elif name not in self.server.files:
            self._refuse(HTTPStatus.NOT_FOUND, "There is no such file.")
        else:
            self._begin(HTTPStatus.OK, TYPES[PurePosixPath(name).suffix])
            self.wfile.write(self.server.files[name])

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "0")
        if not (self._is_from_own_page() and self._has_token()):
            self._refuse(HTTPStatus.FORBIDDEN, _NOT_OURS)
        elif not (found := _INTERPRETER.fullmatch(self._name)):
            self._refuse(HTTPStatus.NOT_FOUND, "There is no such interpreter.")
        elif not re.fullmatch("[0-9]{1,12}", length) or int(length) > LARGEST_REQUEST:
            limit = f"The limit for a request is {LARGEST_REQUEST // 2**20} MB."
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, limit)
        else:
            self._relay(found[1], found[2], self.rfile.read(int(length)))

    def log_message(self, format: str, *args: Any) -> None:
        """The log would fill the terminal, and repeat the token."""

    def _relay(self, name: str, verb: str, request: bytes) -> None:
        interpreters = self.server.interpreters
        if verb == "end":
            interpreters.end(name)
            self._begin(HTTPStatus.NO_CONTENT, "text/plain")
        elif interpreter := interpreters.find(name, start=verb == "start"):
            self._begin(HTTPStatus.OK, "application/x-ndjson")
            try:
                self.wfile.writelines(interpreter.ask(request))
            except OSError:  # The tab has gone.
                interpreters.end(name)
        else:
            reason = "Too many tabs were open, so this one has lost its variables. Try again."
            self._refuse(HTTPStatus.GONE, reason)

    @property
    def _name(self) -> str:
        return self.path.partition("?")[0].removeprefix("/")

    def _is_from_own_page(self) -> bool:
        port = self.server.server_port
        # A browser leaves out port 80.
        hosts = [f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")]
        host, origin = self.headers.get("Host"), self.headers.get("Origin")
        return host in hosts and origin in (None, f"http://{host}")

    def _has_token(self) -> bool:
        given = parse_qs(self.path.partition("?")[2]).get("token", [""])[0]
        return secrets.compare_digest(given.encode(), self.server.token.encode())

    def _begin(self, status: HTTPStatus, content_type: str) -> None:
        self.send_response(status)
        for header, value in {**_HEADERS, "Content-Type": content_type}.items():
            self.send_header(header, value)
        self.end_headers()

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        self._begin(status, "text/plain; charset=utf-8")
        self.wfile.write(reason.encode())
