"""The four operations on balls, and the decisions that depend on a ball's true value."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from decimal import ROUND_HALF_EVEN, Decimal, Inexact, localcontext
from itertools import repeat
from operator import mul
from random import Random

from hpbasic.errors import BasicError
from hpbasic.lab.bounds.attempt import Attempt
from hpbasic.lab.bounds.ball import (
    HALF,
    LARGEST_EXPONENT,
    LOST,
    MARGIN,
    ONE,
    ROUGHLY,
    UNBOUNDED,
    UPWARDS,
    ZERO,
    Ball,
    Undecided,
    as_ball,
)
from hpbasic.numerics.contract import WHOLE_LIMIT, Value
from hpbasic.numerics.decimal_contexts import rounding_to
from hpbasic.numerics.faults import BaseArithmetic, read_literal

_TOO_SMALL = Decimal(f"1E-{LARGEST_EXPONENT}")
_NEARLY_LINEAR = Decimal("0.125")  # a slope holds for this share of the distance to a singularity
_SLACK = Decimal("1.000001")  # covers the rounding of a slope

_up_add, _up_multiply, _up_fma = UPWARDS.add, UPWARDS.multiply, UPWARDS.fma
_rough, _rough_multiply, _rough_fma = ROUGHLY.plus, ROUGHLY.multiply, ROUGHLY.fma


def _noise(seed: int) -> Callable[[], Decimal]:
    """A source of random numbers between -1 and 1."""
    bits = map(Random(seed).getrandbits, repeat(50))
    return map(_rough_fma, bits, repeat(ROUGHLY.power(2, -49)), repeat(Decimal(-1))).__next__


class Vector:
    """A row or a column of balls, taken apart for `dot` as `_inherited` takes two balls apart."""

    def __init__(self, balls: Sequence[Ball]) -> None:
        self.is_lost = LOST in balls
        self.mids = [x.mid for x in balls]
        self.radii, self.drifts = [x.radius for x in balls], [x.drift for x in balls]
        self.rough, self.sizes = [*map(_rough, self.mids)], [*map(UPWARDS.abs, self.mids)]
        self.reaches = [*map(_up_add, self.sizes, self.radii)]
        self.spreads = [*map(Decimal.copy_abs, self.drifts)]


class BallOperations(BaseArithmetic):
    """A value is a `Ball`, or a plain int. There is no overflow: a huge value becomes LOST.

    A method that returns a Python number takes a decision. If that is not proved it says so to the
    attempt, and if it cannot be taken at all it raises `Undecided`. A method that returns a value
    puts its doubt into that value instead.
    """

    zero, one = 0, 1
    machine_max = Ball(Decimal("9.99999999999E99"))

    def __init__(self, attempt: Attempt) -> None:
        super().__init__()
        self.attempt = attempt
        self.name, self.digits = f"decimal:{attempt.shown}", attempt.shown
        self.context = rounding_to(attempt.precision)
        self._flags = self.context.flags
        self._last_place = ROUGHLY.scaleb(ONE, 1 - attempt.precision)
        self._whole_limit = 10**attempt.shown
        self._noise = _noise(attempt.precision)

    # ---- making values ----

    def parse(self, text: str, /) -> Value:
        digits, last_place = read_literal(text)
        if digits and abs(last_place + len(digits)) > LARGEST_EXPONENT:
            raise BasicError(11)
        number = Decimal(f"{'-' if text[0] == '-' else ''}0{digits}E{last_place if digits else 0}")
        if number.adjusted() < 12 and number == (whole := int(number)):
            return whole
        return Ball(number)

    def from_int(self, number: int, /) -> Value:
        return int(number) if abs(number) < self._whole_limit else Ball(Decimal(number))

    def finished(self, mid: Decimal, radius: Decimal, drift: Decimal, rounded: bool) -> Ball:
        """A result, with the errors of its operands and, if it was `rounded`, its own."""
        if rounded:
            unit = _up_multiply(mid.copy_abs(), self._last_place)
            radius, drift = _up_add(radius, unit), _rough_fma(unit, self._noise(), drift)
        if not mid:
            mid = ZERO  # it may have picked up a sign or an exponent
        elif abs(exponent := mid.adjusted()) > LARGEST_EXPONENT:
            if exponent > 0:
                self.attempt.left_the_range |= radius < mid.copy_abs()
                return LOST
            mid, radius = ZERO, _up_add(radius, _TOO_SMALL)
            drift = ROUGHLY.add(drift, _TOO_SMALL)
        if not radius:
            return Ball(mid)
        if drift.adjusted() > LARGEST_EXPONENT and drift:
            return LOST
        if radius.adjusted() > 2 * LARGEST_EXPONENT:
            radius = UNBOUNDED
        return Ball(mid, radius, drift or ZERO)

    def _was_rounded(self) -> bool:
        self.attempt.operations += 1
        if self._flags[Inexact]:
            self._flags[Inexact] = False
            return True
        return False

    # ---- the four operations ----

    def add(self, x: Value, y: Value, /) -> Value:
        if x.__class__ is int:
            if y.__class__ is int:
                return self.from_int(x + y)
            x = Ball(Decimal(x))
        elif y.__class__ is int:
            y = Ball(Decimal(y))
        if x is LOST or y is LOST:
            return LOST
        mid, radius = self.context.add(x.mid, y.mid), _up_add(x.radius, y.radius)
        return self.finished(mid, radius, ROUGHLY.add(x.drift, y.drift), self._was_rounded())

    def subtract(self, x: Value, y: Value, /) -> Value:
        if x is y and x is not LOST and x.__class__ is not int:
            return Ball(ZERO)
        return self.add(x, self.negate(y))

    def negate(self, x: Value, /) -> Value:
        if x.__class__ is int:
            return -x
        return x if x is LOST else Ball(x.mid.copy_negate(), x.radius, x.drift.copy_negate())

    def multiply(self, x: Value, y: Value, /) -> Value:
        if x.__class__ is int:
            if y.__class__ is int:
                return self.from_int(x * y)
            x = Ball(Decimal(x))
        elif y.__class__ is int:
            y = Ball(Decimal(y))
        if x is LOST or y is LOST:
            return LOST
        mid = self.context.multiply(x.mid, y.mid)
        return self.finished(mid, *_inherited(x, y), self._was_rounded())

    def dot(self, x: Vector, y: Vector) -> Ball:
        """The sum of the products, in far fewer steps than `add` and `multiply` would take."""
        if x.is_lost or y.is_lost:
            return LOST
        with localcontext(self.context) as context:
            mid, rounded = sum(map(mul, x.mids, y.mids), ZERO), context.flags[Inexact]
        with localcontext(UPWARDS):
            radius = sum(map(mul, x.radii, y.sizes), sum(map(mul, y.radii, x.reaches), ZERO))
            size = sum(map(mul, x.sizes, y.sizes), ZERO) if rounded else ZERO
            unit = size * self._last_place * (len(x.mids) + 1)
            radius += unit
        with localcontext(ROUGHLY):
            drift = sum(map(mul, x.drifts, y.rough), unit * self._noise())
            drift = sum(map(mul, y.drifts, x.rough), drift)
            drift = _enlarged(drift, sum(map(mul, x.spreads, y.spreads), ZERO))
        self.attempt.operations += len(x.mids)
        return self.finished(mid, radius, drift, rounded=False)

    def divide(self, x: Value, y: Value, /) -> Value:
        x, y = as_ball(x), as_ball(y)
        try:
            if not self.sign_in_domain(y):
                return self._divide_by_zero(x)
        except Undecided:
            return LOST
        if x is LOST or not is_nearly_linear(y, y.mid):
            return LOST
        mid = self.context.divide(x.mid, y.mid)
        rounded = self._was_rounded()
        if not (x.radius or y.radius):
            return self.finished(mid, ZERO, ZERO, rounded)
        size = y.mid.copy_abs()
        radius = _up_fma(UPWARDS.abs(mid), y.radius, x.radius)
        radius = widened(UPWARDS.divide(radius, size), y, size)
        drift = ROUGHLY.divide(_rough_fma(mid.copy_negate(), y.drift, x.drift), _rough(y.mid))
        return self.finished(mid, radius, drift, rounded)

    def absolute(self, x: Value, /) -> Value:
        if x.__class__ is int:
            return abs(x)
        if x.radius and x is not LOST and x.mid.copy_abs() <= x.width:
            if x.width >= self.attempt.negligible:
                return LOST
            # Either sign is possible, so this drift must not cancel against the operand's.
            return Ball(x.mid.copy_abs(), x.radius, _rough_multiply(x.drift, 3))
        if x.mid < 0:
            return self.negate(x)
        # `subtract` takes a ball less itself for exactly 0, which needs its sign to be proved.
        return x if x is LOST or x.mid >= x.radius else Ball(x.mid, x.radius, x.drift)

    # ---- decisions ----

    def side(self, x: Value, scale: Decimal = ONE) -> tuple[int, bool]:
        """The sign of the true value, and whether that is proved.

        No bound can prove that a rounded result is 0. It is taken for 0 if it is negligible, both
        in itself and beside `scale`.
        """
        if x.__class__ is int:
            return (x > 0) - (x < 0), True
        size, sign = x.mid.copy_abs(), (x.mid > 0) - (x.mid < 0)
        if size > x.radius or not x.radius:
            return sign, True
        width, negligible = x.width, self.attempt.negligible
        if size > width:
            return sign, False
        if width < negligible and width < _rough_multiply(negligible, scale):
            return 0, False
        raise Undecided

    def order(self, x: Value, y: Value) -> tuple[int, bool]:
        """The sign of x - y, and whether that is proved."""
        x, y = as_ball(x), as_ball(y)
        if not (x.radius or y.radius):
            return (x.mid > y.mid) - (x.mid < y.mid), True
        scale = min(x.mid.copy_abs(), y.mid.copy_abs())
        return self.side(self.subtract(x, y), scale if scale > max(x.width, y.width) else ONE)

    def whole_below(self, x: Ball) -> tuple[Decimal, bool]:
        """The floor of the true value, and whether that is proved."""
        if x.width >= HALF:
            raise Undecided
        nearest = x.mid.to_integral_value(ROUND_HALF_EVEN, self.context)
        side, proved = self.order(x, Ball(nearest))
        if side < 0:
            nearest = rounding_to(max(nearest.adjusted(), 0) + 2).subtract(nearest, ONE)
        return nearest or ZERO, proved and x.radius < HALF

    def rounded_whole(self, x: Value, *, to_nearest: bool) -> tuple[int, bool]:
        """What `nearest` or `truncate` gives, and whether that is proved."""
        if x.__class__ is int:
            return x, True
        size, sign = self.absolute(x), -1 if x.mid < 0 else 1
        if x.mid.adjusted() > 100:
            above, proved = self.order(size, WHOLE_LIMIT)
            if above > 0:
                return sign * WHOLE_LIMIT, proved
        size = self.add(size, Ball(HALF)) if to_nearest else size
        if _up_add(size.mid, size.radius) < 1:
            return 0, True
        whole, proved = self.whole_below(size)
        return sign * int(whole), proved

    def decided(self, answer: tuple[int, bool]) -> int:
        """The answer of a decision on which the path of the run depends."""
        if not answer[1]:
            self.attempt.doubt_path("agreed")
        return answer[0]

    def sign_in_domain(self, x: Value) -> int:
        """The sign of an operand whose sign decides whether there is an error."""
        try:
            return self.decided(self.side(x))
        except Undecided:
            self.attempt.doubt_path("unknown")
            raise

    def signum(self, x: Value, /) -> int:
        return self.decided(self.side(x))

    def compare(self, x: Value, y: Value, /) -> int:
        return self.decided(self.order(x, y))

    def nearest(self, x: Value, /) -> int:
        return self.decided(self.rounded_whole(x, to_nearest=True))

    def truncate(self, x: Value, /) -> int:
        return self.decided(self.rounded_whole(x, to_nearest=False))

    # ---- values that jump ----

    def relate(self, orders: Container[int], x: Value, y: Value, /) -> Value:
        try:
            order, proved = self.order(x, y)
        except Undecided:
            return LOST
        return _jump(int(order in orders), proved)

    def sign(self, x: Value, /) -> Value:
        try:
            return _jump(*self.side(x))
        except Undecided:
            return LOST

    def logical_not(self, x: Value, /) -> Value:
        return self.relate((0,), x, 0)

    def logical_and(self, x: Value, y: Value, /) -> Value:
        x, y = self.relate((-1, 1), x, 0), self.relate((-1, 1), y, 0)
        return 0 if 0 in (x, y) else self.multiply(x, y)

    def logical_or(self, x: Value, y: Value, /) -> Value:
        return self.logical_not(self.logical_and(self.logical_not(x), self.logical_not(y)))

    def floor(self, x: Value, /) -> Value:
        if x.__class__ is int:
            return x
        try:
            whole, proved = self.whole_below(x)
        except Undecided:
            return LOST
        return Ball(whole, ZERO if proved else _up_add(x.radius, 2))

    def to_integer(self, x: Value, /) -> Value:
        try:
            whole, proved = self.rounded_whole(x, to_nearest=True)
        except Undecided:
            return LOST
        stored = super().to_integer(whole)
        return stored if proved else Ball(Decimal(stored), _up_add(x.radius, 2))

    def to_split(self, x: Value, /) -> Value:
        """Keeping six digits is a loss like any other. Rounding to an integer is meant."""
        return x


def is_nearly_linear(x: Ball, scale: Decimal) -> bool:
    """Whether a function that bends over a distance of `scale` is straight across the drift."""
    return not x.radius or x.width <= _rough_multiply(scale.copy_abs(), _NEARLY_LINEAR)


def widened(radius: Decimal, x: Ball, scale: Decimal) -> Decimal:
    """`radius` came from the slope at the middle of `x`; the result holds for all of `x`.

    For 1/x, SQR, LOG, EXP and ATN, the slope grows by less than a factor of 1 + 4t over a distance
    of t times `scale`, as long as t is at most 1/8.
    """
    share = UPWARDS.divide(x.radius, scale)
    if share > _NEARLY_LINEAR:
        return UNBOUNDED
    return _up_multiply(radius, _up_fma(share, 4, _SLACK))


def _inherited(x: Ball, y: Ball) -> tuple[Decimal, Decimal]:
    """The radius and the drift that a product inherits from its factors."""
    radius = drift = ZERO
    if x.radius:
        radius, drift = _up_multiply(x.radius, y.mid.copy_abs()), _rough_multiply(x.drift, y.mid)
    if y.radius:
        size = _up_add(x.mid.copy_abs(), x.radius)
        radius, drift = _up_fma(y.radius, size, radius), _rough_fma(y.drift, x.mid, drift)
        if x.radius:
            drift = _enlarged(drift, _rough_multiply(x.drift, y.drift))
    return radius, drift


def _enlarged(drift: Decimal, second_order: Decimal) -> Decimal:
    """A product's drift, with the product of its factors' drifts added to its size.

    This makes the estimate blow up once the drifts are no longer small. With its own sign the term
    could keep the estimate bounded, and let it shrink again at a wrong limit.
    """
    return _rough_fma(second_order.copy_sign(drift), MARGIN, drift)


def _jump(value: int, proved: bool) -> Value:
    """A sign or a truth value. If it is not proved, its bound covers the others."""
    return value if proved else Ball(Decimal(value), Decimal(2))
