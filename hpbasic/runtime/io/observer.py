"""The one way to watch a run. An absent observer costs nothing."""

from __future__ import annotations

from typing import TypeAlias

from hpbasic.numerics.contract import Matrix, Value
from hpbasic.syntax.tree.line import Line

# STANDARD, FIXED, FLOAT, or a FORMAT's F or E; the field's width (0 in free format); the decimals.
Form: TypeAlias = tuple[str, int, int]


class Observer:
    """Override what you need."""

    def line_begun(self, line: Line) -> None:
        """A line is about to be executed."""

    def line_resumed(self, line: Line) -> None:
        """Work moves into the middle of a line: to the body of its DEF, or back from a call."""

    def value_stored(self, value: Value) -> None:
        """A scalar or an element was assigned; `value` is after any conversion."""

    def number_printed(self, value: Value, text: str, on_paper: bool, form: Form) -> None:
        """`text`, with its sign place and its field's leading blanks, has just been sent."""

    def branch_taken(self, condition: Value) -> None:
        """IF's condition, a computed jump's selector, or for FOR and NEXT whether the loop ends.

        A NEXT that only counts on in plain ints tells neither this nor its value.
        """

    def matrix_inverted(self, name: str, matrix: Matrix, inverse: Matrix) -> None:
        """INV of the array `name` has succeeded."""
