"""Read the parts of a request that several handlers share: the work in hand and the cassettes."""

from __future__ import annotations

from base64 import b64decode, b64encode
from collections.abc import Callable
from typing import TypeAlias, TypedDict

from hpbasic.devices.media import Image
from hpbasic.intake.data.options import DataOptions
from hpbasic.intake.programs.listings import Listing, read_draft

Progress: TypeAlias = Callable[[int, int], object]  # Is told how much is done, and of how much.

# What messages call the parts of the work.
PROGRAM, DATA, KEYS = "the program", "the data", "the function keys"


class Work(TypedDict):
    """What a person works on. The replies are one to a row, and the keys as SAVE KEY writes."""

    name: str
    program: str
    data: str
    arithmetic: str
    columns: str
    group: str
    firstReplies: str
    lastReplies: str
    watch: str  # The variables that Explain follows, with commas between them.
    keepGoing: str  # Empty for no.
    keys: str


class Cassette(TypedDict):
    """A cassette image, in base64."""

    name: str
    image: str


Drives: TypeAlias = dict[str, Cassette]  # By select code.


def listing_of(program: str) -> Listing:
    """The editor's text as it stands, with nothing repaired."""
    return read_draft(program, PROGRAM)


def data_options(work: Work) -> DataOptions:
    """How the data answer INPUT."""
    first, last = work["firstReplies"].splitlines(), work["lastReplies"].splitlines()
    return DataOptions.of(first, last, work["columns"], work["group"].strip() or None)


def has_data(work: Work) -> bool:
    """Whether INPUT is answered from the boxes, and not by hand."""
    return bool((work["data"] + work["firstReplies"] + work["lastReplies"]).strip())


def image_of(cassette: Cassette) -> Image:
    """A cassette as the drives take it."""
    return Image(cassette["name"], b64decode(cassette["image"]))


def encoded(content: bytes) -> str:
    """Bytes as they travel in a message."""
    return b64encode(content).decode()
