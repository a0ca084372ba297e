"""What binary:N, decimal:N and double share: the machine's rules, with correct rounding."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Mapping
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from typing import ClassVar, TypeAlias

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import WHOLE_LIMIT, AngleUnit, Value
from hpbasic.numerics.faults import SPLIT_EXPONENTS, BaseArithmetic, read_literal
from hpbasic.numerics.firmware.functions import FirmwareFunctions
from hpbasic.numerics.rounded import trigonometry
from hpbasic.numerics.rounded.decimal_contexts import exactly, rounding_to

# Ranges end where one operation or one printed number would begin to take seconds.
LARGEST_EXPONENT = 999_999
LARGEST_RADIANS_EXPONENT = 9_999

_Trigonometric: TypeAlias = Callable[[Decimal, AngleUnit, int], Decimal | None]


class RoundedArithmetic(BaseArithmetic):
    # A subclass of the type of values, whose instances can carry an attribute.
    _random_type: ClassVar[Callable[[Value], Value]]

    def __init__(self, name: str, digits: int) -> None:
        super().__init__()
        self.name = name
        self.digits = digits
        self._layout = rounding_to(digits, ROUND_HALF_UP)
        self._in_radians: Mapping[str, Callable[[Value], Value]] = {}  # faster than trigonometry.py
        self._generator = FirmwareFunctions()
        self._generator.on_fault = lambda number: self.on_fault(number)
        self.zero = self.from_int(0)
        self.one = self.from_int(1)
        self.pi = self._from_decimal(trigonometry.pi(digits))
        self.machine_max = self._from_machine(self._generator.machine_max)
        self.first_seed = self._random(self._generator.first_seed)

    @abstractmethod
    def _round(self, x: Decimal) -> Value | None:
        """The nearest value, or None if x is out of range."""

    @abstractmethod
    def _largest(self) -> Value: ...
    @abstractmethod
    def _sqr(self, x: Value) -> Value: ...
    @abstractmethod
    def _log(self, x: Value) -> Value: ...
    @abstractmethod
    def _lgt(self, x: Value) -> Value: ...
    @abstractmethod
    def _power(self, x: Value, y: Value) -> Value:
        """For positive x."""

    def parse(self, text: str, /) -> Value:
        digits, last_place = read_literal(text)
        value = self._round(Decimal(f"{'-' if text[0] == '-' else ''}0{digits}E{last_place}"))
        if value is None:
            raise BasicError(11, hint=f"the number is beyond the range of {self.name}")
        return value

    def to_decimal(self, x: Value, /) -> Decimal:
        return self._layout.plus(self.to_exact(x))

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

    def power(self, x: Value, y: Value, /) -> Value:
        if self.signum(x) == 0:
            return self._power_of_zero(y)
        if self.signum(x) > 0:
            return self._power(x, y)
        if self.floor(y) != y:
            raise BasicError(54)
        size = self._power(self.negate(x), y)
        return self.negate(size) if self._is_odd(y) else size

    def sin(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._of_angle(trigonometry.sin, x, unit)

    def cos(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._of_angle(trigonometry.cos, x, unit)

    def tan(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._of_angle(trigonometry.tan, x, unit)

    def atn(self, x: Value, unit: AngleUnit, /) -> Value:
        return self._trigonometric(trigonometry.atn, x, unit)

    def rnd(self, argument: Value, state: Value, /) -> Value:
        if self.signum(argument) < 0:
            seed = self._to_machine(argument)
        else:
            seed = state.seed if hasattr(state, "seed") else self._to_machine(state)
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
        return int(exact.to_integral_value(rounding, self._layout))

    def _is_odd(self, whole: Value) -> bool:
        return bool(exactly().remainder(self.to_exact(whole), 2))

    def _of_angle(self, function: _Trigonometric, x: Value, unit: AngleUnit) -> Value:
        if unit == "RAD" and self._decade(x) > LARGEST_RADIANS_EXPONENT:
            self.on_fault(100)
            x = self.zero
        return self._trigonometric(function, x, unit)

    def _decade(self, x: Value) -> int:
        """The decimal exponent of x, give or take one."""
        return self.to_exact(x).adjusted()

    def _trigonometric(self, function: _Trigonometric, x: Value, unit: AngleUnit) -> Value:
        if unit == "RAD" and self._in_radians:
            return self._in_radians[function.__name__](x)
        result = function(self.to_exact(x), unit, self.digits)
        if result is None:
            return self._with_sign(self.machine_max, x)
        return self._from_decimal(result)

    def _random(self, seed: Value) -> Value:
        """A value that remembers all twelve digits, so that any width keeps RND's sequence."""
        value = type(self)._random_type(self._from_machine(seed))
        value.seed = seed
        return value

    def _from_machine(self, x: Value) -> Value:
        return self._from_decimal(self._generator.to_exact(x))

    def _to_machine(self, x: Value) -> Value:
        """A seed; one beyond the machine's range is held to it."""
        size = min(
            max(self.to_decimal(x).copy_abs(), Decimal("1E-99")), Decimal("9.99999999999E99")
        )
        return self._generator.multiply(self.signum(x), self._generator.parse(f"{size:E}"))
