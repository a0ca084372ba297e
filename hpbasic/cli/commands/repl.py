"""The calculator's keyboard. Type HELP in it for the commands.

With piped input there are no prompts: standard output gets the printer and
the results of calculations, and standard error everything else.

examples:
  hpbasic
  hpbasic repl program1.bas
  hpbasic repl --tape mine.tape --plot sheet.svg
  echo 2/3 | hpbasic
"""

from __future__ import annotations

import os
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from hpbasic.cli.options import add_arithmetic, add_devices, add_source, attached, run_options
from hpbasic.cli.terminal.front import Front
from hpbasic.cli.terminal.plain import PipedFront, PlainFront
from hpbasic.errors import UsageError
from hpbasic.session.words.files import load_source


def configure(parser: ArgumentParser) -> None:
    add_source(parser, optional=True)
    add_arithmetic(parser)
    add_devices(parser)


def execute(options: Namespace) -> int:
    chosen = (options.listing, options.file, options.key)
    if not options.source and (chosen != (None,) * 3 or options.merge or options.repair):
        raise UsageError("--listing, --file, --key, --merge and --repair need a SOURCE")
    front = _front()
    session = front.open(options.arithmetic, strict=options.strict)
    session.picture = options.plot
    with attached(options, session.machine.devices), _leaving_on_signals():
        try:
            front.begin()
            if options.source:
                load_source(session, options.source, run_options(options))
            return front.converse()
        finally:
            session.leave()


def _front() -> Front:
    if not (sys.stdin and sys.stdin.isatty()):
        return PipedFront()
    if not sys.stdout.isatty() or os.environ.get("TERM", "").lower() in ("dumb", "unknown"):
        return PlainFront()
    from hpbasic.cli.terminal.terminal import TerminalFront

    return TerminalFront()


@contextmanager
def _leaving_on_signals() -> Iterator[None]:
    """Closing the window, or Ctrl-backslash, then keeps a copy of unsaved lines too."""

    def leave(number: int, _: object) -> None:
        for ending in endings:
            signal.signal(ending, signal.SIG_IGN)
        raise SystemExit(128 + number)

    names = ("SIGHUP", "SIGTERM", "SIGQUIT", "SIGBREAK")
    endings = [getattr(signal, name) for name in names if hasattr(signal, name)]
    handlers = {ending: signal.signal(ending, leave) for ending in endings}
    try:
        yield
    finally:
        for ending, handler in handlers.items():
            signal.signal(ending, handler)
