"""A report as plain text. Every mark is a character, so colour only adds to it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from textwrap import wrap
from typing import TypeAlias

from hpbasic.lab.report.blocks import (
    Bar,
    Cell,
    Findings,
    Heading,
    Marked,
    Paragraph,
    Printout,
    Table,
    TextBlock,
    exact_row,
    visible,
    width_of,
)
from hpbasic.lab.report.marks import Span

# Takes a role (heading, lead, aside, wrong, exact, bar or special) and a text.
Paint: TypeAlias = Callable[[str, str], str]

BAR_LENGTH = 28
_GAP = "  "


def unpainted(role: str, text: str) -> str:
    """The paint that adds no colour."""
    return text


def set_as_text(blocks: Iterable[TextBlock], width: int, paint: Paint) -> str:
    """Sentences are wrapped to `width`; tables and the paper are not."""
    rows: list[str] = []
    after_heading = True
    for block in blocks:
        if not after_heading:
            rows.append("")
        after_heading = isinstance(block, Heading)
        rows.extend(_rows(block, width, paint))
    return "".join(f"{row.rstrip(' ')}\n" for row in rows)


def _rows(block: TextBlock, width: int, paint: Paint) -> Iterator[str]:
    match block:
        case Heading(text):
            yield paint("heading", f"-- {visible(text)} ".ljust(min(width, 72), "-"))
        case Paragraph(text, kind):
            yield from (paint(kind, row) for row in _wrapped(text, width))
        case Findings(items):
            for item in items:
                yield from _wrapped(item.sentence, width, "    ")
                yield from (paint("aside", f"      {visible(each)}") for each in item.evidence)
        case Printout():
            yield from _printout(block, paint)
        case _:
            yield from _table(block, paint)


def _wrapped(text: str, width: int, indent: str = "") -> list[str]:
    return wrap(
        visible(text),
        width,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _printout(printout: Printout, paint: Paint) -> Iterator[str]:
    for row, marks in printout.rows:
        text = visible(row)
        spans = [(mark.column + mark.span[0], mark.column + mark.span[1]) for mark in marks]
        yield _painted(text, spans, paint)
        if marks:
            signs = ["?" if mark.is_unknown else "^" for mark in marks]
            yield paint("wrong", _carets(text, spans, signs))
            below = exact_row(text, marks).ljust(width_of(text.rstrip()))
            yield paint("exact", below) + paint("aside", "  <- exact")


def _painted(text: str, spans: Iterable[Span], paint: Paint) -> str:
    pieces, done = [], 0
    for start, end in spans:
        pieces += [text[done:start], paint("wrong", text[start:end])]
        done = end
    return "".join(pieces) + text[done:]


def _carets(text: str, spans: Iterable[Span], signs: Iterable[str] = "^") -> str:
    row = ""
    for (start, end), sign in zip(spans, signs, strict=False):
        row = row.ljust(width_of(text[:start])) + sign * (end - start)
    return row


def _table(table: Table, paint: Paint) -> Iterator[str]:
    """Each cell is a pair of its text and its painted text."""
    # A title over numbers takes two rows, which keeps its column narrow.
    titles = [
        title.rpartition(" ")[::2] if kind == "number" else ("", title)
        for title, kind in table.columns
    ]
    heads = (row for row in zip(*titles, strict=True) if any(row))
    grid = [[(text, paint("aside", text)) for text in row] for row in heads]
    for row in table.rows:
        grid.append([_cell(cell, paint) for cell in row])
        below = [_under(cell, paint) for cell in row]
        if any(text for text, _ in below):
            grid.append(below)
    widths = [max(width_of(text) for text, _ in column) for column in zip(*grid, strict=True)]
    for cells in grid:
        set_cells = []
        for (text, painted), column, width in zip(cells, table.columns, widths, strict=True):
            padding = " " * (width - width_of(text))
            set_cells.append(padding + painted if column.kind == "number" else painted + padding)
        yield _GAP.join(set_cells)


def _cell(cell: Cell, paint: Paint) -> tuple[str, str]:
    if isinstance(cell, Bar):
        bar = ("=" if cell.stands_out else "#") * round(cell.share * BAR_LENGTH)
        return f"|{bar}", f"|{paint('special' if cell.stands_out else 'bar', bar)}"
    if isinstance(cell, Marked):
        return cell.text, _painted(cell.text, filter(None, [cell.span]), paint)
    return visible(cell), visible(cell)


def _under(cell: Cell, paint: Paint) -> tuple[str, str]:
    """Only a number with a remark gets a second row: its marks, and then the remark."""
    if not (isinstance(cell, Marked) and cell.remark):
        return "", ""
    carets = _carets(cell.text, filter(None, [cell.span]))
    remark = f"{' ' * bool(carets)}({cell.remark})"
    return carets + remark, paint("wrong", carets) + paint("aside", remark)
