"""Run a program. Standard output is the printer; replies to INPUT come from
standard input.

examples:
  hpbasic run program1.bas < data.txt
  hpbasic run program1.bas --arithmetic binary:48 < data.txt
  hpbasic run program1.bas --reply NACL --columns 1,2 < table.csv
  hpbasic run report.txt --listing 2 < data2.txt
  hpbasic run plotter.tape --file 4 --plot sheet.svg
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
from hpbasic.cli.streams import FAULT, report, stream_devices
from hpbasic.jobs import Job
from hpbasic.numerics.registry import make_arithmetic


def configure(parser: ArgumentParser) -> None:
    add_source(parser)
    add_arithmetic(parser)
    add_running(parser)
    add_devices(parser)


def execute(options: Namespace) -> int:
    arithmetic, keyboard = make_arithmetic(options.arithmetic), StandardKeyboard(options)
    listing = load(options)
    if listing.faults:
        return FAULT
    with attached(options, stream_devices(strict=options.strict)) as devices:
        machine = Job(listing, run_options(options)).run(
            arithmetic, devices, keyboard, attended=keyboard.attended, passed=report
        )
        if machine.error:
            return report(machine.error)
    keyboard.data.finish()
    return 0
