"""Account for the rows of a file that are in no listing, so that no line is lost in silence."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from itertools import groupby
from typing import NamedTuple

from hpbasic.errors import Origin, ProgramError
from hpbasic.intake.entries import Note
from hpbasic.intake.programs.rows import Kind, Piece
from hpbasic.intake.programs.shapes import (
    has_garbled_number,
    is_in_capitals,
    is_legible,
    is_statement,
    starts_with_keyword,
)
from hpbasic.intake.text.wording import counted, quoted

_PAGE_MARK = r"(?i)[-\[( ]*(page|p\.)? *[0-9]+( *(of|/) *[0-9]+)?[-\]) ]*|[-=_* ]+"
_NUMBERED = r"\s*\S{0,6}?\s*[0-9]\S{0,4}\s+(.*)"
_MANY = 8  # unreadable rows; fewer are not worth a summary


class Rest(NamedTuple):
    """The rows outside the listings: warnings about them, and those that are unreadable."""

    notes: list[Note]
    unreadable: list[Origin]
    rows: int  # in the whole file, not counting blank ones

    def are_most(self, refused: int) -> bool:
        """Whether most of the file is unreadable, with so many refused lines in the listing."""
        return len(self.unreadable) + refused >= max(_MANY, self.rows // 2 + 1)

    def error(self, refused: int, name: str) -> ProgramError:
        """The error for a file of which most is unreadable."""
        count = len(self.unreadable) + refused
        error = ProgramError(
            f"most of {name} is unreadable: {count} of its {self.rows} rows are neither BASIC "
            "that the machine accepts nor prose",
            hint="if this is the text of a scan, give hpbasic the PDF file or the image itself",
        )
        error.origin = self.unreadable[0] if self.unreadable else None
        return error

    def summary(self) -> list[Note]:
        """A warning, if many rows are unreadable."""
        if len(self.unreadable) < _MANY:
            return []
        message = f"{len(self.unreadable)} rows, of which this is the first, are unreadable"
        return [Note(self.unreadable[0], None, None, f"{message} and were skipped")]


def is_page_mark(text: str) -> bool:
    """Whether a row is only a page number or a rule."""
    return bool(re.fullmatch(_PAGE_MARK, text[:200]))


def survey_rest(
    pieces: Sequence[Piece], taken: Collection[Origin], noted: Collection[Origin]
) -> Rest:
    """Look at the rows that were not `taken`. Those already `noted` need no further warning."""
    rows = [piece for piece in pieces if piece.kind not in (Kind.BLANK, Kind.FENCE)]
    rest = [piece for piece in rows if piece.origin not in taken]
    lost = {piece.origin for piece in rest if _looks_like_line(piece)}
    runs = groupby(rows, lambda piece: piece.origin in lost and piece.origin not in noted)
    notes = [_warning(list(run)) for is_lost, run in runs if is_lost]
    unreadable = [one.origin for one in rest if one.origin in lost or not is_legible(one.text)]
    return Rest(notes, unreadable, len(rows))


def _looks_like_line(piece: Piece) -> bool:
    text = piece.text[:400].strip()
    if re.fullmatch(r"[0-9. ]+[A-Z][a-z]+", text):
        return False  # a heading, such as `4 End`
    numbered = re.fullmatch(_NUMBERED, text)
    if is_statement(text) or has_garbled_number(text) or (numbered and is_statement(numbered[1])):
        return True
    if piece.kind is Kind.BROKEN:
        return not re.search("[A-Za-z][a-z]{2}.* [a-z]{2}", text)
    statement = numbered[1] if numbered else text
    has_code = bool(re.search(r'[=("\[]', statement))
    if numbered:
        return is_in_capitals(statement) and (has_code or starts_with_keyword(statement))
    return is_in_capitals(statement) and has_code and starts_with_keyword(statement)


def _warning(run: list[Piece]) -> Note:
    first = quoted(run[0].text)
    if len(run) == 1:
        message = f"skipped {first}, which looks like a line of BASIC but is in no listing"
    else:
        others = counted(len(run) - 1, "more row")
        message = f"skipped {first} and {others}, which look like BASIC but are in no listing"
    return Note(run[0].origin, None, None, message)
