"""Run a program. Standard output is the printer, and replies to INPUT come from
standard input.

examples:
  hpbasic run program1.bas < data.txt
  hpbasic run program1.bas --input data.txt --arithmetic binary:48
  hpbasic run program1.bas --reply NACL --columns 1,2 < table.csv
  hpbasic run program2.bas --reply BRINE --group 1 --export B=b.csv < long.csv
  hpbasic run program1.bas --time < data.txt
  hpbasic run report.txt --listing 2 < data2.txt
  hpbasic run plotter.tape --file 4 --plot sheet.svg
"""

from __future__ import annotations

import time
from argparse import ArgumentParser, Namespace

from hpbasic.cli.exports import add_export, write_exports
from hpbasic.cli.options import (
    add_arithmetic,
    add_devices,
    add_running,
    add_source,
    attached,
    load,
    run_options,
)
from hpbasic.cli.outputs import check_outputs
from hpbasic.cli.reply_sources import StandardKeyboard
from hpbasic.cli.streams import FAULT, flush_paper, report, stream_devices, tell
from hpbasic.jobs import Job
from hpbasic.numerics.registry import make_arithmetic


def configure(parser: ArgumentParser) -> None:
    add_source(parser)
    add_arithmetic(parser)
    add_running(parser, with_input=True)
    parser.add_argument(
        "--time", action="store_true", help="also say how long the 9830's processor would take"
    )
    parser.add_argument("--pace", action="store_true", help="run at the speed of the hardware")
    add_export(parser)
    add_devices(parser)


def execute(options: Namespace) -> int:
    arithmetic, keyboard = make_arithmetic(options.arithmetic), StandardKeyboard(options)
    check_outputs([options.plot, *(export.path for export in options.export)], options)
    listing = load(options)
    if listing.faults:
        return FAULT
    stopwatch = None
    if options.time or options.pace:
        from hpbasic.runtime.timing.stopwatch import Stopwatch

        stopwatch = Stopwatch()
    with attached(options, stream_devices(strict=options.strict, gathers=True)) as devices:
        machine = Job(listing, run_options(options)).run(
            arithmetic,
            devices,
            keyboard,
            attended=keyboard.attended,
            passed=report,
            stopwatch=stopwatch,
            sleep=_sleep if options.pace else None,
            between=flush_paper,
        )
        flush_paper()
        if stopwatch and options.time and stopwatch.seconds:
            from hpbasic.runtime.timing.wording import hardware_time

            for sentence in hardware_time(stopwatch.seconds, finished=not machine.error):
                tell(sentence)
        if machine.error:
            status = report(machine.error)
            for export in options.export:
                tell(f"warning: {export.path} was not written, because the run failed")
            return status
    keyboard.data.finish()
    write_exports(options, machine)
    return 0


def _sleep(milliseconds: int) -> None:
    flush_paper()
    time.sleep(milliseconds / 1000)
