"""What reading a document gives: its rows, and the shapes of the characters in them."""

from __future__ import annotations

from typing import NamedTuple


class Row(NamedTuple):
    """A printed row. `reason` says why it is doubtful, and is empty if it is not."""

    page: int
    text: str
    reason: str = ""
    picture: bytes = b""  # the row's piece of the page as a PNG file, if pictures were asked for

    @property
    def doubtful(self) -> bool:
        return bool(self.reason)


class Shape(NamedTuple):
    """Printed characters that look alike, and the character that they were all read as."""

    number: int
    name: str
    uses: int
    doubtful: bool
    picture: bytes = b""


class Scan(NamedTuple):
    """The rows of the pages that hold listings. `notes` tell of anything that was left out."""

    rows: list[Row]
    shapes: list[Shape]
    notes: list[str]
