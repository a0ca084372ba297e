"""hpbasic from Python: `run` for a whole program, and `Calculator` for the keyboard."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple
from warnings import warn

from hpbasic.devices.display import RecordingDisplay
from hpbasic.devices.media import ImageSource, Media, Tapes, change_disc, change_tape
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import CASSETTE, Devices
from hpbasic.errors import HpBasicError, ProgramError, UsageError
from hpbasic.intake.data.inputs import Input, input_text
from hpbasic.intake.programs.sources import Source
from hpbasic.intake.text.encoding import split_rows
from hpbasic.interrupts import TimedOut, interrupt_as_stop
from hpbasic.jobs import Job, RunOptions
from hpbasic.numerics.registry import ArithmeticChoice, make_arithmetic
from hpbasic.runtime.driver import Driver, drive
from hpbasic.runtime.events import ignore
from hpbasic.runtime.inspection import FrozenVariables, LiveVariables
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.replay import Replay

# Output that is kept in memory has limits, so that a program which prints for ever cannot fill it.
MOST_LINES, MOST_CHARACTERS = 1_000_000, 100_000_000


class Paper:
    """Keeps printed lines. The first that passes the limit ends the run, and none is kept after."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._characters = 0
        self._is_full = False

    def __call__(self, line: str) -> None:
        self._characters += len(line)
        if len(self._lines) < MOST_LINES and self._characters <= MOST_CHARACTERS:
            self._lines.append(line)
        elif not self._is_full:
            self._is_full = True
            raise _too_much_output("printout", f"lines or {MOST_CHARACTERS:,} characters")

    def take(self) -> str:
        """All lines since the last call."""
        lines, self._lines, self._characters, self._is_full = self._lines, [], 0, False
        return "".join(f"{line}\n" for line in lines)


class _LimitedDisplay(RecordingDisplay):
    """As `Paper`, for the states of the display."""

    def show(self, text: str) -> None:
        if (count := len(self.states)) <= MOST_LINES:
            super().show(text)
            if count < len(self.states) > MOST_LINES:
                raise _too_much_output("record of the display", "states")


def _too_much_output(what: str, unit: str) -> ProgramError:
    return ProgramError(
        f"the {what} is full: it holds {MOST_LINES:,} {unit}",
        hint="does the program run for ever? `hpbasic run` keeps nothing, and has no such limit",
    )


class Result(FrozenVariables):
    """What a run printed and displayed, how it ended, and its variables.

    It is a snapshot: nothing that happens later changes it, and it can be pickled.
    """

    def __init__(
        self,
        machine: Machine,
        printer: str,
        display: str,
        warnings: list[str],
        time_again: Callable[[], float] | None = None,
    ) -> None:
        super().__init__(machine)
        self._time_again = time_again
        self.printer = printer
        self.display = display
        self.error = machine.error and machine.error.with_traceback(None)
        self.warnings = list(warnings)
        self.sheet = copy(machine.devices.plotter.sheet)
        self.sheet.strokes = [list(stroke) for stroke in self.sheet.strokes]

    @cached_property
    def seconds(self) -> float | None:
        """How long the 9830's processor would have taken, without printer, tape or typing time.

        The first use repeats the run in private, with a stopwatch. It is None for a run that
        cannot be repeated: one that its timeout ended, or a notebook's cell.
        """
        if self._time_again is None or isinstance(self.error, TimedOut):
            return None
        return self._time_again()

    def __repr__(self) -> str:
        ending = self.error.headline if self.error else "no error"
        return f"<Result: {len(self.printer.splitlines())} lines printed, {ending}>"

    def _repr_svg_(self) -> str | None:
        """A notebook shows the sheet of a run that has plotted."""
        return self.sheet.svg() if self.sheet else None


def run(
    source: Source,
    input: Input = "",
    arithmetic: ArithmeticChoice = "hp9830",
    *,
    strict: bool = False,
    repair: bool = False,
    listing: int | None = None,
    file: int | str | None = None,
    key: int | None = None,
    merge: Sequence[Source] = (),
    replies: Sequence[str] = (),
    last_replies: Sequence[str] = (),
    columns: Sequence[int | str] = (),
    group: int | str | None = None,
    keep_going: bool = False,
    timeout: float | None = None,
    tape: Tapes | None = None,
    disc: ImageSource | None = None,
) -> Result:
    """Run a program. A str is its text, and a path its file. The options are the command line's.

    A fault in the program or its data is the result's `error`. A wrong call or an unreadable
    file raises `UsageError`.
    """
    options = RunOptions.of(
        strict=strict,
        repair=repair,
        listing=listing,
        file=file,
        key=key,
        merge=merge,
        replies=replies,
        last_replies=last_replies,
        columns=columns,
        group=group,
        keep_going=keep_going,
        timeout=timeout,
        tape=tape,
        disc=disc,
    )
    chosen, text = make_arithmetic(arithmetic), input_text(input)
    job = Job(options.read(source), options)
    warnings = [str(note) for note in job.listing.notes]
    keyboard = options.replies_from(lambda: text, "the input", warnings.append)
    paper, display = Paper(), _LimitedDisplay()
    devices = Devices(Printer(paper), display)
    options.media.mount(devices, warnings.append)
    untouched, replay = Media.copied_from(devices), Replay(then=keyboard)
    machine = job.run(chosen, devices, replay, passed=lambda error: warnings.append(str(error)))
    if isinstance(machine.error, UsageError):
        raise machine.error
    if not machine.error:
        keyboard.finish()
    again = Job(job.listing, RunOptions(keep_going=keep_going, media=untouched))
    time_again = partial(_hardware_seconds, again, chosen.name, replay.replies)
    return Result(machine, paper.take(), display.take(), warnings, time_again)


