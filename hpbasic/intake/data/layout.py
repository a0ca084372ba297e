"""Finds where a table's data begin, and which name stands over which column."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hpbasic.intake.data.cells import has_split_thousands, is_numeric
from hpbasic.intake.data.dialect import Dialect
from hpbasic.intake.data.feed import Row
from hpbasic.intake.data.heading import Top

WINDOW = 300  # How many rows are searched for the start of the data.

_NAME_OF_LABELS = r"(?i)name|id|label|sample|date|time|index|no\.?"


class Layout(NamedTuple):
    """The plan of a table. Places count the cells of a row of numbers, from 0."""

    height: int  # How many rows the heading has.
    numeric: tuple[bool, ...]  # Which cells of a typical row are numbers.
    header: Row | None = None
    names: tuple[str, ...] = ()  # The header's cells, with "" over a column of row names.
    units: tuple[str, ...] = ()
    lined_up: bool = False  # Whether each name is known to stand over its column.
    row_names: bool = False  # Whether the first column only names or numbers the rows.
    guessed: bool = False  # Whether the first column could be either row names or data.

    @property
    def width(self) -> int:
        """How many cells a full row has."""
        return len(self.names) if self.lined_up else len(self.numeric)


def find_layout(
    rows: Sequence[Row],
    dialect: Dialect,
    *,
    titles: int = 0,
    has_names: Callable[[list[str]], bool] | None = None,
) -> Layout:
    """The layout of a table that starts with `rows`, of which the first `titles` are no data.

    `has_names` recognises the header, if the user has named columns in it.
    """
    top = Top(rows, dialect, titles)
    header = top.named_header(has_names) if has_names else None
    if header is None:
        height = top.height()
        header = top.likely_header(height)
    else:
        height = header + 1
        while height < len(rows) and (top.is_comment(height) or top.is_units(height)):
            height += 1
        height = max(height, titles)
    top.numeric = top.typical_row(height)
    layout = Layout(height, top.numeric)
    return layout if header is None else _with_header(top, layout, header, has_names)


def _with_header(
    top: Top, layout: Layout, index: int, has_names: Callable[[list[str]], bool] | None
) -> Layout:
    body = range(layout.height, len(top.rows))
    table = [top.cells[row] for row in body if any(map(is_numeric, top.cells[row]))]
    readings = top.readings(index)
    readings = list(filter(has_names, readings)) or readings
    layout = layout._replace(header=top.rows[index], names=tuple(readings[0]))
    ways = sorted(readings, key=lambda names: len(names) != len(top.numeric))
    if _starts_past_the_first_column(top, index, layout.height):
        layout = layout._replace(guessed=True)  # Until the names are lined up.
        ways[:0] = [["", *names] for names in readings]
    for names in ways:
        if _lines_up(top, names, table):
            layout = layout._replace(
                numeric=top.typical_row(layout.height, len(names)) or top.numeric,
                names=tuple(names),
                lined_up=True,
                guessed=False,
                row_names=not names[0] and _are_row_names([row[0] for row in table]),
            )
            break
    else:
        layout = _with_unheaded_row_names(top, layout, readings, table)
    if layout.lined_up and index + 1 < layout.height and top.is_units(index + 1):
        units = top.cells[index + 1]
        if not top.spaced or len(units) == layout.width:
            layout = layout._replace(units=tuple(unit.strip("()[]-") for unit in units))
    return layout


def _starts_past_the_first_column(top: Top, header: int, height: int) -> bool:
    """Whether blanks leave the first column without a name, as pandas and R print a table."""
    text = top.rows[header].text
    indent = len(text) - len(text.lstrip(" "))
    firsts = [re.match(r" *\S+(?= )", row.text) for row in top.rows[height:]]
    ends = [first.end() for first in firsts if first]
    is_centred = {len(cells) for cells in top.cells[height:]} == {len(top.cells[header])}
    return top.spaced and not is_centred and bool(ends) and max(ends) <= indent


def _lines_up(top: Top, names: list[str], table: list[list[str]]) -> bool:
    if not (names and table):
        return bool(names)
    if top.spaced:
        widths = [len(row) for row in table]
        is_usual = len(names) == max(widths) or widths.count(len(names)) >= len(table) / 3
        return len(names) == len(top.numeric) or (is_usual and len(names) > 1)
    if len(names) == 1 < len(top.numeric):
        return False
    # A row may be wider than its header by a note, but not by a number.
    fits = any(not any(map(is_numeric, row[len(names) :])) for row in table)
    return fits and not _may_have_row_names(top, names, table)


def _may_have_row_names(top: Top, names: list[str], table: list[list[str]]) -> bool:
    """Whether each row has a cell more than the header, and could start with its own name."""
    if max(map(len, table)) != len(names) + 1 or not names[0]:
        return False
    if _has_quoted_row_names(top, names, table):
        return True
    labels = [row[0] for row in table]
    could_be_names = _is_count(labels) or not any(map(is_numeric, labels))
    rows = (top.dialect.cells(row.text) for row in top.rows[-len(table) :])
    return (
        could_be_names
        and not re.fullmatch(_NAME_OF_LABELS, names[0])
        and all(len(cells) > len(names) for cells in rows)
    )


def _has_quoted_row_names(top: Top, names: list[str], table: list[list[str]]) -> bool:
    """R quotes the names of rows and columns, but not the numbers."""
    last = top.rows[-1].text.lstrip()
    return (
        max(map(len, table)) == len(names) + 1
        and last.startswith('"')
        and last.count('"') < 2 * len(top.cells[-1])
    )


def _with_unheaded_row_names(
    top: Top, layout: Layout, readings: list[list[str]], table: list[list[str]]
) -> Layout:
    """R writes a header with one cell fewer than its rows."""
    for names in readings:
        if not table or max(map(len, table)) != len(names) + 1:
            continue
        found = layout._replace(names=("", *names), lined_up=True, row_names=True)
        if _has_quoted_row_names(top, names, table):
            return found
        is_loose = top.dialect.separator in ", "  # These marks also occur inside cells.
        if (len(names) < 2 and is_loose) or re.fullmatch(_NAME_OF_LABELS, names[0]):
            continue
        if top.dialect.separator == "," and all(
            has_split_thousands(row) or "".join(row).isdigit() for row in table
        ):
            continue
        labels = [row[0] for row in table]
        if top.numeric != (*top.numeric[: len(names)], True):
            # The cell without a name may just as well be a note at the end.
            return layout._replace(guessed=_is_count(labels))
        if _is_count(labels):
            return found._replace(guessed=True)
        if all(labels) and not any(map(is_numeric, labels)):
            return found
    return layout


def _is_count(labels: list[str]) -> bool:
    """Whether the labels count up from 0 or 1."""
    counts = ([str(n) for n in range(first, first + len(labels))] for first in (0, 1))
    return len(labels) > 1 and labels in counts


def _are_row_names(labels: list[str]) -> bool:
    """Row names are texts or whole numbers, and none is empty."""
    return all(label and (label.isdigit() or not is_numeric(label)) for label in labels)
