"""Saving a cassette or a disc to its file: locked, backed up, and whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from hpbasic.devices.files import check_writable, is_read_only, read_bytes, write_atomically
from hpbasic.devices.formats import MAX_BYTES
from hpbasic.errors import UsageError

if TYPE_CHECKING:
    from filelock import BaseFileLock

# It gets the old and the new image at each change. If it raises an error, nothing has changed.
Saver: TypeAlias = Callable[[bytes, bytes], object]
Warn: TypeAlias = Callable[[str], object]

LOCK_SECONDS = 30


def never_save(old: bytes, new: bytes) -> None:
    """The saver of an image that lives only in memory."""


class WarnOnce:
    """A saver that saves nothing, and says so at the first change."""

    def __init__(self, warn: Warn, message: str) -> None:
        self._warn = warn
        self._unsaid = [message]

    def __call__(self, old: bytes, new: bytes) -> None:
        if self._unsaid:
            self._warn(self._unsaid.pop())


def really_saves(save: Saver) -> bool:
    """Whether what is stored outlives the session."""
    return save is not never_save and not isinstance(save, WarnOnce)


def read_image(path: Path) -> bytes:
    """The contents of the file, which are empty if it is missing."""
    if not path.exists():
        return b""
    if not path.is_file():
        raise UsageError(f"cannot mount {path}: it is not a regular file")
    return read_bytes(path, MAX_BYTES)


def open_image(path: Path, blank: bytes, warn: Warn) -> tuple[bytes, Saver]:
    """The image at `path`, made from `blank` if it is missing, and the way to save it."""
    if not path.exists():
        _Lock(path).run(partial(_make_if_missing, path, blank))
    image = read_image(path)
    if is_read_only(path):
        message = f"{path} is read-only: what is stored on it will not be saved"
        return image, WarnOnce(warn, message)
    return image, _FileSaver(path, warn, needs_copy=image not in (b"", blank))


def _make_if_missing(path: Path, blank: bytes) -> None:
    if not path.exists():
        write_atomically(path, blank)


class _FileSaver:
    def __init__(self, path: Path, warn: Warn, *, needs_copy: bool) -> None:
        self._given = path
        self._path = Path(os.path.abspath(path))  # The working folder may change later.
        self._lock = _Lock(self._path)
        self._warn = warn
        self._needs_copy = needs_copy

    def __call__(self, old: bytes, new: bytes) -> None:
        self._lock.run(partial(self._replace, old, new))

    def _replace(self, old: bytes, new: bytes) -> None:
        if self._path.exists() and read_bytes(self._path, MAX_BYTES) != old:
            detail = f"{self._given} has been changed by another program, so nothing was stored"
            raise UsageError(detail, hint="mount it again, and repeat the statement")
        if new == old and self._path.exists():
            return
        if self._needs_copy:
            copy = self._given.with_name(_keep_copy(self._path, old))
            self._needs_copy = False
            self._warn(f"{self._given} is about to change; a copy of it as it was is in {copy}")
        write_atomically(self._path, new)


def _keep_copy(path: Path, image: bytes) -> str:
    """The name of a copy beside `path`. No earlier copy is overwritten, and an equal one serves."""
    copies = (path.with_name(f"{path.name}.{number}.bak") for number in count(1))
    previous = None
    while os.path.lexists(copy := next(copies)):
        previous = copy
    if previous and previous.is_file() and read_bytes(previous, len(image)) == image:
        return previous.name
    write_atomically(copy, image, like=path)
    return copy.name


class _Lock:
    """The right to write one image. Its file, beside the image, exists only while it is held."""

    def __init__(self, path: Path) -> None:
        self._path = path
        target = Path(os.path.realpath(path))
        self._file = target.with_name(f".{target.name}.lock")

    @cached_property
    def _lock(self) -> BaseFileLock:
        from filelock import FileLock

        return FileLock(self._file)

    def run(self, work: Callable[[], object]) -> None:
        """Do the work while no other program may."""
        from filelock import Timeout

        check_writable(self._path)
        try:
            try:
                self._lock.acquire(LOCK_SECONDS, poll_interval=0.005)
                work()
                self._release()
            except BaseException:
                # Ctrl-C or SIGTERM may have come at any point, even inside filelock.
                with suppress(OSError):
                    self._lock.acquire(0)
                    self._release()
                raise
        except Timeout:
            holder = f"another program has held it for {LOCK_SECONDS} seconds"
            raise UsageError(f"cannot write {self._path}: {holder}") from None
        except OSError as error:
            raise UsageError(f"cannot lock {self._path}: {error.strerror}") from None

    def _release(self) -> None:
        # filelock notices when the file that it has just locked is gone, and tries again.
        with suppress(OSError):
            self._file.unlink()
        self._lock.release(force=True)
