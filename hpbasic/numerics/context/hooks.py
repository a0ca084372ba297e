"""The few private parts of mpmath that a context of one's own has to touch.

mpmath documents no way to write a new context. Everything that relies on its internals is here, so
that a new release of mpmath can break only this module. tests/numerics/context/test_hooks.py
exercises each hook.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, NoReturn

from mpmath import MPContext
from mpmath.calculus.quadrature import GaussLegendre
from mpmath.ctx_base import StandardBaseContext


class ReadableByMpmath:
    """Lets mpmath's own contexts convert a number that has the method `as_decimal`."""

    __slots__ = ()

    def _mpmath_(self: Any, precision: int, rounding: str) -> str:
        return str(self.as_decimal())


class RealContext(StandardBaseContext):  # type: ignore[misc]
    """mpmath's algorithms, set up for real numbers whose precision cannot be raised."""

    _fixed_precision = True

    def __init__(self) -> None:
        super().__init__()
        self._gauss_legendre = _GaussLegendre(self)
        self._init_aliases()

    @classmethod
    def _wrap_specfun(cls, name: str, function: Callable[..., Any], convert: bool) -> None:
        """mpmath calls this to add each of its generic functions. Our own take precedence."""

        @wraps(function)
        def converting(self: RealContext, *arguments: Any, **options: Any) -> Any:
            return function(self, *map(self.convert, arguments), **options)

        if not hasattr(cls, name):
            setattr(cls, name, converting if convert else function)

    def _is_real_type(self, x: Any) -> bool:
        return not isinstance(x, complex)

    def _is_complex_type(self, x: Any) -> bool:
        return isinstance(x, complex)

    def _nthroot(self, x: Any, n: int) -> Any:
        return self.power(x, self.one / n)

    def matrix_text(self, a: Any, digits: int, **options: Any) -> str:
        """A matrix as `nstr` shows it."""
        return str(a.__nstr__(digits, **options))

    def adaptive_extrapolation(self, *_: Any, **__: Any) -> NoReturn:
        """`limit` comes here, and so do `nsum` and `nprod` when their range is infinite."""
        raise self.lacks_precision("a limit, or an infinite sum or product,")

    def lacks_precision(self, what: str) -> NotImplementedError:
        """The error for an algorithm whose answer would be wrong without extra digits."""
        return NotImplementedError(
            f"mpmath finds {what} by working with extra digits, and the precision of {self!r} is"
            " fixed: use mpmath.mp for this"
        )


class _GaussLegendre(GaussLegendre):  # type: ignore[misc]
    """Takes its nodes as constants: the search for them never ends without extra precision."""

    def calc_nodes(self, degree: int, prec: int, verbose: bool = False) -> list[tuple[Any, ...]]:
        wide = MPContext()
        wide.prec = 2 * prec
        nodes = GaussLegendre(wide).calc_nodes(degree, prec)
        return [tuple(map(self.ctx.mpf, node)) for node in nodes]
