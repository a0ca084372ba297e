"""GW-BASIC's single precision on the IBM PC, as the emulator PC-BASIC calculates it.

Each operation works with one byte beyond the 24 bits, and then rounds ties to even. That byte is
not always right, so some results are off by one in the last bit.
"""

from __future__ import annotations

from hpbasic.numerics.contract import Value
from hpbasic.numerics.formats import OPERATIONS, Habit, NumberFormat
from hpbasic.numerics.machines.base import PeriodArithmetic, signed_like
from hpbasic.numerics.rounded.functions import Binary

FORMAT = NumberFormat(
    "gwbasic",
    "IBM PC, GW-BASIC",
    radix=2,
    places=24,
    min_exponent=-128,
    max_exponent=127,
    year=1983,
    habits=(
        Habit(
            "quirk",
            OPERATIONS,
            "GW-BASIC rounds from a few extra bits that are not always right, so it sometimes picks"
            " the farther of the two neighbouring numbers.",
        ),
    ),
)


class GwBasic(PeriodArithmetic):
    """In each method, `wide` is the result with its extra bits."""

    def _sum(self, x: Binary, y: Binary) -> Value:
        if x[1] == y[1] and abs(x[0]) < abs(y[0]):
            x, y = y, x
        larger, e = abs(x[0]) << 8, x[1] - 8
        smaller, lost = divmod(abs(y[0]) << 8, 1 << (x[1] - y[1]))
        if (x[0] < 0) == (y[0] < 0):
            wide = larger + smaller
            if wide >> 32:
                wide, e = wide >> 1, e + 1
            wide |= lost != 0
        elif smaller < 128 or (smaller == 128 and not lost):
            return x
        else:
            wide = larger - smaller
            if 128 < wide % 512 < 192 and wide % 512 != 160:
                wide -= 128
        return self._result(wide if x[0] > 0 else -wide, e, "even")

    def _product(self, x: Binary, y: Binary) -> Value:
        exact = abs(x[0] * y[0])
        dropped = exact.bit_length() - 28
        wide = exact >> dropped
        if wide % 16 == 9:
            wide -= 1
        return self._result(signed_like(wide, x, y), x[1] + y[1] + dropped, "even")

    def _quotient(self, x: Binary, y: Binary) -> Value:
        """Long division in which the divisor is shifted right, and so loses its last bits."""
        remainder, divisor, wide = abs(x[0]) << 8, abs(y[0]) << 8, 0
        for _ in range(32):
            wide *= 2
            if remainder > divisor:
                remainder -= divisor
                wide += 1
            divisor >>= 1
        return self._result(signed_like(wide, x, y), x[1] - y[1] - 31, "even")
