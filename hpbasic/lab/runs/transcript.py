"""What a run printed, where on the paper each number stands, and the path that the run took."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hpbasic.devices.printer import Printer
from hpbasic.errors import HpBasicError, ProgramError
from hpbasic.interrupts import TimedOut
from hpbasic.lab.runs.captions import Caption, captions
from hpbasic.numerics.contract import Value
from hpbasic.runtime.io.observer import Form, Observer
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.statements.advanced import FillMask
from hpbasic.syntax.statements.control import Rem
from hpbasic.syntax.statements.extended_io import Output
from hpbasic.syntax.tree.expressions import StringVariable
from hpbasic.syntax.tree.line import Line

MOST_PRINTED = 100_000  # lines, and numbers
LINES_REMEMBERED = 200_000
_LINES_BETWEEN_PULSES = 2048


class Stopped(ProgramError):
    """The lab has ended a run that printed too much, or that had no end in sight."""


class Entry(NamedTuple):
    """A number as it was sent out. `row` and `column` count from 0, and `text` starts there."""

    line: int
    ordinal: int  # among all the numbers that the line has printed, from 0
    caption: Caption
    text: str
    form: Form
    row: int
    column: int


class Trail(NamedTuple):
    """The lines that a run executed: the first of them, their count and a checksum of all."""

    start: Sequence[int]
    length: int
    checksum: int


class Transcript(Observer):
    """Takes the paper from `printer`, and stops the run after `most_lines` lines.

    `pulse` is told the count of lines now and then, so that a long run can show its progress.
    """

    def __init__(
        self,
        printer: Printer,
        program: Program,
        most_lines: int | None = None,
        pulse: Callable[[int], object] | None = None,
    ) -> None:
        self.paper: list[str] = []
        self.line = Line(0, Rem(""))
        self.length = 0
        self._most_lines, self._pulse = most_lines, pulse
        self._start, self._checksum = array("i"), 0
        self._numbers = 0
        self._overfull = False
        self._printer, self._program = printer, program
        self._counts: Counter[tuple[int, bool]] = Counter()
        self._captions: dict[int, tuple[Line, list[Caption]]] = {}
        printer.feed = self._feed

    @property
    def trail(self) -> Trail:
        """The path so far."""
        return Trail(self._start, self.length, self._checksum)

    @property
    def writes_a_string(self) -> bool:
        """Whether the line under way turns numbers into text that the program can read again."""
        statement = self.line.statement
        if isinstance(statement, Output):
            return isinstance(statement.destination, StringVariable)
        return isinstance(statement, FillMask)

    def line_begun(self, line: Line) -> None:
        if self._overfull:
            raise Stopped(
                f"stopped: the lab keeps at most {MOST_PRINTED} printed lines or numbers",
                hint="print less; `hpbasic run` has no such limit",
            )
        if self.length == self._most_lines:
            raise Stopped(f"no end in sight after {self.length} lines")
        self.line = line
        self.length += 1
        self._checksum = hash((self._checksum, line.number))
        if self.length <= LINES_REMEMBERED:
            self._start.append(line.number)
        if self._pulse and not self.length % _LINES_BETWEEN_PULSES:
            self._pulse(self.length)

    def line_resumed(self, line: Line) -> None:
        self.line = line

    def number_printed(self, value: Value, text: str, on_paper: bool, form: Form) -> None:
        line = self.line
        on_paper &= self._printer.unfinished.endswith(text)  # OUTPUT may have filled a string
        known = self._captions.get(line.number)
        if known is None or known[0] is not line:  # LINK can bring another line of this number
            known = self._captions[line.number] = line, captions(line, self._program)
        count = self._counts[line.number, on_paper]
        self._counts[line.number, on_paper] += 1
        caption = known[1][count % len(known[1])]
        column = len(self._printer.unfinished) - len(text)
        entry = Entry(line.number, count, caption, text, form, len(self.paper), column)
        if on_paper:
            self._numbers += 1
            self._overfull |= self._numbers > MOST_PRINTED
            self.number_put_on_paper(entry, value)
        else:
            self.number_sent_elsewhere(entry, value)

    def number_put_on_paper(self, entry: Entry, value: Value) -> None:
        """For a subclass to keep what it needs."""

    def number_sent_elsewhere(self, entry: Entry, value: Value) -> None:
        """To the display, a string, or a device other than the printer."""

    def _feed(self, text: str) -> None:
        self.paper.append(text)
        self._overfull |= len(self.paper) > MOST_PRINTED


def was_cut_short(error: HpBasicError | None) -> bool:
    """Whether a run was ended from outside, so that nobody knows how it would have ended."""
    return isinstance(error, TimedOut | Stopped)
