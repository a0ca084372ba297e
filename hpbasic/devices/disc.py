"""A disc in the mass memory drive: its directory, its free space and its records."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from time import monotonic
from typing import Any

from hpbasic.devices.formats import disc_image, kind_of
from hpbasic.devices.formats.disc_image import DATA, RECORD_WORDS, Entry, Run
from hpbasic.devices.image_files import Saver, never_save
from hpbasic.errors import BasicError, ProgramError, UsageError

END_OF_FILE = 0x3E
# Saving writes the whole image, so a program that keeps changing it saves only this often.
SECONDS_BETWEEN_SAVES = 0.5


class OpenFile:
    """A data file that has a number, and its pointer: a record from 0, and a word in it."""

    def __init__(self, entry: Entry) -> None:
        self.name = entry.name
        self.run = entry.run
        self.record = 0
        self.word = 0
        self.end_line: int | None = None  # Where IF END has said to go.


class Disc:
    """One platter. Changes reach the saver at `flush`, and a copy of a Disc is never saved."""

    def __init__(self, image: bytes, name: str, save: Saver = never_save) -> None:
        if image and kind_of(image) == "tape":
            raise UsageError(f"{name} is a cassette, not a disc image", hint="mount it with --tape")
        if image:
            disc_image.check(image, name)
        self.name = name
        self.save = save
        self._saved = image
        self._unsaved = False
        self._saved_at = float("-inf")
        self._restore()
        # These belong to the platter, so that no pointer can reach into another one's records.
        self.unit = 0
        self.numbered: list[OpenFile | None] = []  # By their numbers, from 1.

    def choose_unit(self, unit: int) -> None:
        """Forget all file numbers. Only unit 0 is ever ready."""
        self.unit, self.numbered = unit, []

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "save": never_save}

    @property
    def image(self) -> bytes:
        """The present contents."""
        return bytes(self._data)

    def flush(self) -> None:
        """Save what has changed. If that fails, the disc is again as it was last saved."""
        if not self._unsaved:
            return
        image = self.image
        try:
            self.save(self._saved, image)
            self._saved = image
        except UsageError:
            self._restore()
            self.numbered = []
            raise
        self._unsaved, self._saved_at = False, monotonic()

    # ---- the directory ----

    @property
    def entries(self) -> list[Entry]:
        """The files, in the order of the directory."""
        return [entry for entry in self._directory if entry]

    def get(self, name: str) -> Entry | None:
        """The file with this name, if there is one."""
        return next((entry for entry in self._directory if entry and entry.name == name), None)

    def find(self, name: str) -> Entry:
        """The file with this name, which must exist and be sound."""
        entry = self.get(name)
        if entry is None:
            raise BasicError(94, f"{self.name} has no file {name}", hint="CAT lists its files")
        if fault := self.fault_of(entry):
            raise self.damaged(entry, fault)
        return entry

    def damaged(self, entry: Entry, fault: str) -> ProgramError:
        """The error for a file that has a fault."""
        return ProgramError(f"file {entry.name} of {self.name} is damaged: {fault}")

    def check_name_is_free(self, name: str) -> None:
        """A file is never written over: its name is error 97 until it is killed."""
        if self.get(name):
            hint = f'KILL "{name}" removes the old one'
            raise BasicError(97, f"it is {name}, on {self.name}", hint=hint)

    def fault_of(self, entry: Entry) -> str:
        """Why a file cannot be trusted, if so. The disc has no checksums to find other damage."""
        if entry.fault:
            return entry.fault
        other = self._user_of(entry.run, besides=entry)
        return f"it shares records with file {other.name}" if other else ""

    def create_data_file(self, name: str, records: int) -> None:
        """Make a file with an end-of-file mark in every record."""
        entry = self._create(Entry(name, Run(0, records), DATA))
        for record in range(entry.run.start, entry.run.end):
            disc_image.write_words(self._data, record, [END_OF_FILE])
        self._changed()

    def create_file(self, name: str, kind: int, words: Sequence[int], common: int = 0) -> None:
        """Make a file that holds a program or keys."""
        run = Run(0, ceil(len(words) / RECORD_WORDS))
        if len(words) > 0xFFFF:
            raise BasicError(95, f"a file can have 65,535 words, and this one takes {len(words):,}")
        entry = self._create(Entry(name, run, kind, len(words), 0, common))
        disc_image.write_words(self._data, entry.run.start, words)
        self._changed()

    def replace_entry(self, old: Entry, new: Entry) -> None:
        """Give a file another name or protection."""
        self._set_entry(self._directory.index(old), new)
        self._changed()

    def remove(self, entry: Entry) -> None:
        """Free a file's records. As on the machine, they are not joined to free neighbours."""
        runs = disc_image.free_runs(self._data)
        if None not in runs:
            raise BasicError(95, "the table of free space is full", hint="DAVTP tidies it")
        disc_image.write_free_run(self._data, runs.index(None), entry.run)
        self._set_entry(self._directory.index(entry), None)
        self._changed()

    def join_free_runs(self) -> None:
        """Sort the table of free space, and join neighbours."""
        joined: list[Run] = []
        for run in sorted(filter(None, disc_image.free_runs(self._data))):
            self._check_free(run)
            if joined and joined[-1].end == run.start:
                run = Run(joined[-1].start, joined.pop().size + run.size)
            joined.append(run)
        for slot in range(disc_image.SLOTS):
            disc_image.write_free_run(self._data, slot, joined[slot] if joined[slot:] else None)
        self._changed()

    @property
    def free_records(self) -> int:
        """How many records the table of free space offers."""
        return sum(run.size for run in disc_image.free_runs(self._data) if run and run.is_sound)

    # ---- contents ----

    def body(self, entry: Entry) -> tuple[int, ...]:
        """The words of a program or of keys."""
        return disc_image.read_words(self._data, entry.run.start, entry.length)

    def read_record(self, record: int) -> tuple[int, ...]:
        """The words of a record, which is counted from the start of the disc."""
        return disc_image.read_words(self._data, record, RECORD_WORDS)

    def write_record(self, record: int, words: Sequence[int]) -> None:
        """Replace the words at the start of a record."""
        disc_image.write_words(self._data, record, words)
        self._changed()

    def _create(self, entry: Entry) -> Entry:
        self.check_name_is_free(entry.name)
        if None not in self._directory:
            raise BasicError(95, f"the directory holds {disc_image.SLOTS} files")
        size = entry.run.size
        for slot, run in enumerate(disc_image.free_runs(self._data)):
            if run and run.size >= size:
                self._check_free(run)
                rest = Run(run.start + size, run.size - size)
                disc_image.write_free_run(self._data, slot, rest if rest.size else None)
                entry = entry._replace(run=Run(run.start, size))
                self._set_entry(self._directory.index(None), entry)
                return entry
        hint = "KILL a file; DAVTP joins free space, but erases memory"
        raise BasicError(95, f"{self.name} has no {size} free records in a row", hint=hint)

    def _check_free(self, run: Run) -> None:
        """A damaged table must not make a new file overwrite an old one, or the boot code."""
        user = self._user_of(run)
        if user or not run.is_sound:
            offered = f"the records of file {user.name}" if user else "records outside its room"
            raise ProgramError(f"{self.name} is damaged: its table of free space offers {offered}")

    def _user_of(self, run: Run, besides: Entry | None = None) -> Entry | None:
        for entry in self._directory:
            overlaps = entry and entry.run.start < run.end and run.start < entry.run.end
            if entry and overlaps and entry is not besides and entry.run.is_sound:
                return entry
        return None

    def _set_entry(self, slot: int, entry: Entry | None) -> None:
        self._directory[slot] = entry
        disc_image.write_entry(self._data, slot, entry)

    def _changed(self) -> None:
        self._unsaved = True
        if self.save is not never_save and monotonic() - self._saved_at > SECONDS_BETWEEN_SAVES:
            self.flush()

    def _restore(self) -> None:
        self._data = bytearray(self._saved or disc_image.blank())
        self._directory = disc_image.directory(self._data)
        self._unsaved = False
