"""Correctly rounded arithmetic in radix 2 or 16: `binary:N` and the short IEEE formats.

A value is a pair of ints (m, e) that means m * 2**e, where 2**e is the number's last place. So m
has exactly as many digits as the format, unless the number is subnormal. Zero is (0, 0). Each
number thus has one pair, and the machines of the period state their rules in terms of it.
"""

from __future__ import annotations

from decimal import ROUND_DOWN, ROUND_UP, Decimal
from math import isqrt

from hpbasic.numerics.contract import WHOLE_LIMIT, Value
from hpbasic.numerics.decimal_contexts import exactly, rounding_to
from hpbasic.numerics.formats import NumberFormat, Rounding
from hpbasic.numerics.rounded.arithmetic import RoundedArithmetic
from hpbasic.numerics.rounded.functions import Binary

ZERO = (0, 0)

_EXACT_DECADES = 5000  # Larger powers of ten are slow to form exactly, and never decide a tie.
_EXACT_POWER_BITS = 10_000


class _RandomPair(tuple[int, int]):
    pass


def shifted(m: int, bits: int) -> int:
    """m * 2**bits, chopped towards zero to a whole number."""
    if bits >= 0:
        return m << bits
    return m >> -bits if m >= 0 else -(-m >> -bits)


class BinaryArithmetic(RoundedArithmetic):
    """The arithmetic of any format whose radix is a power of two."""

    _random_type = _RandomPair

    def __init__(self, number_format: NumberFormat, literals: Rounding | None = None) -> None:
        """`literals` is the rounding of literals and functions, if it is not the format's."""
        self._bits = bits = number_format.bits
        self._digit_bits = step = number_format.radix.bit_length() - 1
        self._least_place = step * (number_format.min_exponent + 1) - bits
        self._greatest_place = step * number_format.max_exponent - bits
        self._subnormal = number_format.subnormal
        self._rounding = number_format.rounding
        self._literals = literals or number_format.rounding
        super().__init__(number_format)

    def from_int(self, number: int, /) -> Value:
        return self._result(int(number), 0, self._literals)

    def to_exact(self, x: Binary, /) -> Decimal:
        m, e = x
        if not m:
            return Decimal(0)
        zeros = (m & -m).bit_length() - 1
        m, e = m >> zeros, e + zeros
        exact = exactly()
        digits = exact.multiply(m, exact.power(2 if e >= 0 else 5, abs(e)))
        return exact.scaleb(digits, min(e, 0))

    def to_decimal(self, x: Binary, /) -> Decimal:
        exact = self.to_exact(x)
        # At most one decimal of `digits` digits reads back as x, so it includes any shorter one.
        # A subnormal number holds fewer digits than that.
        length = 1 if x[1] == self._least_place else self.digits
        while True:
            nearest = rounding_to(length).normalize(exact)
            if self._round(nearest) == x:
                return nearest
            inward = nearest.copy_abs() > exact.copy_abs()
            other = rounding_to(length, ROUND_DOWN if inward else ROUND_UP).normalize(exact)
            if self._round(other) == x:
                return other
            length += 1

    def nearest(self, x: Binary, /) -> int:
        m, e = x
        if e >= 0:
            return self.truncate(x)
        size = min(((abs(m) >> (-e - 1)) + 1) >> 1, WHOLE_LIMIT)
        return size if m > 0 else -size

    def truncate(self, x: Binary, /) -> int:
        return max(-WHOLE_LIMIT, min(shifted(*x), WHOLE_LIMIT))

    def signum(self, x: Binary, /) -> int:
        return 1 if x[0] > 0 else -1 if x[0] else 0

    def compare(self, x: Binary, y: Binary, /) -> int:
        (xm, xe), (ym, ye) = x, y
        if xe == ye or not xm or not ym or (xm < 0) != (ym < 0):
            return -1 if xm < ym else 1 if xm > ym else 0
        return 1 if (xe > ye) == (xm > 0) else -1

    def add(self, x: Binary, y: Binary, /) -> Value:
        if not x[0]:
            return y
        if not y[0]:
            return x
        return self._sum(x, y) if x[1] >= y[1] else self._sum(y, x)

    def subtract(self, x: Binary, y: Binary, /) -> Value:
        return self.add(x, (-y[0], y[1]))

    def multiply(self, x: Binary, y: Binary, /) -> Value:
        return self._product(x, y) if x[0] and y[0] else ZERO

    def divide(self, x: Binary, y: Binary, /) -> Value:
        if not y[0]:
            return self._divide_by_zero(x)
        return self._quotient(x, y) if x[0] else ZERO

    def negate(self, x: Binary, /) -> Value:
        return -x[0], x[1]

    def absolute(self, x: Binary, /) -> Value:
        return abs(x[0]), x[1]

    def floor(self, x: Binary, /) -> Value:
        m, e = x
        return x if e >= 0 else self.from_int(m >> -e)

    # A machine with rules of its own replaces the next three. No operand is zero.

    def _sum(self, x: Binary, y: Binary) -> Value:
        """x has the higher last place, or the same."""
        (xm, xe), (ym, ye) = x, y
        if xe - ye > self._bits + 8:  # y is so small that only its sign can affect the rounding.
            ym, ye = 1 if ym > 0 else -1, xe - 8
        return self._result((xm << (xe - ye)) + ym, ye, self._rounding)

    def _product(self, x: Binary, y: Binary) -> Value:
        return self._result(x[0] * y[0], x[1] + y[1], self._rounding)

    def _quotient(self, x: Binary, y: Binary) -> Value:
        m, e = self._ratio(x[0], y[0])
        return self._result(m, e + x[1] - y[1], self._rounding)

    def _ratio(self, numerator: int, denominator: int) -> Binary:
        """A number that rounds as the quotient does: its last bit stands for any remainder."""
        extra = max(self._bits + 3 + denominator.bit_length() - numerator.bit_length(), 0)
        m, remainder = divmod(numerator << extra, denominator)
        return m | (remainder != 0), -extra

    def _sqr(self, x: Binary) -> Value:
        m, e = x
        extra = 2 * self._bits + 6 + e % 2
        root = isqrt(m << extra)
        return self._result(root | (root * root != m << extra), (e - extra) // 2, self._literals)

    def _power(self, x: Binary, y: Binary, *, negative: bool) -> Value:
        whole = self.truncate(y)
        if abs(whole) * self._bits > _EXACT_POWER_BITS or self.floor(y) != y:
            return super()._power(x, y, negative=negative)
        size = x[0] ** abs(whole)
        m, e = (size, 0) if whole >= 0 else self._ratio(1, size)
        return self._result(-m if negative else m, e + x[1] * whole, self._literals)

    def _is_odd(self, whole: Binary) -> bool:
        return whole[1] <= 0 and shifted(*whole) % 2 == 1

    def _argument(self, x: Binary) -> Binary:
        return x

    def _largest(self) -> Value:
        return (1 << self._bits) - 1, self._greatest_place

    def _round(self, x: Decimal) -> Value | None:
        if not x:
            return ZERO
        decade = x.adjusted()
        if abs(decade) < _EXACT_DECADES:
            return self._round_binary(*self._ratio(*x.as_integer_ratio()))
        e = int(decade * 3.321928094887362) - self._bits - 80
        if not self._least_place - 200 < e < self._greatest_place:
            return None
        work = rounding_to(self.digits + 40)
        m = int(work.multiply(x, work.power(2, -e)))
        # The last bits of m are inexact. Dropping them lets a value's own digits read back.
        return self._round_binary((m + 128) >> 8, e + 8)

    def _round_binary(self, m: int, e: int) -> Value | None:
        m, e = self._rounded(m, e, self._literals)
        return (m, e) if m and self._least_place <= e <= self._greatest_place else None

    def _round_boundary(self, m: int, e: int) -> Value | None:
        extra = m.bit_length() - self._bits - 4
        return self._round_binary(((m >> (extra - 1)) + 1) >> 1, e + extra)

    def _result(self, m: int, e: int, rounding: Rounding) -> Value:
        """m * 2**e rounded to the format, with a fault if it is then out of range."""
        if not m:
            return ZERO
        value = m, e = self._rounded(m, e, rounding)
        if m and self._least_place <= e <= self._greatest_place:
            return value
        return self._overflow(negative=m < 0) if e > self._greatest_place else self._underflow()

    def _rounded(self, m: int, e: int, rounding: Rounding) -> Binary:
        """m * 2**e rounded to the format's digits, whether or not it is in range."""
        place = e + m.bit_length() - self._bits
        place += -place % self._digit_bits
        if place < self._least_place and self._subnormal:
            place = self._least_place
        dropped = place - e
        if dropped <= 0:
            return m << -dropped, place
        if rounding == "even":
            m = (m + (1 << (dropped - 1)) - 1 + ((m >> dropped) & 1)) >> dropped
        elif rounding == "away":
            m = (m + (1 << (dropped - 1)) - (m < 0)) >> dropped
        elif rounding == "down" or (rounding == "chop" and m > 0):
            m >>= dropped
        else:
            m = -(-m >> dropped)
        if m.bit_length() > self._bits:
            return m >> self._digit_bits, place + self._digit_bits
        return m, place
