"""Breakpoints, TRACE and STEP: the reasons for looking at each line before it is executed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Statement


class Trace(NamedTuple):
    """The line numbers that TRACE prints. With a `program`, lines of any other are left out."""

    span: range
    program: Program | None


class Debugger:
    """Decides whether a line is halted at or traced. The executor does what it decides."""

    def __init__(self) -> None:
        self.trace: Trace | None = None
        self.stepping = False  # The run is to halt before its next line.
        # They are told apart by identity, since programs on keys use the same line numbers.
        self._breakpoints: list[Statement] = []
        self._passing = False  # A run does not halt again at the line that it goes on with.

    @property
    def is_active(self) -> bool:
        return bool(self.trace or self._breakpoints or self.stepping)

    def set_trace(self, trace: Trace | None) -> None:
        self.trace = trace

    def set_breakpoints(self, lines: Iterable[Line]) -> None:
        self._breakpoints = [line.statement for line in lines]

    def clear(self) -> None:
        """An edit ends tracing and removes the breakpoints."""
        self.trace, self._breakpoints = None, []

    def go_on(self, *, stepping: bool, from_halt: bool) -> None:
        """A run starts or, if `from_halt`, goes on, passing any breakpoint on its first line."""
        self.stepping, self._passing = stepping, from_halt

    def has_breakpoint(self, line: Line) -> bool:
        return any(line.statement is marked for marked in self._breakpoints)

    def halts_before(self, line: Line | None) -> bool:
        """Ask once for each line that is about to begin. None is the place past the last line."""
        passing, self._passing = self._passing, False
        return not passing and (self.stepping or (line is not None and self.has_breakpoint(line)))

    def traces(self, line: Line) -> bool:
        if self.trace is None or line.number not in self.trace.span:
            return False
        own = self.trace.program.get(line.number) if self.trace.program else line
        return own is not None and own.statement is line.statement
