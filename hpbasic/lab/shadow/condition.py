"""Condition numbers in the 1-norm, from a matrix and its inverse."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import reduce

from hpbasic.numerics.contract import Matrix
from hpbasic.numerics.decimal_contexts import rounding_to

_WORK = rounding_to(16)
_MOST_ROUNDS = 60
_CLOSE_ENOUGH = Decimal("1.0005")


def condition(matrix: Matrix | None, inverse: Matrix | None) -> Decimal | None:
    """None if either is missing."""
    if not (matrix and inverse):
        return None
    return _WORK.multiply(*(max(map(_sum, _column_sizes(each))) for each in (matrix, inverse)))


def scaled_condition(matrix: Matrix | None, inverse: Matrix | None) -> Decimal | None:
    """The least condition number that any scaling of rows and columns can give.

    By Bauer's theorem that is the largest eigenvalue of |A| |inverse of A|. In the power method
    the largest and the smallest ratio of a round enclose it, and some scaling attains the largest.
    """
    if not (matrix and inverse):
        return None
    columns, inverse_columns = _column_sizes(matrix), _column_sizes(inverse)
    weights = [Decimal(1)] * len(columns)
    for _ in range(_MOST_ROUNDS):
        following = _times(inverse_columns, _times(columns, weights))
        ratios = list(map(_WORK.divide, following, weights))
        if max(ratios) <= _WORK.multiply(min(ratios), _CLOSE_ENOUGH):
            break
        weights = following
    return max(ratios)


def _column_sizes(matrix: Matrix) -> list[list[Decimal]]:
    return [list(map(_WORK.abs, column)) for column in zip(*matrix, strict=True)]


def _times(rows: Sequence[Sequence[Decimal]], vector: Sequence[Decimal]) -> list[Decimal]:
    return [_sum(map(_WORK.multiply, row, vector)) for row in rows]


def _sum(terms: Iterable[Decimal]) -> Decimal:
    return reduce(_WORK.add, terms)
