"""The one way to watch a run. A run that has no observer pays nothing for this."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import TypeAlias

from hpbasic.numerics.contract import Matrix, Value
from hpbasic.runtime.memory.variables import Array, Place
from hpbasic.syntax.tree.line import Line

# STANDARD, FIXED, FLOAT, or a FORMAT's F or E; the field's width (0 in free format); the decimals.
Form: TypeAlias = tuple[str, int, int]


class Observer:
    """Is told what a run does. A subclass overrides the notices that it needs."""

    # If this is set, NEXT does its counting with the arithmetic, and never with plain ints.
    counts_operations = False

    def line_compiled(self, line: Line) -> None:
        """A line is about to be compiled, which is when its literal numbers are rounded."""

    def line_begun(self, line: Line) -> None:
        """A line is about to be executed."""

    def line_resumed(self, line: Line) -> None:
        """Work moves into the middle of a line: to the body of its DEF, or back from a call."""

    def value_stored(self, value: Value, place: Place) -> None:
        """A scalar or an element, called `place.name`, was given `value` after any conversion."""

    def array_filled(self, array: Array) -> None:
        """A MAT statement has given values to all elements of an array."""

    def value_written(self, place: Hashable, value: Value) -> None:
        """A number goes to a cassette or a disc. `place` stands for that spot on that medium."""

    def value_read(self, place: Hashable, value: Value) -> Value:
        """A number comes back from a cassette or a disc. What this returns is used in its place."""
        return value

    def number_printed(self, value: Value, text: str, on_paper: bool, form: Form) -> None:
        """`text`, with its sign place and its field's leading blanks, has just been sent."""

    def branch_taken(self, condition: Value) -> None:
        """IF's condition, a computed jump's selector, or for FOR and NEXT whether the loop ends.

        A NEXT that only counts on in plain ints tells neither this nor its value.
        """

    def matrix_inverted(self, name: str, matrix: Matrix, inverse: Matrix) -> None:
        """INV of the array `name` has succeeded."""

    def work_done(self, kind: str, count: int) -> None:
        """Work whose amount the line's text does not show. timing/costs.toml lists the kinds."""


class _Several(Observer):
    """Passes each notice on to several observers, in their order."""

    def __init__(self, observers: Sequence[Observer]) -> None:
        self._observers = observers
        self.counts_operations = any(each.counts_operations for each in observers)
        for name, notice in vars(Observer).items():
            if callable(notice) and name != "value_read":
                setattr(self, name, partial(_tell_all, [getattr(each, name) for each in observers]))

    def value_read(self, place: Hashable, value: Value) -> Value:
        for observer in self._observers:
            value = observer.value_read(place, value)
        return value


def _tell_all(methods: Sequence[Callable[..., None]], *details: object) -> None:
    for method in methods:
        method(*details)


def together(observers: Sequence[Observer]) -> Observer | None:
    """One observer that stands for all of them, or None if there are none."""
    return _Several(observers) if len(observers) > 1 else next(iter(observers), None)
