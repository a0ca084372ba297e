"""The REPL without a line editor: on a dumb terminal, and with piped input."""

from __future__ import annotations

import sys

from hpbasic.cli.reply_sources import standard_input
from hpbasic.cli.streams import report, tell
from hpbasic.cli.terminal.front import Front, unanswered
from hpbasic.errors import HpBasicError
from hpbasic.intake.data.feed import Feed
from hpbasic.session import events


class PlainFront(Front):
    """For a person at a terminal that cannot edit a line."""

    def read_reply(self, prompt: str) -> str:
        tell(prompt, end="")
        typed = b""
        try:
            typed = standard_input().readline()
        finally:
            if not typed.endswith(b"\n"):
                tell("")
        if not typed:
            raise EOFError
        return typed.decode(sys.stdin.encoding, "replace").rstrip("\r\n")


class PipedFront(Front):
    """An error does not end the script, but shows in the exit status."""

    attended = False

    def __init__(self) -> None:
        self._feed = Feed(standard_input, "standard input")
        self._status = 0
        self._rows = self._stored = 0  # If they are equal, the script has only stored lines.

    def read_reply(self, prompt: str) -> str:
        if not (self._feed.ahead or self._feed.fetch()):
            raise EOFError
        row = self._feed.ahead.popleft().text
        self._rows += bool(row.strip())
        return row

    def begin(self) -> None:
        """A script gets no greeting."""

    def handle(self, event: events.Event) -> None:
        self._stored += isinstance(event, events.LineStored)
        super().handle(event)

    def converse(self) -> int:
        machine = self.session.machine
        try:
            while True:
                self.take_turn()
        except EOFError:
            if self._rows == self._stored and self.session.guard.unsaved:
                self.note("note: the program was not run; add RUN, or use `hpbasic run FILE`")
            if machine.request:
                self.error(unanswered(machine.request))
            return self._status
        except KeyboardInterrupt:
            line = machine.executor.line_reached if machine.state.in_run else None
            raise KeyboardInterrupt(f"in line {line.number}" if line else "") from None

    def halted(self, reason: str, line: str) -> None:
        if reason != "stopped":  # Ctrl-C ends a script, so nothing can go on.
            super().halted(reason, line)

    def error(self, error: HpBasicError, *, refused: bool = False) -> None:
        self._status = max(self._status, report(error))
