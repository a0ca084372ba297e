"""How a twelve-digit number is held.

A value is an `int` below 1E12 in size, or a pair (m, e) that means m * 10**(e - 11). There m is
a float that holds a whole number from 1E11 up to 1E12 in size: floats hold those exactly, and
CPython works on them faster than on long ints. Zero is always the int; other whole numbers can
take either form.
"""

from __future__ import annotations

from bisect import bisect
from typing import TypeAlias

from hpbasic.numerics.contract import Value

Pair: TypeAlias = tuple[float, int]

UNIT = 10**11  # This is 1 as a mantissa of twelve digits.
TEN = 10**12
_WHOLE_POWERS = tuple(10**n for n in range(13))
POWERS = tuple(map(float, _WHOLE_POWERS))

# x + ROUNDER - ROUNDER is the whole number nearest to x: floats this large have no fraction.
ROUNDER = 1.5 * 2**52
# m * SHIFTS[n] is m / 10**n and a trifle more, so that ROUNDER sends halves away from zero.
SHIFTS = tuple((1 + 2**-48) / 10**n for n in range(13))


def normalized(m: float, e: int) -> Pair:
    """The pair for m * 10**(e - 11), where m is whole, not zero and below 1E12 in size."""
    size = m if m > 0.0 else -m
    if size >= 1e10:
        return (m, e) if size >= 1e11 else (m * 10.0, e - 1)
    missing = 12 - bisect(POWERS, size)
    return m * POWERS[missing], e - missing


SMALL_PAIRS = {n: normalized(float(n), 11) for n in range(-10, 257) if n}


def as_pair(x: Value) -> Pair:
    """Any value as a pair. Zero comes as (0.0, 0), which is not itself a value."""
    if type(x) is not int:
        pair: Pair = x
        return pair
    missing = 12 - bisect(_WHOLE_POWERS, x if x > 0 else -x)
    return (x * POWERS[missing], 11 - missing) if x else (0.0, 0)


def whole_and_fraction(x: Value) -> tuple[int, Value]:
    """The exact integer part of abs(x), and the exact fraction with the sign of x."""
    if type(x) is int:
        return abs(x), 0
    m, e = x
    if e < 0:
        return 0, x
    if e >= 11:
        return int(abs(m)) * 10 ** (e - 11), 0
    unit = POWERS[11 - e]
    whole = int(m / unit)  # A quotient of twelve digits never rounds up to a whole number.
    rest = m - whole * unit
    return whole if m > 0.0 else -whole, normalized(rest, e) if rest else 0


def fixed_point(m: float, e: int) -> float:
    """A size below 10, rounded to units of 1E-11; anything under one unit becomes 0."""
    return m * SHIFTS[-e] + ROUNDER - ROUNDER if e > -12 else 0.0
