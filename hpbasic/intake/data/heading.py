"""Tells the rows above a table from its data.

Those rows are the heading: titles, comments, settings, the header with the columns' names, and a
row of units.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

from hpbasic.intake.data.cells import is_name, is_numeric, is_unit, without_padding
from hpbasic.intake.data.dialect import Dialect
from hpbasic.intake.data.feed import Row
from hpbasic.intake.data.splitting import split

_TYPICAL_ROWS = 15
_COMMENT_MARK = r"\s*(?:#+|%+|//|!)"
_WORD_OR_DATE = r" [^\W\d]{3}|^\d+([-./])\d+\1\d+"


def is_comment(row: str, cells: list[str]) -> bool:
    """Whether a row starts with a mark such as `#`, and is not a row with the label `#3`."""
    mark = re.match(_COMMENT_MARK, row)
    if not mark or re.match(r"#([A-Z/0]+[!?]|N/?[AV])", row):
        return False
    return row[mark.end() :][:1] in " \t" or not any(map(is_numeric, cells))


class Top:
    """The first rows of a table, of which the first `titles` are known to be no data.

    `numeric` tells which cells of a typical row of data are numbers.
    """

    def __init__(self, rows: Sequence[Row], dialect: Dialect, titles: int) -> None:
        self.rows = rows
        self.dialect = dialect
        self._titles = titles
        self.spaced = dialect.separator == " "
        self.cells = [without_padding(dialect.cells(row.text)) for row in rows]
        self.numeric = self.typical_row(titles)

    def typical_row(self, start: int, width: int | None = None) -> tuple[bool, ...]:
        """The commonest pattern of numbers at the end, since settings may fill the start."""
        patterns = [
            tuple(map(is_numeric, self.cells[index]))
            for index in range(start, len(self.rows))
            if width in (None, len(self.cells[index])) and not self.is_comment(index)
        ]
        counts = Counter([pattern for pattern in patterns if any(pattern)][-_TYPICAL_ROWS:])
        # Between blanks a cell goes missing unseen. Between other marks, one may split in two.
        sign = 1 if self.spaced else -1
        return max(
            counts, key=lambda row: (counts[row], all(row), sign * len(row), sum(row)), default=()
        )

    def height(self) -> int:
        """How many rows the heading has."""
        height = self._end_of_words(self._titles)
        # Settings such as `Temperature,25` belong to the heading if a header follows them.
        for index in range(height, len(self.rows)):
            if index > height and self._is_names(index):
                height = self._end_of_words(index)
            elif not (self._is_heading(index) or self._is_setting(index)):
                break
        return height

    def named_header(self, has_names: Callable[[list[str]], bool]) -> int | None:
        """The last row with the names above the numbers, since a title may mention them too."""
        found = None
        for index in range(len(self.rows)):
            if any(map(has_names, self.readings(index))):
                found = index
            elif index >= self._titles and (
                self._is_all_numbers(index) or (found is not None and not self._is_heading(index))
            ):
                break
        return found

    def likely_header(self, height: int) -> int | None:
        """The last row of the heading that has a cell for each column, units aside."""
        width = len(self.numeric)
        for widths in ({width}, {width - 1}, range(2, 2**31)):
            fitting = [
                index
                for index in range(height)
                if any(len(names) in widths for names in self.readings(index))
            ]
            if len(fitting) > 1 and self._is_header_and_units(*fitting[-2:]):
                fitting.pop()
            # A title may have as many words as the table has columns, so a later header wins.
            if fitting and not any(
                self._could_be_header(i) for i in range(fitting[-1] + 1, height)
            ):
                return fitting[-1]
        return height - 1 if height else None

    def readings(self, index: int) -> list[list[str]]:
        """The ways to read a row as a header. Where blanks part columns, a name may hold one."""
        row = re.sub(rf"^{_COMMENT_MARK} *(?=[^,;\t ])", "", self.rows[index].text)
        ways = [without_padding(self.dialect.cells(row))]
        if self.spaced:
            row = re.sub(r"^\w+: ", "", row.strip())
            ways += [split(row, " "), re.split(r"\s{2,}", row)]
            ways.append(re.findall(r"\S+(?: +(?:\([^()]*\)|\[[^][]*\]))?", row))
        return ways

    def is_units(self, index: int) -> bool:
        """Whether a row is like `s,m/s`. With a label or in a single column, a dash is a gap."""
        cells = self.cells[index]
        due = self._where_numbers_are_due(index)
        if set(due) <= {"-", ""} and (len(self.numeric) < 2 or not all(map(is_unit, cells))):
            return False
        return any(due) and all(map(is_unit, due)) and not any(map(is_numeric, cells))

    def is_comment(self, index: int) -> bool:
        """Whether that row is a comment."""
        return is_comment(self.rows[index].text, self.cells[index])

    def _end_of_words(self, start: int) -> int:
        under_names = False
        for index in range(start, len(self.rows)):
            if not self._is_heading(index) or (under_names and self._is_failed_reading(index)):
                return index
            under_names |= self._is_names(index) and not self.is_comment(index)
        return len(self.rows)

    def _is_all_numbers(self, index: int) -> bool:
        return all(is_numeric(cell) for cell in self.cells[index] if cell)

    def _where_numbers_are_due(self, index: int) -> list[str]:
        return [cell for cell, due in zip(self.cells[index], self.numeric, strict=False) if due]

    def _is_heading(self, index: int) -> bool:
        cells = self.cells[index]
        if self.is_comment(index) or self._is_years(index) or (index and self.is_units(index)):
            return True
        if not any(map(is_numeric, cells)):
            if len(cells) == len(self.numeric):
                return any(map(is_name, self._where_numbers_are_due(index)))
            parts = [part for cell in cells for part in re.split("[,;]", cell)]
            is_title = len(cells) == 1 < len(self.numeric) and re.search(_WORD_OR_DATE, cells[0])
            return any(map(is_name, parts)) or bool(is_title)
        return self.spaced and self._is_prose(cells)

    def _is_prose(self, cells: list[str]) -> bool:
        """Whether a row with blanks and numbers is a title such as `Run 2 at 25 C`."""
        numbers = sum(map(is_numeric, cells))
        if not is_name(cells[0]) or len(cells) == len(self.numeric) == numbers + 1:
            return False
        if self.numeric[:1] == (False,):  # Rows of data start with a word here too.
            return len(cells) != len(self.numeric) and not is_numeric(cells[-1])
        return numbers < len(cells) / 2

    def _is_years(self, index: int) -> bool:
        """Whether a row is a header such as `country,2019,2020`."""
        first, *rest = self.cells[index] or [""]
        if is_numeric(first) or len(rest) < 2 or index + 1 == len(self.rows):
            return False
        if not all(re.fullmatch(r"(19|20)\d\d", cell) for cell in rest):
            return False
        ascending = all(left < right for left, right in pairwise(rest))
        return ascending and not any(
            re.fullmatch(r"(19|20)\d\d", cell) for cell in self.cells[index + 1]
        )

    def _is_names(self, index: int) -> bool:
        """Whether a row is a header that is as wide as the table."""
        if len(self.numeric) < 2 or any(map(is_numeric, self.cells[index])):
            return False
        return any(
            len(names) == len(self.numeric) == len(set(names))
            and all(map(is_name, filter(None, names)))
            and sum(map(bool, names)) > 1
            for names in self.readings(index)
        )

    def _is_setting(self, index: int) -> bool:
        cells = self.cells[index]
        if self._is_all_numbers(index):
            return False
        if len(cells) != len(self.numeric):
            return not is_numeric(cells[0]) or (self.spaced and is_name(cells[1]))
        return self.numeric[0] and (is_name(cells[0]) or (self.spaced and is_name(cells[-1])))

    def _is_failed_reading(self, index: int) -> bool:
        """Whether a row of words under a header is data such as `lost,lost` or `<0.5,none`."""
        if self.is_comment(index) or self.is_units(index):
            return False
        due = self._where_numbers_are_due(index)
        if len(self.cells[index]) != len(self.numeric):
            return (
                not any(due) and not self.spaced and self.dialect.separator in self.rows[index].text
            )
        labels = [cell for cell in self.cells[index] if cell not in due]
        if not all(map(is_unit, labels)):
            return True
        return not all(map(is_name, filter(None, due))) or (len(due) > 1 and len(set(due)) == 1)

    def _is_header_and_units(self, upper: int, lower: int) -> bool:
        """Names such as `T,V` look like units, so the row above must not look like a sentence."""
        is_sentence = ", " in self.rows[upper].text and ", " not in self.rows[lower].text
        return lower == upper + 1 and self.is_units(lower) and not is_sentence

    def _could_be_header(self, index: int) -> bool:
        return len(self.cells[index]) > 1 and not (self.is_comment(index) or self.is_units(index))
