"""One program on the reference machine and in hpbasic, and what differs."""

import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from hpbasic.devices.display import RecordingDisplay
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.errors import RECOVERABLE, BasicError
from hpbasic.intake.data.data_replies import DataReplies
from hpbasic.intake.programs.sources import read_source
from hpbasic.jobs import Job, RunOptions
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.io.observer import Observer
from tests.support import REFERENCE, paper

BUDGET = 20_000_000  # instructions; typing and running a generated program takes about a tenth
PATIENCE = 5  # seconds
ERROR = re.compile(r"ERROR \d+(?: IN LINE \d+)?")


class Outcome(NamedTuple):
    printer: list[str]
    display: list[str]
    error: str


def on_reference(case):
    """None if the program does not end within the budget, wants more replies than it has, or
    recurs until memory is full, which hpbasic lets go on for longer."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "case.bas")
        source.write_text(case.program)
        options = ["--budget", str(BUDGET), *["--continue"] * case.keep_going]
        command, typed = [REFERENCE, *options, source], case.input.encode()
        try:
            done = subprocess.run(command, input=typed, capture_output=True, timeout=PATIENCE)
        except subprocess.TimeoutExpired:  # a crashed firmware can loop inside one instruction
            return None
    if done.returncode > 1:
        return None
    messages = done.stderr.decode("latin-1").split("\n")
    display = [line[2:] for line in messages if line.startswith("D|")]
    error = ERROR.match(display[-1])[0] if done.returncode else ""
    if any(line.startswith("ERROR 2 ") for line in display):
        return None
    return Outcome(paper(done.stdout.decode("latin-1")), display, error)


class Counter(Observer):
    statements = 0

    def line_begun(self, line):
        self.statements += 1


class _HaltError(Exception):
    """The reference presses no CONT here: it is not told to, or it does not see the error."""


def in_hpbasic(case, observer=None, arithmetic=None):
    """The outcome, with the error that the reference would report for it.

    The reference knows errors only from the display at rest. So it misses one from 100 to 107
    that its statement overwrites, and takes a trapped one that is still on show for the end.
    """
    lines, display = [], RecordingDisplay()
    devices = Devices(
        Printer(lines.append), display, lambda code, line: lines.append(f"W{code}|{line}")
    )

    def passed(error):
        asks = display.current == "?"
        if not (asks or (case.keep_going and ERROR.match(display.current))):
            raise _HaltError(error)

    job = Job(read_source(case.program, strict=True), RunOptions(keep_going=True, timeout=PATIENCE))
    keyboard = DataReplies(lambda: case.input, name="the input", strict=True, warn=print)
    try:
        arithmetic = arithmetic or make_arithmetic("hp9830")
        observers = [observer] if observer else []
        error = job.run(arithmetic, devices, keyboard, observers=observers, passed=passed).error
    except _HaltError as halt:
        (error,) = halt.args
    on_show = ERROR.match(display.current)
    if isinstance(error, BasicError) and error.number in RECOVERABLE and not on_show:
        error = None
    headline = error.headline if error else ""
    if on_show and not error and "SERROR" in case.program:
        headline = on_show[0]
    return Outcome([line.rstrip(" ") for line in lines], paper(display.take()), headline)


def difference(wanted, got):
    """The first thing that differs, in words, or nothing."""
    if wanted.error != got.error:
        return f"error: got {got.error!r}, wanted {wanted.error!r}"
    for part in ("printer", "display"):
        rows = zip([*getattr(got, part), None], [*getattr(wanted, part), None], strict=False)
        for number, (ours, theirs) in enumerate(rows, 1):
            if ours != theirs:
                return f"{part} line {number}: got {ours!r}, wanted {theirs!r}"
    return ""


class Verdict(NamedTuple):
    difference: str
    statements: int
    errors: set[int]


def compare(case):
    """None if the reference gives no answer.

    An observer makes the interpreter choose other closures, so the program runs both ways.
    """
    wanted = on_reference(case)
    if wanted is None:
        return None
    counter = Counter()
    found = difference(wanted, in_hpbasic(case)) or difference(wanted, in_hpbasic(case, counter))
    errors = {int(line.split()[1]) for line in wanted.display if ERROR.match(line)}
    return Verdict(found, counter.statements, errors)
