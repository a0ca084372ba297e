"""Reads the bytes of a file or a pipe as they arrive, with a limit on the wait."""

from __future__ import annotations

import os
import stat
from typing import BinaryIO

from hpbasic.errors import UsageError

_CHUNK = 2**16  # bytes
_MOST_CHUNKS_AHEAD = 16
_SLICE = 0.05  # Seconds. Ctrl-C and a timeout get in between the slices of a wait.


class Chunks:
    """The bytes of a stream, a piece at a time.

    A thread reads a pipe, because Windows cannot ask a pipe whether it has more with `select`,
    and cannot interrupt a read.
    """

    def __init__(self, stream: BinaryIO, name: str) -> None:
        self.ended = False
        self.is_pipe = _is_pipe(stream)
        self._stream = stream
        self._name = name
        if self.is_pipe:
            from queue import Queue
            from threading import Thread

            self._arrived: Queue[bytes | OSError] = Queue(_MOST_CHUNKS_AHEAD)
            # The thread has its own descriptor, so that the stream can be closed while it waits.
            Thread(target=self._pump, args=[os.dup(stream.fileno())], daemon=True).start()

    def next(self, patience: float | None) -> bytes:
        """The next piece. It is empty at the end, or if `patience` seconds pass without one."""
        try:
            chunk = self._from_pipe(patience) if self.is_pipe else self._stream.read(_CHUNK)
        except OSError as error:
            raise UsageError(f"cannot read {self._name}: {error.strerror or error}") from None
        self.ended = chunk == b""
        return chunk or b""

    def _from_pipe(self, patience: float | None) -> bytes | None:
        from queue import Empty

        while True:
            try:
                chunk = self._arrived.get(timeout=_SLICE if patience is None else patience)
            except Empty:
                if patience is None:
                    continue
                return None
            if isinstance(chunk, OSError):
                raise chunk
            return chunk

    def _pump(self, descriptor: int) -> None:
        try:
            with open(descriptor, "rb", buffering=0) as pipe:
                while chunk := pipe.read(_CHUNK):
                    self._arrived.put(chunk)
            self._arrived.put(b"")
        except OSError as error:
            self._arrived.put(error)


def _is_pipe(stream: BinaryIO) -> bool:
    try:
        return not stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except (OSError, ValueError):  # The stream is in memory.
        return False
