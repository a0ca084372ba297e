"""One view of the files in an image, whether it is of a cassette or of a disc."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from hpbasic.devices.cassette import Cassette
from hpbasic.devices.disc import Disc
from hpbasic.devices.formats import disc_image, kind_of, tape_image
from hpbasic.errors import ProgramError
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.recordings import words_to_keys, words_to_program

Keys: TypeAlias = dict[int, Program | str]
Kind: TypeAlias = Literal["program", "keys", "data", "unused", "other"]

_TAPE_KINDS: dict[int, Kind] = {
    **dict.fromkeys(tape_image.PROGRAM_KINDS, "program"),
    **dict.fromkeys(tape_image.KEY_KINDS, "keys"),
    tape_image.DATA: "data",
    tape_image.UNUSED: "unused",
}
_DISC_KINDS: dict[int, Kind] = {
    disc_image.PROGRAM: "program",
    disc_image.KEYS: "keys",
    disc_image.DATA: "data",
}


class StoredFile(NamedTuple):
    """A file of an image. Its label is its number on a cassette, or its name on a disc."""

    label: str
    kind: Kind
    kind_name: str
    body: Sequence[int]  # For a disc's data file, all of its records.
    room: int  # In words.
    fault: str = ""  # Why it cannot be trusted, if so.
    header: tape_image.Header | None = None  # Only on a cassette, and only if it is readable.
    common: int = 0  # The words of a program's COM.

    def contents(self, *, strict: bool = False) -> Program | Keys:
        """The lines of a program, or the keys. Raises `ProgramError` if the file is damaged."""
        if self.fault:
            raise ProgramError(self.fault)
        if self.kind == "keys":
            keys = words_to_keys(self.body, strict=strict)
            return {key: held for key, held in keys.items() if isinstance(held, str) or held.lines}
        return Program(words_to_program(self.body), strict=strict)


class Volume(NamedTuple):
    """The files of an image, in the order in which it holds them."""

    name: str
    medium: Literal["cassette", "disc"]
    files: list[StoredFile]
    is_cut_off: bool = False  # The image ends early, although its last file is whole.

    def get(self, label: str) -> StoredFile | None:
        """The first file with this number or name."""
        return next((file for file in self.files if file.label == label), None)


def read_volume(image: bytes, name: str) -> Volume:
    """Raises `UsageError` if it is no image, or is damaged beyond single files."""
    if kind_of(image) == "disc":
        disc = Disc(image, name)
        return Volume(name, "disc", [_disc_file(disc, entry) for entry in disc.entries])
    cassette = Cassette(image, name)
    files = [_tape_file(*numbered) for numbered in cassette.numbered()]
    return Volume(name, "cassette", files, tape_image.ends_early(cassette.files))


def _tape_file(number: int, file: tape_image.File) -> StoredFile:
    header = file.header
    if header is None:
        return StoredFile(str(number), "other", "unreadable", (), 0, file.fault)
    kind, room = _TAPE_KINDS.get(header.kind, "other"), header.capacity
    return StoredFile(
        str(number), kind, header.kind_name, file.body, room, file.fault, header, header.common
    )


def _disc_file(disc: Disc, entry: disc_image.Entry) -> StoredFile:
    kind, fault = _DISC_KINDS.get(entry.kind, "other"), disc.fault_of(entry)
    room = entry.run.size * disc_image.RECORD_WORDS
    body = () if fault else disc.body(entry._replace(length=room) if kind == "data" else entry)
    return StoredFile(entry.name, kind, entry.kind_name, body, room, fault, None, entry.common)
