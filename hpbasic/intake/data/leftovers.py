"""Keeps count of the values that a program did not take, and works out what to advise."""

from __future__ import annotations

import re

from hpbasic.devices.reply_source import InputRequest
from hpbasic.intake.data.feed import Row
from hpbasic.intake.text.wording import counted, quoted


class Leftovers:
    """The extra values and uneven rows of one run."""

    def __init__(self) -> None:
        self._extra_values = 0
        self._long_rows = 0
        self._first_long_row = ""
        self._uneven_rows = 0
        self._first_uneven_row = ""
        self._leading_cell = ""
        self._runs = 0  # How often the first cell of the long rows has changed.

    def add_long_row(self, row: Row, place: str, cells: list[str], request: InputRequest) -> None:
        """Note a row with more cells than the INPUT wants."""
        self._extra_values += len(cells) - len(request.wanted)
        self._long_rows += 1
        self._runs += cells[0] != self._leading_cell
        self._leading_cell = cells[0]
        if not self._first_long_row:
            advice = "--columns chooses among them"
            if re.fullmatch(r"\s*[-+]?\d+,\d+\s*", row.text):
                advice = "if that is a decimal comma, end the row with a semicolon"
            self._first_long_row = (
                f"INPUT in line {request.line} wanted only {','.join(request.wanted)} "
                f"from {quoted(row.text)} ({place}); {advice}"
            )

    def add_uneven_row(self, row: Row, place: str) -> None:
        """Note a row that is wider than the table from which columns were chosen."""
        self._uneven_rows += 1
        self._first_uneven_row = self._first_uneven_row or f"{quoted(row.text)} ({place})"

    def warnings(self) -> list[str]:
        """What to tell the user after the run."""
        found = [self.ignored()] if self._long_rows else []
        if self._uneven_rows:
            rows = counted(self._uneven_rows, "row")
            found.append(
                f"--columns may have taken the wrong cells from {rows} "
                f"of uneven length, first {self._first_uneven_row}"
            )
        return found

    def ignored(self) -> str:
        """A sentence on the extra values, which is empty if there were none."""
        if not self._long_rows:
            return ""
        values, rows = counted(self._extra_values, "extra value"), counted(self._long_rows, "row")
        text = f"{values} on {rows} ignored: {self._first_long_row}"
        if 1 < self._runs <= self._long_rows / 2:
            return (
                f"the first column repeats its values; if the program asks for each only once, "
                f"use --group 1. Without it there were {text}"
            )
        return text
