"""A row of a listing with what the machine makes of it, and notes about rows."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from hpbasic.errors import HpBasicError, Origin
from hpbasic.syntax.listing import listed_line, whole_line
from hpbasic.syntax.parsing.parser import parse_line
from hpbasic.syntax.tree.line import Line

_NUMBERED = re.compile(r"\s*([0-9]{1,5})")
_MISREAD_NUMBER = re.compile(
    r"\s*([0-9OoDQlIi|!ZzSsGbTBg]{1,4})( +|(?<=[0-9])(?=[A-Z]{3}))(?=[A-Za-z]|[0-9]+=)"
)
_AS_DIGITS = str.maketrans("OoDQlIi|!ZzSsGbTBg", "000011111225566789")


class Note(NamedTuple):
    """Something to tell about a row: its kind is error, repaired, warning or note.

    `column` is an index into the typed line. A repair also has the line before and after it.
    """

    origin: Origin
    line: int | None
    column: int | None
    message: str
    kind: str = "warning"
    before: str = ""
    after: str = ""

    def rows(self) -> list[str]:
        """The rows to show: the place and the message, and for a repair the line's two forms."""
        column = (self.column or 0) + 1
        heading = f"{self.origin.file}:{self.origin.row}:{column}: {self.kind}: {self.message}"
        change = [f"    before: {self.before}", f"    after:  {self.after}"] if self.after else []
        return [*heading.split("\n"), *change]

    def __str__(self) -> str:
        return "\n".join(self.rows())


class Entry(NamedTuple):
    """A row of text, where it came from, and what happens when it is typed in."""

    text: str
    origin: Origin
    outcome: Line | int | HpBasicError  # a number alone deletes a line

    @property
    def line(self) -> Line | None:
        return self.outcome if isinstance(self.outcome, Line) else None

    @property
    def refused(self) -> bool:
        return isinstance(self.outcome, HpBasicError)

    @property
    def number(self) -> int | None:
        """The line's number; for a refused line, the one that was probably meant."""
        if isinstance(self.outcome, Line):
            return self.outcome.number
        if isinstance(self.outcome, int):
            return self.outcome
        if misread := misread_number(self.text):
            return misread[0]
        numbered = _NUMBERED.match(self.text)
        return int(numbered[1]) if numbered else None

    def note(self, message: str, column: int | None = None, kind: str = "warning") -> Note:
        return Note(self.origin, self.number, column, message, kind)


def enter(text: str, origin: Origin) -> Entry:
    """Parse a row as the machine would. A refusal is kept in the entry, and not raised."""
    try:
        return Entry(text, origin, parse_line(text, origin))
    except HpBasicError as error:
        error.text, error.origin = text, origin
        return Entry(text, origin, error.with_traceback(None))


def entries_of(lines: Iterable[Line], name: str) -> list[Entry]:
    """Stored lines as entries. Those that came from no file are placed in `name`."""
    entries = []
    for row, line in enumerate(lines, 1):
        text = listed_line(line) if line.secured else line.text or whole_line(line)
        entry = Entry(text, line.origin or Origin(name, row), line)
        # A line from a cassette has no columns until it is typed.
        retyped = entry if line.text else enter(text, entry.origin)
        entries.append(retyped if retyped.line else entry)
    return entries


def misread_number(text: str) -> tuple[int, str] | None:
    """For a row such as `1O0 END`: the number that its first word looks like, and the rest."""
    match = _MISREAD_NUMBER.match(text)
    if match is None or match[1].isdigit():
        return None
    return int(match[1].translate(_AS_DIGITS)), text[match.end() :]
