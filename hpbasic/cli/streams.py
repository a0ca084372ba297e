"""Connects the machine to the streams: standard output is the printer, and nothing else is."""

from __future__ import annotations

import errno
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TextIO

from hpbasic.devices.display import Display
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.errors import BasicError, HpBasicError, UsageError

FAULT, WRONG_CALL, INTERRUPTED = 1, 2, 130
LONGEST_WAIT_MS = 32767

# Visible stand-ins for the codes that can start an escape sequence, and for all control codes.
_ESCAPES = {27: "␛"} | dict.fromkeys(range(0x80, 0xA0), "�")
_CONTROLS = {code: chr(0x2400 + code) for code in range(32) if code != 10} | {127: "␡"} | _ESCAPES


def harmless(text: str) -> str:
    """`text` with a visible symbol for each control code, so that it cannot steer a terminal."""
    return text.translate(_CONTROLS)


def tell(message: str, end: str = "\n") -> None:
    """Write a message to standard error. If nobody reads that any more, the work still goes on."""
    with suppress(OSError):  # The next flush of standard output reports the failure.
        flush_paper()
    try:
        print(harmless(message), end=end, file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """Lead a broken stream to nowhere, or Python would complain as it flushes it at the exit."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def is_closed_pipe(error: OSError) -> bool:
    """Whether a write failed because its reader has left, for which Windows says EINVAL."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def report(error: HpBasicError) -> int:
    """Show an error, and return the exit status that it deserves."""
    tell(error.report() if isinstance(error, BasicError) else f"hpbasic: {error.report()}")
    return WRONG_CALL if isinstance(error, UsageError) else FAULT


def paper(*, strict: bool = False, gathers: bool = False) -> Callable[[str], None]:
    """A function that prints a line. Under --strict, a file gets the machine's bytes.

    If it `gathers`, lines for a file or a pipe wait for `flush_paper`, which is much faster.
    """
    stream, encoding = sys.stdout.buffer, "utf-8"
    stand_ins = {} if strict else _ESCAPES
    if stream.isatty():
        stand_ins, encoding, gathers = _CONTROLS, sys.stdout.encoding, False

    def feed(line: str) -> None:
        if not line.isprintable():
            line = line.translate(stand_ins)
        is_bytes = not stand_ins and max(line, default="") <= "\xff"
        stream.write(f"{line}\n".encode("latin-1" if is_bytes else encoding, "replace"))
        if not gathers:
            stream.flush()

    return feed


def flush_paper() -> None:
    """Send the printed lines on. Call it before any wait, and every few milliseconds of a run."""
    sys.stdout.flush()


class LineDisplay(Display):
    """Shows each finished DISP line once and whole."""

    def __init__(self) -> None:
        self.watched = sys.stderr.isatty()

    def finish(self, text: str) -> None:
        tell(text.rstrip(" "))

    def pause(self, milliseconds: int) -> None:
        if self.watched and milliseconds > 0:
            flush_paper()
            time.sleep(min(milliseconds, LONGEST_WAIT_MS) / 1000)

    def beep(self) -> None:
        if self.watched:
            print("\a", end="", file=sys.stderr, flush=True)


def stream_devices(*, strict: bool = False, gathers: bool = False) -> Devices:
    """The devices of a run on the command line. The options are those of `paper`."""

    def elsewhere(code: int, line: str) -> None:
        tell(f"select code {code}: {line}")

    return Devices(Printer(paper(strict=strict, gathers=gathers)), LineDisplay(), elsewhere)
