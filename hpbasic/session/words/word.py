"""What a word is, and how its argument is read."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from hpbasic.errors import UsageError
from hpbasic.session.workspace import Workspace


class Word(NamedTuple):
    """A command of the session's own. `action` is given all that was typed after its name."""

    name: str
    arguments: str
    help: str
    action: Callable[[Workspace, str], None]

    @property
    def form(self) -> str:
        """How HELP shows it."""
        return f"{self.name} {self.arguments}".strip()

    @property
    def takes_file(self) -> bool:
        return self.arguments.lstrip("[").startswith('"')


def split_path(space: Workspace, argument: str) -> tuple[Path, str]:
    """The file that an argument starts with, in quotes or not, and the rest of the argument."""
    found = re.fullmatch(r"""(?:"([^"]*)"?|'([^']*)'?|(\S*))(.*)""", argument, re.DOTALL)
    assert found
    name = found[1] or found[2] or found[3]
    if not name or "\0" in name:
        raise UsageError("a file's name is due", hint='put it in quotes, as in "program.bas"')
    return space.store.locate(name), found[4].strip()


def only_path(space: Workspace, argument: str) -> Path:
    """The file that is the whole of an argument."""
    path, rest = split_path(space, argument)
    if rest:
        hint = "a name with blanks needs quotes"
        raise UsageError(f"{rest!r} is left over after the file's name", hint=hint)
    return path
