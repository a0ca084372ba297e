"""Which characters of a printed number are wrong."""

from __future__ import annotations

from decimal import ROUND_DOWN, Decimal, InvalidOperation

from hpbasic.numerics.contract import Arithmetic
from hpbasic.numerics.decimal_contexts import exactly, rounding_to
from hpbasic.runtime.io.number_format import NumberLayout
from hpbasic.runtime.io.observer import Form

Span = tuple[int, int]


def laid_out(exact: Decimal | None, form: Form, decimals: Arithmetic) -> str:
    """As the statement would have printed it. `decimals` is an arithmetic of Decimals."""
    if exact is None:
        return " undefined"
    layout = NumberLayout(decimals)
    kind, width, places = form
    if width:
        return layout.field(exact, kind, width, places)
    layout.select(kind, places)
    return layout.free(exact)


def same_number(text: str, other: str) -> bool:
    """Whether two printed numbers say the same, as 1.000000000 and 1 do, or -0.00 and 0.00."""
    if text.strip() == other.strip():
        return True
    number = _read(text)
    return number is not None and number == _read(other)


def is_zero(text: str) -> bool:
    """Whether a printed number reads as 0."""
    return not text.partition("E")[0].strip(" -0.")


def wrong_span(text: str, right: str, exact: Decimal | None) -> Span | None:
    """The wrong part of `text`, given the `right` text; None if the two say the same.

    A digit is wrong if the error reaches half a unit of its place and the digits up to it are
    not those of the exact value. So 1.99999999994, for 2, has two wrong digits and not twelve.
    If all are right but more should follow, the span is the blank behind them.
    """
    text = text.rstrip()
    if same_number(text, right):
        return None
    first = len(text) - len(text.lstrip())
    mantissa = text.partition("E")[0]
    printed, expected = _read(text), _read(right)
    if printed is None or expected is None or exact is None:
        return first, len(text)
    if not (printed and exact) or printed.is_signed() != exact.is_signed():
        return _all_that_counts(text, first, printed, expected)
    work = rounding_to(len(text) + len(exact.as_tuple().digits) + 10)
    twice_the_error = work.multiply(work.subtract(printed, exact).copy_abs(), 2)
    positions = [index for index, character in enumerate(mantissa) if character.isdigit()]
    last_place = int(printed.as_tuple().exponent)
    places = reversed(range(last_place, last_place + len(positions)))
    for index, place in zip(positions, places, strict=True):
        heads = {
            work.scaleb(number, -place).to_integral_value(ROUND_DOWN, work)
            for number in (printed, exact)
        }
        if len(heads) > 1 and twice_the_error >= work.scaleb(1, place):
            far_off = twice_the_error >= printed.copy_abs() and index == positions[0]
            return index, len(text if far_off else mantissa)
    if int(expected.as_tuple().exponent) < last_place and mantissa == text:
        return len(text), len(text) + 1
    return positions[-1], positions[-1] + 1  # only the rounding of the last digit differs


def _all_that_counts(text: str, first: int, printed: Decimal, expected: Decimal) -> Span:
    """Of a number with no correct digit. Zeros that both texts start with are right."""
    if "E" in text or (printed and expected) or printed.is_signed():
        return first, len(text)
    size = max(printed.copy_abs(), expected.copy_abs()).adjusted()
    count = size - int(printed.as_tuple().exponent) + 1
    digits = [index for index, character in enumerate(text) if character.isdigit()]
    return digits[-min(max(count, 1), len(digits))], len(text)


def _read(text: str) -> Decimal | None:
    """None for a field of dollar signs."""
    try:
        return exactly().create_decimal(text.strip())
    except InvalidOperation:
        return None
