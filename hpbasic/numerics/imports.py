"""Importing a large library in the middle of a run."""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType


def import_whole(name: str) -> ModuleType:
    """Import a module in such a way that a timeout or Ctrl-C cannot leave it half loaded.

    numpy cannot be imported again after a broken attempt. Python runs signal handlers only in the
    main thread, so another thread does the import, and an interruption waits until it is done.
    """
    if name in sys.modules or sys.platform == "emscripten":  # A browser has no threads or signals.
        return import_module(name)
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as importer:
        return importer.submit(import_module, name).result()
