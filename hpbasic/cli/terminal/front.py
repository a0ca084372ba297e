"""Where a session's lines come from, and where its output goes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

from hpbasic import __version__
from hpbasic.cli.streams import harmless, paper, report, tell
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import HpBasicError, ProgramError

if TYPE_CHECKING:
    from hpbasic.lab.interface import Explanation
    from hpbasic.session.session import Session


class Front(ABC):
    """By default output is plain text on the standard streams."""

    attended = True  # a person types, and watches the display

    @abstractmethod
    def read_reply(self, prompt: str) -> str:
        """Raises EOFError when no more will be typed."""

    def take_turn(self, session: Session) -> None:
        """Read a line and enter it. Raises EOFError to leave."""
        typed = session.keypad.typed
        session.enter(self.read_reply(session.prompt + typed))

    def begin(self, session: Session) -> None:
        self.note(f"hpbasic {__version__}: HP 9830 BASIC. Type HELP for help; Ctrl-D leaves.")

    def converse(self, session: Session) -> int:
        """Take turns until the end. Returns the exit status."""
        while True:
            try:
                self.take_turn(session)
            except KeyboardInterrupt:
                session.interrupted()
            except EOFError:
                return 0

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        """As a `Keyboard`, for a run that takes place outside the session's machine."""
        try:
            return self.read_reply(f"{request.prompt}? ")
        except EOFError:
            raise unanswered(request) from None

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

    def explained(self, explanation: Explanation) -> None:
        from hpbasic.cli.reports import show

        show(explanation)

    def beep(self) -> None:  # noqa: B027
        """BEEP."""


def unanswered(request: InputRequest) -> ProgramError:
    wanted = request.wanted[0]
    return ProgramError(f"INPUT in line {request.line} wants {wanted}, but the input has ended")
