"""A run's paper, and where on it each number stands."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from hpbasic.devices.printer import Printer
from hpbasic.errors import ProgramError
from hpbasic.lab.runs.captions import Caption, captions
from hpbasic.numerics.contract import Value
from hpbasic.runtime.io.observer import Form, Observer
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.statements.control import Rem
from hpbasic.syntax.tree.line import Line

MOST_PRINTED = 100_000  # lines, and numbers


class Entry(NamedTuple):
    line: int
    ordinal: int  # among all the numbers that the line has printed, from 0
    caption: Caption
    text: str
    form: Form
    row: int
    column: int
    value: Value


class Transcript(Observer):
    """Takes the paper from `printer`. A subclass keeps `line` up to date."""

    def __init__(self, printer: Printer, program: Program) -> None:
        self.paper: list[str] = []
        self.entries: list[Entry] = []
        self.line = Line(0, Rem(""))
        self.overfull = False
        self._printer = printer
        self._program = program
        self._counts: Counter[tuple[int, bool]] = Counter()
        self._captions: dict[int, tuple[Line, list[Caption]]] = {}
        printer.feed = self._feed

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
        entry = Entry(line.number, count, caption, text, form, len(self.paper), column, value)
        if on_paper:
            self.entries.append(entry)
            self.overfull |= len(self.entries) > MOST_PRINTED
        else:
            self.number_sent_elsewhere(entry)

    def number_sent_elsewhere(self, entry: Entry) -> None:
        """To the display, a string, or a device other than the printer."""

    def refusal(self) -> ProgramError:
        """For a subclass to raise as a line begins, once the transcript is `overfull`."""
        return ProgramError(
            f"stopped: the lab keeps at most {MOST_PRINTED} printed lines or numbers",
            hint="print less; `hpbasic run` has no such limit",
        )

    def _feed(self, text: str) -> None:
        self.paper.append(text)
        self.overfull |= len(self.paper) > MOST_PRINTED
