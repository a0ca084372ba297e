"""The whole keyboard: typed lines, the function keys, and the keys that have no spelling."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from hpbasic.errors import BasicError, HpBasicError, UsageError
from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.conversion import converted
from hpbasic.runtime.io.carriage import LINE_END
from hpbasic.runtime.keyboard.commands import (
    Command,
    command_in,
    fetched_line,
    print_block,
    show_free_words,
)
from hpbasic.runtime.keyboard.line_entry import Console
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.program import Program, fault_in
from hpbasic.syntax.listing import listed_line, whole_line
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.statements.control import Def
from hpbasic.syntax.statements.variables import Com
from hpbasic.syntax.tree.limits import LAST_LINE, MAX_LENGTH
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Statement

FUNCTION_KEYS = range(20)
KEY_COMMANDS = ("FETCH", "LIST", "SCRATCH", "RUN")  # those that take a function key
_KEY = re.compile(r"\{ *(f *[0-9]{1,9}|init|step|stop|prt *all|clear) *\}", re.IGNORECASE)


class Keypad:
    """`typed` is text that a key or AUTO has put on the line, and that the next entry goes on
    from. `fetched` is a line that FETCH offers for editing, and that the next entry replaces.
    `ended` is the whole line that the last entry ended, if any, and `done` is the command that it
    gave, the line that it stored or the number that it deleted.
    """

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.typed = ""
        self.fetched = ""
        self.ended = ""
        self.done: Command | Line | int | None = None
        self.auto_step = 0  # while AUTO is on
        # An open text key gets a blank program, which replaces the text with its first line.
        self._blank: tuple[int, Program] | None = None

    def use(self, arithmetic: Arithmetic) -> None:
        """Go on with a new `machine`, which has that arithmetic."""
        self.machine = converted(self.machine, arithmetic)

    @property
    def open_key(self) -> int | None:
        """The function key whose program is being edited or run."""
        holders = [*self.machine.keys.items(), *([self._blank] if self._blank else [])]
        return next((key for key, held in holders if held is self.machine.program), None)

    @property
    def wants_string(self) -> bool:
        """Then every word is a reply, and a key must be written in braces."""
        return self.machine.request is not None and self.machine.request.wants_string

    def enter(self, text: str) -> None:
        """Type `text`, in which `{f0}` presses a key, and end the line unless a key ends it."""
        machine = self.machine
        self.fetched = self.ended = ""
        self.done = machine.error = None
        if self.auto_step and squeeze(text)[:1] in ("", *"0123456789>"):
            self.typed = ""
        if squeeze(text) in KEYS and not self.wants_string:
            text = f"{{{squeeze(text)}}}"
        try:
            self._type(text)
        except HpBasicError as error:
            self.typed = ""
            machine.wake()
            machine.fail(error)
        if self._blank and self._blank[1].lines:
            machine.keys.update([self._blank])
            self._blank = None
        if self.typed and not machine.error:
            machine.carriage.display.show(self.typed)
        elif self.open_key is not None and not (machine.carriage.shown or machine.request):
            machine.carriage.show("KEY_")

    def _type(self, text: str) -> None:
        start = 0
        for found in _KEY.finditer(text[:MAX_LENGTH]):
            before = text[: found.start()]
            if before.count('"') % 2 or re.match(r"[0-9]*REM", squeeze(before)):
                continue
            if not start and squeeze(before) in KEY_COMMANDS:
                self.typed = ""  # on the machine these are keys, which start the line afresh
            self.typed += text[start : found.start()]
            start, name = found.end(), squeeze(found[1])
            if name == "STOP":
                self.stop()
            elif name in KEYS:
                self.typed = ""
                KEYS[name].press(self)
            else:
                self._press(int(name[1:]))
        if not start or text[start:].strip():
            self.typed += text[start:]
            self._end_line()

    def _end_line(self, *, execute: bool = False) -> None:
        machine = self.machine
        text, self.typed = self.typed, ""
        if text.lstrip().startswith(">") and not (execute or self.wants_string):
            text, execute = text.lstrip()[1:], True
        self.ended = text
        machine.carriage.send_copy(text + LINE_END)
        if text.lstrip().startswith("*") and not (execute or machine.request):
            self._define_text(text.lstrip()[1:])
            return
        step, self.auto_step = self.auto_step, 0
        done = self.done = Console(machine).enter(text, execute=execute)
        if isinstance(done, Command) and done.name == "FETCH":
            self._offer(fetched_line(machine.program, done.numbers()[0]))
        elif isinstance(done, Command) and done.name == "AUTO":
            self._number_next(*done.numbering())
        elif step and isinstance(done, Line | int):
            self._number_next(step + (done if isinstance(done, int) else done.number), step)
        elif step and done is None and machine.error and machine.error.line:
            self._number_next(machine.error.line, step)  # the refused line is typed again

    def _offer(self, line: Line | None) -> None:
        if line and not line.secured:
            self.fetched = whole_line(line).rstrip(" ")

    def _number_next(self, number: int, step: int) -> None:
        if number > LAST_LINE:
            raise BasicError(4, f"AUTO has passed {LAST_LINE}", line=number)
        self.typed, self.auto_step = f"{number} ", step

    # ---- the function keys ----

    def _press(self, key: int) -> None:
        if key not in FUNCTION_KEYS:
            raise UsageError(f"there is no key f{key}: they are f0 to f{FUNCTION_KEYS[-1]}")
        machine, held = self.machine, self.machine.keys.get(key)
        is_blank = isinstance(held, Program) and not held.lines  # opened, and left empty
        command = command_in(self.typed)
        name = command.name if command and not command.rest else ""
        if name in ("FETCH", "LIST", "SCRATCH"):
            self._take_line()
            self.done = command
            {"FETCH": self._open, "LIST": self._list, "SCRATCH": self._scratch}[name](key)
        elif held is None:
            self._refuse(key, after_run=name == "RUN")
        elif (is_blank or isinstance(held, str)) and name == "RUN":
            self._take_line()
            self._select(key)
        elif is_blank and machine.request:
            self.typed = ""
            machine.carriage.show("?")
        elif is_blank:
            self.stop()
        elif (text := self.insertion(key, self.typed)) is not None:
            self.typed += text
        elif isinstance(held, str):
            self.typed += held.removesuffix("*")
            self._end_line(execute=True)
        else:
            stepping = machine.stepping and machine.request is not None
            self._take_line()
            self._select(key)
            if name == "RUN":
                self._check_common(held)
                machine.initialise()
            machine.resume(stepping=stepping)

    def insertion(self, key: int, typed: str) -> str | None:
        """What the key would add to `typed`, if that is all that it would do."""
        held, command = self.machine.keys.get(key), command_in(typed)
        if command and not command.rest and command.name in KEY_COMMANDS:
            return None
        if isinstance(held, Program):
            return first.name if isinstance(first := _first_statement(held), Def) else None
        return None if held is None or held.endswith("*") else held

    def _take_line(self) -> None:
        self.typed, self.auto_step = "", 0
        self.machine.wake()

    def _refuse(self, key: int, *, after_run: bool) -> None:
        machine, self.typed = self.machine, ""
        error = BasicError(10, f"f{key} is empty", hint=f"FETCH {{f{key}}} opens it")
        if machine.request and machine.request.wants_string:
            error.line = machine.request.line
        if after_run:
            machine.program = machine.main
        if after_run or not machine.request:
            raise error
        machine.error = error
        machine.carriage.interrupt(error.headline)
        machine.carriage.prompt()

    def _check_common(self, program: Program) -> None:
        own, main = _first_statement(program), _first_statement(self.machine.main)
        if isinstance(own, Com) and not isinstance(main, Com):
            raise fault_in(program.lines[0], 34, "")

    def _select(self, key: int) -> None:
        machine, held = self.machine, self.machine.keys.get(key)
        if isinstance(held, Program):
            machine.program = held
            machine.forget_run()
        else:
            machine.program = Program(strict=machine.strict)
            self._blank = key, machine.program
            machine.lines_changed()

    def _open(self, key: int) -> None:
        machine = self.machine
        held = machine.keys.setdefault(key, Program(strict=machine.strict))
        self._select(key)
        machine.edited()
        if isinstance(held, Program):
            self._offer(fetched_line(held))
        else:
            self.fetched = f"*{held}"
        if rows := _key_listing(held):
            machine.carriage.show(f"{rows[0]}_")

    def _list(self, key: int) -> None:
        machine = self.machine
        print_block(machine, machine.devices.printer, _key_listing(machine.keys.get(key)))
        show_free_words(machine)

    def _scratch(self, key: int) -> None:
        machine = self.machine
        machine.program = machine.main
        if machine.keys.pop(key, None) is None:
            machine.lines_changed()
        else:
            machine.edited()

    def _define_text(self, text: str) -> None:
        machine, key = self.machine, self.open_key
        if key is None:
            raise BasicError(9)
        machine.wake()
        machine.keys[key], machine.program = text, machine.main
        machine.edited()

    # ---- the keys that have no spelling ----

    def init(self) -> None:
        self._take_line()
        self.machine.initialise()
        self.machine.rest()

    def step(self) -> None:
        machine = self.machine
        self._take_line()
        if machine.in_run:
            machine.resume(stepping=True)
        elif line := machine.next_line:
            machine.in_run = True
            if machine.continuation is None:
                machine.continuation = machine.unit.start(0)
            machine.carriage.announce(f"{line.number}:")
            machine.rest()

    def print_all(self) -> None:
        carriage = self.machine.carriage
        carriage.copy = None if carriage.copy else self.machine.devices.printer
        carriage.show("ON" if carriage.copy else "OFF")

    def stop(self) -> None:
        """With the machine at rest, or at an INPUT, which CONT then starts again."""
        self._take_line()
        self.machine.rest()

    def clear(self) -> None:
        self.auto_step = 0
        self.machine.carriage.show("?" if self.machine.request else "")


class Key(NamedTuple):
    form: str
    help: str
    press: Callable[[Keypad], None]


KEYS = {
    squeeze(key.form): key
    for key in (
        Key("INIT", "prepares the program as RUN does, without starting it", Keypad.init),
        Key("STEP", "executes one line, and displays the number of the next", Keypad.step),
        Key("PRT ALL", "turns on or off the printing of all that is displayed", Keypad.print_all),
        Key("CLEAR", "clears the line and the display, and ends AUTO", Keypad.clear),
    )
}


def _first_statement(program: Program) -> Statement | None:
    return program.lines[0].statement if program.lines else None


def _key_listing(held: Program | str | None) -> list[str]:
    """As LIST prints a function key."""
    if isinstance(held, Program):
        return [listed_line(line) for line in held.lines]
    return [] if held is None else [f"*{held}"]
