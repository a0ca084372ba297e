"""Replies to INPUT from a data file, a pipe or the command line."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Sequence
from itertools import islice

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import ProgramError, UsageError
from hpbasic.intake.data.cells import (
    Ambiguous,
    Dialect,
    is_filler,
    is_numeric,
    whole_text,
    without_padding,
)
from hpbasic.intake.data.columns import Columns
from hpbasic.intake.data.feed import Feed, Row, Source
from hpbasic.intake.data.options import DataOptions
from hpbasic.intake.data.shape import Shape
from hpbasic.intake.text.wording import counted, quoted

_ROW_COUNT = "{rows}"
_MOST_HEADINGS = 20  # rows that are searched for the numbers under a title


class DataReplies:
    """A keyboard that gives `replies` first, and then the rows of `source`, one to a reply."""

    def __init__(
        self,
        source: Source,
        *,
        name: str,
        options: DataOptions | None = None,
        replies: Sequence[str] = (),
        columns: Sequence[str | int] = (),
        strict: bool = False,
        warn: Callable[[str], object],
    ) -> None:
        if options:
            replies, columns = options.replies, options.columns
        if strict and columns:
            raise UsageError("--columns cannot be used with --strict, which types rows unchanged")
        self._feed = Feed(source, name, table=not strict)
        self._name = name
        self._replies = deque(Row(0, text) for text in replies)  # row 0 is the command line
        self._columns = Columns(columns, name) if columns else None
        self._strict = strict
        self._warn = warn
        self._dialect = Dialect()
        self._shape = Shape()
        self._uneven: list[Row] = []
        self._given = 0
        self._data_rows = 0  # taken since the headings ended
        self._width = 0  # the most values that a row has given
        self._surplus: list[int] = []  # the values ignored on each row that had too many
        self._first_excess = ""

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        answer = self._from_replies(request) if self._replies else self._from_file(request)
        self._given += 1
        return answer

    def finish(self) -> None:
        """Warn of all that the program did not read."""
        if self._strict:
            return
        if self._surplus:
            self._warn(self._ignored())
        if self._uneven:
            count, first = counted(len(self._uneven), "row"), self._uneven[0]
            self._warn(
                f"--columns may have taken the wrong cells from {count} of uneven length, "
                f"first {quoted(first.text)} ({self._place(first)})"
            )
        if self._replies:
            self._warn(f"{counted(len(self._replies), 'value')} of --reply left unread")
        self._feed.fetch_rest()
        if unread := [row for row in self._feed.ahead if not is_filler(row.text)]:
            count = ("" if self._feed.ended else "at least ") + counted(len(unread), "row")
            self._warn(f"{count} of {self._name} left unread, from row {unread[0].number} on")

    def _from_replies(self, request: InputRequest) -> str | Sequence[str]:
        row = self._replies.popleft()
        if _ROW_COUNT in row.text:
            row = Row(0, row.text.replace(_ROW_COUNT, str(self._count_rows())))
        if self._strict:
            return row.text
        dialect = Dialect()
        dialect.learn([row.text])
        cells = dialect.cells(row.text)
        if _is_string(request.wanted[0]) and not self._splits(row, cells, request):
            return [row.text]
        return self._values(row, cells, dialect, request)

    def _from_file(self, request: InputRequest) -> str | Sequence[str]:
        row = self._take()
        if row is None:
            raise self._run_out(request)
        if self._strict:
            return row.text
        if _is_string(request.wanted[0]) and self._is_one_string(row, request):
            return [self._string(row, request)]
        if not self._data_rows:
            row = self._skip_headings(row, request)
            self._begin_table(row, request)
        self._data_rows += 1
        return self._values(row, self._cells(row, request), self._dialect, request)

    def _take(self) -> Row | None:
        ahead = self._feed.ahead
        while ahead or self._fetch():
            row = ahead.popleft()
            if self._strict or not is_filler(row.text):
                return row
        return None

    def _fetch(self) -> bool:
        rows = self._feed.fetch()
        if not self._strict:
            self._dialect.learn(row.text for row in rows)
        return bool(rows)

    def _following(self) -> Row | None:
        """The next row, if it has arrived."""
        if self._replies:
            return self._replies[0]
        return next((row for row in self._feed.ahead if not is_filler(row.text)), None)

    def _count_rows(self) -> int:
        self._feed.fetch_all()
        rows = [row for row in self._feed.ahead if not is_filler(row.text)]
        self._dialect.learn(row.text for row in rows)
        headings = next((n for n, row in enumerate(rows) if not self._is_heading(row)), len(rows))
        return len(rows) - headings

    def _is_heading(self, row: Row, numbers_due: bool = True) -> bool:
        cells = self._dialect.cells(row.text)
        if self._columns:
            named = self._columns.find_names(row.text, self._dialect.names(row.text))
            if named or not self._columns.known:
                return not all(map(is_numeric, without_padding(cells)))
            cells = [cell for cell in self._columns.pick(cells) if cell] or cells
        return numbers_due and self._dialect.is_heading(row.text, cells)

    def _skip_headings(self, first: Row, request: InputRequest) -> Row:
        numbers_due = not all(map(_is_string, request.wanted))
        row: Row | None = first
        skipped = 0
        while row and self._is_heading(row, numbers_due):
            self._shape.add_heading(self._dialect.cells(row.text))
            row = self._take()
            skipped += 1
        if self._columns:
            self._columns.require_names()
        if row is None:
            problem = f"{quoted(first.text)} is not a number, and no numbers follow"
            raise self._refusal(first, request, problem)
        if skipped:
            more = f" and {counted(skipped - 1, 'more row')}" if skipped > 1 else ""
            self._warn(f"{self._place(first)}: skipped the header {quoted(first.text)}{more}")
        return row

    def _begin_table(self, first: Row, request: InputRequest) -> None:
        cells = self._dialect.cells(first.text)
        if self._columns:
            self._columns.align(first.text, cells)
        else:
            below = (row.text for row in self._feed.ahead if not is_filler(row.text))
            self._shape.find_gutters(cells, map(self._dialect.cells, below), len(request.wanted))

    def _is_one_string(self, row: Row, request: InputRequest) -> bool:
        if self._columns:
            return len(request.wanted) == 1 and self._is_title(row, self._columns)
        return not self._splits(row, self._dialect.cells(row.text), request)

    def _is_title(self, row: Row, columns: Columns) -> bool:
        """Whether a lone string is this whole row, and not a cell in a column of texts."""
        heading = not self._data_rows and self._is_heading(row)
        if not (columns.single and heading):
            return not columns.single
        below = islice(self._feed.ahead, _MOST_HEADINGS)
        return columns.holds_numbers([self._dialect.cells(other.text) for other in below])

    def _splits(self, row: Row, cells: list[str], request: InputRequest) -> bool:
        """Whether a row that starts with a string also answers the variables after it."""
        wanted, cells = request.wanted, without_padding(cells)
        if len(wanted) < 2 or len(cells) < 2:
            return False
        if row.text.startswith('"') or "\t" in row.text.strip():
            return True
        following = self._following()
        if following is None:
            return len(cells) == len(wanted) and _fits(cells, wanted)
        next_cells = self._dialect.cells(following.text)
        return len(cells) == len(wanted) and not _fits(next_cells[:1], wanted[1:])

    def _string(self, row: Row, request: InputRequest) -> str:
        cells = without_padding(self._dialect.cells(row.text))
        if cells and all(map(is_numeric, cells)) and (len(cells) > 1 or not self._given):
            self._warn(
                f"{self._place(row)}: the numbers {quoted(row.text)} were read as the string "
                f"{request.wanted[0]} in line {request.line}; "
                "if the file has no title, give one with --reply"
            )
        return whole_text(row.text)

    def _cells(self, row: Row, request: InputRequest) -> list[str]:
        cells = self._dialect.cells(row.text)
        if not self._columns:
            return self._shape.without_gutters(cells)
        self._columns.require_names()
        if self._shape.is_uneven(row.text, cells):
            self._uneven.append(row)
        if missing := self._columns.missing(cells):
            raise self._refusal(row, request, f"{quoted(row.text)} has no column {missing}")
        return self._columns.pick(cells)

    def _values(
        self, row: Row, cells: list[str], dialect: Dialect, request: InputRequest
    ) -> list[str]:
        wanted = request.wanted
        filled = without_padding(cells)
        picked = bool(self._columns and row.number)
        if len(filled) < min(len(wanted), len(cells)) and (picked or self._has_gap(row, filled)):
            filled = cells
        try:
            if not picked:
                _check_commas(row.text, filled, len(wanted))
            values = [
                cell if _is_string(name) else self._number(row, cell, name, dialect, request)
                for name, cell in zip(wanted, filled or [""], strict=False)
            ]
        except Ambiguous as doubt:
            hint = "put semicolons between values, and write numbers without grouping"
            problem = f"{quoted(row.text)} is ambiguous: {doubt}"
            raise self._refusal(row, request, problem, hint) from None
        if row.number and self._lacks_a_value(filled, request):
            problem = f"{quoted(row.text)} has no value for {wanted[len(filled)]}"
            raise self._refusal(row, request, problem, "the rows around it have one")
        self._width = max(self._width, len(values))
        if (extra := len(filled) - len(wanted)) > 0:
            self._surplus.append(extra)
            self._first_excess = self._first_excess or self._excess(row, request)
        return values

    def _has_gap(self, row: Row, filled: list[str]) -> bool:
        """Whether the rows around have a value where this one ends in an empty cell."""
        following = self._following() if row.number else None
        below = without_padding(self._dialect.cells(following.text)) if following else []
        return max(self._width, len(below)) > len(filled)

    def _lacks_a_value(self, filled: list[str], request: InputRequest) -> bool:
        """Whether a row is short in a table of full ones, so that reading on would shift them."""
        full = len(request.wanted)
        if len(filled) >= full or any(map(_is_string, request.wanted)):
            return False
        below = (row.text for row in self._feed.ahead if not is_filler(row.text))
        widths = [len(without_padding(self._dialect.cells(text))) for text in islice(below, 2)]
        return not self._columns and widths[:1] == [full] and full in (self._width, *widths[1:])

    def _number(
        self, row: Row, cell: str, name: str, dialect: Dialect, request: InputRequest
    ) -> str:
        number = dialect.number(cell)
        if number is None:
            found = f"{quoted(cell)} is not a number" if cell else "a cell is empty"
            where = f" in {quoted(row.text)}" if cell != row.text else ""
            raise self._refusal(row, request, f"{found}{where}, where {name} is due")
        return number

    def _excess(self, row: Row, request: InputRequest) -> str:
        advice = "--columns chooses among them"
        if re.fullmatch(r"\s*[-+]?\d+,\d+\s*", row.text):
            advice = "if that is a decimal comma, end the row with a semicolon"
        return (
            f"INPUT in line {request.line} wanted only {','.join(request.wanted)} "
            f"from {quoted(row.text)} ({self._place(row)}); {advice}"
        )

    def _ignored(self) -> str:
        values = counted(sum(self._surplus), "extra value")
        return f"{values} on {counted(len(self._surplus), 'row')} ignored: {self._first_excess}"

    def _place(self, row: Row) -> str:
        return f"{self._name}, row {row.number}" if row.number else "--reply"

    def _refusal(
        self, row: Row, request: InputRequest, problem: str, hint: str = ""
    ) -> ProgramError:
        detail = f"INPUT in line {request.line} cannot read {self._place(row)}: {problem}"
        return ProgramError(detail, line=request.line, hint=hint)

    def _run_out(self, request: InputRequest) -> ProgramError:
        read = "1 reply" if self._given == 1 else f"{self._given} replies"
        return ProgramError(
            f"INPUT in line {request.line} wants {request.wanted[0]}, "
            f"but {self._name} ran out after {read}",
            line=request.line,
            hint=self._ignored() if self._surplus else "give more rows, or a reply with --reply",
        )


def _is_string(name: str) -> bool:
    return name[1:2] == "$"


def _fits(cells: list[str], wanted: Sequence[str]) -> bool:
    pairs = zip(cells, wanted, strict=False)
    return all(_is_string(name) or is_numeric(cell) for cell, name in pairs)


def _check_commas(row: str, cells: list[str], wanted: int) -> None:
    """Refuse a row whose commas, read the other way, would suit the INPUT better."""
    inside = sum(cell.count(",") for cell in cells if is_numeric(cell))
    if inside and len(cells) + inside == wanted and '"' not in row:
        raise Ambiguous(f"it may hold {counted(len(cells), 'number')} or {wanted}")
    zero_led = len(cells) > wanted and re.search(
        r"(?<![.\d])\d+,0\d", ",".join(cells[: wanted + 1])
    )
    if zero_led and not inside and "," in row and "." not in row:
        raise Ambiguous("its commas may stand between numbers or inside them")
