"""Answers INPUT from the rows of a table, under the options `--columns` and `--group`."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from hpbasic.devices.reply_source import InputRequest
from hpbasic.intake.data.cells import Doubt, is_numeric, without_padding
from hpbasic.intake.data.columns import Columns
from hpbasic.intake.data.feed import Row
from hpbasic.intake.data.groups import Groups
from hpbasic.intake.data.layout import WINDOW, Layout
from hpbasic.intake.data.leftovers import Leftovers
from hpbasic.intake.data.options import DataOptions
from hpbasic.intake.data.reader import Reader
from hpbasic.intake.data.row_values import RowValues
from hpbasic.intake.data.splitting import whole_text
from hpbasic.intake.data.values import answers_several, is_string, refusal
from hpbasic.intake.text.wording import counted, quoted


class TableReplies:
    """Gives the rows of `reader` as replies. Rows above the table may be taken as strings."""

    def __init__(
        self,
        reader: Reader,
        options: DataOptions,
        leftovers: Leftovers,
        warn: Callable[[str], object],
    ) -> None:
        self.rows_given = 0
        self.lacks_a_title = False
        self._reader = reader
        self._dialect = reader.dialect
        self._options = options
        self._leftovers = leftovers
        self._warn = warn
        choices = [*options.columns, *([] if options.group is None else [options.group])]
        self._columns = Columns(choices, reader.name) if choices else None
        self._titles: deque[Row] = deque(maxlen=WINDOW)
        self._counted = False
        self._rows: RowValues | None = None  # It is made when the table begins.

    def reply(self, request: InputRequest, *, is_first: bool) -> list[str] | None:
        """The next reply, or None if the data have run out. `is_first` means first of the run."""
        while row := self._reader.peek():
            if is_string(request.wanted[0]) and self._is_one_string(row, request):
                return [self._string(self._reader.ahead.popleft(), request, is_first)]
            if self._rows is None:
                self._rows = self._begin(row, request)
                continue
            self._reader.ahead.popleft()
            if (values := self._rows.values(row, request, counted=self._counted)) is not None:
                self.rows_given += not (self._reader.ahead and self._reader.ahead[0] is row)
                return values
        return None

    def count_rows(self) -> int:
        """How many rows of data the table has. It must not have begun."""
        self._reader.fetch_all()
        self._counted = True
        layout = self._layout()
        body, count = self._reader.body(layout, layout.height), 0
        rest = deque(islice(self._reader.ahead, layout.height, None))
        while rest:
            row = rest.popleft()
            count += 1
            with suppress(Doubt):  # It is reported when the program reaches that row.
                count -= body.leaves_out(row, body.cells(row), rest)
        return count

    def finish(self) -> None:
        """Warn of the rows that were left out or never asked for."""
        self._reader.fetch_rest()
        if self._rows:
            self._rows.finish()
        if unread := self._reader.ahead:
            count = ("" if self._reader.ended else "at least ") + counted(len(unread), "row")
            self._warn(
                f"{count} of {self._reader.name} left unread, from row {unread[0].number} on"
            )

    def _layout(self) -> Layout:
        columns = self._columns
        has_names = columns.are_named_in if columns and columns.names else None
        layout = self._reader.layout(self._titles, has_names)
        dialect = self._dialect
        is_one_column = len(layout.names) == 1 and not layout.lined_up and not dialect.proven
        if has_names and is_one_column and dialect.separator == "," and all(layout.numeric):
            # The user has named the only column, so its commas are inside its numbers.
            dialect.heed("sep=;")
            dialect.learn(row.text for row in self._reader.ahead)
            return self._reader.layout(self._titles, has_names)
        if not layout.numeric and not has_names:
            return Layout(len(self._titles), ())  # With no numbers, nothing marks a header.
        return layout

    def _begin(self, first: Row, request: InputRequest) -> RowValues:
        """Pass the heading, and find the chosen columns in it."""
        layout = self._layout()
        named = bool(self._columns and self._columns.names)
        if not (layout.numeric or named or all(map(is_string, request.wanted))):
            layout = self._reader.layout(self._titles)
        places = self._columns.places(layout) if self._columns else []
        skipped = [self._reader.ahead.popleft() for _ in range(layout.height - len(self._titles))]
        if skipped and not self._reader.peek() and not self._options.last_replies:
            problem = f"{quoted(first.text)} is not a number, and no numbers follow"
            raise refusal(self._reader.place(first), request, problem)
        if skipped:
            more = f" and {counted(len(skipped) - 1, 'more row')}" if len(skipped) > 2 else ""
            shown = " and ".join(quoted(row.text) for row in skipped[: 1 if more else 2])
            self._warn(f"{self._reader.place(first)}: skipped the header {shown}{more}")
        if layout.header not in skipped and not named and (layout.guessed or not layout.lined_up):
            layout = Layout(layout.height, layout.numeric)  # That row was only a title.
        group = Groups(places.pop()) if self._options.group is not None else None
        return RowValues(self._reader, layout, places, group, self._leftovers, self._warn)

    def _is_one_string(self, row: Row, request: InputRequest) -> bool:
        """Whether the whole row is the string that INPUT wants, and not one cell of it."""
        if not self._columns:
            following = self._reader.ahead[1].text if len(self._reader.ahead) > 1 else None
            return not answers_several(row.text, following, request.wanted, self._dialect)
        if len(request.wanted) > 1:
            return False
        if self._options.group is None and len(self._options.columns) > 1:
            return True
        if self._rows:
            return False
        # The string is a title if the column that would answer it holds numbers.
        layout = self._layout()
        place = self._columns.places(layout)[-1]
        if layout.numeric[place : place + 1] == (True,):
            return layout.height > len(self._titles) or self._options.group is not None
        is_above_header = layout.header is not None and row.number < layout.header.number
        return is_above_header and self._options.group is not None

    def _string(self, row: Row, request: InputRequest, is_first: bool) -> str:
        cells = without_padding(self._dialect.cells(row.text))
        if cells and all(map(is_numeric, cells)) and (len(cells) > 1 or is_first):
            self.lacks_a_title |= self._rows is None
            self._warn(
                f"{self._reader.place(row)}: the numbers {quoted(row.text)} were read as the "
                f"string {request.wanted[0]} in line {request.line}; "
                "if the file has no title, give one with --reply"
            )
        if self._rows is None:
            self._titles.append(row)
        return whole_text(row.text)
