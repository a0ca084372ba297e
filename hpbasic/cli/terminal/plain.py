"""The REPL without a line editor: on a dumb terminal, and with piped input."""

from __future__ import annotations

import sys

from hpbasic.cli.reply_sources import standard_input
from hpbasic.cli.streams import report, tell
from hpbasic.cli.terminal.front import Front, unanswered
from hpbasic.errors import HpBasicError
from hpbasic.intake.data.feed import Feed
from hpbasic.session.session import Session
from hpbasic.syntax.tree.line import Line


class PlainFront(Front):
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

    def read_reply(self, prompt: str) -> str:
        if not (self._feed.ahead or self._feed.fetch()):
            raise EOFError
        return self._feed.ahead.popleft().text

    def begin(self, session: Session) -> None:
        """No greeting."""

    def converse(self, session: Session) -> int:
        only_stored = True
        try:
            while True:
                self.take_turn(session)
                only_stored &= isinstance(session.keypad.done, Line) or not session.keypad.ended
        except EOFError:
            if only_stored and session.guard.unsaved:
                self.note("note: the program was not run; add RUN, or use `hpbasic run FILE`")
            if request := session.machine.request:
                self.error(unanswered(request))
            return self._status
        except KeyboardInterrupt:
            line = session.machine.line_reached if session.machine.in_run else None
            raise KeyboardInterrupt(f"in line {line.number}" if line else "") from None

    def error(self, error: HpBasicError, *, refused: bool = False) -> None:
        self._status = max(self._status, report(error))
