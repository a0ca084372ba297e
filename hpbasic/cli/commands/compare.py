"""Run a program on the same input in several arithmetics, and show the numbers
that differ, with their correct digits.

examples:
  hpbasic compare program1.bas < data.txt
  hpbasic compare program1.bas --arithmetic hp9830 --arithmetic decimal:12 < data.txt
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from hpbasic.cli.options import add_source
from hpbasic.cli.series import add_series, run_series
from hpbasic.lab.compare import ARITHMETICS, Comparison


def configure(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--arithmetic",
        action="append",
        metavar="NAME",
        help=f"one to compare; may be repeated; by default {', '.join(ARITHMETICS)}",
    )
    add_series(parser)


def execute(options: Namespace) -> int:
    names = options.arithmetic or ARITHMETICS
    return run_series(options, lambda experiment, *rest: Comparison(experiment, names, *rest))
