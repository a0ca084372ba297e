"""A row of data as cells, and a cell as a number."""

from __future__ import annotations

import re
from collections.abc import Iterable

from hpbasic.intake.text.typography import BLANKS, DASHES

_PLAIN = str.maketrans(
    dict.fromkeys(BLANKS, " ")
    | dict.fromkeys(DASHES, "-")
    | dict(zip("０１２３４５６７８９．，＋dDe’", "0123456789.,+EEE'", strict=True))
    | dict.fromkeys("\u200b\u200e\u200f")
)
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:E[-+]?[0-9]+)?")
_GROUPED = r"([-+]?[1-9][0-9]{0,2}([ ',.])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?"
_QUOTED = r'"(?:[^"]|"")*"|“[^”]*”'
_NO_VALUE = ("nan", "na", "n/a", "inf", "infinity", "null", "none")
_FILLER = r'(```|~~~)\w*|"?sep=.?"?|""([,;\t]"")+|\|[-:| ]+|\+?[-=]{3}[-=+|\s]*'
_BLANK_FOR_PLUS = r"(\.[0-9]+[ED]) ([0-9]{2})\b"  # FORTRAN's 0.15E 03
_SEPARATORS = ",;\t "
_SAMPLE = 2000  # rows of each batch that are searched for evidence


class Ambiguous(Exception):
    """A row or cell that can be read in two ways; the message gives both."""


class Dialect:
    """How one file writes its numbers, as far as the rows seen so far show."""

    def __init__(self) -> None:
        self.delimited = False  # some row of numbers has more than blanks between them
        self.decimal_comma = False
        self._decimal_point = False
        self._blank_and_comma = 0  # cells such as the two of `0,5 1,5`

    def learn(self, rows: Iterable[str]) -> None:
        for _, row in zip(range(_SAMPLE), rows, strict=False):
            separator = _separator(row)
            cells = [cell.translate(_PLAIN) for cell in _split(row, separator)]
            numbers = [cell for cell in cells if _is_numeric(cell)]
            self.delimited |= bool(numbers) and separator != " "
            if separator == " " and len(numbers) < len(cells):
                continue
            for cell in numbers:
                grouped = "," in cell and "." in cell
                if _has_two_readings(cell) and not (separator == ";" and "," in cell):
                    continue
                if cell.count(".") == 1 and cell.rfind(".") > cell.rfind(","):
                    self._decimal_point = True
                elif cell.count(",") == 1 and (separator != " " or grouped or '"' in row):
                    self.decimal_comma = True
                elif cell.count(",") == 1:
                    self._blank_and_comma += 1
        self.decimal_comma |= self._blank_and_comma > 1 and not self._decimal_point

    def cells(self, row: str) -> list[str]:
        """The cells of a row, unquoted, with any empty ones at its end."""
        if self.decimal_comma and row.count(",") == 1 and _is_numeric(_plain(row)):
            return [row.strip()] if " " not in _plain(row) else row.split()
        return _split(row, _separator(row))

    def names(self, row: str) -> list[list[str]]:
        """The ways to read a row as a header. Where blanks part columns, a name may hold one."""
        row = re.sub(r"^\s*[#%]+ *(?=[^,;\t])", "", row)
        ways = [self.cells(row)]
        if _separator(row) == " " or "  " in row.strip():
            ways.append(re.split(r"\s{2,}", row.strip()))
        return ways

    def number(self, cell: str) -> str | None:
        """The cell as a well-formed number, if it is one."""
        text = _plain(cell)
        if _has_two_readings(text):
            return self._fraction_or_thousands(text)
        if _NUMBER.fullmatch(text):
            return text
        if grouped := re.fullmatch(_GROUPED, text):
            whole, mark, fraction = grouped.groups()
            if mark == " " and not self.decimal_comma:
                raise Ambiguous(f"{text} may be one number or several")
            return whole.replace(mark, "") + (f".{fraction}" if fraction else "")
        if not _NUMBER.fullmatch(pointed := text.replace(",", ".")):
            return None
        if not self.decimal_comma:
            raise Ambiguous(f"{text} may be one number or two")
        return pointed

    def _fraction_or_thousands(self, text: str) -> str:
        if "." in text and not self.decimal_comma:
            return text
        if "," in text and (self.decimal_comma or self._decimal_point):
            return text.replace(",", "." if self.decimal_comma else "")
        whole, fraction = text[:-4], text[-3:]
        raise Ambiguous(f"{text} may be {whole}.{fraction} or {whole}{fraction}")

    def is_heading(self, row: str, cells: list[str]) -> bool:
        """Whether these cells of a row name things, and are not numbers with a slip in them."""
        filled = [_plain(cell) for cell in cells if cell]
        words = [cell for cell in cells if _is_word(cell)]
        if not words or not any(map(_is_numeric, filled)):
            return bool(words)
        prose = self.delimited or len(words) > len(filled) / 2
        return _separator(row) == " " and _is_word(cells[0]) and prose


