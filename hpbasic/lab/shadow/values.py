"""A value of the machine together with its shadow, which is the true value as a ball."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from math import inf
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

from hpbasic.lab.bounds.ball import LOST, ROUGHLY, ZERO, Ball, Basis
from hpbasic.lab.digits import Figure, magnitude
from hpbasic.numerics.contract import AngleUnit, Value
from hpbasic.numerics.decimal_contexts import rounding_to
from hpbasic.syntax.tree.line import Line

SETTLED = -1
NOTHING: Mapping[Any, Any] = MappingProxyType({})

# Where an error was made: the line, the operation, and whether the result was off by more than a
# last place, which no plain rounding or chopping can be.
Source: TypeAlias = tuple[int, str, bool]


class Cause(NamedTuple):
    """One operation with its numbers. `operation` is its name in the arithmetics' contract."""

    operation: str
    operands: tuple[Figure, ...]
    result: Figure
    fall: float = 0.0  # in correct digits
    fault: int | None = None
    unit: AngleUnit | None = None
    element: tuple[int, int] | None = None  # of a matrix, counted from 1
    measure: Decimal | None = None  # a product's largest term, or a matrix's condition number
    own_digits: float = inf  # how right the result would be, were its operands exact


class Step(NamedTuple):
    """A `Cause` before its figures are worked out, which is done only for a line's worst."""

    fall: float
    operation: str
    operands: Sequence[Shadowed]
    result: Shadowed
    fault: int | None
    unit: AngleUnit | None
    own_digits: float

    def cause(self) -> Cause:
        """With figures in place of the values, so that it keeps no other value alive."""
        figures = tuple(map(figure, self.operands)), figure(self.result)
        fall, fault, unit = self.fall, self.fault, self.unit
        return Cause(self.operation, *figures, fall, fault, unit, own_digits=self.own_digits)


class Shadowed:
    """`native` is the machine's value, and `value` the same number as a Decimal.

    `ball` holds the true value, and is None if exact arithmetic has none; `doubt` then says how
    surely. `error` is the value less the true one. `errors` splits it by source, and `gains` says
    by how many digits each line has magnified its main part. `size` and `depth` are log10
    of the true value and of the error. `sharpness` is the correct digits without any limit,
    and `digits` the same within the format's.

    A sum also knows how many `terms` it has, and log10 of the largest, its `peak`.

    Until the ledger settles a value, `execution` tells which execution of `line` computed it.
    `start` is the correct digits of the worst operand in that execution, and `origin` those
    with which its main error entered the executions that have fed on each other.
    """

    __slots__ = (
        "ball",
        "cause",
        "depth",
        "digits",
        "doubt",
        "error",
        "errors",
        "execution",
        "gains",
        "line",
        "native",
        "origin",
        "peak",
        "sharpness",
        "size",
        "start",
        "terms",
        "value",
    )
    start: float
    origin: float
    cause: Cause | Step | None
    doubt: Basis
    peak: float
    size: float
    depth: float
    sharpness: float

    def __init__(self, native: Value, value: Decimal, ball: Ball | None, most: float) -> None:
        self.native, self.value, self.ball = native, value, ball
        self.error, self.digits, self.terms = ZERO, most, 1
        self.errors: Mapping[Source, Decimal] = NOTHING
        self.gains: Mapping[int, float] = NOTHING
        self.execution = SETTLED
        self.line: Line | None = None
        if ball is None or ball is LOST:
            self.digits = 0.0
        elif value != ball.mid:
            error = ROUGHLY.subtract(value, ball.mid)
            # A difference that the ball cannot resolve is the shadow's own rounding.
            is_clear = not ball.radius or error.adjusted() > ball.radius.adjusted()
            if is_clear or error.copy_abs() > ball.width:
                self.error, self.size, self.depth = error, magnitude(ball.mid), magnitude(error)
                sharpness = self.size - self.depth
                self.sharpness = sharpness = sharpness if sharpness > 0.0 else 0.0
                self.digits = sharpness if sharpness < most else most


def native(x: Value) -> Value:
    """The machine's value. A plain int is its own value, and its own shadow."""
    return x if x.__class__ is int else x.native


def figure(x: Value) -> Figure:
    """The machine's number and the likely true one, for use in a sentence."""
    if x.__class__ is int:
        return Figure(Decimal(x), Decimal(x))
    ball = x.ball
    if ball is None or ball is LOST:
        return Figure(x.value, None)
    if not x.error:
        return Figure(x.value, x.value)
    if not ball.radius:
        return Figure(x.value, ball.mid)
    width = ball.width
    if ball.mid.copy_abs() <= width:
        return Figure(x.value, ZERO)
    if not width:
        return Figure(x.value, ball.mid)
    certain = max(ball.mid.adjusted() - width.adjusted() - 1, 1)
    return Figure(x.value, rounding_to(certain).plus(ball.mid))
