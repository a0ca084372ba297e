"""A cassette in its drive."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from hpbasic.devices import tape_image
from hpbasic.devices.files import is_read_only, read_bytes, write_atomically
from hpbasic.devices.tape_image import LEADER, MAX_BYTES, MAX_FILES, UNUSED, File, Header
from hpbasic.errors import BasicError, UsageError

_MARK_HINT = "REWIND, and then MARK 10,1000 makes ten files of 1000 words"


class Cassette:
    """`keep` gets the old and the new image at each change; if it fails, nothing has changed."""

    def __init__(
        self, image: bytes, name: str, keep: Callable[[bytes, bytes], object] = lambda *_: None
    ) -> None:
        self.image = image
        self.name = name
        self.files = tape_image.read_files(image, name)
        self._keep = keep
        self._next = 0  # the index of the file before which the tape stands
        self._rewound = not self.files
        self._run_out = False

    def rewind(self) -> None:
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
        """Those from here to the end, after which the tape is rewound."""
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
        """A file whose header is unreadable is taken to follow the one before it."""
        numbered, number = [], -1
        for file in self.files:
            number = file.header.number if file.header else number + 1
            numbered.append((number, file))
        return numbered

    def lacks(self, number: int) -> str:
        cut_off = " before it is cut off" * tape_image.ends_early(self.files)
        return f"{self.name} has no file {number}{cut_off}"

    def damaged(self, number: int, file: File) -> BasicError:
        return BasicError(59, f"file {number} of {self.name} is damaged: {file.fault}")

    def _check_not_run_out(self) -> None:
        if self._run_out:
            raise BasicError(58, f"{self.name} has run to its end", hint="REWIND it")

    def _splice(self, start: int, end: int, cells: bytes) -> None:
        image = self.image[:start] + cells + self.image[end:]
        files = tape_image.read_files(image, self.name)
        self._keep(self.image, image)
        self.image, self.files = image, files


def _save(path: Path, old: bytes, new: bytes) -> None:
    if path.exists() and read_bytes(path, MAX_BYTES) != old:
        detail = f"{path} has been changed by another program, so nothing was stored"
        raise UsageError(detail, hint="mount it again")
    write_atomically(path, new)


def image_at(path: Path) -> bytes:
    """A blank one if there is no such file."""
    if not path.exists():
        return bytes(LEADER)
    if not path.is_file():
        raise UsageError(f"cannot mount {path}: it is not a regular file")
    return read_bytes(path, MAX_BYTES)


def mount(path: Path, warn: Callable[[str], object]) -> Cassette:
    """The image at `path`, made if missing. Each change is saved, unless the file is read-only."""
    image = image_at(path)
    if not path.exists():
        write_atomically(path, image)
    if not is_read_only(path):
        return Cassette(image, str(path), partial(_save, Path(os.path.abspath(path))))
    warnings = [f"{path} is read-only: what is stored on it will not be saved"]
    return Cassette(image, str(path), lambda old, new: warnings and warn(warnings.pop()))
