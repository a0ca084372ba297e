"""How reading and writing move the pointer of a data file.

Serial access goes on across records. Random access names a record, and must stay inside it.
"""

from __future__ import annotations

from collections.abc import Hashable

from hpbasic.devices.disc import END_OF_FILE, Disc, OpenFile
from hpbasic.devices.formats.disc_image import RECORD_WORDS
from hpbasic.errors import BasicError, ProgramError
from hpbasic.runtime.io.writers import LARGEST_WORD
from hpbasic.runtime.memory.disc_records import END_OF_RECORD, Item, item_at


class EndCondition(BasicError):
    """Error 99, which an IF END turns into a jump."""

    def __init__(self, file: OpenFile, detail: str) -> None:
        super().__init__(99, f"file {file.name} {detail}")
        self.end_line = file.end_line


class Access:
    """One statement's use of a file. With a record's number, the access is random."""

    def __init__(self, disc: Disc, file: OpenFile, record: int | None) -> None:
        self.disc = disc
        self.file = file
        self.is_random = record is not None
        self._filling: list[int] | None = None  # The record, until it is written.
        if record is None:
            return
        if not 1 <= record <= LARGEST_WORD:
            raise BasicError(94, f"there is no record {record}")
        if record > file.run.size:
            raise EndCondition(file, f"ends before record {record}")
        file.record, file.word = record - 1, 0

    @property
    def spot(self) -> Hashable:
        """Stands for the pointer's place on the disc."""
        return self.disc.name, self.file.run.start + self.file.record, self.file.word

    # ---- reading ----

    def peek(self, *, passing_marks: bool) -> Item:
        """The next item. An end of record is passed if asked, unless it is the file's last."""
        file = self.file
        while True:
            if file.record >= file.run.size:
                return Item("end of file" if passing_marks else "end of record")
            try:
                item = item_at(self.disc.read_record(file.run.start + file.record), file.word)
            except ProgramError as error:
                detail = f"in record {file.record + 1} of file {file.name}, {error}"
                hint = "a PRINT # that failed may have moved the pointer; READ #n,1 puts it back"
                raise ProgramError(detail, hint=hint) from None
            if item.kind != "end of record" or not passing_marks:
                return item
            if file.record + 1 == file.run.size:
                return Item("end of file")
            file.record, file.word = file.record + 1, 0

    def next_item(self, *, is_string: bool) -> Item:
        """The next number or string. The pointer stays on it until `take`."""
        item = self.peek(passing_marks=not self.is_random)
        if not item.words:
            raise EndCondition(self.file, f"has an {item.kind} where an item is due")
        if (item.kind == "string") != is_string:
            found, due = ("number", "string") if is_string else ("string", "number")
            raise BasicError(98, f"file {self.file.name} has a {found} where a {due} is due")
        return item

    def take(self, item: Item) -> None:
        """Move the pointer past the item."""
        self.file.word += len(item.words)

    # ---- writing ----

    def make_room(self, words: int) -> None:
        """Go on to the next record if so many words do not fit into this one."""
        file = self.file
        if file.record < file.run.size and file.word + words <= RECORD_WORDS:
            return
        if self.is_random:
            raise EndCondition(file, f"has no more room in record {file.record + 1}")
        if file.record + 1 >= file.run.size:
            raise EndCondition(file, "is full")
        self._close_record(END_OF_RECORD)
        file.record, file.word = file.record + 1, 0

    def put(self, words: list[int]) -> None:
        """Add an item, for which `make_room` has been called."""
        start = self.file.word
        self._record()[start : start + len(words)] = words
        self.file.word += len(words)

    def finish(self, *, ends_file: bool, leaves_full_record: bool) -> None:
        """Write the mark after the items, and with it the record."""
        file = self.file
        if ends_file and self.is_random and file.word == RECORD_WORDS:
            raise EndCondition(file, f"has no room for END in record {file.record + 1}")
        if file.record >= file.run.size:
            return
        self._close_record(END_OF_FILE if ends_file else END_OF_RECORD)
        if file.word == RECORD_WORDS and leaves_full_record and not self.is_random:
            file.record, file.word = file.record + 1, 0
            if ends_file and file.record < file.run.size:
                self._close_record(END_OF_FILE)

    def _record(self) -> list[int]:
        if self._filling is None:
            self._filling = list(self.disc.read_record(self.file.run.start + self.file.record))
        return self._filling

    def _close_record(self, mark: int) -> None:
        record, file = self._record(), self.file
        if file.word < RECORD_WORDS:
            record[file.word] = mark
        self._filling = None
        self.disc.write_record(file.run.start + file.record, record)
