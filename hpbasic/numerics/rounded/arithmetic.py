"""What every arithmetic but the 9830's shares: correctly rounded functions, and the 9830's rules.

A subclass supplies its values and the four operations. This class adds the functions, RND, split
variables and the errors that the 9830 would report.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from functools import cached_property, partial
from typing import Any, ClassVar

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import WHOLE_LIMIT, AngleUnit, Value
from hpbasic.numerics.decimal_contexts import exactly, rounding_to
from hpbasic.numerics.faults import SPLIT_EXPONENTS, BaseArithmetic, range_hint, read_literal
from hpbasic.numerics.firmware.functions import FirmwareFunctions
from hpbasic.numerics.formats import NumberFormat
from hpbasic.numerics.rounded import functions
from hpbasic.numerics.rounded.functions import ERROR_BOUND, RIGHT_ANGLES, Exact, Formula

_LARGEST_ANGLE_BITS = 33_220  # About 1E10000. To reduce a larger angle would take seconds.
_GUARD_BITS = 80
_MOST_BITS = 40_000


class RoundedArithmetic(BaseArithmetic):
    """The base of an arithmetic whose literals and functions are correctly rounded."""

    # A subclass of the type of values, whose instances can carry RND's seed as an attribute.
    _random_type: ClassVar[Callable[[Value], Value]]

    def __init__(self, number_format: NumberFormat) -> None:
        super().__init__()
        self.format = number_format
        self.name = number_format.name
        self.digits = number_format.digits
        self._trusted_digits = rounding_to(self.digits, ROUND_HALF_UP)
        self._generator = FirmwareFunctions()
        self.zero = self.from_int(0)
        self.one = self.from_int(1)
        machine_max = self._generator.to_exact(self._generator.machine_max)
        self.machine_max = self._round(machine_max) or self._largest()
        self.first_seed = self._random(self._generator.first_seed)

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in super().__getstate__().items() if name != "_mp"}

    @cached_property
    def pi(self) -> Value:
        return self._evaluate(functions.pi)

    @cached_property
    def _mp(self) -> Any:
        return functions.new_context()

    @abstractmethod
    def _round(self, x: Decimal) -> Value | None:
        """x rounded as a literal is, or None if it is out of range."""

    @abstractmethod
    def _largest(self) -> Value: ...

    def parse(self, text: str, /) -> Value:
        digits, last_place = read_literal(text)
        value = self._round(Decimal(f"{'-' if text[0] == '-' else ''}0{digits}E{last_place}"))
        if value is None:
            ends = range_hint(self.format, too_large=len(digits) + last_place > 0)
            raise BasicError(11, hint=f"the number is out of range: {ends}")
        return value

    def nearest(self, x: Value, /) -> int:
        return self._whole(x, ROUND_HALF_UP)

    def truncate(self, x: Value, /) -> int:
        return self._whole(x, ROUND_DOWN)

    def signum(self, x: Value, /) -> int:
        return self.compare(x, self.zero)

    def sqr(self, x: Value, /) -> Value:
        if self.signum(x) < 0:
            raise BasicError(52)
        return self._sqr(x)

    def log(self, x: Value, /) -> Value:
        return self._log(x) if self.signum(x) > 0 else self._log_of_nonpositive(x)

    def lgt(self, x: Value, /) -> Value:
        return self._lgt(x) if self.signum(x) > 0 else self._log_of_nonpositive(x)

    def exp(self, x: Value, /) -> Value:
        return self._evaluate(functions.exp, self._argument(x))

    def power(self, x: Value, y: Value, /) -> Value:
        if self.signum(x) == 0:
            return self._power_of_zero(y)
        if self.signum(x) > 0:
            return self._power(x, y, negative=False)
        if self.floor(y) != y:
            raise BasicError(54)
        return self._power(self.negate(x), y, negative=self._is_odd(y))

    def sin(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._of_angle("sin", x, unit)

    def cos(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._of_angle("cos", x, unit)

    def tan(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._of_angle("tan", x, unit)

    def atn(self, x: Value, unit: AngleUnit, /) -> Value:
        if unit == "RAD":
            return self._of_radians("atan", x)
        formula = partial(functions.arctangent_in, right_angle=RIGHT_ANGLES[unit])
        return self._evaluate(formula, self._argument(x))

    def rnd(self, argument: Value, state: Value, /) -> Value:
        self._generator.on_fault = self.on_fault
        if self.signum(argument) < 0:
            seed = self._to_seed(argument)
        else:
            seed = state.seed if hasattr(state, "seed") else self._to_seed(state)
        return self._random(self._generator.rnd(0, seed))

    def to_split(self, x: Value, /) -> Value:
        # In binary 0.3 is a trifle less than three tenths, and must not be chopped to 0.299999.
        exact = self.to_exact(x)
        short = rounding_to(6).plus(exact)
        if self._round(short) != x:
            trusted = rounding_to(max(self.digits, 7), ROUND_HALF_UP).plus(exact)
            short = rounding_to(6, ROUND_DOWN).plus(trusted)
        if short and short.adjusted() not in SPLIT_EXPONENTS:
            return self._outside_split(x, short.adjusted())
        return self._from_decimal(short)

    # A subclass may replace the next five with faster ways to the same results.

    def _sqr(self, x: Value) -> Value:
        return self._evaluate(functions.sqr, self._argument(x))

    def _log(self, x: Value) -> Value:
        return self._evaluate(functions.log, self._argument(x))

    def _lgt(self, x: Value) -> Value:
        return self._evaluate(functions.lgt, self._argument(x))

    def _power(self, x: Value, y: Value, *, negative: bool) -> Value:
        """For a positive x. The sign comes before the rounding, which may depend on it."""
        formula = partial(functions.power, negative=negative)
        return self._evaluate(formula, self._argument(x), self._argument(y))

    def _of_radians(self, name: str, x: Value) -> Value:
        return self._evaluate(partial(functions.of_radians, name=name), self._argument(x))

    def _of_angle(self, name: str, x: Value, unit: AngleUnit) -> Value:
        if unit == "RAD":
            if self._is_too_large_an_angle(x):
                self.on_fault(100)
                x = self.zero
            return self._of_radians(name, x)
        right_angle = RIGHT_ANGLES[unit]
        quadrant, rest = functions.in_right_angles(self.to_exact(x), right_angle)
        if name == "tan" and quadrant % 2 and not rest:
            return self._with_sign(self.machine_max, x)
        formula = functions.of_reduced_angle
        return self._evaluate(
            partial(formula, name=name, quadrant=quadrant, right_angle=right_angle), rest
        )

    def _is_too_large_an_angle(self, x: Value) -> bool:
        return functions.binary_exponent(self._argument(x)) >= _LARGEST_ANGLE_BITS

    def _evaluate(self, formula: Formula, *arguments: Exact) -> Value:
        """The formula's value, correctly rounded.

        If both ends of its error bound round to the same number, that is the answer. Otherwise it
        is worked out again with enough bits to tell SIN(x) from a tiny x. A value that still lies
        on the boundary between two results, as SIN(30) does when chopping, is exactly there.
        """
        bits = self.format.bits + _GUARD_BITS
        for _ in range(2):
            m, e = functions.approximate(self._mp, formula, arguments, bits)
            if not m:
                return self.zero
            value = self._round_binary(m - ERROR_BOUND, e)
            if value == self._round_binary(m + ERROR_BOUND, e):
                break
            extremity = max((abs(functions.binary_exponent(x)) for x in arguments), default=0)
            bits = 2 * bits + min(2 * extremity, _MOST_BITS)
        else:
            value = self._round_boundary(m, e)
        if value is not None:
            return value
        return self._overflow(negative=m < 0) if m.bit_length() + e > 0 else self._underflow()

    def _argument(self, x: Value) -> Exact:
        return self.to_exact(x)

    def _round_binary(self, m: int, e: int) -> Value | None:
        """Like `_round`, for m * 2**e."""
        return self._round(_as_decimal(m, e))

    def _round_boundary(self, m: int, e: int) -> Value | None:
        """Like `_round`, for the value or halfway point that m * 2**e is extremely close to."""
        return self._round(rounding_to(self.digits + 5).plus(_as_decimal(m, e)))

    def _from_decimal(self, x: Decimal) -> Value:
        value = self._round(x)
        if value is not None:
            return value
        return self._overflow(negative=x.is_signed()) if x.adjusted() > 0 else self._underflow()

    def _overflow(self, *, negative: bool) -> Value:
        self.on_fault(100)
        return self.negate(self._largest()) if negative else self._largest()

    def _underflow(self) -> Value:
        self.on_fault(101)
        return self.zero

    def _whole(self, x: Value, rounding: str) -> int:
        exact = self.to_exact(x)
        if exact and exact.adjusted() >= 100:
            return self.signum(x) * WHOLE_LIMIT
        return int(exact.to_integral_value(rounding, self._trusted_digits))

    def _is_odd(self, whole: Value) -> bool:
        return bool(exactly().remainder(self.to_exact(whole), 2))

    def _random(self, seed: Value) -> Value:
        """A value that remembers all twelve digits, so that any width keeps RND's sequence."""
        value = type(self)._random_type(self._from_decimal(self._generator.to_exact(seed)))
        value.seed = seed
        return value

    def _to_seed(self, x: Value) -> Value:
        """x as a value of the 9830. One beyond that machine's range is held to the range."""
        size = rounding_to(max(self.digits, 12), ROUND_HALF_UP).abs(self.to_decimal(x))
        size = min(max(size, Decimal("1E-99")), Decimal("9.99999999999E99"))
        return self._generator.multiply(self.signum(x), self._generator.parse(f"{size:E}"))


def _as_decimal(m: int, e: int) -> Decimal:
    """m * 2**e, to more digits than m has."""
    work = rounding_to(m.bit_length() // 3 + 5)
    return work.multiply(m, work.power(2, e))
