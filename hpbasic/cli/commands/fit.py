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
from typing import Any, BinaryIO

from hpbasic.cli.options import add_arithmetic
from hpbasic.cli.outputs import check_outputs
from hpbasic.cli.progress import Meter
from hpbasic.cli.reports import show
from hpbasic.cli.streams import report, tell
from hpbasic.devices.files import write_atomically
from hpbasic.devices.pictures import check_picture
from hpbasic.errors import UsageError
from hpbasic.fitting.interface import fit


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", help="a formula in quotes, or a REGRESS parameter file")
    add("data", nargs="?", metavar="DATA", help="the table; by default, standard input")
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
    data: Path | BinaryIO | None = None
    if options.data not in (None, "-"):
        data = _completed(options.data, "txt", "dat")
    elif isinstance(model, str):
        if sys.stdin is None or sys.stdin.isatty():
            raise UsageError("a formula needs data", hint="name a file after it, such as data.csv")
        data = sys.stdin.buffer
    read = [each for each in (model, data) if isinstance(each, Path)]
    check_outputs([options.program, options.out, options.html, options.plot], Namespace(merge=read))
    if options.plot:
        check_picture(options.plot)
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
        figures = result.json() if options.json else ""  # For a parameter file this is more work.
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
        sys.stdout.write(figures)
    elif not (result.error and isinstance(model, str)):
        show(result)
    return status


def _parameter_file(model: str) -> Path | None:
    """None if MODEL is a formula."""
    path = _completed(model, "par", "parms")
    is_a_name = "=" not in model and model.lower().endswith((".par", ".parms", ".csv", ".txt"))
    return path if is_a_name or os.path.isfile(path) else None


def _completed(name: str, *endings: str) -> Path:
    """As in REGRESS, the usual ending of a file may be left out."""
    names = [name, *(f"{name}.{each}" for ending in endings for each in (ending, ending.upper()))]
    return Path(next(filter(os.path.isfile, names), name))
