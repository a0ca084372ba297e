"""Running one experiment in many arithmetics, each against the same exact run."""

from __future__ import annotations

import multiprocessing
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeAlias

from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.trial import Trial, paired, run_trial
from hpbasic.lab.runs.workers import shared_out
from hpbasic.numerics.registry import DECIMAL_DIGITS, make_arithmetic
from hpbasic.syntax.statements.variables import Input

MACHINE, EXACT = "hp9830", "decimal:50"
_EXACT_DIGITS, _EXACT_LEAD = 50, 20

# A loop that waits for convergence may never end at another precision. So a run is stopped once
# it has executed this many times the lines of the runs before it, and the allowance on top.
PATIENCE, ALLOWANCE, EXACT_ALLOWANCE = 20, 100_000, 2_000_000

Progress: TypeAlias = Callable[[int, int], object]  # is told the runs done, and of how many


class Trials:
    """The first run is at `station`, in the machine's arithmetic if that is among the `names`."""

    def __init__(
        self, experiment: Experiment, names: Sequence[str], station: Station, progress: Progress
    ) -> None:
        digits = {each.name: each.digits for each in map(make_arithmetic, names)}
        self.names = list(digits)
        widest = max((count for name, count in digits.items() if name != EXACT), default=0)
        exact = EXACT
        if widest > _EXACT_DIGITS - 10:
            exact = f"decimal:{min(widest + _EXACT_LEAD, DECIMAL_DIGITS[-1])}"
        pilot = MACHINE if MACHINE in digits else self.names[0]
        self._experiment, self._progress = experiment, progress
        self._others = [name for name in self.names if name not in (pilot, exact)]
        self._total = len({*self.names, exact})

        progress(0, self._total)
        self.pilot = self.exact = run_trial(experiment, pilot, None, station)
        length = self.pilot.trail.length
        if exact != pilot:
            progress(1, self._total)
            self.exact = run_trial(experiment, exact, PATIENCE * length + EXACT_ALLOWANCE)
        if not self.exact.error:
            length = max(length, self.exact.trail.length)
        self._most_lines = PATIENCE * length + ALLOWANCE

    def run_all(self) -> Iterator[Trial]:
        """Those of `names`, as they finish."""
        first = {trial.arithmetic: trial for trial in (self.pilot, self.exact)}
        yield from (
            paired(trial, self.exact) for name, trial in first.items() if name in self.names
        )
        self._progress(len(first), self._total)
        for done, trial in enumerate(self._run_others(), len(first) + 1):
            self._progress(done, self._total)
            yield paired(trial, self.exact)

    def _run_others(self) -> Iterator[Trial]:
        experiment, workers = self._experiment, min(_cores(), len(self._others))
        run = partial(run_trial, experiment, most_lines=self._most_lines)
        if workers < 2 or multiprocessing.current_process().daemon:
            yield from map(run, self._others)
            return
        listing = experiment.job.listing
        if any(isinstance(line.statement, Input) for line in listing.program.lines):
            experiment.replies.gather()
        yield from shared_out(run, self._others, workers)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
