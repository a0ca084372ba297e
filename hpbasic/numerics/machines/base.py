"""What the machines of the period have in common."""

from __future__ import annotations

from hpbasic.numerics.contract import Value
from hpbasic.numerics.formats import NumberFormat
from hpbasic.numerics.rounded.binary import ZERO, BinaryArithmetic, shifted
from hpbasic.numerics.rounded.functions import Binary


class PeriodArithmetic(BinaryArithmetic):
    """A machine's four operations, with literals and functions rounded to nearest.

    As it stands, it rounds each exact result as the format says. A machine with other rules
    replaces `_sum`, `_product` or `_quotient`.
    """

    def __init__(self, number_format: NumberFormat) -> None:
        super().__init__(number_format, literals="even")

    def _underflow(self) -> Value:
        """These machines took a result below their range for 0, and did not report it."""
        return ZERO


class ComparingBySubtraction(PeriodArithmetic):
    """A machine that has no instruction to compare, and tests the sign of its own x - y."""

    def compare(self, x: Binary, y: Binary, /) -> int:
        if self.signum(x) != self.signum(y):  # The difference could overflow.
            return super().compare(x, y)
        return self.signum(self.subtract(x, y))


def aligned_sum(x: Binary, y: Binary, guard_bits: int) -> Binary:
    """The sum after y has been chopped to `guard_bits` bits beyond the last place of x."""
    place = x[1] - guard_bits
    return (x[0] << guard_bits) + shifted(y[0], y[1] - place), place


def signed_like(size: int, x: Binary, y: Binary) -> int:
    """`size` with the sign of the product or quotient of x and y."""
    return size if (x[0] < 0) == (y[0] < 0) else -size
