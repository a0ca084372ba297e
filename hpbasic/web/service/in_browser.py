"""Start the service under Pyodide, where `page/scripts/links/worker.js` calls `serve`."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from hpbasic.errors import UsageError
from hpbasic.web.service.dispatch import Service

_PACKAGES = Path(__file__).parents[3]


class OnDemand:
    """An import hook that unpacks a library into `folder` when it is first imported.

    A first printout needs neither mpmath nor chardet, and so need not wait for them.
    `download(name)` gives a library's archive as a JavaScript array, or None if it cannot.
    """

    def __init__(self, names: Iterable[str], download: Callable[[str], Any], folder: Path) -> None:
        self._missing = set(names)
        self._download = download
        self._folder = folder

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        """Put the library in place, and leave the import itself to Python's usual finder."""
        if name not in self._missing:
            return
        import tarfile

        content = self._download(name)
        if content is None:
            hint = "check the connection, and try again"
            raise UsageError(f"the library {name} could not be loaded", hint=hint)
        with tarfile.open(fileobj=io.BytesIO(content.to_bytes())) as archive:
            archive.extractall(self._folder, filter="data")
        self._missing.remove(name)
        sys.path_importer_cache.pop(str(self._folder), None)  # Python remembers what a folder held.


def serve(
    send: Callable[[str], object], libraries: Iterable[str], download: Callable[[str], Any]
) -> Callable[[str], None]:
    """Return the function that takes the page's requests."""
    sys.meta_path.insert(0, OnDemand(libraries, download, _PACKAGES))
    return Service(send).handle
