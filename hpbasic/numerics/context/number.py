"""The number type of an mpmath context: an arithmetic's bare value, with Python's operators."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable
from decimal import MAX_PREC, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any, ClassVar, Self

from hpbasic.errors import BasicError
from hpbasic.numerics.context.hooks import ReadableByMpmath
from hpbasic.numerics.contract import Arithmetic, Value
from hpbasic.numerics.decimal_contexts import exactly, rounding_to


class _OverflowError(BasicError, OverflowError):
    pass


class _ZeroDivisionError(BasicError, ZeroDivisionError):
    pass


class _ValueError(BasicError, ValueError):
    pass


def python_error(number: int) -> BasicError:
    """The machine's error as the exception that Python's own numbers would raise."""
    if number == 100:
        return _OverflowError(number)
    return _ZeroDivisionError(number) if number in (68, 103, 104) else _ValueError(number)


def calculate(operation: Callable[..., Value], *arguments: Any) -> Value:
    """Call an operation of an arithmetic, and turn its errors into Python's."""
    try:
        return operation(*arguments)
    except BasicError as error:
        raise python_error(error.number) from None


def _operator(name: str, *, reflected: bool = False) -> Callable[[Number, Any], Any]:
    def apply(self: Number, other: Any) -> Any:
        if not _is_operand(other):
            return NotImplemented
        x, y = self.value, type(self)(other).value
        operation = getattr(self.arithmetic, name)
        return self.holding(calculate(operation, y, x) if reflected else calculate(operation, x, y))

    return apply


def _relation(holds: Callable[[Any, Any], bool]) -> Callable[[Number, Any], Any]:
    def test(self: Number, other: Any) -> Any:
        if isinstance(other, str) or not _is_operand(other):
            return NotImplemented
        try:
            return holds(self.arithmetic.compare(self.value, type(self)(other).value), 0)
        except (OverflowError, ValueError):  # The other or the difference is out of range.
            return holds(self.as_fraction(), other)

    return test


def _with_long_exponent(digits: Decimal, specification: str) -> str:
    """Format as floats do, with at least two digits in an exponent."""
    if not digits:
        return format(0.0, specification)
    padded = format(digits, specification)
    text = re.sub(r"(?<=\d[eE][+-])(?=\d\b)", "0", padded)
    return text if text == padded else re.sub(r"^ | $", "", text, count=1)


def _is_operand(x: object) -> bool:
    return isinstance(x, Number | int | float | str | Decimal | Real)


