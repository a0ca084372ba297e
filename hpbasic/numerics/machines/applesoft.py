"""Microsoft's BASIC for the 6502, as on the Apple II and the Commodore PET.

Its accumulator has 8 bits more than the 32 that are stored. Here every result is stored at once,
whereas the real interpreter could carry those bits through a longer expression.
"""

from __future__ import annotations

from hpbasic.numerics.contract import Value
from hpbasic.numerics.formats import SUMS, Habit, NumberFormat
from hpbasic.numerics.machines.base import PeriodArithmetic, aligned_sum, signed_like
from hpbasic.numerics.rounded.binary import ZERO
from hpbasic.numerics.rounded.functions import Binary

FORMAT = NumberFormat(
    "applesoft",
    "Apple II, Applesoft",
    radix=2,
    places=32,
    min_exponent=-128,
    max_exponent=127,
    rounding="away",
    year=1978,
    habits=(
        Habit(
            "quirk",
            SUMS,
            "Applesoft keeps only 8 extra bits of the smaller operand, and takes a difference for 0"
            " if it is less than the last place of the larger one.",
        ),
        Habit(
            "quirk",
            ("multiply",),
            "Applesoft's multiplication has a bug: if the two middle bytes of the right operand are"
            " zero, its last byte counts only half.",
        ),
    ),
)


class Applesoft(PeriodArithmetic):
    """The ROM tests exponents before it calculates, so some results that would fit overflow."""

    def _sum(self, x: Binary, y: Binary) -> Value:
        m, e = aligned_sum(x, y, guard_bits=8)
        return self._stored(m, e) if abs(m) >= 256 else ZERO

    def _product(self, x: Binary, y: Binary) -> Value:
        if x[1] + y[1] + 64 > 127:
            return self._overflow(negative=signed_like(1, x, y) < 0)
        right = abs(y[0])
        twice_right = 2 * right - (0 if right & 0x00FFFF00 else right & 0xFF)
        return self._stored(signed_like((abs(x[0]) * twice_right) >> 25, x, y), x[1] + y[1] + 24)

    def _quotient(self, x: Binary, y: Binary) -> Value:
        scale = x[1] - y[1]
        if scale > 126:
            return self._overflow(negative=signed_like(1, x, y) < 0)
        size = (abs(x[0]) << 40) // abs(y[0])
        # At the very bottom of the range the ROM loses the sign.
        return self._stored(size if scale == -128 else signed_like(size, x, y), scale - 40)

    def _stored(self, m: int, e: int) -> Value:
        """Underflow is tested before the rounding, and overflow after it."""
        return ZERO if m.bit_length() + e < -127 else self._result(m, e, "away")
