"""How many bits of precision a program needs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, takewhile
from math import log2
from numbers import Integral, Real
from typing import Any, NamedTuple

from hpbasic.errors import UsageError
from hpbasic.lab.report.accuracy_charts import Point, sweep_chart
from hpbasic.lab.report.blocks import Bar, Block, Column, Heading, Paragraph, Table, TextBlock
from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.runs.batch import MACHINE, Batch, Progress, no_progress
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.outcomes import Outcome, outcome, score
from hpbasic.lab.runs.reference import Reference
from hpbasic.lab.runs.transcript import was_cut_short
from hpbasic.lab.runs.trial import Trial
from hpbasic.lab.series import Series
from hpbasic.lab.wording import joined, shown_digits
from hpbasic.numerics.registry import BINARY_BITS, ArithmeticChoice, expand_names, format_of

BITS = range(24, 81)
MARKED = (MACHINE,)
MOST_POINTS = 500
MOST_DIGITS = 1200  # The widest binary format holds a few more.

_SPAN = re.compile(r"\s*(\d{1,9})(?::(\d{1,9})(?::(\d{1,9}))?)?\s*", re.ASCII)
_WHY_37_BITS = (
    "hp9830 stands near 37 bits, although its 12 digits fill 48. Each decimal digit takes four "
    "bits but uses only 10 of their 16 patterns, which leaves the worth of 40 bits. A number that "
    "starts with a 1, such as 1.00000000001, is up to ten times coarser than one that starts with "
    "a 9, and is only as fine as 37.5 bits would make it."
)


class Goal(NamedTuple):
    """What a width must achieve: on `lines` or everywhere, so many `digits` or the exact text."""

    lines: tuple[int, ...] = ()
    digits: float | None = None

    @classmethod
    def of(cls, line: int | Iterable[int] | None, digits: float | None) -> Goal:
        """From Python's arguments."""
        lines: list[Any] = [*line] if isinstance(line, Iterable) else [line] * (line is not None)
        if not all(isinstance(number, Integral) for number in lines):
            raise UsageError("line must be a line number, or several of them")
        if digits is not None and not (
            isinstance(digits, Real) and 0 < float(digits) <= MOST_DIGITS
        ):
            raise UsageError(f"digits must be a number above 0 and at most {MOST_DIGITS}")
        return cls(tuple(sorted({int(number) for number in lines})), digits and float(digits))

    @property
    def place(self) -> str:
        """As in "lines 10 and 20"."""
        return f"line{'s' * (len(self.lines) > 1)} {joined([*map(str, self.lines)])}"

    def __str__(self) -> str:
        verb = "prints" if len(self.lines) == 1 else "print"
        if self.digits:
            subject = f"that {self.place} {verb}" if self.lines else "printed"
            return f"every number {subject} has {self.digits:g} correct digits"
        return (
            f"{self.place} {verb} the exact numbers"
            if self.lines
            else "the printout is the exact one"
        )

    @property
    def missed(self) -> str:
        """The clause that says that the goal is not met."""
        if self.digits:
            place = f"in {self.place}" if self.lines else "printed"
            return f"not every number {place} has {self.digits:g} correct digits"
        if self.lines:
            return f"not every number in {self.place} is the exact one"
        return "the printout is not the exact one"

    def judge(self, trial: Trial, reference: Reference) -> tuple[Outcome, bool | None]:
        """The outcome for the numbers that count, and whether the goal is met, if that is known."""
        whole = outcome(trial, reference)
        if not (self.lines or self.digits):
            return whole, whole.same_printout
        found = score(trial, reference, self.lines, max(float(trial.digits), self.digits or 0.0))
        is_settled = reference.path != "unknown" or (reference.is_limit and not found.unknown)
        digits, is_met = found.digits, None
        falls_short = (
            found.wrong if self.digits is None else digits is not None and digits < self.digits
        )
        if was_cut_short(trial.error) or (is_settled and not found.shared):
            digits, is_met = 0.0, False
        elif falls_short or (is_settled and not found.complete):
            is_met = False
        elif is_settled and not found.unknown:
            is_met = bool(self.lines) or whole.same_ending is not False
        else:
            digits = digits and None
        return whole._replace(correct_digits=digits, numbers_differing=found.wrong), is_met


