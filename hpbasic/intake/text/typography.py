"""Undoes what typesetters, word processors and mail programs do to the machine's characters."""

from __future__ import annotations

import re

BLANKS = "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000"
DASHES = "‐‑‒–—−－"
_OPENING = '"“”„‟″＂'
_FRAMES = tuple("><`|.,'\"")
_INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060"

# The machine prints its ^ as an arrow, so inside quotes too they are one character.
_IN_TEXT = str.maketrans(dict.fromkeys(BLANKS, " ") | {"↑": "^"})
_IN_CODE = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
    | dict.fromkeys(BLANKS + "\t\f\v", " ")
    | dict.fromkeys(DASHES, "-")
    | dict.fromkeys("×∗·⋅", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys("↑ˆ∧", "^")
    | dict.fromkeys(_INVISIBLE, "")
    | {"≠": "#", "≤": "<=", "≥": ">=", "π": "PI", "ﬁ": "FI", "ﬂ": "FL"}
)


def typed(row: str) -> str:
    """The row as it would have been typed. Quoted text keeps its own dashes and signs."""
    if row.isascii() and row.isprintable():
        return row
    parts = []
    position, straight_quotes = 0, row.count('"')
    while position < len(row):
        start = _find(row, _OPENING, position)
        parts.append(row[position:start].translate(_IN_CODE))
        if start == len(row):
            break
        # Curly quotes inside straight ones are text, unless nothing else closes the straight one.
        straight = row[start] == '"' and straight_quotes % 2 == 0
        end = _find(row, '"' if straight else _OPENING, start + 1)
        parts += ['"', row[start + 1 : end].translate(_IN_TEXT), '"' * (end < len(row))]
        position = end + 1
        straight_quotes -= row.count('"', start, position)
    return "".join(parts)


def unframed(row: str) -> str:
    """A numbered row without the marks that a mail, a web page or a spreadsheet put round it."""
    row = re.sub(r"(</(pre|code)>){1,4} *$", "", row) if "</" in row else row
    if row.lstrip()[:1] not in _FRAMES:
        return row
    if cell := re.fullmatch(r'"([0-9]+ (?:[^"]|"")*)"[,; ]*', row):
        return " " + cell[1].replace('""', '"')
    frame = re.match(r"( *(>|<pre>|<code>|`|[|.,'](?= )))+(?= *[0-9]+ +[A-Za-z])", row)
    if frame is None:
        return row
    inside = row[frame.end() :]
    if "`" in frame[0]:
        inside, _, prose = inside.partition("`")
        if prose.strip("` "):
            return row
    return " " * frame.end() + inside


def _find(row: str, characters: str, start: int) -> int:
    return next((place for place in range(start, len(row)) if row[place] in characters), len(row))
