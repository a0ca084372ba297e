"""How many digits of a number are right, and how the lab writes a number."""

from __future__ import annotations

from decimal import Decimal
from math import ceil, inf, log10
from typing import NamedTuple

from hpbasic.numerics.decimal_contexts import rounding_to

_ROUGH = rounding_to(17)
_SPARE_DIGITS = 4  # shown behind the last right one


class Figure(NamedTuple):
    """A number as the arithmetic holds it, and what it should be; None if that is undefined."""

    value: Decimal
    exact: Decimal | None


def correct_digits(value: Decimal, exact: Decimal | None, most: float) -> float:
    """-log10 of the relative error, held between 0 and `most`. An exact 0 gives all or none."""
    if value == exact:
        return most
    if not exact:
        return 0.0
    digits = -magnitude(_ROUGH.divide(_ROUGH.subtract(value, exact), exact))
    return most if digits > most else digits if digits > 0.0 else 0.0


def magnitude(x: Decimal) -> float:
    """log10 of the size of a number, even beyond the range of floats. For 0 it is -inf."""
    if not x:
        return -inf
    exponent = x.adjusted()
    return exponent + log10(abs(float(_ROUGH.scaleb(x, -exponent))))


def ratio(x: Decimal, y: Decimal) -> Decimal:
    """The size of x / y, roughly."""
    return _ROUGH.divide(x, y).copy_abs()


def written(x: Decimal | None, digits: int = 6) -> str:
    """To at most `digits` significant digits, as BASIC would read it."""
    if x is None:
        return "undefined"
    short = rounding_to(digits).normalize(x)
    if not short:
        return "0"
    if -5 <= short.adjusted() < digits:
        return f"{short:f}"
    return f"{short:E}".replace("E+", "E")


def side_by_side(figure: Figure, most: int) -> tuple[str, str]:
    """The value and the exact one, long enough to show where they part."""
    right = correct_digits(*figure, most)
    digits = max(min(ceil(right) + _SPARE_DIGITS, most + 3), 6)
    # Shown as 6, a true value of 6.0000006 would look like a whole number.
    exact = figure.exact
    if exact and written(exact, digits) == written(exact, digits - 3) != written(exact, 10):
        digits = max(digits, 10)
    return written(figure.value, digits), written(figure.exact, digits)


def digits_to_part(x: Decimal, y: Decimal | None) -> int:
    """How many significant digits show that two numbers differ; 0 if they do not."""
    if y is None or x == y:
        return 0
    larger = max(x.copy_abs(), y.copy_abs())
    return max(larger.adjusted() - _ROUGH.subtract(x, y).adjusted() + 1, 1)
