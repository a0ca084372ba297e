"""Elementary functions of a Decimal, to any number of digits."""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property
from typing import Any

from hpbasic.numerics.decimal_contexts import rounding_to

GUARD_DIGITS = 15
# Up to here `decimal` is quick enough, and spares a short report the import of mpmath.
_MOST_DIGITS_WITHOUT_MPMATH = 150


class Elementary:
    """Results are right to `digits` digits for an argument that is off by a few guard digits."""

    def __init__(self, digits: int) -> None:
        self._digits = digits
        self._context = rounding_to(digits + GUARD_DIGITS)

    @cached_property
    def _mp(self) -> Any:
        from mpmath import MPContext

        context = MPContext()
        context.dps = self._digits + GUARD_DIGITS
        return context

    @cached_property
    def pi(self) -> Decimal:
        """With the guard digits."""
        return self._to_decimal(+self._mp.pi)

    def value(self, name: str, x: Decimal) -> Decimal:
        """`name` is "exp", "ln", "sin", "cos" or "atan"."""
        if name in ("exp", "ln") and self._digits <= _MOST_DIGITS_WITHOUT_MPMATH:
            result: Decimal = getattr(rounding_to(self._digits + 2), name)(x)
            return result
        x = self._context.plus(x)
        exponent = int(x.as_tuple().exponent)
        argument = self._mp.mpf(int(self._context.scaleb(x, -exponent)))
        return self._to_decimal(getattr(self._mp, name)(argument * self._mp.mpf(10) ** exponent))

    def _to_decimal(self, x: Any) -> Decimal:
        mp, context = self._mp, self._context
        fraction, exponent = mp.frexp(x)
        whole = Decimal(int(mp.ldexp(fraction, mp.prec)))
        return context.multiply(whole, context.power(2, int(exponent) - mp.prec))
