"""Write the page as a static site, which any plain web host can serve from any folder."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from hpbasic.devices.files import write_atomically
from hpbasic.errors import UsageError
from hpbasic.web.export import packages, pyodide
from hpbasic.web.export.licences import licences

_CONTENTS = "python/contents.json"
_FIRST_NEEDED = ("engine.bin", "library.bin", "hpbasic.bin")


def export_site(
    page: dict[str, bytes], folder: Path, runtime: Path | None, warn: Callable[[str], object]
) -> int:
    """Write `page` with all that it runs on, and return the site's size in bytes.

    `runtime` is a folder that holds Pyodide. Without one, npm downloads it.
    """
    _check_folder(folder, page)
    with TemporaryDirectory(prefix="hpbasic-") as scratch:
        files = page | _python(runtime or pyodide.fetch(Path(scratch)), Path(scratch), warn)
    files["offline.js"] = _service_worker(files.pop("offline.js"), files)
    # The contents come first, since they mark the folder as ours if the export is interrupted.
    for name in sorted(files, key=lambda name: name != _CONTENTS):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, files[name])
    return sum(map(len, files.values()))


def _check_folder(folder: Path, page: dict[str, bytes]) -> None:
    """An earlier export is replaced, but no file of the user's own is."""
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"cannot export to {folder}: it is not a folder")
    for name in () if (folder / _CONTENTS).exists() else (*page, "licences.txt", "python"):
        if (folder / name).exists():
            hint = "name a new folder, or one that holds an earlier export"
            raise UsageError(f"the export would overwrite {folder / name}", hint=hint)


def _python(runtime: Path, stage: Path, warn: Callable[[str], object]) -> dict[str, bytes]:
    version = pyodide.check(runtime, warn)
    packages.gather(runtime, stage)
    packages.precompile(runtime, stage, warn)
    # Many hosts do not know the type of a .mjs or .wasm file, so no name ends in either.
    files = {
        "pyodide.js": (runtime / "pyodide.mjs").read_bytes(),
        "engine.js": (runtime / "pyodide.asm.mjs").read_bytes(),
        "engine.bin": packages.gzipped((runtime / "pyodide.asm.wasm").read_bytes()),
        **packages.pack(stage),
    }
    lock = json.loads((runtime / "pyodide-lock.json").read_bytes())
    contents = {
        "bytes": sum(len(files[name]) for name in _FIRST_NEEDED),
        "onDemand": packages.ON_DEMAND,
        "lock": json.dumps({"info": lock["info"], "packages": {}}),
    }
    libraries = [name for name in (*packages.AT_START, *packages.ON_DEMAND) if name != "hpbasic"]
    return {
        **{f"python/{name}": content for name, content in files.items()},
        _CONTENTS: json.dumps(contents).encode(),
        "licences.txt": licences(runtime, version, libraries).encode("utf-8-sig"),
    }


def _service_worker(template: bytes, files: dict[str, bytes]) -> bytes:
    """Any change to a file changes the digest, which makes a browser renew its copies."""
    digest = hashlib.sha256(b"".join(files.values())).hexdigest()[:16]
    script = template.decode().replace("([]);", f"({json.dumps(list(files))});", 1)
    return script.replace('DIGEST = ""', f'DIGEST = "{digest}"', 1).encode()
