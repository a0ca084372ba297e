"""The progress meter that every long job shows on standard error.

The layers below know nothing of terminals. They take a plain callback, `progress(done, total)`,
and a command hands them the `show` method of a meter:

    with Meter("pages") as meter:
        rows = read_pages(path, progress=meter.show)
"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Self

from hpbasic.cli.streams import tell

_QUIET_ON_A_TERMINAL, _QUIET_IN_A_LOG = 0.5, 10.0  # seconds before progress is shown
_REDRAW_EVERY = 0.1  # seconds
_BAR = 30


class Meter:
    """Counts `unit`, such as "runs" or "pages". A short job shows nothing.

    On a terminal it redraws one line, and erases that at the end. Anywhere else it writes a line
    every ten seconds.
    """

    def __init__(self, unit: str, clock: Callable[[], float] = time.monotonic) -> None:
        self._unit, self._clock = unit, clock
        self._redraws = sys.stderr.isatty()
        self._due = clock() + (_QUIET_ON_A_TERMINAL if self._redraws else _QUIET_IN_A_LOG)
        self._drawn = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.clear()

    def show(self, done: int, total: int) -> None:
        """Call this as often as you like. `total` may change, and is 0 while it is not known."""
        now = self._clock()
        if now < self._due:
            return
        self._due = now + (_REDRAW_EVERY if self._redraws else _QUIET_IN_A_LOG)
        line = f"{done} of {total} {self._unit} done" if total else f"{done} {self._unit} done"
        if not self._redraws:
            tell(line)
            return
        if total:
            line = f"[{'#' * (_BAR * min(done, total) // total):{_BAR}}] {line}"
        print(f"\r{line:{self._drawn}}", end="", file=sys.stderr, flush=True)
        self._drawn = max(self._drawn, len(line))

    def clear(self) -> None:
        """Erase the line, so that a message can be written. The next `show` draws it again."""
        if self._drawn:
            print(f"\r{' ' * self._drawn}\r", end="", file=sys.stderr, flush=True)
            self._drawn = 0
