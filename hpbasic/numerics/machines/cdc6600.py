"""The CDC 6600 with its unrounded instructions, which chop a sum before they normalize it."""

from __future__ import annotations

from hpbasic.numerics.contract import Value
from hpbasic.numerics.formats import SUMS, Habit, NumberFormat, chopping
from hpbasic.numerics.machines.base import ComparingBySubtraction, aligned_sum
from hpbasic.numerics.rounded.binary import ZERO, shifted
from hpbasic.numerics.rounded.functions import Binary

FORMAT = NumberFormat(
    "cdc6600",
    "CDC 6600",
    radix=2,
    places=48,
    min_exponent=-976,
    max_exponent=1070,
    rounding="chop",
    year=1964,
    habits=(
        chopping("The CDC 6600"),
        Habit(
            "no guard digit",
            SUMS,
            "The CDC 6600 keeps no guard digit: it chops a difference to the last place of the"
            " larger operand, and only then shifts it left.",
        ),
    ),
)


class Cdc6600(ComparingBySubtraction):
    """The multiplier and the divider take any number with the least exponent for zero."""

    def _sum(self, x: Binary, y: Binary) -> Value:
        double_length, _ = aligned_sum(x, y, guard_bits=48)
        return self._result(shifted(double_length, -48), x[1], "chop")

    def _product(self, x: Binary, y: Binary) -> Value:
        return ZERO if self._least_place in (x[1], y[1]) else super()._product(x, y)

    def _quotient(self, x: Binary, y: Binary) -> Value:
        if y[1] == self._least_place:
            return self._overflow(negative=(x[0] < 0) != (y[0] < 0))
        return ZERO if x[1] == self._least_place else super()._quotient(x, y)
