"""One run with shadows: which printed digits are wrong, and which lines lost them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from math import isfinite
from typing import Any, NamedTuple

from hpbasic.intake.text.wording import counted
from hpbasic.jobs import Job
from hpbasic.lab.digits import Figure, side_by_side, written
from hpbasic.lab.report.blocks import (
    Block,
    Cell,
    Column,
    Finding,
    Findings,
    Heading,
    ListedLine,
    Mark,
    Marked,
    Paragraph,
    Printout,
    ShadedListing,
    Table,
    TextBlock,
)
from hpbasic.lab.report.charts import falls_chart
from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.report.marks import laid_out, wrong_span
from hpbasic.lab.report.report import Report, error_as_dict
from hpbasic.lab.runs.captions import shown_line
from hpbasic.lab.runs.experiment import Station
from hpbasic.lab.runs.transcript import Entry
from hpbasic.lab.shadow.arithmetic import figure
from hpbasic.lab.shadow.causes import example, reason
from hpbasic.lab.shadow.ledger import Fall, Shadowed
from hpbasic.lab.shadow.verdict import verdict
from hpbasic.lab.shadow.watch import Inversion, Watch
from hpbasic.numerics.contract import Arithmetic

LEAST_LOSS = 0.05  # digits; what is less would be shown as 0.0
NOTABLE_LOSS = 1.0  # one rounding can cost up to this
_MOST_NUMBERS, _MOST_LINES, _MOST_CHARTED = 6, 6, 20


class PrintedNumber(NamedTuple):
    """`value` is all that the arithmetic held. `exact` is None if it is undefined."""

    line: int
    expression: str
    text: str
    value: Decimal
    exact: Decimal | None
    correct_digits: float
    exact_text: str
    wrong: bool
    lost_in: int | None  # the line that lost the most of its digits


class Loss(NamedTuple):
    """`digits` is the most that one execution lost, `accumulated` that of a whole run of them."""

    line: int
    digits: float
    cause: str
    accumulated: float


class Branch(NamedTuple):
    """A line that exact arithmetic would have left another way, `times` of its `executions`."""

    line: int
    description: str
    times: int
    executions: int
    first_execution: int


class _Judged(NamedTuple):
    entry: Entry
    number: PrintedNumber
    mark: Mark | None


class Explanation(Report):
    """`rounding_error` says whether rounding caused the `error`, and `diagnosis` why."""

    def __init__(self, job: Job, arithmetic: Arithmetic, station: Station, title: str) -> None:
        program = job.listing.program
        self._watch = watch = Watch(arithmetic, station.devices.printer, program)
        machine = station.run(job, watch.arithmetic, watch)
        super().__init__(title, machine.error)
        self._lines, self._digits = program.lines, arithmetic.digits
        self._subtitle = f"Where the digits go: {arithmetic.name}, {counted(self._digits, 'digit')}"
        self._on_paper = [self._judge(entry) for entry in watch.entries]
        self._displayed = [self._judge(entry) for entry in watch.displayed.values()]

        self.arithmetic = arithmetic.name
        self.printer = "".join(f"{row}\n" for row in watch.paper)
        self.printed = [judged.number for judged in self._on_paper]
        self.displayed = [judged.number for judged in self._displayed]
        self.inversions = watch.inversions
        self.losses = sorted(self._losses(), key=lambda loss: (-loss.digits, loss.line))
        executions = watch.ledger.executions
        self.branches = [
            Branch(line, fork.sentence, watch.fork_counts[line], executions[line], fork.execution)
            for line, fork in watch.forks.items()
        ]
        self.rounding_error: bool | None = None
        self.diagnosis = ""
        if self.error and self.error.number and executions:
            self.rounding_error, self.diagnosis = verdict(self.error, watch, machine)

    def as_dict(self) -> dict[str, Any]:
        error = error_as_dict(self.error)
        if error:
            error |= {"rounding": self.rounding_error, "diagnosis": self.diagnosis}
        most = max(self._digits + 3, 50)

        def plain(record: Any) -> dict[str, Any]:
            fields = record._asdict().items()
            return {key: _for_json(key, value, most) for key, value in fields}

        records = ("printed", "displayed", "inversions", "losses", "branches")
        return {
            "arithmetic": self.arithmetic,
            "digits": self._digits,
            "printout": self.printer,
            **{name: list(map(plain, getattr(self, name))) for name in records},
            "error": error,
        }

    def _judge(self, entry: Entry) -> _Judged:
        shadows = self._watch.arithmetic
        value, exact = figure(entry.value)
        exact = None if exact is None else shadows.exact.tidy(exact)
        is_exact = shadows.to_decimal(entry.value) == exact
        right = entry.text if is_exact else laid_out(exact, entry.form, shadows.exact)
        span, digits = wrong_span(entry.text, right, exact), shadows.digits_of(entry.value)
        blame = entry.value.blame if isinstance(entry.value, Shadowed) else None
        lost_in = blame.line.number if blame and blame.digits >= NOTABLE_LOSS else None
        texts = str(entry.caption), entry.text.strip()
        number = PrintedNumber(
            entry.line, *texts, value, exact, digits, right.strip(), bool(span), lost_in
        )
        if span is None:
            return _Judged(entry, number, None)
        remark = f"line {entry.line}: exact {written(exact, 15)}, {digits:.1f} correct digits"
        return _Judged(entry, number, Mark(entry.column, len(entry.text), span, right, remark))

    def _losses(self) -> Iterator[Loss]:
        ledger = self._watch.ledger
        for line, fall in ledger.falls.items():
            accumulated = ledger.drifts.get(line, fall).digits
            if max(fall.digits, accumulated) >= LEAST_LOSS:
                why = f"line {line} {reason(fall.cause, self._digits)}"
                yield Loss(line, fall.digits, why, max(accumulated, fall.digits))

    # ---- the report's parts ----

    def _text_blocks(self) -> Iterator[TextBlock]:
        yield self._summary()
        yield from self._printout("^ marks a wrong digit.")
        yield from self._least_accurate()
        yield from self._worst_lines()
        yield from self._inversions()
        yield from self._branches()
        yield from self._ending()

    def _page_blocks(self) -> Iterator[Block]:
        yield self._summary()
        yield from self._ending()
        yield from self._least_accurate()
        yield from self._worst_lines()
        if self.losses:
            yield self._chart()
        yield from self._inversions()
        yield from self._branches()
        yield from self.exhibits()

    def exhibits(self, heading: str = "") -> Iterator[Block]:
        """The marked printout and the shaded listing, which the other reports' pages show too."""
        key = "Wrong digits are underlined, and the exact number stands below them in italics."
        yield from self._printout(key, heading)
        yield Heading(f"The listing{heading}")
        yield Paragraph("The margin and the shade give the digits that a line lost.", "aside")
        yield ShadedListing([*self._listed_lines()])

    def _chart(self) -> Chart:
        worst = sorted(self._by_weight()[:_MOST_CHARTED], key=lambda loss: loss.line)
        falls = map(self._fall, worst)
        rows = [(shown_line(fall.line), fall.before, fall.after) for fall in falls]
        return falls_chart(rows, self._digits)

    def _summary(self) -> Paragraph:
        total, wrong = len(self.printed), [number for number in self.printed if number.wrong]
        if not total:
            finding = "no number is printed"
        elif wrong:
            verb = "has" if len(wrong) == 1 else "have"
            finding = f"{len(wrong)} of {counted(total, 'printed number')} {verb} wrong digits"
        else:
            finding = f"every printed digit is right ({counted(total, 'number')})"
        sentences = [f"In {self.arithmetic}, {finding}."]
        if wrong:
            worst = min(wrong, key=lambda number: number.correct_digits)
            place = f", and lost the most in line {worst.lost_in}" if worst.lost_in else ""
            subject = "It" if len(wrong) == 1 else "The worst"
            count = f"{worst.correct_digits:.1f}" if worst.correct_digits >= LEAST_LOSS else "no"
            sentences.append(f"{subject} has {count} correct digits{place}.")
        if self.branches:
            sentences.append(f"Exact arithmetic leaves this path in line {self.branches[0].line}.")
        if self.error:
            sentences.append("The run ends in an error.")
        return Paragraph(" ".join(sentences), "lead")

    def _printout(self, key: str, heading: str = "") -> Iterator[TextBlock]:
        marks = defaultdict(list)
        for entry, _, mark in self._on_paper:
            if mark:
                marks[entry.row].append(mark)
        if any(paper := self._watch.paper):
            yield Heading(f"The printout{heading}")
            if marks:
                yield Paragraph(key, "aside")
            yield Printout([(text, marks.get(row, ())) for row, text in enumerate(paper)])

    def _least_accurate(self) -> Iterator[TextBlock]:
        for heading, judged in (("printed", self._on_paper), ("not on paper", self._displayed)):
            doubtful = [
                number
                for _, number, _ in judged
                if number.wrong or number.correct_digits < self._digits - NOTABLE_LOSS
            ]
            doubtful.sort(key=lambda number: (not number.wrong, number.correct_digits))
            worst: dict[tuple[int, str], PrintedNumber] = {}
            for number in doubtful:  # or one column of a table would crowd out all else
                worst.setdefault((number.line, number.expression), number)
            if worst:
                yield Heading(f"The least accurate numbers {heading}")
                yield self._number_table([*worst.values()][:_MOST_NUMBERS])

    def _number_table(self, numbers: Iterable[PrintedNumber]) -> Table:
        rows: list[Sequence[Cell]] = []
        for number in numbers:
            value, exact = side_by_side(Figure(number.value, number.exact), self._digits)
            held = Marked(value, wrong_span(value, exact, number.exact))
            digits, lost_in = f"{number.correct_digits:.1f}", str(number.lost_in or "")
            rows.append((str(number.line), number.expression, held, exact, digits, lost_in))
        columns = (
            Column("line", "number"),
            Column("number", "name"),
            Column("computed", "code"),
            Column("exact", "code"),
            Column("correct digits", "number"),
            Column("lost in line", "number"),
        )
        return Table(columns, rows)

    def _fall(self, loss: Loss) -> Fall:
        ledger = self._watch.ledger
        return (ledger.drifts if _builds_up(loss) else ledger.falls)[loss.line]

    def _by_weight(self) -> list[Loss]:
        return sorted(self.losses, key=lambda loss: -self._fall(loss).digits)

    def _worst_lines(self) -> Iterator[TextBlock]:
        losses = self._by_weight()
        notable = sum(self._fall(loss).digits >= NOTABLE_LOSS for loss in losses)
        if losses:
            yield Heading("The lines that lost the most digits")
            yield Findings([*map(self._finding, losses[: min(notable or 1, _MOST_LINES)])])

    def _finding(self, loss: Loss) -> Finding:
        fall = self._fall(loss)
        change = (
            f"{fall.digits:.1f} lost, from {fall.before:.1f} correct digits to {fall.after:.1f}"
        )
        evidence = [shown_line(fall.line)]
        if _builds_up(loss):
            change += f", at most {loss.digits:.1f} at a time"
        elif shown := example(fall.cause, self._digits):
            evidence.append(shown)
        return Finding(f"{self._sentence(loss)}.", [*evidence, change])

    def _sentence(self, loss: Loss) -> str:
        if not _builds_up(loss):
            return loss.cause
        times = self._watch.ledger.executions[loss.line]
        return f"line {loss.line} builds on its own result, and errors grow over {times} executions"

    def _listed_lines(self) -> Iterator[ListedLine]:
        losses = {self._fall(loss).line.number: loss for loss in self.losses}
        forks = {branch.line: branch.description for branch in self.branches}
        for line in self._lines:
            loss, remarks = losses.get(line.number), []
            lost = self._fall(loss).digits if loss and self._fall(loss).line == line else 0.0
            if loss and lost >= NOTABLE_LOSS:
                remarks.append(self._sentence(loss).removeprefix(f"line {line.number} "))
            if line.number in forks:
                remarks.append(forks[line.number])
            if self.error and self.error.line == line.number:
                remarks.append(str(self.error))
            yield ListedLine(shown_line(line), lost, lost / self._digits, "; ".join(remarks))

    def _inversions(self) -> Iterator[TextBlock]:
        if not self.inversions:
            return
        yield Heading("Inversions")
        titles = "condition", "after scaling", "digits given", "digits kept"
        columns = Column("line", "number"), Column("matrix"), *(Column(t, "number") for t in titles)
        yield Table(columns, [*map(_inversion_row, self.inversions)])
        if unlisted := self._watch.inversion_counts.total() - len(self.inversions):
            yield Paragraph(f"{unlisted} more kept at least as many digits as these.", "aside")

    def _branches(self) -> Iterator[TextBlock]:
        if not self.branches:
            return
        yield Heading("Branches that exact arithmetic takes the other way")
        findings = []
        for branch in self.branches:
            evidence = [shown_line(self._watch.forks[branch.line].line)]
            if branch.executions > 1:
                count = f"{branch.times} of {branch.executions} executions"
                evidence.append(f"in {count}, first in number {branch.first_execution}")
            findings.append(Finding(f"line {branch.line} {branch.description}.", evidence))
        yield Findings(findings)
        yield Paragraph("The exact values are those of the path that the run took.", "aside")

    def _ending(self) -> Iterator[TextBlock]:
        if self.error:
            yield Heading("The error")
            yield Paragraph(f"{self.error}.")
            if self.diagnosis:
                yield Paragraph(self.diagnosis, "lead")


def _builds_up(loss: Loss) -> bool:
    return loss.accumulated >= max(loss.digits + NOTABLE_LOSS / 2, NOTABLE_LOSS)


def _inversion_row(inversion: Inversion) -> Sequence[Cell]:
    line, name, size, *conditions, given, kept = inversion
    shown = ("singular" if each is None else written(each, 3) for each in conditions)
    return str(line), f"{name}, {size} by {size}", *shown, f"{given:.1f}", f"{kept:.1f}"


def _for_json(key: str, value: Any, most_digits: int) -> Any:
    """Digits that a float cannot hold go as text."""
    if isinstance(value, float):
        return round(value, 2)
    if not isinstance(value, Decimal):
        return value
    if key.endswith("condition"):
        return float(written(value)) if isfinite(float(value)) else written(value)
    return written(value, most_digits)
