"""`decimal:N`: N decimal digits, rounded half to even. A value is a `Decimal`."""

from __future__ import annotations

from collections.abc import Callable
from decimal import ROUND_FLOOR, Decimal, Overflow, Subnormal

from hpbasic.numerics.contract import Value
from hpbasic.numerics.rounded.arithmetic import LARGEST_EXPONENT, RoundedArithmetic
from hpbasic.numerics.rounded.decimal_contexts import rounding_to


class _RandomDecimal(Decimal):
    pass


class DecimalArithmetic(RoundedArithmetic):
    _random_type = _RandomDecimal

    def __init__(self, digits: int) -> None:
        self._context = context = rounding_to(digits)
        context.Emin, context.Emax = -LARGEST_EXPONENT, LARGEST_EXPONENT
        context.traps[Overflow] = context.traps[Subnormal] = True
        super().__init__(f"decimal:{digits}", digits)

    def from_int(self, number: int, /) -> Value:
        return self._from_decimal(Decimal(number))

    def to_exact(self, x: Decimal, /) -> Decimal:
        return Decimal(x) if x else Decimal(0)  # a zero may have picked up a sign or an exponent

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
        try:
            return self._context.exp(x)
        except (Overflow, Subnormal):
            return self._overflow(negative=False) if x > 0 else self._underflow()

    def _sqr(self, x: Decimal) -> Value:
        return self._context.sqrt(x)

    def _log(self, x: Decimal) -> Value:
        return self._context.ln(x)

    def _lgt(self, x: Decimal) -> Value:
        return self._context.log10(x)

    def _power(self, x: Decimal, y: Decimal) -> Value:
        return self._checked(self._context.power, x, y)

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
