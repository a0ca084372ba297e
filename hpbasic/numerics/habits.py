"""Telling which of a machine's habits spoiled one result, so that a report can name it."""

from __future__ import annotations

from decimal import Decimal

from hpbasic.numerics.decimal_contexts import rounding_to
from hpbasic.numerics.formats import OPERATIONS, Habit, NumberFormat


def habits_behind(
    number_format: NumberFormat, operation: str, x: Decimal, y: Decimal, result: Decimal
) -> list[Habit]:
    """The habits that made `result` worse than the exact `x operation y` rounded to nearest.

    The operands and the result are the numbers exactly as the arithmetic held them. A result at
    the end of the range is an overflow or an underflow, and no habit is blamed for it.
    """
    habits = [habit for habit in number_format.habits if operation in habit.operations]
    if not habits or operation not in OPERATIONS or not (x and y):
        return []
    work = rounding_to(2 * number_format.bits + 40)
    exact: Decimal = getattr(work, operation)(x, y)
    size = exact.copy_abs()
    if not number_format.smallest <= size <= number_format.largest:
        return []
    radix = number_format.radix
    first_place = work.power(radix, _exponent(min(size, result.copy_abs() or size), radix))
    last_place = work.multiply(first_place, number_format.epsilon)
    # The error is counted in last places. Rounding to nearest leaves at most half of one.
    error = round(float(work.divide(work.subtract(result, exact).copy_abs(), last_place)), 9)
    kinds = {habit.kind for habit in habits}
    found = set()
    if error > 0.5:
        cancelled = operation in ("add", "subtract") and size < max(x.copy_abs(), y.copy_abs())
        chopped = number_format.rounding != "chop" or result.copy_abs() < size
        if error < 1 and chopped and "chopping" in kinds:
            found.add("chopping")
        else:
            found.add("no guard digit" if cancelled and "no guard digit" in kinds else "quirk")
    if error and work.divide(size, first_place) < 4:  # Two or three leading bits are unused.
        found.add("wobble")
    return [habit for habit in habits if habit.kind in found]


def _exponent(size: Decimal, radix: int) -> int:
    """The greatest n with radix**n <= size."""
    if radix == 10:
        return size.adjusted()
    numerator, denominator = size.as_integer_ratio()
    bits = numerator.bit_length() - denominator.bit_length()
    if numerator << max(-bits, 0) < denominator << max(bits, 0):
        bits -= 1
    return bits // (radix.bit_length() - 1)
