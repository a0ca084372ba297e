"""Writing a file so that a failure leaves the old one whole."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from hpbasic.errors import UsageError


def write_atomically(path: Path, content: bytes, *, like: Path | None = None) -> None:
    """Write a file whole or not at all. It keeps its permissions, or gets those of `like`."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".hpbasic-{os.urandom(6).hex()}.tmp")
    try:
        if target.exists() and not target.is_file():
            raise UsageError(f"cannot write {path}: it is not a regular file")
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if (model := like or target).exists():
            draft.chmod(model.stat().st_mode & 0o7777)
        draft.replace(target)
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(path: Path) -> None:
    """Refuse a path at which `write_atomically` is sure to fail."""
    folder = Path(os.path.realpath(path)).parent
    if os.path.exists(path) and not os.path.isfile(path):
        raise UsageError(f"cannot write {path}: it is not a regular file")
    if not os.path.isdir(folder):
        raise UsageError(f"cannot write {path}: there is no folder {path.parent}")
    if not os.access(folder, os.W_OK):
        raise UsageError(f"cannot write {path}: its folder is read-only")


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    """Read a file or a pipe. One byte past `limit` is read, so that the caller can notice it."""
    try:
        with open(path, "rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise UsageError(f"cannot read {os.fspath(path)}: {error.strerror}") from None


def is_read_only(path: Path) -> bool:
    """Whether a file is write-protected. Its mode counts too, for the superuser's sake."""
    return not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222)
