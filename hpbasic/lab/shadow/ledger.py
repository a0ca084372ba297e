"""Values with their shadows, and the account of which line lost how many digits."""

from __future__ import annotations

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from hpbasic.lab.digits import Figure
from hpbasic.numerics.contract import AngleUnit, Value
from hpbasic.syntax.statements.control import Rem
from hpbasic.syntax.tree.line import Line

SETTLED = -1


class Cause(NamedTuple):
    """One operation, by its name in the arithmetics' contract. It refers to no other."""

    operation: str
    operands: tuple[Figure, ...]
    result: Figure
    fall: float = 0.0  # in correct digits
    fault: int | None = None
    unit: AngleUnit | None = None
    element: tuple[int, int] | None = None  # of a matrix, counted from 1
    measure: Decimal | None = None  # a product's largest term, or a matrix's condition number


class Fall(NamedTuple):
    """From the correct digits of a line's worst operand to those of its result."""

    digits: float
    before: float
    after: float
    line: Line
    cause: Cause


class Failure(NamedTuple):
    """An operation at which the machine, exact arithmetic or both met an error."""

    error: int | None
    exact_error: int | None
    operation: str
    operands: tuple[Figure, ...]
    exact: Decimal | None
    blame: Fall | None


class Shadowed:
    """A value of the arithmetic (`native`), with its shadow.

    Until the ledger settles it, `execution` tells which execution of `line` computed it. `start`
    is the correct digits of the worst operand in that execution, and `origin` the same over all
    the executions that fed on each other. `blame` is the largest fall on the way to the value.
    """

    __slots__ = (
        "blame",
        "cause",
        "digits",
        "exact",
        "execution",
        "line",
        "native",
        "origin",
        "start",
        "value",
    )
    start: float
    origin: float
    cause: Cause | None

    def __init__(self, native: Value, value: Decimal, exact: Decimal | None, digits: float) -> None:
        self.native = native
        self.value = value
        self.exact = exact
        self.digits = digits
        self.execution = SETTLED
        self.line: Line | None = None
        self.blame: Fall | None = None


class Ledger:
    """Keeps the worst of each line only, so it does not grow as a loop runs."""

    def __init__(self) -> None:
        self.line = Line(0, Rem(""))  # until the first is begun
        self.execution = 0
        self.executions: defaultdict[int, int] = defaultdict(int)
        self.falls: dict[int, Fall] = {}  # in one execution
        self.drifts: dict[int, Fall] = {}  # over executions that feed on each other

    def settle(self, x: Shadowed) -> None:
        """Enter a value that has left its line: it is stored, printed or used by another."""
        x.execution = SETTLED
        line, cause, after = x.line, x.cause, x.digits
        if line is None or cause is None:
            return
        for before, worst in ((x.start, self.falls), (x.origin, self.drifts)):
            digits, known = before - after, worst.get(line.number)
            is_record = digits > (known.digits if known else 0.0)
            is_to_blame = digits > (x.blame.digits if x.blame else 0.0)
            if is_record or is_to_blame:
                fall = Fall(digits, before, after, line, cause)
                if is_record:
                    worst[line.number] = fall
                if is_to_blame:
                    x.blame = fall
