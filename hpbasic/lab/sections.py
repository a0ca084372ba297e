"""The sections of the report of `explain`, each made from the account of the run."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import ceil

from hpbasic.intake.text.wording import counted
from hpbasic.lab.bounds.ball import Basis, weakest
from hpbasic.lab.digits import Figure, side_by_side, written
from hpbasic.lab.report.accuracy_charts import falls_chart
from hpbasic.lab.report.blocks import (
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
from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.report.marks import is_zero, wrong_span
from hpbasic.lab.report.plots import Curve, xy_chart
from hpbasic.lab.runs.transcript import was_cut_short
from hpbasic.lab.shadow.account import Account
from hpbasic.lab.shadow.assignments import Assignment
from hpbasic.lab.shadow.blame import NOTABLE_LOSS, Blame, Share
from hpbasic.lab.shadow.causes import spread_reason
from hpbasic.lab.shadow.losses import LEAST_LOSS, LineLoss
from hpbasic.lab.shadow.witness import Sighting
from hpbasic.lab.wording import basis_note, joined, shown_digits

_MOST_NUMBERS, _MOST_LINES, _MOST_CHARTED, _MOST_ASSIGNMENTS = 6, 6, 20, 40
_MOST_TRACED = 3  # numbers whose errors are traced to their sources
_NOTABLE_SHARE, _NOTABLE_GAIN = 0.05, 0.3


class Sections:
    """`listing` has the text of each line by its number, and `digits` are the arithmetic's."""

    def __init__(
        self, account: Account, name: str, digits: int, listing: Mapping[int, str]
    ) -> None:
        self.account, self._name, self._digits, self._listing = account, name, digits, listing
        self._worst_printed = self._worst_first(account.printed)
        self._worst_displayed = self._worst_first(account.displayed)
        self._worst = [*self._worst_printed, *self._worst_displayed]
        blames = [*(each.blame for each in self._worst), *account.other_blames]
        self._blamed = {line for blame in blames for line in _lines_of(blame)}
        losses = (loss for loss in account.losses if self.reaches_printout(loss.line))
        self._losses = sorted(losses, key=lambda loss: -loss.digits)

    def reaches_printout(self, line: int) -> bool:
        """False for a line whose loss later steps heal, or which nothing that is shown rests on."""
        return line in self._blamed or not self.account.printed

    def _worst_first(self, sightings: Iterable[Sighting]) -> list[Sighting]:
        """The least accurate number of each item, or one column would crowd out all else."""
        doubtful = [
            each
            for each in sightings
            if each.span
            or (
                each.digits < self._digits - NOTABLE_LOSS
                and each.truth.basis != "unknown"
                and not is_zero(each.entry.text)
            )
        ]
        doubtful.sort(key=lambda each: (not each.span, each.digits))
        worst: dict[tuple[int, str], Sighting] = {}
        for each in doubtful:
            worst.setdefault((each.entry.line, str(each.entry.caption)), each)
        return list(worst.values())

    # ---- the verdict ----

    def summary(self) -> Iterator[Paragraph]:
        """The verdict, and what it rests on."""
        account = self.account
        sentences = [*self._on_numbers(), *self._on_worst(), *self._on_path()]
        if was_cut_short(account.error):
            sentences.append("The run did not finish, so this covers only what it had printed.")
        elif account.error:
            sentences.append("The run ends in an error.")
        yield Paragraph(" ".join(sentences), "lead")
        bases: list[Basis] = [each.truth.basis for each in (*account.printed, *account.displayed)]
        bases += [each.basis for each in account.assignments]
        if known := set(bases) - {"unknown"}:
            yield from basis_note(weakest(*known))

    def _on_numbers(self) -> Iterator[str]:
        account = self.account
        total, wrong = len(account.printed), sum(bool(each.span) for each in account.printed)
        unknown = sum(each.truth.basis == "unknown" for each in account.printed)
        numbers = counted(total, "printed number")
        if not total:
            finding = "no number is printed"
        elif wrong == total == 1:
            finding = "the printed number has wrong digits"
        elif wrong:
            finding = f"{wrong} of {numbers} {'has' if wrong == 1 else 'have'} wrong digits"
        elif unknown:
            finding = "it is not known whether the printout is right"
        elif account.forks or account.path == "unknown" or was_cut_short(account.error):
            finding = f"no wrong digit is found in {numbers}"
        else:
            finding = f"every printed digit is right ({counted(total, 'number')})"
        yield f"In {self._name}, {finding}."
        if unknown:
            which = "" if total == 1 else f" of {unknown} of {numbers}"
            yield f"The true value{which} is unknown: {account.why_unknown}."

    def _on_worst(self) -> Iterator[str]:
        wrong = sum(bool(each.span) for each in self.account.printed)
        if not wrong:
            return
        worst = self._worst_printed[0]
        count = f"{worst.digits:.1f}" if worst.digits >= LEAST_LOSS else "no"
        yield f"{'It' if wrong == 1 else 'The worst'} has {count} correct digits."
        if story := _story(worst.blame):
            yield f"Its error is {story}."

    def _on_path(self) -> Iterator[str]:
        account = self.account
        if account.forks:
            yield f"Exact arithmetic leaves this path in line {account.forks[0][0].line}."
            if account.true_run:
                yield f"It then {account.true_run}."
        elif account.path == "unknown":
            place = f" from line {account.undecided} on" if account.undecided else ""
            yield f"It is not known whether exact arithmetic takes this path{place}."

    # ---- the numbers ----

    def printout(self, key: str, unknown_key: str, heading: str = "") -> Iterator[TextBlock]:
        """The paper with its marks. The keys explain the marks of wrong and of unknown numbers."""
        marks = defaultdict(list)
        for each in self.account.printed:
            if mark := _mark(each):
                marks[each.entry.row].append(mark)
        if any(paper := self.account.paper):
            yield Heading(f"The printout{heading}")
            kinds = {mark.is_unknown for row in marks.values() for mark in row}
            if kinds:
                yield Paragraph(
                    " ".join((key, unknown_key)[kind] for kind in sorted(kinds)), "aside"
                )
            yield Printout([(text, marks.get(row, ())) for row, text in enumerate(paper)])

    def least_accurate(self) -> Iterator[TextBlock]:
        """A table for the paper, and one for the display and other devices."""
        columns = (
            Column("line", "number"),
            Column("number", "name"),
            Column("computed", "code"),
            Column("exact", "code"),
            Column("correct digits", "number"),
            Column("lost in line", "number"),
        )
        for where, worst in (
            ("printed", self._worst_printed),
            ("not on paper", self._worst_displayed),
        ):
            if worst:
                yield Heading(f"The least accurate numbers {where}")
                yield Table(columns, [*map(self._number_row, worst[:_MOST_NUMBERS])])

    def _number_row(self, each: Sighting) -> Sequence[Cell]:
        numbers = self._pair(Figure(each.value, each.truth.value))
        lost_in = str(each.blame.lost_in or "")
        return (
            str(each.entry.line),
            str(each.entry.caption),
            *numbers,
            f"{each.digits:.1f}",
            lost_in,
        )

    def _pair(self, figure: Figure) -> tuple[Marked, str]:
        value, exact = side_by_side(figure, self._digits)
        return Marked(value, wrong_span(value, exact, figure.exact)), exact

    # ---- the blame ----

    def sources(self) -> Iterator[TextBlock]:
        """For the worst numbers, the lines whose roundings make their errors."""
        findings, seen = [], set()
        habits: dict[str, list[str]] = {}
        for each in self._worst[:_MOST_TRACED]:
            for share, source in zip(each.blame.made_in, each.blame.sources, strict=True):
                rounding = self.account.roundings.get(source)
                if rounding and share.share >= _NOTABLE_SHARE and share.line not in seen:
                    seen.add(share.line)
                    part = f"That makes {_percent(share)} of the error in {each.entry.caption}"
                    evidence = filter(None, (self._listing.get(share.line), rounding.example))
                    findings.append(
                        Finding(f"line {share.line} {rounding.reason}. {part}.", [*evidence])
                    )
                    for habit in rounding.habits:
                        habits.setdefault(habit.text, []).append(str(share.line))
        if findings:
            yield Heading("The lines that make the error")
            yield Findings(findings)
        for text, lines in habits.items():
            where = f"line{'s' * (len(lines) > 1)} {joined(lines)}"
            yield Paragraph(f"A habit of this arithmetic is at work in {where}. {text}")

    def worst_lines(self) -> Iterator[TextBlock]:
        """The lines that lost the most digits on the way to what is shown."""
        notable = sum(loss.digits >= NOTABLE_LOSS for loss in self._losses)
        if notable or (self._losses and not self._worst):
            yield Heading("The lines that lost the most digits")
            yield Findings([*map(self._finding, self._losses[: min(notable or 1, _MOST_LINES)])])

    def _finding(self, loss: LineLoss) -> Finding:
        change = (
            f"{loss.digits:.1f} lost, from {loss.before:.1f} correct digits to {loss.after:.1f}"
        )
        if loss.builds_up:
            change += f", at most {loss.at_once:.1f} at a time"
        evidence = filter(None, (loss.text, loss.example, change))
        return Finding(f"line {loss.line} {self.sentence(loss)}.", [*evidence])

    def sentence(self, loss: LineLoss) -> str:
        """Why a line lost digits. Of several long sums, that of the worst number is named."""
        for blame in (each.blame for each in self._worst):
            if loss.builds_up and blame.spread and blame.magnified_in == loss.line:
                return spread_reason(blame.spread)
        return loss.sentence

    def falls(self) -> Chart:
        """The chart of the lines' losses."""
        worst = sorted(self._losses[:_MOST_CHARTED], key=lambda loss: loss.line)
        return falls_chart([(loss.text, loss.before, loss.after) for loss in worst], self._digits)

    @property
    def has_losses(self) -> bool:
        """Whether `falls` has anything to show."""
        return bool(self._losses)

    def listing(self) -> ShadedListing:
        """The program, with what the report says of each line."""
        account, remarks = self.account, defaultdict(list)
        lost = {
            loss.line: loss.digits
            for loss in self._losses
            if self._listing.get(loss.line) == loss.text
        }
        for loss in self._losses:
            if lost.get(loss.line, 0.0) >= NOTABLE_LOSS:
                remarks[loss.line].append(self.sentence(loss))
        for worst in self._worst[:1]:
            for share in worst.blame.made_in:
                if share.share >= _NOTABLE_SHARE:
                    part = f"makes {_percent(share)} of the error in {worst.entry.caption}"
                    remarks[share.line].append(part)
        for fork, _, _ in account.forks:
            remarks[fork.line].append(fork.description)
        if account.error and account.error.line:
            remarks[account.error.line].append(str(account.error))
        return ShadedListing(
            [
                ListedLine(
                    text,
                    digits := lost.get(line, 0.0),
                    digits / self._digits,
                    "; ".join(remarks[line]),
                )
                for line, text in self._listing.items()
            ]
        )

    # ---- watched variables ----

    def watched(self, names: Sequence[str]) -> Iterator[TextBlock]:
        """A table for each variable, of every assignment or of evenly spaced ones."""
        columns = (
            Column("assignment", "number"),
            Column("line", "number"),
            Column("computed", "code"),
            Column("exact", "code"),
            Column("correct digits", "number"),
        )
        for name in names:
            kept = [each for each in self.account.assignments if each.variable == name]
            yield Heading(f"{name} after each assignment")
            if not kept:
                array = f" To watch an array, name {name}[] or an element." * (len(name) == 1)
                yield Paragraph(f"The run never gives {name} a value.{array}")
                continue
            shown = [*kept[: -1 : ceil(len(kept) / _MOST_ASSIGNMENTS)], kept[-1]]
            yield Table(columns, [*map(self._assignment_row, shown)])
            if len(shown) < kept[-1].assignment:
                count = f"{len(shown)} of {kept[-1].assignment}"
                yield Paragraph(f"These are {count} assignments; the JSON has more.", "aside")

    def _assignment_row(self, each: Assignment) -> Sequence[Cell]:
        numbers: Sequence[Cell] = written(each.value, self._digits), "unknown"
        if each.basis != "unknown":
            numbers = self._pair(Figure(each.value, each.exact))
        return str(each.assignment), str(each.line), *numbers, shown_digits(each.correct_digits)

    def growth(self, names: Sequence[str]) -> Chart:
        """The chart of the watched variables' correct digits."""
        curves = []
        for name in names:
            points = [
                (float(each.assignment), each.correct_digits)
                for each in self.account.assignments
                if each.variable == name and each.correct_digits is not None
            ]
            curves.append(Curve(name, points, "both" if len(points) <= 100 else "line"))
        title = "Correct digits after each assignment"
        return xy_chart(title, curves, "assignment", y_range=(0, self._digits))

    # ---- the rest ----

    def inversions(self) -> Iterator[TextBlock]:
        """The condition of each INV."""
        if not self.account.inversions:
            return
        yield Heading("Inversions")
        titles = "condition", "after scaling", "digits given", "digits kept"
        columns = Column("line", "number"), Column("matrix"), *(Column(t, "number") for t in titles)
        rows = []
        for line, name, size, *conditions, given, kept in self.account.inversions:
            shown = ("singular" if each is None else written(each, 3) for each in conditions)
            rows.append(
                (str(line), f"{name}, {size} by {size}", *shown, f"{given:.1f}", f"{kept:.1f}")
            )
        yield Table(columns, rows)
        if unlisted := self.account.inversions_unlisted:
            yield Paragraph(f"{unlisted} more kept at least as many digits as these.", "aside")

    def branches(self) -> Iterator[TextBlock]:
        """The forks, and what they mean for the exact values."""
        account, findings = self.account, []
        if not account.forks:
            return
        yield Heading("Branches that exact arithmetic takes the other way")
        for fork, times, executions in account.forks:
            evidence = [fork.text]
            if executions > 1:
                evidence.append(
                    f"in {times} of {executions} executions, first in number {fork.execution}"
                )
            findings.append(Finding(f"line {fork.line} {fork.description}.", evidence))
        yield Findings(findings)
        later = sum(each.after_fork and each.truth.basis != "unknown" for each in account.printed)
        if account.true_path:
            note = "Numbers printed after that are judged by what exact arithmetic prints there."
            yield Paragraph(note, "aside")
        if (others := later - len(account.true_path)) > 0:
            yield Paragraph(
                f"Exact arithmetic never gets to print {counted(others, 'number')} that this run "
                "prints. There the exact values are those of the path that the run took.",
                "aside",
            )

    def ending(self) -> Iterator[TextBlock]:
        """The error that ended the run, and whether rounding caused it."""
        if self.account.error:
            yield Heading("The error")
            yield Paragraph(f"{self.account.error}.")
            if self.account.diagnosis:
                yield Paragraph(self.account.diagnosis, "lead")
            if self.account.error.hint:
                yield Paragraph(f"Hint: {self.account.error.hint}", "aside")


