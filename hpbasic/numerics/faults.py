"""The 9830's policy on errors, which every arithmetic follows whatever its number format.

It says which error number each fault has, and which value takes the place of the result.
"""

from __future__ import annotations

from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_UP
from typing import Any

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.numerics.decimal_contexts import rounding_to
from hpbasic.numerics.formats import HP9830, NumberFormat
from hpbasic.numerics.matrices import MatrixKernels

LARGEST_INTEGER = 32767
SPLIT_EXPONENTS = range(-64, 64)
LARGEST_SPLIT = "9.99999E63"


def raise_fault(number: int) -> None:
    """What an arithmetic does with a fault until its `on_fault` is assigned."""
    raise BasicError(number)


def range_hint(number_format: NumberFormat, *, too_large: bool) -> str:
    """The hint for an overflow (error 100) or an underflow (101): where this format ends."""
    digits = min(number_format.places, 12) if number_format.radix == 10 else 5
    if too_large:
        way, limit = "up", rounding_to(digits, ROUND_DOWN).normalize(number_format.largest)
    else:
        way, limit = "down", rounding_to(digits, ROUND_UP).normalize(number_format.smallest)
    place = "" if number_format is HP9830 else f"in {number_format.name}, "
    return f"{place}numbers go {way} to {limit:G}".replace("E+", "E")


def read_literal(text: str) -> tuple[str, int]:
    """A number's digits without sign or leading zeros, and the power of ten of the last one."""
    mantissa, marker, power = text.lstrip("+-").partition("E")
    whole, _, fraction = mantissa.partition(".")
    size = power.lstrip("+-")
    if marker and not size:
        raise BasicError(11)
    exponent = int(size.lstrip("0")[:12] or 0)  # Twelve digits are beyond every range.
    return (whole + fraction).lstrip("0"), (-exponent if "-" in power else exponent) - len(fraction)


class BaseArithmetic(MatrixKernels):
    """An arithmetic with the 9830's faults. They raise `BasicError` until `on_fault` is set."""

    machine_max: Value  # The substitute after errors 102 to 104: 9.99999999999E99, if it fits.

    def __init__(self) -> None:
        self.on_fault: Callable[[int], None] = raise_fault

    def __getstate__(self) -> dict[str, Any]:
        """A copy must not report its faults to the machine that uses the original."""
        return {**vars(self), "on_fault": raise_fault}

    def to_integer(self, x: Value, /) -> Value:
        whole = self.nearest(x)
        if not -LARGEST_INTEGER <= whole <= LARGEST_INTEGER:
            self.on_fault(105)
            whole = LARGEST_INTEGER if whole > 0 else -LARGEST_INTEGER
        return self.from_int(whole)

    def _with_sign(self, size: Value, like: Value) -> Value:
        return self.negate(size) if self.signum(like) < 0 else size

    def _divide_by_zero(self, dividend: Value) -> Value:
        self.on_fault(103)
        return self._with_sign(self.machine_max, dividend)

    def _log_of_nonpositive(self, x: Value) -> Value:
        if self.signum(x):
            raise BasicError(51)
        self.on_fault(102)
        return self.negate(self.machine_max)

    def _power_of_zero(self, exponent: Value) -> Value:
        sign = self.signum(exponent)
        if sign == 0:
            raise BasicError(53)
        if sign > 0:
            return self.zero
        self.on_fault(104)
        return self.machine_max

    def _outside_split(self, x: Value, exponent: int) -> Value:
        if exponent < 0:
            self.on_fault(107)
            return self.zero
        self.on_fault(106)
        return self._with_sign(self.parse(LARGEST_SPLIT), x)
