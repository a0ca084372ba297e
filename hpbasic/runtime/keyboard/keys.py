"""The whole keyboard: typed lines, the function keys, and the keys that have no spelling."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from hpbasic.errors import BasicError, HpBasicError, UsageError
from hpbasic.runtime.events import CommandBegun, CopySwitched, LineFetched
from hpbasic.runtime.io.carriage import LINE_END
from hpbasic.runtime.keyboard.commands import (
    Command,
    command_in,
    fetched_line,
    print_block,
    show_free_words,
)
from hpbasic.runtime.keyboard.line_entry import enter_line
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


class Keys:
    """Takes typed text, in which a key is written in braces, such as `{f0}` or `{STEP}`."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.typed = ""  # What a key or AUTO has put on the line. The next entry goes on from it.
        self.auto_step = 0  # The step between line numbers, while AUTO is on.
        self.was_numbered = False  # AUTO gave the line that is being entered its number.
        # An open text key gets a blank program, which replaces the text once it has a line.
        self._blank: tuple[int, Program] | None = None

    def clear_line(self, *, ending_auto: bool = False) -> None:
        """Forget what a key or AUTO has put on the line."""
        self.typed = ""
        if ending_auto:
            self.auto_step = 0

    @property
    def open_key(self) -> int | None:
        """The function key whose program is being edited or run."""
        holders = [*self.machine.memory.keys.items(), *([self._blank] if self._blank else [])]
        return next((key for key, held in holders if held is self.machine.program), None)

    @property
    def wants_string(self) -> bool:
        """Then every word is a reply, and a key must be written in braces."""
        return self.machine.request is not None and self.machine.request.wants_string

    def enter(self, text: str) -> Iterator[None]:
        """Type `text`, and end the line unless a key ends it.

        A key may start a program. So this yields after each, and must be taken up again only
        when the executor has no more work.
        """
        machine = self.machine
        machine.state.set_error(None)
        self.was_numbered = bool(self.auto_step) and not squeeze(text)[:1].isdigit()
        if self.auto_step and squeeze(text)[:1] in ("", *"0123456789>"):
            self.typed = ""
        if squeeze(text) in KEYS and not self.wants_string:
            text = f"{{{squeeze(text)}}}"
        try:
            yield from self._type(text)
        except HpBasicError as error:
            self.typed = ""
            machine.executor.wake()
            machine.executor.fail(error)
        if self._blank and self._blank[1].lines:
            machine.memory.set_key(*self._blank)
            self._blank = None
        if self.typed and not machine.error:
            machine.carriage.display.show(self.typed)
        elif self.open_key is not None and not (machine.carriage.shown or machine.request):
            machine.carriage.show("KEY_")

    def _type(self, text: str) -> Iterator[None]:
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
            yield
        if not start or text[start:].strip():
            self.typed += text[start:]
            self._end_line()
            yield

    def _end_line(self, *, execute: bool = False) -> None:
        machine = self.machine
        text, self.typed = self.typed, ""
        if text.lstrip().startswith(">") and not (execute or self.wants_string):
            text, execute = text.lstrip()[1:], True
        machine.carriage.send_copy(text + LINE_END)
        if text.lstrip().startswith("*") and not (execute or machine.request):
            self._define_text(text.lstrip()[1:])
            return
        step, self.auto_step = self.auto_step, 0
        done = enter_line(machine, text, execute=execute)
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
            self.machine.announce(LineFetched(whole_line(line).rstrip(" ")))

    def _number_next(self, number: int, step: int) -> None:
        if number > LAST_LINE:
            raise BasicError(4, f"AUTO has passed {LAST_LINE}", line=number)
        self.typed, self.auto_step = f"{number} ", step

    # ---- the function keys ----

    def _press(self, key: int) -> None:
        if key not in FUNCTION_KEYS:
            raise UsageError(f"there is no key f{key}: they are f0 to f{FUNCTION_KEYS[-1]}")
        machine, held = self.machine, self.machine.memory.keys.get(key)
        is_blank = isinstance(held, Program) and not held.lines  # opened, and left empty
        command = command_in(self.typed)
        name = command.name if command and not command.rest else ""
        if name in ("FETCH", "LIST", "SCRATCH"):
            self._take_line()
            machine.announce(CommandBegun(name, key))
            {"FETCH": self._open, "LIST": self._list, "SCRATCH": self._scratch}[name](key)
        elif held is None:
            self._refuse(key, after_run=name == "RUN")
        elif (is_blank or isinstance(held, str)) and name == "RUN":
            self._take_line()
            self._select(key)
            machine.executor.initialise()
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
            self._start(key, held, afresh=name == "RUN")

    def _start(self, key: int, program: Program, *, afresh: bool) -> None:
        """Run a key's program. Only RUN ends a line that was printed before a waiting INPUT."""
        machine, carriage = self.machine, self.machine.carriage
        stepping = machine.debugger.stepping and machine.request is not None
        unfinished = None
        if not afresh:
            unfinished, carriage.open = carriage.open, None
        self._take_line()
        self._select(key)
        if afresh:
            self._check_common(program)
            machine.executor.initialise()
        machine.executor.resume(stepping=stepping)
        carriage.open = unfinished

    def insertion(self, key: int, typed: str) -> str | None:
        """What the key would add to `typed`, if that is all that it would do."""
        held, command = self.machine.memory.keys.get(key), command_in(typed)
        if command and not command.rest and command.name in KEY_COMMANDS:
            return None
        if isinstance(held, Program):
            return first.name if isinstance(first := _first_statement(held), Def) else None
        return None if held is None or held.endswith("*") else held

    def _take_line(self) -> None:
        self.typed, self.auto_step = "", 0
        self.machine.executor.wake()

    def _refuse(self, key: int, *, after_run: bool) -> None:
        machine, self.typed = self.machine, ""
        error = BasicError(10, f"f{key} is empty", hint=f"FETCH {{f{key}}} opens it")
        if machine.request and machine.request.wants_string:
            error.line = machine.request.line
        if after_run:
            machine.memory.select()
        if after_run or not machine.request:
            raise error
        machine.executor.ask_again(error)

    def _check_common(self, program: Program) -> None:
        own, main = _first_statement(program), _first_statement(self.machine.memory.main)
        if isinstance(own, Com) and not isinstance(main, Com):
            raise fault_in(program.lines[0], 34, "")

    def _select(self, key: int) -> None:
        machine, held = self.machine, self.machine.memory.keys.get(key)
        if isinstance(held, Program):
            machine.memory.select(held)
            machine.executor.forget_run()
        else:
            machine.memory.select(Program(strict=machine.memory.strict))
            self._blank = key, machine.program
            machine.executor.lines_changed()

    def _open(self, key: int) -> None:
        machine = self.machine
        if key not in machine.memory.keys:
            machine.memory.set_key(key, Program(strict=machine.memory.strict))
        held = machine.memory.keys[key]
        self._select(key)
        machine.executor.edited()
        if isinstance(held, Program):
            self._offer(fetched_line(held))
        else:
            machine.announce(LineFetched(f"*{held}"))
        if rows := _key_listing(held):
            machine.carriage.show(f"{rows[0]}_")

    def _list(self, key: int) -> None:
        machine = self.machine
        print_block(machine, machine.devices.printer, _key_listing(machine.memory.keys.get(key)))
        show_free_words(machine)

    def _scratch(self, key: int) -> None:
        machine = self.machine
        machine.memory.select()
        if key in machine.memory.keys:
            machine.memory.set_key(key, None)
            machine.executor.edited()
        else:
            machine.executor.lines_changed()

    def _define_text(self, text: str) -> None:
        machine, key = self.machine, self.open_key
        if key is None:
            raise BasicError(9)
        machine.executor.wake()
        machine.memory.set_key(key, text)
        machine.memory.select()
        machine.executor.edited()

    # ---- the keys that have no spelling ----

    def init(self) -> None:
        self._take_line()
        self.machine.executor.initialise()
        self.machine.executor.rest()

    def step(self) -> None:
        self._take_line()
        self.machine.executor.step()

    def print_all(self) -> None:
        carriage = self.machine.carriage
        carriage.copy = None if carriage.copy else self.machine.devices.printer
        carriage.show("ON" if carriage.copy else "OFF")
        self.machine.announce(CopySwitched(carriage.copy is not None))

    def stop(self) -> None:
        """With the machine at rest, or at an INPUT, which CONT then starts again."""
        self._take_line()
        self.machine.executor.rest()

    def clear(self) -> None:
        self.auto_step = 0
        self.machine.carriage.show("?" if self.machine.request else "")


class Key(NamedTuple):
    """One of the keys that are typed as a word, with its help."""

    form: str
    help: str
    press: Callable[[Keys], None]


KEYS = {
    squeeze(key.form): key
    for key in (
        Key("INIT", "prepares the program as RUN does, without starting it", Keys.init),
        Key("STEP", "executes one line, and displays the number of the next", Keys.step),
        Key("PRT ALL", "turns on or off the printing of all that is displayed", Keys.print_all),
        Key("CLEAR", "clears the line and the display, and ends AUTO", Keys.clear),
    )
}


def _first_statement(program: Program) -> Statement | None:
    return program.lines[0].statement if program.lines else None


def _key_listing(held: Program | str | None) -> list[str]:
    """As LIST prints a function key."""
    if isinstance(held, Program):
        return [listed_line(line) for line in held.lines]
    return [] if held is None else [f"*{held}"]