def is_filler(row: str) -> bool:
    """Whether a row holds no reply: empty, a fence, a rule or a spreadsheet's own remark."""
    text = row.strip().strip(_SEPARATORS)
    if text[:1].isdigit():
        return False
    return not text or bool(re.fullmatch(_FILLER, text))


def is_spaced(row: str) -> bool:
    """Whether only blanks part the cells, so that an empty one cannot be seen."""
    return _separator(row) == " "


def is_numeric(cell: str) -> bool:
    return _is_numeric(_plain(cell))


def whole_text(row: str) -> str:
    """A row as one string, less the padding and the quotes that a spreadsheet adds."""
    text = row
    while (shorter := text.rstrip(_SEPARATORS + BLANKS)).endswith((',""', ';""', '\t""')):
        text = shorter[:-2]
    if row.startswith(" ") and not row[len(shorter) :].strip(" "):
        return row  # spaced on purpose
    if re.fullmatch(rf"(?:{_QUOTED})(?:[,;](?:{_QUOTED}))+", shorter):  # split at its commas
        return re.sub(_QUOTED, lambda cell: _unquoted(cell[0]), shorter)
    return _unquoted(shorter.lstrip(",;\t") or shorter)


def without_padding(cells: list[str]) -> list[str]:
    filled = max((place for place, cell in enumerate(cells, 1) if cell), default=0)
    return cells[:filled]


def _plain(cell: str) -> str:
    text = cell.translate(_PLAIN).strip()
    return text[1:-1] if text[:1] == text[-1:] == "'" else text


def _is_numeric(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text.replace(",", ".")) or re.fullmatch(_GROUPED, text))


def _is_word(cell: str) -> bool:
    if cell.lower().lstrip("+-") in _NO_VALUE or re.fullmatch(r"#[A-Z/0]+[!?]|#N/A", cell):
        return False
    if re.match(r"[0-9][0-9^*.]*(/[^\W\d]|[^\W\d]{3})", cell):  # 1000/T, 2theta
        return True
    return cell == "-" or (cell[:1] not in "0123456789+-." and not is_numeric(cell))


def _has_two_readings(text: str) -> bool:
    """1,234 and 1.234 are each a fraction in one country and a thousand in another."""
    return text[-4:-3] in ",." and bool(re.fullmatch(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}", text))


def _separator(row: str) -> str:
    bare = re.sub(_QUOTED, "Q", row) if '"' in row or "“" in row else row
    bare = bare.strip()
    if bare.startswith("|") or ("|" in bare and not re.search(r"[;\t]|,(?![0-9])", bare)):
        return "|"
    if ";" in bare.rstrip("; ") or (";" in bare and bare.count(",") < 2 and "." not in bare):
        return ";"
    if "," not in bare:
        return ";" if ";" in bare else "\t" if "\t" in row else " "
    if "\t" in bare:
        return "," if re.search(r",\s*\t|\t,(?![0-9])", bare) else "\t"
    words = bare.split()
    spaced = len(words) > 1 and all(is_numeric(word.rstrip("Q") or "0") for word in words)
    return " " if spaced and not re.search(r",\s|\s,|,$", bare) else ","


def _split(row: str, separator: str) -> list[str]:
    if "E " in row or "D " in row:
        row = re.sub(_BLANK_FOR_PLUS, r"\1+\2", row)
    if separator == " ":
        quoted = '"' in row or "“" in row
        cells = re.findall(rf"(?:{_QUOTED})(?!\S)|\S+", row) if quoted else row.split()
    else:
        row = row.strip().strip("|") if separator == "|" else row
        if separator == ",":
            row = row.rstrip("; ")
        if '"' in row or "“" in row:
            cell = (
                rf"(?:^|(?<=[{separator}]))(?: *(?:{_QUOTED}) *(?![^{separator}])|[^{separator}]*)"
            )
            cells = re.findall(cell, row)
        else:
            cells = row.split(separator)
    return [_unquoted(cell.strip()) for cell in cells]


def _unquoted(text: str) -> str:
    if text.startswith(('"', "“")) and re.fullmatch(_QUOTED, text):
        return text[1:-1].replace('""', '"')
    return text


def has_only_ditto_quotes(row: str) -> bool:
    """Whether each quote in the row stands alone in its cell, as a ditto mark does."""
    return '"' in row and not re.search(r'[^,;|\s]"|"[^,;|\s]', row)
