"""Turns the bytes of a file into text, and text into rows."""

from __future__ import annotations

import os
import re

from hpbasic.devices.files import read_bytes
from hpbasic.errors import UsageError

MAX_BYTES = 8 * 2**20  # Five times the size of 9999 full lines in UTF-16.

_ENCODINGS = (
    *("ascii", "utf-8", "utf-8-sig", "cp1252"),
    *("utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"),
)
_CTRL_Z = "\x1a"
_PADDING = r"(?<!\0)\0++(?=[\r\n\x1a]|\Z)"
_OLD_CONTROLS = rb"\x1a++|[\x01-\x08\x0e-\x1f]|(?<=[^\0]{2}[ -~])\0++(?=[\r\n\x1a]|\Z)"
_DIGITS_AS_LETTERS = bytes.maketrans(b"0123456789.,;|\t\"'-", b"e" * 18)


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file or a pipe."""
    return decode(read_bytes(path, MAX_BYTES), os.fspath(path))


def decode(data: bytes, name: str) -> str:
    """The text that `data` holds, in UTF-8, UTF-16, UTF-32 or Windows-1252."""
    import chardet

    if len(data) > MAX_BYTES:
        raise too_large(name)
    encoding = chardet.detect(_as_prose(data), include_encodings=_ENCODINGS, max_bytes=MAX_BYTES)[
        "encoding"
    ]
    text = data.decode(encoding, "replace") if encoding else ""
    if "\0" in text:
        text = re.sub(_PADDING, "", text)
    if encoding is None or "\0" in text:
        raise UsageError(
            f"{name} is not a text file: it holds binary data, or text in an unknown encoding",
            hint="save it as text or CSV, in UTF-8",
        )
    return text.removeprefix("\ufeff")


def _as_prose(data: bytes) -> bytes:
    """The bytes as chardet should see them, since it expects prose.

    It would take three kinds of our files for binary: old listings with a few printer codes,
    Ctrl-Z or padding; UTF-16 that is nearly all digits; and a table whose first name is `BMI`,
    since the capitals `BM` announce a picture.
    """
    blanked = re.sub(
        _OLD_CONTROLS, lambda found: b" " * len(found[0]), data, count=4 + len(data) // 25
    )
    return (blanked[:1].lower() + blanked[1:]).translate(_DIGITS_AS_LETTERS)


def too_large(name: str) -> UsageError:
    """The error for a file that is past the limit on size."""
    return UsageError(f"{name} is too large: the limit is {MAX_BYTES // 2**20} MB")


def split_rows(text: str) -> list[str]:
    """The rows of a text, less line ends, byte-order marks and the Ctrl-Z that ends a DOS file."""
    rows = re.split("\r{0,2}\n|[\r\x85\u2028\u2029]", text.replace("\ufeff", ""))
    if rows[-1].count('"', 0, rows[-1].find(_CTRL_Z)) % 2 == 0:
        rows[-1] = rows[-1].partition(_CTRL_Z)[0]
    if not rows[-1]:
        rows.pop()
    return [row.strip(_CTRL_Z) for row in rows]
