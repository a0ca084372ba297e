"""Timing whole processes, and checking what they print."""

import math
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

NUMBER = re.compile(r"-?(?:\d+\.?\d*|\.\d+)(?:[ED][+-]\d+)?", re.IGNORECASE)
SLOW_SECONDS = 15  # a process that takes longer is timed once
# A child's peak memory starts at its parent's, so a very small parent starts and times it.
LAUNCHER = """
import os, sys, time
report, *command = sys.argv[1:]
start = time.perf_counter()
usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)[2]
with open(report, "w") as file:
    print(time.perf_counter() - start, usage.ru_maxrss, usage.ru_utime + usage.ru_stime, file=file)
"""


class Command(NamedTuple):
    """`{output}` in an argument stands for the file that also gets standard output."""

    arguments: list[str | Path]
    is_right: Callable[[str], bool]
    replies: Path | None = None
    package: Path | None = None  # The folder that holds the hpbasic to run, if not this one.


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    processor_seconds: float


def same_paper(expected):
    def lines(text):
        return [line.rstrip() for line in text.splitlines()]

    return lambda printed: lines(printed) == lines(expected)


def contains(expected):
    return lambda printed: expected in printed


def same_numbers(expected):
    """For peers with binary floats of as few as 24 bits, a layout of their own and a banner."""

    def numbers(text):
        return [float(number.upper().replace("D", "E")) for number in NUMBER.findall(text)]

    def is_right(printed):
        wanted = numbers(expected)
        found = numbers(printed)[-len(wanted) :]
        return len(found) == len(wanted) and all(
            math.isclose(x, y, rel_tol=1e-3) for x, y in zip(found, wanted, strict=True)
        )

    return is_right


def environment_for(command, home):
    environment = {**os.environ, "HOME": home}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    if command.package:
        environment["PYTHONPATH"] = str(command.package)
    return environment


def instructions(command):
    """How many processor instructions valgrind counts. None if the output is wrong."""
    valgrind = ["valgrind", "--tool=cachegrind", "--cache-sim=no"]
    # Hashing and numpy's idle threads would otherwise change the count from run to run.
    steady = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as folder, open(command.replies or os.devnull) as stdin:
        report = Path(folder, "report")
        finished = subprocess.run(
            [*valgrind, f"--cachegrind-out-file={report}", *command.arguments],
            stdin=stdin,
            capture_output=True,
            text=True,
            env=environment_for(command, folder) | steady,
        )
        if not command.is_right(finished.stdout):
            return None
        return int(report.read_text().rpartition("summary:")[2])


def run_once(command):
    """None if the output is wrong."""
    with tempfile.TemporaryDirectory() as folder:
        output, report = Path(folder, "output"), Path(folder, "report")
        arguments = [str(part).replace("{output}", str(output)) for part in command.arguments]
        redirected = any("{output}" in str(part) for part in command.arguments)
        environment = environment_for(command, folder)
        with (
            open(command.replies or os.devnull, "rb") as stdin,
            open(os.devnull if redirected else output, "wb") as stdout,
        ):
            launch = [sys.executable, "-S", "-c", LAUNCHER, report, *arguments]
            subprocess.run(
                launch, stdin=stdin, stdout=stdout, stderr=subprocess.DEVNULL, env=environment
            )
        if not (output.exists() and command.is_right(output.read_text(errors="replace"))):
            return None
        seconds, peak, processor = map(float, report.read_text().split())
    return Timing(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10), processor)


def best_of(commands, rounds):
    """The commands take turns, so that a busy spell slows them all alike."""
    best = {name: run_once(command) for name, command in commands.items()}
    for _ in range(rounds - 1):
        for name, timing in best.items():
            if timing and timing.seconds < SLOW_SECONDS:
                again = run_once(commands[name])
                best[name] = again and Timing(*map(min, timing, again))
    return best
