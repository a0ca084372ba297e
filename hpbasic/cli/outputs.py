"""Checks, before a run, the files that a command is going to write."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from hpbasic.devices.files import check_writable
from hpbasic.errors import UsageError


def check_outputs(outputs: Iterable[Path | None], options: Namespace) -> None:
    """Refuse a file that cannot be written, that is named twice, or that the command reads."""
    given = vars(options)
    tapes = given.get("tape") or []
    inputs = [given.get(name) for name in ("source", "input", "disc")] + given.get("merge", [])
    for tape in map(str, tapes if isinstance(tapes, list) else [tapes]):
        inputs += [tape, tape.partition("=")[2]]
    earlier: list[Path] = []
    for output in filter(None, outputs):
        check_writable(output)
        if _is_standard_input(output) or any(_is_same(output, path) for path in inputs if path):
            raise UsageError(f"cannot write {output}: it is one of the files being read")
        if any(_is_same(output, path) for path in earlier):
            raise UsageError(f"cannot write {output} twice: two options both name it")
        earlier.append(output)


def _is_same(path: Path, other: Path | str) -> bool:
    with suppress(OSError):
        return path.samefile(other)
    return os.path.realpath(path) == os.path.realpath(other)


def _is_standard_input(path: Path) -> bool:
    with suppress(OSError, ValueError):
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
    return False
