"""The page on which a person checks what `hpbasic scan` read."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from hpbasic.intake.pages.results import Row, Scan, Shape
from hpbasic.intake.text.wording import counted
from hpbasic.lab.report.blocks import Block, Figures, Heading, Paragraph, Picture, Printout
from hpbasic.lab.report.page import set_as_page


def proof_sheet(scan: Scan, title: str) -> str:
    """The HTML of the sheet. The scan must have been read with pictures."""
    return set_as_page(title, "Proof sheet", _blocks(scan))


def _blocks(scan: Scan) -> Iterator[Block]:
    doubtful = [row for row in scan.rows if row.doubtful]
    rows = counted(len(scan.rows), "row")
    yield Paragraph(f"{len(doubtful) or 'None'} of {rows} may be misread.", "lead")
    yield from (Paragraph(f"{note[0].upper()}{note[1:]}.") for note in scan.notes)
    if doubtful:
        yield Heading("Rows to check")
    for row in doubtful:
        yield Paragraph(f"Page {row.page}: {row.reason}.", "aside")
        yield _row(row)
    if scan.shapes:
        yield Heading("Shapes")
        yield Paragraph(
            "Below each shape are its number, the character that it was read as, and how often it "
            "is used. Doubtful shapes are highlighted. If shape 17 should be a Q, run the same "
            "command again with --shape 17=Q. For a speck, give --shape 17=blank.",
            "aside",
        )
        yield Figures([_shape(shape) for shape in scan.shapes], small=True)
    for page, group in groupby(scan.rows, key=lambda row: row.page):
        yield Heading(f"Page {page}")
        yield Printout([(row.text, ()) for row in group])


def _row(row: Row) -> Block:
    if not row.picture:  # it came from the file's own text
        return Printout([(row.text, ())])
    alt = f"The row as it is printed on page {row.page}"
    return Figures([Picture(row.picture, alt, row.text.strip(), doubtful=True)])


def _shape(shape: Shape) -> Picture:
    name = "blank" if shape.name == " " else shape.name
    caption = f"{shape.number}={name} ×{shape.uses}"
    return Picture(shape.picture, f"Shape {shape.number}", caption, shape.doubtful)
