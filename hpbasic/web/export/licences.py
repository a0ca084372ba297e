"""The licences of the other people's software that an exported site carries."""

from __future__ import annotations

import sysconfig
from collections.abc import Iterable
from importlib.metadata import distribution
from itertools import takewhile
from pathlib import Path

_PYODIDE = """\
Pyodide is under the Mozilla Public License 2.0, https://mozilla.org/MPL/2.0/.
Its source is at https://github.com/pyodide/pyodide, under the tag {version}. That
repository also names the libraries built into it, such as Emscripten's, with their licences.
Here its files are renamed and compressed, and parts of Python's library are
compiled or left out."""
_PYTHON = """\
Python is under the Python Software Foundation License, https://docs.python.org/3/license.html.
Copyright (c) 2001 Python Software Foundation; All Rights Reserved."""
# The npm package has no copy of its licence, but many systems have.
_MPL = ("/usr/share/common-licenses/MPL-2.0", "/usr/share/licenses/spdx/MPL-2.0.txt")


def licences(pyodide: Path, version: str, libraries: Iterable[str]) -> str:
    """The text of the site's `licences.txt`."""
    python = Path(sysconfig.get_path("stdlib"))
    sections = {
        f"Pyodide {version}": _PYODIDE.format(version=version)
        + _first_of(pyodide / "LICENSE", *map(Path, _MPL)),
        "Python": _PYTHON + _first_of(python / "LICENSE.txt", python.parent / "LICENSE.txt"),
        **dict(map(_library, libraries)),
    }
    parts = (f"{title}\n{'=' * len(title)}\n\n{text.strip()}\n" for title, text in sections.items())
    return "\n\n".join(["This site carries the following software.\n", *parts])


def _first_of(*paths: Path) -> str:
    found = next((path for path in paths if path.is_file()), None)
    return f"\n\n{found.read_text(encoding='utf-8')}" if found else ""


def _library(name: str) -> tuple[str, str]:
    installed = distribution(name)
    files = [file for file in installed.files or () if file.name.upper().startswith("LICEN")]
    text = "\n".join(file.read_text(encoding="utf-8") for file in files)
    if name == "ply":  # It has its licence only as the comment at the head of each module.
        rows = Path(str(installed.locate_file("ply/lex.py"))).read_text("utf-8").splitlines()
        text = "\n".join(row[2:] for row in takewhile(lambda row: row.startswith("#"), rows))
    return f"{name} {installed.version}", text or "Its licence was not installed with it."
