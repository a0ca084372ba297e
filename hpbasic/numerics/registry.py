"""The arithmetics by name."""

from __future__ import annotations

from hpbasic.errors import UsageError
from hpbasic.numerics.contract import Arithmetic

BINARY_BITS = range(5, 4097)  # five bits are the fewest that hold a decimal digit
DECIMAL_DIGITS = range(1, 1001)
CHOICES = (
    f"hp9830, double, binary:N ({BINARY_BITS[0]} to {BINARY_BITS[-1]} bits)"
    f" or decimal:N ({DECIMAL_DIGITS[0]} to {DECIMAL_DIGITS[-1]} digits)"
)


def make_arithmetic(name: str) -> Arithmetic:
    """A fresh arithmetic. Only the one that is asked for is imported."""
    family, _, size = name.partition(":")
    width = int(size) if size.isascii() and size.isdigit() and len(size) < 10 else 0
    if name == "hp9830":
        from hpbasic.numerics.firmware.arithmetic import FirmwareArithmetic

        return FirmwareArithmetic()
    if name == "double":
        from hpbasic.numerics.rounded.double import DoubleArithmetic

        return DoubleArithmetic()
    if family == "binary" and width in BINARY_BITS:
        from hpbasic.numerics.rounded.binary import BinaryArithmetic

        return BinaryArithmetic(width)
    if family == "decimal" and width in DECIMAL_DIGITS:
        from hpbasic.numerics.rounded.decimal import DecimalArithmetic

        return DecimalArithmetic(width)
    raise UsageError(f"there is no arithmetic {name!r}: choose {CHOICES}")
