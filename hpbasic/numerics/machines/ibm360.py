"""The IBM System/360: hexadecimal digits, chopped, with one guard digit in sums."""

from __future__ import annotations

from hpbasic.numerics.contract import Value
from hpbasic.numerics.formats import OPERATIONS, Habit, NumberFormat, chopping
from hpbasic.numerics.machines.base import PeriodArithmetic, aligned_sum
from hpbasic.numerics.rounded.functions import Binary

SHORT = NumberFormat(
    "ibm360",
    "IBM 360, short",
    radix=16,
    places=6,
    min_exponent=-65,
    max_exponent=63,
    rounding="chop",
    year=1964,
    habits=(
        chopping("The IBM 360"),
        Habit(
            "wobble",
            OPERATIONS,
            "The IBM 360's precision wobbles: its digits are hexadecimal, so a number whose first"
            " digit is small leaves up to three bits unused.",
        ),
    ),
)
LONG = SHORT._replace(name="ibm360:long", title="IBM 360, long", places=14)


class Ibm360(PeriodArithmetic):
    """Products and quotients are the exact results, chopped."""

    def _sum(self, x: Binary, y: Binary) -> Value:
        return self._result(*aligned_sum(x, y, guard_bits=4), "chop")
