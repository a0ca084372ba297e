"""One program and input in several arithmetics, side by side."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from hpbasic.errors import UsageError
from hpbasic.intake.text.wording import counted
from hpbasic.lab.digits import written
from hpbasic.lab.report.accuracy_charts import spread_chart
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
from hpbasic.lab.report.drawing import SERIES, Chart
from hpbasic.lab.report.marks import is_zero, same_number, wrong_span
from hpbasic.lab.report.plots import Curve, stacked, xy_chart
from hpbasic.lab.runs.batch import EXACT, MACHINE, Batch, Progress, no_progress
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.outcomes import Outcome, digits_of, first_difference, outcome
from hpbasic.lab.runs.trial import Key, Trial
from hpbasic.lab.series import Series
from hpbasic.lab.wording import shown_digits
from hpbasic.numerics.registry import ArithmeticChoice, expand_names

ARITHMETICS = (MACHINE, "binary:48", "double", EXACT)  # The last stands for the exact run.
MOST_ARITHMETICS = 32
_MOST_ROWS = 500
_MOST_SIDE_BY_SIDE = 6  # In the text, more arithmetics than this get one row each and no column.
_SHORTEST_SEQUENCE = 5
_INVISIBLE = 3  # Values with more correct digits than this lie on one line in a chart.
_WIDEST_VIEW = 20  # A chart of values reaches this many times as far as the true values do.


class Comparison(Series):
    """`runs` has an outcome for each arithmetic, and `printers` its printout, by name."""

    def __init__(
        self,
        experiment: Experiment,
        arithmetics: Iterable[ArithmeticChoice],
        station: Station,
        progress: Progress = no_progress,
    ) -> None:
        names, lists_exact = expand_names(arithmetics), arithmetics is ARITHMETICS
        if not 0 < len(names) <= MOST_ARITHMETICS:
            raise UsageError(f"compare takes 1 to {MOST_ARITHMETICS} arithmetics")
        batch = Batch(experiment, names[:-1] if lists_exact else names, station, progress)
        self._trials = sorted(batch.run_all(), key=lambda run: names.index(run.arithmetic))
        listed = [*self._trials, batch.reference.trial] if lists_exact else self._trials
        self.runs = [outcome(trial, batch.reference) for trial in listed]
        self._outcomes = self.runs[: len(self._trials)]
        super().__init__(experiment, batch, self._outcomes)
        self.printers = {run.arithmetic: "".join(f"{row}\n" for row in run.paper) for run in listed}
        self._subtitle = f"One program in {counted(len(self._trials), 'arithmetic')}"
        self._columns = [*self._trials, self._exact]
        # A run that waits for two numbers to become equal prints on and on in the exact run.
        sources = self._trials if batch.reference.is_limit else self._columns
        self._expressions = {
            key: number.expression for run in sources[::-1] for key, number in run.numbers.items()
        }
        self._differing = [key for key in self._expressions if self._differs(key)]

    def as_dict(self) -> dict[str, Any]:
        runs = [{**run.as_dict(), "printout": self.printers[run.arithmetic]} for run in self.runs]
        differences = [
            {
                "line": key[0],
                "expression": self._expressions[key],
                "basis": true.basis
                if (true := self._exact.numbers.get(key))
                else self._reference.path,
                "numbers": {run.arithmetic: self._as_dict(run, key) for run in self._columns},
            }
            for key in self._differing
        ]
        return {
            "exact": self.exact,
            "basis": self.basis,
            "runs": runs,
            "differences": differences,
            "warnings": list(self.warnings),
        }

    def _as_dict(self, trial: Trial, key: Key) -> dict[str, Any] | None:
        number, digits = trial.numbers.get(key), digits_of(trial, self._exact, key)
        if number is None or number.value is None:
            return None
        return {
            "text": number.text,
            "value": written(number.value, self._exact.digits),
            "correct_digits": digits and round(digits, 2),
        }

    def _differs(self, key: Key) -> bool:
        """What a run has not printed because it failed is no difference worth a row."""
        found = [
            run.numbers.get(key) for run in self._columns if key in run.numbers or not run.error
        ]
        texts = [number.text for number in found if number]
        return len(texts) < len(found) or not all(same_number(text, texts[0]) for text in texts)

    # ---- the report's parts ----

    def _text_blocks(self) -> Iterator[TextBlock]:
        is_crowded = len(self._trials) > _MOST_SIDE_BY_SIDE
        yield from self._overview(
            is_crowded, " --html and --json give all the numbers that differ."
        )
        if not is_crowded:
            yield from self._differences("^ marks a wrong digit. Correct digits are in brackets.")
        yield from self._departures(with_rows=not is_crowded)

    def _page_blocks(self) -> Iterator[Block]:
        yield from self._overview(len(self._trials) > _MOST_SIDE_BY_SIDE)
        if self._exact.numbers:
            yield self._chart()
        yield from self._departures(with_rows=True)
        yield from self._differences("Wrong digits are underlined. Below are the correct digits.")
        yield from self._exhibits()

    def _overview(self, with_example: bool, where_the_rest_is: str = "") -> Iterator[TextBlock]:
        yield Paragraph(self._verdict(), "lead")
        yield from self._caveats()
        example = self._example() if with_example else None
        columns = [
            Column("arithmetic"),
            Column("digits held", "number"),
            Column("fewest correct digits", "number"),
            Column("printout"),
        ]
        rows: list[list[Cell]] = [
            [
                run.arithmetic,
                str(run.digits),
                shown_digits(run.correct_digits),
                _brief(run) if with_example else str(run),
            ]
            for run in self._outcomes
        ]
        if example:
            columns.insert(3, Column(f"line {example[0]} prints", "code"))
            rows.append(["exact", "", "", ""])
            for row, trial in zip(rows, self._columns, strict=True):
                row.insert(3, trial.numbers[example].text if example in trial.numbers else "-")
        yield Table(columns, rows)
        if example:
            yield Paragraph(
                f"The number shown, {self._expressions[example]}, is the one that most arithmetics "
                f"get wrong.{where_the_rest_is}",
                "aside",
            )

    def _verdict(self) -> str:
        known = [
            key
            for key in self._differing
            if key not in self._exact.numbers or self._exact.numbers[key].value is not None
        ]
        count, total = len(known), counted(len(self._expressions), "printed number")
        if all(run.same_printout for run in self._outcomes):
            what = "printout and error" if self.error else "printout"
            return f"Every arithmetic gives the same {what} as exact arithmetic."
        if count:
            return f"{count} of {total} {'is' if count == 1 else 'are'} wrong in some arithmetic."
        if self.basis == "unknown":
            return "It is not known whether any of these printouts is right."
        return "The runs differ, but not in a number that both print."

    def _example(self) -> Key | None:
        """The number that the most runs print wrong, and of those the least accurate."""

        def badness(key: Key) -> tuple[int, float]:
            true = self._exact.numbers[key].text
            runs = [run for run in self._trials if key in run.numbers]
            wrong = sum(not same_number(run.numbers[key].text, true) for run in runs)
            return wrong, -sum(digits_of(run, self._exact, key) or 0.0 for run in runs)

        known = (key for key in self._differing if digits_of(self._exact, self._exact, key))
        return max(known, key=badness, default=None)

    def _differences(self, key: str) -> Iterator[TextBlock]:
        if not self._differing:
            return
        yield Heading("The numbers that differ")
        yield Paragraph(key, "aside")
        runs = (Column(trial.arithmetic, "code") for trial in self._trials)
        columns = Column("line", "number"), Column("number", "name"), *runs, Column("exact", "code")
        yield Table(columns, [*map(self._row, self._differing[:_MOST_ROWS])])
        if (more := len(self._differing) - _MOST_ROWS) > 0:
            yield Paragraph(f"{more} more differ; the JSON has them all.", "aside")

    def _row(self, key: Key) -> Sequence[Cell]:
        exact, cells = self._exact.numbers.get(key), list[Cell]()
        for trial in self._trials:
            number, digits = trial.numbers.get(key), digits_of(trial, self._exact, key)
            if number is None or exact is None or digits is None:
                cells.append(number.text if number else "-")
            else:
                span = wrong_span(number.text, exact.text, exact.value)
                is_moot = not span and is_zero(number.text)
                cells.append(Marked(number.text, span, "" if is_moot else f"{digits:.1f}"))
        missing = "unknown" if self._reference.path == "unknown" else "-"
        return str(key[0]), self._expressions[key], *cells, exact.text if exact else missing

    def _departures(self, *, with_rows: bool) -> Iterator[TextBlock]:
        findings = []
        for trial, run in zip(self._trials, self._outcomes, strict=True):
            if run.same_path is False:
                place = f"after line {run.parts_at}" if run.parts_at else "late in the run"
                sentence = f"{run.arithmetic} takes another path than exact arithmetic {place}."
                has_rows = with_rows and self.basis != "unknown"
                findings.append(Finding(sentence, self._first_rows(trial) if has_rows else ()))
            if run.error and not run.same_ending:
                findings.append(Finding(f"{run.arithmetic} fails: {run.error}."))
        if findings:
            yield Heading("Runs that fail or take another path")
            yield Findings(findings)

    def _first_rows(self, trial: Trial) -> list[str]:
        rows, names = first_difference(trial, self._exact), (trial.arithmetic, "exact")
        width = max(map(len, names))
        return [
            f"{name:{width}} prints{' no more' if row is None else f': {row}'}"
            for name, row in zip(names, rows or (), strict=False)
        ]

    # ---- the charts ----

    def _chart(self) -> Chart:
        exact, runs = self._exact, []
        for trial in self._trials:
            dots = []
            for key, number in trial.numbers.items():
                if (digits := digits_of(trial, exact, key)) is not None:
                    is_right = same_number(number.text, exact.numbers[key].text)
                    dots += [(digits, is_right)] * (not (is_right and is_zero(number.text)))
            runs.append((trial.arithmetic, dots))
        spread = spread_chart(runs, max(trial.digits for trial in self._trials))
        return stacked(*self._sequence_charts(), spread)

    def _sequence_charts(self) -> list[Chart]:
        """Of the item that is printed again and again, and that differs most often."""
        items = {key: (key[0], name) for key, name in self._expressions.items()}
        lengths, differing = Counter(items.values()), Counter(map(items.get, self._differing))
        sequences = [item for item, length in lengths.items() if length >= _SHORTEST_SEQUENCE]
        if not sequences or len(self._trials) > len(SERIES):  # Their colours would repeat.
            return []
        item = max(sequences, key=lambda each: (differing[each], lengths[each]))
        keys = sorted(key for key in items if items[key] == item)
        values, digits = [], []
        for trial in self._columns:
            numbers = ((at, trial.numbers.get(key)) for at, key in enumerate(keys, 1))
            points = [(at, float(x.value)) for at, x in numbers if x and x.value is not None]
            if trial is self._exact:
                values.append(Curve("exact", points, colour="ink", dashed=True))
            else:
                values.append(Curve(trial.arithmetic, points))
                found = ((at, digits_of(trial, self._exact, key)) for at, key in enumerate(keys, 1))
                digits.append(Curve("", [(at, each) for at, each in found if each is not None]))
        title, across = f"{item[1]}, as line {item[0]} prints it", "place in the sequence"
        if all(y > _INVISIBLE for curve in digits for _, y in curve.points):
            named = [
                curve._replace(name=run.arithmetic)
                for curve, run in zip(digits, self._trials, strict=True)
            ]
            return [xy_chart(f"Correct digits of {title}", named, across)]
        return [
            xy_chart(title, values, across, y_range=_view(values)),
            xy_chart("Its correct digits", digits, across, height=160),
        ]


def _view(curves: Sequence[Curve]) -> tuple[float, float] | None:
    """A run that blows up must not squash the true values, the last curve, into a flat line."""
    true = [y for _, y in curves[-1].points if abs(y) < 1e300]
    every = [y for curve in curves for _, y in curve.points]
    if not true:
        return None
    reach = _WIDEST_VIEW * (max(true) - min(true) or abs(true[0]) or 1)
    low, high = min(true) - reach, max(true) + reach
    return (
        None
        if low <= min(every) and max(every) <= high
        else (max(min(every), min(true) - reach / 2), min(max(every), max(true) + reach / 2))
    )


def _brief(run: Outcome) -> str:
    """Without the path and a shared error, which would not fit a crowded table."""
    if run.error and not run.error.number and not run.same_ending:
        return "did not finish"
    return str(run).partition(",")[0]
