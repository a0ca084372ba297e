"""Decides a table's separator and decimal mark, once, from the evidence of all its rows."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from hpbasic.intake.data.cells import GROUPED, NUMBER, Doubt, is_numeric, plain
from hpbasic.intake.data.splitting import (
    SEPARATORS,
    best_separators,
    separator_of_numbers,
    split,
)
from hpbasic.intake.text.typography import BLANKS

AMBIGUITY_HINT = "put semicolons between values, and write numbers without grouping"

# How much one row counts towards a separator.
_CLEAR, _COULD_BE_ONE_NUMBER, _PROSE, _NO_NUMBERS = 10, 6, 5, 4
_ALL_ONES = str.maketrans("023456789\0", "1111111110")
_THREE_AFTER_THE_MARK = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_OTHER_SEPARATORS = {
    separator: re.compile(f"[{''.join(SEPARATORS).replace(separator, '')}]")
    for separator in SEPARATORS
}
_OTHER_MARK = {".": ",", ",": "."}


def ambiguous(readings: str, hint: str = AMBIGUITY_HINT) -> Doubt:
    """The doubt about a row that can be read in two ways."""
    return Doubt(f"is ambiguous: {readings}", hint)


class Dialect:
    """How one table writes its rows and numbers.

    A file is learned whole. A pipe is learned as it arrives, and if later rows show that an
    earlier number was misread, that is an error. `warn` hears of a reading that rests on little.
    """

    def __init__(self, warn: Callable[[str], object] = lambda message: None) -> None:
        self.separator = ","
        self.proven: set[str] = set()  # Separators that some row of numbers cannot do without.
        self.has_leading_zeros = False  # Some row is like 2,05, which hardly is two numbers.
        self._warn = warn
        self._rows = 0
        self._declared = ""
        self._framed_rows = 0  # How many more rows start with a bar than only hold one.
        self._votes: Counter[str] = Counter()
        self._decimal_marks: Counter[str] = Counter()  # Cells that allow only this decimal mark.
        self._marks_in_column: defaultdict[int, set[str]] = defaultdict(set)
        self._whole_digits: defaultdict[int, set[int]] = defaultdict(set)  # Of 12 and 987.
        self._groups_digits = False
        self._spaced_commas = 0  # Cells such as the two of `0,5 1,5`.
        self._taken_as_decimal: dict[tuple[str, int], bool] = {}
        self._has_warned = False

    @property
    def decimal_comma(self) -> bool:
        """Whether some cell has a comma that can only be a decimal mark."""
        spaced = self._spaced_commas > 1 and not self._decimal_marks["."]
        return spaced or self._decimal_marks[","] > 0

    def heed(self, first_row: str) -> None:
        """Follow Excel's `sep=;`, if that is the file's first row."""
        if declared := re.fullmatch(r'"?sep=([,;|\t])"?[,;\t]*', first_row):
            self._declared = declared[1]
            self.proven.add(declared[1])

    def learn(self, rows: Iterable[str]) -> None:
        """Take the evidence of these rows into account."""
        patterns = _patterns(rows)
        self._rows += patterns.total()
        for row, count in patterns.items():
            self._vote(row, count)
            if "|" in row:
                self._framed_rows += count if row.lstrip().startswith("|") else -count
        if self._votes or self._declared:
            self.separator = self._declared or max(SEPARATORS, key=self._votes.__getitem__)
        for row, count in patterns.items():
            self._note_marks(row, count)

    def _vote(self, row: str, count: int) -> None:
        if separator := separator_of_numbers(row):
            could_be_one = is_numeric(row)
            self._votes[separator] += count * (_COULD_BE_ONE_NUMBER if could_be_one else _CLEAR)
            self.has_leading_zeros |= bool(re.fullmatch(r"\s*-?\d+,0(\d|\d{3,})\s*", row))
            if not could_be_one:
                self.proven.add(separator)
            if separator == " " and "," in row and all(map(is_numeric, split(row, ","))):
                # Only the header can tell whether `80,6 653` is 80.6 and 653, or 80 and 6653.
                self._votes[","] += count * _CLEAR - (" " in row and not self._votes[","])
        elif separators := best_separators(row):
            for separator in separators:
                self._votes[separator] += count * (_PROSE if separators == [" "] else _CLEAR)
        elif separator := next((mark for mark in SEPARATORS if len(split(row, mark)) > 1), None):
            self._votes[separator] += _NO_NUMBERS

    def _note_marks(self, row: str, count: int) -> None:
        separator = self.separator_of(row)
        cells = split(row, separator)
        numbers = {place: plain(cell) for place, cell in enumerate(cells) if is_numeric(cell)}
        if separator == " " and len(numbers) < len(cells) / 2:
            return
        for place, text in numbers.items():
            if re.fullmatch("-?[0-9]{2,3}", text):
                self._whole_digits[place].add(len(text.lstrip("-")))
            mark, grouped = _decimal_mark(text)
            if mark == "," and separator == " " and not grouped and '"' not in row:
                self._spaced_commas += count
            elif mark:
                self._decimal_marks[mark] += count
                self._marks_in_column[place].add(mark)
                self._groups_digits |= grouped

    def separator_of(self, row: str) -> str:
        """The table's separator, except in a row of plain numbers that was typed with another."""
        separator = self.separator
        if self._declared:
            return separator
        is_used = separator in (row.strip() if separator == " " else row)
        if is_used and not _OTHER_SEPARATORS[separator].search(row):
            return separator
        if is_used and all(is_numeric(cell) for cell in split(row, separator) if cell):
            return separator
        if row.startswith("\t") and is_numeric(row) and separator not in row and separator != " ":
            return "\t"
        return separator_of_numbers(row) or separator

    def cells(self, row: str) -> list[str]:
        """The cells of a row, unquoted, with any empty ones at its end."""
        separator = self.separator_of(row)
        if self.decimal_comma and is_numeric(row) and separator == "," and '"' not in row:
            is_table_of_commas = self.separator == "," and "," in self.proven
            if row.count(",") == 1 and not is_table_of_commas:
                return [row.strip()]
        is_one_cell = self.separator in "\t;" and separator == " " and is_numeric(row)
        if is_one_cell and (self.decimal_comma or any(blank in row for blank in BLANKS)):
            return [row.strip()]
        return split(f"|{row}|" if separator == "|" and self._framed_rows <= 0 else row, separator)

    def number(self, cell: str, column: int) -> str | None:
        """The cell as a well-formed number, or None if it is none. Raises `Doubt`."""
        text = plain(cell)
        if _THREE_AFTER_THE_MARK.fullmatch(text):
            mark = text[-4]
            return text.replace(mark, "." if self._is_decimal(text, column) else "")
        if self._taken_as_decimal and not self._agrees_with_earlier_rows(text, column):
            raise ambiguous(f"{text} shows that numbers in earlier rows have been misread")
        if NUMBER.fullmatch(text):
            return text
        if grouped := GROUPED.fullmatch(text):
            whole, mark, fraction = grouped.groups()
            if " " in cell and not self.decimal_comma and self.separator in ", ":
                raise ambiguous(f"{text} may be one number or several")
            return whole.replace(mark, "") + (f".{fraction}" if fraction else "")
        if not is_numeric(text):
            return None
        if not self.decimal_comma:
            raise ambiguous(f"{text} may be one number or two")
        return text.replace(",", ".")

    def _agrees_with_earlier_rows(self, text: str, column: int) -> bool:
        mark = _decimal_mark(text)[0] if is_numeric(text) else None
        return not (mark and self._taken_as_decimal.get((_OTHER_MARK[mark], column)))

    def _is_decimal(self, text: str, column: int) -> bool:
        """Whether the mark in 1,234 or 1.234 is a decimal one. Otherwise it groups thousands."""
        mark = text[-4]
        in_table = {"."} if self._decimal_marks["."] else set()
        in_table |= {","} if self.decimal_comma else set()
        known = self._marks_in_column[column] or in_table
        if known == {mark} or (not known and self._is_customary(text, column)):
            answer = True
        elif len(known) == 1 and self._may_group(mark, column):
            answer = False
            self._warn_of_grouping(text, column)
        else:
            whole, fraction = text[:-4], text[-3:]
            raise ambiguous(
                f"{text} may be {whole}.{fraction} or {whole}{fraction}",
                f"write {text}0 if it has decimals, and {whole}{fraction} if it has none",
            )
        if self._taken_as_decimal.setdefault((mark, column), answer) != answer:
            raise ambiguous(f"{text} was read in another way in earlier rows")
        return answer

    def _is_customary(self, text: str, column: int) -> bool:
        """Whether the mark in `text` is safe to take as decimal in a table that proves neither."""
        mark, neighbours = text[-4], self._whole_digits[column]
        if self.separator in ", ":
            return mark == "."
        if 3 in neighbours or (neighbours and text.endswith("0")):
            return False  # 1.234 under 987, or 1.200 under 12, looks like a count.
        if self.separator == ";":
            return mark == "," or self._rows == 1
        return mark == "."

    def _may_group(self, mark: str, column: int) -> bool:
        """One decimal comma in another column is too little to overturn a point."""
        commas = self._decimal_marks[","] + self._spaced_commas
        return mark == "," or self._is_grouping_proven(column) or commas > 1

    def _is_grouping_proven(self, column: int) -> bool:
        return self._groups_digits or 3 in self._whole_digits[column]

    def _warn_of_grouping(self, text: str, column: int) -> None:
        surprising = "." in text or self.separator == ";"
        if surprising and not self._is_grouping_proven(column) and not self._has_warned:
            self._has_warned = True
            self._warn(
                f"{text} was read as {text[:-4]}{text[-3:]}, "
                f"because other numbers have a decimal {'comma' if '.' in text else 'point'}"
            )


def _patterns(rows: Iterable[str]) -> Counter[str]:
    """The rows with every digit but a leading zero made 1. A long table has few such patterns."""
    text = re.sub(r"0(?<![0-9.]0)", "\0", "\n".join(rows).replace("\0", ""))
    return Counter(filter(None, text.translate(_ALL_ONES).split("\n")))


def _decimal_mark(number: str) -> tuple[str | None, bool]:
    """The decimal mark that a number proves, and whether it groups its digits with the other."""
    if _THREE_AFTER_THE_MARK.fullmatch(number):
        return None, False
    if (grouped := GROUPED.fullmatch(number)) and grouped[2] in _OTHER_MARK:
        return _OTHER_MARK[grouped[2]], True
    return next((mark for mark in ".," if mark in number), None), False
