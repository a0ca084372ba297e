"""Evaluates expressions in Python, a whole column at a time.

The fit itself is done in BASIC. Python evaluates a model in floats to look for a start, and in
many decimal digits to check the data and the answer.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from decimal import Context, Decimal, localcontext
from functools import cached_property, partial
from itertools import repeat
from typing import Any

from hpbasic.fitting.formulas.expressions import Expression, parts_of

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negate": operator.neg,
    "abs": abs,
    "sign": lambda u: type(u)(1 if u > 0 else -1 if u < 0 else 0),
    "nonzero": lambda u: u or u + 1,
}
_LARGEST_ANGLE = Decimal("1E100")


def _power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except OverflowError:
        return math.exp(300)  # As for exp, a huge power in a divisor must still give 0.


class Floats:
    """Fast numbers. An operation without a value raises `ArithmeticError` or `ValueError`."""

    def constant(self, part: Expression) -> Any:
        return float(part.value) if part.is_number else math.pi

    def operation(self, kind: str) -> Callable[..., Any]:
        special: dict[str, Callable[..., Any]] = {
            "^": _power,
            "exp": lambda u: math.exp(u if u < 300 else 300),  # 1/(1+exp(u)) must still be 0.
            "log0": lambda u: math.log(u or 1),
        }
        return _OPERATIONS.get(kind) or special.get(kind) or getattr(math, kind)


class Decimals(Floats):
    """Numbers of many digits, for use inside `with numbers.in_force()`. Faults give NaN."""

    def __init__(self, digits: int) -> None:
        self._context = Context(prec=digits, Emax=999_999, Emin=-999_999, traps=[])
        self.digits = digits

    def in_force(self) -> AbstractContextManager[Context]:
        return localcontext(self._context)

    def constant(self, part: Expression) -> Any:
        return part.value if part.is_number else Decimal(str(+self._mpmath.pi))

    def operation(self, kind: str) -> Callable[..., Any]:
        special: dict[str, Callable[..., Any]] = {
            "^": lambda u, v: u**v if v else Decimal(1),
            "exp": Decimal.exp,
            "log": Decimal.ln,
            "log0": lambda u: (u or Decimal(1)).ln(),
            "sqrt": Decimal.sqrt,
        }
        return _OPERATIONS.get(kind) or special.get(kind) or partial(self._by_mpmath, kind)

    @cached_property
    def _mpmath(self) -> Any:
        from mpmath import MPContext

        context = MPContext()
        context.dps = self.digits
        return context

    def _by_mpmath(self, kind: str, u: Decimal) -> Decimal:
        if not abs(u) < _LARGEST_ANGLE:
            return Decimal("NaN")
        top, bottom = u.as_integer_ratio()
        found = getattr(self._mpmath, kind)(self._mpmath.mpf(top) / bottom)
        return Decimal("NaN" if found.imag else str(found.real))


class Evaluator:
    """Evaluates some expressions again and again, at the same columns and new parameters."""

    def __init__(
        self, roots: Sequence[Expression], columns: Mapping[str, list[Any]], numbers: Floats
    ) -> None:
        parts = parts_of(roots)
        place = {part: index for index, part in enumerate(parts)}
        self._rows = len(next(iter(columns.values()), [None]))
        self._roots = [place[root] for root in roots]
        # Each part has a list with a value for every row, or one value that holds for all rows.
        self._values: list[Any] = [None] * len(parts)
        self._parameters: dict[str, int] = {}
        self._steps: list[tuple[int, Callable[..., Any], list[int]]] = []
        for index, part in enumerate(parts):
            if part.operands:
                step = index, numbers.operation(part.kind), [place[u] for u in part.operands]
                if part.names <= columns.keys():
                    self._take(*step)
                else:
                    self._steps.append(step)
            elif part.name and part.name not in columns:
                self._parameters[part.name] = index
            else:
                self._values[index] = columns[part.name] if part.name else numbers.constant(part)

    def __call__(self, parameters: Mapping[str, Any]) -> list[list[Any]]:
        """A column of values for each expression."""
        for name, index in self._parameters.items():
            self._values[index] = parameters[name]
        for step in self._steps:
            self._take(*step)
        found = (self._values[index] for index in self._roots)
        return [each if type(each) is list else [each] * self._rows for each in found]

    def _take(self, index: int, operation: Callable[..., Any], operands: list[int]) -> None:
        values = [self._values[each] for each in operands]
        if type(values[0]) is list or type(values[-1]) is list:
            columns = [each if type(each) is list else repeat(each) for each in values]
            self._values[index] = list(map(operation, *columns))
        else:
            self._values[index] = operation(*values)


def dot(one: Sequence[Any], other: Sequence[Any]) -> Any:
    return sum(map(operator.mul, one, other))
