"""Open the calculator and the lab in a web browser.

The page is served to this computer only, until you press Ctrl-C. With --export
it is written as a static site instead, which a class can open from a link with
nothing to install.

examples:
  hpbasic web
  hpbasic web report.pdf
  hpbasic web --export site
"""

from __future__ import annotations

import hashlib
import json
import secrets
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

from hpbasic.cli.progress import Meter
from hpbasic.cli.streams import tell
from hpbasic.devices.files import read_bytes
from hpbasic.errors import UsageError
from hpbasic.intake.programs.sources import MAX_SOURCE_BYTES, NamedBytes
from hpbasic.web.content.files import page_files
from hpbasic.web.local.server import PageServer
from hpbasic.web.service.files import read_file

# A browser keeps a page's work by its port, so the same one is tried first each time.
USUAL_PORT = 9830


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "source",
        nargs="?",
        type=Path,
        metavar="SOURCE",
        help="a program, a report or a cassette image for the page to open; it is never changed",
    )
    parser.add_argument(
        "--listing", type=int, metavar="N", help="which listing to open, if SOURCE holds several"
    )
    parser.add_argument(
        "--port",
        type=int,
        metavar="N",
        help=f"the port to serve on, or 0 for any (default: {USUAL_PORT} if it is free)",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the page's address")
    parser.add_argument(
        "--export", type=Path, metavar="FOLDER", help="write a static site that needs no Python"
    )
    parser.add_argument(
        "--pyodide",
        type=Path,
        metavar="FOLDER",
        help="with --export, take Pyodide from this folder and do not ask npm for it",
    )


def execute(options: Namespace) -> int:
    if options.pyodide and not options.export:
        raise UsageError("--pyodide is only for --export")
    if options.export and options.port is not None:
        raise UsageError("--export serves nothing, so it cannot be used with --port")
    if options.port is not None and not 0 <= options.port <= 65535:
        raise UsageError(f"there is no port {options.port}: ports go from 0 to 65535")
    if options.listing is not None and not options.source:
        raise UsageError("--listing needs a SOURCE")
    files = page_files(local=not options.export, source=_source(options))
    if options.export:
        _export(files, options.export, options.pyodide)
    else:
        _serve(files, options.port, open_browser=not options.no_browser)
    return 0


def _source(options: Namespace) -> dict[str, Any] | None:
    """The page opens a source once for each id: at every start here, and once for a whole site."""
    if not options.source:
        return None
    file = NamedBytes(options.source.name, read_bytes(options.source, MAX_SOURCE_BYTES))
    with Meter("pages") as meter:
        opened = read_file(file, options.listing, meter.show)
    if opened["kind"] == "choice":
        choices = "".join(f"\n  {n}: {each}" for n, each in enumerate(opened["choices"], 1))
        detail = f"{options.source} holds several listings:{choices}"
        raise UsageError(detail, hint="choose one with --listing N")
    digest = hashlib.sha256(json.dumps(opened).encode()).hexdigest()[:16]
    return {"id": digest if options.export else secrets.token_hex(8), "opened": opened}


def _export(files: dict[str, bytes], folder: Path, pyodide: Path | None) -> None:
    from hpbasic.web.export.site import export_site

    tell("Making the site, which takes a little while...")
    size = export_site(files, folder, pyodide, lambda warning: tell(f"warning: {warning}"))
    tell(
        f"The site is in {folder} ({size / 1e6:.1f} MB). Copy that folder to a web host, or try:\n"
        f'  python -m http.server --bind 127.0.0.1 --directory "{folder}"'
    )


def _serve(files: dict[str, bytes], port: int | None, *, open_browser: bool) -> None:
    with _listening(files, port) as server, suppress(KeyboardInterrupt):
        print(server.address, flush=True)
        tell("Open that address in a browser. Ctrl-C ends the server.")
        if open_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()


def _listening(files: dict[str, bytes], port: int | None) -> PageServer:
    try:
        return PageServer(files, USUAL_PORT if port is None else port)
    except OSError as error:
        if port is None:
            return _listening(files, 0)
        hint = "choose another with --port N, or leave the option out"
        raise UsageError(f"cannot serve on port {port}: {error.strerror}", hint=hint) from None
