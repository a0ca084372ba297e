"""Where a session's lines come from, and where its output goes."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from hpbasic.cli.streams import harmless, paper, report, tell
from hpbasic.devices.reply_source import InputRequest, Keyboard
from hpbasic.errors import HpBasicError, ProgramError
from hpbasic.interrupts import interrupt_as_stop
from hpbasic.runtime.driver import NeedsReply, answer, drive
from hpbasic.session import events
from hpbasic.session.session import Session
from hpbasic.version import __version__

if TYPE_CHECKING:
    from hpbasic.cli.progress import Meter
    from hpbasic.lab.report.report import Report

_GLANCE = 0.05  # During a WAIT, the STOP key is looked at this often, in seconds.


class Front(ABC):
    """Feeds a session with lines and shows its events, by default as plain text."""

    attended = True  # A person types, and watches the display.
    _meter: Meter | None = None

    def open(self, arithmetic: str = "hp9830", *, strict: bool = False) -> Session:
        """Start a new session, whose events come here."""
        self.session = Session(
            self.handle,
            arithmetic=arithmetic,
            strict=strict,
            attended=self.attended,
            ask=self.reply,
        )
        return self.session

    @abstractmethod
    def read_reply(self, prompt: str) -> str:
        """Read one line. Raises EOFError when no more will be typed."""

    def take_turn(self) -> None:
        """Read a line and enter it. Raises EOFError to leave."""
        self.enter(self.read_reply(self.session.prompt + self.session.keys.typed))

    def enter(
        self,
        text: str,
        keyboard: Keyboard | None = None,
        between: Callable[[], object] | None = None,
    ) -> None:
        """Type a line, and return when the machine rests or wants a reply that `keyboard` lacks.

        Raises EOFError after QUIT, and KeyboardInterrupt once Ctrl-C has halted a run.
        """
        session = self.session
        try:
            session.enter(text)
        finally:
            self._clear_meter()
        if session.has_quit:
            raise EOFError
        with interrupt_as_stop(session):
            status = drive(session, wait=self.wait, between=between)
        # The keyboard is asked out here, so that one Ctrl-C is enough to break into it.
        while keyboard and isinstance(status, NeedsReply) and not status.error:
            answer(session, keyboard, status.request)
            with interrupt_as_stop(session):
                status = drive(session, wait=self.wait, between=between)

    def wait(self, milliseconds: int) -> None:
        """WAIT, which takes time only while somebody watches."""
        end = time.monotonic() + milliseconds / 1000
        while self.attended and not self.session.machine.executor.stop_requested:
            if (left := end - time.monotonic()) <= 0:
                break
            time.sleep(min(left, _GLANCE))

    def begin(self) -> None:
        self.note(f"hpbasic {__version__}: HP 9830 BASIC. Type HELP for help; Ctrl-D leaves.")

    def converse(self) -> int:
        """Take turns until the end. Returns the exit status."""
        while True:
            try:
                self.take_turn()
            except KeyboardInterrupt:
                self.interrupted()
            except EOFError:
                return 0

    def interrupted(self) -> None:
        """Ctrl-C has ended a run, an INPUT or a command."""
        self.session.keys.clear_line(ending_auto=True)
        if self.session.machine.request or self.session.machine.executor.is_busy:
            self.session.stop()
            drive(self.session)

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        """As a `Keyboard`, for a run that takes place outside the session's machine."""
        try:
            return self.read_reply(f"{request.prompt}? ")
        except EOFError:
            raise unanswered(request) from None

    def handle(self, event: events.Event) -> None:
        """Show one event of the session."""
        match event:
            case events.Printed(line, is_basic):
                (self.listed if is_basic else self.printed)(line)
            case events.Answered(text):
                self.answered(text)
            case events.Displayed(text):
                self.displayed(text)
            case events.Notice(text):
                self.note(text)
            case events.Paused(reason, line):
                self.halted(reason, line)
            case events.Failed(error, refused):
                self.error(error, refused=refused)
            case events.LineFetched(line):
                self.fetched(line)
            case events.Progressed(done, total, unit):
                self.progressed(done, total, unit)
            case events.ReportMade(made):
                self._clear_meter()
                self.reported(made)
            case events.RunBegun() if self.attended and (data := self.session.replies.standing):
                # REPLIES outlives SCRATCH and LOAD, so it may have been meant for another program.
                self.note(f"INPUT gets its replies from {data.name}")
            case events.Beeped():
                self.beep()

    def progressed(self, done: int, total: int, unit: str) -> None:
        from hpbasic.cli.progress import Meter

        self._meter = self._meter or Meter(unit)
        self._meter.show(done, total)

    def _clear_meter(self) -> None:
        if self._meter:
            self._meter.clear()
            self._meter = None

    # ---- output ----

    def printed(self, line: str) -> None:
        paper()(line)

    def listed(self, line: str) -> None:
        """A printed line that is BASIC."""
        self.printed(line)

    def answered(self, text: str) -> None:
        """The result of a calculation, or of a command such as VARS or HELP."""
        self.printed(harmless(text))

    def displayed(self, text: str) -> None:
        tell(text)

    def note(self, text: str) -> None:
        tell(text)

    def halted(self, reason: str, line: str) -> None:
        """`line` is where CONT goes on."""
        self.note(f"{reason}; CONT goes on with {line}")

    def error(self, error: HpBasicError, *, refused: bool = False) -> None:
        """If `refused`, the line at fault was just typed or read, and is worth mending."""
        report(error)

    def fetched(self, line: str) -> None:
        self.displayed(line)

    def reported(self, made: Report) -> None:
        from hpbasic.cli.reports import show

        show(made)

    def beep(self) -> None:  # noqa: B027
        """BEEP."""


def unanswered(request: InputRequest) -> ProgramError:
    """The error for an INPUT that is still waiting when the input ends."""
    wanted = request.wanted[0]
    return ProgramError(f"INPUT in line {request.line} wants {wanted}, but the input has ended")
