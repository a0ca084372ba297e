"""Arithmetics that charge for their work, whose cost depends on the digits of the operands.

The 9830 multiplies by adding once for each unit of each digit, so 9.99*X takes much longer than
1*X. It divides and finds its functions in a similar way.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial
from math import atan, log, pi
from typing import Any

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import AngleUnit, Arithmetic, Matrix, Precision, Value
from hpbasic.numerics.firmware.arithmetic import FirmwareArithmetic
from hpbasic.numerics.firmware.functions import FirmwareFunctions
from hpbasic.numerics.firmware.values import SMALL_PAIRS, as_pair
from hpbasic.numerics.formats import HP9830
from hpbasic.runtime.events import ignore
from hpbasic.runtime.timing.tally import Tally

# The firmware builds an argument up from these, taking each as many times as it will go.
_LOGARITHMS = [log(1 + 10**-j) for j in range(12)]
_ARCTANGENTS = [atan(10**-j) for j in range(6)]
_RIGHT_ANGLES = {"RAD": pi / 2, "DEG": 90, "GRAD": 100}

# A MAT statement with more multiplications than this has no room on the hardware. It is charged
# by its shape alone, for digits of average size.
_MOST_TERMS = 50_000
_AVERAGE_DIGIT_SUM = 54


def metered(arithmetic: Arithmetic, tally: Tally) -> Arithmetic:
    """An arithmetic that gives the same results, and charges what the 9830 would spend on them."""
    return Meter(tally) if arithmetic.format == HP9830 else _Accompanied(arithmetic, Meter(tally))


class Meter(FirmwareFunctions):
    """The 9830's arithmetic. Functions and MAT also pay for the operations inside them."""

    is_singular = FirmwareArithmetic.is_singular

    def __init__(self, tally: Tally) -> None:
        super().__init__()
        self._charge = tally.charge

    def compare(self, x: Value, y: Value, /) -> int:
        self._charge("comparison")
        return super().compare(x, y)

    def add(self, x: Value, y: Value, /) -> Value:
        if x and y:
            xm, xe = x if type(x) is tuple else SMALL_PAIRS.get(x) or as_pair(x)
            ym, ye = y if type(y) is tuple else SMALL_PAIRS.get(y) or as_pair(y)
            self._charge("sum of like signs" if xm * ym > 0 else "sum of unlike signs")
            if xe != ye:
                self._charge("digit shifted for a sum", min(abs(xe - ye), 12))
        else:
            self._charge("sum with zero")
        return super().add(x, y)

    def subtract(self, x: Value, y: Value, /) -> Value:
        return self.add(x, self.negate(y))

    def multiply(self, x: Value, y: Value, /) -> Value:
        self._charge("product")
        self._charge("unit in the left factor's digits", _digit_sum(_digits(x)))
        return super().multiply(x, y)

    def divide(self, x: Value, y: Value, /) -> Value:
        quotient = super().divide(x, y)
        self._charge_digits("quotient", quotient)
        return quotient

    def sqr(self, x: Value, /) -> Value:
        root = super().sqr(x)
        self._charge_digits("square root", root)
        return root

    def log(self, x: Value, /) -> Value:
        if (m := as_pair(x)[0]) > 0:
            self._charge("logarithm")
            self._charge("step of a logarithm", _steps(log(1e12 / m), _LOGARITHMS))
        return super().log(x)

    def exp(self, x: Value, /) -> Value:
        if x:
            self._charge("exponential")
            self._charge("step of an exponential", _steps(_size(x) % log(10), _LOGARITHMS))
        return super().exp(x)

    def sin(self, x: Value, unit: AngleUnit, /) -> Value:
        self._charge_tangent(x, unit)
        return super().sin(x, unit)

    def tan(self, x: Value, unit: AngleUnit, /) -> Value:
        self._charge_tangent(x, unit)
        return super().tan(x, unit)

    def atn(self, x: Value, unit: AngleUnit, /) -> Value:
        if len(_digits(x)) > 1 or _digit_sum(_digits(x)) > 1:  # A power of ten needs one step.
            tangent = min(_size(x), 1 / _size(x))
            self._charge("arc tangent")
            self._charge("step of an arc tangent", _steps(atan(tangent), _ARCTANGENTS))
        return super().atn(x, unit)

    def to_split(self, x: Value, /) -> Value:
        self._charge("value stored as split")
        return super().to_split(x)

    def to_integer(self, x: Value, /) -> Value:
        self._charge("value stored as an integer")
        return super().to_integer(x)

    def mat_multiply(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        terms = len(a) * len(b) * len(b[0])
        self._charge("term of a matrix product", terms)
        if terms > _MOST_TERMS:
            return self._unmetered(terms).mat_multiply(a, b, precision)
        return super().mat_multiply(a, b, precision)

    def _gauss_jordan(self, source: Matrix, precision: Precision) -> tuple[Matrix, Value]:
        size = len(source)
        self._charge("term of an inversion", size**3)
        self._charge("element of an inversion", size**2)
        if size**3 > _MOST_TERMS:
            return self._unmetered(size**3)._gauss_jordan(source, precision)
        return super()._gauss_jordan(source, precision)

    def _unmetered(self, terms: int) -> FirmwareArithmetic:
        """Charge for this many average multiplications and sums, and return a quick arithmetic."""
        self._charge("product", terms)
        self._charge("unit in the left factor's digits", terms * _AVERAGE_DIGIT_SUM)
        self._charge("sum of unlike signs", terms)
        quick = FirmwareArithmetic()
        quick.on_fault = self.on_fault
        return quick

    def _charge_digits(self, kind: str, result: Value) -> None:
        """The firmware finds a result digit by digit, and stops when nothing is left over."""
        digits = _digits(result)
        self._charge(kind)
        self._charge(f"digit of a {kind}", len(digits))
        self._charge(f"unit in a {kind}'s digits", _digit_sum(digits))

    def _charge_tangent(self, x: Value, unit: AngleUnit) -> None:
        angle = _size(x) / _RIGHT_ANGLES[unit] * pi / 2 % (2 * pi)
        if angle >= 1:  # The firmware then works with the distance to the next right angle.
            angle = -angle % (pi / 2)
        if angle > 1e-6:
            self._charge("tangent")
            self._charge("step of a tangent", _steps(angle, _ARCTANGENTS))


class _Accompanied:
    """Another arithmetic, each of whose operations is repeated on a meter to find its cost."""

    _COSTLY = (
        *("add", "subtract", "multiply", "divide", "power", "compare", "relate", "rnd"),
        *("sqr", "log", "lgt", "exp", "sin", "cos", "tan", "atn", "to_split", "to_integer"),
        *("mat_add", "mat_subtract", "mat_scale", "mat_multiply", "mat_invert", "determinant"),
    )

    def __init__(self, arithmetic: Arithmetic, meter: Meter) -> None:
        self._arithmetic, self._meter = arithmetic, meter
        meter.on_fault = ignore

    @property
    def on_fault(self) -> Callable[[int], None]:
        return self._arithmetic.on_fault

    @on_fault.setter
    def on_fault(self, report: Callable[[int], None]) -> None:
        self._arithmetic.on_fault = report

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # `copy` and `pickle` ask before there is an arithmetic.
            raise AttributeError(name)
        return (
            partial(self._both, name) if name in self._COSTLY else getattr(self._arithmetic, name)
        )

    def _both(self, name: str, *arguments: Any) -> Any:
        first = name == "relate"  # Its first argument is no value.
        with suppress(BasicError):
            getattr(self._meter, name)(*arguments[:first], *map(self._on_9830, arguments[first:]))
        return getattr(self._arithmetic, name)(*arguments)

    def _on_9830(self, argument: Any) -> Any:
        """The same value or matrix with twelve digits. Out of range, it keeps only the digits."""
        if isinstance(argument, str):
            return argument
        if isinstance(argument, list):
            return list(map(self._on_9830, argument))
        number: Decimal = self._arithmetic.to_decimal(argument)
        text = f"{number:E}"
        return self._meter.parse(text if abs(number.adjusted()) < 100 else text.partition("E")[0])


def _digits(x: Value) -> bytes:
    """The significant digits as characters, without zeros at the end."""
    return (b"%d" % abs(x if type(x) is int else x[0])).rstrip(b"0")


def _digit_sum(digits: bytes) -> int:
    return sum(digits) - ord("0") * len(digits)


def _size(x: Value) -> float:
    m, e = as_pair(x)
    return abs(m) * 10.0 ** (e - 11)


def _steps(size: float, pieces: Sequence[float]) -> float:
    """How many pieces make up `size`, when the largest that fits is always taken."""
    steps = 0.0
    for piece in pieces:
        count, size = divmod(size, piece)
        steps += count
    return steps
