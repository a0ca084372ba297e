"""Tell lines of BASIC from the titles, page numbers and prose around them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from hpbasic.errors import HpBasicError, Origin
from hpbasic.intake.entries import Entry, Note, enter, head_of
from hpbasic.intake.programs.number_columns import join_columns
from hpbasic.intake.programs.shapes import is_in_capitals, is_statement, looks_like_basic
from hpbasic.intake.text.encoding import split_rows
from hpbasic.intake.text.typography import typed, unframed
from hpbasic.intake.text.wording import quoted
from hpbasic.syntax.statements.control import Rem
from hpbasic.syntax.statements.matrix import MatTranspose
from hpbasic.syntax.tree.limits import LINE_WIDTH, MAX_LENGTH

_MOST_CONTINUATIONS = 6
_LONGEST_TOKEN = 18  # -1.23456789012E-10
_PAGE_WIDTHS = (32, 40, 64, 72, LINE_WIDTH)
_PAGE_BREAK = r"(?i)|page [0-9]+( of [0-9]+)?|- ?[0-9]+ ?-"
# The machine takes `12 remaining points` for a remark, and `12 files of data` for a FILES.
_SENTENCE = r"[0-9 ]+([Rr]em[a-z]{2}|[Ff]iles +[a-z]+ +[a-z])"
_COMMENTED_OUT = ("#", "//")
_STARTS_LINE = r"(?i)[0-9]+(?! *(TO|STEP|THEN|AND|OR|OF)\b)( *[A-Z]{2}| +[A-Z])"


class Kind(Enum):
    """What a row appears to be."""

    LINE = auto()  # accepted by the machine
    BROKEN = auto()  # refused, but it looks like BASIC
    DOUBTFUL = auto()  # refused and numbered: only its place can tell
    UNNUMBERED = auto()  # a statement with no number
    NUMBER = auto()  # alone: a page number, or an order to delete a line
    TEXT = auto()
    FENCE = auto()
    BLANK = auto()


class Piece(NamedTuple):
    """One row of a document, or the several rows of a wrapped statement."""

    kind: Kind
    origin: Origin
    text: str
    entry: Entry | None = None
    note: Note | None = None


def pieces(text: str, name: str) -> Iterator[Piece]:
    """Each row of the text with its kind, a wrapped statement as one."""
    rows = [unframed(typed(row)) if len(row) <= 2 * MAX_LENGTH else row for row in split_rows(text)]
    width = _page_width(rows)
    columns = join_columns(rows)
    index = last = 0
    while index < len(rows):
        piece = _classify(rows[index], Origin(name, index + 1))
        used = 1
        if index in columns.statements:
            piece = _from_column(piece, columns.statements[index])
        elif index in columns.numbers:
            index += 1
            continue
        elif piece.kind in (Kind.LINE, Kind.BROKEN, Kind.DOUBTFUL):
            piece, used = _unwrap(piece, rows[index : index + 1 + _MOST_CONTINUATIONS], width)
        elif piece.kind is Kind.NUMBER and index + 1 < len(rows):
            piece, used = _with_statement(piece, rows[index + 1], last)
        if piece.entry and piece.kind is Kind.LINE:
            last = piece.entry.number or 0
        yield piece
        index += used


def _from_column(piece: Piece, number: str) -> Piece:
    """A statement that stood apart from its number, which is empty if that is lost."""
    entry = enter(f"{number} {piece.text.strip()}".lstrip(), piece.origin)
    if not number:
        return Piece(Kind.BROKEN, piece.origin, entry.text, entry)
    message = f"took the number {number} for this row from a column of its own"
    kind = Kind.LINE if entry.line else Kind.BROKEN
    return Piece(kind, piece.origin, entry.text, entry, entry.note(message, kind="note"))


def _classify(row: str, origin: Origin) -> Piece:
    text = row.strip()
    if not text:
        return Piece(Kind.BLANK, origin, row)
    if text.startswith(("```", "~~~")):
        return Piece(Kind.FENCE, origin, row)
    if text[0] not in "0123456789":
        kind = _kind_of_misread(text) or _kind_of_unnumbered(text)
        return Piece(kind, origin, row, None if kind is Kind.TEXT else enter(row.rstrip(), origin))
    entry = enter(row.rstrip().removesuffix("```").rstrip(), origin)
    if entry.line:
        prose = bool(re.match(_SENTENCE, text))
        return Piece(Kind.DOUBTFUL if prose else Kind.LINE, origin, row, entry)
    if text.isdigit():
        return Piece(Kind.NUMBER, origin, row, entry)
    if not entry.refused or not re.search("[A-Za-z=]", text):
        return Piece(Kind.TEXT, origin, row)
    first, _, rest = text.partition(" ")
    basic = (
        _kind_of_misread(text) is Kind.BROKEN
        or looks_like_basic(text.lstrip("0123456789"))
        or (len(first) <= 5 and rest.isupper() and is_statement(rest))
    )
    return Piece(Kind.BROKEN if basic else Kind.DOUBTFUL, origin, row, entry)


def _kind_of_misread(text: str) -> Kind | None:
    """For a row whose number is misread or has specks round it, as in `1O0 END` or `-10 END`."""
    head = head_of(text)
    if head is None or head.is_plain or head.margin.startswith(_COMMENTED_OUT):
        return None
    rest = text[head.end :]
    if head.margin or head.marks:  # Headings and the items of a list start like this too.
        if is_statement(rest) or (is_in_capitals(rest) and looks_like_basic(rest)):
            return Kind.BROKEN
        return Kind.DOUBTFUL if is_in_capitals(rest) else None
    if any(map(str.isdigit, head.digits)) or "=" in text[:8] or is_statement(rest):
        return Kind.BROKEN if looks_like_basic(rest) else Kind.DOUBTFUL
    return None


def _kind_of_unnumbered(text: str) -> Kind:
    first, _, rest = text.partition(" ")
    has_number = len(first) <= 5 and any(map(str.isdigit, first)) and not is_statement(text)
    if has_number and not first.startswith(_COMMENTED_OUT) and is_statement(rest):
        return Kind.BROKEN
    is_remark = text[:3].upper() == "REM"
    return Kind.UNNUMBERED if not is_remark and is_statement(text) else Kind.TEXT


def _page_width(rows: list[str]) -> int:
    """The width at which rows were cut in mid-word, or 0."""
    lengths = [len(row) for row in rows]
    widest = max(lengths, default=0)
    return widest if widest in _PAGE_WIDTHS or lengths.count(widest) > 2 else 0


def _unwrap(piece: Piece, rows: list[str], width: int) -> tuple[Piece, int]:
    """Join as many of the rows below as still make one statement. Gives the rows used too."""
    assert piece.entry is not None
    if piece.entry.line and isinstance(piece.entry.line.statement, Rem | MatTranspose):
        return piece, 1  # anything at all may follow these
    best, text, above, entry = (piece, 1), rows[0], rows[0], piece.entry
    for used, row in enumerate(rows[1:], 2):
        if not _may_go_on(entry):
            break
        complete = best[0].kind is Kind.LINE and best[1] == used - 1
        if best[0].kind is not Kind.LINE and re.fullmatch(_PAGE_BREAK, row.strip()):
            continue
        cut = len(above) == width >= min(_PAGE_WIDTHS)
        if not _may_continue(row, above, complete and not cut, piece.origin):
            break
        text += row if cut else " " * (not above.endswith(" ")) + row.lstrip()
        above = row
        entry = enter(text.rstrip(), piece.origin)
        if entry.line:
            best = _joined(entry), used
    return best


def _with_statement(number: Piece, below: str, last: int) -> tuple[Piece, int]:
    """Text copied from a PDF can have each line's number in a row of its own."""
    statement = below.strip()
    if statement.startswith("REM ") or _classify(below, number.origin).kind is Kind.UNNUMBERED:
        entry = enter(f"{number.text.rstrip()} {statement}", number.origin)
        if entry.line and entry.line.number > last:
            return _joined(entry), 2
    return number, 1


