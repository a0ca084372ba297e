"""What the commands that make a report share: their options, and showing the report."""

from __future__ import annotations

import os
import shutil
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from hpbasic.cli import outputs
from hpbasic.cli.streams import report as report_error
from hpbasic.devices.files import write_atomically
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
    """Add --json, --html and --title."""
    add = parser.add_argument
    add("--json", action="store_true", help="print the figures as JSON, in place of the text")
    add("--html", type=Path, metavar="FILE", help="also write a page to hand out")
    add("--title", metavar="TEXT", help="the page's title; by default, the name of SOURCE")


def check_outputs(options: Namespace) -> None:
    """Refuse now what would be refused, or destroyed, after a long run."""
    outputs.check_outputs([options.html, options.plot], options)


def title_of(options: Namespace) -> str:
    """The title of the page."""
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
