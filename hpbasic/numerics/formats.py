"""Number formats as data: radix, digits, range and rounding.

A format says which numbers exist and how a result is brought to one of them. What happens when a
result leaves the range is a separate matter, which faults.py decides.
"""

from __future__ import annotations

import math
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from hpbasic.numerics.decimal_contexts import rounding_to

Rounding: TypeAlias = Literal["even", "away", "chop", "up", "down"]

ROUNDINGS: dict[Rounding, str] = {
    "even": "to nearest, ties to even",
    "away": "to nearest, ties away from zero",
    "chop": "towards zero",
    "up": "towards plus infinity",
    "down": "towards minus infinity",
}
SUMS = ("add", "subtract")
OPERATIONS = (*SUMS, "multiply", "divide")

# The range of binary:N and decimal:N ends where one operation would begin to take seconds.
_DECADES = 1_000_000
_OCTAVES = int(_DECADES * math.log2(10))


class Habit(NamedTuple):
    """A way in which an arithmetic does worse than rounding each exact result to nearest."""

    kind: Literal["chopping", "wobble", "no guard digit", "quirk"]
    operations: tuple[str, ...]  # The methods of the arithmetic that show it.
    text: str  # A whole sentence, for a report.


class NumberFormat(NamedTuple):
    """Numbers of `places` digits, from radix**min_exponent up to, but not, radix**max_exponent."""

    name: str  # As given to --arithmetic.
    title: str
    radix: int
    places: int
    min_exponent: int
    max_exponent: int
    rounding: Rounding = "even"  # The usual rule of the four operations. See also `habits`.
    subnormal: bool = False  # Whether smaller numbers exist too, with fewer digits.
    year: int | None = None
    habits: tuple[Habit, ...] = ()

    @property
    def digits(self) -> int:
        """How many decimal digits always survive being read and printed again."""
        if self.radix == 10:
            return self.places
        return int((self.places - 1) * math.log10(self.radix))

    @property
    def bits(self) -> int:
        """The fewest bits that hold every mantissa."""
        return math.ceil(self.places * math.log2(self.radix))

    @property
    def epsilon(self) -> Decimal:
        """The distance from 1 to the next number above it."""
        return self._power(1 - self.places)

    @property
    def smallest(self) -> Decimal:
        """The least positive number, to more digits than the format holds."""
        return self._power(self.min_exponent + (1 - self.places if self.subnormal else 0))

    @property
    def largest(self) -> Decimal:
        """The greatest number, to more digits than the format holds."""
        last_place = self._power(self.max_exponent - self.places)
        return rounding_to(self.bits + 20).multiply(last_place, self.radix**self.places - 1)

    def _power(self, exponent: int) -> Decimal:
        return rounding_to(self.bits + 20).power(self.radix, exponent)


def chopping(subject: str, operations: tuple[str, ...] = OPERATIONS) -> Habit:
    """The habit of cutting results towards zero. `subject` begins the sentence."""
    text = f"{subject} chops results instead of rounding them, so the errors all go towards zero."
    return Habit("chopping", operations, text)


def binary_format(bits: int, rounding: Rounding = "even") -> NumberFormat:
    """The format `binary:N:MODE`."""
    wide = NumberFormat(f"binary:{bits}", f"{bits} bits", 2, bits, -_OCTAVES - 1, _OCTAVES)
    return _with_rounding(wide, rounding)


def decimal_format(digits: int, rounding: Rounding = "even") -> NumberFormat:
    """The format `decimal:N:MODE`."""
    wide = NumberFormat(f"decimal:{digits}", f"{digits} digits", 10, digits, 1 - _DECADES, _DECADES)
    return _with_rounding(wide, rounding)


def _with_rounding(plain: NumberFormat, rounding: Rounding) -> NumberFormat:
    if rounding == "even":
        return plain
    name = f"{plain.name}:{rounding}"
    habits: tuple[Habit, ...] = ()
    if rounding == "chop":
        habits = (chopping(name),)
    elif rounding != "away":
        text = f"{name} rounds every result {rounding}, so the errors all go the same way."
        habits = (Habit("chopping", OPERATIONS, text),)
    return plain._replace(name=name, rounding=rounding, habits=habits)


HP9830 = NumberFormat(
    "hp9830",
    "HP 9830A",
    radix=10,
    places=12,
    min_exponent=-99,
    max_exponent=100,
    rounding="chop",
    year=1972,
    habits=(
        Habit(
            "chopping",
            OPERATIONS,
            "The 9830 chops quotients, most products and sums that carry, instead of rounding them,"
            " so those errors all go towards zero.",
        ),
        Habit(
            "no guard digit",
            SUMS,
            "The 9830 has no guard digit: it rounds the smaller operand to the last place of the"
            " larger one before it subtracts.",
        ),
        Habit(
            "quirk",
            ("divide",),
            "The 9830's division drops the twelfth digit of some quotients that come out even.",
        ),
    ),
)
DOUBLE = NumberFormat("double", "IEEE double", 2, 53, -1022, 1024, subnormal=True, year=1985)
SHORT_FLOATS = (
    NumberFormat("float32", "IEEE single", 2, 24, -126, 128, subnormal=True, year=1985),
    NumberFormat("float16", "IEEE half", 2, 11, -14, 16, subnormal=True, year=2008),
    NumberFormat("bfloat16", "Brain float", 2, 8, -126, 128, subnormal=True, year=2018),
)
