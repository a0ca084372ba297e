"""What all the arithmetics take from the machine: its faults, literals and integer variables."""

from __future__ import annotations

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.numerics.matrices import MatrixKernels

LARGEST_INTEGER = 32767
SPLIT_EXPONENTS = range(-64, 64)
LARGEST_SPLIT = "9.99999E63"


def raise_fault(number: int) -> None:
    raise BasicError(number)


def read_literal(text: str) -> tuple[str, int]:
    """A number's digits without sign or leading zeros, and the power of ten of the last one."""
    mantissa, marker, power = text.lstrip("+-").partition("E")
    whole, _, fraction = mantissa.partition(".")
    size = power.lstrip("+-")
    if marker and not size:
        raise BasicError(11)
    exponent = int(size.lstrip("0")[:12] or 0)  # twelve digits are out of every range
    return (whole + fraction).lstrip("0"), (-exponent if "-" in power else exponent) - len(fraction)


class BaseArithmetic(MatrixKernels):
    """A fault raises `BasicError` until `on_fault` is assigned."""

    machine_max: Value  # 9.99999999999E99, the substitute after errors 102 to 104

    def __init__(self) -> None:
        self.on_fault = raise_fault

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
