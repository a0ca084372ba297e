"""Screens the rows under a table's heading, and puts each cell in its column."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable

from hpbasic.intake.data.cells import (
    Doubt,
    has_split_thousands,
    is_missing,
    is_name,
    is_numeric,
    without_padding,
)
from hpbasic.intake.data.dialect import Dialect, ambiguous
from hpbasic.intake.data.feed import Row
from hpbasic.intake.data.heading import is_comment
from hpbasic.intake.data.layout import Layout
from hpbasic.intake.data.splitting import has_only_ditto_quotes, split
from hpbasic.intake.data.summaries import Summaries
from hpbasic.intake.text.wording import counted, quoted

_LONGEST_FOOTER = 20  # rows


class Body:
    """The rows of data in a table. `first_rows` show how blanks line its columns up."""

    def __init__(self, dialect: Dialect, layout: Layout, first_rows: Iterable[Row]) -> None:
        self._dialect = dialect
        self._layout = layout
        self._summaries = Summaries(dialect)
        self._kept: list[tuple[Row, str]] = []  # Each row that may be no data, and why.
        self._left_out: dict[str, list[Row]] = {}
        rows = list(first_rows)
        self._spans = _column_spans(rows, layout.width) if dialect.separator == " " else []
        self._column_numbers = rows[0] if self._starts_with_column_numbers(rows) else None

    def cells(self, row: Row) -> list[str]:
        """The cells of a row. Two ditto marks are not the quotes round one cell."""
        cells = self._dialect.cells(row.text)
        if len(cells) < self._layout.width and has_only_ditto_quotes(row.text):
            return split(row.text, self._dialect.separator, quotes=False)
        return cells

    def leaves_out(self, row: Row, cells: list[str], below: Collection[Row] | None) -> bool:
        """Whether a row is no data. `below` has the rows under it, if all of them have arrived.

        Raises `Doubt` about a row that may be one of totals.
        """

        def is_last() -> bool:
            if below is None or len(below) > _LONGEST_FOOTER:
                return False
            return all(map(self._is_footer, below))

        header = self._layout.header
        if is_comment(row.text, cells):
            kind = "comment"
        elif header and self._layout.lined_up and row.text == header.text:
            kind = "repeated header"
        elif self._is_note(cells) and is_last():
            kind = "note"
        elif self._summaries.is_summary(row.number, without_padding(cells), is_last):
            kind = "summary row"
        else:
            if kept := self._summaries.kept:
                self._kept.append((row, f"equals the {kept} of the rows above it"))
            elif row is self._column_numbers:
                self._kept.append((row, "may only number the columns"))
            return False
        self._left_out.setdefault(kind, []).append(row)
        return True

    def take_warnings(self, name: str) -> list[str]:
        """Say which rows of the file `name` have been left out since the last call."""
        warnings = [
            f"{name}, row {first.number}: left out the {kind} {quoted(first.text)}"
            + (f" and {len(more)} more" if more else "")
            for kind, (first, *more) in self._left_out.items()
        ]
        warnings += (
            f"{name}, row {row.number}: {quoted(row.text)} {doubt}, but was read as data; "
            "delete it if it is none"
            for row, doubt in self._kept
        )
        self._left_out.clear()
        self._kept.clear()
        return warnings

    def _starts_with_column_numbers(self, rows: list[Row]) -> bool:
        """pandas heads unnamed columns with 0,1,2 and writes a point in every float below."""
        if self._layout.header or len(rows) < 3:
            return False
        first = self.cells(rows[0])
        return (
            len(first) > 1
            and first == [str(place) for place in range(len(first))]
            and all("." in cell for row in rows[1:] for cell in self.cells(row))
        )

    def _is_footer(self, row: Row) -> bool:
        cells = self.cells(row)
        if cells and is_numeric(cells[0]):
            return False
        return is_comment(row.text, cells) or self._is_note(cells) or Summaries.has_label(cells)

    def _is_note(self, cells: list[str]) -> bool:
        """Whether a row is a sentence, such as `Source: our own measurements`."""
        if len(self._layout.numeric) < 2 or not cells or is_numeric(cells[0]):
            return False
        filled = without_padding(cells)
        if self._dialect.separator == " ":
            words = sum(map(is_name, filled))
            return words > self._layout.width and words > 2 * sum(map(is_numeric, filled))
        if len(filled) != 1 or not is_name(cells[0]):
            return self._layout.numeric[0] and ": " in cells[0]
        fewest_words = 2 if self._layout.numeric[0] else 4  # A label may have a few.
        return ":" in cells[0] or len(cells[0].split()) >= fewest_words

    def lined_up(self, row: Row, cells: list[str]) -> list[str]:
        """The cells, each in its column. Raises `Doubt` if one may have slipped out of it."""
        width, filled = self._layout.width, without_padding(cells)
        separator = self._dialect.separator_of(row.text)
        if len(filled) == width or (len(filled) < width and separator != " "):
            return cells
        if separator == " " and (placed := self._placed_by_blanks(row.text)):
            return placed
        numeric = self._layout.numeric
        due = max((place for place, is_due in enumerate(numeric, 1) if is_due), default=0)
        keeps_the_pattern = len(filled) >= due and all(
            is_numeric(cell) == is_due or is_missing(cell)
            for cell, is_due in zip(filled[:due], numeric, strict=False)
        )
        may_lack_a_number = len(filled) < width and len(numeric) < width
        if may_lack_a_number or not keeps_the_pattern:
            raise Doubt(
                f"has {counted(len(filled), 'cell')}, but the table has {counted(width, 'column')}",
                "write NA in an empty cell, and put quotes round a text that holds a separator",
            )
        if self.is_too_wide(cells) and separator in ", " and has_split_thousands(filled):
            raise ambiguous("two of its values may be one number with grouped thousands")
        return cells

    def is_too_wide(self, cells: list[str]) -> bool:
        """Whether the row has a number beyond the table's last column of numbers."""
        numeric = self._layout.numeric
        ends_in_text = numeric[-1:] == (False,) and len(cells) >= len(numeric)
        if ends_in_text and not is_numeric(cells[len(numeric) - 1]):
            return False  # The extra cells are parts of a note.
        return any(map(is_numeric, cells[self._layout.width :]))

    def _placed_by_blanks(self, row: str) -> list[str] | None:
        """The cells of an uneven row, if the table's alignment shows where each belongs."""
        width = self._layout.width
        wide_apart = re.split(r"\s{2,}", row.strip())
        if len(wide_apart) == width and not any(re.search(r"\d \d", cell) for cell in wide_apart):
            return wide_apart
        cells = [""] * width
        for word in re.finditer("[^ ]+", row):
            under = [
                place
                for place, (start, end) in enumerate(self._spans)
                if word.start() < end and start < word.end()
            ]
            if len(under) != 1 or cells[under[0]]:
                return None
            cells[under[0]] = word[0]
        return cells


def _column_spans(rows: Iterable[Row], width: int) -> list[tuple[int, int]]:
    """Where each column starts and ends, if the full rows were padded to line their cells up."""
    texts = [row.text for row in rows if len(re.findall("[^ ]+", row.text)) == width]
    if not any("  " in text.rstrip() for text in texts):
        return []
    columns = zip(*(re.finditer("[^ ]+", text) for text in texts), strict=True)
    spans = [(min(w.start() for w in words), max(w.end() for w in words)) for words in columns]
    is_aligned = all(spans[place][1] < spans[place + 1][0] for place in range(width - 1))
    return spans if is_aligned else []
