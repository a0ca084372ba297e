"""Run a program at one binary precision after another, and show how many digits
are correct and from which width on the printout is exact.

examples:
  hpbasic sweep program1.bas < data.txt
  hpbasic sweep program1.bas --line 630 --digits 6 < data.txt
  hpbasic sweep program1.bas --bits 40:120:8 --plot sweep.svg < data.txt
  hpbasic sweep program1.bas --bits 24,53,64,113 --html page.html < data.txt
"""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from hpbasic.cli.experiments import add_series, run_experiment
from hpbasic.cli.options import add_source
from hpbasic.errors import UsageError
from hpbasic.lab.sweep import BITS, MARKED, Goal, Sweep, widths


def configure(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--bits",
        type=_widths,
        default=BITS,
        metavar="FROM:TO:STEP",
        help=f"the widths, or a list such as 24,53,64; by default {BITS[0]}:{BITS[-1]}",
    )
    parser.add_argument(
        "--line",
        type=int,
        action="append",
        metavar="N",
        help="judge only the numbers that this line prints; may be repeated",
    )
    parser.add_argument(
        "--digits",
        type=float,
        metavar="D",
        help="ask for this many correct digits in every number, and not for the exact printout",
    )
    parser.add_argument(
        "--arithmetic",
        action="append",
        metavar="NAME",
        help=f"one to mark beside the widths; may be repeated; by default {', '.join(MARKED)}",
    )
    add_series(parser)


def _widths(text: str) -> list[int]:
    try:
        return widths(text)
    except UsageError as error:
        raise ArgumentTypeError(str(error)) from None


def execute(options: Namespace) -> int:
    bits, marked = options.bits, options.arithmetic or MARKED
    goal = Goal.of(options.line, options.digits)
    return run_experiment(
        options,
        lambda experiment, station, show: Sweep(experiment, bits, marked, station, show, goal),
        is_series=True,
    )
