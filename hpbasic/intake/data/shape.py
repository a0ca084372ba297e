"""The shape of a table: columns that are empty throughout, and rows of uneven length."""

from __future__ import annotations

from collections.abc import Iterable

from hpbasic.intake.data.cells import is_numeric, is_spaced, without_padding


class Shape:
    def __init__(self) -> None:
        self._named: set[int] = set()  # the columns that have a heading
        self._gutters: set[int] = set()
        self._width = 0  # of the first row of values

    def add_heading(self, cells: list[str]) -> None:
        self._named = _filled(cells) if len(_filled(cells)) > 1 else self._named

    def find_gutters(self, first: list[str], below: Iterable[list[str]], wanted: int) -> None:
        """Note the columns that only make space, if INPUT wants just the others."""
        filled = _filled(first)
        empty = set(range(len(without_padding(first)))) - filled - self._named
        if empty and len(filled) == wanted:
            rows = [_filled(cells) for cells in below]
            if rows and all(map(empty.isdisjoint, rows)):
                self._gutters = empty

    def without_gutters(self, cells: list[str]) -> list[str]:
        return [cell for place, cell in enumerate(cells) if cell or place not in self._gutters]

    def is_uneven(self, row: str, cells: list[str]) -> bool:
        """Whether a cell may have slipped out of its column.

        Between blanks an empty cell cannot be seen, and between commas one can split in two.
        """
        if is_spaced(row):
            width = sum(map(is_numeric, cells))
            self._width = self._width or width
            return width != self._width
        self._width = self._width or max(self._named, default=len(cells) - 1) + 1
        return len(without_padding(cells)) > self._width


def _filled(cells: list[str]) -> set[int]:
    return {place for place, cell in enumerate(cells) if cell}
