"""Read a SOURCE: a program, a document that holds listings, or a cassette image."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple, TypeAlias

from hpbasic.devices.files import read_bytes
from hpbasic.errors import UsageError
from hpbasic.intake.programs.cautions import cautions
from hpbasic.intake.programs.listings import Listing, read_listing
from hpbasic.intake.programs.merging import Merged, merge_text
from hpbasic.intake.text.encoding import MAX_BYTES, decode
from hpbasic.runtime.memory.program import Program

Source: TypeAlias = str | PathLike[str]

MAX_SOURCE_BYTES = MAX_BYTES


class NamedBytes(NamedTuple):
    """A file that has been read already. Its name is used only in messages."""

    name: str
    data: bytes


def read_source(
    source: Source | NamedBytes,
    *,
    listing: int | None = None,
    file: int | None = None,
    key: int | None = None,
    merge: Sequence[Source | NamedBytes] = (),
    strict: bool = False,
    repair: bool = False,
) -> Listing:
    """A str is the program's text. A file is recognised by its content, and is never written."""
    if strict and repair:
        raise UsageError("--strict repairs nothing, so it cannot be used with --repair")
    merges = [_text_and_name(changes) for changes in merge]
    held = source if isinstance(source, str) else _read(source)
    name = "<program>" if isinstance(held, str) else held.name
    if not isinstance(held, str) and _is_cassette(held.data):
        from hpbasic.intake.programs.cassettes import read_tape_file

        if listing is not None or repair:
            raise UsageError(f"--listing and --repair are for text, and {name} is a cassette")
        found = read_tape_file(held.data, name, file, key, merges, strict=strict)
    elif file is not None or key is not None:
        raise UsageError(f"--file and --key are for a cassette image, and {name} is not one")
    else:
        text = held if isinstance(held, str) else decode(held.data, name)
        found = read_listing(
            text, name, strict=strict, repair=repair, listing=listing, merges=merges
        )
    warnings = [] if strict else cautions(found.program.lines, name)
    return found._replace(notes=found.notes + warnings)


def merge_source(program: Program, source: Source | NamedBytes) -> Merged:
    """Type the lines of a text in over a program. Refused lines are left out, and returned."""
    return merge_text(program, *_text_and_name(source))


def _read(source: PathLike[str] | NamedBytes) -> NamedBytes:
    if isinstance(source, NamedBytes):
        return source
    name = str(Path(source))
    return NamedBytes(name, read_bytes(name, MAX_SOURCE_BYTES))


def _is_cassette(data: bytes) -> bool:
    if b"\0" not in data and b"\1" not in data:  # plain text, which need not pay for an import
        return False
    from hpbasic.devices.tape_image import is_image

    return is_image(data)


def _text_and_name(source: Source | NamedBytes) -> tuple[str, str]:
    if isinstance(source, str):
        return source, "<merged>"
    name, data = _read(source)
    return decode(data, name), name
