"""Run a program at one binary precision after another, and show how many digits
are correct and from which width on the printout is exact.

examples:
  hpbasic sweep program1.bas < data.txt
  hpbasic sweep program1.bas --line 630 --digits 6 < data.txt
  hpbasic sweep program1.bas --bits 40:120:8 --plot sweep.svg < data.txt
  hpbasic sweep program1.bas --bits 24,53,64,113 --html page.html < data.txt
"""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from hpbasic.cli.experiments import add_series, run_experiment
from hpbasic.cli.options import add_source
from hpbasic.lab.sweep import BITS, MARKED, Goal, Sweep
from hpbasic.numerics.registry import BINARY_BITS

_SPAN = re.compile(r"\s*(\d{1,9})(?::(\d{1,9})(?::(\d{1,9}))?)?\s*", re.ASCII)


def configure(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--bits",
        type=widths,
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


def widths(text: str) -> list[int]:
    """The value of --bits."""
    found: set[int] = set()
    for part in text.split(","):
        span = _SPAN.fullmatch(part)
        if not span:
            raise ArgumentTypeError(f"{part!r} is not a width, FROM:TO or FROM:TO:STEP")
        first, last, step = int(span[1]), int(span[2] or span[1]), int(span[3] or 1)
        if first not in BINARY_BITS or last not in BINARY_BITS:
            raise ArgumentTypeError(f"widths go from {BINARY_BITS[0]} to {BINARY_BITS[-1]} bits")
        if first > last or not step:
            raise ArgumentTypeError(f"{part!r} holds no width: it must count upwards")
        found.update(range(first, last + 1, step))
    return sorted(found)


def execute(options: Namespace) -> int:
    bits, marked = options.bits, options.arithmetic or MARKED
    goal = Goal.of(options.line, options.digits)
    return run_experiment(
        options,
        lambda experiment, station, show: Sweep(experiment, bits, marked, station, show, goal),
        is_series=True,
    )
