"""The firmware's functions: argument reduction and scaling for the algorithms of algorithms.py."""

from __future__ import annotations

from functools import cache
from math import copysign

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import AngleUnit, Value
from hpbasic.numerics.faults import LARGEST_INTEGER
from hpbasic.numerics.firmware import algorithms
from hpbasic.numerics.firmware.operations import FirmwareOperations
from hpbasic.numerics.firmware.values import (
    TEN,
    UNIT,
    as_pair,
    fixed_point,
    normalized,
    whole_and_fraction,
)

_RIGHT_ANGLE = 157079632680.0
_HALF_PI = (_RIGHT_ANGLE, 0)
_TWO_PI = (4 * _RIGHT_ANGLE, 0)
_ONE = (1e11, 0)
_LN10 = (230258509300.0, 0)
_PER_RADIAN = {"DEG": (572957795128.0, 1), "GRAD": (636619772365.0, 1)}


@cache
def _logarithm_of_decades(count: int) -> Value:
    return FirmwareFunctions().multiply(count, _LN10)


class FirmwareFunctions(FirmwareOperations):
    """The 9830's arithmetic with its functions."""

    pi = (2 * _RIGHT_ANGLE, 0)
    first_seed = _HALF_PI

    def sqr(self, x: Value, /) -> Value:
        m, e = x if type(x) is tuple else as_pair(x)
        if m < 0.0:
            raise BasicError(52)
        if not m:
            return 0
        root = algorithms.square_root(m, e & 1)
        return (float(root), e >> 1) if root < TEN else (float(UNIT), (e >> 1) + 1)

    def log(self, x: Value, /) -> Value:
        m, e = x if type(x) is tuple else as_pair(x)
        if m <= 0.0:
            return self._log_of_nonpositive(x)
        shortfall = algorithms.log_to_ten(m)
        decades = _logarithm_of_decades(e + 1)
        return self.add(decades, normalized(-shortfall, 0)) if shortfall else decades

    def lgt(self, x: Value, /) -> Value:
        return self.divide(self.log(x), _LN10) if x else self.log(x)

    def exp(self, x: Value, /) -> Value:
        m, e = pair = x if type(x) is tuple else as_pair(x)
        decades, rest = self._reduce(pair if m else 0, _LN10) if e < 3 else (100, None)
        if decades > 99:
            return self._in_range(1e11, decades if m > 0.0 else -decades)
        rest_m, rest_e = rest or (0.0, 0)
        size = abs(rest_m) if rest_e == 0 else fixed_point(abs(rest_m), rest_e)
        result = (algorithms.exponential(size), decades)
        return self.divide(_ONE, result) if m < 0.0 else result

    def power(self, x: Value, y: Value, /) -> Value:
        if not x:
            return self._power_of_zero(y)
        whole, fraction = whole_and_fraction(y)
        if not fraction and whole <= LARGEST_INTEGER:
            result = self._whole_power(x, whole)
            return self.divide(1, result) if self.signum(y) < 0 else result
        if self.signum(x) > 0:
            return self.exp(self.multiply(self.log(x), y))
        if fraction:
            raise BasicError(54)
        result = self.power(self.negate(x), y)
        odd = whole % 2 if whole < TEN else y[0] % 2  # The last digit held counts as the units.
        return self.negate(result) if odd else result

    def _whole_power(self, x: Value, count: int) -> Value:
        result = x if count & 1 else 1
        while count := count >> 1:
            x = self.multiply(x, x)
            if count & 1:
                result = self.multiply(result, x)
        return result

    def tan(self, x: Value, unit: AngleUnit, /) -> Value:
        tangent, _ = self._tangent(self._radians(x, unit))
        return self._with_sign(self.machine_max, x) if tangent is None else tangent

    def sin(self, x: Value, unit: AngleUnit, /) -> Value:
        tangent, quadrant = self._tangent(x if unit == "RAD" else self._radians(x, unit))
        if tangent == 0:
            return 0
        sign = self.signum(x) if quadrant < 2 else -self.signum(x)
        if tangent is None:
            return sign
        square = self.multiply(tangent, tangent) if tangent[1] >= -8 else 0
        m, e = self.divide(tangent, self.sqr(self.add(square, _ONE)))
        return sign if e >= 0 else (copysign(m, sign), e)

    def cos(self, x: Value, unit: AngleUnit, /) -> Value:
        x = self._radians(x, unit)
        return 1 if as_pair(x)[1] >= 11 else self.sin(self.add(x, _HALF_PI), "RAD")

    def _radians(self, x: Value, unit: AngleUnit) -> Value:
        return x if unit == "RAD" else self.divide(x, _PER_RADIAN[unit])

    def _tangent(self, x: Value) -> tuple[Value | None, int]:
        """The tangent of x radians (None at a pole), and the quadrant, 0 to 3, of abs(x)."""
        m, e = pair = as_pair(x)
        if m and e >= 0:
            m, e = self._reduce(pair, _TWO_PI)[1] or (0.0, 0)
        if not m:
            return 0, 0
        sign, size, quadrant, invert = m, abs(m), 0, False
        if e == 0:  # The firmware works with the distance up to the next right angle.
            quadrant = int((size - 1.0) / _RIGHT_ANGLE)
            size = (quadrant + 1) * _RIGHT_ANGLE - size
            invert = not quadrant & 1
            if not size:
                return None if invert else 0, quadrant
            size, e = normalized(size, 0)
            sign = m if invert else -m
        first, angle = (0, size) if e == 0 else (-1 - e, fixed_point(size, -1))
        if first >= 6:
            # So small an angle is its own tangent. The firmware loses a carry out of the rounding,
            # so a mantissa of 9.99999999995 becomes 1.
            small = (copysign(normalized(angle, 0)[0], sign), e)
            return self.divide(1, small) if invert else small, quadrant
        across, up = algorithms.rotate(angle, first)
        run, rise = normalized(across, 0), normalized(up, -first)
        tangent = self.divide(run, rise) if invert else self.divide(rise, run)
        return tangent if sign > 0.0 else self.negate(tangent), quadrant

    def atn(self, x: Value, unit: AngleUnit, /) -> Value:
        if not x:
            return 0
        m, e = as_pair(x)
        if e < 0:
            angle = self._in_range(*normalized(algorithms.arctangent(abs(m), -e), e))
        elif e >= 12:
            angle = _HALF_PI
        else:
            size, e = self.divide(_ONE, (abs(m), e))
            angle = normalized(_RIGHT_ANGLE - fixed_point(algorithms.arctangent(size, -e), e), 0)
        if unit != "RAD":
            per_radian, e = _PER_RADIAN[unit]
            angle = self.multiply(angle, (per_radian + 1, e))
        return angle if m > 0.0 else self.negate(angle)

    def rnd(self, argument: Value, state: Value, /) -> Value:
        if self.signum(argument) < 0:
            state = argument
        jammed = self.negate(self.machine_max)  # After an overflow the state stays at this value.
        for _ in range(2):
            state = self.multiply(29, state)
            if state == jammed:
                break
            state = self.subtract(state, self.floor(state))
        return state
