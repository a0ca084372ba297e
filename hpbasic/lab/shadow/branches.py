"""The places where exact arithmetic would leave the machine's path, and how to say so."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from hpbasic.lab.bounds.ball import ROUGHLY
from hpbasic.lab.digits import Figure, digits_to_part, side_by_side, written
from hpbasic.lab.shadow.blame import Blame
from hpbasic.syntax.statements.control import For, Gosub, Goto, If
from hpbasic.syntax.tree.node import Node

_MOST_DIGITS = 24  # two numbers that agree further than this are given by their difference


class Fork(NamedTuple):
    """The first time that exact arithmetic would have gone another way in a line.

    `grounds` gives the numbers behind the `decision`, and `blame` the source of their error.
    """

    line: int
    text: str
    execution: int
    decision: str
    grounds: str
    blame: Blame

    @property
    def description(self) -> str:
        """In words that follow "line 80"."""
        return f"{self.decision}: {self.grounds}" if self.grounds else self.decision


def decision(statement: Node, holds: bool) -> str:
    """What an IF, FOR or NEXT did, and what it should have done."""
    if isinstance(statement, If):
        ways = f"jumps to line {statement.target.number}", "does not jump"
    elif isinstance(statement, For):
        ways = "skips the loop", "enters the loop"
    else:
        ways = "ends the loop", "goes round again"
    taken, other = ways if holds else ways[::-1]
    return f"{taken} where exact arithmetic {other}"


def destination(statement: Goto | Gosub, choice: int) -> str:
    """Where a computed jump goes."""
    targets = statement.targets
    return f"line {targets[choice - 1].number}" if 0 < choice <= len(targets) else "the next line"


def grounds(figures: Sequence[Figure], digits: int) -> str:
    """The one or two numbers behind a decision, with enough digits to see where they differ."""
    if len(figures) == 1:
        return "it tests {}, which should be {}".format(*side_by_side(figures[0], digits))
    left, right = figures
    assert left.exact is not None and right.exact is not None
    held = max(digits_to_part(left.value, right.value), 6)
    true = max(digits_to_part(left.exact, right.exact), 6)
    drift = min(max(digits_to_part(*each) for each in (left, right)) + 3, digits + 3)
    shown = [written(each.value, max(held, drift)) for each in (left, right)]
    if (left.value, right.value) == (left.exact, right.exact):
        return "{} and {} are too close for the arithmetic to compare".format(*shown)
    compares = "it compares {} with {}".format(*shown)
    if true > _MOST_DIGITS:
        difference: Decimal = ROUGHLY.subtract(left.exact, right.exact)
        size = "larger" if difference > 0 else "smaller"
        return f"{compares}, but the first should be {size} by {written(difference.copy_abs(), 3)}"
    exact = (written(each.exact, max(true + 1, drift)) for each in (left, right))
    return "{}, which should be {} with {}".format(compares, *exact)
