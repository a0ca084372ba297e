"""The Cray-1: sums with no guard bit, a shortened multiplier, and no instruction to divide."""

from __future__ import annotations

from hpbasic.numerics.contract import Value
from hpbasic.numerics.formats import SUMS, Habit, NumberFormat, chopping
from hpbasic.numerics.machines.base import ComparingBySubtraction, aligned_sum, signed_like
from hpbasic.numerics.rounded.binary import ZERO
from hpbasic.numerics.rounded.functions import Binary

FORMAT = NumberFormat(
    "cray1",
    "Cray-1",
    radix=2,
    places=48,
    min_exponent=-8193,
    max_exponent=8191,
    rounding="chop",
    year=1976,
    habits=(
        chopping("The Cray-1"),
        Habit(
            "no guard digit",
            SUMS,
            "The Cray-1 has no guard digit: it chops the smaller operand to the last place of the"
            " larger one before it subtracts.",
        ),
        Habit(
            "quirk",
            ("multiply",),
            "The Cray-1 never forms the low part of a product, so the last bit can be wrong.",
        ),
        Habit(
            "quirk",
            ("divide",),
            "The Cray-1 divides by multiplying with an approximate reciprocal, so even X/X is often"
            " not 1.",
        ),
    ),
)

_COMPENSATION = 18  # On average this makes up for the bits that the multiplier leaves out.

# The reciprocal unit adds 36 rows in groups. Each entry gives the number of low bits that a group
# ignores in each of its rows, and then in their sum. The third row is ignored altogether.
_GROUPS = (
    ((2, 2, 64, 2, 2, 2, 2, 2), 3),
    ((1, 0, 0, 0), 2),
    ((2, 2, 3, 4), 0),
    ((2, 3, 2, 2, 2, 2, 2, 2), 3),
    ((1, 0, 0, 0), 2),
    ((2, 2, 3, 4), 0),
    ((2, 2, 2, 2), 3),
)


class Cray1(ComparingBySubtraction):
    """Division follows the hardware manual: a reciprocal, one correction and two products."""

    def _sum(self, x: Binary, y: Binary) -> Value:
        return self._result(*aligned_sum(x, y, guard_bits=0), "chop")

    def _product(self, x: Binary, y: Binary) -> Value:
        size = _short_product(abs(x[0]), abs(y[0]), 39) + _COMPENSATION
        return self._result(signed_like(size, x, y), x[1] + y[1] + 39, "chop")

    def divide(self, x: Binary, y: Binary, /) -> Value:
        if y[0] and y[1] + 48 < -8190:  # The reciprocal overflows, whatever the dividend is.
            return self._overflow(negative=signed_like(1, x, y) < 0)
        return super().divide(x, y)

    def _quotient(self, x: Binary, y: Binary) -> Value:
        divisor = abs(y[0])
        size = reciprocal(divisor)
        two_less_product = 2**57 + _COMPENSATION - _short_product(size, divisor, 39)
        correction = self._rounded(two_less_product, -56, "chop")
        rough = _short_product(abs(x[0]), size, 39) + _COMPENSATION
        m, e = self._rounded(signed_like(rough, x, y), x[1] - y[1] - 56, "chop")
        if e > self._greatest_place:
            return self._overflow(negative=m < 0)
        return ZERO if e < self._least_place else self._product(correction, (m, e))


def reciprocal(m: int) -> int:
    """About 2**95 / m for a mantissa m, right to 30 bits: a guess and two of Newton's steps."""
    guess = round(2**16 / (2 * (m >> 40) + 1))
    better = ((guess << 17) + guess - _short_product(m >> 24, guess * guess, 15)) >> 6
    square, head = better * better, (m >> 11) << 3
    rows = iter([(head << k) >> 35 if (square >> k) & 1 else 0 for k in range(36)])
    total = sum(
        _cleared(sum(_cleared(next(rows), bits) for bits in in_rows), in_sum)
        for in_rows, in_sum in _GROUPS
    )
    best = ((better << 31) - (((total + 8) >> 6) << 14) - 1) % 2**48
    return _cleared(best, 15) | 2**47


def _short_product(x: int, y: int, dropped: int) -> int:
    """x * y / 2**dropped, with each row of the long multiplication chopped before it is added."""
    total = x * (y >> dropped)
    for k in range(dropped):
        if (y >> k) & 1:
            total += x >> (dropped - k)
    return total


def _cleared(number: int, bits: int) -> int:
    return (number >> bits) << bits
