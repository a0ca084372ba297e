"""A row of a listing with what the machine makes of it, and notes about rows."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from hpbasic.errors import HpBasicError, Origin, ProgramError
from hpbasic.syntax.listing import listed_line, whole_line
from hpbasic.syntax.parsing.parser import parse_line, refusal_without_disc
from hpbasic.syntax.tree.line import Line

_NUMBERED = re.compile(r"\s*([0-9]{1,5})")
_LIKE_DIGITS, _DIGITS = "OoDQ@©ØølIi|!ZzSs§GbTBg", "00000000111112255566789"
_AS_DIGITS = str.maketrans(_LIKE_DIGITS, _DIGITS)
_HEAD = rf"""(?x)
    \s{{0,80}}
    (?P<margin> (?: (?: [^A-Za-z0-9\s] | [A-Z]?[a-z]{{1,2}}(?=\s) ) \s{{0,80}} ){{0,5}}? )
    (?P<digits> [0-9{_LIKE_DIGITS}]{{1,5}} )
    (?P<marks> [^A-Za-z0-9\s$=(\[]{{0,2}} )
    (?: \s+ | (?<![A-Za-z]) (?=[A-Z]{{3}}) | (?<=[.,:]) (?=[A-Z]) )
    (?= [^\s=] ) (?! [0-9]+\s+[A-Za-z] )"""


class Head(NamedTuple):
    """The start of a row: specks in the margin, a line number as scanned, and marks after it."""

    margin: str
    digits: str
    marks: str
    start: int  # the column of the digits
    end: int  # the column of the statement

    @property
    def number(self) -> int:
        return int(self.digits.translate(_AS_DIGITS))

    @property
    def is_plain(self) -> bool:
        return self.digits.isdigit() and not self.margin and not self.marks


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
        if head := head_of(self.text):
            return head.number
        numbered = _NUMBERED.match(self.text)
        return int(numbered[1]) if numbered else None

    def note(self, message: str, column: int | None = None, kind: str = "warning") -> Note:
        return Note(self.origin, self.number, column, message, kind)


class Repair(NamedTuple):
    """A listing as far as it could be mended."""

    entries: list[Entry]
    notes: list[Note]
    doubts: list[ProgramError]  # where two repairs cost the same, and would behave differently
    is_scan: bool


def enter(text: str, origin: Origin, *, hints: bool = True) -> Entry:
    """Parse a row as the machine would. A refusal is kept in the entry, and not raised.

    The disc's statements are accepted, so that repair leaves them alone; see `on_machine`.
    """
    try:
        return Entry(text, origin, parse_line(text, origin, disc=True, hints=hints))
    except HpBasicError as error:
        error.text, error.origin = text, origin
        return Entry(text, origin, error.with_traceback(None))


def on_machine(entry: Entry, *, disc: bool) -> Entry:
    """The entry as a machine with or without the mass memory ROM takes it."""
    if disc or isinstance(entry.outcome, int):
        return entry
    if isinstance(entry.outcome, Line):
        return entry._replace(outcome=refusal_without_disc(entry.outcome) or entry.outcome)
    try:
        parse_line(entry.text, entry.origin)
    except HpBasicError as plain:  # The disc's grammar may have refused it in another way.
        if plain.number != entry.outcome.number or not entry.outcome.hint.startswith(plain.hint):
            plain.text = entry.text
            return entry._replace(outcome=plain.with_traceback(None))
    return entry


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


def head_of(text: str) -> Head | None:
    """The start of a row such as `10 END`, `1O0 END` or `-10. END`, if it has a number at all."""
    match = re.match(_HEAD, text)
    if match is None or (match["margin"] and not any(map(str.isdigit, match["digits"]))):
        return None
    margin, digits, marks = match.groups()
    return Head(margin.strip(), digits, marks, match.start("digits"), match.end())
