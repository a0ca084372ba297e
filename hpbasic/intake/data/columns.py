"""Finds the columns that the user chose, by number or by a name in the header."""

from __future__ import annotations

from collections.abc import Sequence
from unicodedata import normalize

from hpbasic.errors import UsageError
from hpbasic.intake.data.cells import name_and_unit
from hpbasic.intake.data.layout import Layout
from hpbasic.intake.text.wording import counted, quoted


class Columns:
    """The `choices` of `--columns` and `--group` in the data that is called `file`."""

    def __init__(self, choices: Sequence[str], file: str) -> None:
        self.names = [choice for choice in choices if not _is_position(choice)]
        self._choices = choices
        self._file = file
        if "" in self.names or any(int(choice) < 1 for choice in choices if _is_position(choice)):
            raise UsageError(
                "--columns and --group take numbers from 1, or names in the header, such as 1,4"
            )

    def are_named_in(self, header: list[str]) -> bool:
        """Whether this header has every name that was chosen."""
        return all(_places_of(name, header) for name in self.names)

    def places(self, layout: Layout) -> list[int]:
        """The place of each choice in a row, from 0."""
        if self.names:
            self._check_header(layout)
        return [
            int(choice) - 1 if _is_position(choice) else self._only_place(choice, layout)
            for choice in self._choices
        ]

    def _check_header(self, layout: Layout) -> None:
        header = quoted(layout.header.text, 200) if layout.header else "no header"
        if not self.are_named_in(list(layout.names)):
            names = " and ".join(map(quoted, self.names))
            raise UsageError(f"no header in {self._file} names {names}; it has {header}")
        if not layout.lined_up:
            raise UsageError(
                f"the header {header} of {self._file} has {counted(len(layout.names), 'name')}, "
                f"but a row under it has {counted(layout.width, 'value')}",
                hint="choose the columns by number",
            )

    def _only_place(self, name: str, layout: Layout) -> int:
        first, *others = _places_of(name, layout.names)
        if others:
            raise UsageError(f"{self._file} has several columns {quoted(name)}: give a number")
        return first


def _is_position(choice: str) -> bool:
    return choice.removeprefix("-").isdecimal() and len(choice) < 9


def _places_of(name: str, header: Sequence[str]) -> list[int]:
    """The columns with exactly this name, or else with this name in any case or less a unit."""
    bare = [name_and_unit(heading)[0] for heading in header]
    for spelling in (str, _loose):
        for names in (header, bare):
            if places := [n for n, other in enumerate(names) if spelling(other) == spelling(name)]:
                return places
    return []


def _loose(name: str) -> str:
    return " ".join(normalize("NFKC", name).casefold().replace("_", " ").split())
