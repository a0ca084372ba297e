"""Bytes to text, in whichever encoding they were saved."""

from __future__ import annotations

import os
import re

from hpbasic.devices.files import read_bytes
from hpbasic.errors import UsageError

MAX_BYTES = 8 * 2**20  # five times 9999 full lines in UTF-16

_MARKS = (
    (b"\xff\xfe\0\0", "utf-32"),
    (b"\0\0\xfe\xff", "utf-32"),
    (b"\xff\xfe", "utf-16"),
    (b"\xfe\xff", "utf-16"),
)
_SIGNATURES = (
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF8", "a GIF picture"),
    (b"%PDF-", "a PDF document; save its text first"),
    (b"{\\rtf", "an RTF document; save it as plain text"),
    (b"PK\x03\x04", "a ZIP, Word or Excel file; save it as text or CSV"),
    (b"\xd0\xcf\x11\xe0", "a Word or Excel file; save it as text or CSV"),
    (b"\x1f\x8b", "compressed with gzip"),
)
_SAMPLE = 4096
_CTRL_Z = "\x1a"
_PADDING = r"(?<!\0)\0++(?=[\r\n\x1a]|\Z)"


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file or a pipe."""
    return decode(read_bytes(path, MAX_BYTES), os.fspath(path))


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark."""
    if len(data) > MAX_BYTES:
        raise too_large(name)
    for signature, kind in _SIGNATURES:
        if data.startswith(signature):
            raise UsageError(f"{name} is not a text file: it is {kind}")
    if encoding := wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            raise UsageError(
                f"{name} starts as {encoding.upper()} text, but is broken at byte {error.start}"
            ) from None
    else:
        text = "".join(map(_decode_row, data.splitlines(keepends=True)))
    content = re.sub(_PADDING, "", text) if "\0" in text and not text.startswith("\0") else text
    if "\0" in content or _mostly_controls(content):
        raise UsageError(f"{name} is not a text file: it holds binary data")
    return content.removeprefix("\ufeff")


def too_large(name: str) -> UsageError:
    return UsageError(f"{name} is too large: the limit is {MAX_BYTES // 2**20} MB")


def wide_encoding(data: bytes) -> str | None:
    """The name of the encoding, if it takes more than a byte for a digit."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 4 + 4 * low.count(0):
            return encoding
    return None


def split_rows(text: str) -> list[str]:
    """The rows of a text, less line ends, byte-order marks and the Ctrl-Z that ends a DOS file."""
    rows = re.split("\r{0,2}\n|[\r\x85\u2028\u2029]", text.replace("\ufeff", ""))
    if rows[-1].count('"', 0, rows[-1].find(_CTRL_Z)) % 2 == 0:
        rows[-1] = rows[-1].partition(_CTRL_Z)[0]
    if not rows[-1]:
        rows.pop()
    return [row.strip(_CTRL_Z) for row in rows]


def _decode_row(row: bytes) -> str:
    """Row by row, since a file that was edited on two systems can hold both encodings."""
    try:
        return row.decode()
    except UnicodeDecodeError:
        return row.removeprefix(b"\xef\xbb\xbf").decode("cp1252", "replace")


def _mostly_controls(text: str) -> bool:
    sample = text[:_SAMPLE]
    controls = sum(sample.count(chr(code)) for code in (*range(1, 7), *range(14, 26), 28, 29, 30))
    return controls > 4 + len(sample) / 25