class Number(ReadableByMpmath):
    """An immutable real number. Each context has a subclass, which is its `mpf`."""

    __slots__ = ("value",)

    arithmetic: ClassVar[Arithmetic]
    context: ClassVar[Any]
    value: Value

    def __new__(cls, x: Any = 0) -> Self:
        """From a number or a string, which is read as the arithmetic reads a literal."""
        if type(x) is cls:
            return x
        if isinstance(x, int | Integral):
            return cls.holding(cls.arithmetic.from_int(int(x)))
        decimal = cls._to_decimal(x)
        if not decimal.is_finite():
            raise ValueError(f"{cls.arithmetic.name} has no value for {x!r}")
        return cls.holding(calculate(cls.arithmetic.parse, f"{decimal:E}" if decimal else "0"))

    @classmethod
    def holding(cls, value: Value) -> Self:
        """The number for one of the arithmetic's bare values."""
        number = object.__new__(cls)
        number.value = value
        return number

    @classmethod
    def _to_decimal(cls, x: Any) -> Decimal:
        if not _is_operand(x):
            raise TypeError(f"cannot make a number of {cls.arithmetic.name} from {x!r}")
        if isinstance(x, Number):
            return x.as_decimal()
        if isinstance(x, Decimal):
            return x
        if isinstance(x, str) and "/" in x:
            x = Fraction(x)
        # A decimal arithmetic takes a float as it is written, or 0.3 would be chopped to 0.299...
        is_float = isinstance(x, Real) and not isinstance(x, Rational)
        if is_float and cls.context.radix != 10 and -math.inf < x < math.inf:
            x = Fraction(*x.as_integer_ratio())
        if isinstance(x, Rational):
            numerator, denominator = int(x.numerator), int(x.denominator)
            enough = cls.context.prec + numerator.bit_length() + denominator.bit_length()
            return rounding_to(enough).divide(numerator, denominator)
        try:
            return exactly().create_decimal(str(x).strip())
        except ArithmeticError:
            raise ValueError(f"{x!r} is not a number") from None

    def as_decimal(self) -> Decimal:
        """Exactly the number held."""
        return self.arithmetic.to_exact(self.value)

    def as_integer_ratio(self) -> tuple[int, int]:
        return self.as_decimal().as_integer_ratio()

    def as_fraction(self) -> Fraction:
        return Fraction(self.as_decimal())

    __add__, __radd__ = _operator("add"), _operator("add", reflected=True)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", reflected=True)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", reflected=True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", reflected=True)
    __pow__, __rpow__ = _operator("power"), _operator("power", reflected=True)
    __lt__, __le__ = _relation(operator.lt), _relation(operator.le)
    __gt__, __ge__ = _relation(operator.gt), _relation(operator.ge)
    __eq__, __ne__ = _relation(operator.eq), _relation(operator.ne)

    def __floordiv__(self, other: Any) -> Any:
        return self.context.floor(self / other)

    def __rfloordiv__(self, other: Any) -> Any:
        return type(self)(other) // self

    def __mod__(self, other: Any) -> Any:
        return self - self // other * other

    def __rmod__(self, other: Any) -> Any:
        return type(self)(other) % self

    def __divmod__(self, other: Any) -> tuple[Any, Any]:
        return self // other, self % other

    def __neg__(self) -> Self:
        return self.holding(self.arithmetic.negate(self.value))

    def __pos__(self) -> Self:
        return self

    def __abs__(self) -> Self:
        return self.holding(self.arithmetic.absolute(self.value))

    def __bool__(self) -> bool:
        return self.arithmetic.signum(self.value) != 0

    def __hash__(self) -> int:
        return hash(self.as_decimal())

    def __float__(self) -> float:
        return float(self.as_decimal())

    def __int__(self) -> int:
        return int(self.as_decimal())

    __trunc__ = __int__

    def __floor__(self) -> int:
        return int(self.as_decimal().to_integral_value(ROUND_FLOOR, exactly()))

    def __ceil__(self) -> int:
        return int(self.as_decimal().to_integral_value(ROUND_CEILING, exactly()))

    def __round__(self, places: int | None = None) -> int | Self:
        """Halves go away from zero, as on the machine."""
        exact = exactly()
        unit = exact.scaleb(1, -(places or 0))
        rounded = self.as_decimal().quantize(unit, ROUND_HALF_UP, exact)
        return int(rounded) if places is None else type(self)(rounded)

    def __str__(self) -> str:
        return str(self.context.nstr(self, self.arithmetic.digits))

    def __repr__(self) -> str:
        if self.context.pretty:
            return str(self)
        digits = self.arithmetic.digits
        shortest = self.arithmetic.to_decimal(self.value)  # It reads back in any rounding mode.
        return f"mpf('{self.context.nstr(shortest, max(digits, len(shortest.as_tuple().digits)))}')"

    def __format__(self, specification: str) -> str:
        """As for a float, but on the decimal digits held, and with halves away from zero."""
        if not specification:
            return str(self)
        held = self.as_decimal() if "." in specification else self.arithmetic.to_decimal(self.value)
        with localcontext(rounding_to(MAX_PREC, ROUND_HALF_UP)) as context:
            digits = context.normalize(held)
            if 0 < digits.adjusted() < self.arithmetic.digits:
                digits += 0  # This turns 1E+2 into 100.
            return _with_long_exponent(digits, specification)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore_number, (self.context, self.as_decimal())

    @property
    def real(self) -> Self:
        return self

    @property
    def imag(self) -> Self:
        return type(self)(0)

    def conjugate(self) -> Self:
        return self


def _restore_number(context: Any, digits: Decimal) -> Any:
    return context.mpf(digits)
