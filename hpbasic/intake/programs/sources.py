"""A SOURCE: a program file, a document that holds listings, a cassette image, or text."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from hpbasic.devices.files import read_bytes
from hpbasic.errors import UsageError
from hpbasic.intake.programs.listings import Listing, read_listing
from hpbasic.intake.text.encoding import MAX_BYTES, decode, read_text

Source: TypeAlias = str | PathLike[str]


def read_source(
    source: Source,
    *,
    listing: int | None = None,
    file: int | None = None,
    key: int | None = None,
    merge: Sequence[Source] = (),
    strict: bool = False,
    repair: bool = False,
) -> Listing:
    """A str is the program's text; a path is a file, which is never written."""
    if strict and repair:
        raise UsageError("--strict repairs nothing, so it cannot be used with --repair")
    merges = [_text_and_name(changes) for changes in merge]
    if isinstance(source, str):
        text, name = source, "<program>"
    else:
        name = str(Path(source))
        data = read_bytes(name, MAX_BYTES)
        if _is_cassette(data):
            from hpbasic.intake.programs.cassettes import read_tape_file

            if listing is not None or repair:
                raise UsageError(f"--listing and --repair are for text, and {name} is a cassette")
            return read_tape_file(data, name, file, key, merges, strict=strict)
        text = decode(data, name) if file is None else ""
    if file is not None or key is not None:
        raise UsageError(f"--file and --key are for a cassette image, and {name} is not one")
    return read_listing(text, name, strict=strict, repair=repair, listing=listing, merges=merges)


def _is_cassette(data: bytes) -> bool:
    if b"\0" not in data and b"\1" not in data:  # plain text, which need not pay for an import
        return False
    from hpbasic.devices.tape_image import is_image

    return is_image(data)


def _text_and_name(source: Source) -> tuple[str, str]:
    if isinstance(source, str):
        return source, "<merged>"
    return read_text(Path(source)), str(Path(source))
