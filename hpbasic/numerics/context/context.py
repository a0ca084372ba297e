"""Each arithmetic as an mpmath context, whose numbers call the interpreter's own operations."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from typing import Any, NoReturn

from mpmath import MPContext

from hpbasic.numerics.context.derived import DerivedFunctions
from hpbasic.numerics.context.number import Number, calculate, python_error
from hpbasic.numerics.contract import AngleUnit, Matrix
from hpbasic.numerics.decimal_contexts import rounding_to
from hpbasic.numerics.registry import ArithmeticChoice, arithmetic_name, make_arithmetic


def context_for(name: ArithmeticChoice) -> ArithmeticContext:
    """The context of this arithmetic. It has no settings, so one serves every caller."""
    return _context_named(arithmetic_name(name))


@cache
def _context_named(name: str) -> ArithmeticContext:
    return ArithmeticContext(name)


def _raise_unless_underflow(number: int) -> None:
    if number != 101:  # As with a float, a result that is too small becomes zero.
        raise python_error(number)


class ArithmeticContext(DerivedFunctions):
    """A context of real numbers at a fixed precision.

    mpmath's algorithms raise `prec` as they work. That is ignored, or their results would no
    longer show what this arithmetic gives.
    """

    pretty = False
    # mpmath's names for norms and for open intervals; no number has these values.
    inf = math.inf
    ninf = -math.inf

    def __init__(self, name: str) -> None:
        self.arithmetic = arithmetic = make_arithmetic(name)
        arithmetic.on_fault = _raise_unless_underflow
        self.mpf: type[Number] = type(
            "mpf", (Number,), {"__slots__": (), "arithmetic": arithmetic, "context": self}
        )
        super().__init__()
        self.matrix: Any = _matrix_type(self)
        self._wide = MPContext()  # It lays numbers out for `nstr`, and its precision never changes.
        self.zero, self.one = self.mpf(0), self.mpf(1)
        self.pi = self.mpf.holding(arithmetic.pi)
        self.radix = arithmetic.format.radix
        self.eps = self.mpf(arithmetic.format.epsilon)

    def __repr__(self) -> str:
        return f"<mpmath context {self.arithmetic.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return context_for, (self.arithmetic.name,)

    prec = property(lambda self: self.arithmetic.format.bits, lambda self, bits: None)
    dps = property(lambda self: self.arithmetic.digits, lambda self, digits: None)

    def extraprec(self, *_: Any, **__: Any) -> AbstractContextManager[None]:
        return nullcontext()

    extradps = workprec = workdps = extraprec

    def _needs_extra_digits(self, *_: Any, **__: Any) -> NoReturn:
        raise self.lacks_precision("this result")

    chebyfit = invertlaplace = odefun = polyroots = quadosc = sumap = sumem = _needs_extra_digits

    # ---- numbers ----

    def convert(self, x: Any, strings: bool = True) -> Any:
        if isinstance(x, float | str) and str(x).lstrip("+-") == "inf":
            return float(x)
        return self.mpf(x)

    def mpc(self, *_: Any) -> NoReturn:
        raise ValueError(f"{self.arithmetic.name} has no complex numbers")

    def nstr(self, x: Any, n: int = 6, **options: Any) -> str:
        """A number, matrix, list or tuple with n significant digits; the options are mpmath's."""
        if isinstance(x, list | tuple):
            items = ", ".join(self.nstr(item, n, **options) for item in x)
            return f"[{items}]" if isinstance(x, list) else f"({items})"
        if isinstance(x, self.matrix):
            return self.matrix_text(x, n, **options)
        if isinstance(x, Number):
            x = x.as_decimal()
        if not isinstance(x, Decimal):
            return str(x)
        shown = rounding_to(n, ROUND_HALF_UP).plus(x)
        return str(self._wide.nstr(self._wide.mpf(str(shown), prec=4 * n + 64), n, **options))

    def isinf(self, x: Any) -> bool:
        return isinstance(x, float) and math.isinf(x)

    def isnan(self, x: Any) -> bool:
        return isinstance(x, float) and math.isnan(x)

    def isfinite(self, x: Any) -> bool:
        return not self.isinf(x) and not self.isnan(x)

    def isint(self, x: Any) -> bool:
        return self.mpf(x).as_integer_ratio()[1] == 1

    def mag(self, x: Any) -> float:
        """A whole n, within one or two of the least, with abs(x) <= 2**n."""
        numerator, denominator = self.mpf(x).as_integer_ratio()
        return numerator.bit_length() - denominator.bit_length() + 1 if numerator else self.ninf

    # ---- the machine's functions ----

    def sqrt(self, x: Any) -> Any:
        return self._apply(self.arithmetic.sqr, x)

    def ln(self, x: Any, **_: Any) -> Any:
        return self._apply(self.arithmetic.log, x)

    def log10(self, x: Any) -> Any:
        return self._apply(self.arithmetic.lgt, x)

    def exp(self, x: Any) -> Any:
        return self._apply(self.arithmetic.exp, x)

    def floor(self, x: Any) -> Any:
        return self._apply(self.arithmetic.floor, x)

    def sin(self, x: Any, unit: AngleUnit = "RAD") -> Any:
        return self._apply(self.arithmetic.sin, x, _checked(unit))

    def cos(self, x: Any, unit: AngleUnit = "RAD") -> Any:
        return self._apply(self.arithmetic.cos, x, _checked(unit))

    def tan(self, x: Any, unit: AngleUnit = "RAD") -> Any:
        return self._apply(self.arithmetic.tan, x, _checked(unit))

    def atan(self, x: Any, unit: AngleUnit = "RAD") -> Any:
        return self._apply(self.arithmetic.atn, x, _checked(unit))

    def _apply(self, function: Callable[..., Any], x: Any, *more: Any) -> Any:
        return self.mpf.holding(calculate(function, self.mpf(x).value, *more))

    # ---- the machine's MAT ----

    def inverse(self, a: Any) -> Any:
        """MAT INV."""
        return self._from_rows(calculate(self.arithmetic.mat_invert, self._square(a), "full"))

    def det(self, a: Any) -> Any:
        """DET."""
        return self.mpf.holding(self.arithmetic.determinant(self._square(a), "full"))

    def _square(self, a: Any) -> Matrix:
        a = self.matrix(a)
        if a.rows != a.cols:
            raise python_error(66)
        return _to_rows(a)

    def _from_rows(self, rows: Matrix) -> Any:
        return self.matrix([list(map(self.mpf.holding, row)) for row in rows])


def _checked(unit: AngleUnit) -> AngleUnit:
    if unit not in ("RAD", "DEG", "GRAD"):
        raise ValueError(f"the unit of angle is 'RAD', 'DEG' or 'GRAD', not {unit!r}")
    return unit


def _to_rows(a: Any) -> Matrix:
    return [[x.value for x in row] for row in a.tolist()]


def _matrix_type(context: ArithmeticContext) -> type:
    """mpmath's matrix, with products made by the MAT kernel and pickles that keep the context."""
    generic = context.matrix

    def multiply(a: Any, b: Any) -> Any:
        if isinstance(b, generic) and a.cols == b.rows and a.rows * a.cols * b.cols:
            rows = context.arithmetic.mat_multiply(_to_rows(a), _to_rows(b), "full")
            return context._from_rows(rows)
        return generic.__mul__(a, b)

    def reduce(a: Any) -> tuple[Any, ...]:
        return _restore_matrix, (context, a.tolist())

    return type("matrix", (generic,), {"__mul__": multiply, "__reduce__": reduce})


def _restore_matrix(context: ArithmeticContext, rows: list[list[Number]]) -> Any:
    return context.matrix(rows)
