"""The firmware's four operations, comparison and conversions.

These are the interpreter's inner loop, so the common cases make no further calls. Ints below 1E12
add and multiply exactly. A product or quotient of mantissas is taken from a float estimate, unless
that lies too near the next digit to decide it. tests/numerics/model.py states the rules plainly.
"""

from __future__ import annotations

from decimal import Decimal

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Digits, Value
from hpbasic.numerics.faults import SPLIT_EXPONENTS, BaseArithmetic, read_literal
from hpbasic.numerics.firmware.values import (
    POWERS,
    ROUNDER,
    SHIFTS,
    SMALL_PAIRS,
    TEN,
    UNIT,
    as_pair,
    normalized,
    whole_and_fraction,
)
from hpbasic.numerics.formats import HP9830


class FirmwareOperations(BaseArithmetic):
    """The 9830's arithmetic, less its functions."""

    format = HP9830
    name = HP9830.name
    digits = HP9830.digits
    zero = 0
    one = 1
    machine_max = (TEN - 1.0, 99)

    def parse(self, text: str, /) -> Value:
        digits, last_place = read_literal(text)
        e = last_place + len(digits) - 1
        if not -99 <= e <= 99:
            raise BasicError(11)
        if not digits:
            return 0
        m = float(digits[:12].ljust(12, "0"))
        x = (-m if text[0] == "-" else m, e)
        return self.truncate(x) if 0 <= e < 12 and not m % POWERS[11 - e] else x

    def from_int(self, number: int, /) -> Value:
        if -TEN < number < TEN:
            return int(number)
        digits = str(min(abs(number), 10**100))
        m = float(digits[:12])
        return self._in_range(m if number > 0 else -m, len(digits) - 1)

    def to_decimal(self, x: Value, /) -> Decimal:
        return Decimal(x if type(x) is int else f"{int(x[0])}E{x[1] - 11}")

    to_exact = to_decimal

    def to_digits(self, x: Value, /) -> Digits:
        if type(x) is int:
            digits = str(abs(x))
            return "-" if x < 0 else " ", digits, len(digits) - 1
        m, e = x
        return (" ", str(int(m)), e) if m > 0.0 else ("-", str(int(-m)), e)

    def nearest(self, x: Value, /) -> int:
        if type(x) is int:
            return x
        m, e = x
        if e >= 11:
            return self.truncate(x)
        return round(m * SHIFTS[11 - e]) if e >= -1 else 0

    def truncate(self, x: Value, /) -> int:
        if type(x) is int:
            return x
        m, e = x
        if e >= 11:
            whole: int = int(m) * 10 ** (e - 11)
            return whole
        return int(m * SHIFTS[11 - e]) if e >= 0 else 0

    def signum(self, x: Value, /) -> int:
        if type(x) is int:
            return 1 if x > 0 else -1 if x else 0
        return 1 if x[0] > 0.0 else -1

    def compare(self, x: Value, y: Value, /) -> int:
        """The sign of the machine's own x - y, with its faults."""
        if type(x) is int and type(y) is int:
            return -1 if x < y else 1 if x > y else 0
        xm, xe = x if type(x) is tuple else SMALL_PAIRS.get(x) or as_pair(x)
        ym, ye = y if type(y) is tuple else SMALL_PAIRS.get(y) or as_pair(y)
        if -88 <= xe < 99 and ye < 99:  # The difference is in range.
            if xe == ye or xm * ym <= 0.0:
                return -1 if xm < ym else 1 if xm > ym else 0
            # The operand of lower exponent is the smaller, unless it rounds up to the other.
            if abs(ym if xe > ye else xm) < 999_999_999_995.0:
                return 1 if (xe > ye) == (xm > 0.0) else -1
        return self.signum(self.subtract(x, y))

    def add(self, x: Value, y: Value, /) -> Value:
        """Round the operand of lower exponent to the other's last place, add, chop a carry."""
        if type(x) is int:
            if type(y) is int:
                total = x + y
                return total if abs(total) < TEN else self.from_int(total)
            if not x:
                return y
            x = SMALL_PAIRS.get(x) or as_pair(x)
        elif type(y) is int:
            if not y:
                return x
            y = SMALL_PAIRS.get(y) or as_pair(y)
        m, e = x
        ym, ye = y
        if e == ye:
            m += ym
        elif e > ye:
            if e - ye > 11:
                return x
            m += ym * SHIFTS[e - ye] + ROUNDER - ROUNDER
        else:
            if ye - e > 11:
                return y
            m = m * SHIFTS[ye - e] + ROUNDER - ROUNDER + ym
            e = ye
        size = m if m > 0.0 else -m
        if size >= 1e12:
            m = m * 0.1 - (0.45 if m > 0.0 else -0.45) + ROUNDER - ROUNDER
            return (m, e + 1) if e < 99 else self._in_range(m, e + 1)
        if size >= 1e11:
            return m, e
        if not m:
            return 0
        return normalized(m, e) if e >= -88 else self._in_range(*normalized(m, e))

    def subtract(self, x: Value, y: Value, /) -> Value:
        if type(y) is int:
            if type(x) is int:
                total = x - y
                return total if abs(total) < TEN else self.from_int(total)
            return self.add(x, -y)
        m, e = y
        return self.add(x, (-m, e))

    def multiply(self, x: Value, y: Value, /) -> Value:
        """A product of 24 digits is rounded; one of 23 digits is chopped."""
        if type(x) is int:
            if type(y) is int:
                product = x * y
                if abs(product) < TEN:
                    return product
                y = as_pair(y)
            elif not x:
                return 0
            x = SMALL_PAIRS.get(x) or as_pair(x)
        elif type(y) is int:
            if not y:
                return 0
            y = SMALL_PAIRS.get(y) or as_pair(y)
        xm, e = x
        ym, ye = y
        e += ye
        product = xm * ym
        size = product if product > 0.0 else -product
        if size > 1.000000000000001e23:  # The product surely has 24 digits.
            estimate = size * 1e-12
            m = estimate + ROUNDER - ROUNDER
            if not -0.498 < estimate - m < 0.498:
                m = float((abs(int(xm) * int(ym)) + TEN // 2) // TEN)
            e += 1
        else:
            estimate = size * 1e-11 - 0.5
            m = estimate + ROUNDER - ROUNDER
            if not -0.498 < estimate - m < 0.498:
                m = float(abs(int(xm) * int(ym)) // UNIT)
                if m == 1e12:
                    m, e = 1e11, e + 1
        if product < 0.0:
            m = -m
        return (m, e) if -100 < e < 100 else self._in_range(m, e)

    def divide(self, x: Value, y: Value, /) -> Value:
        """Chop; but a quotient of mantissas that is below 1 and exact loses its twelfth digit."""
        if type(y) is int:
            if not y:
                return self._divide_by_zero(x)
            if type(x) is int:
                if not x % y:
                    return x // y
                if not x * 1000 % y and -100_000_000 < x < 100_000_000:
                    return normalized(
                        x * 1000 / y, 8
                    )  # It is exact, and too short to lose a digit.
            y = SMALL_PAIRS.get(y) or as_pair(y)
        if type(x) is int:
            if not x:
                return 0
            x = SMALL_PAIRS.get(x) or as_pair(x)
        xm, e = x
        ym, ye = y
        e -= ye
        quotient = xm / ym
        size = quotient if quotient > 0.0 else -quotient
        if size >= 1.0:
            estimate = size * 1e11 - 0.5
            m = estimate + ROUNDER - ROUNDER
            if not -0.498 < estimate - m < 0.498:
                m = float(abs(int(xm)) * UNIT // abs(int(ym)))
        else:
            estimate = size * 1e12 - 0.5
            m = estimate + ROUNDER - ROUNDER
            if not -0.498 < estimate - m < 0.498:
                digits, remainder = divmod(abs(int(xm)) * TEN, abs(int(ym)))
                m = float(digits if remainder else digits - digits % 10)
            e -= 1
        if quotient < 0.0:
            m = -m
        return (m, e) if -100 < e < 100 else self._in_range(m, e)

    def negate(self, x: Value, /) -> Value:
        return -x if type(x) is int else (-x[0], x[1])

    def absolute(self, x: Value, /) -> Value:
        return abs(x) if type(x) is int else (abs(x[0]), x[1])

    def floor(self, x: Value, /) -> Value:
        if type(x) is int or x[1] > 11:
            return x
        m, e = x
        return int(m // POWERS[11 - e]) if e >= 0 else -1 if m < 0.0 else 0

    def to_split(self, x: Value, /) -> Value:
        if type(x) is int and abs(x) < 1_000_000:
            return x
        m, e = as_pair(x)
        return (int(m / 1e6) * 1e6, e) if e in SPLIT_EXPONENTS else self._outside_split(x, e)

    def _reduce(self, x: Value, period: Value) -> tuple[int, Value]:
        """How many whole periods abs(x) holds, and what is left, with the sign of x."""
        whole, fraction = whole_and_fraction(self.divide(x, period))
        return whole, self.multiply(fraction, period)

    def _in_range(self, m: float, e: int) -> Value:
        if e > 99:
            self.on_fault(100)
            return self._with_sign(self.machine_max, (m, e))
        if e < -99:
            self.on_fault(101)
            return 0
        return m, e
