"""Run a program with an exact shadow beside each value, and show which printed
digits are wrong, which lines lost them, and why.

examples:
  hpbasic explain program1.bas < data.txt
  hpbasic explain program1.bas --html page.html < data.txt
  hpbasic explain program1.bas --arithmetic binary:32 --json < data.txt
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from hpbasic.cli.options import (
    add_arithmetic,
    add_devices,
    add_running,
    add_source,
    attached,
    load,
    run_options,
)
from hpbasic.cli.reply_sources import StandardKeyboard
from hpbasic.cli.reports import add_report, check_outputs, deliver, title_of
from hpbasic.cli.streams import FAULT, report, stream_devices
from hpbasic.jobs import Job
from hpbasic.lab.explain import Explanation
from hpbasic.lab.runs.experiment import Station
from hpbasic.numerics.registry import make_arithmetic


def configure(parser: ArgumentParser) -> None:
    add_source(parser)
    add_arithmetic(parser)
    add_report(parser)
    add_running(parser)
    add_devices(parser)


def execute(options: Namespace) -> int:
    arithmetic, keyboard = make_arithmetic(options.arithmetic), StandardKeyboard(options)
    check_outputs(options)
    listing = load(options)
    if listing.faults:
        return FAULT
    job = Job(listing, run_options(options))
    with attached(options, stream_devices()) as devices:
        station = Station(devices, keyboard, keyboard.attended, report)
        explanation = Explanation(job, arithmetic, station, title_of(options))
    if not explanation.error:
        keyboard.data.finish()
    return deliver(explanation, options)
