"""Read a file that was opened or dropped on the page. The page sends bytes, and never a path."""

from __future__ import annotations

import sys
from base64 import b64decode
from typing import Any

from hpbasic.devices.formats import kind_of, may_be_image
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.data.inputs import input_text
from hpbasic.intake.pages.formats import is_page_file
from hpbasic.intake.programs.catalogue import Described
from hpbasic.intake.programs.catalogue import catalogue as describe
from hpbasic.intake.programs.documents import ListingNotChosen
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.programs.review import fixed_text
from hpbasic.intake.programs.sources import NamedBytes, read_source
from hpbasic.intake.programs.volumes import read_volume
from hpbasic.web.service.editor import note_as_dict
from hpbasic.web.service.work import Progress, encoded

_TABLES = (".csv", ".tsv", ".xlsx")


def open_file(
    name: str, content: str, listing: int | None, table: bool, progress: Progress
) -> dict[str, Any]:
    """Answer the page's request, in which `table` says that the file was given as a table."""
    return read_file(NamedBytes(name, b64decode(content)), listing, progress, is_table=table)


def read_file(
    file: NamedBytes, listing: int | None, progress: Progress, *, is_table: bool = False
) -> dict[str, Any]:
    """Find out whether a file is a cassette, a program or a table, and read it as that."""
    name, data = file
    if may_be_image(data) and (kind := kind_of(data)):
        if kind == "disc":
            hint = f'use it at the command line: hpbasic repl --disc "{name}"'
            raise UsageError(f"{name} is a disc image, and the page has no disc drive", hint=hint)
        catalogue(name, encoded(data))  # An image that cannot be read is refused now.
        return {"kind": "cassette", "name": name, "image": encoded(data)}
    if sys.platform == "emscripten":
        _refuse_what_needs_an_extra(file)
    if is_table or name.lower().endswith(_TABLES):
        return _table(file)
    try:
        found = read_source(file, listing=listing, progress=progress)
    except ListingNotChosen as several:
        return {"kind": "choice", "name": name, "choices": list(several.choices)}
    except HpBasicError:
        if listing is None and _share_of_numbers(file):
            return _table(file)
        raise
    # Rows that start with a number and hold letters, as 1.5E+03 does, look like faulty lines.
    if len(found.faults) > len(found.program.lines) and _share_of_numbers(file) > 2 / 3:
        return _table(file)
    return _program(name, found)


def repair(name: str, program: str, progress: Progress) -> dict[str, Any]:
    """Repair the editor's text as a scanned listing."""
    return _program(name, read_source(NamedBytes(name, program.encode()), repair=True))


def catalogue(name: str, image: str) -> list[dict[str, Any]]:
    """The files on a cassette, each with the entries that load it."""
    files = describe(read_volume(b64decode(image), name)) if image else []
    return [
        {
            "number": each.file.label,
            "kind": each.file.kind_name,
            "title": each.fault or each.title or _keys(each) or each.summary,
            "entries": _loading(each),
        }
        for each in files
        if each.fault or each.file.body
    ]


def _loading(described: Described) -> list[str]:
    """What to type to load a file. Keys may need a RUN as well, to lay out their arrays."""
    file = described.file
    if described.fault or file.kind not in ("program", "keys"):
        return []
    if file.kind == "keys":
        return list(described.start) or [f"LOAD KEY {file.label}"]
    return [f"LOAD {file.label}"]


def _keys(described: Described) -> str:
    return "\n".join(f"f{key.number}: {key.says or key.holds}" for key in described.keys)


def _program(name: str, found: Listing) -> dict[str, Any]:
    text = "".join(f"{row}\n" for row in fixed_text(found))
    notes = [note_as_dict(note) for note in found.notes]
    return {"kind": "program", "name": name, "text": text, "notes": notes}


def _table(file: NamedBytes) -> dict[str, Any]:
    return {"kind": "table", "name": file.name, "text": input_text(file.data, file.name)}


def _share_of_numbers(file: NamedBytes) -> float:
    """The share of the cells that hold numbers, if the file is read as a table."""
    from hpbasic.intake.data.table import read_table

    try:
        cells = [cell for row in read_table(file.data, file.name).rows for cell in row.cells]
    except HpBasicError:
        return 0
    return sum(cell.value is not None for cell in cells) / max(len(cells), 1)


def _refuse_what_needs_an_extra(file: NamedBytes) -> None:
    """Advice to install an extra would be of no use to the visitor of a site."""
    if is_page_file(file.data):
        raise UsageError(
            f"{file.name} is a PDF file or a picture, which this site cannot read",
            hint="paste the listing's text, or open the file in `hpbasic web` on your own computer",
        )
    if file.name.lower().endswith(".xlsx"):
        raise UsageError(
            f"{file.name} is an Excel workbook, which this site cannot read",
            hint="copy its cells and paste them here, or save it as a CSV file",
        )
