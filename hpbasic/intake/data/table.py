"""A whole table with exact cells, for work that needs all the data at once."""

from __future__ import annotations

import os
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from hpbasic.errors import ProgramError
from hpbasic.intake.data.cells import Doubt, is_missing, name_and_unit, without_padding
from hpbasic.intake.data.dialect import Dialect
from hpbasic.intake.data.inputs import Input, input_text
from hpbasic.intake.data.layout import Layout
from hpbasic.intake.data.reader import Reader
from hpbasic.intake.text.wording import counted, quoted


class Column(NamedTuple):
    """A column's heading, such as `time (s)`, and its two parts. All are empty with no header."""

    heading: str = ""
    name: str = ""
    unit: str = ""


class Cell(NamedTuple):
    """A cell as written. It has a `value`, or it is `missing`, or `problem` says what is wrong."""

    text: str
    value: Decimal | None = None
    missing: bool = False
    problem: str = ""


class Record(NamedTuple):
    """A row of data: its number in the file from 1, and a cell for each column."""

    number: int
    cells: tuple[Cell, ...]


class Table(NamedTuple):
    """The columns and rows of a table, less its row names, empty columns and summary rows."""

    name: str
    has_header: bool
    columns: tuple[Column, ...]
    rows: tuple[Record, ...]
    warnings: tuple[str, ...]

    def place(self, record: Record) -> str:
        """Where the record is, for a message."""
        return f"{self.name}, row {record.number}"

    def number(self, record: Record, index: int) -> Decimal | None:
        """The number in a cell, or None if it is missing. Any other cell is a `ProgramError`."""
        cell = record.cells[index]
        if cell.problem:
            heading = self.columns[index].heading
            column = quoted(heading) if heading else index + 1
            raise ProgramError(f"{self.place(record)}, column {column}: {cell.problem}")
        return cell.value


def read_table(data: Input, name: str = "the data") -> Table:
    """Read a table from anything that `input_text` takes. A path is its own name in messages."""
    name = os.fspath(data) if isinstance(data, os.PathLike) else name
    text = input_text(data, name)
    warnings: list[str] = []
    reader = Reader(lambda: text, name, warnings.append)
    reader.fetch_all()
    layout = reader.layout()
    if not layout.numeric:
        raise ProgramError(f"{name} holds no numbers" if reader.ahead else f"{name} is empty")
    warnings += _remarks_on_the_header(layout, reader)
    rows = _rows_of_data(reader, layout, warnings)
    names = layout.names if layout.lined_up else ()
    filled = {place for _, cells in rows for place, cell in enumerate(cells) if cell}
    named = {place for place, heading in enumerate(names) if heading}
    places = sorted((filled | named) - ({0} if layout.row_names else set()))
    records = tuple(
        Record(number, tuple(_cell(cells, place, reader.dialect) for place in places))
        for number, cells in rows
    )
    columns = tuple(_column(names, layout.units, place) for place in places)
    return Table(name, bool(names), columns, records, tuple(warnings))


def _remarks_on_the_header(layout: Layout, reader: Reader) -> list[str]:
    if layout.header is None:
        return []
    header = f"{reader.place(layout.header)}: {quoted(layout.header.text)}"
    if layout.guessed and layout.lined_up:
        return [f"{header} has no name for the first column, which was taken to number the rows"]
    if layout.lined_up or len(layout.names) < 2:
        return []
    return [
        f"{header} was taken for a title, because it has {counted(len(layout.names), 'name')} "
        f"and the table has {counted(layout.width, 'column')}"
    ]


def _rows_of_data(
    reader: Reader, layout: Layout, warnings: list[str]
) -> list[tuple[int, list[str]]]:
    for _ in range(layout.height):
        reader.ahead.popleft()
    body, rows = reader.body(layout), []
    while reader.ahead:
        row = reader.ahead.popleft()
        try:
            cells = body.cells(row)
            if body.leaves_out(row, cells, reader.below):
                continue
            cells = body.lined_up(row, cells)
            if body.is_too_wide(cells) and reader.dialect.separator in ", ":
                raise Doubt(
                    f"has {counted(len(without_padding(cells)), 'cell')}, "
                    f"but the table has {counted(layout.width, 'column')}"
                )
        except Doubt as doubt:
            problem = f"{reader.place(row)}: {quoted(row.text)} {doubt}"
            raise ProgramError(problem, hint=doubt.hint) from None
        rows.append((row.number, cells))
    warnings += body.take_warnings(reader.name)
    return rows


def _column(names: tuple[str, ...], units: tuple[str, ...], place: int) -> Column:
    heading = names[place] if place < len(names) else ""
    name, unit = name_and_unit(heading)
    return Column(heading, name, unit or (units[place] if place < len(units) else ""))


def _cell(cells: list[str], place: int, dialect: Dialect) -> Cell:
    text = cells[place] if place < len(cells) else ""
    try:
        if number := dialect.number(text, place):
            return Cell(text, Decimal(number))
    except Doubt as doubt:
        return Cell(text, problem=f"{quoted(text)} {doubt}; {doubt.hint}")
    except InvalidOperation:
        return Cell(text, problem=f"the exponent of {quoted(text)} is too large")
    if is_missing(text):
        return Cell(text, missing=True)
    return Cell(text, problem=f"{quoted(text)} is not a number")
