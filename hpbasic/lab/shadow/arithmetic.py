"""An arithmetic that does all that another does, and carries an exact shadow beside each value.

A value is a `Shadowed` or, where the other arithmetic has one and it is right, a plain int.
Every decision follows the other arithmetic.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from decimal import Decimal
from typing import Any, Protocol

from hpbasic.errors import BasicError
from hpbasic.lab.digits import Figure, correct_digits
from hpbasic.lab.shadow.exact import ExactArithmetic
from hpbasic.lab.shadow.ledger import SETTLED, Cause, Failure, Fall, Ledger, Shadowed
from hpbasic.numerics.contract import AngleUnit, Arithmetic, Value
from hpbasic.numerics.faults import raise_fault
from hpbasic.numerics.matrices import MatrixKernels

_SUMS = ("add", "subtract")
_Operation = Callable[[Value, Value], Value]


class Witness(Protocol):
    """Is told where exact arithmetic parts from the machine in more than digits."""

    def comparison_differs(self, left: Figure, right: Figure) -> None: ...
    def whole_number_differs(self, taken: int, exact: int) -> None: ...
    def operation_failed(self, failure: Failure) -> None: ...


def native(x: Value) -> Value:
    return x if x.__class__ is int else x.native


def shadow(x: Value) -> Decimal | None:
    return Decimal(x) if x.__class__ is int else x.exact


def figure(x: Value) -> Figure:
    return Figure(Decimal(x), Decimal(x)) if x.__class__ is int else Figure(x.value, x.exact)


class ShadowScalars(MatrixKernels):
    def __init__(self, inner: Arithmetic, ledger: Ledger, witness: Witness) -> None:
        self.inner = inner
        self.exact = ExactArithmetic(inner.digits)
        self.ledger = ledger
        self.witness = witness
        self.name, self.digits = inner.name, inner.digits
        self.on_fault = raise_fault
        self._most = float(inner.digits)
        self._is_whole = range(1 - 10**inner.digits, 10**inner.digits).__contains__
        self._fault: int | None = None  # of the operation under way
        inner.on_fault = self._pass_fault_on
        self.zero, self.one = self.from_int(0), self.from_int(1)
        self.pi = self._pair(inner.pi, self.exact.pi)
        self.first_seed = self._random(inner.first_seed, self.exact.first_seed)

    def digits_of(self, x: Value) -> float:
        return self._most if x.__class__ is int else float(x.digits)

    def parse(self, text: str, /) -> Value:
        return self._pair(self.inner.parse(text), self.exact.parse(text))

    def from_int(self, number: int, /) -> Value:
        return self._pair(self.inner.from_int(number), Decimal(number))

    def to_decimal(self, x: Value, /) -> Decimal:
        return self.inner.to_decimal(native(x))

    def to_exact(self, x: Value, /) -> Decimal:
        return figure(x).value

    def nearest(self, x: Value, /) -> int:
        return self._whole(x, self.inner.nearest, self.exact.nearest)

    def truncate(self, x: Value, /) -> int:
        return self._whole(x, self.inner.truncate, self.exact.truncate)

    def signum(self, x: Value, /) -> int:
        if x.__class__ is int:
            return 1 if x > 0 else -1 if x else 0
        return self.inner.signum(x.native)

    def compare(self, x: Value, y: Value, /) -> int:
        return self.inner.compare(native(x), native(y))

    def relate(self, orders: Container[int], x: Value, y: Value, /) -> Value:
        if x.__class__ is int is y.__class__:
            return self.one if (-1 if x < y else 1 if x > y else 0) in orders else self.zero
        holds, left, right = self.compare(x, y) in orders, shadow(x), shadow(y)
        should = None
        if left is not None and right is not None:
            should = self.exact.compare(left, right) in orders
            if should != holds:
                self.witness.comparison_differs(figure(x), figure(y))
        return self._truth("relate", holds, should, (x, y))

    def logical_and(self, x: Value, y: Value, /) -> Value:
        return self._logical(all, x, y)

    def logical_or(self, x: Value, y: Value, /) -> Value:
        return self._logical(any, x, y)

    def logical_not(self, x: Value, /) -> Value:
        return self._logical(lambda truths: not truths[0], x)

    def add(self, x: Value, y: Value, /) -> Value:
        # Counting is most of a program's work, and needs no shadow.
        if x.__class__ is int is y.__class__ and self._is_whole(total := x + y):
            return total
        return self._basic("add", self.inner.add, self.exact.add, x, y)

    def subtract(self, x: Value, y: Value, /) -> Value:
        if x.__class__ is int is y.__class__ and self._is_whole(difference := x - y):
            return difference
        return self._basic("subtract", self.inner.subtract, self.exact.subtract, x, y)

    def multiply(self, x: Value, y: Value, /) -> Value:
        if x.__class__ is int is y.__class__ and self._is_whole(product := x * y):
            return product
        return self._basic("multiply", self.inner.multiply, self.exact.multiply, x, y)

    def divide(self, x: Value, y: Value, /) -> Value:
        return self._basic("divide", self.inner.divide, self.exact.divide, x, y)

    def power(self, x: Value, y: Value, /) -> Value:
        return self._apply("power", (x, y))

    def negate(self, x: Value, /) -> Value:
        return self._apply("negate", (x,))

    def absolute(self, x: Value, /) -> Value:
        return self._apply("absolute", (x,))

    def sign(self, x: Value, /) -> Value:
        return self._apply("sign", (x,))

    def floor(self, x: Value, /) -> Value:
        return self._apply("floor", (x,))

    def sqr(self, x: Value, /) -> Value:
        return self._apply("sqr", (x,))

    def log(self, x: Value, /) -> Value:
        return self._apply("log", (x,))

    def lgt(self, x: Value, /) -> Value:
        return self._apply("lgt", (x,))

    def exp(self, x: Value, /) -> Value:
        return self._apply("exp", (x,))

    def sin(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._apply("sin", (x,), unit)

    def cos(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._apply("cos", (x,), unit)

    def tan(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._apply("tan", (x,), unit)

    def atn(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._apply("atn", (x,), unit)

    def to_split(self, x: Value, /) -> Value:
        return self._apply("to_split", (x,))

    def to_integer(self, x: Value, /) -> Value:
        return self._apply("to_integer", (x,))

    def rnd(self, argument: Value, state: Value, /) -> Value:
        """Random numbers are data, so the shadow takes the machine's seed, right or wrong."""
        drawn = self.inner.rnd(native(argument), native(state))
        try:
            exact = self.exact.rnd(self.to_decimal(argument), shadow(state))
        except BasicError:  # a seed that overflows
            exact = self.inner.to_exact(drawn)
        return self._random(drawn, exact)

    def _random(self, drawn: Value, exact: Decimal) -> Value:
        """Never a plain int: both values remember their seeds."""
        value = self.inner.to_exact(drawn)
        return Shadowed(drawn, value, exact, correct_digits(value, exact, self._most))

    def _pass_fault_on(self, number: int) -> None:
        self._fault = number
        self.on_fault(number)

    def _pair(self, result: Value, exact: Decimal | None) -> Value:
        if result.__class__ is int and result == exact:
            return result
        value, most = self.inner.to_exact(result), self._most
        digits = most if value == exact else correct_digits(value, exact, most)
        return Shadowed(result, value, exact, digits)

    def _whole(self, x: Value, take: Callable[[Value], int], exactly: Callable[[Any], int]) -> int:
        taken = take(native(x))
        if x.__class__ is not int and x.exact not in (None, x.value):
            exact = exactly(x.exact)
            if exact != taken:
                self.witness.whole_number_differs(taken, exact)
        return taken

    def _logical(self, rule: Callable[[list[bool]], bool], *operands: Value) -> Value:
        shadows = [shadow(x) for x in operands]
        should = None if None in shadows else rule([bool(exact) for exact in shadows])
        return self._truth("logic", rule([self.signum(x) != 0 for x in operands]), should, operands)

    def _truth(
        self, operation: str, holds: bool, should: bool | None, operands: Sequence[Value]
    ) -> Value:
        truth = self.one if holds else self.zero
        if holds is should:
            for x in operands:
                if x.__class__ is not int and SETTLED != x.execution != self.ledger.execution:
                    self.ledger.settle(x)
            return truth
        wrong = self._pair(native(truth), None if should is None else Decimal(should))
        self._trace(wrong, operation, operands)
        return wrong

    def _basic(
        self, operation: str, inner: _Operation, exactly: _Operation, x: Value, y: Value
    ) -> Value:
        """`_apply`, made quick for the four operations, at which the machine never stops."""
        if x.__class__ is int:
            left, exact_left, flawless = x, Decimal(x), True
        else:
            left, exact_left, flawless = x.native, x.exact, x.digits == self._most
        if y.__class__ is int:
            right, exact_right = y, Decimal(y)
        else:
            right, exact_right, flawless = y.native, y.exact, flawless and y.digits == self._most
        if exact_left is None or exact_right is None:
            return self._apply(operation, (x, y))
        try:
            exact = exactly(exact_left, exact_right)
        except BasicError:
            return self._apply(operation, (x, y))
        self._fault = None
        result = self._pair(inner(left, right), exact)
        if self._fault:
            self._report(self._fault, None, operation, (x, y), exact)
        if result.__class__ is not int and not (flawless and result.digits == self._most):
            self._trace(result, operation, (x, y), self._fault)
        return result

    def _apply(self, operation: str, operands: Sequence[Value], *unit: AngleUnit) -> Value:
        natives, shadows, defined = [], [], True
        for x in operands:
            if x.__class__ is int:
                natives.append(x)
                shadows.append(Decimal(x))
            else:
                natives.append(x.native)
                shadows.append(x.exact)
                defined = defined and x.exact is not None
        result, exact, fault = self._both(
            operation, operands, (*natives, *unit), (*shadows, *unit) if defined else None
        )
        result = self._pair(result, exact)
        if result.__class__ is not int:
            self._trace(result, operation, operands, fault, *unit)
        return result

    def _both(
        self,
        operation: str,
        operands: Sequence[Value],
        natives: Sequence[Any],
        shadows: Sequence[Any] | None,
    ) -> tuple[Any, Any, int | None]:
        """The machine's result, the exact one if there is any, and the machine's fault."""
        exact = exact_error = self._fault = None
        if shadows is not None:
            try:
                exact = getattr(self.exact, operation)(*shadows)
            except BasicError as error:
                exact_error = error.number
        try:
            result = getattr(self.inner, operation)(*natives)
        except BasicError as error:
            self._fault = error.number
            raise
        finally:
            fault: int | None = self._fault
            if fault or exact_error:
                self._report(fault, exact_error, operation, operands, exact)
        if fault and fault == exact_error and not isinstance(result, list):
            exact = self.inner.to_exact(result)  # every arithmetic takes this substitute
        return result, exact, fault

    def _report(
        self,
        error: int | None,
        exact_error: int | None,
        operation: str,
        operands: Sequence[Value],
        exact: Any,
    ) -> None:
        shadowed = [x for x in operands if x.__class__ is not int]
        for x in shadowed:
            if x.execution != SETTLED:
                self.ledger.settle(x)
        worst = min(shadowed, key=self.digits_of, default=None)
        if isinstance(exact, list):
            exact = exact[0][0]  # it only says that there is a result
        figures = tuple(map(figure, operands))
        blame = worst.blame if worst else None
        self.witness.operation_failed(Failure(error, exact_error, operation, figures, exact, blame))

    def _trace(
        self,
        result: Shadowed,
        operation: str,
        operands: Sequence[Value],
        fault: int | None = None,
        unit: AngleUnit | None = None,
    ) -> None:
        """Note on a result how its digits have fallen since its line began."""
        ledger = self.ledger
        now, line = ledger.execution, ledger.line
        least = start = origin = self._most
        cause: Cause | None = None
        blame: Fall | None = None
        heaviest = None
        for x in operands:
            if x.__class__ is int:
                continue
            under_way = x.execution == now
            if not under_way and x.execution != SETTLED:
                ledger.settle(x)
            digits = x.digits
            least = digits if digits < least else least
            entered = x.start if under_way else digits
            start = entered if entered < start else start
            entered = x.origin if x.line is line else digits
            origin = entered if entered < origin else origin
            # Into a sum an operand brings its absolute error, and otherwise its relative one.
            weight = (x.value.adjusted() if operation in _SUMS else 0) - digits
            if heaviest is None or weight > heaviest:
                heaviest, blame, cause = weight, x.blame, x.cause if under_way else None
        fall = least - result.digits
        if (fall > cause.fall) if cause else (fall > 0.0 or result.digits < start):
            figures = tuple(map(figure, operands))
            cause = Cause(operation, figures, figure(result), fall, fault, unit)
        result.execution, result.line, result.start, result.origin = now, line, start, origin
        result.cause, result.blame = cause, blame
