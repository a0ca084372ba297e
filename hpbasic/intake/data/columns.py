"""The columns that the user chose, by number or by a name in the header."""

from __future__ import annotations

from collections.abc import Sequence
from unicodedata import normalize

from hpbasic.errors import UsageError
from hpbasic.intake.data.cells import is_numeric, is_spaced, without_padding
from hpbasic.intake.text.wording import counted, quoted


class Columns:
    def __init__(self, choices: Sequence[str | int], file: str) -> None:
        self._choices = [str(choice).strip() for choice in choices]
        self.single = len(choices) == 1
        self._file = file
        self._names = [choice for choice in self._choices if not _is_position(choice)]
        self._places = {choice: int(choice) - 1 for choice in self._choices if _is_position(choice)}
        self._header = ""
        self._layouts: dict[int, dict[str, int]] = {}  # the names' places, by the header's width
        if "" in self._names or any(place < 0 for place in self._places.values()):
            raise UsageError("--columns takes numbers from 1, or names in the header, such as 1,4")

    @property
    def known(self) -> bool:
        return all(name in self._places for name in self._names)

    def find_names(self, row: str, readings: list[list[str]]) -> bool:
        """Whether this row is a header that has every name chosen; if so, note their places."""
        layouts = {}
        for cells in readings if self._names else ():
            found = {name: _places_of(name, cells) for name in self._names}
            if not self._header or (any(found.values()) and not self.known):
                self._header = row
            if all(found.values()):
                layouts[len(cells)] = {name: self._only(name, at) for name, at in found.items()}
        if layouts:
            self._header, self._layouts = row, layouts
            self._places |= next(iter(layouts.values()))
        return bool(layouts)

    def _only(self, name: str, places: list[int]) -> int:
        if len(places) > 1:
            raise UsageError(f"{self._file} has several columns {quoted(name)}: give a number")
        return places[0]

    def align(self, row: str, cells: list[str]) -> None:
        """Hold the header against the first row under it: a name must stand over its column."""
        width = len(without_padding(cells))
        too_wide = width > max(self._layouts, default=0) and is_numeric(cells[width - 1])
        if width in self._layouts:
            self._places |= self._layouts[width]
        elif self._layouts and (is_spaced(row) or too_wide):
            raise UsageError(
                f"the header {quoted(self._header)} of {self._file} has "
                f"{counted(max(self._layouts), 'name')}, but {quoted(row)} has "
                f"{counted(width, 'value')}",
                hint="choose the columns by number",
            )

    def holds_numbers(self, table: list[list[str]]) -> bool:
        """Whether there is a number in the first column chosen, or under its name."""
        choice = self._choices[0]
        place = self._places.get(choice)
        for cells in table:
            if place is None:
                place = next(iter(_places_of(choice, cells)), None)
            elif any(map(is_numeric, cells[place : place + 1])):
                return True
        return False

    def require_names(self) -> None:
        if not self.known:
            names = " and ".join(map(quoted, self._names))
            raise UsageError(
                f"no header in {self._file} names {names}; it has {quoted(self._header, 200)}"
            )

    def missing(self, cells: list[str]) -> str | None:
        """The first column chosen that the row does not reach."""
        return next((c for c in self._choices if self._places[c] >= len(cells)), None)

    def pick(self, cells: list[str]) -> list[str]:
        places = (self._places[choice] for choice in self._choices)
        return [cells[place] for place in places if place < len(cells)]


def _is_position(choice: str) -> bool:
    return choice.removeprefix("-").isdecimal() and len(choice) < 9


def _places_of(name: str, cells: list[str]) -> list[int]:
    exact = [place for place, cell in enumerate(cells) if cell == name]
    return exact or [place for place, cell in enumerate(cells) if _loose(cell) == _loose(name)]


def _loose(name: str) -> list[str]:
    return normalize("NFKC", name).casefold().replace("_", " ").split()
