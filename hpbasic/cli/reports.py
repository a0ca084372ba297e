"""What explain, compare and sweep share: their options, and showing a report."""

from __future__ import annotations

import os
import shutil
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from hpbasic.cli.streams import report as report_error
from hpbasic.devices.files import check_writable, write_atomically
from hpbasic.errors import UsageError
from hpbasic.lab.report.report import Report
from hpbasic.lab.report.text import unpainted

_NARROWEST, _WIDEST = 40, 100
_STYLES = {
    "heading": "1",
    "lead": "1",
    "aside": "2",
    "wrong": "1;31",
    "exact": "32",
    "bar": "34",
    "special": "33",
}


def add_report(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--json", action="store_true", help="print the figures as JSON, in place of the text")
    add("--html", type=Path, metavar="FILE", help="also write a page to hand out")
    add("--title", metavar="TEXT", help="the page's title; by default, the name of SOURCE")


def check_outputs(options: Namespace) -> None:
    """Refuse now what would be refused, or destroyed, after a long run."""
    if options.html:
        check_writable(options.html)
    inputs = [path for path in (options.source, options.tape, *options.merge) if path]
    for output in filter(None, (options.html, options.plot)):
        if output.exists() and (
            any(_same_file(output, path) for path in inputs) or _is_input(output)
        ):
            raise UsageError(f"cannot write {output}: it is one of the files being read")
    if options.html and options.plot and options.html.resolve() == options.plot.resolve():
        raise UsageError(f"--html and --plot both name {options.html}")


def _same_file(one: Path, other: Path) -> bool:
    return other.exists() and one.samefile(other)


def _is_input(path: Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
    except (OSError, AttributeError):  # standard input is closed, or in memory
        return False


def title_of(options: Namespace) -> str:
    title: str = options.title or options.source.name
    return title


def deliver(report: Report, options: Namespace) -> int:
    """Returns the exit status. The page comes first, as a reader may close the pipe."""
    status = report_error(report.error) if report.error else 0
    if options.html:
        write_atomically(options.html, report.html().encode())
    if options.json:
        sys.stdout.write(report.json())
    else:
        show(report)
    return status


def show(report: Report) -> None:
    """In colour on a terminal, unless NO_COLOR is set."""
    stream, paint, width, encoding = sys.stdout, unpainted, 80, "utf-8"
    if stream.isatty():
        width = min(max(shutil.get_terminal_size().columns, _NARROWEST), _WIDEST)
        encoding = stream.encoding
        if not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
            paint = _coloured
    text = report.text(width, paint)
    if hasattr(stream, "buffer"):
        stream.flush()
        stream.buffer.write(text.encode(encoding, "replace"))
    else:  # a notebook's
        stream.write(text)
    stream.flush()


def _coloured(role: str, text: str) -> str:
    return f"\x1b[{_STYLES[role]}m{text}\x1b[0m" if text and role in _STYLES else text
