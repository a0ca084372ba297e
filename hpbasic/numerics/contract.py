"""What every arithmetic provides: operations on bare values, for the interpreter to bind.

A value is opaque, immutable and never None. A value that is a plain `int` is exactly that whole
number. An arithmetic need not use any; one that does takes every int of at most `digits` digits, so
that the interpreter can count without it. An operation either raises `BasicError` (11, 51 to 54)
or `SingularError`, or reports 100 to 107 to `on_fault` and returns the substitute value.

To write one, subclass `MatrixKernels`, which supplies MAT, or `BaseArithmetic`, which adds the
machine's faults. tests/numerics/test_contract.py holds every arithmetic to this contract.
"""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import Any, Literal, Protocol, TypeAlias

from hpbasic.errors import BasicError
from hpbasic.numerics.formats import NumberFormat

Value: TypeAlias = Any
Matrix: TypeAlias = list[list[Value]]
Precision: TypeAlias = Literal["full", "split", "integer"]
AngleUnit: TypeAlias = Literal["RAD", "DEG", "GRAD"]
# A minus sign or a blank, the digits d.ddd without their point, and the power of ten.
Digits: TypeAlias = tuple[str, str, int]

WHOLE_LIMIT = 10**100


def digits_of(number: Decimal) -> Digits:
    """Take a decimal apart for printing."""
    if not number:
        return " ", "0", 0
    mantissa, _, exponent = f"{number.copy_abs():e}".partition("e")
    return "-" if number.is_signed() else " ", mantissa.replace(".", ""), int(exponent)


class SingularError(BasicError):
    """ERROR 68, with the matrix as the elimination left it."""

    half_worked: Matrix


class Arithmetic(Protocol):
    """The operations that the interpreter needs. An arithmetic and its values can be pickled."""

    format: NumberFormat
    name: str  # As given to --arithmetic.
    digits: int  # The significant decimal digits that it can be trusted to hold.
    on_fault: Callable[[int], None]  # The user of the arithmetic assigns this, at any time.
    zero: Value
    one: Value
    pi: Value
    first_seed: Value  # RND's state after RUN

    def parse(self, text: str, /) -> Value:
        """A well-formed number such as `-1.5E+03`, `.5` or `7.`; error 11 if out of range."""

    def from_int(self, number: int, /) -> Value: ...
    def to_decimal(self, x: Value, /) -> Decimal:
        """The shortest decimal that `parse` reads back as x, perhaps with zeros at its end."""

    def to_digits(self, x: Value, /) -> Digits:
        """The same as `to_decimal`, taken apart for printing."""
        return digits_of(self.to_decimal(x))

    def to_exact(self, x: Value, /) -> Decimal:
        """Exactly the number held."""

    def nearest(self, x: Value, /) -> int:
        """Halves go away from zero. Held to 10**100 either way."""

    def truncate(self, x: Value, /) -> int:
        """Towards zero. Held to 10**100 either way."""

    def signum(self, x: Value, /) -> int:
        """-1, 0 or 1, without a fault."""

    def compare(self, x: Value, y: Value, /) -> int:
        """-1, 0 or 1: what all six relations test."""

    def relate(self, orders: tuple[int, ...], x: Value, y: Value, /) -> Value:
        """One if `compare` gives any of `orders`, otherwise zero."""
        return self.one if self.compare(x, y) in orders else self.zero

    def sign(self, x: Value, /) -> Value:
        return self.from_int(self.signum(x))

    def logical_and(self, x: Value, y: Value, /) -> Value:
        return self.one if self.signum(x) and self.signum(y) else self.zero

    def logical_or(self, x: Value, y: Value, /) -> Value:
        return self.one if self.signum(x) or self.signum(y) else self.zero

    def logical_not(self, x: Value, /) -> Value:
        return self.zero if self.signum(x) else self.one

    def add(self, x: Value, y: Value, /) -> Value: ...
    def subtract(self, x: Value, y: Value, /) -> Value: ...
    def multiply(self, x: Value, y: Value, /) -> Value: ...
    def divide(self, x: Value, y: Value, /) -> Value: ...
    def power(self, x: Value, y: Value, /) -> Value: ...
    def negate(self, x: Value, /) -> Value: ...
    def absolute(self, x: Value, /) -> Value: ...
    def floor(self, x: Value, /) -> Value: ...
    def sqr(self, x: Value, /) -> Value: ...
    def log(self, x: Value, /) -> Value: ...
    def lgt(self, x: Value, /) -> Value: ...
    def exp(self, x: Value, /) -> Value: ...
    def sin(self, x: Value, unit: AngleUnit, /) -> Value: ...
    def cos(self, x: Value, unit: AngleUnit, /) -> Value: ...
    def tan(self, x: Value, unit: AngleUnit, /) -> Value: ...
    def atn(self, x: Value, unit: AngleUnit, /) -> Value: ...
    def rnd(self, argument: Value, state: Value, /) -> Value:
        """The next random number, which is also the next state."""

    def to_split(self, x: Value, /) -> Value: ...
    def to_integer(self, x: Value, /) -> Value: ...

    # Matrices are lists of rows, of shapes that agree. Operands are left alone; each result is
    # stored in `precision`, as are the working values.

    def mat_add(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix: ...
    def mat_subtract(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix: ...
    def mat_scale(self, factor: Value, a: Matrix, precision: Precision, /) -> Matrix: ...
    def mat_multiply(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix: ...
    def mat_invert(self, a: Matrix, precision: Precision, /) -> Matrix: ...
    def determinant(self, a: Matrix, precision: Precision, /) -> Value: ...
