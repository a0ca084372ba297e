"""Run a program beside its true values. The report shows which printed digits are
wrong, which lines made the errors and which magnified them.

examples:
  hpbasic explain program1.bas < data.txt
  hpbasic explain program1.bas --html page.html < data.txt
  hpbasic explain program1.bas --arithmetic ibm360 --json < data.txt
  hpbasic explain lessons/muller.bas --watch C
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from hpbasic.cli.experiments import run_experiment
from hpbasic.cli.options import add_arithmetic, add_devices, add_running, add_source
from hpbasic.cli.reports import add_report
from hpbasic.lab.explain import Explanation
from hpbasic.lab.shadow.assignments import watched_names
from hpbasic.numerics.registry import arithmetic_name


def configure(parser: ArgumentParser) -> None:
    add_source(parser)
    add_arithmetic(parser)
    parser.add_argument(
        "--watch",
        action="append",
        default=[],
        metavar="VARIABLE",
        help="show the error of X, A[2] or all of A[] after each assignment; may be repeated",
    )
    add_report(parser)
    add_running(parser, with_input=True)
    add_devices(parser)


def execute(options: Namespace) -> int:
    name, watch = arithmetic_name(options.arithmetic), watched_names(options.watch)
    return run_experiment(
        options,
        lambda experiment, station, show: Explanation(experiment, name, station, show, watch),
        is_series=False,
    )
