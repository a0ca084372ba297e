"""Run a program on the same input in several arithmetics, and show the numbers
that differ from the true ones, with their correct digits.

examples:
  hpbasic compare program1.bas < data.txt
  hpbasic compare program1.bas --arithmetic hp9830 --arithmetic decimal:12 < data.txt
  hpbasic compare program1.bas --arithmetic period < data.txt
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from hpbasic.cli.experiments import add_series, run_experiment
from hpbasic.cli.options import add_source
from hpbasic.lab.compare import ARITHMETICS, Comparison


def configure(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--arithmetic",
        action="append",
        metavar="NAME",
        help="one to compare, or `period` for the 9830 and eight other machines; may be repeated; "
        f"by default {', '.join(ARITHMETICS[:-1])}",
    )
    add_series(parser)


def execute(options: Namespace) -> int:
    names = options.arithmetic or ARITHMETICS
    return run_experiment(
        options, lambda experiment, *rest: Comparison(experiment, names, *rest), is_series=True
    )
