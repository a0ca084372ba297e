"""The `.tape` image of a cassette, as docs/cassettes.md describes it.

An image is a run of two-byte cells, of which the second byte is a byte of tape. Positions here
count bytes of the image.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from hpbasic.errors import UsageError

MARK = b"\x01\x3c"
CELL = 2
WORD = 2 * CELL
HEADER_WORDS = 13
LEADER = 514 * CELL
MAX_BYTES = 2 * 2**20  # ten times what a real cassette holds
MAX_FILES = 10_000

UNUSED, BINARY, DATA, PROGRAM, KEYS = range(5)
SECURED = 20  # added to the type of a program or of keys
PROGRAM_KINDS, KEY_KINDS = (PROGRAM, PROGRAM + SECURED), (KEYS, KEYS + SECURED)
_KINDS = {
    UNUSED: "unused",
    BINARY: "machine code",
    DATA: "data",
    PROGRAM: "program",
    KEYS: "keys",
    PROGRAM + SECURED: "secured program",
    KEYS + SECURED: "secured keys",
}


class Header(NamedTuple):
    """The words that start a file. The length and the capacity count words."""

    number: int
    length: int
    kind: int
    capacity: int
    first: int = 0  # a program's first line, or the precision of data
    last: int = 0
    common: int = 0

    @property
    def kind_name(self) -> str:
        return _KINDS.get(self.kind, f"unknown ({self.kind})")

    @property
    def secured(self) -> bool:
        return self.kind - SECURED in (PROGRAM, KEYS)


class File(NamedTuple):
    """A file, from its mark at `start` to the next mark. Its header is None if unreadable."""

    start: int
    end: int
    header: Header | None
    body: tuple[int, ...]
    fault: str  # why it cannot be trusted, if so


def is_image(data: bytes) -> bool:
    """Whether it is blank tape, or starts like a cassette, or holds one sound header."""
    first = next(_marks(data), len(data))
    if not data[:first].strip(b"\0") and (first or not data):
        return True
    return any(
        (header := header_at(data, mark)) and header.capacity
        for mark, _ in zip(_marks(data), range(MAX_FILES), strict=False)
    )


def read_files(data: bytes, name: str) -> list[File]:
    """The files of an image, damaged ones included. `name` is for messages."""
    if len(data) > MAX_BYTES:
        raise UsageError(f"{name} is too large for a cassette: the limit is 2 MB")
    if not is_image(data):
        raise UsageError(f"{name} is not a cassette image")
    starts = list(islice(_file_starts(data), MAX_FILES + 1))
    if len(starts) > MAX_FILES:
        raise UsageError(f"{name} has too many files: the limit is {MAX_FILES}")
    # Some converted tapes close with a mark that starts nothing.
    spans = zip(starts, [*starts[1:], len(data)], strict=False)
    return [_read_file(data, start, end) for start, end in spans if start + CELL < len(data)]


def _read_file(data: bytes, start: int, end: int) -> File:
    words = _words(data[start + CELL : end])
    header = _header(words)
    if header is None:
        fault = "is cut off" if len(words) < HEADER_WORDS else "fails its checksum"
        return File(start, end, None, (), f"its header {fault}")
    body = words[HEADER_WORDS : HEADER_WORDS + header.length]
    total = words[HEADER_WORDS + header.length :][:1]
    fault = ""
    if header.length and not total:
        fault = f"it is cut off after {len(body)} of its {header.length} words"
    elif header.length and total != (checksum(body),):
        fault = "its contents fail their checksum"
    return File(start, end, header, body, fault)


def ends_early(files: Sequence[File]) -> bool:
    """Whether the image stops in the spare room of a sound file, as the files before it show."""
    rooms = [(file.end - file.start, file.header.capacity) for file in files if file.header]
    if len(rooms) < 2 or files[-1].fault:
        return False
    *others, (room, capacity) = rooms
    for size in (marked_size, lambda capacity: (HEADER_WORDS + capacity) * WORD):
        if all(other >= size(words) for other, words in others):
            return room < size(capacity)
    return False


def recorded(header: Header, body: Sequence[int]) -> bytes:
    """A file's cells from its mark to its last checksum."""
    words = [*header, *[0] * (HEADER_WORDS - 1 - len(header))]
    return cells_of([*words, checksum(words), *body, checksum(body)])


def cells_of(words: Sequence[int]) -> bytes:
    """A mark, and then the cells that hold these words."""
    cells = bytearray(len(words) * WORD)
    cells[1::CELL] = struct.pack(f"<{len(words)}H", *words)
    return MARK + cells


def marked_size(capacity: int) -> int:
    """The room that MARK gives a file."""
    return (3 * capacity + 108) * CELL


def header_at(data: bytes, mark: int) -> Header | None:
    """The header after the cell at `mark`, if it is whole and has a true checksum."""
    return _header(_words(data[mark + CELL : mark + CELL + HEADER_WORDS * WORD]))


def recorded_size(length: int) -> int:
    """The bytes from a file's mark to the end of its last checksum."""
    return CELL + (HEADER_WORDS + length + 1) * WORD


def _file_starts(data: bytes) -> Iterator[int]:
    """Converted tapes have junk in the high bytes, so a cell inside a file can look like a mark."""
    recorded_until = 0
    for mark in _marks(data):
        header = header_at(data, mark)
        if mark >= recorded_until or (header and header.capacity):
            yield mark
            recorded_until = mark + recorded_size(header.length) if header else 0


def _marks(data: bytes) -> Iterator[int]:
    position = -1
    while (position := data.find(MARK, position + 1)) >= 0:
        if position % CELL == 0:
            yield position


def _words(cells: bytes) -> tuple[int, ...]:
    tape = cells[1::CELL]
    return struct.unpack_from(f"<{len(tape) // 2}H", tape)


def _header(words: Sequence[int]) -> Header | None:
    if len(words) < HEADER_WORDS or checksum(words[: HEADER_WORDS - 1]) != words[HEADER_WORDS - 1]:
        return None
    return Header(*words[: len(Header._fields)])


def checksum(words: Sequence[int]) -> int:
    """The word that follows a header or a body."""
    return sum(words) & 0xFFFF
