"""A cassette in its drive."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from hpbasic.devices.formats import disc_image, hex_image, tape_image
from hpbasic.devices.formats.tape_image import LEADER, MAX_BYTES, MAX_FILES, UNUSED, File, Header
from hpbasic.devices.image_files import Saver, never_save
from hpbasic.errors import BasicError, UsageError

_MARK_HINT = "REWIND, and then MARK 10,1000 makes ten files of 1000 words"


class Cassette:
    """A tape, from an image in any format, and the place where it stands.

    `image` always has the present contents. A copy of a Cassette is never saved.
    """

    def __init__(self, image: bytes, name: str, save: Saver = never_save) -> None:
        if disc_image.is_image(image):
            raise UsageError(f"{name} is a disc, not a cassette image", hint="mount it with --disc")
        self.image = image
        self.name = name
        self.save = save
        self._is_text = hex_image.is_image(image)
        decoded = hex_image.decode(image, name) if self._is_text else (image, False)
        self._cells, self.is_single_file = decoded
        self.files = tape_image.read_files(self._cells, name)
        self._next = 0  # the index of the file before which the tape stands
        self._rewound = not self.files
        self._run_out = False

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "save": never_save}

    def rewind(self) -> None:
        """Wind to the start."""
        self._next, self._rewound, self._run_out = 0, True, False

    def find(self, number: int) -> tuple[Header, File]:
        """Wind to a file. Of two with one number, the tape meets the nearer first."""
        self._check_not_run_out()
        ahead, behind = range(self._next, len(self.files)), range(self._next - 1, -1, -1)
        here = self.files[self._next].header if ahead else None
        for index in (*behind, *ahead) if here and here.number > number else (*ahead, *behind):
            file = self.files[index]
            if file.header and file.header.number == number:
                self._next, self._rewound = index, False
                return file.header, file
        for guess, file in self.numbered():
            if guess == number:
                raise self.damaged(number, file)
        self._run_out = True
        hint = "REWIND before going on" if self.files else _MARK_HINT
        raise BasicError(58, self.lacks(number), hint=hint)

    def read(self, number: int) -> tuple[Header, File]:
        """Wind to a file and past it."""
        found = self.find(number)
        self._next += 1
        return found

    def overwrite(self, kind: int, body: Sequence[int], *details: int) -> None:
        """Replace the file that was just read. `details` are its header's words from `first` on."""
        file = self.files[self._next - 1]
        assert file.header
        number, _, _, capacity, *_ = file.header
        if len(body) > capacity:
            detail = f"it takes {len(body)} words, and file {number} has room for {capacity}"
            raise BasicError(60, detail)
        cells = tape_image.recorded(Header(number, len(body), kind, capacity, *details), body)
        # On a damaged image a file may have less room than it claims. The next one is not to pay.
        self._splice(file.start, min(file.start + len(cells), file.end), cells)
        self._run_out = self._next == len(self.files)

    def mark(self, count: int, capacity: int) -> None:
        """Write `count` + 1 unused files from here, and stand before the last."""
        self._check_not_run_out()
        if self._rewound:
            start, number, leader = 0, 0, bytes(LEADER)
        elif self._next < len(self.files):
            number, file = self.numbered()[self._next]
            start, leader = file.start, b""
        else:
            self._run_out = True
            raise BasicError(58, f"{self.name} is at its end", hint="FIND a file, or REWIND")
        size = tape_image.marked_size(capacity)
        end = start + len(leader) + (count + 1) * size
        kept = sum(not start <= file.start < end for file in self.files)
        if end > MAX_BYTES or max(kept, number) + count >= MAX_FILES:
            raise BasicError(58, f"{self.name} has no room for {count + 1} files of that size")
        headers = (Header(number + n, 0, UNUSED, capacity) for n in range(count + 1))
        cells = b"".join(tape_image.recorded(header, ()).ljust(size, b"\0") for header in headers)
        self._splice(start, end, leader + cells)
        self._next, self._rewound = self._next + count, False

    def headers(self) -> Iterator[Header]:
        """The headers from here to the end, after which the tape is rewound."""
        self._check_not_run_out()
        if not self.files:
            raise BasicError(58, f"{self.name} is blank", hint=_MARK_HINT)
        for number, file in self.numbered()[self._next :]:
            self._next, self._rewound = self._next + 1, False
            if file.header is None:
                raise self.damaged(number, file)
            yield file.header
        self.rewind()

    def numbered(self) -> list[tuple[int, File]]:
        """Each file with its number. One with a damaged header is taken to be the next."""
        numbered, number = [], -1
        for file in self.files:
            number = file.header.number if file.header else number + 1
            numbered.append((number, file))
        return numbered

    def lacks(self, number: int) -> str:
        """The message for a file that is not on the tape."""
        if not self.files:
            return f"{self.name} is blank, so it has no file {number}"
        cut_off = " before it is cut off" * tape_image.ends_early(self.files)
        return f"{self.name} has no file {number}{cut_off}"

    def damaged(self, number: int, file: File) -> BasicError:
        """The error for a file that has a fault."""
        return BasicError(59, f"file {number} of {self.name} is damaged: {file.fault}")

    def _check_not_run_out(self) -> None:
        if self._run_out:
            raise BasicError(58, f"{self.name} has run to its end", hint="REWIND it")

    def _splice(self, start: int, end: int, cells: bytes) -> None:
        tape = self._cells[:start] + cells + self._cells[end:]
        files = tape_image.read_files(tape, self.name)
        image = hex_image.encode(tape) if self._is_text else tape
        self.save(self.image, image)
        self.image, self._cells, self.files = image, tape, files
