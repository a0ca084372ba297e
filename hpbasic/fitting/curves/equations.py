"""Normal equations, for Python's side of a fit. They work in floats and in decimals alike."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from hpbasic.fitting.formulas.evaluation import dot


def normal_matrix(columns: Sequence[Sequence[Any]]) -> list[list[Any]]:
    """The lower triangle of the products of the columns."""
    return [[dot(one, other) for other in columns[: at + 1]] for at, one in enumerate(columns)]


class Factored:
    """L D L' of a symmetric matrix, given by its lower triangle.

    A column whose pivot is at most `tolerance` times its diagonal is `dependent` on those before
    it. It is left out, and its part of a solution is 0.
    """

    def __init__(self, matrix: Sequence[Sequence[Any]], tolerance: Any) -> None:
        self._lower: list[list[Any]] = []
        self._inverse_pivots: list[Any] = []
        self.dependent: list[int] = []
        for at, row in enumerate(matrix):
            reduced = self._forward(row[:at])
            factors = [a * b for a, b in zip(reduced, self._inverse_pivots, strict=True)]
            pivot = row[at] - dot(reduced, factors)
            is_sound = pivot > tolerance * abs(row[at])
            self.dependent += [at] * (not is_sound)
            self._lower.append(factors)
            self._inverse_pivots.append(1 / pivot if is_sound else 0)

    def solve(self, right: Sequence[Any]) -> list[Any]:
        found = [a * b for a, b in zip(self._forward(right), self._inverse_pivots, strict=False)]
        for at in reversed(range(len(found))):
            for before, factor in enumerate(self._lower[at]):
                found[before] -= factor * found[at]
        return found

    def _forward(self, right: Sequence[Any]) -> list[Any]:
        found: list[Any] = []
        for value, factors in zip(right, self._lower, strict=False):
            found.append(value - dot(factors, found))
        return found
