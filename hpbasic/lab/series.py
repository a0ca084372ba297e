"""What the reports on several runs share."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from hpbasic.lab.explain import Explanation
from hpbasic.lab.report.blocks import Block
from hpbasic.lab.report.report import Report
from hpbasic.lab.runs.batch import Trials
from hpbasic.lab.runs.experiment import Experiment
from hpbasic.lab.runs.outcomes import Outcome
from hpbasic.numerics.registry import make_arithmetic


class Series(Report):
    """`exact` names the arithmetic that stands for exact. There is an `error` if all runs fail."""

    def __init__(self, experiment: Experiment, trials: Trials, outcomes: list[Outcome]) -> None:
        all_fail = all(outcome.error for outcome in outcomes)
        super().__init__(experiment.title, trials.pilot.error if all_fail else None)
        self.exact = trials.exact.arithmetic
        self._experiment, self._pilot, self._exact = experiment, trials.pilot, trials.exact

    @cached_property
    def _explanation(self) -> Explanation:
        """Only a page pays for this run."""
        experiment, arithmetic = self._experiment, make_arithmetic(self._pilot.arithmetic)
        return Explanation(experiment.job, arithmetic, experiment.station(), self.title)

    def _exhibits(self) -> Iterator[Block]:
        return self._explanation.exhibits(f" in {self._pilot.arithmetic}")
