"""Running one experiment in many arithmetics, each against the same exact run."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeAlias

from hpbasic.lab.bounds.attempt import LEAST_SHOWN
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.reference import run_reference
from hpbasic.lab.runs.trial import Trial, paired, run_trial
from hpbasic.numerics.registry import format_of

MACHINE, EXACT = "hp9830", f"decimal:{LEAST_SHOWN}"
_EXACT_LEAD = 20  # digits

# A loop that waits for convergence may never end at another precision. So a run is stopped once
# it has executed this many times the lines of the runs before it, and the allowance on top.
PATIENCE, ALLOWANCE, EXACT_ALLOWANCE = 20, 100_000, 2_000_000

Progress: TypeAlias = Callable[[int, int], object]  # is told how much is done, and of how much


def no_progress(done: int, total: int) -> None:
    """Nobody is waiting."""


class Batch:
    """Makes the first run, the `pilot`, at `station`, and then the exact run, the `reference`.

    The pilot is in the 9830's arithmetic, if that is among the `names`.
    """

    def __init__(
        self, experiment: Experiment, names: Sequence[str], station: Station, progress: Progress
    ) -> None:
        widest = max((format_of(name).digits for name in names if name != EXACT), default=0)
        shown = widest + _EXACT_LEAD if widest > LEAST_SHOWN - 10 else LEAST_SHOWN
        pilot = MACHINE if MACHINE in names else names[0]
        self._experiment, self._progress = experiment, progress
        self._others = [name for name in names if name != pilot]
        self._done, self._total = 0, len(names) + 1

        self._pulse()
        self.pilot = run_trial(experiment, pilot, None, station, self._pulse)
        self._count_run()
        length = self.pilot.trail.length
        most_lines = PATIENCE * length + EXACT_ALLOWANCE
        self.reference = run_reference(experiment, shown, length, most_lines, self._pulse)
        self._count_run()
        if not self.reference.trial.error and not self.reference.is_limit:
            length = max(length, self.reference.trial.trail.length)
        self._most_lines = PATIENCE * length + ALLOWANCE

    def run_all(self) -> Iterator[Trial]:
        """Those of `names`, as they finish, with their numbers paired with the exact ones."""
        exact = self.reference.trial
        yield paired(self.pilot, exact)
        for trial in self._run_others():
            self._count_run()
            yield paired(trial, exact)

    def _pulse(self, lines: int = 0) -> None:
        self._progress(self._done, self._total)

    def _count_run(self) -> None:
        self._done += 1
        self._pulse()

    def _run_others(self) -> Iterator[Trial]:
        experiment, count = self._experiment, min(_cores(), len(self._others))
        run = partial(run_trial, experiment, most_lines=self._most_lines)
        if count < 2 or not _can_start_workers():
            yield from (run(name, pulse=self._pulse) for name in self._others)
            return
        from hpbasic.lab.runs.workers import shared_out

        experiment.gather()
        yield from shared_out(run, self._others, count)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _can_start_workers() -> bool:
    """A browser has no processes, and a pool's worker may have none of its own."""
    if sys.platform in ("emscripten", "wasi"):
        return False
    try:
        import multiprocessing.connection
    except ImportError:
        return False
    return not multiprocessing.current_process().daemon
