"""Where a session keeps files: on the computer's disk, or in memory for a web page or a test.

Every method raises `UsageError` if it cannot do its work.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from hpbasic.devices.files import is_read_only, read_bytes, write_atomically
from hpbasic.errors import UsageError


class FileStore(Protocol):
    """All that a session does with files."""

    @property
    def own_folder(self) -> Path:
        """The folder for hpbasic's own files, such as copies of unsaved lines."""

    def locate(self, name: str) -> Path:
        """The path that a typed name stands for."""

    def is_same(self, one: Path, other: Path) -> bool:
        """Whether two paths name one file."""

    def exists(self, path: Path) -> bool:
        """Whether there is a regular file at `path`."""

    def read(self, path: Path, limit: int) -> bytes:
        """One byte more than `limit` is read, so that the caller can tell that it is passed."""

    def write(self, path: Path, content: bytes) -> None:
        """Write all of it, or leave the file as it was."""

    def claim(self, path: Path) -> bool:
        """Make an empty, private file and its folder. False means that the name is taken."""

    def remove(self, path: Path) -> None:
        """Delete a file, if it is there and can be deleted."""

    def names(self, folder: Path) -> list[str]:
        """The names of the files in a folder, which may be missing."""

    def modified(self, path: Path) -> float:
        """When the file was last written, in seconds as `time.time` counts them."""


def state_folder() -> Path:
    """Where the history and the copies are kept on this computer."""
    base = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    return Path(base) / "hpbasic"


class DiskStore:
    """The computer's own files."""

    @property
    def own_folder(self) -> Path:
        return state_folder()

    def locate(self, name: str) -> Path:
        return Path(os.path.expanduser(name))

    def is_same(self, one: Path, other: Path) -> bool:
        return self.exists(one) and self.exists(other) and one.samefile(other)

    def exists(self, path: Path) -> bool:
        return os.path.isfile(path)

    def read(self, path: Path, limit: int) -> bytes:
        return read_bytes(path, limit)

    def write(self, path: Path, content: bytes) -> None:
        if self.exists(path) and is_read_only(path):
            raise UsageError(f"cannot write {path}: it is read-only")
        write_atomically(path, content)

    def claim(self, path: Path) -> bool:
        try:
            path.parent.mkdir(0o700, parents=True, exist_ok=True)
            with suppress(FileExistsError):
                path.touch(0o600, exist_ok=False)
                return True
        except OSError as error:
            raise UsageError(f"cannot write to {path.parent}: {error.strerror}") from None
        return False

    def remove(self, path: Path) -> None:
        with suppress(OSError):
            path.unlink()

    def names(self, folder: Path) -> list[str]:
        try:
            return os.listdir(folder)
        except OSError:
            return []

    def modified(self, path: Path) -> float:
        try:
            return path.stat().st_mtime
        except OSError as error:
            raise UsageError(f"cannot read {path}: {error.strerror}") from None


class MemoryStore:
    """Files by name in the dictionary `files`. Nothing here touches a disk."""

    own_folder = Path(".hpbasic")

    def __init__(
        self, files: Mapping[str, bytes] | None = None, clock: Callable[[], float] = time.time
    ) -> None:
        self.files = dict(files or {})
        self._clock = clock
        self._times: dict[str, float] = {}

    def locate(self, name: str) -> Path:
        return Path(name)

    def is_same(self, one: Path, other: Path) -> bool:
        return one.as_posix() == other.as_posix()

    def exists(self, path: Path) -> bool:
        return path.as_posix() in self.files

    def read(self, path: Path, limit: int) -> bytes:
        if not self.exists(path):
            raise UsageError(f"cannot read {path}: there is no such file")
        return self.files[path.as_posix()][: limit + 1]

    def write(self, path: Path, content: bytes) -> None:
        self.files[path.as_posix()], self._times[path.as_posix()] = content, self._clock()

    def claim(self, path: Path) -> bool:
        if self.exists(path):
            return False
        self.write(path, b"")
        return True

    def remove(self, path: Path) -> None:
        self.files.pop(path.as_posix(), None)

    def names(self, folder: Path) -> list[str]:
        return [path.name for path in map(Path, self.files) if path.parent == folder]

    def modified(self, path: Path) -> float:
        return self._times.get(path.as_posix(), self._clock())
