"""Timing one program on the reference machine and with the stopwatch."""

import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from hpbasic.devices.display import RecordingDisplay
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.jobs import Job, RunOptions
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.timing.stopwatch import Stopwatch
from tests.support import REFERENCE


class Case(NamedTuple):
    program: str
    replies: str = ""


def numbered(text):
    """A program from statements that `|` or line ends separate.

    `@top` before a statement labels it, and elsewhere stands for that statement's line number.
    """
    statements = [each.strip() for each in re.split(r"[|\n]", text) if each.strip()]
    labels, lines = {}, []
    for number, statement in enumerate(statements, 1):
        if statement.startswith("@"):
            label, statement = statement.split(" ", 1)
            labels[label] = str(10 * number)
        lines.append(f"{10 * number} {statement}\n")
    return re.sub(r"@\w+", lambda label: labels[label[0]], "".join(lines))


def reference_seconds(case):
    """None if the program fails there."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "case.bas")
        source.write_text(case.program)
        command = [REFERENCE, "--time", source]
        done = subprocess.run(command, input=case.replies.encode(), capture_output=True)
    times = re.findall(rb"(?m)^S\|([\d.]+)", done.stderr)
    return None if done.returncode else round(sum(map(float, times)), 3)


def timed(case, costs=None, arithmetic="hp9830", observers=()):
    """The stopwatch after a run that must not fail."""
    options, stopwatch = RunOptions(timeout=300), Stopwatch(costs)
    keyboard = options.replies_from(lambda: case.replies, "the replies")
    devices = Devices(Printer(lambda line: None), RecordingDisplay())
    job = Job(options.read(case.program), options)
    machine = job.run(
        make_arithmetic(arithmetic), devices, keyboard, observers=observers, stopwatch=stopwatch
    )
    assert machine.error is None, f"{machine.error}\n{case.program}"
    return stopwatch
