"""Correct digits against precision."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, takewhile
from math import log2
from numbers import Integral
from typing import Any

from hpbasic.errors import UsageError
from hpbasic.lab.report.blocks import Bar, Block, Column, Heading, Paragraph, Table, TextBlock
from hpbasic.lab.report.charts import Point, sweep_chart
from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.runs.batch import MACHINE, Progress, Trials
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.outcomes import Outcome, caveat, outcome
from hpbasic.lab.series import Series

BITS = range(24, 81, 2)
MARKED = (MACHINE,)
MOST_POINTS = 500


class Sweep(Series):
    """`points` has an outcome for each width, narrowest first, and then for those marked.

    `least_bits` is the least width from which on the printout is the exact one, or None.
    """

    def __init__(
        self,
        experiment: Experiment,
        bits: Iterable[int],
        marked: Sequence[str],
        station: Station,
        progress: Progress,
    ) -> None:
        given: list[Any] = (
            [*islice(bits, MOST_POINTS + 1)] if isinstance(bits, Iterable) else [None]
        )
        if not all(isinstance(width, Integral) for width in given):
            raise UsageError("bits must hold whole numbers, as range(24, 81, 2) does")
        if not 0 < len(given) <= MOST_POINTS - len(marked):
            raise UsageError(f"a sweep takes at least one width, and {MOST_POINTS} runs at most")
        widths = {f"binary:{width}": int(width) for width in sorted(given)}
        # The widest comes first: without the machine, it has the best chance to end.
        trials = Trials(experiment, [*reversed(widths), *marked], station, progress)
        found = {trial.arithmetic: outcome(trial, trials.exact) for trial in trials.run_all()}
        self._widths = [found[name] for name in widths]
        self._marked = [found[name] for name in trials.names if name not in widths]
        self.points = [*self._widths, *self._marked]
        super().__init__(experiment, trials, self.points)
        self._subtitle = "How much precision the program needs"
        right = takewhile(lambda point: point.same_printout, reversed(self._widths))
        self.least_bits = min((widths[point.arithmetic] for point in right), default=None)

    def as_dict(self) -> dict[str, Any]:
        points = [point.as_dict() for point in self.points]
        return {"exact": self.exact, "least_bits": self.least_bits, "points": points}

    def _text_blocks(self) -> Iterator[TextBlock]:
        yield Heading("Correct digits of the worst printed number")
        yield self._table()
        yield from self._summary()

    def _page_blocks(self) -> Iterator[Block]:
        yield from self._summary()
        yield self._chart()
        yield Heading("Every run")
        yield self._table()
        yield from self._exhibits()

    def _chart(self) -> Chart:
        widths, marked = (
            [Point(p.arithmetic, _bits(p), p.correct_digits, p.same_printout) for p in points]
            for points in (self._widths, self._marked)
        )
        return sweep_chart(widths, marked, self.least_bits)

    def _table(self) -> Table:
        most = max(max(point.correct_digits for point in self.points), 1)
        rows = [
            (
                point.arithmetic + " *" * (point in self._marked),
                f"{point.correct_digits:.1f}",
                Bar(point.correct_digits / most, point in self._marked),
                str(point),
            )
            for point in sorted(self.points, key=_bits)
        ]
        columns = Column("arithmetic"), Column("digits", "number"), Column(""), Column("printout")
        return Table(columns, rows)

    def _summary(self) -> Iterator[Paragraph]:
        narrowest, widest = _bits(self._widths[0]), _bits(self._widths[-1])
        if self.least_bits is None:
            sentences = [f"Even at {widest:g} bits the printout is not the exact one."]
        else:
            fewer = ", and fewer may do" * (self.least_bits == narrowest)
            sentences = [f"The printout is the exact one from {self.least_bits} bits on{fewer}."]
        for point in self._marked:
            fate = "is right" if point.same_printout else "fails" if point.error else "is wrong"
            sentences.append(f"In {point.arithmetic} it {fate}.")
        yield Paragraph(" ".join(sentences), "lead")
        yield from caveat(self._exact)


def _bits(point: Outcome) -> float:
    """A decimal arithmetic is put at the width that is as fine in the worst case."""
    family, _, size = point.arithmetic.partition(":")
    if family == "binary":
        return int(size)
    return sys.float_info.mant_dig if family == "double" else (point.digits - 1) * log2(10) + 1
