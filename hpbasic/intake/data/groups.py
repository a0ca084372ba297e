"""Follows the column of `--group`, whose value is a reply of its own before each run of rows."""

from __future__ import annotations

from hpbasic.intake.data.cells import DITTO_MARKS, Doubt
from hpbasic.intake.data.dialect import Dialect
from hpbasic.intake.text.wording import counted, quoted


class Groups:
    """The runs of rows that share the cell at `place`.

    If a group has more or fewer rows than the program reads, every later value would go to the
    wrong variable. That shows when one INPUT line is asked to take both kinds of reply.
    """

    def __init__(self, place: int) -> None:
        self.place = place
        self._text = ""
        self._value: str | float | None = None
        self._groups = 0
        self._rows = 0
        self._lines_for_groups: set[int] = set()
        self._lines_for_rows: set[int] = set()

    def starts_with(self, cell: str, dialect: Dialect, line: int) -> bool:
        """Whether this cell opens a group, for the INPUT in `line`. Raises `Doubt`.

        An empty cell or a ditto mark continues the group, as under a spreadsheet's merged cell.
        """
        if self._groups and (not cell or cell in DITTO_MARKS):
            value = self._value
        else:
            number = dialect.number(cell, self.place)
            value = cell if number is None else float(number)
        if value == self._value:
            self._add_row(line)
            return False
        if line in self._lines_for_rows - self._lines_for_groups:
            raise Doubt(
                f"starts a new group, but the program wants more than the "
                f"{counted(self._rows, 'row')} of the group {quoted(self._text)}",
                "each group must have as many rows as the program reads, one after the other",
            )
        self._text, self._value, self._rows = cell, value, 0
        self._groups += 1
        self._lines_for_groups.add(line)
        return True

    def _add_row(self, line: int) -> None:
        if self._rows and line in self._lines_for_groups - self._lines_for_rows:
            raise Doubt(
                f"is still in the group {quoted(self._text)}, but the program wants a new group "
                f"after {counted(self._rows, 'row')}",
                "each group must have as many rows as the program reads",
            )
        self._rows += 1
        self._lines_for_rows.add(line)
