"""Every file of the page that both the local server and an exported site provide."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from hpbasic.intake.text.encoding import MAX_BYTES
from hpbasic.numerics.registry import named_formats
from hpbasic.version import __version__
from hpbasic.web.content.examples import FIT, examples
from hpbasic.web.content.lessons import lessons
from hpbasic.web.service.editor import colour

_PAGE = Path(__file__).parents[1] / "page"
LARGEST_SCAN = 64 * 2**20  # The page holds a file in memory several times over as it sends it.
TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}


def page_files(*, local: bool, source: dict[str, Any] | None = None) -> dict[str, bytes]:
    """The contents by their paths in the site. The page opens `source` once, as a dropped file."""
    offered = examples()
    rows = offered[0]["work"]["program"].split("\n")
    start = {
        "local": local,
        "version": __version__,
        "work": offered[0]["work"],
        "rows": dict(zip(rows, colour(rows), strict=True)),
        "machines": _machines(),
        "largestFile": MAX_BYTES,
        "largestScan": LARGEST_SCAN if local else MAX_BYTES,
        "source": source,
    }
    library = {"examples": offered, "lessons": lessons(), "fit": FIT}
    paths = sorted(path for path in _PAGE.rglob("*") if path.suffix in TYPES)
    return {
        **{path.relative_to(_PAGE).as_posix(): path.read_bytes() for path in paths},
        "start.json": json.dumps(start, separators=(",", ":")).encode(),
        "library.json": json.dumps(library, separators=(",", ":")).encode(),
    }


def _machines() -> list[dict[str, Any]]:
    """The width of a hexadecimal machine is given in bits."""
    return [
        {
            "name": name,
            "title": f"{each.title} ({each.year})",
            "base": each.radix,
            "width": each.places * (4 if each.radix == 16 else 1),
        }
        for name, each in named_formats().items()
    ]
