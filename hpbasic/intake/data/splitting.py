"""Splits one row of text into cells, and tells which separators would suit it."""

from __future__ import annotations

import csv
import re
from contextlib import suppress

from hpbasic.intake.data.cells import is_numeric
from hpbasic.intake.text.typography import BLANKS

# Where two separators suit a table equally well, the earlier one here is taken.
SEPARATORS = ("\t", ";", "|", ",", " ")

_PADDING = ",;\t "
_QUOTED = r'"(?:[^"]|"")*+"|“[^“”]*+”'
_FILLER = r'(```|~~~)\w*|"?sep=.?"?|""([,;\t]"")++|\|[-:| ]++|\+?:?[-=]{3}[-=+:|\s]*+|-+(\|-+)++'
_BLANK_FOR_PLUS = r"(\.[0-9]++[ED]) ([0-9]{2})\b"  # FORTRAN writes 0.15E 03.
_BLANK_BETWEEN_CELLS = rf"(?<![0-9])[{BLANKS}]|[{BLANKS}](?![0-9]{{3}}(?![0-9]))|[\t\f\v]"


def split(row: str, separator: str, *, quotes: bool = True) -> list[str]:
    """The cells of a row, with any empty ones at its end. Without `quotes`, a quote is text."""
    if "E " in row or "D " in row:
        row = re.sub(_BLANK_FOR_PLUS, r"\1+\2", row)
    if separator == " ":
        row = _with_plain_blanks(row).strip()
    elif separator == "|":
        row = row.strip().removeprefix("|").removesuffix("|").replace("\\|", "¦")
    elif separator == ",":
        row = row.rstrip("; ")
    if quotes and "“" in row:
        row = re.sub(rf'(?<![^{separator} ])“([^“”"]*+)”', r'"\1"', row)
    if quotes and '"' in row:
        tight = row if separator == " " else re.sub(rf'" ++(?![^{separator}])', '"', row)
        with suppress(csv.Error):  # A quote that is out of place is text.
            reader = csv.reader([tight], delimiter=separator, skipinitialspace=True, strict=True)
            return [cell.strip() for cell in next(reader)]
    cells = re.findall("[^ ]+", row) if separator == " " else row.split(separator)
    return [_unquoted(cell.strip()) for cell in cells]


def _with_plain_blanks(row: str) -> str:
    """Where ordinary blanks part the cells, a no-break space may group the digits in one."""
    return re.sub(_BLANK_BETWEEN_CELLS if " " in row else r"\s", " ", row)


def separator_of_numbers(row: str) -> str | None:
    """The separator that leaves nothing but numbers in the row, if there is one."""
    for separator in ("\t", ";", "|", " ", ","):
        if separator in row or separator == " ":
            filled = [cell for cell in split(row, separator) if cell]
            fewest = 2 if separator.isspace() else 1
            if len(filled) >= fewest and all(map(is_numeric, filled)):
                return separator
    return None


def best_separators(row: str) -> list[str]:
    """Those separators that set the most numbers free in a row that also has text."""
    merits = {}
    for separator in SEPARATORS:
        if separator == " " and "\t" in row.strip():
            continue
        cells = split(row, separator)
        texts = [cell for cell in cells if not is_numeric(cell)]
        if len(cells) < 2 or len(texts) == len(cells):
            continue
        # A text such as `5;2` suggests that the row was split in the wrong places.
        if separator == " ":
            faults = 3 * sum(bool(re.search("[,;|]", text)) for text in texts)
        else:
            others = ",;|\t".replace(separator, "")
            faults = sum(bool(re.search(rf"\d[{others}]|[{others}]\d", text)) for text in texts)
        merits[separator] = len(cells) - len(texts) - faults
    return [separator for separator, merit in merits.items() if merit == max(merits.values())]


def is_filler(row: str) -> bool:
    """Whether a row holds no reply: it is empty, a fence, a rule or Excel's `sep=;`."""
    text = row.strip().strip(_PADDING)
    if text[:1].isdigit():
        return False
    return not text or bool(re.fullmatch(_FILLER, text))


def has_only_ditto_quotes(row: str) -> bool:
    """Whether each quote in the row stands alone in its cell, as a ditto mark does."""
    return '"' in row and not re.search(r'[^,;|\s]"|"[^,;|\s]', row)


def whole_text(row: str) -> str:
    """A row as one string, less the padding and the quotes that a spreadsheet adds."""
    padding = re.match(rf'(?:[{_PADDING}{BLANKS}]|""(?=[,;\t]))*+', row[::-1])
    shorter = row[: len(row) - len(padding[0])] if padding else row
    if row.startswith(" ") and not row[len(shorter) :].strip(" "):
        return row  # It was spaced on purpose.
    if re.fullmatch(rf"(?:{_QUOTED})(?:[,;] ?(?:{_QUOTED}))++", shorter):
        return re.sub(_QUOTED, lambda cell: _unquoted(cell[0]), shorter)
    return _unquoted(re.sub(r"^(?:[,;\t] ?(?=[,;\t\"])|[,;\t])++", "", shorter) or shorter)


def _unquoted(text: str) -> str:
    if text.startswith(('"', "“")) and re.fullmatch(_QUOTED, text):
        return text[1:-1].replace('""', '"')
    return text
