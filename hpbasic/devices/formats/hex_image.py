"""The `.t98` and `.f98` images: text that holds hexadecimal numbers, each ended by a tilde.

A `.t98` has a number for each byte of a tape, and a `.f98` has one for each word of a single file.
Both are turned into the cells of a `.tape` image.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from hpbasic.devices.formats import tape_image
from hpbasic.devices.formats.tape_image import CELL, HEADER_WORDS, MARK
from hpbasic.errors import UsageError

MAX_BYTES = 8 * 2**20

_FILE_MARK = 0x83C
_RAW_MARK = b"\0\x3c"  # A capture from a real drive does not tell a mark from this byte.
_FROM_THE_ASSEMBLER = 0x9830  # Stands for the file's number in a header that is not filled in.
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_NUMBERS_IN_A_ROW = 16


class Decoded(NamedTuple):
    """The cells of a tape, and whether they came from a `.f98`."""

    cells: bytes
    is_single_file: bool


def is_image(data: bytes) -> bool:
    """Whether it starts with such numbers, allowing for some damage."""
    start = data[:200].removeprefix(_BYTE_ORDER_MARK)
    found = re.findall(rb"\s*[0-9A-Fa-f]{1,4}~", start)
    return bool(found) and sum(map(len, found)) >= 0.75 * len(start.rstrip(b"!\r\n "))


def decode(data: bytes, name: str) -> Decoded:
    """Raises `UsageError`, with the row, if the text is not well formed."""
    numbers = _numbers(data, name)
    if _is_single_file(numbers):
        return Decoded(_single_file(numbers), True)
    cells = bytearray(CELL * len(numbers))
    for place, number in enumerate(numbers):
        if number == _FILE_MARK:
            cells[CELL * place : CELL * place + CELL] = MARK
        elif number <= 0xFF:
            cells[CELL * place + 1] = number
        else:
            detail = f"its number {place + 1} is {number:X}, which is neither a byte nor a mark"
            raise UsageError(f"{name} is damaged: {detail}")
    if _FILE_MARK not in numbers:
        _mark_files(cells)
    return Decoded(bytes(cells), False)


def encode(cells: bytes) -> bytes:
    """A tape as a `.t98`."""
    numbers = [f"{byte:X}~" for byte in cells[1::CELL]]
    for file in tape_image.read_files(cells, ""):
        numbers[file.start // CELL] = f"{_FILE_MARK:X}~"
    starts = range(0, len(numbers), _NUMBERS_IN_A_ROW)
    rows = ("".join(numbers[start : start + _NUMBERS_IN_A_ROW]) for start in starts)
    return ("\n".join(rows) + "!").encode()


def _numbers(data: bytes, name: str) -> list[int]:
    if len(data) > MAX_BYTES:
        raise UsageError(f"{name} is too large for a cassette: the limit is 8 MB of text")
    text = data.removeprefix(_BYTE_ORDER_MARK).partition(b"!")[0]
    sound = re.match(rb"(?:\s*+[0-9A-Fa-f]{1,4}~)*+\s*", text)
    assert sound
    if rest := text[sound.end() :]:
        row = text.count(b"\n", 0, sound.end()) + 1
        shown = ascii(rest[:8].partition(b"~")[0].decode("latin-1"))
        detail = f"row {row} has {shown} where a hexadecimal number and ~ should be"
        raise UsageError(f"{name} is damaged: {detail}")
    return [int(number, 16) for number in text.split(b"~")[:-1]]


def _is_single_file(numbers: list[int]) -> bool:
    header = numbers[:HEADER_WORDS]
    if len(header) == HEADER_WORDS and 0 < header[-1] == tape_image.checksum(header[:-1]):
        return True
    wide = sum(number > 0xFF and number != _FILE_MARK for number in numbers)
    return wide > len(numbers) / 20  # One or two may be damage to a whole tape.


def _single_file(words: list[int]) -> bytes:
    if words[0] == _FROM_THE_ASSEMBLER and len(words) > HEADER_WORDS and not words[3]:
        header = [0, words[1], words[2], words[1], *words[4 : HEADER_WORDS - 1]]
        words = [*header, tape_image.checksum(header), *words[HEADER_WORDS:]]
    return bytes(tape_image.LEADER) + tape_image.cells_of(words)


def _mark_files(cells: bytearray) -> None:
    """In a raw capture, a file starts at a 3C that has a true header after it.

    A 3C in the blank tape between two files counts too, so that a damaged header is reported.
    """
    raw = bytes(cells)
    position = room_ends = 0
    while (position := raw.find(_RAW_MARK, position)) >= 0:
        header = tape_image.header_at(raw, position)
        after_a_gap = position >= room_ends and not any(raw[max(position - 16, 0) : position])
        if header and header.capacity:
            cells[position : position + CELL] = MARK
            room_ends = position + tape_image.recorded_size(header.capacity)
            position += tape_image.recorded_size(0)
        else:
            if after_a_gap:
                cells[position : position + CELL] = MARK
                room_ends = len(raw)  # Its size is unknown, so only a true header can follow.
            position += CELL
