"""The formats of cassette and disc images. Each is recognised by its content."""

from __future__ import annotations

from typing import Literal

MAX_BYTES = 8 * 2**20  # The limit of a .t98, which is the bulkiest format.


def may_be_image(data: bytes) -> bool:
    """A quick test that spares plain text the cost of importing the formats."""
    return b"\0" in data or b"\1" in data or b"~" in data[:200]


def kind_of(data: bytes) -> Literal["tape", "disc"] | None:
    """What the data is an image of, even if it is damaged."""
    from hpbasic.devices.formats import disc_image, hex_image, tape_image

    if disc_image.is_image(data):
        return "disc"
    return "tape" if hex_image.is_image(data) or tape_image.is_image(data) else None
