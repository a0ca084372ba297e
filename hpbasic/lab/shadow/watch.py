"""The observer of an explained run: it keeps the ledger, the inversions and the forks."""

from __future__ import annotations

from collections import Counter
from decimal import Decimal
from typing import NamedTuple

from hpbasic.devices.printer import Printer
from hpbasic.errors import ERRORS
from hpbasic.lab.digits import Figure, side_by_side
from hpbasic.lab.runs.captions import Caption
from hpbasic.lab.runs.transcript import Entry, Transcript
from hpbasic.lab.shadow.arithmetic import figure
from hpbasic.lab.shadow.condition import condition, scaled_condition
from hpbasic.lab.shadow.ledger import SETTLED, Failure, Ledger
from hpbasic.lab.shadow.matrices import ShadowArithmetic, shadows_of
from hpbasic.numerics.contract import Arithmetic, Matrix, Value
from hpbasic.runtime.io.observer import Form
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.statements import plotter
from hpbasic.syntax.statements.control import For, Gosub, Goto, If, Next
from hpbasic.syntax.tree.line import Line

MOST_INVERSIONS = 100  # of one line; after those it keeps only its worst

# These round to the plotter's steps, and one step more or less is no other path.
_DRAWING = (plotter.Plot, plotter.Iplot, plotter.Xaxis, plotter.Yaxis, plotter.Cplot, plotter.Label)


class Inversion(NamedTuple):
    """One INV. The condition numbers are None if the exact matrix has no inverse."""

    line: int
    matrix: str
    size: int
    condition: Decimal | None
    scaled_condition: Decimal | None
    digits_given: float
    digits_kept: float


class Fork(NamedTuple):
    """The first time that exact arithmetic would have gone another way in a line."""

    line: Line
    execution: int
    sentence: str


class Watch(Transcript):
    def __init__(self, arithmetic: Arithmetic, printer: Printer, program: Program) -> None:
        super().__init__(printer, program)
        self.ledger = Ledger()
        self.arithmetic = ShadowArithmetic(arithmetic, self.ledger, self)
        self.displayed: dict[tuple[int, Caption], Entry] = {}  # the last of each
        self.inversions: list[Inversion] = []
        self.inversion_counts: Counter[int] = Counter()
        self.forks: dict[int, Fork] = {}
        self.fork_counts: Counter[int] = Counter()
        self.failure: Failure | None = None  # the machine's last
        self._late_inversions: dict[int, int] = {}  # where each line's worst stands
        self._compared: tuple[int, Figure, Figure] | None = None
        self._last_fork = SETTLED

    def line_begun(self, line: Line) -> None:
        if self.overfull:
            raise self.refusal()
        ledger = self.ledger
        self.line = ledger.line = line
        ledger.execution += 1
        ledger.executions[line.number] += 1

    def line_resumed(self, line: Line) -> None:
        self.line = self.ledger.line = line
        self.ledger.execution += 1

    def value_stored(self, value: Value, place: object) -> None:
        if value.__class__ is not int and value.execution != SETTLED:
            self.ledger.settle(value)

    def number_printed(self, value: Value, text: str, on_paper: bool, form: Form) -> None:
        self.value_stored(value, None)
        super().number_printed(value, text, on_paper, form)

    def number_sent_elsewhere(self, entry: Entry) -> None:
        self.displayed[entry.line, entry.caption] = entry

    def matrix_inverted(self, name: str, matrix: Matrix, inverse: Matrix) -> None:
        number, shadows = self.line.number, (shadows_of(matrix), shadows_of(inverse))
        given, kept = (
            min(self.arithmetic.digits_of(x) for row in rows for x in row)
            for rows in (matrix, inverse)
        )
        self.inversion_counts[number] += 1
        place = self._late_inversions.get(number)
        if place is not None and kept >= self.inversions[place].digits_kept:
            return
        conditions = condition(*shadows), scaled_condition(*shadows)
        inversion = Inversion(number, name, len(matrix), *conditions, given, kept)
        if place is not None:
            self.inversions[place] = inversion
            return
        if self.inversion_counts[number] > MOST_INVERSIONS:
            self._late_inversions[number] = len(self.inversions)
        self.inversions.append(inversion)

    def branch_taken(self, condition: Value) -> None:
        if condition.__class__ is int or condition.exact in (None, condition.value):
            return
        statement, holds = self.line.statement, bool(condition.value)
        if isinstance(statement, Goto | Gosub):
            self._check_selector(statement, condition)
        elif holds != bool(condition.exact):
            assert isinstance(statement, If | For | Next)
            self._fork(f"{_decision(statement, holds)}: {self._grounds(figure(condition))}")

    def comparison_differs(self, left: Figure, right: Figure) -> None:
        self._compared = self.ledger.execution, left, right

    def whole_number_differs(self, taken: int, exact: int) -> None:
        if not isinstance(self.line.statement, (*_DRAWING, Goto, Gosub)):
            self._fork(f"uses {taken} as a subscript or count where exact arithmetic uses {exact}")

    def operation_failed(self, failure: Failure) -> None:
        if failure.error:
            self.failure = failure
        elif number := failure.exact_error:
            meaning = ERRORS[number].meaning
            self._fork(f"goes on where exact arithmetic stops with ERROR {number} ({meaning})")

    def _check_selector(self, statement: Goto | Gosub, selector: Value) -> None:
        numbers = dict(enumerate((target.number for target in statement.targets), 1))
        arithmetic = self.arithmetic
        choices = (
            arithmetic.inner.nearest(selector.native),
            arithmetic.exact.nearest(selector.exact),
        )
        taken, other = (f"line {numbers[n]}" if n in numbers else "the next line" for n in choices)
        if taken != other:
            grounds = self._grounds(figure(selector))
            self._fork(f"goes to {taken} where exact arithmetic goes to {other}: {grounds}")

    def _grounds(self, condition: Figure) -> str:
        digits = self.arithmetic.digits
        if not self._compared or self._compared[0] != self.ledger.execution:
            return "it tests {}, which should be {}".format(*side_by_side(condition, digits))
        (left, exact_left), (right, exact_right) = (
            side_by_side(each, digits) for each in self._compared[1:]
        )
        if (left, right) == (exact_left, exact_right):
            return f"{left} and {right} are too close for the arithmetic to compare"
        return f"it compares {left} with {right}, which should be {exact_left} with {exact_right}"

    def _fork(self, sentence: str) -> None:
        line, ledger = self.line, self.ledger
        if self._last_fork != ledger.execution:
            self._last_fork = ledger.execution
            self.fork_counts[line.number] += 1
            self.forks.setdefault(line.number, Fork(line, ledger.executions[line.number], sentence))


def _decision(statement: If | For | Next, holds: bool) -> str:
    if isinstance(statement, If):
        ways = f"jumps to line {statement.target.number}", "does not jump"
    elif isinstance(statement, For):
        ways = "skips the loop", "enters the loop"
    else:
        ways = "ends the loop", "goes round again"
    taken, other = ways if holds else ways[::-1]
    return f"{taken} where exact arithmetic {other}"
