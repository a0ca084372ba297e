"""The REPL on a terminal that can edit a line."""

from __future__ import annotations

import shutil
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from textwrap import fill
from typing import TYPE_CHECKING

from prompt_toolkit.document import Document

from hpbasic.cli.streams import harmless
from hpbasic.cli.terminal.colours import coloured, tinted
from hpbasic.cli.terminal.editor import Editor, Typed, painted_prompt
from hpbasic.cli.terminal.front import Front
from hpbasic.devices.display import WIDTH
from hpbasic.errors import BasicError, HpBasicError
from hpbasic.session.session import Session

if TYPE_CHECKING:
    from hpbasic.lab.interface import Explanation

REFRESH = 0.1  # seconds between two drawings of the display during a run
_ERASE_ROW = "\r\x1b[K"


class TerminalFront(Front):
    def __init__(self) -> None:
        self._offer = Document()  # what the editor starts with
        self._keeps_refused = self._was_shown = True
        self._lock = threading.RLock()
        self._status = ""  # the row under the output, while a run lasts
        self._quiet = threading.Event()  # set while something else has the terminal

    def begin(self, session: Session) -> None:
        self._editor = Editor(session)
        super().begin(session)

    def converse(self, session: Session) -> int:
        with _keys_held_back():
            return super().converse(session)

    def read_reply(self, prompt: str) -> str:
        self._hush()
        typed = self._editor.read(prompt, Document(), is_reply=True)
        if not typed.shown:
            self._write(painted_prompt(prompt, True) + harmless(typed.rows[0]))
        return typed.rows[0]

    def take_turn(self, session: Session) -> None:
        keypad, is_reply = session.keypad, session.machine.request is not None
        start, self._offer = self._offer, Document()
        if keypad.auto_step and not start.text:
            self._warn_of_replacing(session)
        try:
            start = start if start.text else Document(keypad.typed)
            typed = self._editor.read(session.prompt, start, is_reply=is_reply)
        except KeyboardInterrupt:
            if is_reply:
                raise
            keypad.enter("{CLEAR}")
            return
        # Keys typed ahead were meant for an empty line, not for the middle of a refused one.
        self._keeps_refused, self._was_shown = not typed.more_waiting, typed.shown
        with self._showing_progress(session):
            self._enter_rows(session, typed)
        if typed.rest:
            self._offer = Document(keypad.typed * (not typed.rest[0].isdigit()) + typed.rest)

    def _enter_rows(self, session: Session, typed: Typed) -> None:
        keypad, offered = session.keypad, session.keypad.typed
        for position, row in enumerate(typed.rows):
            if position == 0 and not (keypad.auto_step and row.startswith(offered)):
                keypad.typed = ""  # the editor's line has all of it
            elif position == 0:
                row = row.removeprefix(offered)
            if not typed.shown:
                if keypad.auto_step and not row.strip():
                    continue
                is_reply = session.machine.request is not None
                whole = row if row.lstrip()[:1].isdigit() else keypad.typed + row
                echo = harmless(whole) if is_reply else coloured(whole)
                self._write(painted_prompt(session.prompt, is_reply) + echo)
            session.enter(row)

    def _warn_of_replacing(self, session: Session) -> None:
        number = session.keypad.typed.strip()
        if number.isdigit() and (line := session.machine.program.get(int(number))):
            self.note(f"line {line.number} exists; Enter alone leaves it and ends AUTO")

    # ---- the row that shows a run ----

    @contextmanager
    def _showing_progress(self, session: Session) -> Iterator[None]:
        def refresh() -> None:
            while not self._quiet.wait(REFRESH):
                line = session.machine.line_reached
                place = f" line {line.number}" if line and line.number else ""
                shown = tinted("error", f"[{session.shown:{WIDTH}}]")
                with self._lock:
                    if not self._quiet.is_set():
                        self._draw(f"{shown} running{place}; Ctrl-C stops")

        self._quiet.clear()
        thread = threading.Thread(target=refresh, daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._hush()
            thread.join()

    def _hush(self) -> None:
        with self._lock:
            self._quiet.set()
            self._draw("")

    def _draw(self, status: str) -> None:
        if status != self._status:
            self._status = status
            # Without wrapping, so that a narrow terminal still has just one row to erase.
            print(f"{_ERASE_ROW}\x1b[?7l{status}\x1b[?7h", end="", flush=True)

    # ---- output ----

    def _write(self, text: str) -> None:
        encoding = sys.stdout.encoding
        with self._lock:
            self._draw("")
            print(text.encode(encoding, "replace").decode(encoding), flush=True)

    def printed(self, line: str) -> None:
        self._write(harmless(line))

    def listed(self, line: str) -> None:
        self._write(coloured(line))

    def displayed(self, text: str) -> None:
        self._write(tinted("display", text))

    def note(self, text: str) -> None:
        self._write(tinted("note", _wrapped(text)))

    def halted(self, reason: str, line: str) -> None:
        self._write(tinted("note", f"{reason}; CONT goes on with ") + coloured(line))

    def error(self, error: HpBasicError, *, refused: bool = False) -> None:
        stays = refused and self._keeps_refused and not self._offer.text and error.text
        if stays:
            self._offer = Document(error.text, min(error.column or 0, len(error.text)))
        headline, *rest = error.report().split("\n")
        if isinstance(error, BasicError):
            headline += f": {rest.pop(0).strip()}"
        start = len(error.headline)
        message = _wrapped(headline)
        self._write(tinted("error", message[:start]) + harmless(message[start:]))
        for row in rest:
            if row.startswith("  hint: "):
                self._write(harmless(_wrapped(row)))
            elif error.origin or not (stays and self._was_shown):  # or it stands just above
                self._write(harmless(row))

    def fetched(self, line: str) -> None:
        self._offer = Document(line)

    def explained(self, explanation: Explanation) -> None:
        self._hush()
        super().explained(explanation)

    def beep(self) -> None:
        print("\a", end="", flush=True)


def _wrapped(message: str) -> str:
    """A path is never broken, so that it can be copied."""
    width = shutil.get_terminal_size().columns - 1
    return fill(
        message,
        max(width, WIDTH),
        subsequent_indent="  ",
        break_long_words=False,
        break_on_hyphens=False,
    )


@contextmanager
def _keys_held_back() -> Iterator[None]:
    """Keys pressed during a run wait unseen for the editor. Only Ctrl-C acts at once."""
    if sys.platform == "win32":  # pragma: no cover
        yield
        return
    import termios
    import tty

    before = termios.tcgetattr(sys.stdin)
    tty.setcbreak(sys.stdin, termios.TCSANOW)
    try:
        yield
    finally:
        with suppress(termios.error):  # the terminal may be gone
            termios.tcsetattr(sys.stdin, termios.TCSANOW, before)
