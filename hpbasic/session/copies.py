"""The numbered copies that RECOVER brings back, such as `copies/17-typed.bas`."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from hpbasic.errors import UsageError
from hpbasic.session.store import FileStore

# The kinds of copy: unsaved lines that a person typed, or that a script did; unsaved lines as
# they were when a run began; and what a file held before it was written over.
TYPED, PIPED, RUN, FILE = "typed", "piped", "run", "file"

# This many of each kind are kept, so that scripts cannot push out what a person typed. Copies of
# files are never dropped.
MOST_COPIES = 100


class Copy(NamedTuple):
    number: int
    kind: str
    path: Path


def copies(store: FileStore) -> list[Copy]:
    """All of them, oldest first."""
    folder = store.own_folder / "copies"
    names = (re.fullmatch(r"([0-9]+)-(\w+)\.bas", name) for name in store.names(folder))
    return sorted(Copy(int(name[1]), name[2], folder / name[0]) for name in names if name)


def keep_copy(store: FileStore, content: bytes, kind: str) -> Copy:
    """Write a new copy, unless the newest one is just the same."""
    older = copies(store)
    same_kind = [copy for copy in older if copy.kind == kind]
    # Another session removes its copy of a run when it ends, so that one cannot be shared.
    if kind != RUN and same_kind and older[-1] == same_kind[-1]:
        with suppress(UsageError):
            if store.read(older[-1].path, len(content)) == content:
                return older[-1]
    number = older[-1].number + 1 if older else 1
    while not store.claim(path := store.own_folder / "copies" / f"{number}-{kind}.bas"):
        number += 1  # Another session has taken that number at the same moment.
    try:
        store.write(path, content)
    except UsageError:
        store.remove(path)
        raise
    for stale in () if kind == FILE else same_kind[: 1 - MOST_COPIES]:
        store.remove(stale.path)
    return Copy(number, kind, path)
