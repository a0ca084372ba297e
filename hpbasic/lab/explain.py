"""Which printed digits are wrong, and which lines made and magnified their errors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from math import isfinite
from typing import Any, NamedTuple

from hpbasic.intake.text.wording import counted
from hpbasic.jobs import Job
from hpbasic.lab.bounds.attempt import digits_to_show
from hpbasic.lab.bounds.ball import Basis, weakest
from hpbasic.lab.digits import written
from hpbasic.lab.hardware_time import HardwareTime, time_of
from hpbasic.lab.report.blocks import Block, Heading, Paragraph, TextBlock
from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.report.report import Report, error_as_dict
from hpbasic.lab.runs.batch import MACHINE, Progress, no_progress
from hpbasic.lab.runs.captions import shown_line
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.transcript import was_cut_short
from hpbasic.lab.sections import Sections
from hpbasic.lab.shadow.account import take_account
from hpbasic.lab.shadow.assignments import watched_names
from hpbasic.lab.shadow.blame import Share
from hpbasic.lab.shadow.witness import Sighting
from hpbasic.lab.wording import GLOSSARY
from hpbasic.numerics.registry import ArithmeticChoice, format_of


class PrintedNumber(NamedTuple):
    """A number that the run printed. `value` is all that the arithmetic held.

    `exact` is None if it is undefined, or if the `basis` is "unknown"; in that case nothing else
    is said of its error either. `row` and `column` count from 0, and are where `text` starts on
    the paper. `wrong_columns` are the first wrong one and the one after the last.
    """

    line: int
    expression: str
    text: str
    value: Decimal
    exact: Decimal | None
    correct_digits: float | None
    exact_text: str | None
    wrong: bool | None
    lost_in: int | None  # the line that cost it the most digits
    basis: Basis
    made_in: list[Share]
    magnified_in: int | None
    row: int | None
    column: int | None
    wrong_columns: tuple[int, int] | None
    on_true_path: bool  # If not, exact arithmetic never prints it, or is not known to.


class Loss(NamedTuple):
    """`digits` is the most that one execution lost, `accumulated` that of a whole run of them."""

    line: int
    digits: float
    cause: str
    accumulated: float
    reaches_printout: bool


class Branch(NamedTuple):
    """A line that exact arithmetic would have left another way, `times` of its `executions`."""

    line: int
    description: str
    times: int
    executions: int
    first_execution: int


class Explanation(Report):
    """`rounding_error` says whether rounding caused the `error`, and `diagnosis` why.

    `basis` is the weakest of those of the printed numbers and of the path.
    """

    def __init__(
        self,
        experiment: Experiment,
        arithmetic: ArithmeticChoice,
        station: Station,
        progress: Progress = no_progress,
        watch: str | Iterable[str] = (),
    ) -> None:
        number_format, self._watch = format_of(arithmetic), watched_names(watch)
        self.arithmetic, self._digits = number_format.name, number_format.digits
        account = take_account(experiment, self.arithmetic, station, self._watch, progress)
        super().__init__(experiment.title, account.error)
        self.sources = experiment.sources()
        self._subtitle = f"Where the digits go: {self.arithmetic}, {counted(self._digits, 'digit')}"
        listing = {line.number: shown_line(line) for line in experiment.job.listing.program.lines}
        self._experiment, self._listing = experiment, listing
        self._sections = sections = Sections(account, self.arithmetic, self._digits, listing)

        self.printer = "".join(f"{row}\n" for row in account.paper)
        self.printed = [
            _number(each, on_paper=True, is_true=at in account.true_path)
            for at, each in enumerate(account.printed)
        ]
        self.displayed = [_number(each, on_paper=False) for each in account.displayed]
        self.basis = weakest(account.path, *{number.basis for number in self.printed})
        self.watched = account.assignments
        self.inversions = account.inversions
        losses = (
            Loss(
                each.line,
                each.at_once,
                f"line {each.line} {sections.sentence(each)}",
                each.accumulated,
                sections.reaches_printout(each.line),
            )
            for each in account.losses
        )
        self.losses = sorted(losses, key=lambda it: (not it.reaches_printout, -it.digits, it.line))
        self.branches = [
            Branch(fork.line, fork.description, times, executions, fork.execution)
            for fork, times, executions in account.forks
        ]
        self.rounding_error, self.diagnosis = account.rounding_error, account.diagnosis

    @cached_property
    def time(self) -> HardwareTime | None:
        """What the 9830 would have taken over a run in hp9830. It is worked out on first use."""
        job = self._experiment.job
        is_a_whole_run = type(job) is Job and not (job.listing.faults or was_cut_short(self.error))
        return time_of(self._experiment) if self.arithmetic == MACHINE and is_a_whole_run else None

    def as_dict(self) -> dict[str, Any]:
        error = error_as_dict(self.error)
        if error:
            error |= {"rounding": self.rounding_error, "diagnosis": self.diagnosis}
        most = digits_to_show(self._digits)

        def plain(record: Any) -> dict[str, Any]:
            fields = record._asdict().items()
            return {key: _for_json(key, value, most) for key, value in fields}

        records = ("printed", "displayed", "watched", "inversions", "losses", "branches")
        return {
            "arithmetic": self.arithmetic,
            "digits": self._digits,
            "basis": self.basis,
            "printout": self.printer,
            **{name: list(map(plain, getattr(self, name))) for name in records},
            "time": self.time and self.time.as_dict(),
            "error": error,
            "warnings": list(self.warnings),
        }

    def _text_blocks(self) -> Iterator[TextBlock]:
        sections = self._sections
        yield from sections.summary()
        yield from sections.printout("^ marks a wrong digit.", "? marks an unknown true value.")
        yield from sections.least_accurate()
        yield from sections.sources()
        yield from sections.worst_lines()
        yield from sections.watched(self._watch)
        yield from sections.inversions()
        yield from sections.branches()
        yield from self.time.blocks(self._listing) if self.time else ()
        yield from sections.ending()

    def _page_blocks(self) -> Iterator[Block]:
        sections = self._sections
        yield from sections.summary()
        yield from sections.ending()
        yield from sections.least_accurate()
        yield from sections.sources()
        yield from sections.worst_lines()
        if sections.has_losses:
            yield sections.falls()
        if self.watched:
            yield sections.growth(self._watch)
        yield from sections.watched(self._watch)
        yield from sections.inversions()
        yield from sections.branches()
        yield from self.time.blocks(self._listing) if self.time else ()
        yield from self.exhibits()

    def exhibits(self, heading: str = "") -> Iterator[Block]:
        """The marked printout and the shaded listing, which the other reports' pages show too."""
        yield from self._sections.printout(
            "Wrong digits are underlined, and the exact number stands below them in italics.",
            "A dotted line marks a number whose true value is unknown.",
            heading,
        )
        yield Heading(f"The listing{heading}")
        yield Paragraph("The margin and the shade give the digits that a line lost.", "aside")
        yield self._sections.listing()
        yield GLOSSARY

    def _chart(self) -> Chart:
        return self._sections.growth(self._watch) if self._watch else self._sections.falls()


