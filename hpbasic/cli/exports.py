"""The option `--export`, which writes variables as CSV after a run."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path
from typing import NamedTuple

from hpbasic.devices.files import write_atomically
from hpbasic.errors import UsageError
from hpbasic.runtime.machine import Machine


class Export(NamedTuple):
    """A variable, and the file that it goes to."""

    variable: str
    path: Path


def add_export(parser: ArgumentParser) -> None:
    """Add --export."""
    parser.add_argument(
        "--export",
        type=_export,
        action="append",
        default=[],
        metavar="B=FILE",
        help="after the run, write this array or variable as CSV; may be repeated",
    )


def _export(text: str) -> Export:
    from hpbasic.intake.data.export import variable_name

    variable, _, file = text.partition("=")
    if not file:
        raise ArgumentTypeError(f"{text!r} must be a variable and a file, such as B=b.csv")
    return Export(variable_name(variable), Path(file))


def write_exports(options: Namespace, machine: Machine) -> None:
    """Write each variable that has a value, and then raise the error about any that has none."""
    if not options.export:
        return
    from hpbasic.intake.data.export import csv_text
    from hpbasic.runtime.inspection import LiveVariables

    errors = []
    for variable, path in options.export:
        try:
            write_atomically(path, csv_text(LiveVariables(machine), variable).encode())
        except UsageError as error:
            errors.append(error)
    if errors:
        raise errors[0]
