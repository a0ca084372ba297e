"""`binary:N`: mpmath at N bits, rounded half to even.

A value is mpmath's bare tuple: sign, mantissa, exponent and the mantissa's count of bits.
"""

from __future__ import annotations

import math
from decimal import Decimal
from functools import partial

from mpmath import libmp

from hpbasic.numerics.contract import WHOLE_LIMIT, Value
from hpbasic.numerics.rounded.arithmetic import LARGEST_EXPONENT, RoundedArithmetic
from hpbasic.numerics.rounded.decimal_contexts import exactly

_NEAREST = libmp.round_nearest
_GUARD_BITS = 64
_EXACT_DECADES = 5000  # larger powers of ten are slow to form exactly, and never decide a tie
_RANGE_BITS = int((LARGEST_EXPONENT + 1) * math.log2(10))


class _RandomTuple(tuple[int, int, int, int]):
    pass


def _magnitude(x: Value) -> int:
    """The least n with abs(x) < 2**n; 0 for zero."""
    bits: int = x[2] + x[3]
    return bits


class BinaryArithmetic(RoundedArithmetic):
    _random_type = _RandomTuple

    def __init__(self, bits: int) -> None:
        self._bits = bits
        super().__init__(f"binary:{bits}", int((bits - 1) * math.log10(2)))
        functions = libmp.mpf_sin, libmp.mpf_cos, libmp.mpf_tan, libmp.mpf_atan
        self._in_radians = {
            name: partial(self._rounded, function)
            for name, function in zip(("sin", "cos", "tan", "atn"), functions, strict=True)
        }

    def from_int(self, number: int, /) -> Value:
        return self._checked(libmp.from_int(int(number), self._bits, _NEAREST))

    def to_exact(self, x: Value, /) -> Decimal:
        sign, mantissa, exponent, _ = x
        exact = exactly()
        scale = exact.power(2 if exponent >= 0 else 5, abs(exponent))
        digits = exact.multiply(int(-mantissa if sign else mantissa), scale)
        return exact.scaleb(digits, min(exponent, 0))

    def nearest(self, x: Value, /) -> int:
        if x[2] >= 0:
            return self.truncate(x)
        halves = self.truncate(libmp.mpf_shift(x, 1))
        if abs(halves) == WHOLE_LIMIT:
            return super().nearest(x)
        return (halves + 1) // 2 if halves > 0 else halves // 2

    def truncate(self, x: Value, /) -> int:
        return max(-WHOLE_LIMIT, min(int(libmp.to_int(x)), WHOLE_LIMIT))

    def compare(self, x: Value, y: Value, /) -> int:
        order: int = libmp.mpf_cmp(x, y)
        return order

    def add(self, x: Value, y: Value, /) -> Value:
        return self._checked(libmp.mpf_add(x, y, self._bits, _NEAREST))

    def subtract(self, x: Value, y: Value, /) -> Value:
        return self._checked(libmp.mpf_sub(x, y, self._bits, _NEAREST))

    def multiply(self, x: Value, y: Value, /) -> Value:
        return self._checked(libmp.mpf_mul(x, y, self._bits, _NEAREST))

    def divide(self, x: Value, y: Value, /) -> Value:
        if not y[1]:
            return self._divide_by_zero(x)
        return self._checked(libmp.mpf_div(x, y, self._bits, _NEAREST))

    def negate(self, x: Value, /) -> Value:
        return libmp.mpf_neg(x)

    def absolute(self, x: Value, /) -> Value:
        return libmp.mpf_abs(x)

    def floor(self, x: Value, /) -> Value:
        return libmp.mpf_floor(x)

    def exp(self, x: Value, /) -> Value:
        if _magnitude(x) > _RANGE_BITS.bit_length():
            return self._underflow() if x[0] else self._overflow(negative=False)
        return self._rounded(libmp.mpf_exp, x)

    def _sqr(self, x: Value) -> Value:
        return libmp.mpf_sqrt(x, self._bits, _NEAREST)

    def _log(self, x: Value) -> Value:
        return self._rounded(libmp.mpf_ln, x)

    def _lgt(self, x: Value) -> Value:
        wide = self._bits + _GUARD_BITS
        return libmp.mpf_div(libmp.mpf_ln(x, wide), libmp.mpf_ln10(wide), self._bits, _NEAREST)

    def _power(self, x: Value, y: Value) -> Value:
        logarithm = libmp.mpf_mul(libmp.mpf_ln(x, _GUARD_BITS), y)
        if not logarithm[1] or _magnitude(logarithm) > _RANGE_BITS.bit_length():
            return self.exp(logarithm)
        return self._rounded(libmp.mpf_pow, x, y)

    def _decade(self, x: Value) -> int:
        return int(_magnitude(x) * math.log10(2))

    def _round(self, x: Decimal) -> Value | None:
        decade = x.adjusted() if x else 0
        if abs(decade) < _EXACT_DECADES:
            value = libmp.from_rational(*x.as_integer_ratio(), self._bits, _NEAREST)
        else:
            wide = self._bits + _GUARD_BITS
            mantissa = libmp.from_rational(*exactly().scaleb(x, -decade).as_integer_ratio(), wide)
            scale = libmp.mpf_pow_int(libmp.from_int(10), decade, wide)
            value = libmp.mpf_mul(mantissa, scale, self._bits, _NEAREST)
        return value if abs(_magnitude(value)) <= _RANGE_BITS else None

    def _largest(self) -> Value:
        return libmp.from_man_exp(2**self._bits - 1, _RANGE_BITS - self._bits)

    def _rounded(self, function: Value, *arguments: Value) -> Value:
        """mpmath's functions can be off in the last bit, so they are given guard bits."""
        wide = function(*arguments, self._bits + _GUARD_BITS, _NEAREST)
        return self._checked(libmp.mpf_pos(wide, self._bits, _NEAREST))

    def _checked(self, x: Value) -> Value:
        if -_RANGE_BITS <= x[2] + x[3] <= _RANGE_BITS:
            return x
        return self._overflow(negative=bool(x[0])) if x[2] > 0 else self._underflow()