def _number(each: Sighting, *, on_paper: bool, is_true: bool = False) -> PrintedNumber:
    entry, truth, blame, span = each.entry, each.truth, each.blame, each.span
    is_known, text = truth.basis != "unknown", entry.text.strip()
    return PrintedNumber(
        entry.line,
        str(entry.caption),
        text,
        each.value,
        truth.value,
        each.digits if is_known else None,
        truth.text.strip() if is_known else None,
        bool(span) if is_known else None,
        blame.lost_in,
        truth.basis,
        list(blame.made_in),
        blame.magnified_in,
        entry.row if on_paper else None,
        entry.column + entry.text.index(text) if on_paper else None,
        (entry.column + span[0], entry.column + span[1]) if span and on_paper else None,
        is_true or not each.after_fork,
    )


def _for_json(key: str, value: Any, most_digits: int) -> Any:
    """Digits that a float cannot hold go as text."""
    if isinstance(value, float):
        return round(value, 2)
    if key == "made_in":
        return [{"line": line, "share": round(share, 3)} for line, share in value]
    if isinstance(value, tuple):
        return list(value)
    if not isinstance(value, Decimal):
        return value
    if key.endswith("condition"):
        return float(written(value)) if isfinite(float(value)) else written(value)
    return written(value, most_digits)
