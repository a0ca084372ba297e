"""A fitted parameter, as every kind of fit reports it."""

from __future__ import annotations

from decimal import Context, Decimal
from typing import Any, NamedTuple

_ROUGH = Context(prec=6, traps=[])


class Parameter(NamedTuple):
    """`error` is the standard error, and `interval` the 95% confidence interval.

    Both are None for a parameter on a bound, and when there are only as many rows as parameters.
    """

    name: str
    value: float
    error: float | None
    correct_digits: float | None
    on_bound: bool
    interval: tuple[float, float] | None

    def as_dict(self) -> dict[str, Any]:
        return self._asdict() | {"interval": self.interval and list(self.interval)}


def correct_digits(value: Decimal, true: Decimal, scale: Decimal, most: int) -> float:
    """How many digits of `scale`, at most `most`, lie above the error of the value."""
    error = _ROUGH.subtract(value, true).copy_abs()
    if not error:
        return float(most)
    digits = float(_ROUGH.log10(_ROUGH.divide(scale, error)))
    return round(min(max(digits, 0.0), float(most)), 1)
