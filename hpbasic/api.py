"""hpbasic from Python: opens paths, and joins intake, runtime and devices."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from hpbasic.devices.display import RecordingDisplay
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import Keyboard
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.data.data_replies import DataReplies
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.programs.sources import Source, read_source
from hpbasic.intake.text.encoding import read_text, split_rows
from hpbasic.numerics.contract import Arithmetic
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.deadline import deadline
from hpbasic.runtime.driver import run_to_the_end
from hpbasic.runtime.inspection import VariableView
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.machine import Machine

Input: TypeAlias = str | PathLike[str] | Iterable[Any]


class Job(NamedTuple):
    """A program that has been read, and how to run it. It can be run any number of times."""

    listing: Listing
    keep_going: bool = False
    timeout: float | None = None

    def run(
        self,
        arithmetic: Arithmetic,
        devices: Devices,
        keyboard: Keyboard,
        *,
        observer: Observer | None = None,
        attended: bool = False,
        passed: Callable[[HpBasicError], object] = lambda error: None,
    ) -> Machine:
        """The machine as the run left it; its `error` is the first refused line, if any."""
        program = self.listing.program
        machine = Machine(arithmetic, devices, strict=program.strict, observer=observer)
        if self.listing.faults:
            machine.fail(self.listing.faults[0])
            return machine
        self.listing.install(machine)
        if self.listing.tape:
            self.listing.tape.select(machine)
        try:
            with deadline(self.timeout, machine):
                run_to_the_end(
                    machine, keyboard, keep_going=self.keep_going, attended=attended, passed=passed
                )
        except KeyboardInterrupt:
            line = machine.line_reached
            raise KeyboardInterrupt(f"in line {line.number}" if line else "") from None
        finally:
            devices.flush()
        return machine


class Result(VariableView):
    """What a run printed and displayed, how it ended, and its variables."""

    def __init__(self, machine: Machine, printer: str, display: str, warnings: list[str]) -> None:
        super().__init__(machine)
        self.printer = printer
        self.display = display
        self.error = machine.error
        self.warnings = warnings
        self.sheet = machine.devices.plotter.sheet

    def __repr__(self) -> str:
        ending = self.error.headline if self.error else "no error"
        return f"<Result: {len(self.printer.splitlines())} lines printed, {ending}>"

    def _repr_svg_(self) -> str | None:
        """A notebook shows the sheet of a run that has plotted."""
        return self.sheet.svg() if self.sheet else None


def mount_tape(devices: Devices, tape: Source | None, warn: Callable[[str], object]) -> None:
    """As --tape does. `warn` is told if something is stored on a read-only image."""
    if tape is not None:
        from hpbasic.devices.cassette import mount

        devices.cassette = mount(Path(tape), warn)


def check_source(source: object) -> None:
    if not isinstance(source, str | PathLike):
        raise UsageError(f"a program must be text or a path, not {type(source).__name__}")
    if isinstance(source, str) and re.fullmatch(r"[^\s\"]+\.(?i:bas|txt|tape)", source):
        raise UsageError(f"a str is a program's text; for a file, pass Path({source!r})")


def input_text(data: Input) -> str:
    """Replies as text. A str is text and a path a file; anything else holds one row a reply."""
    if isinstance(data, str):
        return data
    if isinstance(data, PathLike):
        return read_text(Path(data))
    is_one_value = not isinstance(data, Iterable) or getattr(data, "ndim", 1) == 0
    if is_one_value or isinstance(data, bytes | Mapping | Set):
        raise UsageError(f"input must be text, a path or rows, not {type(data).__name__}")
    rows = data.to_numpy() if hasattr(data, "to_numpy") else data  # a table iterates its names
    return "".join(f"{_row_text(row)}\n" for row in rows)


def _row_text(row: Any) -> str:
    if isinstance(row, str) or not isinstance(row, Iterable):
        return str(row)
    return ",".join(f'"{cell}"' if isinstance(cell, str) else _number_text(cell) for cell in row)


def _number_text(number: Any) -> str:
    """With a point, so that `1,234` cannot be taken for one number."""
    text = str(number)
    return f"{text}.0" if text.lstrip("-").isdigit() else text


def run(
    source: Source,
    input: Input = "",
    arithmetic: str = "hp9830",
    *,
    strict: bool = False,
    repair: bool = False,
    listing: int | None = None,
    file: int | None = None,
    key: int | None = None,
    merge: Sequence[Source] = (),
    replies: Sequence[str] = (),
    columns: Sequence[int | str] = (),
    keep_going: bool = False,
    timeout: float | None = None,
    tape: Source | None = None,
) -> Result:
    """Run a program: a str is its text, a path its file. The options are the command line's.

    A fault in the program or its data is the result's `error`. A wrong call or an unreadable
    file raises `UsageError`.
    """
    chosen, text = make_arithmetic(arithmetic), input_text(input)
    check_source(source)
    found = read_source(
        source, listing=listing, file=file, key=key, merge=merge, strict=strict, repair=repair
    )
    warnings = [str(note) for note in found.notes]
    keyboard = DataReplies(
        lambda: text,
        name="the input",
        replies=replies,
        columns=columns,
        strict=strict,
        warn=warnings.append,
    )
    paper: list[str] = []
    display = RecordingDisplay()
    devices = Devices(Printer(paper.append), display)
    mount_tape(devices, tape, warnings.append)
    machine = Job(found, keep_going, timeout).run(
        chosen, devices, keyboard, passed=lambda error: warnings.append(str(error))
    )
    if isinstance(machine.error, UsageError):
        raise machine.error
    if not machine.error:
        keyboard.finish()
    return Result(machine, "".join(f"{line}\n" for line in paper), display.take(), warnings)


class Reply(NamedTuple):
    """What one entry caused: the lines printed, the states of the display, and any error."""

    printer: str
    display: str
    error: HpBasicError | None


class Calculator(VariableView):
    """The machine with its keyboard. Index it by a variable's name, as a `Result`.

    Given `devices`, it sends its output to them as it arises, and its replies hold none.
    """

    def __init__(
        self,
        arithmetic: str = "hp9830",
        tape: Source | None = None,
        *,
        devices: Devices | None = None,
    ) -> None:
        from warnings import warn

        from hpbasic.runtime.keyboard.keys import Keypad

        self._paper: list[str] = []
        self._display = RecordingDisplay()
        devices = devices or Devices(Printer(self._paper.append), self._display)
        super().__init__(Machine(make_arithmetic(arithmetic), devices))
        self._keypad = Keypad(self._machine)
        self.sheet = devices.plotter.sheet
        mount_tape(devices, tape, warn)

    def __repr__(self) -> str:
        return f"<Calculator: {self.arithmetic}, {len(self._machine.main.lines)} lines>"

    @property
    def arithmetic(self) -> str:
        """Assigning it keeps the programs and rounds the variables, and ends a halted run."""
        return self._machine.arithmetic.name

    @arithmetic.setter
    def arithmetic(self, name: str) -> None:
        self._keypad.use(make_arithmetic(name))
        self._machine = self._keypad.machine

    @property
    def waiting(self) -> bool:
        """Whether INPUT wants a reply."""
        return self._machine.request is not None

    def enter(self, text: str) -> Reply:
        """Type a line, and return at rest or when INPUT waits.

        Several lines are typed in turn, and the reply has the first of their errors. Ctrl-C
        halts a run as the STOP key does, and then raises KeyboardInterrupt; CONT goes on.
        """
        from hpbasic.runtime.stop_key import interrupt_as_stop

        if not isinstance(text, str):
            raise UsageError(f"an entry must be a str, not {type(text).__name__}")
        error = None
        for row in split_rows(text.rstrip("\r\n")) or [""]:
            with interrupt_as_stop(self._machine):
                self._keypad.enter(row)
            error = error or self._machine.error
        printer = "".join(f"{line}\n" for line in self._paper)
        self._paper.clear()
        return Reply(printer, self._display.take(), error)

    def load(
        self,
        source: Source,
        *,
        listing: int | None = None,
        file: int | None = None,
        merge: Sequence[Source] = (),
        repair: bool = False,
    ) -> list[str]:
        """Replace the program, as LOAD in the REPL. Returns the repairs and warnings.

        A refused line is raised, and then nothing is loaded.
        """
        from hpbasic.intake.programs.saved import load_program, read_program

        check_source(source)
        found = read_program(source, listing=listing, file=file, merge=merge, repair=repair)
        if found.faults:
            raise found.faults[0]
        load_program(self._machine, found)
        return [str(note) for note in found.notes]

    def save(self, path: Source) -> None:
        """Write the main program as text, whole and atomically."""
        from hpbasic.intake.programs.saved import save_program

        save_program(self._machine, Path(path))

    def stop(self) -> None:
        """The STOP key, for another thread: the run halts before its next line."""
        self._machine.request_stop()
