"""Obtain Pyodide, which is Python compiled for the browser, and check that it is the tested one."""

from __future__ import annotations

import hashlib
import json
import shutil
import subprocess
import tarfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from hpbasic.errors import UsageError

VERSION = "314.0.8"
SHA256 = {
    "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
    "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
    "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
    "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
    "pyodide-lock.json": "5dc2fc119108bc148c7457dc86e7675b5c87e1cafd420b9c34c1eaef7b36c010",
}
_HINT = (
    f"unpack release {VERSION} of Pyodide, or its npm package, and name it with --pyodide FOLDER"
)
_NPM_SECONDS = 600


def fetch(scratch: Path) -> Path:
    """Have npm download the pinned release, unpack it in `scratch`, and return its folder."""
    npm = shutil.which("npm")
    if npm is None:
        raise UsageError("npm is needed to download Pyodide, and is not installed", hint=_HINT)
    command = [npm, "pack", f"pyodide@{VERSION}", "--loglevel=error"]
    try:
        subprocess.run(command, cwd=scratch, capture_output=True, check=True, timeout=_NPM_SECONDS)
    except subprocess.SubprocessError as error:
        said = (getattr(error, "stderr", None) or b"it gave no answer").decode(errors="replace")
        reason = "; ".join(said.strip().splitlines()[:3])
        raise UsageError(f"npm could not download Pyodide: {reason}", hint=_HINT) from None
    folder = scratch / "pyodide"
    folder.mkdir()
    # `check` names any file that is still missing after this.
    damage = suppress(tarfile.TarError, KeyError, OSError, EOFError)
    with damage, tarfile.open(scratch / f"pyodide-{VERSION}.tgz") as archive:
        for name in SHA256:
            if member := archive.extractfile(f"package/{name}"):
                (folder / name).write_bytes(member.read())
    return folder


def check(folder: Path, warn: Callable[[str], object]) -> str:
    """Return the release in `folder`. A damaged copy of the pinned one is refused."""
    for name in SHA256:
        if not (folder / name).is_file():
            raise UsageError(f"{folder} does not hold Pyodide: {name} is missing", hint=_HINT)
    version = VERSION
    with suppress(OSError, ValueError, KeyError, TypeError):
        version = str(json.loads((folder / "package.json").read_bytes())["version"])
    if version != VERSION and version.partition(".")[0] == VERSION.partition(".")[0]:
        warn(f"{folder} holds Pyodide {version}, and only {VERSION} is tested and checksummed")
        return version
    for name, digest in SHA256.items():
        if hashlib.sha256((folder / name).read_bytes()).hexdigest() != digest:
            detail = f"{folder / name} is damaged, or is not from Pyodide {VERSION}"
            raise UsageError(f"{detail}: its checksum differs", hint=_HINT)
    return VERSION