def _hardware_seconds(job: Job, arithmetic: str, replies: list[str | Sequence[str]]) -> float:
    """Run again from recorded replies and copies of the media, so that no file is touched."""
    from hpbasic.runtime.timing.stopwatch import Stopwatch

    stopwatch, devices = Stopwatch(), Devices(Printer(Paper()), _LimitedDisplay())
    job.options.media.mount(devices, ignore)
    job.run(make_arithmetic(arithmetic), devices, Replay(replies), stopwatch=stopwatch)
    return stopwatch.seconds


class Reply(NamedTuple):
    """What one entry caused: the lines printed, the states of the display, and any error."""

    printer: str
    display: str
    error: HpBasicError | None


class Calculator(LiveVariables):
    """The machine with its keyboard. Index it by a variable's name, as you would a `Result`.

    Given `devices`, it sends its output to them as it arises, and its replies hold none.
    `copy.deepcopy` gives an independent calculator, even while a run is halted or INPUT waits.
    """

    def __init__(
        self,
        arithmetic: ArithmeticChoice = "hp9830",
        tape: Tapes | None = None,
        *,
        disc: ImageSource | None = None,
        devices: Devices | None = None,
    ) -> None:
        self._paper, self._display = Paper(), _LimitedDisplay()
        devices = devices or Devices(Printer(self._paper), self._display)
        super().__init__(Machine(make_arithmetic(arithmetic), devices))
        self._driver = Driver(self._machine)
        self.sheet = devices.plotter.sheet
        Media.of(tape, disc).mount(devices, warn)

    def __repr__(self) -> str:
        return f"<Calculator: {self.arithmetic}, {len(self._machine.memory.main.lines)} lines>"

    @property
    def arithmetic(self) -> str:
        """Assigning it rounds every number and ends a halted run, but keeps everything else."""
        return self._machine.arithmetic.name

    @arithmetic.setter
    def arithmetic(self, choice: ArithmeticChoice) -> None:
        self._machine.use(make_arithmetic(choice))

    @property
    def waiting(self) -> bool:
        """Whether INPUT wants a reply."""
        return self._machine.request is not None

    def enter(self, text: str) -> Reply:
        """Type a line, and return when the machine rests or INPUT waits.

        Several lines are typed in turn, and the reply has the first of their errors. Ctrl-C
        halts a run as the STOP key does, and then raises KeyboardInterrupt; CONT goes on.
        """
        if not isinstance(text, str):
            raise UsageError(f"an entry must be a str, not {type(text).__name__}")
        error = None
        for row in split_rows(text.rstrip("\r\n")) or [""]:
            with interrupt_as_stop(self._driver):
                self._driver.enter(row)
                status = drive(self._driver, wait=self._machine.devices.display.pause)
            error = error or status.error
        return Reply(self._paper.take(), self._display.take(), error)

    def load(
        self,
        source: Source,
        *,
        listing: int | None = None,
        file: int | str | None = None,
        merge: Sequence[Source] = (),
        repair: bool = False,
    ) -> list[str]:
        """Replace the program, as LOAD does in the REPL. Returns the repairs and warnings.

        A refused line is raised, and then nothing is loaded.
        """
        from hpbasic.intake.programs.saved import load_program

        options = RunOptions.of(listing=listing, file=file, merge=merge, repair=repair)
        found = options.for_devices(self._machine.devices).read_for_editing(source)
        if found.faults:
            raise found.faults[0]
        load_program(self._machine, found)
        return [str(note) for note in found.notes]

    def save(self, path: Source) -> None:
        """Write the main program as text, whole and atomically."""
        from hpbasic.intake.programs.saved import program_text, write_text_file

        write_text_file(Path(path), program_text(self._machine))

    def change_tape(self, image: ImageSource | None, drive: int = CASSETTE) -> None:
        """Put another cassette in a drive, or eject with None. An INPUT goes on waiting."""
        change_tape(self._machine.devices, image, warn, drive)

    def change_disc(self, image: ImageSource | None) -> None:
        """Mount another disc, or none. The file numbers of the old one are forgotten."""
        change_disc(self._machine.devices, image, warn)

    def stop(self) -> None:
        """The STOP key, for another thread: the run halts before its next line."""
        self._driver.stop()
