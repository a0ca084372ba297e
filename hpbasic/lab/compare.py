"""One program and input in several arithmetics, side by side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from hpbasic.errors import UsageError
from hpbasic.intake.text.wording import counted
from hpbasic.lab.digits import written
from hpbasic.lab.report.blocks import (
    Block,
    Cell,
    Column,
    Finding,
    Findings,
    Heading,
    Marked,
    Paragraph,
    Table,
    TextBlock,
)
from hpbasic.lab.report.charts import spread_chart
from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.report.marks import wrong_span
from hpbasic.lab.runs.batch import EXACT, MACHINE, Progress, Trials
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.outcomes import caveat, digits_of, first_difference, outcome
from hpbasic.lab.runs.trial import Key, Trial
from hpbasic.lab.series import Series

ARITHMETICS = (MACHINE, "binary:48", "double", EXACT)
MOST_ARITHMETICS = 32
_MOST_ROWS = 500


class Comparison(Series):
    """`runs` has an outcome for each arithmetic, and `printers` its printout, by name."""

    def __init__(
        self, experiment: Experiment, names: Sequence[str], station: Station, progress: Progress
    ) -> None:
        if not 0 < len(names) <= MOST_ARITHMETICS:
            raise UsageError(f"compare takes 1 to {MOST_ARITHMETICS} arithmetics")
        trials = Trials(experiment, names, station, progress)
        self._trials = sorted(trials.run_all(), key=lambda run: trials.names.index(run.arithmetic))
        self.runs = [outcome(trial, trials.exact) for trial in self._trials]
        super().__init__(experiment, trials, self.runs)
        self.printers = {
            trial.arithmetic: "".join(f"{row}\n" for row in trial.paper) for trial in self._trials
        }
        self._subtitle = f"One program in {counted(len(self.runs), 'arithmetic')}"
        self._inexact = [trial for trial in self._trials if trial is not self._exact]
        self._columns = [*self._inexact, self._exact]
        self._expressions = {
            key: number.expression
            for trial in reversed(self._columns)
            for key, number in trial.numbers.items()
        }
        self._differing = [key for key in self._expressions if self._differs(key)]

    def as_dict(self) -> dict[str, Any]:
        runs = [{**run.as_dict(), "printout": self.printers[run.arithmetic]} for run in self.runs]
        differences = [
            {
                "line": key[0],
                "expression": self._expressions[key],
                "numbers": {run.arithmetic: self._as_dict(run, key) for run in self._columns},
            }
            for key in self._differing
        ]
        return {"exact": self.exact, "runs": runs, "differences": differences}

    def _as_dict(self, trial: Trial, key: Key) -> dict[str, Any] | None:
        if key not in trial.numbers:
            return None
        number, digits = trial.numbers[key], digits_of(trial, self._exact, key)
        return {
            "text": number.text,
            "value": written(number.value, self._exact.digits),
            "correct_digits": digits and round(digits, 2),
        }

    def _differs(self, key: Key) -> bool:
        """What a run has not printed because it failed is no difference worth a row."""
        runs = (run for run in self._columns if key in run.numbers or not run.error)
        return len({key in run.numbers and run.numbers[key].text for run in runs}) > 1

    def _text_blocks(self) -> Iterator[TextBlock]:
        yield from self._overview()
        yield from self._differences("^ marks a wrong digit. Correct digits are in brackets.")
        yield from self._departures()

    def _page_blocks(self) -> Iterator[Block]:
        yield from self._overview()
        if self._inexact and self._exact.numbers:
            yield self._chart()
        yield from self._departures()
        yield from self._differences("Wrong digits are underlined. Below are the correct digits.")
        yield from self._exhibits()

    def _chart(self) -> Chart:
        exact, runs = self._exact, []
        for trial in self._inexact:
            dots = [
                (digits, number.text == exact.numbers[key].text)
                for key, number in trial.numbers.items()
                if (digits := digits_of(trial, exact, key)) is not None
            ]
            runs.append((trial.arithmetic, dots))
        return spread_chart(runs, max(trial.digits for trial in self._inexact or [exact]))

    def _overview(self) -> Iterator[TextBlock]:
        count, total = len(self._differing), counted(len(self._expressions), "printed number")
        if all(run.same_printout for run in self.runs):
            finding = "Every arithmetic gives the same printout" + " and error" * bool(self.error)
        elif count:
            finding = (
                f"{count} of {total} {'depends' if count == 1 else 'depend'} on the arithmetic"
            )
        else:
            finding = "The runs differ, but not in a number that both print"
        yield Paragraph(f"{finding}. {self.exact} stands for exact.", "lead")
        yield from caveat(self._exact)
        columns = (
            Column("arithmetic"),
            Column("digits held", "number"),
            Column("fewest correct digits", "number"),
            Column("printout"),
        )
        rows = [
            (run.arithmetic, str(run.digits), f"{run.correct_digits:.1f}", str(run))
            for run in self.runs
        ]
        yield Table(columns, rows)

    def _differences(self, key: str) -> Iterator[TextBlock]:
        if not self._differing:
            return
        yield Heading("The numbers that differ")
        yield Paragraph(key, "aside")
        runs = (Column(trial.arithmetic, "code") for trial in self._columns)
        columns = Column("line", "number"), Column("number", "name"), *runs
        yield Table(columns, [*map(self._row, self._differing[:_MOST_ROWS])])
        if (more := len(self._differing) - _MOST_ROWS) > 0:
            yield Paragraph(f"{more} more differ; the JSON has them all.", "aside")

    def _row(self, key: Key) -> Sequence[Cell]:
        exact, cells = self._exact.numbers.get(key), list[Cell]()
        for trial in self._columns:
            number = trial.numbers.get(key)
            if number is None or exact is None or trial is self._exact:
                cells.append(number.text if number else "-")
            else:
                span = wrong_span(number.text, exact.text, exact.value)
                cells.append(Marked(number.text, span, f"{digits_of(trial, self._exact, key):.1f}"))
        return str(key[0]), self._expressions[key], *cells

    def _departures(self) -> Iterator[TextBlock]:
        findings = []
        for trial, run in zip(self._trials, self.runs, strict=True):
            if not run.same_path:
                place = f"after line {run.parts_at}" if run.parts_at else "late in the run"
                sentence = f"{run.arithmetic} takes another path than {self.exact} {place}."
                findings.append(Finding(sentence, self._first_rows(trial)))
            if run.error and not run.same_ending:
                findings.append(Finding(f"{run.arithmetic} fails: {run.error}."))
        if findings:
            yield Heading("Runs that fail or take another path")
            yield Findings(findings)

    def _first_rows(self, trial: Trial) -> list[str]:
        rows, names = first_difference(trial, self._exact), (trial.arithmetic, self.exact)
        width = max(map(len, names))
        return [
            f"{name:{width}} prints{' no more' if row is None else f': {row}'}"
            for name, row in zip(names, rows or (), strict=False)
        ]
