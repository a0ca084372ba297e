"""Read a SOURCE: a program, a document that holds listings, scanned pages, a cassette or a disc."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import NamedTuple, TypeAlias

from hpbasic.devices import formats
from hpbasic.devices.files import read_bytes
from hpbasic.errors import UsageError
from hpbasic.intake.pages.formats import MAX_FILE_BYTES, is_page_file
from hpbasic.intake.programs.cautions import cautions
from hpbasic.intake.programs.listings import Listing, read_listing
from hpbasic.intake.programs.merging import Merged, merge_text
from hpbasic.intake.text.encoding import MAX_BYTES, decode
from hpbasic.runtime.memory.program import Program

Source: TypeAlias = str | PathLike[str]

MAX_SOURCE_BYTES = MAX_FILE_BYTES  # Only a PDF file or an image may be as large as this.


class NamedBytes(NamedTuple):
    """A file that has been read already. Its name is used only in messages."""

    name: str
    data: bytes


def read_source(
    source: Source | NamedBytes,
    *,
    listing: int | None = None,
    file: int | str | None = None,
    key: int | None = None,
    merge: Sequence[Source | NamedBytes] = (),
    strict: bool = False,
    repair: bool = False,
    disc: bool = False,
    progress: Callable[[int, int], object] | None = None,
) -> Listing:
    """A str is the program's text. A file is recognised by its content, and is never written.

    `disc` says whether the mass memory ROM is plugged in. `progress` is given the pages done and
    their total while a scanned document is read.
    """
    if strict and repair:
        raise UsageError("--strict repairs nothing, so it cannot be used with --repair")
    merges = [_text_and_name(changes) for changes in merge]
    name, data = ("<program>", b"") if isinstance(source, str) else _read(source)
    read_text = partial(
        read_listing, strict=strict, repair=repair, listing=listing, merges=merges, disc=disc
    )
    if not is_page_file(data) and formats.may_be_image(data) and formats.kind_of(data):
        if listing is not None or repair:
            kind = "disc" if formats.kind_of(data) == "disc" else "cassette"
            raise UsageError(f"--listing and --repair are for text, and {name} is a {kind}")
        from hpbasic.intake.programs.cassettes import read_image_file

        found = read_image_file(data, name, file, key, merges, strict=strict)
    elif file is not None or key is not None:
        raise UsageError(f"--file and --key are for a cassette or a disc, and {name} is not one")
    elif is_page_file(data):
        from hpbasic.intake.programs.scans import read_scan

        found = read_scan(data, name, read_text, progress)
    else:
        found = read_text(source if isinstance(source, str) else decode(data, name), name)
    warnings = [] if strict or found.faults else cautions(found.program.lines, name)
    return found._replace(notes=found.notes + warnings)


def merge_source(program: Program, source: Source | NamedBytes, *, disc: bool = False) -> Merged:
    """Type the lines of a text in over a program. Refused lines are left out, and returned."""
    return merge_text(program, *_text_and_name(source), disc=disc)


def _read(source: PathLike[str] | NamedBytes) -> NamedBytes:
    if isinstance(source, NamedBytes):
        return source
    name = str(Path(source))
    data = read_bytes(name, MAX_BYTES)
    if len(data) > MAX_BYTES and is_page_file(data):
        if not Path(name).is_file():  # A pipe cannot be read a second time.
            raise UsageError(f"{name} is too large for a pipe: save it as a file first")
        data = read_bytes(name, MAX_SOURCE_BYTES)
    return NamedBytes(name, data)


def _text_and_name(source: Source | NamedBytes) -> tuple[str, str]:
    if isinstance(source, str):
        return source, "<merged>"
    name, data = _read(source)
    return decode(data, name), name
