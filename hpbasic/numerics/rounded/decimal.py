"""`decimal:N`: N decimal digits, in any rounding mode. A value is a `Decimal`."""

from __future__ import annotations

from collections.abc import Callable
from decimal import (
    ROUND_CEILING,
    ROUND_DOWN,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    ROUND_HALF_UP,
    Decimal,
    Overflow,
    Subnormal,
)
from typing import Any

from hpbasic.numerics.contract import Value
from hpbasic.numerics.decimal_contexts import rounding_to
from hpbasic.numerics.formats import Rounding, decimal_format
from hpbasic.numerics.rounded.arithmetic import RoundedArithmetic

_MODES = {
    "even": ROUND_HALF_EVEN,
    "away": ROUND_HALF_UP,
    "chop": ROUND_DOWN,
    "up": ROUND_CEILING,
    "down": ROUND_FLOOR,
}


class _RandomDecimal(Decimal):
    def __reduce__(self) -> Any:
        return type(self), (str(self),), vars(self)  # Decimal's own method would drop the seed.


class DecimalArithmetic(RoundedArithmetic):
    """The arithmetic of Python's `decimal` module."""

    _random_type = _RandomDecimal

    def __init__(self, digits: int, rounding: Rounding = "even") -> None:
        number_format = decimal_format(digits, rounding)
        self._context = context = rounding_to(digits, _MODES[rounding])
        context.Emin, context.Emax = number_format.min_exponent, number_format.max_exponent - 1
        context.traps[Overflow] = context.traps[Subnormal] = True
        # The module's own functions round to even, whatever mode the context has.
        self._has_functions = rounding == "even"
        super().__init__(number_format)

    def from_int(self, number: int, /) -> Value:
        return self._from_decimal(Decimal(number))

    def to_decimal(self, x: Decimal, /) -> Decimal:
        return self._trusted_digits.plus(self.to_exact(x))

    def to_exact(self, x: Decimal, /) -> Decimal:
        return Decimal(x) if x else Decimal(0)  # A zero may have a sign or an exponent.

    def compare(self, x: Decimal, y: Decimal, /) -> int:
        return -1 if x < y else 1 if x > y else 0

    def add(self, x: Decimal, y: Decimal, /) -> Value:
        return self._checked(self._context.add, x, y)

    def subtract(self, x: Decimal, y: Decimal, /) -> Value:
        return self._checked(self._context.subtract, x, y)

    def multiply(self, x: Decimal, y: Decimal, /) -> Value:
        return self._checked(self._context.multiply, x, y)

    def divide(self, x: Decimal, y: Decimal, /) -> Value:
        return self._checked(self._context.divide, x, y) if y else self._divide_by_zero(x)

    def negate(self, x: Decimal, /) -> Value:
        return x.copy_negate()

    def absolute(self, x: Decimal, /) -> Value:
        return x.copy_abs()

    def floor(self, x: Decimal, /) -> Value:
        return x.to_integral_value(ROUND_FLOOR, self._context)

    def exp(self, x: Decimal, /) -> Value:
        if not self._has_functions:
            return super().exp(x)
        try:
            return self._context.exp(x)
        except (Overflow, Subnormal):
            return self._overflow(negative=False) if x > 0 else self._underflow()

    def _sqr(self, x: Decimal) -> Value:
        return self._context.sqrt(x) if self._has_functions else super()._sqr(x)

    def _log(self, x: Decimal) -> Value:
        return self._context.ln(x) if self._has_functions else super()._log(x)

    def _lgt(self, x: Decimal) -> Value:
        return self._context.log10(x) if self._has_functions else super()._lgt(x)

    def _power(self, x: Decimal, y: Decimal, *, negative: bool) -> Value:
        if not self._has_functions:
            return super()._power(x, y, negative=negative)
        size = self._checked(self._context.power, x, y)
        return self.negate(size) if negative else size

    def _round(self, x: Decimal) -> Value | None:
        try:
            return self._context.plus(x)
        except (Overflow, Subnormal):
            return None

    def _largest(self) -> Value:
        return self._context.next_minus(Decimal("Infinity"))

    def _checked(
        self, operation: Callable[[Decimal, Decimal], Decimal], x: Decimal, y: Decimal
    ) -> Value:
        try:
            return operation(x, y)
        except Subnormal:
            return self._underflow()
        except Overflow:
            untrapped = self._context.copy()
            untrapped.clear_traps()
            return self._overflow(negative=getattr(untrapped, operation.__name__)(x, y) < 0)
