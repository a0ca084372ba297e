"""Choosing an arithmetic, by its name or by an mpmath context.

Only the arithmetic that is asked for is imported, so that a plain run starts quickly.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from hpbasic.errors import UsageError
from hpbasic.numerics.contract import Arithmetic
from hpbasic.numerics.formats import (
    DOUBLE,
    HP9830,
    ROUNDINGS,
    SHORT_FLOATS,
    NumberFormat,
    binary_format,
    decimal_format,
)
from hpbasic.numerics.from_mpmath import MpmathContext, name_for_context

ArithmeticChoice: TypeAlias = str | MpmathContext

PERIOD = "period"  # In a list of arithmetics, this stands for the 9830 and the other machines.
BINARY_BITS = range(5, 4097)  # Five bits are the fewest that hold a decimal digit.
DECIMAL_DIGITS = range(1, 1001)
CHOICES = (
    f"hp9830, double, binary:N ({BINARY_BITS[0]} to {BINARY_BITS[-1]} bits)"
    f" or decimal:N ({DECIMAL_DIGITS[0]} to {DECIMAL_DIGITS[-1]} digits),"
    " or another that `hpbasic arithmetics` lists"
)

_FAMILIES = {"binary": (BINARY_BITS, binary_format), "decimal": (DECIMAL_DIGITS, decimal_format)}


def make_arithmetic(choice: ArithmeticChoice) -> Arithmetic:
    """A fresh arithmetic. A choice that names none raises `UsageError`."""
    number_format = format_of(choice)
    if number_format is HP9830:
        from hpbasic.numerics.firmware.arithmetic import FirmwareArithmetic

        return FirmwareArithmetic()
    if number_format is DOUBLE:
        from hpbasic.numerics.rounded.double import DoubleArithmetic

        return DoubleArithmetic()
    if number_format.radix == 10:
        from hpbasic.numerics.rounded.decimal import DecimalArithmetic

        return DecimalArithmetic(number_format.places, number_format.rounding)
    from hpbasic.numerics.machines.catalogue import MACHINES
    from hpbasic.numerics.rounded.binary import BinaryArithmetic

    return MACHINES.get(number_format, BinaryArithmetic)(number_format)


def format_of(choice: ArithmeticChoice) -> NumberFormat:
    """The number format of an arithmetic. Letter case does not count in a name."""
    given = choice if isinstance(choice, str) else name_for_context(choice)
    name = given.strip().lower()
    if name == HP9830.name:
        return HP9830
    found = _of_any_width(name) or named_formats().get(name)
    if found:
        return found
    if name == PERIOD:
        raise UsageError(
            f"{PERIOD!r} stands for several arithmetics, so only compare and sweep take it:"
            f" choose one of {', '.join(expand_names([PERIOD]))}"
        )
    from hpbasic.numerics.suggestions import suggestions

    known = list(named_formats())
    guesses = suggestions(name, known)
    nearest = " or ".join(each for each in guesses if each in known or _of_any_width(each))
    question = f" (did you mean {nearest}?)" if nearest else ""
    raise UsageError(f"there is no arithmetic {given[:40]!r}{question}: choose {CHOICES}")


def arithmetic_name(choice: ArithmeticChoice) -> str:
    """The name in its usual spelling. A context is taken at the precision that it has now."""
    return format_of(choice).name


def expand_names(choices: Iterable[ArithmeticChoice]) -> list[str]:
    """The names of these arithmetics, each once, with `period` replaced by its machines."""
    names = []
    for choice in choices:
        if isinstance(choice, str) and choice.strip().lower() == PERIOD:
            names += [each.name for each in period_formats()]
        else:
            names.append(arithmetic_name(choice))
    return list(dict.fromkeys(names))


def period_formats() -> list[NumberFormat]:
    """The formats of the 9830 and of the other machines of its period."""
    from hpbasic.numerics.machines.catalogue import MACHINES

    return [HP9830, *MACHINES]


def named_formats() -> dict[str, NumberFormat]:
    """Every format but those of the families binary:N and decimal:N, by name."""
    return {each.name: each for each in (*period_formats(), DOUBLE, *SHORT_FLOATS)}


def _of_any_width(name: str) -> NumberFormat | None:
    family, _, rest = name.partition(":")
    size, colon, mode = rest.partition(":")
    if family not in _FAMILIES or not (size.isascii() and size.isdigit() and len(size) < 10):
        return None
    widths, make_format = _FAMILIES[family]
    for rounding in ROUNDINGS:
        if rounding == (mode if colon else "even") and int(size) in widths:
            return make_format(int(size), rounding)
    return None
