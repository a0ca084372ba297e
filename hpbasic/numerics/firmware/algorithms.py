"""The firmware's digit-by-digit algorithms, on positive mantissas.

Every step's rounding shows in the result, so the steps cannot be replaced by a formula. They are
made cheap instead: on floats, with tables, and in closed form where a run of steps is exact.
tests/numerics/model.py has each algorithm a step at a time.
"""

from __future__ import annotations

from bisect import bisect, bisect_left
from functools import lru_cache
from math import isqrt

from hpbasic.numerics.firmware.values import POWERS, ROUNDER, SHIFTS, TEN

# ln(1 + 10**-j) and atan(10**-j), each times 10**(11 + j), for j = 0 to 5.
_LOGS = (69314718056.0, 95310179804.0, 99503308532.0, 99950033308.0, 99995000333.0, 99999500003.0)
_ATANS = (78539816340.0, 99668652491.0, 99996666867.0, 99999966667.0, 99999999667.0, 99999999997.0)


def _weights(table: tuple[float, ...]) -> list[float]:
    """The entries brought to the scale of the first, and rounded."""
    return [entry * SHIFTS[i] + ROUNDER - ROUNDER for i, entry in enumerate(table)]


def square_root(m: float, odd_exponent: int) -> int:
    """The schoolbook root of half the mantissa. It can reach 1E12.

    The first ten digits are those of the true root; the last two use a shortened subtrahend.
    """
    half = (int(m) + 1) // 2 if odd_exponent else (int(m) + 10) // 20
    square = half * 20_000_000_000
    root = isqrt(square)
    eleventh = root % 10
    rest = (square - root * root + eleventh) // 2
    if rest > root and eleventh < 9:
        rest -= root
        root += 1
    if rest == root:
        return 10 * root
    twelfth, left = divmod(rest * 10 % TEN, root)
    if not left and twelfth <= 10:  # A root that comes out even stops a digit early.
        return 10 * root
    return 10 * root + (twelfth if twelfth < 9 else 9)


def _last_pushed(j: int) -> float:
    """The largest mantissa that stays below 10 when it is multiplied by 1 + 10**-j and chopped."""
    m = TEN * 10**j // (10**j + 1) + 1
    while m + m // 10**j >= TEN:
        m -= 1
    return float(m)


# For each factor 1 + 10**-j up to j = 6: the largest mantissa that takes it, 10**-j, the offset
# that turns rounding into chopping, and the factor's logarithm.
_LOG_FACTORS = tuple(
    (_last_pushed(j), 1 / 10**j, 0.5 - 0.5 / 10**j, weight)
    for j, weight in enumerate([*_weights(_LOGS), 1e5])
)
# Beyond that the mantissa starts with so many nines that the five factors add 99999, 9999, 999, 99
# and 9. These are the totals for the counts 00 to 99 of the first two, and 000 to 999 of the rest.
_LOG_HIGH = [99999.0 * a + 9999.0 * b for a in range(10) for b in range(10)]
_LOG_LOW = [999.0 * c + 99.0 * d + 9.0 * e for c in range(10) for d in range(10) for e in range(10)]


# Loops repeat their logarithms: of a base, as in LOG(X)/LOG(2), or of X for each power of it.
@lru_cache(maxsize=16)
def log_to_ten(m: float) -> float:
    """ln(10 / mantissa) in units of 1E-11: the sum over the factors that push it towards 10."""
    total = 0.0
    for last, scale, offset, weight in _LOG_FACTORS:
        while m <= last:
            m += m * scale - offset + ROUNDER - ROUNDER
            total += weight
    room = 999_999_999_999.0 - m
    high = bisect(_LOG_HIGH, room) - 1
    return total + (1000 * high + bisect(_LOG_LOW, room - _LOG_HIGH[high]) - 1)


_EXP_FACTORS = tuple(zip(_LOGS, SHIFTS, strict=False))
# The factors that two digits call for, in places 6 and 7, 8 and 9, and 10 and 11.
_EXP_HIGH, _EXP_MIDDLE, _EXP_LOW = (
    [(SHIFTS[j],) * tens + (SHIFTS[j + 1],) * ones for tens in range(10) for ones in range(10)]
    for j in (6, 8, 10)
)


