"""The REPL on a terminal that can edit a line."""

from __future__ import annotations

import shutil
import sys
import threading
from collections import deque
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
    from hpbasic.lab.report.report import Report

REFRESH = 0.1  # During a run, the display is drawn this often, in seconds.
_ERASE_ROW = "\r\x1b[K"


class TerminalFront(Front):
    """Reads lines with the editor, and shows events in colour."""

    def __init__(self) -> None:
        self._offer = Document()  # What the editor starts its next line with.
        self._pasted: deque[str] = deque()  # Rows of a paste that are still to be entered.
        self._keeps_refused = self._was_shown = True
        self._lock = threading.RLock()
        self._status = ""  # The row under the output, while a run lasts.
        self._quiet = threading.Event()  # It is set while something else has the terminal.

    def begin(self) -> None:
        self._editor = Editor(self.session)
        super().begin()

    def converse(self) -> int:
        with _keys_held_back():
            return super().converse()

    def interrupted(self) -> None:
        self._pasted.clear()
        super().interrupted()

    def read_reply(self, prompt: str) -> str:
        """Several rows that are pasted at once come back as one text."""
        self._hush()
        if not self._pasted:
            typed = self._editor.read(prompt, Document(), is_reply=True)
            if typed.shown:
                return typed.rows[0]
            self._queue(typed, is_reply=True)
        return self._next_pasted(prompt, is_reply=True)

    def take_turn(self) -> None:
        session, keys = self.session, self.session.keys
        is_reply = session.machine.request is not None
        start, self._offer = self._offer, Document()
        if keys.auto_step and not start.text:
            self._warn_of_replacing(session)
        try:
            start = start if start.text else Document(keys.typed)
            typed = self._editor.read(session.prompt, start, is_reply=is_reply)
        except KeyboardInterrupt:
            if is_reply:
                raise
            self.enter("{CLEAR}")
            return
        # Keys typed ahead were meant for an empty line, not for the middle of a refused one.
        self._keeps_refused, self._was_shown = not typed.more_waiting, typed.shown
        if typed.more_waiting or not typed.shown:
            session.guard.begin_paste()
        try:
            with self._showing_progress(session):
                self._enter_rows(typed, is_reply=is_reply)
        except KeyboardInterrupt:
            self._editor.discard_waiting_keys()
            raise
        finally:
            if not typed.more_waiting:
                session.guard.end_paste()
        if typed.rest:
            self._offer = Document(keys.typed * (not typed.rest[0].isdigit()) + typed.rest)

    def _enter_rows(self, typed: Typed, *, is_reply: bool) -> None:
        keys, (first, *others) = self.session.keys, typed.rows
        if keys.auto_step and first.startswith(keys.typed):
            first = first.removeprefix(keys.typed)
        elif not typed.is_ahead:
            keys.clear_line()  # The editor's line has all of it.
        if typed.shown:
            self.enter(first)
            return
        self._queue(typed._replace(rows=[first, *others]), is_reply=is_reply)
        while self._pasted:
            is_reply = self.session.machine.request is not None
            if keys.auto_step and not self._pasted[0].strip():
                self._pasted.popleft()
            else:
                self.enter(self._next_pasted(self.session.prompt, is_reply=is_reply))

    def _queue(self, typed: Typed, *, is_reply: bool) -> None:
        """What is pasted at an INPUT is one table, and anything else is typed row by row."""
        is_table = is_reply and not typed.is_ahead and len(typed.rows) > 1
        self._pasted = deque(["\n".join(typed.rows)] if is_table else typed.rows)

    def _next_pasted(self, prompt: str, *, is_reply: bool) -> str:
        """Take the next pasted row, and show it as if it had been typed."""
        row = self._pasted.popleft()
        if not is_reply:
            row = row.replace("\t", " ")
            whole = row if row.lstrip()[:1].isdigit() else self.session.keys.typed + row
            self._write(painted_prompt(prompt, False) + coloured(whole))
            return row
        rows = [row]
        while "\t" in row and self._pasted and "\t" in self._pasted[0]:
            rows.append(self._pasted.popleft())  # The rows of one table are read together.
        table = "\n".join(rows)
        self._write(painted_prompt(prompt, True) + harmless(table.expandtabs()))
        return table

    def _warn_of_replacing(self, session: Session) -> None:
        number = session.keys.typed.strip()
        if number.isdigit() and (line := session.machine.program.get(int(number))):
            self.note(f"line {line.number} exists; Enter alone leaves it and ends AUTO")

    # ---- the row that shows a run ----

    @contextmanager
    def _showing_progress(self, session: Session) -> Iterator[None]:
        def refresh() -> None:
            while not self._quiet.wait(REFRESH):
                line = session.machine.executor.line_reached
                place = f" line {line.number}" if line and line.number else ""
                shown = tinted("error", f"[{session.shown:{WIDTH}}]")
                with self._lock:
                    if not self._quiet.is_set():
                        self._editor.take_waiting_keys()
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
        self._write(tinted("note", text if "\n" in text else _wrapped(text)))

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
            elif error.origin or not (stays and self._was_shown):  # Or it is just above.
                self._write(harmless(row))

    def fetched(self, line: str) -> None:
        self._offer = Document(line)

    def progressed(self, done: int, total: int, unit: str) -> None:
        self._hush()
        super().progressed(done, total, unit)

    def reported(self, made: Report) -> None:
        self._hush()
        super().reported(made)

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