class Sweep(Series):
    """`points` has an outcome for each width, narrowest first, and then for those marked.

    `enough` says for each arithmetic whether it meets the goal, or None if that is unknown.
    `least_bits` is the least width from which every width tried does, or None.
    """

    def __init__(
        self,
        experiment: Experiment,
        bits: Iterable[int],
        marked: Iterable[ArithmeticChoice],
        station: Station,
        progress: Progress = no_progress,
        goal: Goal = Goal(),  # noqa: B008
    ) -> None:
        others = expand_names(marked)
        widths = {f"binary:{width}": width for width in _checked_widths(bits, len(others))}
        _check_lines(goal, experiment)
        # The widest comes first: without the machine, it has the best chance to end.
        batch = Batch(experiment, expand_names([*reversed(widths), *others]), station, progress)
        _check_printed(goal, batch)
        judged = {run.arithmetic: goal.judge(run, batch.reference) for run in batch.run_all()}
        self._widths = [judged[name][0] for name in widths]
        self._marked = [judged[name][0] for name in others if name not in widths]
        self.points = [*self._widths, *self._marked]
        self.enough = {point.arithmetic: judged[point.arithmetic][1] for point in self.points}
        super().__init__(experiment, batch, self.points)
        self._subtitle = "How much precision the program needs"
        self._goal, self._bits, self._is_chosen = goal, list(widths.values()), bits is not BITS
        right = takewhile(self.enough.get, reversed(widths))
        self.least_bits = min(map(widths.__getitem__, right), default=None)

    def as_dict(self) -> dict[str, Any]:
        return {
            "exact": self.exact,
            "basis": self.basis,
            "lines": list(self._goal.lines),
            "digits": self._goal.digits,
            "least_bits": self.least_bits,
            "points": [
                {**point.as_dict(), "enough": self.enough[point.arithmetic]}
                for point in self.points
            ],
            "warnings": list(self.warnings),
        }

    @property
    def _title(self) -> str:
        place = f"in {self._goal.place}" if self._goal.lines else "printed"
        return f"Correct digits of the worst number {place}"

    def _text_blocks(self) -> Iterator[TextBlock]:
        yield Heading(self._title)
        yield self._table()
        yield from self._summary()
        yield from self._note_on_the_machine()

    def _page_blocks(self) -> Iterator[Block]:
        yield from self._summary()
        yield self._chart()
        yield from self._note_on_the_machine()
        yield Heading("Every run")
        yield self._table()
        yield from self._exhibits()

    def _chart(self) -> Chart:
        widths, marked = (
            [
                Point(each.arithmetic, _bits(each), digits, bool(self.enough[each.arithmetic]))
                for each in points
                if (digits := each.correct_digits) is not None
            ]
            for points in (self._widths, self._marked)
        )
        return sweep_chart(self._title, widths, marked, self.least_bits)

    def _table(self) -> Table:
        most = max(1, *(point.correct_digits or 0.0 for point in self.points))
        rows = [
            (
                point.arithmetic + " *" * (point in self._marked),
                shown_digits(point.correct_digits),
                Bar((point.correct_digits or 0.0) / most, point in self._marked),
                self._fate(point),
            )
            for point in sorted(self.points, key=_bits)
        ]
        last = Column("printout" if self._goal == Goal() else "verdict")
        return Table((Column("arithmetic"), Column("digits", "number"), Column(""), last), rows)

    def _fate(self, point: Outcome) -> str:
        enough = self.enough[point.arithmetic]
        if self._goal == Goal() or (not enough and point.error and not point.same_ending):
            return str(point)
        return {True: "enough", False: "not enough", None: "unknown"}[enough]

    def _summary(self) -> Iterator[Paragraph]:
        sentences = [self._headline()]
        words = {True: "it is right", False: "it is wrong", None: "it is not known"}
        if self._goal != Goal():
            words |= {True: "that holds", False: "that does not hold"}
        for point in self._marked:
            enough = self.enough[point.arithmetic]
            if enough is False and point.error and not point.same_ending:
                sentences.append(f"In {point.arithmetic} the run fails.")
            else:
                sentences.append(f"In {point.arithmetic} {words[enough]}.")
        yield Paragraph(" ".join([*sentences, self._scope()]), "lead")
        yield from self._caveats()

    def _headline(self) -> str:
        goal, least, narrowest, widest = self._goal, self.least_bits, self._bits[0], self._bits[-1]
        if least is None and self.enough[f"binary:{widest}"] is None:
            return f"It is not known at which width {goal}."
        if least is None:
            return f"Even at {widest} bits {goal.missed}."
        fewer = ", and fewer may do" * (least == narrowest)
        return f"{str(goal).capitalize()} from {least} bits on{fewer}."

    def _scope(self) -> str:
        narrowest, widest = self._bits[0], self._bits[-1]
        if not self._is_chosen:
            return f"Every width from {narrowest} to {widest} was tried."
        if len(self._bits) == 1:
            return "Only that width was tried."
        if self._bits == [*range(narrowest, widest + 1)]:
            return f"Only the widths from {narrowest} to {widest} were tried."
        return "Only the widths listed were tried, and one between them may still fail."

    def _note_on_the_machine(self) -> Iterator[Paragraph]:
        if any(point.arithmetic == MACHINE for point in self._marked):
            yield Paragraph(_WHY_37_BITS, "aside")


