"""Fit a formula to a table by least squares, or run a REGRESS parameter file.

The names in a formula that are not columns of the table are its parameters.
The fit is done by a BASIC program on the emulator, which --program saves.

examples:
  hpbasic fit 'ppm = poly(year, 2)' < years.csv
  hpbasic fit growth.par --out growth.out
  hpbasic fit 'counts = a*exp(-time/life) + b' decay.csv --sigma sigma
"""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from hpbasic.cli.options import add_arithmetic
from hpbasic.cli.progress import Meter
from hpbasic.cli.reports import show
from hpbasic.cli.streams import report, tell
from hpbasic.devices.files import check_writable, write_atomically
from hpbasic.devices.pictures import check_picture
from hpbasic.errors import UsageError
from hpbasic.fitting.interface import fit

_OUTPUTS = ("program", "out", "html", "plot")


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", help="a formula in quotes, or a REGRESS parameter file")
    add("data", type=Path, nargs="?", metavar="DATA", help="the table; by default, standard input")
    lists: dict[str, Any] = {"action": "append", "default": []}
    add("--start", **lists, metavar="a=1,b=2", help="first guesses; others are searched for")
    add("--bounds", **lists, metavar="a=0:5,b=1:", help="limits; either end may be left out")
    add("--fix", **lists, metavar="c=3", help="known constants")
    add("--sigma", metavar="EXPRESSION", help="each row's standard deviation, such as 0.002*y")
    add("--rescale", action="store_true", help="scale the errors by the reduced chi-square")
    add("--missing", metavar="CODE", help="skip the rows that hold this number, such as -999")
    add_arithmetic(parser)
    add("--timeout", type=float, metavar="SECONDS", help="stop a fit that takes longer")
    add("--json", action="store_true", help="print the figures as JSON, in place of the text")
    add("--out", type=Path, metavar="FILE", help="also save the report as text")
    add("--html", type=Path, metavar="FILE", help="also write a page to hand out")
    add("--title", metavar="TEXT", help="the title of the page and the picture")
    add("--plot", type=Path, metavar="FILE", help="draw data, curve and residuals, as .svg or .png")
    add(
        "--program", type=Path, metavar="FILE", help="also write the BASIC program that did the fit"
    )


def execute(options: Namespace) -> int:
    model = _parameter_file(options.model) or options.model
    data = None if options.data == Path("-") else options.data
    if data is None and isinstance(model, str):
        if sys.stdin is None or sys.stdin.isatty():
            raise UsageError("a formula needs data", hint="name a file after it, such as data.csv")
        data = sys.stdin.buffer
    _check_outputs(options, [each for each in (model, data) if not isinstance(each, str | None)])
    with Meter("rows") as meter:
        result = fit(
            model,
            data,
            ",".join(options.start),
            bounds=",".join(options.bounds),
            fix=",".join(options.fix),
            sigma=options.sigma,
            rescale=options.rescale,
            missing=options.missing,
            arithmetic=options.arithmetic,
            timeout=options.timeout,
            progress=meter.show,
            data_name="standard input",
        )
    result.title = options.title or result.title
    for warning in result.warnings:
        tell(f"warning: {warning}")
    # The files come first, since a reader of standard output may close the pipe.
    if options.program and result.program:
        write_atomically(options.program, result.program.encode())
        if not result.program_holds_data:
            tell(f"warning: the rows do not fit in {options.program}, so it asks for them by INPUT")
    for path, content in ((options.out, result.text), (options.html, result.html)):
        if path:
            write_atomically(path, content().encode())
    if options.plot and result.converged:
        result.save(options.plot)
    status = report(result.error) if result.error else 0
    if options.json:
        sys.stdout.write(result.json())
    elif not (result.error and isinstance(model, str)):
        show(result)
    return status


def _parameter_file(model: str) -> Path | None:
    """As in REGRESS, the ending .par may be left out."""
    for ending in ("", ".par", ".PAR", ".parms", ".PARMS"):
        if os.path.isfile(model + ending):
            return Path(model + ending)
    is_a_name = "=" not in model and model.lower().endswith((".par", ".parms", ".csv", ".txt"))
    return Path(model) if is_a_name else None


def _check_outputs(options: Namespace, inputs: list[Any]) -> None:
    """Refuse now what would be refused, or destroyed, after a long fit."""
    taken: dict[Path, str] = {}
    for option in _OUTPUTS:
        if path := getattr(options, option):
            (check_picture if option == "plot" else check_writable)(path)
            if any(_is_same_file(path, each) for each in inputs):
                raise UsageError(f"cannot write {path}: it is one of the files being read")
            if taken.setdefault(path.resolve(), option) != option:
                raise UsageError(f"--{taken[path.resolve()]} and --{option} both name {path}")


def _is_same_file(path: Path, source: Any) -> bool:
    try:
        read = os.stat(source if isinstance(source, Path) else source.fileno())
        return os.path.samestat(path.stat(), read)
    except OSError:  # One of them is missing, or standard input is in memory.
        return False
