"""The text of a number: a sign place, then the magnitude, rounded half up on its digits.

A binary value has two spellings. The double nearest to 0.1 is laid out from "0.1", the shortest
decimal that reads back as it. But where a format asks for more places than that has, the digits
are those of the value held, 0.10000000000000000555...
"""

from __future__ import annotations

from hpbasic.numerics.contract import Arithmetic, Digits, Value, digits_of
from hpbasic.numerics.formats import HP9830

MACHINE_DIGITS = 12
LARGEST_EXPONENT = 99


class NumberLayout:
    """Lays numbers out. Free format follows the `mode` that FIXED, FLOAT or STANDARD chose."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.bounded = arithmetic.format == HP9830  # No exponent can have more than two digits.
        self.mode = "STANDARD"
        self.decimals = 0

    def select(self, mode: str, decimals: int = 0) -> None:
        self.mode, self.decimals = mode, decimals

    def free(self, value: Value) -> str:
        """The text that PRINT gives."""
        if self.mode == "STANDARD":
            if value.__class__ is int and -10_000_000_000 < value < 10_000_000_000:
                return f" {value}" if value >= 0 else str(value)
            return self._standard(self.arithmetic.to_digits(value))
        number = _, _, exponent = self.arithmetic.to_digits(value)
        if self.mode == "FIXED" and exponent < MACHINE_DIGITS:
            count = exponent + 1 + self.decimals
            return plain(self._at_least(count, number, value), self.decimals)
        return self._scientific(self._at_least(self.decimals + 1, number, value), self.decimals)[0]

    def field(self, value: Value, kind: str, width: int, decimals: int) -> str:
        """The text for FORMAT's Fw.d or Ew.d."""
        number = _, _, exponent = self.arithmetic.to_digits(value)
        if kind == "F" and exponent < width:
            text = plain(self._at_least(exponent + 1 + decimals, number, value), decimals)
            if len(text) <= width:
                return text.rjust(width)
        text, carried = self._scientific(self._at_least(decimals + 1, number, value), decimals)
        if len(text) > width:
            return "$" * width
        # After a carry the firmware starts the field again, blanks and all.
        return " " * (width - len(text)) * (1 + carried) + text

    def in_full(self, value: Value) -> str:
        """Every digit and no sign place, for messages."""
        number = _, digits, exponent = self.arithmetic.to_digits(value)
        decimals = len(digits.rstrip("0") or "0") - 1
        if -5 <= exponent < MACHINE_DIGITS:
            return plain(number, max(decimals - exponent, 0)).lstrip()
        return self._scientific(number, decimals)[0].lstrip()

    def _at_least(self, count: int, shortest: Digits, value: Value) -> Digits:
        """The digits to round when `count` of them are to be shown."""
        if self.bounded or count <= len(shortest[1].rstrip("0")):
            return shortest
        return digits_of(self.arithmetic.to_exact(value))

    def _standard(self, number: Digits) -> str:
        sign, digits, exponent = number
        if not -2 <= exponent <= 9:
            return self._scientific(number, 5)[0]
        decimals = len(digits[:10].rstrip("0")) - 1 - exponent
        decimals = 0 if decimals < 0 else 9 if decimals > 9 else decimals
        kept = exponent + 1 + decimals
        if digits[0] == "9" and digits[:kept] == "9" * kept and digits[kept : kept + 1] >= "5":
            # The machine starts again from the sum with half a unit, tail and all.
            carried = "1" + "0" * kept + str(int(digits[kept]) - 5) + digits[kept + 1 :]
            return self._standard((sign, carried, exponent + 1))
        return plain(number, decimals)

    def _scientific(self, number: Digits, decimals: int) -> tuple[str, bool]:
        """The text, and whether rounding carried into a new power of ten."""
        sign, digits, exponent = number
        shown = _rounded(digits, decimals + 1)
        carried = len(shown) > decimals + 1
        if carried and self.bounded and exponent == LARGEST_EXPONENT:
            shown, carried = digits[: decimals + 1], False
        elif carried:
            shown, exponent = shown[:-1], exponent + 1
        return f"{sign}{shown[0]}{'.' * (decimals > 0)}{shown[1:]}E{exponent:+03}", carried


def plain(number: Digits, decimals: int) -> str:
    """The number with this many decimals and no exponent."""
    sign, digits, exponent = number
    shown = _rounded(digits, exponent + 1 + decimals).rjust(decimals + 1, "0")
    return f"{sign}{shown[:-decimals]}.{shown[-decimals:]}" if decimals else sign + shown


def _rounded(digits: str, count: int) -> str:
    """The first `count` digits, rounded half up. After a carry there is one more."""
    if count < 0:
        return ""
    if digits[count : count + 1] < "5":
        return digits[:count].ljust(count, "0")
    head = digits[:count].rstrip("9")
    raised = head[:-1] + chr(ord(head[-1]) + 1) if head else "1"
    return raised + "0" * (count - len(head))
