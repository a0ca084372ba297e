"""Turns the cells of one row into values for the variables of an INPUT."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import ProgramError
from hpbasic.intake.data.cells import DITTO_MARKS, Doubt, is_numeric, without_padding
from hpbasic.intake.data.dialect import Dialect, ambiguous
from hpbasic.intake.text.wording import counted, quoted


class Placed(NamedTuple):
    """A cell's text, and its place in the row from 0."""

    text: str
    place: int


class NoNumber(Exception):
    """A cell holds no number where one is due. The message names the cell."""

    def __init__(self, cell: str, row: str, variable: str) -> None:
        found = f"{quoted(cell)} is not a number" if cell else "a cell is empty"
        where = f" in {quoted(row)}" if cell != row else ""
        super().__init__(f"{found}{where}, where {variable} is due")
        self.hint = "write the value in place of the ditto mark" if cell in DITTO_MARKS else ""


def is_string(variable: str) -> bool:
    """Whether a variable, as INPUT lists it, holds a string."""
    return variable[1:2] == "$"


def refusal(place: str, request: InputRequest, problem: str, hint: str = "") -> ProgramError:
    """The error for a row that cannot answer an INPUT."""
    detail = f"INPUT in line {request.line} cannot read {place}: {problem}"
    return ProgramError(detail, line=request.line, hint=hint)


def answers_several(
    row: str, following: str | None, wanted: Sequence[str], dialect: Dialect
) -> bool:
    """Whether a row that starts with a string also answers the variables after it."""
    cells = without_padding(dialect.cells(row))
    if len(wanted) < 2 or len(cells) < 2:
        return False
    if row.startswith('"') or "\t" in row.strip():
        return True
    if following is None:
        return len(cells) == len(wanted) and _fits(cells, wanted)
    return len(cells) == len(wanted) and not _fits(dialect.cells(following)[:1], wanted[1:])


def _fits(cells: Sequence[str], wanted: Sequence[str]) -> bool:
    """Whether the cells have a number wherever the variables want one."""
    pairs = zip(cells, wanted, strict=False)
    return all(is_string(variable) or is_numeric(cell) for cell, variable in pairs)


def values_for(
    wanted: Sequence[str], cells: Sequence[Placed], row: str, dialect: Dialect
) -> list[str]:
    """A value for each variable that the cells reach. Raises `NoNumber` or `Doubt`."""
    values = []
    for variable, cell in zip(wanted, cells or [Placed("", 0)], strict=False):
        value = cell.text if is_string(variable) else dialect.number(cell.text, cell.place)
        if value is None:
            raise NoNumber(cell.text, row, variable)
        values.append(value)
    return values


def check_commas(row: str, cells: Sequence[str], wanted: int) -> None:
    """Raise `Doubt` about a row whose commas, read the other way, would suit the INPUT better."""
    if "," not in row:
        return
    inside = sum(cell.count(",") for cell in cells if is_numeric(cell))
    if inside and len(cells) + inside == wanted and '"' not in row:
        raise ambiguous(f"it may hold {counted(len(cells), 'number')} or {wanted}")
    has_extra_cells = len(cells) > wanted and not inside and "." not in row and ", " not in row
    if has_extra_cells and re.search(r"(?<!\d)\d++,0\d", ",".join(cells[: wanted + 1])):
        raise ambiguous("its commas may stand between numbers or inside them")


def one_number_or_more(row: str) -> Doubt:
    """The doubt about a row such as `1,5`, where the table may have only one column."""
    return ambiguous(
        f"{row.strip()} may be one number or several",
        "for one number, put the row sep=; at the top of the file; for several, "
        "put a header there with a name for each column",
    )
