"""BASIC's functions on balls."""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property

from hpbasic.errors import BasicError
from hpbasic.lab.bounds.attempt import Attempt
from hpbasic.lab.bounds.ball import (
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
from hpbasic.lab.bounds.elementary import GUARD_DIGITS, Elementary
from hpbasic.lab.bounds.operations import BallOperations, is_nearly_linear, widened
from hpbasic.numerics.contract import AngleUnit, Value
from hpbasic.numerics.decimal_contexts import exactly

_RIGHT_ANGLES = {"DEG": 90, "GRAD": 100}
_LARGEST_EXP = 3 * LARGEST_EXPONENT  # EXP of this is well out of range
_LARGEST_MULTIPLIED_POWER = 10**9


class BallFunctions(BallOperations):
    """Each function passes its argument's errors on through its slope."""

    def __init__(self, attempt: Attempt) -> None:
        super().__init__(attempt)
        self._elementary = Elementary(attempt.precision)
        self._conversion_error = ROUGHLY.scaleb(ONE, 5 - attempt.precision - GUARD_DIGITS)

    @cached_property
    def pi(self) -> Value:
        """It is worked out only if the program needs it."""
        return self.finished(self._elementary.pi, ZERO, ZERO, rounded=True)

    def sqr(self, x: Value, /) -> Value:
        x = as_ball(x)
        try:
            sign = self.sign_in_domain(x)
        except Undecided:
            return LOST
        if sign < 0:
            raise BasicError(52)
        if sign == 0:
            return self._power_of_nothing(x, Decimal("0.5"))
        self._count_function()
        mid = self.context.sqrt(x.mid)
        slope = ROUGHLY.divide(Decimal("0.5"), ROUGHLY.plus(mid))
        return self._along_slope(x, mid, slope, x.mid, rounded=self._was_rounded())

    def log(self, x: Value, /) -> Value:
        x = as_ball(x)
        try:
            if self.sign_in_domain(x) <= 0:
                return self._log_of_nonpositive(x)
        except Undecided:
            return LOST
        if x.mid == 1 and not x.radius:
            return Ball(ZERO)
        mid = self._evaluate("ln", x.mid)
        return self._along_slope(self._converted(x), mid, ROUGHLY.divide(ONE, x.mid), x.mid)

    def lgt(self, x: Value, /) -> Value:
        x = as_ball(x)
        if not x.radius and x.mid == ROUGHLY.scaleb(ONE, x.mid.adjusted()):
            return Ball(Decimal(x.mid.adjusted()))
        if x.mid <= x.width:
            return self.log(x)  # an error, a substitute or LOST
        return self.divide(self.log(x), self._log_of_ten)

    @cached_property
    def _log_of_ten(self) -> Value:
        return self.log(10)

    def exp(self, x: Value, /) -> Value:
        x = as_ball(x)
        if not (x.mid or x.radius):
            return Ball(ONE)
        if ROUGHLY.add(x.mid, x.width) < -_LARGEST_EXP:
            is_proved = ROUGHLY.add(x.mid, x.radius) < -_LARGEST_EXP
            tiny = ROUGHLY.scaleb(ONE, -LARGEST_EXPONENT)
            return Ball(ZERO, tiny if is_proved else UNBOUNDED, tiny)
        if not is_nearly_linear(x, ONE):
            return LOST
        if x.mid > _LARGEST_EXP:
            self.attempt.left_the_range = True
            return LOST
        mid = self._evaluate("exp", x.mid)
        return self._along_slope(self._converted(x), mid, ROUGHLY.plus(mid), ONE)

    def power(self, x: Value, y: Value, /) -> Value:
        x, y = as_ball(x), as_ball(y)
        is_whole = not y.radius and y.mid == y.mid.to_integral_value(context=self.context)
        if is_whole and 0 < y.mid <= _LARGEST_MULTIPLIED_POWER:
            return self._multiplied_power(x, int(y.mid))
        try:
            sign = self.sign_in_domain(x)
            if sign == 0:
                if self.sign_in_domain(y) > 0:
                    return self._power_of_nothing(x, y.mid)
                return self._power_of_zero(y)
            if sign > 0:
                return self._power_of_positive(x, y)
            whole = y.mid.to_integral_value(context=self.context)
            if self.sign_in_domain(self.subtract(y, Ball(whole))):
                raise BasicError(54)
        except Undecided:
            return LOST
        size = self._power_of_positive(self.negate(x), y)
        return self.negate(size) if exactly().remainder(whole, 2) else size

    def _power_of_positive(self, x: Ball, y: Ball) -> Value:
        """Whole and half powers are exact where they can be, so that 4^.5 is proved to be 2."""
        if not y.radius and y.mid.copy_abs() <= _LARGEST_MULTIPLIED_POWER:
            halves = exactly().multiply(y.mid, 2)
            if halves == (count := int(halves)):
                base, count = (self.sqr(x), count) if count % 2 else (x, count // 2)
                size = self._multiplied_power(base, abs(count))
                return size if count >= 0 else self._reciprocal(size)
        return self.exp(self.multiply(y, self.log(x)))

    def _reciprocal(self, positive: Value) -> Value:
        """A power that is too small to hold must not pass for a division by zero."""
        return self.divide(1, positive) if as_ball(positive).mid else LOST

    def _multiplied_power(self, x: Value, count: int) -> Value:
        result = Ball(ONE)
        for bit in f"{count:b}":
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, x)
        return result

    def _power_of_nothing(self, x: Ball, exponent: Decimal) -> Ball:
        """Of a number that is taken for 0. If it is merely tiny, its root is less so."""
        if not x.radius:
            return Ball(ZERO)
        width = ROUGHLY.power(ROUGHLY.multiply(x.width, 2), min(ROUGHLY.plus(exponent), ONE))
        return Ball(ZERO, UNBOUNDED, ROUGHLY.divide(width, MARGIN))

    def sin(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._wave("sin", as_ball(x), unit)

    def cos(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._wave("cos", as_ball(x), unit)

    def tan(self, x: Value, unit: AngleUnit, /) -> Value:
        rise, run = self.sin(x, unit), self.cos(x, unit)
        if not (run.mid or run.radius):  # at a right angle, every arithmetic takes a substitute
            return self._with_sign(self.machine_max, x)
        return self.divide(rise, run)

    def atn(self, x: Value, unit: AngleUnit, /) -> Value:
        x = as_ball(x)
        if not (x.mid or x.radius):
            return x
        slope = ROUGHLY.divide(ONE, ROUGHLY.fma(x.mid, x.mid, ONE))
        mid, scale = self._evaluate("atan", x.mid), max(x.mid.copy_abs(), ONE)
        angle = self._along_slope(self._converted(x), mid, slope, scale)
        if unit == "RAD":
            return angle
        return self.divide(self.multiply(angle, 2 * _RIGHT_ANGLES[unit]), self.pi)

    def _wave(self, name: str, x: Ball, unit: AngleUnit) -> Ball:
        """SIN or COS."""
        if unit != "RAD":
            right_angle, exact = _RIGHT_ANGLES[unit], exactly()
            if not x.radius:
                x = Ball(exact.remainder(x.mid, 4 * right_angle))
                if not exact.remainder(x.mid, right_angle):
                    quadrant = int(x.mid) // right_angle + (name == "cos")
                    return Ball(Decimal((0, 1, 0, -1)[quadrant % 4]))
            x = self.divide(self.multiply(x, self.pi), 2 * right_angle)
        if not (x.mid or x.radius):
            return Ball(ZERO if name == "sin" else ONE)
        x = self._converted(x)
        if not is_nearly_linear(x, ONE):
            return LOST
        mid = self._evaluate(name, x.mid)
        slope = ROUGHLY.plus(self._elementary.value("cos" if name == "sin" else "sin", x.mid))
        slope = slope if name == "sin" else slope.copy_negate()
        steepest = UPWARDS.fma(slope.copy_abs(), Decimal("1.000001"), x.radius)
        radius = min(UPWARDS.multiply(steepest, x.radius), Decimal(2))
        drift = ROUGHLY.multiply(ROUGHLY.fma(x.drift, MARGIN, slope), x.drift)
        return self.finished(mid, radius, drift, rounded=True)

    def _count_function(self) -> None:
        self.attempt.functions += 1
        self.attempt.check_budget()

    def _evaluate(self, name: str, x: Decimal) -> Decimal:
        self._count_function()
        return self._elementary.value(name, x)

    def _converted(self, x: Ball) -> Ball:
        """The argument with the error that its conversion to binary may add."""
        error = UPWARDS.multiply(x.mid.copy_abs(), self._conversion_error)
        return Ball(x.mid, UPWARDS.add(x.radius, error), ROUGHLY.fma(error, self._noise(), x.drift))

    def _along_slope(
        self, x: Ball, mid: Decimal, slope: Decimal, scale: Decimal, *, rounded: bool = True
    ) -> Ball:
        """The value `mid` of a function that has this `slope`, and bends over `scale`."""
        if not is_nearly_linear(x, scale):
            return LOST
        radius = widened(UPWARDS.multiply(slope, x.radius), x, scale)
        return self.finished(mid, radius, ROUGHLY.multiply(slope, x.drift), rounded)
