"""Runs a written program on the emulator, and reads its results back."""

from __future__ import annotations

import math
import re
import time
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import cycle
from typing import NamedTuple

from hpbasic.devices.display import Display
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import ProgramError
from hpbasic.fitting.basic.assembler import WIDTH, packed, remarks
from hpbasic.fitting.basic.settings import LONG_JOB
from hpbasic.intake.programs.listings import Listing
from hpbasic.interrupts import check_timeout
from hpbasic.jobs import Job, RunOptions
from hpbasic.numerics.registry import ArithmeticChoice, make_arithmetic
from hpbasic.runtime.inspection import LiveVariables
from hpbasic.runtime.memory.program import Program as StoredProgram
from hpbasic.syntax.parsing.parser import parse_line

Progress = Callable[[int, int], object]

_LOG_LINE = re.compile(r"(ITERATION)? +[0-9]+( |$)")
_LAST_LINE = 9999
_WIDEST_DATA = 1990  # hpbasic takes longer lines than the machine, up to 2000 characters.


class Program(NamedTuple):
    """A listing. `replies` holds the rows that INPUT is given, if they do not fit in DATA lines."""

    lines: list[str]
    replies: Sequence[Sequence[str]] = ()

    @property
    def text(self) -> str:
        return "".join(f"{line}\n" for line in self.lines)


def with_data(
    write: Callable[[bool, int], list[str]], rows: Sequence[Sequence[str]], heading: str
) -> Program:
    """Add the rows to a program as DATA lines, as readably as their number allows.

    `write(in_data, step)` gives the program, with READ or INPUT, numbered in steps of that size.
    """
    records = [",".join(row) for row in rows]
    lines = write(True, 10)
    first = int(lines[-1].split()[0]) // 100 * 100 + 100
    data = remarks(f"---- {heading}")
    if first + len(records) + 9 < _LAST_LINE and max(map(len, records)) < WIDTH - 5:
        data += [f"DATA {record}" for record in records]
    else:
        cells = [cell for row in rows for cell in row]
        is_short = sum(map(len, records)) + len(records) < 50 * (_LAST_LINE - first)
        data += packed("DATA", cells, WIDTH if is_short else _WIDEST_DATA)
    if first + len(data) > _LAST_LINE:
        lines = write(True, 1)
        first = len(lines) + 1
    if first + len(data) > _LAST_LINE:
        return Program(write(False, 1), rows)
    step = 10 if first + 10 * len(data) < _LAST_LINE else 1
    return Program(lines + [f"{first + step * at} {line}" for at, line in enumerate(data)])


class Outcome(LiveVariables):
    """The variables that a run left. `printed` has the lines of its printout."""

    printed: list[str]

    def matrix(self, name: str) -> list[list[Decimal]]:
        return [[value or Decimal(0) for value in row] for row in self.rows(name)]

    def vector(self, name: str) -> list[Decimal]:
        return [row[0] for row in self.matrix(name)]


class _Rows:
    """A keyboard that gives the rows over and over, one for each INPUT."""

    def __init__(self, rows: Sequence[Sequence[str]]) -> None:
        self._cells = cycle([cell for row in rows for cell in row])

    def reply(self, request: InputRequest) -> Sequence[str]:
        return [next(self._cells) for _ in request.wanted]


class _Watched(Display):
    """Tells `reached` of each row number that a long program displays."""

    def __init__(self, reached: Callable[[int], object]) -> None:
        self._reached = reached

    def finish(self, text: str) -> None:
        if text.startswith("ROW"):
            self._reached(int(float(text.split()[1])))


class Computer:
    """The emulator in one arithmetic, with one time limit for all the programs of a fit."""

    def __init__(
        self,
        arithmetic: ArithmeticChoice,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        check_timeout(timeout)
        self._choice, self._timeout, self._progress = arithmetic, timeout, progress
        self._began = time.monotonic()
        chosen = make_arithmetic(arithmetic)
        self.name, self.digits = chosen.name, chosen.digits
        radix = chosen.format.radix
        # How many digits of a number are worth writing. Binary formats need a few extra.
        self.literal_digits = self.digits + 3 * (radix != 10)
        # The largest power of ten that the arithmetic holds, and that a program can write.
        self.largest_exponent = min(
            math.ceil(chosen.format.max_exponent * math.log10(radix)) - 1, 99
        )
        self._rows_done = 0

    def wider(self, digits: int) -> Computer:
        """A computer with more digits, and the time that this one has left."""
        return Computer(f"decimal:{min(digits, 1000)}", self.time_left(), self._progress)

    @property
    def range_settings(self) -> dict[str, str]:
        """The limits with which the routines keep within the arithmetic's range."""
        huge, power = self.largest_exponent * 2 // 5, self.largest_exponent * 4 // 5
        return {
            "huge": f"1E{huge}" if huge > 2 else "200",
            "tiny": f"1E-{huge * 9 // 10}" if huge > 2 else "0",
            "largest_power": f"1E{power}",
            "largest_exponent": str(int(power * 2.3026)),
        }

    def time_left(self) -> float | None:
        """Raises `ProgramError` when there is none."""
        if self._timeout is None:
            return None
        left = self._timeout - (time.monotonic() - self._began)
        if left <= 0:
            raise ProgramError(
                f"the fit did not finish within the time limit of {self._timeout:g} s",
                hint="raise --timeout, or give a --start that is nearer to the answer",
            )
        return left

    def run(self, program: Program, rows: int, passes: int = 0) -> Outcome:
        """Run a program that goes over so many rows. `passes` is how often, or 0 if not known.

        After an underflow or an overflow the run goes on with 0 or the largest number, as it does
        on the machine when CONT is pressed. The routines refuse a trial that has grown so large.
        """
        printed: list[str] = []
        last_row = 0

        def reached(row: int) -> None:
            nonlocal last_row
            self._rows_done += row - last_row if row > last_row else row
            last_row = row
            if self._progress:
                self._progress(self._rows_done, rows * passes)

        def print_line(line: str) -> None:
            printed.append(line)
            if rows < LONG_JOB and _LOG_LINE.match(line):  # A short table counts by iterations.
                reached(rows)

        lines = (line for line in map(parse_line, program.lines) if not isinstance(line, int))
        listing = Listing(StoredProgram(lines), [], [], [])
        job = Job(listing, RunOptions(keep_going=True, timeout=self.time_left()))
        devices = Devices(Printer(print_line), _Watched(reached))
        keyboard = _Rows(program.replies)
        machine = job.run(make_arithmetic(self._choice), devices, keyboard)
        if machine.error:
            self.time_left()
            raise ProgramError(
                f"the fitting program stopped in {self.name} with {machine.error}",
                hint="try --arithmetic double",
            )
        outcome = Outcome(machine)
        outcome.printed = printed
        return outcome
