"""The rows of a data file or pipe, read no sooner than they are needed."""

from __future__ import annotations

import re
import select
from collections import deque
from collections.abc import Callable, Iterator
from typing import BinaryIO, NamedTuple
from unicodedata import normalize

from hpbasic.errors import UsageError
from hpbasic.intake.text.encoding import MAX_BYTES, decode, split_rows, too_large, wide_encoding

Source = Callable[[], BinaryIO | str]

_CELL = r'(?:"(?:[^"]|"")*+"|[^",;\t\n]*+)'
_TALLEST_CELL = 20  # rows
_BATCH = 2**18
_PATIENCE = 0.2  # seconds of silence after which an open pipe counts as having no more to say


class Row(NamedTuple):
    number: int
    text: str


class Feed:
    """`ahead` has the rows that have arrived and are not yet taken.

    In a `table`, a quoted cell may hold line breaks; they become blanks.
    """

    def __init__(self, source: Source, name: str, *, table: bool = False) -> None:
        self.ahead: deque[Row] = deque()
        self.ended = False
        self._source = source
        self._name = name
        self._table = table
        self._stream: BinaryIO | None = None
        self._unfinished = b""
        self._count = 0
        self._size = 0

    def fetch(self) -> list[Row]:
        """Wait for one more row, and take in all that come with it. Empty at the end."""
        if self._stream is None and not self.ended:
            opened = self._source()
            if isinstance(opened, str):
                self.ended = True
                return self._add(opened)
            self._stream = opened
        while not self.ended:
            if rows := self._read():
                return rows
        return []

    def fetch_all(self) -> None:
        while self.fetch():
            if self._size > MAX_BYTES:
                raise too_large(self._name)

    def fetch_rest(self) -> None:
        """Take in what is left, without waiting on an idle pipe or following an endless one."""
        limit = self._size + MAX_BYTES // 8
        while self._stream and not self.ended and self._size < limit and self._ready(_PATIENCE):
            self._read()

    def _read(self) -> list[Row]:
        data = self._unfinished + self._chunk()
        while not self.ended and len(data) < _BATCH and self._ready(0):
            data += self._chunk()
        if len(data) > MAX_BYTES:
            raise too_large(self._name)
        if self.ended:
            whole = len(data)
        elif wide_encoding(data):
            whole = 0  # decoded in one piece
        else:
            whole = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -2)) + 1
        self._unfinished = data[whole:]
        return self._add(decode(data[:whole], self._name))

    def _chunk(self) -> bytes:
        assert self._stream is not None
        try:
            chunk: bytes = getattr(self._stream, "read1", self._stream.read)(_BATCH)
        except OSError as error:
            raise UsageError(f"cannot read {self._name}: {error.strerror or error}") from None
        self.ended = not chunk
        self._size += len(chunk)
        return chunk

    def _ready(self, seconds: float) -> bool:
        assert self._stream is not None
        try:
            return bool(select.select([self._stream], [], [], seconds)[0])
        except (OSError, ValueError, TypeError):  # in memory, or on Windows
            return True

    def _add(self, text: str) -> list[Row]:
        if self._table and not text.isascii():
            text = normalize("NFC", text)  # or an accent would take a column of its own
        rows = [Row(*pair) for pair in enumerate(split_rows(text), self._count + 1)]
        self._count += len(rows)
        if self._table and '"' in text:
            rows = list(_with_whole_cells(rows))
        self.ahead.extend(rows)
        return rows


def _with_whole_cells(rows: list[Row]) -> Iterator[Row]:
    start = 0
    while start < len(rows):
        height = _height([row.text for row in rows[start : start + _TALLEST_CELL]])
        yield Row(rows[start].number, " ".join(row.text for row in rows[start : start + height]))
        start += height


def _height(texts: list[str]) -> int:
    """How many rows make up the first record."""
    if texts[0].count('"') % 2:
        for height in range(2, len(texts) + 1):
            record = "\n".join(texts[:height])
            if record.count('"') % 2 == 0:
                return height if re.fullmatch(f"{_CELL}(?:[,;\t]{_CELL})*+", record) else 1
    return 1
