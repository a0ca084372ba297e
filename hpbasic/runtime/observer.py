"""The one way to watch a run. An absent observer costs nothing."""

from __future__ import annotations

from hpbasic.numerics.contract import Matrix, Value
from hpbasic.syntax.line import Line


class Observer:
    """Override what you need."""

    def line_begun(self, line: Line) -> None:
        """A line is about to be executed."""

    def value_stored(self, name: str, value: Value) -> None:
        """A scalar or an element (`A[2,1]`) was assigned; `value` is after any conversion."""

    def number_printed(self, value: Value, text: str, on_paper: bool) -> None:
        """`text`, with its sign place and its field's leading blanks, has just been sent."""

    def branch_taken(self, jumps: bool) -> None:
        """IF, FOR, NEXT or a computed jump has decided whether to leave the order of the lines."""

    def matrix_inverted(self, name: str, matrix: Matrix, inverse: Matrix) -> None:
        """INV of the array `name` has succeeded."""
