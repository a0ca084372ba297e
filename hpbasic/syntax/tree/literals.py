"""Numbers as they are typed and listed. This is only text: no arithmetic is done here."""

from __future__ import annotations

from typing import NamedTuple

from hpbasic.errors import BasicError
from hpbasic.syntax.tree.expressions import Number
from hpbasic.syntax.tree.limits import DIGITS, MAX_EXPONENT
from hpbasic.syntax.tree.notation import Lexeme


class Literal(NamedTuple):
    """The sign, digits and exponent of a typed number."""

    negative: bool
    digits: str  # from the first that is not 0; none for zero
    exponent: int  # of d.ddd
    scientific: bool  # typed with an E

    def listed(self, most_digits: int | None = None) -> str:
        digits, exponent = self.digits[:most_digits].rstrip("0"), self.exponent
        if not digits:
            return "0E+00" if self.scientific else "0"
        if self.scientific:
            text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"E{exponent:+03}"
        elif exponent < 0:
            text = "0." + "0" * (-1 - exponent) + digits
        else:
            whole, fraction = digits[: exponent + 1], digits[exponent + 1 :]
            text = whole.ljust(exponent + 1, "0") + ("." + fraction if fraction else "")
        return "-" + text if self.negative else text


def split(text: str) -> Literal:
    """The parts of a well-formed literal."""
    mantissa, scientific, power = text.lstrip("+-").partition("E")
    whole, _, fraction = mantissa.partition(".")
    digits = (whole + fraction).lstrip("0")
    exponent = len(digits) - len(fraction) - 1 + int(power or 0)
    return Literal(text[0] == "-", digits, exponent, bool(scientific))


def number(lexeme: Lexeme, sign: str = "") -> Number:
    """The node for a token. A malformed number is error 11 or 12."""
    text, column = lexeme
    if text.isdigit() and text[0] != "0" and len(text) <= DIGITS and not sign:
        return Number(text, digits=len(text), column=column)  # type: ignore[call-arg]
    if text.count(".") > 1:
        raise BasicError(12, column=column)
    if text[-1] in "E+-":
        raise BasicError(11, column=column)
    literal = split(sign + text)
    if abs(literal.exponent) > MAX_EXPONENT:
        raise BasicError(11, column=column)
    count = len(literal.digits)
    return Number(literal.listed(), digits=count, column=column)  # type: ignore[call-arg]


def integer(lexeme: Lexeme, lowest: int, highest: int) -> int:
    """The value of a token of digits. Outside the limits it is error 4."""
    value = int(lexeme.text)
    if not lowest <= value <= highest:
        raise BasicError(4, f"it must lie between {lowest} and {highest}", column=lexeme.column)
    return value
