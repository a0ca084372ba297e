"""`double`: IEEE 754 binary64. A value is a finite `float`."""

from __future__ import annotations

import math
import sys
from decimal import Decimal

from hpbasic.numerics.contract import WHOLE_LIMIT, Value
from hpbasic.numerics.formats import DOUBLE
from hpbasic.numerics.rounded.arithmetic import RoundedArithmetic

_LARGEST = sys.float_info.max


class _RandomFloat(float):
    pass


class DoubleArithmetic(RoundedArithmetic):
    """Python's own floats, with the functions of the C library."""

    _random_type = _RandomFloat
    pi = math.pi

    def __init__(self) -> None:
        super().__init__(DOUBLE)

    def from_int(self, number: int, /) -> Value:
        return float(number) if abs(number) < _LARGEST else self._from_decimal(Decimal(number))

    def to_decimal(self, x: float, /) -> Decimal:
        return Decimal(repr(x + 0.0).removesuffix(".0"))

    def to_exact(self, x: float, /) -> Decimal:
        return Decimal.from_float(x + 0.0)  # The sum clears the sign of a zero.

    def nearest(self, x: float, /) -> int:
        whole = self.truncate(x)
        return whole + int(2.0 * (x - whole)) if -1e16 < x < 1e16 else whole

    def truncate(self, x: float, /) -> int:
        return int(x) if -1e100 < x < 1e100 else self.signum(x) * WHOLE_LIMIT

    def compare(self, x: float, y: float, /) -> int:
        return -1 if x < y else 1 if x > y else 0

    def add(self, x: float, y: float, /) -> Value:
        total = x + y
        return total if -_LARGEST <= total <= _LARGEST else self._out_of_range(total)

    def subtract(self, x: float, y: float, /) -> Value:
        return self.add(x, -y)

    def multiply(self, x: float, y: float, /) -> Value:
        product = x * y
        if 0.0 < abs(product) <= _LARGEST or not x or not y:
            return product
        return self._out_of_range(product)

    def divide(self, x: float, y: float, /) -> Value:
        if not y:
            return self._divide_by_zero(x)
        quotient = x / y
        return (
            quotient if 0.0 < abs(quotient) <= _LARGEST or not x else self._out_of_range(quotient)
        )

    def negate(self, x: float, /) -> Value:
        return -x

    def absolute(self, x: float, /) -> Value:
        return abs(x)

    def floor(self, x: float, /) -> Value:
        return x // 1.0

    def exp(self, x: float, /) -> Value:
        try:
            return math.exp(x) or self._underflow()
        except OverflowError:
            return self._overflow(negative=False)

    def _sqr(self, x: float) -> Value:
        return math.sqrt(x)

    def _log(self, x: float) -> Value:
        return math.log(x)

    def _lgt(self, x: float) -> Value:
        return math.log10(x)

    def _power(self, x: float, y: float, *, negative: bool) -> Value:
        try:
            return math.pow(-x if negative else x, y) or self._underflow()
        except OverflowError:
            return self._overflow(negative=negative)

    def _of_radians(self, name: str, x: float) -> Value:
        return getattr(math, name)(x)

    def _is_too_large_an_angle(self, x: float) -> bool:
        return False

    def _round(self, x: Decimal) -> Value | None:
        value = float(x)
        return value if 0.0 < abs(value) <= _LARGEST or not x else None

    def _largest(self) -> Value:
        return _LARGEST

    def _out_of_range(self, result: float) -> Value:
        return self._overflow(negative=result < 0.0) if result else self._underflow()
