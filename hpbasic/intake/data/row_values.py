"""Chooses the cells of each row of data that answer an INPUT, and refuses a doubtful row."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from hpbasic.devices.reply_source import InputRequest
from hpbasic.intake.data.cells import (
    Doubt,
    has_split_thousands,
    is_name,
    is_numeric,
    without_padding,
)
from hpbasic.intake.data.dialect import ambiguous
from hpbasic.intake.data.feed import Row
from hpbasic.intake.data.groups import Groups
from hpbasic.intake.data.layout import WINDOW, Layout
from hpbasic.intake.data.leftovers import Leftovers
from hpbasic.intake.data.reader import Reader
from hpbasic.intake.data.values import (
    NoNumber,
    Placed,
    check_commas,
    is_string,
    one_number_or_more,
    refusal,
    values_for,
)
from hpbasic.intake.text.wording import counted, quoted


class RowValues:
    """The data under a heading. `places` are those of the chosen columns, if any were chosen."""

    def __init__(
        self,
        reader: Reader,
        layout: Layout,
        places: list[int],
        groups: Groups | None,
        leftovers: Leftovers,
        warn: Callable[[str], object],
    ) -> None:
        self._reader = reader
        self._dialect = reader.dialect
        self._layout = layout
        self._places = places
        self._groups = groups
        self._leftovers = leftovers
        self._warn = warn
        self._body = reader.body(layout)
        self._gutters = self._find_gutters()
        self._screened: Row | None = None
        self._last_widths: dict[int, int] = {}  # Of the last row that each INPUT line took.
        self._most_values = 0
        self._has_dropped_row_names = False

    def values(self, row: Row, request: InputRequest, *, counted: bool) -> list[str] | None:
        """The values in a row that was just taken from the reader, or None if it is no data.

        A row that opens a group gives only the group's value, and is put back. If the rows were
        `counted`, a row of totals is left out even where a string could take its label.
        """
        cells = self._body.cells(row)
        try:
            if row is not self._screened and self._is_left_out(row, cells, request, counted):
                return None
            self._screened = row
            if self._places or self._groups:
                return self._chosen_values(row, cells, request)
            return self._leading_values(row, cells, request)
        except NoNumber as fault:
            raise refusal(self._reader.place(row), request, str(fault), fault.hint) from None
        except Doubt as doubt:
            problem = f"{quoted(row.text)} {doubt}"
            raise refusal(self._reader.place(row), request, problem, doubt.hint) from None

    def finish(self) -> None:
        """Pass the totals and notes that end the table, and warn of all that was left out."""
        ahead = self._reader.ahead
        while ahead and ahead[0] is not self._screened:
            row = ahead.popleft()
            with suppress(Doubt):
                if self._body.leaves_out(row, self._body.cells(row), self._reader.below):
                    continue
            ahead.appendleft(row)
            break
        for warning in self._body.take_warnings(self._reader.name):
            self._warn(warning)

    def _is_left_out(
        self, row: Row, cells: list[str], request: InputRequest, counted: bool
    ) -> bool:
        if any(map(is_string, request.wanted)) and not counted and not self._groups:
            return False
        if self._is_later_header(cells, request):
            self._warn(f"{self._reader.place(row)}: skipped the header {quoted(row.text)}")
            return True
        try:
            return self._body.leaves_out(row, cells, self._reader.below)
        except Doubt:
            # A label where a number is due gets the plainer message.
            if not (self._places or self._groups or self._layout.row_names):
                values_for(request.wanted, _placed(cells), row.text, self._dialect)
            raise

    def _is_later_header(self, cells: list[str], request: InputRequest) -> bool:
        """Whether names stand above the rows of a new INPUT, as they do after a count."""
        if not self._last_widths or request.line in self._last_widths or self._layout.header:
            return False
        names = without_padding(cells)
        is_one_each = len(set(names)) == len(names) == len(request.wanted) > 1
        return is_one_each and all(map(is_name, names))

    def _chosen_values(self, row: Row, cells: list[str], request: InputRequest) -> list[str]:
        if not self._layout.lined_up and self._may_be_one_number(row, cells):
            has_one_name = len(self._layout.names) == 1 and max(self._places, default=1) == 0
            if has_one_name or self._dialect.has_leading_zeros or self._has_lone_numbers():
                raise one_number_or_more(row.text)
        cells = self._body.lined_up(row, cells)
        places = self._places or self._other_places(cells)
        for place in [*places, *([self._groups.place] if self._groups else [])]:
            if place >= len(cells):
                raise Doubt(f"has no column {self._column_name(place)}")
        if self._groups:
            key = Placed(cells[self._groups.place], self._groups.place)
            if self._groups.starts_with(key.text, self._dialect, request.line):
                self._reader.ahead.appendleft(row)
                return values_for(request.wanted, [key], row.text, self._dialect)
        if self._body.is_too_wide(cells):
            self._leftovers.add_uneven_row(row, self._reader.place(row))
        return self._values(row, [Placed(cells[place], place) for place in places], request)

    def _other_places(self, cells: list[str]) -> list[int]:
        """All the columns but the group's."""
        assert self._groups
        unused = {self._groups.place, *self._gutters, *([0] if self._layout.row_names else [])}
        width = max(len(without_padding(cells)), self._layout.width)
        return [place for place in range(width) if place not in unused]

    def _column_name(self, place: int) -> str:
        names = self._layout.names if self._layout.lined_up else ()
        return f"{place + 1} ({names[place]})" if place < len(names) else str(place + 1)

    def _leading_values(self, row: Row, cells: list[str], request: InputRequest) -> list[str]:
        """The values for an INPUT that takes a row from its start."""
        wanted, width = len(request.wanted), len(without_padding(cells))
        if width > wanted and wanted == 1 and self._may_be_one_number(row, cells):
            cells = self._as_one_number(row, cells)
        elif self._is_part_of_a_wider_table(width, request):
            cells = self._body.lined_up(row, cells)
        self._last_widths[request.line] = len(without_padding(cells))
        placed = self._without_unused_columns(row, _placed(cells), request)
        filled = placed[: len(without_padding([cell.text for cell in placed]))]
        if len(filled) < min(wanted, len(placed)) and self._has_gap(len(filled)):
            filled = placed
        texts = [cell.text for cell in filled]
        check_commas(row.text, texts, wanted)
        if len(texts) > wanted:
            self._check_extra_values(row, texts, wanted)
        values = self._values(row, filled, request)
        if self._lacks_a_value(len(filled), request):
            raise Doubt(
                f"has no value for {request.wanted[len(filled)]}", "the rows around it have one"
            )
        self._most_values = max(self._most_values, len(values))
        return values

    def _values(self, row: Row, cells: list[Placed], request: InputRequest) -> list[str]:
        values = values_for(request.wanted, cells, row.text, self._dialect)
        if len(cells) > len(values):
            texts = [cell.text for cell in cells]
            self._leftovers.add_long_row(row, self._reader.place(row), texts, request)
        return values

    def _may_be_one_number(self, row: Row, cells: list[str]) -> bool:
        """Whether a row such as `1,5` is in a table that never shows its commas to part cells."""
        if len(cells) < 2 or not is_numeric(row.text):
            return False
        has_several_names = self._layout.lined_up and self._layout.width == len(cells)
        separator = self._dialect.separator_of(row.text)
        return not has_several_names and separator not in self._dialect.proven

    def _has_lone_numbers(self) -> bool:
        """Whether the rows nearby differ in width, as whole numbers among fractions would."""
        return any(width == 1 for width in self._widths_below(5)) or self._layout.width == 1

    def _as_one_number(self, row: Row, cells: list[str]) -> list[str]:
        if self._dialect.has_leading_zeros and row.text.count(",") == 1 and "." not in row.text:
            return [row.text.replace(",", ".")]
        if self._layout.header or self._last_widths or self._reader.ahead:
            raise one_number_or_more(row.text)
        return cells  # A lone reply is read as the machine reads it, with a warning.

    def _is_part_of_a_wider_table(self, width: int, request: InputRequest) -> bool:
        """Whether the INPUT takes only some of the columns, so that each must be in place."""
        if self._layout.width <= len(request.wanted):
            return False
        if self._layout.lined_up and width > len(request.wanted):
            return True
        return self._last_widths.get(request.line) == self._layout.width

    def _without_unused_columns(
        self, row: Row, cells: list[Placed], request: InputRequest
    ) -> list[Placed]:
        """Drop the row names and the empty columns, if the INPUT wants no more than the others."""
        layout, wanted = self._layout, len(request.wanted)
        if self._gutters and len(layout.numeric) - len(self._gutters) >= wanted:
            cells = [cell for cell in cells if cell.text or cell.place not in self._gutters]
        if not (layout.row_names or layout.guessed):
            return cells
        if wanted >= layout.width or is_string(request.wanted[0]):
            return cells
        if layout.guessed and (self._dialect.separator in ", " or not layout.lined_up):
            raise ambiguous(
                "its first value may be the number of the row, since the header is one name short",
                "choose the columns with --columns",
            )
        if not self._has_dropped_row_names:
            self._has_dropped_row_names = True
            self._warn(
                f"{self._reader.place(row)}: skipped the first column, which has no name "
                "and only labels the rows"
            )
        return cells[1:]

    def _find_gutters(self) -> set[int]:
        """The columns that only make space: they have no name, and are empty in every row."""
        rows = [self._dialect.cells(row.text) for row in islice(self._reader.ahead, WINDOW)]
        if len(rows) < 2 and not self._layout.lined_up:
            return set()
        rows.append(list(self._layout.names) if self._layout.lined_up else [])
        filled = {place for cells in rows for place, cell in enumerate(cells) if cell}
        is_one_column = len(filled) < 2 and not self._layout.lined_up
        return set() if is_one_column else set(range(max(filled, default=0))) - filled

    def _check_extra_values(self, row: Row, cells: list[str], wanted: int) -> None:
        """Refuse extra values where the header or the other rows say that there should be none."""
        layout, separator = self._layout, self._dialect.separator_of(row.text)
        if not any(map(is_numeric, cells[wanted:])):
            return
        has_a_name_for_each = len(layout.names) == wanted > 1
        if separator in ", " and has_split_thousands(cells[: wanted + 1]) and ", " not in row.text:
            neighbours = (self._most_values, *self._widths_below(2))
            has_narrow_neighbour = wanted in neighbours[1:] or (
                layout.width == wanted == neighbours[0]
            )
            if has_a_name_for_each or has_narrow_neighbour:
                raise ambiguous("two of its values may be one number with grouped thousands")
        if has_a_name_for_each and not layout.lined_up and separator != " ":
            raise Doubt(
                f"has {counted(len(cells), 'value')}, but the header has {wanted} names",
                "choose the columns by number with --columns",
            )

    def _widths_below(self, count: int) -> list[int]:
        rows = islice(self._reader.ahead, count)
        return [len(without_padding(self._dialect.cells(row.text))) for row in rows]

    def _has_gap(self, width: int) -> bool:
        """Whether the header or the rows around go on where this one ends in an empty cell."""
        named = self._layout.width if self._layout.lined_up else 0
        return max([named, self._most_values, *self._widths_below(1)]) > width

    def _lacks_a_value(self, width: int, request: InputRequest) -> bool:
        """Whether a row is short in a table of full ones, so that reading on would shift them."""
        full = len(request.wanted)
        if width >= full or any(map(is_string, request.wanted)):
            return False
        below = self._widths_below(2)
        has_a_name_for_each = self._layout.lined_up and self._layout.width == full
        return below[:1] == [full] and (
            has_a_name_for_each or full in (self._most_values, *below[1:])
        )


def _placed(cells: list[str]) -> list[Placed]:
    return [Placed(text, place) for place, text in enumerate(cells)]
