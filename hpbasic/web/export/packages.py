"""Gather the Python code that the site runs, compile it for Pyodide, and pack it."""

from __future__ import annotations

import gzip
import io
import lzma
import re
import shutil
import subprocess
import tarfile
import zipfile
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from hpbasic.errors import UsageError

AT_START = ("hpbasic", "ply")
ON_DEMAND = ("mpmath", "chardet")

# Compiled extensions cannot run in a browser, and chardet keeps the Python source beside its own.
_LEFT_OUT = ("__pycache__", "*.so", "*.pyd", "*.c", "*.pyi", "*.yaml", "tests")
_NOT_FOR_THE_BROWSER = "cli programs docs web/page web/content web/local web/export intake/pages"
# The reader of scans needs scipy, but these two let the site recognise a scan and say so.
_KEPT = ("intake/pages/__init__.py", "intake/pages/formats.py")
# Parts of Python's library that nothing on the page imports. Together they weigh 0.7 MB.
UNUSED_LIBRARY = """
    _pydatetime _pyio _pyrepl bdb configparser ctypes doctest email ftplib http imaplib ipaddress
    mailbox optparse pdb pickletools plistlib profile pstats pydoc smtplib socketserver sqlite3
    trace unittest wave wsgiref xml xmlrpc
""".split()  # noqa: SIM905
_NODE_SECONDS = 600


def gather(pyodide: Path, stage: Path) -> None:
    """Copy the installed packages to `stage/packages`, and Python's library to `stage/library`."""
    for name in (*AT_START, *ON_DEMAND):
        spec = find_spec(name)
        if spec is None or spec.origin is None:
            raise UsageError(f"the library {name} is not installed", hint="install hpbasic again")
        ignore = shutil.ignore_patterns(*_LEFT_OUT)
        shutil.copytree(Path(spec.origin).parent, stage / "packages" / name, ignore=ignore)
    own = stage / "packages" / "hpbasic"
    for folder in _NOT_FOR_THE_BROWSER.split():
        for path in {*_files(own / folder)} - {own / name for name in _KEPT}:
            path.unlink()
    with zipfile.ZipFile(pyodide / "python_stdlib.zip") as library:
        names = [
            name for name in library.namelist() if re.split("[./]", name)[0] not in UNUSED_LIBRARY
        ]
        library.extractall(stage / "library", names)


def precompile(pyodide: Path, stage: Path, warn: Callable[[str], object]) -> None:
    """Spare each visitor the compiling. Only Pyodide's own Python can do it, and Node runs that."""
    slower = "so the site will start some seconds later than it could"
    node = shutil.which("node")
    if node is None:
        warn(f"Node is not installed, {slower}")
        return
    script = Path(__file__).with_name("precompile.mjs")
    command = [node, str(script), str(pyodide.resolve()), str(stage)]
    try:
        subprocess.run(command, capture_output=True, check=True, timeout=_NODE_SECONDS)
    except (subprocess.SubprocessError, OSError):
        warn(f"Node could not run Pyodide, {slower}")


def pack(stage: Path) -> dict[str, bytes]:
    """The archives, by the names under which `worker.js` asks for them."""
    packages = stage / "packages"
    library = io.BytesIO()
    # Its files are not compressed one by one, since the whole then compresses better.
    with zipfile.ZipFile(library, "w") as archive:
        for path in _files(stage / "library"):
            name = path.relative_to(stage / "library").as_posix()
            archive.writestr(zipfile.ZipInfo(name), path.read_bytes())
    return {
        "library.bin": gzipped(library.getvalue()),
        "hpbasic.bin": gzipped(_tar(packages, AT_START)),
        **{f"{name}.bin": lzma.compress(_tar(packages, (name,))) for name in ON_DEMAND},
    }


def gzipped(content: bytes) -> bytes:
    """In the format that browsers unpack. The same content always gives the same bytes."""
    return gzip.compress(content, compresslevel=9, mtime=0)


def _files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def _tar(parent: Path, names: tuple[str, ...]) -> bytes:
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w", format=tarfile.USTAR_FORMAT) as archive:
        for path in (path for name in names for path in _files(parent / name)):
            member = tarfile.TarInfo(path.relative_to(parent).as_posix())
            member.size = path.stat().st_size
            archive.addfile(member, io.BytesIO(path.read_bytes()))
    return content.getvalue()
