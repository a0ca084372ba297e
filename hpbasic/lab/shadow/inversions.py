"""The record of each INV in a run: how ill-conditioned it was, and how many digits it kept."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from hpbasic.lab.bounds.ball import LOST, ROUGHLY
from hpbasic.lab.shadow.arithmetic import true_matrix
from hpbasic.lab.shadow.condition import condition, scaled_condition
from hpbasic.lab.shadow.values import Shadowed

MOST_INVERSIONS = 100  # of one line; after those it keeps only its worst
_CERTAIN_DIGITS = 10


class Inversion(NamedTuple):
    """One INV. The condition numbers are None if the exact matrix has no inverse."""

    line: int
    matrix: str
    size: int
    condition: Decimal | None
    scaled_condition: Decimal | None
    digits_given: float
    digits_kept: float


class Inversions:
    """`listed` leaves out an inversion whose true matrices are unknown, and `unknown` counts it."""

    def __init__(self) -> None:
        self.listed: list[Inversion] = []
        self.counts: Counter[int] = Counter()
        self.unknown = 0
        self._late: dict[int, int] = {}  # where each line's worst stands in the list

    def add(
        self, line: int, name: str, matrix: list[list[Shadowed]], inverse: list[list[Shadowed]]
    ) -> None:
        """Note that `line` has inverted the array `name`."""
        if not (_is_known([*chain(*matrix)]) and _is_known([*chain(*inverse)])):
            self.unknown += 1
            return
        given, kept = (min(x.digits for x in chain(*rows)) for rows in (matrix, inverse))
        self.counts[line] += 1
        place = self._late.get(line)
        if place is not None and kept >= self.listed[place].digits_kept:
            return
        true = true_matrix(matrix), true_matrix(inverse)
        conditions = condition(*true), scaled_condition(*true)
        inversion = Inversion(line, name, len(matrix), *conditions, given, kept)
        if place is not None:
            self.listed[place] = inversion
            return
        if self.counts[line] > MOST_INVERSIONS:
            self._late[line] = len(self.listed)
        self.listed.append(inversion)


def _is_known(elements: Sequence[Shadowed]) -> bool:
    balls = [x.ball for x in elements if x.ball]
    if LOST in balls:
        return False
    largest = max((ball.mid.copy_abs() for ball in balls), default=Decimal(0))
    return all(ball.width <= ROUGHLY.scaleb(largest, -_CERTAIN_DIGITS) for ball in balls)
