"""The observer of a run with shadows: it takes down numbers, inversions and forks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from typing import NamedTuple

from hpbasic.devices.printer import Printer
from hpbasic.errors import ERRORS
from hpbasic.lab.bounds.attempt import Attempt
from hpbasic.lab.bounds.ball import Basis, Undecided
from hpbasic.lab.bounds.truth import Truth, on_path, truth_of
from hpbasic.lab.digits import side_by_side
from hpbasic.lab.report.marks import Span, same_number, wrong_span
from hpbasic.lab.runs.captions import Caption, shown_line
from hpbasic.lab.runs.recordings import Recordings
from hpbasic.lab.runs.transcript import Entry, Transcript
from hpbasic.lab.shadow import branches
from hpbasic.lab.shadow.arithmetic import ShadowArithmetic
from hpbasic.lab.shadow.assignments import Assignments
from hpbasic.lab.shadow.blame import Blame, blame_for
from hpbasic.lab.shadow.branches import Fork
from hpbasic.lab.shadow.inversions import Inversions
from hpbasic.lab.shadow.scalars import Failure
from hpbasic.lab.shadow.values import SETTLED, Shadowed, figure
from hpbasic.numerics.contract import Arithmetic, Matrix, Value
from hpbasic.runtime.io.observer import Form
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.variables import Array, Place, Slot
from hpbasic.syntax.statements import plotter
from hpbasic.syntax.statements.advanced import FillMask
from hpbasic.syntax.statements.control import Gosub, Goto, Wait
from hpbasic.syntax.tree.line import Line

# These round to the plotter's steps or to milliseconds, and one more or less is no other path.
_HARMLESS = (
    *(plotter.Plot, plotter.Iplot, plotter.Xaxis, plotter.Yaxis, plotter.Cplot, plotter.Label),
    Wait,
)


class Sighting(NamedTuple):
    """A number that the run sent out, with what one attempt knows of it."""

    entry: Entry
    value: Decimal
    digits: float
    truth: Truth
    span: Span | None  # the wrong part of its text
    blame: Blame
    after_fork: bool


class Witness(Transcript):
    """`arithmetic` is the shadow arithmetic to run the program in."""

    def __init__(
        self,
        inner: Arithmetic,
        attempt: Attempt,
        printer: Printer,
        program: Program,
        watched: Sequence[str],
        pulse: Callable[[int], object] | None,
    ) -> None:
        super().__init__(printer, program, None, pulse)
        self.attempt = attempt
        self.forks: dict[int, Fork] = {}
        self.arithmetic = ShadowArithmetic(inner, attempt, self)
        self.ledger = self.arithmetic.ledger
        self.printed: list[Sighting] = []
        self.assignments = Assignments(watched)
        self.inversions = Inversions()
        self.fork_counts: Counter[int] = Counter()
        self.fork_operands: dict[int, Sequence[Shadowed]] = {}
        self.failure: Failure | None = None  # the machine's last
        self.undecided: Line | None = None  # the first whose decision the shadows could not take
        self._displayed: dict[tuple[int, Caption], tuple[Entry, Value, Basis, bool]] = {}
        self._recordings = Recordings(self.arithmetic.to_exact)
        self._path_at_fork: Basis | None = None
        self._compared: tuple[int, Shadowed, Shadowed] | None = None
        self._branched = self._forked = SETTLED  # executions

    @property
    def path(self) -> Basis:
        """How sure it is that exact arithmetic comes this way, as far as the first fork."""
        return self._path_at_fork or self.attempt.path

    def truth(self, value: Value, form: Form | None = None, path: Basis = "proved") -> Truth:
        """What this attempt knows of the true value, when it was reached on such a `path`."""
        x = self.arithmetic.shadowed(value)
        if x.ball is None:
            return on_path(Truth(None, " undefined", x.doubt), path)
        return on_path(truth_of(self.arithmetic.balls, x.ball, form, x.value), path)

    def displayed(self) -> list[Sighting]:
        """The last value of each item that did not go on the paper."""
        return [self._sighting(*each) for each in self._displayed.values()]

    def _sighting(self, entry: Entry, value: Value, path: Basis, after_fork: bool) -> Sighting:
        x, span = self.arithmetic.shadowed(value), None
        is_exact = x.ball and not x.ball.radius and not x.error
        if is_exact and self.arithmetic.inner.to_decimal(x.native) == x.value:
            truth = on_path(Truth(x.value, entry.text, "proved"), path)
        elif (truth := self.truth(x, entry.form, path)).basis != "unknown":
            span = wrong_span(entry.text, truth.text, truth.value)
        digits = x.digits if truth.value or not x.value else 0.0
        return Sighting(entry, x.value, digits, truth, span, blame_for(x, self.ledger), after_fork)

    # ---- notices from the runtime ----

    def line_compiled(self, line: Line) -> None:
        self.ledger.line = line

    def line_begun(self, line: Line) -> None:
        if self.undecided is None and self.path == "unknown":
            self.undecided = self.line
        super().line_begun(line)
        ledger = self.ledger
        ledger.line = line
        ledger.execution += 1
        ledger.executions[line.number] += 1
        self.attempt.begin_line(line.number)

    def line_resumed(self, line: Line) -> None:
        self.line = self.ledger.line = line
        self.ledger.execution += 1

    def value_stored(self, value: Value, place: Place) -> None:
        if value.__class__ is not int:
            if value.execution != SETTLED:
                self.ledger.settle(value)
            if value.ball:
                self.attempt.note(value.ball)
        if self.assignments.names:
            self.assignments.add(place.name, self.line.number, value, self.path)

    def array_filled(self, array: Array) -> None:
        if self.assignments.watches_part_of(array.name):
            for offset in range(array.size):
                self.value_stored(array.values[offset], Slot(array, offset))

    def value_written(self, place: Hashable, value: Value) -> None:
        self._recordings.write(place, value)

    def value_read(self, place: Hashable, value: Value) -> Value:
        written = self._recordings.written(place, value)
        return value if written is None else self.arithmetic.recalled(value, written)

    def number_put_on_paper(self, entry: Entry, value: Value) -> None:
        self._settle(value)
        self.printed.append(self._sighting(entry, value, self.path, bool(self.forks)))

    def number_sent_elsewhere(self, entry: Entry, value: Value) -> None:
        self._settle(value)
        self._displayed[entry.line, entry.caption] = entry, value, self.path, bool(self.forks)
        if self.writes_a_string and value.__class__ is not int:
            truth = self.truth(value, entry.form)
            self.attempt.doubt_path(truth.basis)
            if truth.basis != "unknown" and not same_number(entry.text, truth.text):
                self._fork_at_string(entry.text.strip(), truth.text.strip(), value)

    def matrix_inverted(self, name: str, matrix: Matrix, inverse: Matrix) -> None:
        rows = (
            [[*map(self.arithmetic.shadowed, row)] for row in each] for each in (matrix, inverse)
        )
        self.inversions.add(self.line.number, name, *rows)

    def branch_taken(self, condition: Value) -> None:
        self._branched = self.ledger.execution
        if condition.__class__ is int or condition.ball is None:
            return
        statement, arithmetic = self.line.statement, self.arithmetic
        try:
            if isinstance(statement, Goto | Gosub):
                taken = branches.destination(statement, arithmetic.inner.nearest(condition.native))
                other = branches.destination(statement, arithmetic.balls.nearest(condition.ball))
                if taken != other:
                    self._fork_at_test(
                        f"goes to {taken} where exact arithmetic goes to {other}", condition
                    )
            elif bool(condition.value) != bool(arithmetic.balls.signum(condition.ball)):
                self._fork_at_test(branches.decision(statement, bool(condition.value)), condition)
        except Undecided:
            self.attempt.doubt_path("unknown")

    # ---- notices from the shadow arithmetic ----

    def compared(self, left: Shadowed, right: Shadowed) -> None:
        self._compared = self.ledger.execution, left, right

    def decided(
        self, kind: str, taken: int, exactly: Callable[[], int], *operands: Shadowed
    ) -> None:
        if self._branched == self.ledger.execution or isinstance(self.line.statement, _HARMLESS):
            return
        try:
            exact = exactly()
        except Undecided:
            self.attempt.doubt_path("unknown")
            return
        if exact == taken:
            return
        if kind == "whole":
            sentence = f"uses {taken} as a subscript or count where exact arithmetic uses {exact}"
            self._fork(sentence, operands)
        elif kind == "order":
            self._fork("orders two numbers otherwise than exact arithmetic", operands, grounds=True)
        else:
            self._fork("acts on a sign that is wrong through rounding", operands, grounds=True)

    def digits_taken(self, x: Shadowed) -> None:
        if isinstance(self.line.statement, FillMask) and x.ball:
            self.attempt.doubt_path(self.truth(x).basis)
            if x.error:
                self._fork_at_string(*side_by_side(figure(x), self.arithmetic.digits), x)

    def operation_failed(self, failure: Failure) -> None:
        if failure.error:
            self.failure = failure
        elif number := failure.exact_error:
            meaning = ERRORS[number].meaning
            sentence = f"goes on where exact arithmetic stops with ERROR {number} ({meaning})"
            self._fork(sentence, failure.operands)

    def _settle(self, value: Value) -> None:
        if value.__class__ is not int and value.execution != SETTLED:
            self.ledger.settle(value)

    def _fork_at_test(self, decision: str, condition: Shadowed) -> None:
        compared = self._compared
        is_fresh = compared is not None and compared[0] == self.ledger.execution
        self._fork(decision, compared[1:] if compared and is_fresh else (condition,), grounds=True)

    def _fork_at_string(self, text: str, right: str, x: Shadowed) -> None:
        self._fork(f"writes {text} into a string where exact arithmetic has {right}", (x,))

    def _fork(self, decision: str, operands: Sequence[Shadowed], *, grounds: bool = False) -> None:
        line, ledger = self.line, self.ledger
        self._path_at_fork = self.path
        if self._forked == ledger.execution:
            return
        self._forked = ledger.execution
        self.fork_counts[line.number] += 1
        if line.number in self.forks:
            return
        figures, words = [*map(figure, operands)], ""
        if grounds and all(each.exact is not None for each in figures):
            words = branches.grounds(figures, self.arithmetic.digits)
            self.fork_operands[line.number] = operands
        blame = blame_for(max(operands, key=lambda x: x.error.copy_abs()), ledger)
        execution = ledger.executions[line.number]
        self.forks[line.number] = Fork(
            line.number, shown_line(line), execution, decision, words, blame
        )
