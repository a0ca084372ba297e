"""A file of a cassette or disc image as a SOURCE."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hpbasic.devices.cassette import Cassette
from hpbasic.devices.disc import Disc
from hpbasic.errors import ProgramError, UsageError
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.programs.merging import merge_text
from hpbasic.intake.programs.volumes import Keys, StoredFile, Volume, read_volume
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.statements.control import Def
from hpbasic.syntax.statements.disc import as_file_name
from hpbasic.syntax.tape.decode import joins_programs

if TYPE_CHECKING:
    from hpbasic.runtime.machine import Machine

MOST_FILES_NAMED = 60


class ImageSource(NamedTuple):
    """Where a listing came from. For a file of keys, the listing's program is that of `key`."""

    image: bytes
    volume: Volume
    file: StoredFile
    keys: Mapping[int, Program | str]
    key: int | None

    @property
    def is_part(self) -> bool:
        """Whether variables, lines and functions may reach it from the image's other files."""
        return any(
            file.kind == "keys" or (file.kind == "program" and joins_programs(file.body))
            for file in self.volume.files
        )

    def install(self, machine: Machine) -> None:
        """Leave the machine as LOAD or GET would. An empty drive gets a copy of the image."""
        devices, memory, header = machine.devices, machine.memory, self.file.header
        if self.volume.medium == "disc":
            devices.disc = devices.disc or Disc(self.image, self.volume.name)
        elif header and devices.cassette is None:
            devices.cassette = cassette = Cassette(self.image, self.volume.name)
            cassette.read(header.number)
        memory.set_secured(header is not None and header.secured)
        keys = {
            key: held if isinstance(held, str) else Program(held.lines, strict=memory.strict)
            for key, held in self.keys.items()
        }
        memory.replace(keys=memory.keys | keys)

    def select(self, machine: Machine) -> None:
        """Make the chosen key's program the one that RUN starts."""
        held = None if self.key is None else machine.memory.keys[self.key]
        if isinstance(held, Program):
            machine.memory.select(held)
        elif self.keys:
            raise UsageError(
                f"file {self.file.label} of {self.volume.name} has no key with a program to run",
                hint="its keys steer another program; `hpbasic tape` shows how to start that",
            )


def read_image_file(
    image: bytes,
    name: str,
    label: int | str | None,
    key: int | None,
    merges: Sequence[tuple[str, str]],
    *,
    strict: bool,
) -> Listing:
    """The program or the keys in the file with this number or name, with `merges` typed over it."""
    volume = read_volume(image, name)
    file = _chosen_file(volume, label)
    place = f"file {file.label} of {name}"
    if file.kind not in ("program", "keys") and not file.fault:
        detail = f"{place} is not a BASIC program: its type is {file.kind_name}"
        raise UsageError(detail, hint=_offer(volume))
    try:
        held = file.contents(strict=strict)
    except ProgramError as error:
        raise UsageError(f"{place} is damaged: {error}") from None
    keys: Keys = {}
    if isinstance(held, Program):
        if key is not None:
            raise UsageError(f"--key is for a file of keys, and {place} is a program")
        program = held
    else:
        keys = held
        key, program = _chosen_key(keys, key, place)
    merged = [merge_text(program, *each, disc=volume.medium == "disc") for each in merges]
    faults = [fault for each in merged for fault in each.faults]
    notes = [note for each in merged for note in each.notes]
    return Listing(program, faults, notes, [], ImageSource(image, volume, file, keys, key))


def _chosen_file(volume: Volume, label: int | str | None) -> StoredFile:
    on_disc = volume.medium == "disc"
    if label is None:
        if len(volume.files) == 1:
            return volume.files[0]
        choice = f"choose a file with --file {'NAME' if on_disc else 'N'}"
        raise UsageError(f"{volume.name} is a {volume.medium}: {choice}", hint=_offer(volume))
    typed = str(label)
    usual = as_file_name(typed) if on_disc else typed.strip().lstrip("0") or typed[:1]
    if file := volume.get(typed) or volume.get(usual):
        return file
    cut_off = " before it is cut off" * volume.is_cut_off
    raise UsageError(f"{volume.name} has no file {typed}{cut_off}", hint=_offer(volume))


def _chosen_key(
    keys: Mapping[int, Program | str], key: int | None, place: str
) -> tuple[int | None, Program]:
    """The key and its program. By default it is the first key that can be run."""
    programs = {key: held for key, held in sorted(keys.items()) if isinstance(held, Program)}
    if key is None:
        runnable = (
            k for k, held in programs.items() if not isinstance(held.lines[0].statement, Def)
        )
        key = next(runnable, None)
        return key, Program() if key is None else programs[key]
    if key not in programs:
        others = ", ".join(f"f{key}" for key in programs) or "none"
        raise UsageError(f"{place} has no program on key f{key}; these have one: {others}")
    return key, programs[key]


def _offer(volume: Volume) -> str:
    offers = []
    for heading, kind in (("programs", "program"), ("keys", "keys")):
        if labels := [file.label for file in volume.files if file.kind == kind]:
            more = ", ..." * (len(labels) > MOST_FILES_NAMED)
            offers.append(f"{heading}: {', '.join(labels[:MOST_FILES_NAMED])}{more}")
    return "; ".join([*(offers or ["it holds no program"]), "`hpbasic tape` lists every file"])
