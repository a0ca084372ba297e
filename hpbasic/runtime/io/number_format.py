"""The text of a number: a sign place, then the magnitude, rounded half up on its digits.

A binary value has two spellings. The double nearest to 0.1 is laid out from "0.1", the shortest
decimal that reads back as it. But where a format asks for more places than that has, the digits
are those of the value held, 0.10000000000000000555...
"""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from hpbasic.numerics.contract import Arithmetic, Value

MACHINE_DIGITS = 12
LARGEST_EXPONENT = 99


class Digits(NamedTuple):
    """The magnitude is d.ddd times ten to the `exponent`."""

    sign: str
    digits: str
    exponent: int


class NumberLayout:
    """Lays numbers out, in free format by the `mode` that FIXED, FLOAT or STANDARD chose."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.bounded = arithmetic.name == "hp9830"
        self.mode = "STANDARD"
        self.decimals = 0

    def select(self, mode: str, decimals: int = 0) -> None:
        self.mode, self.decimals = mode, decimals

    def digits(self, value: Value) -> Digits:
        """Those of the shortest decimal that reads back as the value."""
        return _digits_of(self.arithmetic.to_decimal(value))

    def _at_least(self, count: int, shortest: Digits, value: Value) -> Digits:
        """The digits to round when `count` of them are to be shown."""
        if self.bounded or count <= len(shortest.digits.rstrip("0")):
            return shortest
        return _digits_of(self.arithmetic.to_exact(value))

    def free(self, value: Value) -> str:
        if self.mode == "STANDARD":
            if value.__class__ is int and abs(value) < 10**10:
                return f"{value: }"
            return self.standard(self.digits(value))
        number = self.digits(value)
        if self.mode == "FIXED" and number.exponent < MACHINE_DIGITS:
            count = number.exponent + 1 + self.decimals
            return plain(self._at_least(count, number, value), self.decimals)
        return self.scientific(self._at_least(self.decimals + 1, number, value), self.decimals)[0]

    def in_full(self, value: Value) -> str:
        """Every digit and no sign place, for messages."""
        number = self.digits(value)
        decimals = len(number.digits.rstrip("0") or "0") - 1
        if -5 <= number.exponent < MACHINE_DIGITS:
            return plain(number, max(decimals - number.exponent, 0)).lstrip()
        return self.scientific(number, decimals)[0].lstrip()

    def standard(self, number: Digits) -> str:
        sign, digits, exponent = number
        if not -2 <= exponent <= 9:
            return self.scientific(number, 5)[0]
        decimals = min(max(len(digits[:10].rstrip("0")) - 1 - exponent, 0), 9)
        kept = exponent + 1 + decimals
        if digits[:kept] == "9" * kept and digits[kept : kept + 1] >= "5":
            # The machine starts again from the sum with half a unit, tail and all.
            carried = "1" + "0" * kept + str(int(digits[kept]) - 5) + digits[kept + 1 :]
            return self.standard(Digits(sign, carried, exponent + 1))
        return plain(number, decimals)

    def scientific(self, number: Digits, decimals: int) -> tuple[str, bool]:
        """The text, and whether rounding carried into a new power of ten."""
        sign, digits, exponent = number
        shown = _rounded(digits, decimals + 1)
        carried = len(shown) > decimals + 1
        if carried and self.bounded and exponent == LARGEST_EXPONENT:
            shown, carried = digits[: decimals + 1], False
        elif carried:
            shown, exponent = shown[:-1], exponent + 1
        return f"{sign}{shown[0]}{'.' * (decimals > 0)}{shown[1:]}E{exponent:+03}", carried

    def field(self, value: Value, kind: str, width: int, decimals: int) -> str:
        """FORMAT's Fw.d or Ew.d."""
        number = self.digits(value)
        if kind == "F" and number.exponent < width:
            text = plain(self._at_least(number.exponent + 1 + decimals, number, value), decimals)
            if len(text) <= width:
                return text.rjust(width)
        text, carried = self.scientific(self._at_least(decimals + 1, number, value), decimals)
        if len(text) > width:
            return "$" * width
        # After a carry the firmware starts the field again, blanks and all.
        return " " * (width - len(text)) * (1 + carried) + text


def _digits_of(number: Decimal) -> Digits:
    if not number:
        return Digits(" ", "0", 0)
    mantissa, _, exponent = f"{number.copy_abs():e}".partition("e")
    return Digits("-" if number.is_signed() else " ", mantissa.replace(".", ""), int(exponent))


def plain(number: Digits, decimals: int) -> str:
    """The number with this many decimals and no exponent."""
    shown = _rounded(number.digits, number.exponent + 1 + decimals).rjust(decimals + 1, "0")
    if not decimals:
        return number.sign + shown
    return f"{number.sign}{shown[:-decimals]}.{shown[-decimals:]}"


def _rounded(digits: str, count: int) -> str:
    """The first `count` digits, rounded half up; one more after a carry."""
    if count < 0:
        return ""
    if digits[count : count + 1] < "5":
        return digits[:count].ljust(count, "0")
    head = digits[:count].rstrip("9")
    raised = head[:-1] + chr(ord(head[-1]) + 1) if head else "1"
    return raised + "0" * (count - len(head))
