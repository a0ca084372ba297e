"""Functions that mpmath expects of a context and the machine lacks.

Each is the textbook formula on the machine's functions, as a BASIC program would define it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count
from typing import Any

from mpmath.ctx_base import StandardBaseContext


class DerivedFunctions:
    """A part of `ArithmeticContext`."""

    @property
    def e(self: Any) -> Any:
        return self.exp(1)

    @property
    def degree(self: Any) -> Any:
        return self.pi / 180

    def ceil(self: Any, x: Any) -> Any:
        return -self.floor(-self.mpf(x))

    def nint(self: Any, x: Any) -> Any:
        return round(self.mpf(x), 0)

    def frac(self: Any, x: Any) -> Any:
        return x - self.floor(x)

    def absmax(self: Any, x: Any) -> Any:
        return abs(self.convert(x))

    absmin = absmax

    def ldexp(self: Any, x: Any, n: int) -> Any:
        return self.mpf(self.mpf(x).as_fraction() * Fraction(2) ** n)

    def hypot(self: Any, x: Any, y: Any) -> Any:
        return self.sqrt(self.fsum(map(self.mpf, (x, y)), squared=True))

    def _nthroot(self: Any, x: Any, n: int) -> Any:
        return self.power(x, self.one / n)

    def cbrt(self: Any, x: Any) -> Any:
        return self.root(x, 3)

    def fac(self: Any, n: Any) -> Any:
        if not self.isint(n) or n < 0:
            raise ValueError(f"{n} has no factorial: it must be whole and not negative")
        return self.fprod(range(2, int(n) + 1))

    def sinpi(self: Any, x: Any) -> Any:
        return self.sin(self.mpf(x) * 180, "DEG")

    def cospi(self: Any, x: Any) -> Any:
        return self.cos(self.mpf(x) * 180, "DEG")

    def atan2(self: Any, y: Any, x: Any) -> Any:
        y, x = self.mpf(y), self.mpf(x)
        if not x:
            return self.sign(y) * self.pi / 2
        angle = self.atan(y / x)
        return angle if x > 0 else angle - self.pi if y < 0 else angle + self.pi

    def asin(self: Any, x: Any) -> Any:
        return self.atan2(x, self.sqrt(1 - self.power(x, 2)))

    def acos(self: Any, x: Any) -> Any:
        return self.atan2(self.sqrt(1 - self.power(x, 2)), x)

    def sinh(self: Any, x: Any) -> Any:
        return (self.exp(x) - self.exp(-self.mpf(x))) / 2

    def cosh(self: Any, x: Any) -> Any:
        return (self.exp(x) + self.exp(-self.mpf(x))) / 2

    def tanh(self: Any, x: Any) -> Any:
        decay = self.exp(-2 * self.fabs(x))
        return self.sign(x) * (1 - decay) / (1 + decay)

    def asinh(self: Any, x: Any) -> Any:
        return self.sign(x) * self.ln(self.fabs(x) + self.hypot(x, 1))

    def acosh(self: Any, x: Any) -> Any:
        return self.ln(x + self.sqrt(self.power(x, 2) - 1))

    def atanh(self: Any, x: Any) -> Any:
        return self.ln((self.one + x) / (self.one - x)) / 2

    def fsum(self: Any, terms: Any, absolute: bool = False, squared: bool = False) -> Any:
        return StandardBaseContext.fsum(self, map(self.mpf, terms), absolute, squared)

    def fdot(self: Any, xs: Any, ys: Any = None, conjugate: bool = False) -> Any:
        pairs = xs if ys is None else zip(xs, ys, strict=True)
        return self.fsum(self.mpf(x) * y for x, y in pairs)

    def diff(self: Any, f: Callable[..., Any], x: Any, n: Any = 1, **options: Any) -> Any:
        """mpmath's default step counts on extra precision; this one suits the digits there are."""
        if isinstance(n, int):
            options.setdefault("h", self.root(self.eps, n + 2) * max(1, self.fabs(x)))
        return StandardBaseContext.diff(self, f, x, n, **options)

    def diffs(
        self: Any, f: Callable[..., Any], x: Any, n: int | None = None, **options: Any
    ) -> Iterator[Any]:
        for order in count() if n is None else range(n + 1):
            yield self.diff(f, x, order, **options)
