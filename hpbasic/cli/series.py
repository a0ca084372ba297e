"""What compare and sweep share: input that is read once, and progress on long work."""

from __future__ import annotations

import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from hpbasic.cli.options import add_running, load, run_options
from hpbasic.cli.reply_sources import StandardKeyboard, standard_input
from hpbasic.cli.reports import add_report, check_outputs, deliver, title_of
from hpbasic.cli.streams import FAULT, report, stream_devices, tell
from hpbasic.devices.pictures import check_picture
from hpbasic.intake.text.encoding import MAX_BYTES, decode
from hpbasic.jobs import Job
from hpbasic.lab.report.report import Report
from hpbasic.lab.runs.batch import Progress
from hpbasic.lab.runs.experiment import Data, Experiment, Station, Typed

_INPUT = "standard input"
_QUIET_ON_A_TERMINAL, _QUIET_IN_A_LOG = 0.5, 10.0  # seconds before progress is shown
_BAR = 30


def add_series(parser: ArgumentParser) -> None:
    add_report(parser)
    add = parser.add_argument
    add("--plot", type=Path, metavar="FILE", help="also draw the chart, as .svg or .png")
    add_running(parser)
    add("--tape", type=Path, metavar="IMAGE", help="give each run a copy of this cassette")


def run_series(options: Namespace, make: Callable[[Experiment, Station, Progress], Report]) -> int:
    """The first run shows its display and warnings as `run` does, and the others are silent."""
    keyboard = StandardKeyboard(options)
    check_outputs(options)
    if options.plot:
        check_picture(options.plot)
    listing = load(options)
    if listing.faults:
        return FAULT
    replies: Data | Typed
    if keyboard.attended:
        replies = Typed(keyboard)
    else:
        replies = Data(_read_input, _INPUT, run_options(options))
        keyboard.data = replies.keyboard(lambda message: tell(f"warning: {message}"))
    job = Job(listing, run_options(options))
    experiment = Experiment(job, replies, title_of(options))
    devices = experiment.with_cassette(stream_devices())
    first = replies if isinstance(replies, Typed) else keyboard
    meter = Meter()
    try:
        series = make(experiment, Station(devices, first, keyboard.attended, report), meter.show)
    finally:
        meter.clear()
    if not series.error:
        keyboard.data.finish()
    if options.plot:
        series.save(options.plot)
    return deliver(series, options)


def _read_input() -> str:
    return decode(standard_input().read(MAX_BYTES + 1), _INPUT)


class Meter:
    """One line that is redrawn on a terminal; anywhere else, a line now and then."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._redraws = sys.stderr.isatty()
        self._due = clock() + (_QUIET_ON_A_TERMINAL if self._redraws else _QUIET_IN_A_LOG)
        self._drawn = 0

    def show(self, done: int, total: int) -> None:
        if self._clock() < self._due:
            return
        count = f"{done} of {total} runs done"
        if self._redraws:
            line = f"[{'#' * (_BAR * done // total):{_BAR}}] {count}"
            self._drawn = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        else:
            self._due = self._clock() + _QUIET_IN_A_LOG
            tell(count)

    def clear(self) -> None:
        if self._drawn:
            print(f"\r{' ' * self._drawn}\r", end="", file=sys.stderr, flush=True)
