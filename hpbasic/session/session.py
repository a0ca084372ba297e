"""One sitting at the keyboard: the machine, the REPL's own words, and what to say of each entry."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from hpbasic.cli.streams import LONGEST_WAIT_MS
from hpbasic.cli.terminal.front import Front
from hpbasic.devices.display import Display, as_displayed
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.errors import RECOVERABLE, HpBasicError
from hpbasic.intake.programs.saved import saved_line
from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.io.reply_parser import LONGEST_REPLY
from hpbasic.runtime.keyboard.commands import command_in
from hpbasic.runtime.keyboard.keys import Keypad
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.stop_key import interrupt_as_stop
from hpbasic.session import filing, help, inquiries  # noqa: F401
from hpbasic.session.recovery import Guard
from hpbasic.session.words import accepts, word_in
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.parsing.parser import parse_entry, parse_line
from hpbasic.syntax.statements.output import Disp
from hpbasic.syntax.tree.line import Line

_GLANCE = 0.05  # seconds between two looks at the STOP key during WAIT


class Session(Display):
    """It is the machine's display too, and passes on to `front` what is worth keeping of that."""

    def __init__(self, front: Front, arithmetic: Arithmetic, *, strict: bool = False) -> None:
        self.front = front
        devices = Devices(Printer(self._print), self, self._print_elsewhere)
        self.keypad = Keypad(Machine(arithmetic, devices, strict=strict))
        self.guard = Guard(self.keypad, front)
        self.shown = ""  # the 32 characters
        self.file: Path | None = None  # where a plain SAVE writes
        self.picture: Path | None = None  # kept up to date with the plotter's sheet
        self.replies: list[str | Sequence[str]] = []  # given to INPUT since the last RUN
        self._listing = False
        self._reported: HpBasicError | None = None
        self._drawn = (0, 0)

    @property
    def machine(self) -> Machine:
        return self.keypad.machine

    @property
    def prompt(self) -> str:
        if request := self.machine.request:
            return f"{request.prompt}? "
        key = self.keypad.open_key
        return "hp> " if key is None else f"f{key}> "

    def enter(self, text: str) -> None:
        """Raises EOFError for QUIT, and KeyboardInterrupt once Ctrl-C has halted a run."""
        keypad = self.keypad
        is_free = not keypad.wants_string and (keypad.auto_step or not keypad.typed)
        if is_free and (found := word_in(text)):
            word, argument = found
            keypad.ended, keypad.done = text, None
            try:
                word.action(self, argument)
            except HpBasicError as error:
                self.front.error(error)
        else:
            self._type(text)

    def answer(self, reply: str | Sequence[str]) -> None:
        """Reply to the INPUT that waits, as a `Keyboard` does."""
        if isinstance(reply, str):
            self.enter(reply)
            return
        self.replies.append(reply)
        with self._running():
            self.machine.answer(reply)

    def interrupted(self) -> None:
        """Ctrl-C has ended a run, an INPUT or a command."""
        self.keypad.stop()
        self._tell_halt("stopped")

    def leave(self) -> None:
        try:
            self.guard.leave()
        finally:
            with suppress(OSError):  # the terminal may be gone
                self.machine.devices.flush()

    @contextmanager
    def _running(self) -> Iterator[None]:
        """Ctrl-C is the STOP key, and errors and drawings are told of afterwards."""
        try:
            with interrupt_as_stop(self.machine):
                yield
        finally:
            self.report_error()
            self._update_picture()

    def _type(self, text: str) -> None:
        keypad, machine = self.keypad, self.machine
        whole, request, reply = keypad.typed + text, machine.request, machine.reply
        was_in_run, was_at, copying = machine.in_run, machine.continuation, machine.carriage.copy
        command = None if keypad.wants_string else command_in(whole)
        name = command.name if command else ""
        self._listing, self.shown = name == "LIST", ""
        deleting = machine.program.lines if name == "DEL" else ()
        with self.guard.watching(text), self._running():
            keypad.enter(text)
            self.report_error(keypad.ended)
            self._tell_deleted(deleting)
        self._listing = False
        if name == "RUN" or (machine.request and not was_in_run):
            self.replies = []
        elif request and keypad.ended and not keypad.done and machine.reply is not reply:
            self._note_reply(keypad.ended, is_string=request.wants_string)
        is_empty = (
            not any(p.lines for p in machine.programs) and not machine.error and "{" not in whole
        )
        if name in ("RUN", "LIST", "FETCH") and is_empty and self.front.attended:
            self.front.note('there is no program; type numbered lines, or LOAD "file"')
        if keypad.fetched:
            self.front.fetched(keypad.fetched)
        if copying is not machine.carriage.copy:
            self.front.note(f"PRT ALL is {'ON' if machine.carriage.copy else 'OFF'}")
        has_moved = (machine.in_run, machine.continuation) != (was_in_run, was_at)
        if has_moved or name in ("RUN", "CONT") or squeeze(whole).strip("{}") == "STEP":
            self._tell_halt("halted")

    def _tell_deleted(self, before: Sequence[Line]) -> None:
        """DEL 20 takes more than most people expect."""
        gone = [line.number for line in before if not self.machine.program.get(line.number)]
        if len(gone) > 1 and self.front.attended:
            self.front.note(f"deleted {len(gone)} lines, from {gone[0]} to {gone[-1]}")

    def _note_reply(self, text: str, *, is_string: bool) -> None:
        self.replies.append(text)
        if not is_string and (
            joined := re.match(r'[^"]*?([0-9.]+ +[0-9.]+)', text[:LONGEST_REPLY])
        ):
            number = joined[1].replace(" ", "")
            self.front.note(
                f"warning: blanks mean nothing, so {joined[1]} was read as {number}; "
                "put commas between numbers"
            )

    def _tell_halt(self, reason: str) -> None:
        machine = self.machine
        if machine.in_run and not machine.request and (line := machine.next_line):
            goes_on = machine.error is None or machine.error.number in RECOVERABLE
            if goes_on and (self.front.attended or not machine.error):
                self.front.halted(reason, _shown(line))

    def report_error(self, typed: str = "") -> None:
        machine, error = self.machine, self.machine.error
        if error and error is not self._reported and not machine.trap:
            self._reported = error
            self.front.error(error, refused=_is_refusal(error, typed))

    def has_drawn(self) -> bool:
        """Since this was last asked."""
        strokes = self.machine.devices.plotter.sheet.strokes
        before, self._drawn = self._drawn, (len(strokes), sum(map(len, strokes[-1:])))
        return bool(strokes) and self._drawn != before

    def _update_picture(self) -> None:
        sheet, was_blank = self.machine.devices.plotter.sheet, self._drawn == (0, 0)
        if not (self.front.attended and self.has_drawn()):
            return
        if self.picture:
            try:
                sheet.save(self.picture)
            except HpBasicError as error:
                self.front.error(error)
        elif was_blank:
            self.front.note('the plotter has drawn; SHEET "sheet.svg" writes the picture')

    # ---- as the machine's devices ----

    def _print(self, line: str) -> None:
        self.report_error()
        (self.front.listed if self._listing else self.front.printed)(line)

    def _print_elsewhere(self, code: int, line: str) -> None:
        self.front.note(f"select code {code}: {line}")

    def show(self, text: str) -> None:
        self.shown = as_displayed(text)

    def finish(self, text: str) -> None:
        self.report_error()
        line = self.machine.site.line
        is_result = line and self.machine.site.number is None and type(line.statement) is not Disp
        if not (self.machine.carriage.copy and is_result):  # or PRT ALL has printed it
            (self.front.answered if is_result else self.front.displayed)(text.rstrip(" "))

    def pause(self, milliseconds: int) -> None:
        end = time.monotonic() + min(milliseconds, LONGEST_WAIT_MS) / 1000
        while self.front.attended and not self.machine.stop_requested:
            if (left := end - time.monotonic()) <= 0:
                break
            time.sleep(min(left, _GLANCE))

    def beep(self) -> None:
        self.front.beep()


def _shown(line: Line) -> str:
    return f"{line.number} *" if line.secured else saved_line(line)


def _is_refusal(error: HpBasicError, typed: str) -> bool:
    """Whether the fault is in the spelling of the line just typed."""
    is_typed = bool(error.text) and error.text in typed
    return is_typed and not (accepts(parse_line, error.text) or accepts(parse_entry, error.text))
