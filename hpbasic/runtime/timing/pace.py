"""Keeping a run down to the hardware's speed, for a demonstration."""

from __future__ import annotations

from time import monotonic

from hpbasic.runtime.timing.stopwatch import Stopwatch

# A shorter wait is not worth asking for, and a longer one would keep the STOP key waiting.
_SHORTEST_WAIT_MS = 20
_LONGEST_WAIT_MS = 200


class Pace:
    """Compares the stopwatch with the real time."""

    def __init__(self, stopwatch: Stopwatch) -> None:
        self._stopwatch = stopwatch
        self._start: float | None = None  # The real time at which the stopwatch would have read 0.

    def wait_due(self) -> int:
        """The milliseconds to wait before the next step, or 0 if the hardware has caught up."""
        if self._start is None:
            self._start = monotonic() - self._stopwatch.seconds
        ahead = round(1000 * (self._start + self._stopwatch.seconds - monotonic()))
        return min(ahead, _LONGEST_WAIT_MS) if ahead >= _SHORTEST_WAIT_MS else 0

    def rest(self) -> None:
        """The machine stands still, and need not make up for the time until it goes on."""
        self._start = None
