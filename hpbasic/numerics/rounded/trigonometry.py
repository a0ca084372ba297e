"""Trigonometry on decimals, which the standard library lacks.

Results carry guard digits beyond those asked for. Degrees and grads are reduced exactly, so after
rounding SIN(180) is 0 and SIN(30) is 0.5 at every precision.
"""

from __future__ import annotations

from collections.abc import Callable
from decimal import Context, Decimal
from functools import lru_cache
from itertools import count

from hpbasic.numerics.contract import AngleUnit
from hpbasic.numerics.rounded.decimal_contexts import exactly, rounding_to

_GUARD = 20
_RIGHT_ANGLES = {"DEG": Decimal(90), "GRAD": Decimal(100)}


def sin(x: Decimal, unit: AngleUnit, digits: int) -> Decimal:
    return _sine(*_reduce(x, unit, digits), digits)


def cos(x: Decimal, unit: AngleUnit, digits: int) -> Decimal:
    quadrant, rest = _reduce(x, unit, digits)
    return _sine(quadrant + 1, rest, digits)


def tan(x: Decimal, unit: AngleUnit, digits: int) -> Decimal | None:
    """None at a pole."""
    quadrant, rest = _reduce(x, unit, digits)
    rise, run = _sine(quadrant, rest, digits), _sine(quadrant + 1, rest, digits)
    return rounding_to(digits + _GUARD).divide(rise, run) if run else None


def atn(x: Decimal, unit: AngleUnit, digits: int) -> Decimal:
    work, halvings = rounding_to(digits + _GUARD), 4
    for _ in range(halvings):
        x = work.divide(x, work.add(1, work.sqrt(work.fma(x, x, 1))))
    angle = work.multiply(_small_arctangent(x, work), 2**halvings)
    if unit == "RAD":
        return angle
    return work.divide(work.multiply(angle, _RIGHT_ANGLES[unit]), _half_pi(digits))


def pi(digits: int) -> Decimal:
    return exactly().multiply(_half_pi(digits), 2)


@lru_cache(maxsize=16)
def _half_pi(digits: int) -> Decimal:
    # These three arctangents make up pi/4, and their arguments are short in decimal.
    work = rounding_to(digits + _GUARD)
    a, b, c = (_small_arctangent(Decimal(x), work) for x in ("0.5", "0.2", "0.125"))
    return work.multiply(work.add(work.add(a, b), c), 2)


def _reduce(x: Decimal, unit: AngleUnit, digits: int) -> tuple[int, Decimal]:
    """The nearest count of right angles, and the radians left over."""
    exact, work = exactly(), rounding_to(digits + _GUARD)
    # The whole part of x cancels, and next to a right angle so does every digit that it holds.
    cancelled = max(x.adjusted(), 0) + digits
    right_angle = _half_pi(digits + cancelled) if unit == "RAD" else _RIGHT_ANGLES[unit]
    turn = exact.remainder(x, exact.multiply(right_angle, 4))
    rest = exact.remainder_near(turn, right_angle)
    quadrant = int(exact.divide_int(exact.subtract(turn, rest), right_angle))
    if unit != "RAD":
        rest = work.divide(work.multiply(rest, _half_pi(digits)), right_angle)
    return quadrant, work.plus(rest)


def _sine(quadrant: int, rest: Decimal, digits: int) -> Decimal:
    work = rounding_to(digits + _GUARD)
    ratio = work.minus(work.multiply(rest, rest))
    first, power = (Decimal(1), 0) if quadrant % 2 else (rest, 1)

    def following(term: Decimal, n: int) -> Decimal:
        return work.divide(work.multiply(term, ratio), (n + power) * (n + power - 1))

    total = _series(first, following, work)
    return total if quadrant % 4 < 2 else work.minus(total)


def _small_arctangent(x: Decimal, work: Context) -> Decimal:
    square = work.multiply(x, x)

    def following(term: Decimal, n: int) -> Decimal:
        return work.divide(work.multiply(term, work.multiply(square, 1 - n)), n + 1)

    return _series(x, following, work)


def _series(term: Decimal, following: Callable[[Decimal, int], Decimal], work: Context) -> Decimal:
    """Add terms until they count for nothing. Each is made from the last, with n = 2, 4, 6..."""
    total, previous, steps = term, None, count(2, 2)
    while total != previous:
        term = following(term, next(steps))
        total, previous = work.add(total, term), total
    return total