def _joined(entry: Entry) -> Piece:
    message = f"line {entry.number} was wrapped; read as {quoted(entry.text, 200)}"
    return Piece(Kind.LINE, entry.origin, entry.text, entry, entry.note(message, kind="note"))


def _may_go_on(entry: Entry) -> bool:
    """More text cannot help a line that is refused well before its end, but for an open quote."""
    if not isinstance(entry.outcome, HpBasicError) or entry.text.count('"') % 2:
        return len(entry.text) < MAX_LENGTH
    return len(entry.text) - (entry.outcome.column or 0) <= _LONGEST_TOKEN


def _may_continue(row: str, above: str, complete: bool, origin: Origin) -> bool:
    """Whether a row may be the rest of the one above, and not a line or a page number."""
    text = row.strip()
    if not text or re.match(r"[0-9]+ +[A-Z0-9]{1,2}=", text):
        return False
    if text[0].isdigit() and complete and not above.rstrip().endswith((",", ";")):
        return False
    if re.match(_STARTS_LINE, text) or _kind_of_misread(text):
        closes_quote = above.count('"') % 2 and text.count('"') % 2
        if text[0].isdigit() and not closes_quote:
            return False
        kind = _classify(row, origin).kind
        return kind is not Kind.LINE and (kind is not Kind.BROKEN or bool(closes_quote))
    return not (complete and re.fullmatch(r"[A-Za-z]-[0-9]+|[ivx]", text))
