"""What the machine announces as it works, for a session to act on.

Each event is plain data. The machine hands it to one `Listener`, at the moment when it happens.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from hpbasic.errors import HpBasicError
from hpbasic.syntax.tree.line import Line

# What each function key holds, by its number. The main program is under None.
Contents: TypeAlias = dict[int | None, tuple[Line, ...] | str]


class LineStored(NamedTuple):
    """A numbered line was typed. `replaced` is the line that had its number before."""

    line: Line
    replaced: Line | None


class LineDeleted(NamedTuple):
    """A number was typed alone. `line` is None if no line had that number."""

    number: int
    line: Line | None


class RangeDeleted(NamedTuple):
    """DEL has removed these lines."""

    lines: tuple[Line, ...]


class MemoryReplaced(NamedTuple):
    """Programs or keys were erased or replaced. `from_media` means by a cassette or a disc."""

    before: Contents
    from_media: bool


class MemoryStored(NamedTuple):
    """The whole main program, or else all the keys, went to an image that is kept in a file."""

    keys: bool


class CommandBegun(NamedTuple):
    """A command such as LIST is about to be obeyed, perhaps for a function key, as in LIST {f0}."""

    name: str
    key: int | None = None


class LineFetched(NamedTuple):
    """FETCH offers this text for editing."""

    text: str


class CopySwitched(NamedTuple):
    """PRT ALL was turned on or off."""

    is_on: bool


class RunBegun(NamedTuple):
    """A program is about to start afresh, and not to go on from a halt."""


class RunHalted(NamedTuple):
    """The place at which CONT would go on has been set, by STOP, STEP or a breakpoint."""


class ReplyTaken(NamedTuple):
    """INPUT was given typed text, or values that had already been told apart."""

    reply: str | tuple[str, ...]
    for_string: bool


class Failed(NamedTuple):
    """An error that no SERROR has trapped. `refused` means that a line is wrongly spelled."""

    error: HpBasicError
    refused: bool = False


Event: TypeAlias = (
    LineStored
    | LineDeleted
    | RangeDeleted
    | MemoryReplaced
    | MemoryStored
    | CommandBegun
    | LineFetched
    | CopySwitched
    | RunBegun
    | RunHalted
    | ReplyTaken
    | Failed
)
Listener: TypeAlias = Callable[[Event], object]


def ignore(anything: object) -> None:
    """Stands in for a listener when nobody listens."""
