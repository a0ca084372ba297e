"""BASIC's functions to any number of bits, calculated by mpmath.

Each formula takes an mpmath context and its arguments. The arithmetics round the result.
"""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeAlias

from hpbasic.numerics.decimal_contexts import exactly, rounding_to
from hpbasic.numerics.imports import import_whole

Binary: TypeAlias = tuple[int, int]  # The pair (m, e) means m * 2**e.
Exact: TypeAlias = Decimal | Binary
Formula: TypeAlias = Callable[..., Any]

# The mantissa that `approximate` gives is wrong by less than this. The worst case is a power,
# which magnifies the error of its logarithm by as much as _BEYOND_EVERY_RANGE.
ERROR_BOUND = 2**30
RIGHT_ANGLES = {"DEG": 90, "GRAD": 100}

_BEYOND_EVERY_RANGE = 2**22  # No format holds e to this power, or its reciprocal.


def new_context() -> Any:
    """An mpmath context that nobody else uses. The first call imports mpmath."""
    return import_whole("mpmath").MPContext()


def approximate(mp: Any, formula: Formula, arguments: tuple[Exact, ...], bits: int) -> Binary:
    """The formula's value, with a mantissa of `bits` bits or 0."""
    mp.prec = bits
    fraction, exponent = mp.frexp(formula(mp, *(_as_mpf(mp, x) for x in arguments)))
    return int(mp.ldexp(fraction, bits)), exponent - bits


def binary_exponent(x: Exact) -> int:
    """The base 2 logarithm of the size of x, give or take four."""
    return int(x.adjusted() * 3.322) if isinstance(x, Decimal) else x[0].bit_length() + x[1]


def _as_mpf(mp: Any, x: Exact) -> Any:
    if not isinstance(x, Decimal):
        return mp.ldexp(*x)
    # A sine cancels the whole part of its argument, and near a root every other digit too. No
    # angle is above 1E10000, so larger numbers need no allowance for their whole part.
    bits = 2 * mp.prec + (max(binary_exponent(x), 0) if x.adjusted() <= 10_000 else 0)
    x = rounding_to(bits // 3).plus(x)
    exponent = int(x.as_tuple().exponent)
    coefficient = int(exactly().scaleb(x, -exponent))
    with mp.workprec(bits):
        scale = mp.power(10, abs(exponent))
        return coefficient * scale if exponent >= 0 else coefficient / scale


def in_right_angles(angle: Decimal, right_angle: int) -> tuple[int, Decimal]:
    """The nearest count of right angles, modulo 4, and what is left over. Both are exact."""
    exact = exactly()
    turn = exact.remainder(angle, 4 * right_angle)
    rest = exact.remainder_near(turn, right_angle)
    return int(exact.divide_int(exact.subtract(turn, rest), right_angle)) % 4, rest


def pi(mp: Any) -> Any:
    return +mp.pi


def sqr(mp: Any, x: Any) -> Any:
    return mp.sqrt(x)


def log(mp: Any, x: Any) -> Any:
    return mp.ln(x)


def lgt(mp: Any, x: Any) -> Any:
    return mp.ln(x) / mp.ln10


def exp(mp: Any, x: Any) -> Any:
    return mp.exp(max(-_BEYOND_EVERY_RANGE, min(x, _BEYOND_EVERY_RANGE)))


def power(mp: Any, x: Any, y: Any, *, negative: bool) -> Any:
    """For a positive x. The result is negated if `negative`."""
    size = exp(mp, y * mp.ln(x))
    return -size if negative else size


def of_radians(mp: Any, x: Any, *, name: str) -> Any:
    """The function `name`, which is sin, cos, tan or atan."""
    return getattr(mp, name)(x)


def of_reduced_angle(mp: Any, rest: Any, *, name: str, quadrant: int, right_angle: int) -> Any:
    """sin, cos or tan of an angle as `in_right_angles` gives it. It must not be a pole."""
    radians = rest * mp.pi / (2 * right_angle)
    if name == "tan":
        return -mp.cot(radians) if quadrant % 2 else mp.tan(radians)
    quadrant = (quadrant + (name == "cos")) % 4
    size = mp.cos(radians) if quadrant % 2 else mp.sin(radians)
    return size if quadrant < 2 else -size


def arctangent_in(mp: Any, x: Any, *, right_angle: int) -> Any:
    return mp.atan(x) * (2 * right_angle) / mp.pi
