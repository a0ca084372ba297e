"""The arithmetic of the shadows: so many digits that it can pass for exact."""

from __future__ import annotations

from decimal import Decimal

from hpbasic.numerics.contract import AngleUnit, Value
from hpbasic.numerics.rounded.decimal import DecimalArithmetic
from hpbasic.numerics.rounded.decimal_contexts import rounding_to

LEAST_TRUSTED = 50
_LEAD = 35  # over the arithmetic that is shadowed
_GUARD = 25


class ExactArithmetic(DecimalArithmetic):
    """It works with guard digits, and takes what differs only in those for equal.

    Otherwise its own rounding would say that 1/3*3 is not 1, and that SIN(PI) is not 0.
    """

    def __init__(self, shadowed_digits: int) -> None:
        self.trusted = max(shadowed_digits + _LEAD, LEAST_TRUSTED)
        self.tidy = rounding_to(self.trusted).plus
        super().__init__(self.trusted + _GUARD)

    def add(self, x: Decimal, y: Decimal, /) -> Value:
        total = self._checked(self._context.add, x, y)
        return self.zero if x and x.adjusted() - total.adjusted() > self.trusted else total

    def subtract(self, x: Decimal, y: Decimal, /) -> Value:
        return self.add(x, y.copy_negate())

    def compare(self, x: Decimal, y: Decimal, /) -> int:
        return super().compare(self.tidy(x), self.tidy(y))

    def nearest(self, x: Decimal, /) -> int:
        return super().nearest(self.tidy(x))

    def truncate(self, x: Decimal, /) -> int:
        return super().truncate(self.tidy(x))

    def floor(self, x: Decimal, /) -> Value:
        return super().floor(self.tidy(x))

    def power(self, x: Decimal, y: Decimal, /) -> Value:
        return super().power(x, self._whole_if_near(y))

    def log(self, x: Decimal, /) -> Value:
        return super().log(self._whole_if_near(x))

    def lgt(self, x: Decimal, /) -> Value:
        return super().lgt(self._whole_if_near(x))

    def sin(self, x: Decimal, unit: AngleUnit, /) -> Value:
        return self._zero_if_near(super().sin(x, unit), x)

    def cos(self, x: Decimal, unit: AngleUnit, /) -> Value:
        return self._zero_if_near(super().cos(x, unit), x)

    def tan(self, x: Decimal, unit: AngleUnit, /) -> Value:
        return self._zero_if_near(super().tan(x, unit), x)

    def to_split(self, x: Decimal, /) -> Value:
        """Keeping six digits is a loss like any other. Rounding to an integer is meant."""
        return x

    def _whole_if_near(self, x: Decimal) -> Value:
        whole = self.floor(x)
        return whole if whole == self.tidy(x) else x

    def _zero_if_near(self, result: Decimal, angle: Decimal) -> Value:
        negligible = result.adjusted() < min(angle.adjusted(), 0) - self.trusted
        return self.zero if negligible else result
