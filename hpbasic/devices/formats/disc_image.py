"""The `.disc` image of one platter, as docs/discs.md describes it.

An image is a run of records of 256 big-endian words. Places and sizes here count records.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import NamedTuple

from hpbasic.errors import UsageError

RECORD_WORDS = 256
RECORD_BYTES = 2 * RECORD_WORDS
TRACK_RECORDS = 12
CYLINDERS = 203
SIZE = 2 * CYLINDERS * TRACK_RECORDS * RECORD_BYTES
SLOTS = 768  # In the directory, and in the table of free space.

# The record at which each part starts.
FREE_TABLE, BOOT_CODE, FILES, DIRECTORY_COPY = 24, 31, 96, 4848

DATA, PROGRAM, KEYS = 1, 2, 3
KIND_NAMES = {DATA: "data", PROGRAM: "program", KEYS: "keys"}

_ENTRY = struct.Struct(">6s5H")
_RUN = struct.Struct(">2H")
_NOWHERE = -1  # The start of a run whose address is not that of any record.


class Run(NamedTuple):
    """Records that follow one another."""

    start: int
    size: int

    @property
    def end(self) -> int:
        return self.start + self.size

    @property
    def is_sound(self) -> bool:
        """Whether it lies in the part of the disc that holds files."""
        return FILES <= self.start < self.end <= DIRECTORY_COPY


class Entry(NamedTuple):
    """A file in the directory."""

    name: str
    run: Run
    kind: int
    length: int = 0  # The words of a program or of keys.
    protection: int = 0
    common: int = 0  # The words of a program's COM.

    @property
    def kind_name(self) -> str:
        return KIND_NAMES.get(self.kind, f"unknown ({self.kind})")

    @property
    def fault(self) -> str:
        """Why the entry cannot be trusted, if so."""
        if not self.run.is_sound:
            return "its directory entry gives a place that is outside the room for files"
        if self.length > self.run.size * RECORD_WORDS:
            return "its directory entry gives more words than its records hold"
        return "" if self.kind in KIND_NAMES else "its directory entry gives no known type"


def blank() -> bytes:
    """An empty disc. It lacks HP's boot code, which is not ours to copy."""
    image = bytearray(SIZE)
    write_free_run(image, 0, Run(FILES, DIRECTORY_COPY - FILES))
    return bytes(image)


def is_image(data: bytes) -> bool:
    """Whether it starts with a directory and a table of free space, or has just a disc's size."""
    if len(data) < (FREE_TABLE + 1) * RECORD_BYTES:
        return False
    if len(data) == SIZE and b"\0" in data[: FILES * RECORD_BYTES]:
        return True
    padded = data[: BOOT_CODE * RECORD_BYTES].ljust(BOOT_CODE * RECORD_BYTES, b"\0")
    runs = [entry.run for entry in directory(padded) if entry]
    runs += filter(None, free_runs(padded))
    return sum(run.is_sound for run in runs) > 0.9 * len(runs)


def check(data: bytes, name: str) -> None:
    """Raises `UsageError` unless it is a whole disc."""
    if not is_image(data):
        raise UsageError(f"{name} is not a disc image")
    if len(data) != SIZE:
        fault = f"ends after {len(data):,} of" if len(data) < SIZE else "has more than"
        raise UsageError(f"{name} is damaged: it {fault} the {SIZE:,} bytes of a disc")


def has_boot_code(data: bytes) -> bool:
    """Whether HP's firmware could start from this image."""
    return any(data[BOOT_CODE * RECORD_BYTES : FILES * RECORD_BYTES])


def directory(data: bytes | bytearray) -> list[Entry | None]:
    """Each slot of the directory. A free one is None."""
    slots: list[Entry | None] = []
    for name, address, sectors, length, flags, common in _ENTRY.iter_unpack(
        data[: SLOTS * _ENTRY.size]
    ):
        if name[:2] == b"\0\0":
            slots.append(None)
        else:
            text, run = name.rstrip(b"\0").decode("latin-1"), _run(address, sectors)
            slots.append(Entry(text, run, flags >> 13, length, flags & 0x1FFF, common))
    return slots


def write_entry(image: bytearray, slot: int, entry: Entry | None) -> None:
    """Fill or free a slot, in the directory and in its copy."""
    packed = bytes(_ENTRY.size)
    if entry:
        flags = entry.kind << 13 | entry.protection
        name = entry.name.encode("latin-1")
        packed = _ENTRY.pack(name, *_run_words(entry.run), entry.length, flags, entry.common)
    for table in (0, DIRECTORY_COPY * RECORD_BYTES):
        start = table + slot * _ENTRY.size
        image[start : start + _ENTRY.size] = packed


def free_runs(data: bytes | bytearray) -> list[Run | None]:
    """Each slot of the table of free space. An unused one is None."""
    start = FREE_TABLE * RECORD_BYTES
    slots = _RUN.iter_unpack(data[start : start + SLOTS * _RUN.size])
    return [_run(address, sectors) if sectors else None for address, sectors in slots]


def write_free_run(image: bytearray, slot: int, run: Run | None) -> None:
    """Fill or clear a slot of the table of free space."""
    words = _run_words(run) if run else (0, 0)
    _RUN.pack_into(image, FREE_TABLE * RECORD_BYTES + slot * _RUN.size, *words)


def read_words(data: bytes | bytearray, record: int, count: int) -> tuple[int, ...]:
    """So many words from the start of a record."""
    return struct.unpack_from(f">{count}H", data, record * RECORD_BYTES)


def write_words(image: bytearray, record: int, words: Sequence[int]) -> None:
    """Put words at the start of a record, and leave the rest as it is."""
    struct.pack_into(f">{len(words)}H", image, record * RECORD_BYTES, *words)


def protection_of(code: str) -> int:
    """What the directory keeps of a protection code."""
    value = 0
    for character in code:
        value = 2 * value + ord(character)
    return value & 0x1FFF


def _run(address: int, sectors: int) -> Run:
    side, cylinder, sector = address >> 15, address >> 7 & 0xFF, address & 0x7F
    if cylinder >= CYLINDERS or sector >= 2 * TRACK_RECORDS:
        return Run(_NOWHERE, sectors // 2)
    return Run((side * CYLINDERS + cylinder) * TRACK_RECORDS + sector // 2, sectors // 2)


def _run_words(run: Run) -> tuple[int, int]:
    track, place = divmod(run.start, TRACK_RECORDS)
    side, cylinder = divmod(track, CYLINDERS)
    return side << 15 | cylinder << 7 | 2 * place, 2 * run.size