def widths(text: str) -> list[int]:
    """Those that a text such as 24:80:2 or 24,53,64 stands for."""
    found: set[int] = set()
    for part in text.split(","):
        span = _SPAN.fullmatch(part)
        if not span:
            raise UsageError(f"{part!r} is not a width, FROM:TO or FROM:TO:STEP")
        first, last, step = int(span[1]), int(span[2] or span[1]), int(span[3] or 1)
        if first not in BINARY_BITS or last not in BINARY_BITS:
            raise UsageError(f"widths go from {BINARY_BITS[0]} to {BINARY_BITS[-1]} bits")
        if first > last or not step:
            raise UsageError(f"{part!r} holds no width: it must count upwards")
        found.update(range(first, last + 1, step))
    return sorted(found)


def _checked_widths(bits: Iterable[int], others: int) -> list[int]:
    given: list[Any] = [*islice(bits, MOST_POINTS + 1)] if isinstance(bits, Iterable) else [None]
    if not all(isinstance(width, Integral) for width in given):
        raise UsageError("bits must hold whole numbers, as range(24, 81) does")
    if not 0 < len(given) <= MOST_POINTS - others:
        raise UsageError(f"a sweep takes at least one width, and {MOST_POINTS} runs at most")
    return sorted(map(int, given))


def _check_lines(goal: Goal, experiment: Experiment) -> None:
    program = experiment.job.listing.program
    for line in goal.lines:
        if program.get(line) is None and not experiment.job.listing.faults:
            raise UsageError(f"the program has no line {line}")


def _check_printed(goal: Goal, batch: Batch) -> None:
    """Only a run that ends well shows that a line never prints."""
    runs: Sequence[Trial] = batch.pilot, batch.reference.trial
    printing = sorted({key[0] for run in runs for key in run.numbers})
    silent = [line for line in goal.lines if line not in printing]
    if silent and not all(run.error for run in runs):
        hint = f"numbers are printed by {Goal(tuple(printing[:20])).place}" if printing else ""
        raise UsageError(f"line {silent[0]} prints no number", hint=hint)


def _bits(point: Outcome) -> float:
    """Any other arithmetic is put at the width that is as fine as it is at its coarsest."""
    number_format = format_of(point.arithmetic)
    return (number_format.places - 1) * log2(number_format.radix) + 1
