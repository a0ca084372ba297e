"""What compare and sweep share: they judge a series of runs against the exact one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from hpbasic.intake.text.wording import counted
from hpbasic.lab.bounds.ball import weakest
from hpbasic.lab.explain import Explanation
from hpbasic.lab.report.blocks import Block, Paragraph
from hpbasic.lab.report.report import Report
from hpbasic.lab.runs.batch import Batch
from hpbasic.lab.runs.experiment import Experiment
from hpbasic.lab.runs.outcomes import Outcome
from hpbasic.lab.runs.transcript import was_cut_short
from hpbasic.lab.wording import basis_note


class Series(Report):
    """`exact` is the name under which the verified values stand, and `basis` how they are known.

    There is an `error` if all runs fail.
    """

    def __init__(self, experiment: Experiment, batch: Batch, outcomes: Sequence[Outcome]) -> None:
        all_fail = all(outcome.error for outcome in outcomes)
        super().__init__(experiment.title, batch.pilot.error if all_fail else None)
        self.sources = experiment.sources()
        self._experiment, self._reference = experiment, batch.reference
        self._exact, self._pilot = batch.reference.trial, batch.pilot.arithmetic
        self._pilot_ended = not was_cut_short(batch.pilot.error)
        self.exact, self.basis = self._exact.arithmetic, batch.reference.basis

    @cached_property
    def _explanation(self) -> Explanation:
        """Only a page pays for this run."""
        return Explanation(self._experiment, self._pilot, self._experiment.station())

    def _exhibits(self) -> Iterator[Block]:
        if self._pilot_ended:
            yield from self._explanation.exhibits(f" in {self._pilot}")

    def _caveats(self) -> Iterator[Paragraph]:
        """What is unknown and why, an error of the exact run, and the basis of the rest."""
        reference, numbers = self._reference, self._exact.numbers.values()
        unknown = sum(number.basis == "unknown" for number in numbers)
        if reference.basis == "unknown":
            subject = "The true printout is"
            if unknown and (reference.path != "unknown" or reference.is_limit):
                subject = f"The true value of {counted(unknown, 'number')} is"
            yield Paragraph(f"{subject} unknown: {reference.why}.", "lead")
        elif self._exact.error:
            yield Paragraph(f"The exact run fails: {self._exact.error}.", "lead")
        if reference.is_limit and unknown < len(numbers):
            yield Paragraph(
                "The program waits for two numbers to become equal, and in exact arithmetic they "
                "only come ever closer. The exact values are the limits that the numbers reach as "
                "the precision grows.",
                "aside",
            )
        elif known := {number.basis for number in numbers} - {"unknown"}:
            yield from basis_note(weakest(*known))
