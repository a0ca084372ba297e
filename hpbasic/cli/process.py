"""Prepares the streams and signals of a process that does nothing but run `hpbasic`."""

from __future__ import annotations

import io
import os
import signal
import sys

from hpbasic.cli.main import main


def run_as_process() -> int:
    """Run the command line, and return its exit status."""
    _stand_in_for_closed_streams()
    if isinstance(sys.stdout.buffer, io.RawIOBase):  # PYTHONUNBUFFERED would slow the printer.
        sys.stdout = os.fdopen(sys.stdout.fileno(), "w", closefd=False)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a file or a pipe in its code page, which lacks most symbols.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _leave)
    try:
        return main()
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # All that is left is to exit.


def _stand_in_for_closed_streams() -> None:
    """Messages may go nowhere. Results may not, so their stand-in fails at the first write."""
    for name, access, mode in (
        ("stdin", os.O_RDONLY, "r"),
        ("stdout", os.O_RDONLY, "w"),
        ("stderr", os.O_WRONLY, "w"),
    ):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode))


def _leave(number: int, frame: object) -> None:
    """Leave through every `finally`, so that no file stays half written."""
    raise SystemExit(128 + number)
