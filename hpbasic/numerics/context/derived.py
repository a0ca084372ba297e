"""Functions that mpmath expects of a context and the machine lacks.

Each is the textbook formula on the machine's functions, as a BASIC program would define it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count
from typing import Any

from hpbasic.numerics.context.derivatives import derivative
from hpbasic.numerics.context.hooks import RealContext


class DerivedFunctions(RealContext):
    """A part of `ArithmeticContext`."""

    @property
    def e(self) -> Any:
        return self.exp(1)

    @property
    def degree(self) -> Any:
        return self.pi / 180

    def ceil(self, x: Any) -> Any:
        return -self.floor(-self.mpf(x))

    def nint(self, x: Any) -> Any:
        return round(self.mpf(x), 0)

    def frac(self, x: Any) -> Any:
        return x - self.floor(x)

    def absmax(self, x: Any) -> Any:
        return abs(self.convert(x))

    absmin = absmax

    def ldexp(self, x: Any, n: int) -> Any:
        return self.mpf(self.mpf(x).as_fraction() * Fraction(2) ** n)

    def hypot(self, x: Any, y: Any) -> Any:
        return self.sqrt(self.fsum(map(self.mpf, (x, y)), squared=True))

    def cbrt(self, x: Any) -> Any:
        return self.root(x, 3)

    def fac(self, n: Any) -> Any:
        if not self.isint(n) or n < 0:
            raise ValueError(f"{n} has no factorial: it must be whole and not negative")
        return self.fprod(range(2, int(n) + 1))

    def sinpi(self, x: Any) -> Any:
        return self.sin(self.mpf(x) * 180, "DEG")

    def cospi(self, x: Any) -> Any:
        return self.cos(self.mpf(x) * 180, "DEG")

    def atan2(self, y: Any, x: Any) -> Any:
        y, x = self.mpf(y), self.mpf(x)
        if not x:
            return self.sign(y) * self.pi / 2
        angle = self.atan(y / x)
        return angle if x > 0 else angle - self.pi if y < 0 else angle + self.pi

    def asin(self, x: Any) -> Any:
        return self.atan2(x, self.sqrt(1 - self.power(x, 2)))

    def acos(self, x: Any) -> Any:
        return self.atan2(self.sqrt(1 - self.power(x, 2)), x)

    def sinh(self, x: Any) -> Any:
        return (self.exp(x) - self.exp(-self.mpf(x))) / 2

    def cosh(self, x: Any) -> Any:
        return (self.exp(x) + self.exp(-self.mpf(x))) / 2

    def tanh(self, x: Any) -> Any:
        decay = self.exp(-2 * self.fabs(x))
        return self.sign(x) * (1 - decay) / (1 + decay)

    def asinh(self, x: Any) -> Any:
        return self.sign(x) * self.ln(self.fabs(x) + self.hypot(x, 1))

    def acosh(self, x: Any) -> Any:
        return self.ln(x + self.sqrt(self.power(x, 2) - 1))

    def atanh(self, x: Any) -> Any:
        return self.ln((self.one + x) / (self.one - x)) / 2

    def fsum(self, terms: Any, absolute: bool = False, squared: bool = False) -> Any:
        return super().fsum(map(self.mpf, terms), absolute, squared)

    def fdot(self, xs: Any, ys: Any = None, conjugate: bool = False) -> Any:
        pairs = xs if ys is None else zip(xs, ys, strict=True)
        return self.fsum(self.mpf(x) * y for x, y in pairs)

    def diff(self, f: Callable[..., Any], x: Any, n: Any = 1, **options: Any) -> Any:
        """The nth derivative. Raises `NoConvergence` if the digits are too few to find it."""
        own_way = options.get("h") is None and options.get("method", "step") == "step"
        if own_way and isinstance(n, int) and n > 0:
            return derivative(self, f, self.mpf(x), n, options.get("direction", 0))
        if own_way and n == 0:
            return f(self.mpf(x))
        return super().diff(f, x, n, **options)

    def diffs(
        self, f: Callable[..., Any], x: Any, n: int | None = None, **options: Any
    ) -> Iterator[Any]:
        for order in count() if n is None else range(n + 1):
            yield self.diff(f, x, order, **options)