def _mark(each: Sighting) -> Mark | None:
    entry, truth = each.entry, each.truth
    if truth.basis == "unknown":
        start = len(entry.text) - len(entry.text.lstrip())
        text, remark = " " * start + "unknown", f"line {entry.line}: the true value is unknown"
        return Mark(entry.column, len(entry.text), (start, len(entry.text)), text, remark, True)
    if each.span is None:
        return None
    remark = (
        f"line {entry.line}: exact {written(truth.value, 15)}, {each.digits:.1f} correct digits"
    )
    return Mark(entry.column, len(entry.text), each.span, truth.text, remark)


def _lines_of(blame: Blame) -> Iterator[int]:
    yield from (share.line for share in blame.made_in if share.share >= _NOTABLE_SHARE)
    yield from (line for line, gain in blame.gains if gain >= _NOTABLE_GAIN)
    yield from filter(None, [blame.lost_in])


def _story(blame: Blame) -> str:
    """As in "made in lines 10 and 30, and magnified in line 50"."""
    makers = [share.line for share in blame.made_in if share.share >= _NOTABLE_SHARE][:3]
    if not makers:
        return ""
    if makers == [blame.magnified_in]:
        return f"made and magnified in line {makers[0]}"
    made = f"made in line{'s' * (len(makers) > 1)} {joined([*map(str, makers)])}"
    if blame.magnified_in is None:
        return made
    return f"{made}{',' * (len(makers) > 1)} and magnified in line {blame.magnified_in}"


def _percent(share: Share) -> str:
    return "all" if share.share >= 0.995 else f"{share.share:.0%}"
