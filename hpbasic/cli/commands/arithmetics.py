"""List the arithmetics that --arithmetic takes, with their digits, range and rounding.

example:
  hpbasic arithmetics
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from decimal import Decimal

from hpbasic.numerics.decimal_contexts import rounding_to
from hpbasic.numerics.formats import ROUNDINGS, NumberFormat, decimal_format
from hpbasic.numerics.registry import BINARY_BITS, DECIMAL_DIGITS, PERIOD, named_formats

_HEADINGS = ("name", "machine or standard", "year", "width", "digits", "range", "rounds")
_UNITS = {2: "bits", 10: "dec", 16: "hex"}


def configure(parser: ArgumentParser) -> None:
    """The command has no options."""


def execute(options: Namespace) -> int:
    """Print the table and the notes that explain it."""
    rows = [_HEADINGS, *map(_row, named_formats().values())]
    for name, mantissa, digits in ("binary:N", "N bits", "0.3 N"), ("decimal:N", "N dec", "N"):
        rows.append((name, "any width", "", mantissa, digits, "see below", "even"))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(" ".join(map(str.ljust, row, widths)).rstrip())
    modes = "\n".join(f"  {mode:5} rounds {meaning}" for mode, meaning in ROUNDINGS.items())
    print(f"""
"width" counts the bits, or the decimal or hexadecimal digits, of the mantissa.
"digits" is the number of decimal digits that a value is sure to hold.
A star marks a machine that sometimes departs from its usual rounding.

binary:N takes {BINARY_BITS[0]} to {BINARY_BITS[-1]} bits, and decimal:N takes \
{DECIMAL_DIGITS[0]} to {DECIMAL_DIGITS[-1]} digits.
Both range from {_range(decimal_format(12))}. Either may be followed by a
rounding mode, as in decimal:3:chop.
{modes}

In compare and sweep, "{PERIOD}" stands for hp9830 and the eight rows below it.""")
    return 0


def _row(each: NumberFormat) -> tuple[str, ...]:
    departs = any(habit.kind in ("no guard digit", "quirk") for habit in each.habits)
    return (
        each.name,
        each.title,
        str(each.year),
        f"{each.places} {_UNITS[each.radix]}",
        str(each.digits),
        _range(each),
        each.rounding + "*" * departs,
    )


def _range(each: NumberFormat) -> str:
    return f"{_roughly(each.smallest)} to {_roughly(each.largest)}"


def _roughly(size: Decimal) -> str:
    return f"{rounding_to(2).normalize(size):E}".replace("+", "")
