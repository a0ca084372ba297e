"""Supplies the rows of a data file or a pipe, no sooner than they are needed."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator
from typing import BinaryIO, NamedTuple
from unicodedata import normalize

from hpbasic.intake.data.cells import is_numeric
from hpbasic.intake.data.chunks import Chunks
from hpbasic.intake.data.inputs import input_text
from hpbasic.intake.data.splitting import has_only_ditto_quotes, split
from hpbasic.intake.data.workbooks import is_workbook
from hpbasic.intake.text.encoding import MAX_BYTES, split_rows, too_large

Source = Callable[[], BinaryIO | str]

_CELL = r' *+(?:"(?:[^"]|"")*+" *+|[^",;\t\n]*+)'
_TALLEST_CELL = 20  # rows
_BATCH_FROM_A_PIPE = 2**18  # bytes
_FIRST_PAUSE = 0.05  # Seconds to wait for more of a pipe's first rows, to see them as a whole.
_LAST_PAUSE = 0.2  # Seconds of silence after which an open pipe has no more to say.


class Row(NamedTuple):
    """A row of the data, with its number in the file from 1."""

    number: int
    text: str


class Feed:
    """Reads rows from `source`. Those that have arrived and are not yet taken are in `ahead`.

    In a `table`, a quoted cell may hold line breaks, which become blanks.
    """

    def __init__(self, source: Source, name: str, *, table: bool = False) -> None:
        self.ahead: deque[Row] = deque()
        self.ended = False
        self._source = source
        self._name = name
        self._table = table
        self._chunks: Chunks | None = None
        self._unfinished = b""
        self._count = 0
        self._size = 0

    def fetch(self) -> list[Row]:
        """Wait for one more row, and take in all that come with it. Returns none at the end."""
        if self._chunks is None and not self.ended:
            opened = self._source()
            if isinstance(opened, str):
                self.ended = True
                return self._add(opened)
            self._chunks = Chunks(opened, self._name)
        while self._chunks and not self.ended:
            if rows := self._read(self._chunks, None):
                return rows
        return []

    def fetch_all(self) -> None:
        """Take in every row, up to the limit on size."""
        while self.fetch():
            if self._size > MAX_BYTES:
                raise too_large(self._name)

    def fetch_rest(self) -> None:
        """Take in what is left, without waiting on an idle pipe or following an endless one."""
        limit, size_before = self._size + MAX_BYTES // 8, -1
        while self._chunks and not self.ended and size_before < self._size < limit:
            size_before = self._size
            self._read(self._chunks, _LAST_PAUSE)

    def _read(self, chunks: Chunks, patience: float | None) -> list[Row]:
        data = bytearray(self._unfinished)
        batch = _BATCH_FROM_A_PIPE if chunks.is_pipe else MAX_BYTES // 2
        limit = len(data) + batch
        while len(data) < limit and (chunk := chunks.next(patience)):
            data += chunk
            self._size += len(chunk)
            # The rest of a row, or of a file that is being copied into the pipe, is on its way.
            expects_more = not self._count or not chunk.endswith((b"\n", b"\r"))
            patience = _FIRST_PAUSE if expects_more else 0
        self.ended = chunks.ended
        whole = len(data) if self.ended else self._end_of_whole_rows(bytes(data))
        if len(data) - whole > MAX_BYTES:
            raise too_large(self._name)
        self._unfinished = bytes(data[whole:])
        return self._add(input_text(bytes(data[:whole]), self._name)) if whole else []

    def _end_of_whole_rows(self, data: bytes) -> int:
        if b"\0" in data[:_BATCH_FROM_A_PIPE] or is_workbook(data):
            return 0  # UTF-16 and workbooks cannot be cut at a line end's byte.
        return max(data.rfind(b"\n"), data.rfind(b"\r", 0, -2)) + 1

    def _add(self, text: str) -> list[Row]:
        if self._table and not text.isascii():
            text = normalize("NFC", text)  # Otherwise an accent would count as a character.
        rows = [Row(*pair) for pair in enumerate(split_rows(text), self._count + 1)]
        self._count += len(rows)
        if self._table and '"' in text:
            rows = list(_with_whole_cells(rows))
        self.ahead.extend(rows)
        return rows


def _with_whole_cells(rows: list[Row]) -> Iterator[Row]:
    start = 0
    while start < len(rows):
        height = 1
        if rows[start].text.count('"') % 2:
            height = _height([row.text for row in rows[start : start + _TALLEST_CELL]])
        yield Row(rows[start].number, " ".join(row.text for row in rows[start : start + height]))
        start += height


def _height(texts: list[str]) -> int:
    """How many rows make up the first record, which leaves a quote open on its first row."""
    if len(texts) > 1 and _is_a_row_like(texts[0].rpartition('"')[0], texts[1].partition('"')[0]):
        return 1
    for height, last in enumerate(texts[1:], 2):
        if last.count('"') % 2:
            if has_only_ditto_quotes(texts[0]) and has_only_ditto_quotes(last):
                return 1
            record = "\n".join(texts[:height])
            return height if re.fullmatch(f"{_CELL}(?:[,;\t]{_CELL})*+", record) else 1
    return 1


def _is_a_row_like(start: str, text: str) -> bool:
    """Whether `text` has cells like a row's `start`, so that an open quote must not hide it."""
    if not start.endswith((",", ";", "\t")):
        return False
    above, below = (list(map(is_numeric, split(row, start[-1]))) for row in (start, text))
    return any(above) and below[: len(above) - 1] == above[:-1] and len(below) >= len(above)
