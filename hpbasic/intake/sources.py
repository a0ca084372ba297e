"""A SOURCE: a program file, a document that holds listings, or text."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from hpbasic.errors import UsageError
from hpbasic.intake.encoding import read_text
from hpbasic.intake.listings import Listing, read_listing

Source: TypeAlias = str | PathLike[str]


def read_source(
    source: Source,
    *,
    listing: int | None = None,
    file: int | None = None,
    merge: Sequence[Source] = (),
    strict: bool = False,
    repair: bool = False,
) -> Listing:
    """A str is the program's text; a path is a file, which is never written."""
    if strict and repair:
        raise UsageError("--strict repairs nothing, so it cannot be used with --repair")
    merges = [_text_and_name(changes, "<merged>") for changes in merge]
    text, name = _text_and_name(source, "<program>")
    return read_listing(text, name, strict=strict, repair=repair, listing=listing, merges=merges)


def _text_and_name(source: Source, name_of_text: str) -> tuple[str, str]:
    if isinstance(source, str):
        return source, name_of_text
    return read_text(Path(source)), str(Path(source))