def _beginnings(places: int) -> tuple[list[float], list[float]]:
    """Each sum that the logarithms of the first factors can reach, in order, and their product."""
    reached = [(0.0, 1e11, 2.4e11)]  # The third number is the room for further logarithms.
    for logarithm, shift in _EXP_FACTORS[:places]:
        before, reached = reached, []
        for total, m, room in before:
            while room > 0.0:
                reached.append((total * 10.0, m, min(room, logarithm) * 10.0))
                total, room = total + logarithm, room - logarithm
                m += m * shift + ROUNDER - ROUNDER
    return [each[0] for each in reached], [each[1] for each in reached]


_EXP_SUMS, _EXP_PRODUCTS = _beginnings(3)
_EXP_LATER_FACTORS = _EXP_FACTORS[3:]


def exponential(rest: float) -> float:
    """The mantissa of exp(rest * 1E-11), as a product of factors 1 + 10**-j."""
    rest *= 1000.0
    beginning = bisect_left(_EXP_SUMS, rest, 1) - 1
    m = _EXP_PRODUCTS[beginning]
    rest -= _EXP_SUMS[beginning]
    for logarithm, shift in _EXP_LATER_FACTORS:
        while rest > logarithm:
            rest -= logarithm
            m += m * shift + ROUNDER - ROUNDER
        rest *= 10.0
    high, low = divmod(int(rest / 1e6), 10000)
    for shift in _EXP_HIGH[high]:
        m += m * shift + ROUNDER - ROUNDER
    # While `halves` stays the same, each factor of the last four places adds a fixed amount.
    halves = int(m / 5e7)
    result = m + (
        low // 1000 * ((halves + 1) // 2)
        + low // 100 % 10 * ((halves + 10) // 20)
        + low // 10 % 10 * ((halves + 100) // 200)
        + low % 10 * ((halves + 1000) // 2000)
    )
    if result < (halves + 1) * 5e7:
        return result
    for shift in _EXP_MIDDLE[low // 100] + _EXP_LOW[low % 100]:
        m += m * shift + ROUNDER - ROUNDER
    return m


# For each arc tangent in the table, a list of its shift repeated 0, 1, 2... times.
_TURNS = tuple(
    (arctangent, [(shift,) * count for count in range(13)])
    for arctangent, shift in zip(_ATANS, SHIFTS[::2], strict=False)
)


def rotate(angle: float, first: int) -> tuple[float, float]:
    """A vector (x, y * 10**first) that makes the angle `angle` * 10**-(11 + first).

    Short of a right angle, both parts stay above 0 and below 1E12, so no register wraps round.
    """
    turns = []
    for arctangent, repeated in _TURNS[first:]:
        count = int((angle - 1.0) / arctangent)
        angle = (angle - count * arctangent) * 10.0
        turns.append(repeated[count])
    x, y, tenth = 1e11, angle, SHIFTS[1]
    for shifts in reversed(turns):
        y = y * tenth + ROUNDER - ROUNDER
        turn = 0.0
        for shift in shifts:
            # A subtraction leaves a carry, and nothing clears it before the next addition.
            rise = x + 1.0 if turn > 0.0 else x
            turn = y * shift + ROUNDER - ROUNDER
            y += rise
            x -= turn
    return x, y


# By the place of the tangent's first digit: the turns that bend x, and the weights of the rest.
_UNTURNS = tuple(
    (
        tuple(zip(_weights(_ATANS[first:]), SHIFTS[2 * first :: 2], strict=False)),
        POWERS[5 + first :: -1],
    )
    for first in range(7)
)


def arctangent(y: float, first: int) -> float:
    """atan(y * 10**-(11 + first)), for a tangent up to 1, in units of the last place of y."""
    turns, places = _UNTURNS[first if first < 6 else 6]
    x, angle = 1e11, 0.0
    for weight, shift in turns:
        while y >= x:
            x, y = y * shift + ROUNDER - ROUNDER + x, y - x
            angle += weight
        if y < 1e11:
            y *= 10.0
        else:
            x //= 10.0
    for place in places:
        count = y / x - 0.4999999999999 + ROUNDER - ROUNDER
        y -= count * x
        angle += count * place
        if y < 1e11:
            y *= 10.0
        else:
            x //= 10.0
    return angle
