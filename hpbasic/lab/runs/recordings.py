"""Remembering the values that a run writes to a cassette or a disc, which keep only 12 digits."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from decimal import Decimal

from hpbasic.numerics.contract import Value
from hpbasic.numerics.decimal_contexts import rounding_to

_ROUGH = rounding_to(20)
_KEPT = Decimal("1E-5")  # a split number keeps the fewest digits, six
_SMALLEST, _LARGEST = Decimal("1E-99"), Decimal("9.99999999999E99")


class Recordings:
    """`to_exact` gives the number that a value holds."""

    def __init__(self, to_exact: Callable[[Value], Decimal]) -> None:
        self._to_exact = to_exact
        self._values: dict[Hashable, Value] = {}

    def write(self, place: Hashable, value: Value) -> None:
        """`place` is the spot on the medium."""
        self._values[place] = value

    def written(self, place: Hashable, read: Value) -> Value | None:
        """The value that this run wrote at `place`, if that is the number which came back."""
        value = self._values.get(place)
        if value is None or read is None:
            return None
        before, after = self._to_exact(value), self._to_exact(read)
        if before.copy_abs() < _SMALLEST or before.copy_abs() > _LARGEST:
            return value if not after or after.copy_abs() == _LARGEST else None
        change = _ROUGH.subtract(after, before).copy_abs()
        return value if change <= _ROUGH.multiply(before.copy_abs(), _KEPT) else None
