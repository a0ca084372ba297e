"""An arithmetic that does all that another does, and carries a shadow beside each value.

A value is a `Shadowed` or, where the other arithmetic has one and it is right, a plain int.
Every decision follows the other arithmetic, which this module calls the machine.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from hpbasic.errors import BasicError
from hpbasic.lab.bounds.arithmetic import BallArithmetic
from hpbasic.lab.bounds.attempt import Attempt
from hpbasic.lab.bounds.ball import HALF, LOST, ONE, ROUGHLY, Ball, Basis, Undecided, as_ball
from hpbasic.lab.bounds.ball import weakest as weakest_basis
from hpbasic.lab.shadow.ledger import Ledger, Term
from hpbasic.lab.shadow.values import SETTLED, Shadowed, native
from hpbasic.numerics.contract import AngleUnit, Arithmetic, Value
from hpbasic.numerics.faults import raise_fault
from hpbasic.numerics.matrices import MatrixKernels

_MINUS_ONE = Decimal(-1)
_SMALL_INTS = range(-1000, 1001)  # their shadowed forms are made only once


class Failure(NamedTuple):
    """An operation at which the machine, exact arithmetic or both met an error."""

    error: int | None
    exact_error: int | None
    operation: str
    operands: tuple[Shadowed, ...]
    exact: Ball | None


class Listener(Protocol):
    """Is told where exact arithmetic may part from the machine in more than digits."""

    def compared(self, left: Shadowed, right: Shadowed) -> None: ...
    def decided(
        self, kind: str, taken: int, exactly: Callable[[], int], *operands: Shadowed
    ) -> None: ...
    def digits_taken(self, x: Shadowed) -> None: ...
    def operation_failed(self, failure: Failure) -> None: ...


class ShadowScalars(MatrixKernels):
    """`balls` computes the shadows, and `ledger` keeps the account of their errors."""

    def __init__(self, inner: Arithmetic, attempt: Attempt, witness: Listener) -> None:
        self.inner, self.witness = inner, witness
        self.balls = BallArithmetic(attempt)
        self.ledger = Ledger(inner.format)
        self.name, self.digits, self.format = inner.name, inner.digits, inner.format
        self.on_fault = raise_fault
        self._attempt = attempt
        self._most = float(inner.digits)
        self._is_whole = range(1 - 10**inner.digits, 10**inner.digits).__contains__
        self._fault: int | None = None  # of the operation under way
        self._small: dict[int, Shadowed] = {}
        inner.on_fault = self._pass_fault_on
        self.zero, self.one = self.from_int(0), self.from_int(1)

    # ---- making values ----

    def shadowed(self, x: Value) -> Shadowed:
        """A plain int in the long form; any other value as it is."""
        if x.__class__ is not int:
            found: Shadowed = x
        elif x in self._small:
            found = self._small[x]
        else:
            found = Shadowed(x, Decimal(x), Ball(Decimal(x)), self._most)
            if x in _SMALL_INTS:
                self._small[x] = found
        return found

    def pair(self, result: Value, exact: Value | None) -> Value:
        """The machine's result with its shadow, which is a value of `balls` or None."""
        if exact.__class__ is int:
            if result.__class__ is int and result == exact:
                return result
            exact = Ball(Decimal(exact))
        elif result.__class__ is int and exact and not exact.radius and result == exact.mid:
            return result
        return Shadowed(result, self.inner.to_exact(result), exact, self._most)

    def parse(self, text: str, /) -> Value:
        return self._given("literal", self.inner.parse(text), self.balls.parse(text))

    def from_int(self, number: int, /) -> Value:
        return self._given("literal", self.inner.from_int(number), number)

    @property
    def pi(self) -> Value:
        """A new value each time, so that its error is that of the line which uses it."""
        return self._given("pi", self.inner.pi, self.balls.pi)

    @cached_property
    def first_seed(self) -> Value:
        """RND's state after RUN."""
        return self._random(self.inner.first_seed, self.balls.first_seed)

    def rnd(self, argument: Value, state: Value, /) -> Value:
        """Random numbers are data, so the shadow takes the machine's seed, right or wrong."""
        drawn = self.inner.rnd(native(argument), native(state))
        try:
            seed = self.inner.to_decimal(native(argument))
            exact = self.balls.decimals.rnd(seed, state.ball.mid)
        except BasicError:  # a seed that overflows
            exact = self.inner.to_exact(drawn)
        return self._random(drawn, Ball(exact))

    def recalled(self, read: Value, written: Value) -> Value:
        """A number that comes back from a cassette or a disc gets its shadow and account again."""
        before = self.shadowed(written)
        result = self.pair(native(read), before.ball)
        if result.__class__ is not int and result.ball is not LOST:
            result.doubt = getattr(before, "doubt", "proved")
            self.ledger.enter(result, "record", (before,), [(before, ONE)] * bool(before.error))
        return result

    def _random(self, drawn: Value, exact: Ball) -> Value:
        """Never a plain int: both values remember their seeds."""
        result = Shadowed(drawn, self.inner.to_exact(drawn), exact, self._most)
        return self._accounted("literal", result)

    def _given(self, operation: str, result: Value, exact: Value) -> Value:
        return self._accounted(operation, self.pair(result, exact))

    def _accounted(self, operation: str, result: Value) -> Value:
        if result.__class__ is not int and result.error:
            self.ledger.enter(result, operation, (), ())
            self.ledger.settle(result)
            result.line = None  # It is data to its line, not a result of an earlier execution.
        return result

    # ---- decisions, which are the machine's ----

    def to_decimal(self, x: Value, /) -> Decimal:
        if x.__class__ is not int:
            self.witness.digits_taken(x)
        return self.inner.to_decimal(native(x))

    def to_exact(self, x: Value, /) -> Decimal:
        return self.shadowed(x).value

    def nearest(self, x: Value, /) -> int:
        if x.__class__ is int:
            return x
        return self._decision("whole", self.inner.nearest, self.balls.nearest, x)

    def truncate(self, x: Value, /) -> int:
        return self._decision("whole", self.inner.truncate, self.balls.truncate, x)

    def signum(self, x: Value, /) -> int:
        if x.__class__ is int:
            return 1 if x > 0 else -1 if x else 0
        return self._decision("sign", self.inner.signum, self.balls.signum, x)

    def compare(self, x: Value, y: Value, /) -> int:
        return self._decision("order", self.inner.compare, self.balls.compare, x, y)

    def _decision(
        self, kind: str, take: Callable[..., int], exactly: Callable[..., int], *given: Value
    ) -> int:
        taken = take(*map(native, given))
        if any(x.__class__ is not int for x in given):
            operands = [*map(self.shadowed, given)]
            if balls := _balls_of(operands):
                self.witness.decided(kind, taken, lambda: exactly(*balls), *operands)
        return taken

    # ---- operations ----

    def add(self, x: Value, y: Value, /) -> Value:
        # Counting is most of a program's work, and needs no shadow.
        if x.__class__ is int is y.__class__ and self._is_whole(total := x + y):
            return total
        return self._basic("add", self.inner.add, self.balls.add, x, y)

    def subtract(self, x: Value, y: Value, /) -> Value:
        if x.__class__ is int is y.__class__ and self._is_whole(difference := x - y):
            return difference
        return self._basic("subtract", self.inner.subtract, self.balls.subtract, x, y)

    def multiply(self, x: Value, y: Value, /) -> Value:
        if x.__class__ is int is y.__class__ and self._is_whole(product := x * y):
            return product
        return self._basic("multiply", self.inner.multiply, self.balls.multiply, x, y)

    def divide(self, x: Value, y: Value, /) -> Value:
        return self._apply("divide", (x, y))

    def power(self, x: Value, y: Value, /) -> Value:
        return self._apply("power", (x, y))

    def relate(self, orders: tuple[int, ...], x: Value, y: Value, /) -> Value:
        if x.__class__ is int is y.__class__:
            return self.one if (-1 if x < y else 1 if x > y else 0) in orders else self.zero
        result = self._apply("relate", (x, y), before=(orders,))
        if result.__class__ is not int and result.error:
            self.witness.compared(self.shadowed(x), self.shadowed(y))
        return result

    def logical_and(self, x: Value, y: Value, /) -> Value:
        return self._apply("logical_and", (x, y))

    def logical_or(self, x: Value, y: Value, /) -> Value:
        return self._apply("logical_or", (x, y))

    def logical_not(self, x: Value, /) -> Value:
        return self._apply("logical_not", (x,))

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
        return self._apply("sin", (x,), after=(unit,))

    def cos(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._apply("cos", (x,), after=(unit,))

    def tan(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._apply("tan", (x,), after=(unit,))

    def atn(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._apply("atn", (x,), after=(unit,))

    def to_split(self, x: Value, /) -> Value:
        return self._apply("to_split", (x,))

    def to_integer(self, x: Value, /) -> Value:
        return self._apply("to_integer", (x,))

    def _basic(
        self,
        operation: str,
        inner: Callable[[Value, Value], Value],
        exactly: Callable[[Value, Value], Value],
        x: Value,
        y: Value,
    ) -> Value:
        """`_apply`, made quick for the operations at which exact arithmetic never stops."""
        if x.__class__ is int:
            x = self.shadowed(x)
        if y.__class__ is int:
            y = self.shadowed(y)
        if x.ball is None or y.ball is None:
            return self._apply(operation, (x, y))
        exact, self._fault = exactly(x.ball, y.ball), None
        try:
            result = self.pair(inner(x.native, y.native), exact)
        finally:
            if self._fault:
                self._report(Failure(self._fault, None, operation, (x, y), exact))
        if result.__class__ is not int and exact is not LOST:
            terms = _basic_terms(operation, x, y, exact) if result.error else ()
            self.ledger.enter(result, operation, (x, y), terms, self._fault)
        return result

    def _apply(
        self,
        operation: str,
        given: Sequence[Value],
        before: tuple[Any, ...] = (),
        after: tuple[Any, ...] = (),
    ) -> Value:
        """`before` and `after` are the arguments that are no values."""
        operands = [*map(self.shadowed, given)]
        balls = _balls_of(operands)
        held, exact, fault, doubt = self._both(
            operation,
            operands,
            (*before, *[x.native for x in operands], *after),
            balls and (*before, *balls, *after),
        )
        result = self.pair(held, exact)
        if result.__class__ is int or exact is LOST:
            for x in operands:
                if SETTLED != x.execution != self.ledger.execution:
                    self.ledger.settle(x)
            return result
        terms: Sequence[Term] = ()
        if exact is None:
            result.doubt = doubt
        elif result.error and any(x.error for x in operands):
            terms = self._terms(operation, operands, result, before, after)
        self.ledger.enter(result, operation, operands, terms, fault, *after)
        return result

    def _terms(
        self,
        operation: str,
        operands: Sequence[Shadowed],
        result: Shadowed,
        before: tuple[Any, ...],
        after: tuple[Any, ...],
    ) -> list[Term]:
        """Each operand's slope, from what changes when the machine's number replaces the true."""
        assert result.ball
        if operation == "divide" and operands[1].value:
            return _basic_terms(operation, operands[0], operands[1], result.ball)
        function, path = getattr(self.balls, operation), self._attempt.path
        arguments, previous, terms = [x.ball for x in operands], result.ball.mid, []
        for index, x in enumerate(operands):
            if not x.error:
                continue
            arguments[index] = Ball(x.value)
            try:
                found = as_ball(function(*before, *arguments, *after))
            except BasicError:  # This error has carried the operand out of the function's domain.
                found = LOST
            reached = result.value if found is LOST else found.mid
            terms.append((x, ROUGHLY.divide(ROUGHLY.subtract(reached, previous), x.error)))
            previous = reached
        self._attempt.path = path  # These were no steps of the program.
        return terms

    def _both(
        self,
        operation: str,
        operands: Sequence[Shadowed],
        natives: Sequence[Any],
        balls: Sequence[Any] | None,
    ) -> tuple[Any, Any, int | None, Basis]:
        """The machine's result, the exact one, the machine's fault, and a basis.

        The exact result is None if there is none, and the basis says how sure that is.
        """
        attempt, path = self._attempt, self._attempt.path
        doubt: Basis
        exact = exact_error = self._fault = None
        if balls:
            attempt.path = "proved"
            try:
                exact = getattr(self.balls, operation)(*balls)
            except BasicError as error:
                exact_error = error.number
            except Undecided:
                exact, attempt.path = LOST, "unknown"
            doubt = attempt.path
            if path != "proved":
                attempt.doubt_path(path)
        else:
            doubt = weakest_basis(*(x.doubt for x in operands if x.ball is None))
        try:
            result = getattr(self.inner, operation)(*natives)
        except BasicError as error:
            self._fault = error.number
            raise
        finally:
            fault: int | None = self._fault
            if fault or exact_error:
                ball = exact[0][0] if isinstance(exact, list) else exact
                ball = None if ball is None else as_ball(ball)
                self._report(Failure(fault, exact_error, operation, tuple(operands), ball))
        if fault and fault == exact_error and not isinstance(result, list):
            exact = self._substitute(operation, balls)
        return result, exact, fault, doubt

    def _substitute(self, operation: str, balls: Any) -> Value:
        """What exact arithmetic goes on with after an error, as every arithmetic does."""
        self.balls.on_fault = lambda number: None
        try:
            return getattr(self.balls, operation)(*balls)
        finally:
            self.balls.on_fault = raise_fault

    def _pass_fault_on(self, number: int) -> None:
        self._fault = number
        self.on_fault(number)

    def _report(self, failure: Failure) -> None:
        for x in failure.operands:
            if x.execution != SETTLED:
                self.ledger.settle(x)
        self.witness.operation_failed(failure)


def _balls_of(operands: Sequence[Shadowed]) -> list[Any] | None:
    """None if any is undefined."""
    balls = [x.ball for x in operands]
    return None if None in balls else balls


def _basic_terms(operation: str, x: Any, y: Any, exact: Ball) -> list[Term]:
    """The slopes of the four operations, for the operands that have an error."""
    if operation == "add":
        slopes = ONE, ONE
    elif operation == "subtract":
        slopes = ONE, _MINUS_ONE
    elif operation == "multiply":
        slopes = halfway(y), halfway(x)
    else:
        slopes = ROUGHLY.divide(ONE, y.value), ROUGHLY.divide(exact.mid, y.value).copy_negate()
    if x.error:
        return [(x, slopes[0]), (y, slopes[1])] if y.error else [(x, slopes[0])]
    return [(y, slopes[1])] if y.error else []


def halfway(x: Shadowed) -> Decimal:
    """Between the machine's number and the true one: the slope that it gives to a product."""
    return ROUGHLY.fma(x.error, HALF.copy_negate(), x.value) if x.error else x.value
