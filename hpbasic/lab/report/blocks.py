"""The parts of a report, which `text` and `page` each set in their own way."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias
from unicodedata import category, combining, east_asian_width

from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.report.marks import Span


class Heading(NamedTuple):
    """The title of a section."""

    text: str


class Paragraph(NamedTuple):
    """Running text, which is wrapped to fit."""

    text: str
    kind: str = "plain"  # or "lead", for a finding, or "aside", for how to read what follows


class Marked(NamedTuple):
    """A number in a table, with its wrong part and perhaps a remark below it."""

    text: str
    span: Span | None = None
    remark: str = ""


class Bar(NamedTuple):
    """A cell that shows a quantity as a length."""

    share: float  # of the full length
    stands_out: bool = False


Cell: TypeAlias = str | Marked | Bar


class Column(NamedTuple):
    """The title of a table's column, and how its cells are set."""

    title: str
    kind: str = "words"  # "number" is set to the right; "code" is monospaced, and so is "name"


class Table(NamedTuple):
    """Each row has a cell for each column."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]


class Finding(NamedTuple):
    """A sentence about a line, with the evidence."""

    sentence: str
    evidence: Sequence[str] = ()


class Findings(NamedTuple):
    """A list of findings."""

    items: Sequence[Finding]


class Mark(NamedTuple):
    """A number on the paper. `span` counts from its `column`, and `right` is the exact text."""

    column: int
    length: int
    span: Span
    right: str
    remark: str
    is_unknown: bool = False  # It is not wrong: nobody knows whether it is right.


class Printout(NamedTuple):
    """The paper: each row, with the marks on its numbers."""

    rows: Sequence[tuple[str, Sequence[Mark]]]


class ListedLine(NamedTuple):
    """A line of the program, with the digits that it lost."""

    text: str
    lost: float  # digits
    share: float  # of all the digits there are
    remark: str = ""


class ShadedListing(NamedTuple):
    """The program, with each line shaded by its loss."""

    lines: Sequence[ListedLine]


class Picture(NamedTuple):
    """A PNG image above a caption in a monospaced font. A `doubtful` one is highlighted."""

    png: bytes
    alt: str
    caption: str = ""
    doubtful: bool = False


class Figures(NamedTuple):
    """Pictures, one below the other; `small` ones stand side by side."""

    pictures: Sequence[Picture]
    small: bool = False


class Facts(NamedTuple):
    """Short named facts, such as ("Data", "decay.csv")."""

    items: Sequence[tuple[str, str]]


TextBlock: TypeAlias = Heading | Paragraph | Table | Findings | Printout
Block: TypeAlias = TextBlock | ShadedListing | Chart | Figures | Facts


def visible(text: str) -> str:
    """Each control character gives way to one that shows, so that no column moves."""
    return text if text.isprintable() else "".join(map(_stand_in, text))


def _stand_in(character: str) -> str:
    if character < " ":
        return chr(0x2400 + ord(character))
    return "\ufffd" if category(character) in ("Cc", "Cf", "Cs", "Zl", "Zp") else character


def width_of(text: str) -> int:
    """In the cells of a monospaced font."""
    if text.isascii():
        return len(text)
    return sum(1 + (east_asian_width(each) in "WF") for each in text if not combining(each))


def exact_row(text: str, marks: Sequence[Mark]) -> str:
    """The exact numbers, each under the printed one as far as there is room."""
    row = ""
    for mark in marks:
        right = mark.right.strip()
        start = width_of(text[: mark.column]) + len(mark.right) - len(mark.right.lstrip())
        row = row.ljust(max(start, len(row) + (bool(row) and right[0] != "-"))) + right
    return row
