"""Finds where a table's numbers begin, and what its columns are called.

The rows above the numbers are the heading: titles, comments, settings, the header with the
columns' names, and a row of units.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from hpbasic.intake.data.cells import is_name, is_numeric, is_unit, without_padding
from hpbasic.intake.data.dialect import Dialect
from hpbasic.intake.data.feed import Row
from hpbasic.intake.data.splitting import split

WINDOW = 300  # How many rows are searched for the start of the numbers.

_TYPICAL_ROWS = 15
_COMMENT_MARK = r"\s*(?:#+|%+|//|!)"
_WORD_OR_DATE = r" [^\W\d]{3}|^\d+([-./])\d+\1\d+"
_NAME_OF_LABELS = r"(?i)name|id|label|sample|date|time|index|no\.?"


class Layout(NamedTuple):
    """The plan of a table. Places count the cells of a row of numbers, from 0."""

    height: int  # How many rows the heading has.
    numeric: tuple[bool, ...]  # Which cells of a typical row are numbers.
    header: Row | None = None
    names: tuple[str, ...] = ()  # The header's cells, with "" over a column of row names.
    units: tuple[str, ...] = ()
    lined_up: bool = False  # Whether each name is known to stand over its column.
    row_names: bool = False  # Whether the first column only names or numbers the rows.
    guessed: bool = False  # Whether the first column could be either row names or data.

    @property
    def width(self) -> int:
        """How many cells a full row has."""
        return len(self.names) if self.lined_up else len(self.numeric)


def find_layout(
    rows: Sequence[Row],
    dialect: Dialect,
    *,
    titles: int = 0,
    has_names: Callable[[list[str]], bool] | None = None,
) -> Layout:
    """The layout of a table that starts with `rows`, of which the first `titles` are no data.

    `has_names` recognises the header, if the user has named columns in it.
    """
    return _Search(rows, dialect, titles).layout(has_names)


def is_comment(row: str, cells: list[str]) -> bool:
    """Whether a row starts with a mark such as `#`, and is not a row with the label `#3`."""
    mark = re.match(_COMMENT_MARK, row)
    if not mark or re.match(r"#([A-Z/0]+[!?]|N/?[AV])", row):
        return False
    return row[mark.end() :][:1] in " \t" or not any(map(is_numeric, cells))


def has_split_thousands(cells: Sequence[str]) -> bool:
    """Whether two neighbouring cells may be one number, such as the 1 and 234 of 1,234."""
    return any(
        re.fullmatch(r"[-+]?[1-9]\d{0,2}", left) and re.fullmatch(r"\d{3}([.,]\d+)?", right)
        for left, right in pairwise(cells)
    )


class _Search:
    def __init__(self, rows: Sequence[Row], dialect: Dialect, titles: int) -> None:
        self._rows = rows
        self._dialect = dialect
        self._titles = titles
        self._spaced = dialect.separator == " "
        self._cells = [without_padding(dialect.cells(row.text)) for row in rows]
        self._numeric = self._typical_row(titles)

    def _typical_row(self, start: int, width: int | None = None) -> tuple[bool, ...]:
        """The commonest pattern of numbers at the end, since settings may fill the start."""
        patterns = [
            tuple(map(is_numeric, self._cells[index]))
            for index in range(start, len(self._rows))
            if width in (None, len(self._cells[index])) and not self._is_comment(index)
        ]
        counts = Counter([pattern for pattern in patterns if any(pattern)][-_TYPICAL_ROWS:])
        # Between blanks a cell goes missing unseen. Between other marks, one may split in two.
        sign = 1 if self._spaced else -1
        return max(
            counts, key=lambda row: (counts[row], all(row), sign * len(row), sum(row)), default=()
        )

    def layout(self, has_names: Callable[[list[str]], bool] | None) -> Layout:
        header = self._named_header(has_names) if has_names else None
        if header is None:
            height = self._height()
            header = self._likely_header(height)
        else:
            height = header + 1
            while height < len(self._rows) and (self._is_comment(height) or self._is_units(height)):
                height += 1
            height = max(height, self._titles)
        self._numeric = self._typical_row(height)
        layout = Layout(height, self._numeric)
        return layout if header is None else self._with_header(layout, header, has_names)

    def _named_header(self, has_names: Callable[[list[str]], bool]) -> int | None:
        """The last row with the names above the numbers, since a title may mention them too."""
        found = None
        for index in range(len(self._rows)):
            if any(map(has_names, self._readings(index))):
                found = index
            elif index >= self._titles and (
                self._is_all_numbers(index) or (found is not None and not self._is_heading(index))
            ):
                break
        return found

    def _height(self) -> int:
        height = self._end_of_words(self._titles)
        # Settings such as `Temperature,25` belong to the heading if a header follows them.
        for index in range(height, len(self._rows)):
            if index >= height and self._is_names(index):
                height = self._end_of_words(index)
            elif not (self._is_heading(index) or self._is_setting(index)):
                break
        return height

    def _end_of_words(self, start: int) -> int:
        under_names = False
        for index in range(start, len(self._rows)):
            if not self._is_heading(index) or (under_names and self._is_failed_reading(index)):
                return index
            under_names |= self._is_names(index) and not self._is_comment(index)
        return len(self._rows)

    def _is_comment(self, index: int) -> bool:
        return is_comment(self._rows[index].text, self._cells[index])

    def _is_all_numbers(self, index: int) -> bool:
        return all(is_numeric(cell) for cell in self._cells[index] if cell)

    def _where_numbers_are_due(self, index: int) -> list[str]:
        return [cell for cell, due in zip(self._cells[index], self._numeric, strict=False) if due]

    def _is_heading(self, index: int) -> bool:
        cells = self._cells[index]
        if self._is_comment(index) or self._is_years(index):
            return True
        if not any(map(is_numeric, cells)):
            if len(cells) == len(self._numeric):
                due = self._where_numbers_are_due(index)
                return any(map(is_name, due)) or (index > 0 and due == ["-"] * len(due) != ["-"])
            parts = [part for cell in cells for part in re.split("[,;]", cell)]
            is_title = len(cells) == 1 < len(self._numeric) and re.search(_WORD_OR_DATE, cells[0])
            return any(map(is_name, parts)) or bool(is_title)
        return self._spaced and self._is_prose(cells)

    def _is_prose(self, cells: list[str]) -> bool:
        """Whether a row with blanks and numbers is a title such as `Run 2 at 25 C`."""
        numbers = sum(map(is_numeric, cells))
        if not is_name(cells[0]) or len(cells) == len(self._numeric) == numbers + 1:
            return False
        if self._numeric[:1] == (False,):  # Rows of data start with a word here too.
            return len(cells) != len(self._numeric) and not is_numeric(cells[-1])
        return numbers < len(cells) / 2

    def _is_years(self, index: int) -> bool:
        """Whether a row is a header such as `country,2019,2020`."""
        first, *rest = self._cells[index] or [""]
        if is_numeric(first) or len(rest) < 2 or index + 1 == len(self._rows):
            return False
        if not all(re.fullmatch(r"(19|20)\d\d", cell) for cell in rest):
            return False
        ascending = all(left < right for left, right in pairwise(rest))
        return ascending and not any(
            re.fullmatch(r"(19|20)\d\d", cell) for cell in self._cells[index + 1]
        )

    def _is_names(self, index: int) -> bool:
        """Whether a row is a header that is as wide as the table."""
        if len(self._numeric) < 2 or any(map(is_numeric, self._cells[index])):
            return False
        return any(
            len(names) == len(self._numeric) == len(set(names))
            and all(map(is_name, filter(None, names)))
            and sum(map(bool, names)) > 1
            for names in self._readings(index)
        )

    def _is_setting(self, index: int) -> bool:
        cells = self._cells[index]
        if self._is_all_numbers(index):
            return False
        if len(cells) != len(self._numeric):
            return not is_numeric(cells[0]) or (self._spaced and is_name(cells[1]))
        return self._numeric[0] and (is_name(cells[0]) or (self._spaced and is_name(cells[-1])))

    def _is_units(self, index: int) -> bool:
        cells = self._cells[index]
        due = self._where_numbers_are_due(index)
        return (
            any(due)
            and all(map(is_unit, due))
            and not any(map(is_numeric, cells))
            and (due != ["-"])
        )

    def _is_failed_reading(self, index: int) -> bool:
        """Whether a row of words under a header is data such as `lost,lost` or `<0.5,none`."""
        if self._is_comment(index) or self._is_units(index):
            return False
        due = self._where_numbers_are_due(index)
        if len(self._cells[index]) != len(self._numeric):
            return (
                not any(due)
                and not self._spaced
                and self._dialect.separator in self._rows[index].text
            )
        return not all(map(is_name, filter(None, due))) or (len(due) > 1 and len(set(due)) == 1)

    def _readings(self, index: int) -> list[list[str]]:
        """The ways to read a row as a header. Where blanks part columns, a name may hold one."""
        row = re.sub(rf"^{_COMMENT_MARK} *(?=[^,;\t ])", "", self._rows[index].text)
        ways = [without_padding(self._dialect.cells(row))]
        if self._spaced:
            row = re.sub(r"^\w+: ", "", row.strip())
            ways += [split(row, " "), re.split(r"\s{2,}", row)]
            ways.append(re.findall(r"\S+(?: +(?:\([^()]*\)|\[[^][]*\]))?", row))
        return ways

    def _likely_header(self, height: int) -> int | None:
        """The last row of the heading that has a cell for each column, units aside."""
        width = len(self._numeric)
        for widths in ({width}, {width - 1}, range(2, 2**31)):
            fitting = [
                index
                for index in range(height)
                if any(len(names) in widths for names in self._readings(index))
            ]
            if len(fitting) > 1 and fitting[-2] == fitting[-1] - 1 and self._is_units(fitting[-1]):
                fitting.pop()
            # A title may have as many words as the table has columns, so a later header wins.
            if fitting and not any(
                self._could_be_header(i) for i in range(fitting[-1] + 1, height)
            ):
                return fitting[-1]
        return height - 1 if height else None

    def _could_be_header(self, index: int) -> bool:
        return len(self._cells[index]) > 1 and not (
            self._is_comment(index) or self._is_units(index)
        )

    def _with_header(
        self, layout: Layout, index: int, has_names: Callable[[list[str]], bool] | None
    ) -> Layout:
        body = range(layout.height, len(self._rows))
        table = [self._cells[row] for row in body if any(map(is_numeric, self._cells[row]))]
        readings = self._readings(index)
        readings = list(filter(has_names, readings)) or readings
        layout = layout._replace(header=self._rows[index], names=tuple(readings[0]))
        ways = sorted(readings, key=lambda names: len(names) != len(self._numeric))
        if self._starts_past_the_first_column(index, layout.height):
            ways[:0] = [["", *names] for names in readings]
        for names in ways:
            if self._lines_up(names, table):
                layout = layout._replace(
                    numeric=self._typical_row(layout.height, len(names)) or self._numeric,
                    names=tuple(names),
                    lined_up=True,
                    row_names=not names[0] and _are_row_names([row[0] for row in table]),
                )
                break
        else:
            layout = self._with_unheaded_row_names(layout, readings, table)
        if layout.lined_up and index + 1 < layout.height and self._is_units(index + 1):
            units = self._cells[index + 1]
            if not self._spaced or len(units) == layout.width:
                layout = layout._replace(units=tuple(unit.strip("()[]-") for unit in units))
        return layout

    def _starts_past_the_first_column(self, header: int, height: int) -> bool:
        """Whether blanks leave the first column without a name, as pandas and R print a table."""
        text = self._rows[header].text
        indent = len(text) - len(text.lstrip(" "))
        firsts = [re.match(r" *\S+(?= )", row.text) for row in self._rows[height:]]
        ends = [first.end() for first in firsts if first]
        is_centred = len(self._cells[header]) == len(self._numeric) and all(self._numeric)
        return self._spaced and not is_centred and bool(ends) and max(ends) <= indent

    def _lines_up(self, names: list[str], table: list[list[str]]) -> bool:
        if not (names and table):
            return bool(names)
        if self._spaced:
            widths = [len(row) for row in table]
            is_usual = len(names) == max(widths) or widths.count(len(names)) >= len(table) / 3
            return len(names) == len(self._numeric) or (is_usual and len(names) > 1)
        if len(names) == 1 < len(self._numeric):
            return False
        # A row may be wider than its header by a note, but not by a number.
        fits = any(not any(map(is_numeric, row[len(names) :])) for row in table)
        return fits and not self._may_have_row_names(names, table)

    def _may_have_row_names(self, names: list[str], table: list[list[str]]) -> bool:
        """Whether each row has a cell more than the header, and could start with its own name."""
        if max(map(len, table)) != len(names) + 1 or not names[0]:
            return False
        if self._has_quoted_row_names(names, table):
            return True
        labels = [row[0] for row in table]
        could_be_names = _is_count(labels) or not any(map(is_numeric, labels))
        rows = (self._dialect.cells(row.text) for row in self._rows[-len(table) :])
        return (
            could_be_names
            and not re.fullmatch(_NAME_OF_LABELS, names[0])
            and all(len(cells) > len(names) for cells in rows)
        )

    def _has_quoted_row_names(self, names: list[str], table: list[list[str]]) -> bool:
        """R quotes the names of rows and columns, but not the numbers."""
        last = self._rows[-1].text.lstrip()
        return (
            max(map(len, table)) == len(names) + 1
            and last.startswith('"')
            and last.count('"') < 2 * len(self._cells[-1])
        )

    def _with_unheaded_row_names(
        self, layout: Layout, readings: list[list[str]], table: list[list[str]]
    ) -> Layout:
        """R writes a header with one cell fewer than its rows."""
        for names in readings:
            if not table or max(map(len, table)) != len(names) + 1:
                continue
            found = layout._replace(names=("", *names), lined_up=True, row_names=True)
            if self._has_quoted_row_names(names, table):
                return found
            is_loose = self._dialect.separator in ", "  # These marks also occur inside cells.
            if (len(names) < 2 and is_loose) or re.fullmatch(_NAME_OF_LABELS, names[0]):
                continue
            if self._dialect.separator == "," and all(
                has_split_thousands(row) or "".join(row).isdigit() for row in table
            ):
                continue
            labels = [row[0] for row in table]
            if self._numeric != (*self._numeric[: len(names)], True):
                # The cell without a name may just as well be a note at the end.
                return layout._replace(guessed=_is_count(labels))
            if _is_count(labels):
                return found._replace(guessed=True)
            if all(labels) and not any(map(is_numeric, labels)):
                return found
        return layout


def _is_count(labels: list[str]) -> bool:
    """Whether the labels count up from 0 or 1."""
    counts = ([str(n) for n in range(first, first + len(labels))] for first in (0, 1))
    return len(labels) > 1 and labels in counts


def _are_row_names(labels: list[str]) -> bool:
    """Row names are texts or whole numbers, and none is empty."""
    return all(label and (label.isdigit() or not is_numeric(label)) for label in labels)
