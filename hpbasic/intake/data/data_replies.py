"""Replies to INPUT from the command line and from a data file or a pipe."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import ProgramError, UsageError
from hpbasic.intake.data.cells import Doubt, without_padding
from hpbasic.intake.data.dialect import Dialect
from hpbasic.intake.data.feed import Feed, Row, Source
from hpbasic.intake.data.leftovers import Leftovers
from hpbasic.intake.data.options import DataOptions
from hpbasic.intake.data.reader import Reader
from hpbasic.intake.data.table_replies import TableReplies
from hpbasic.intake.data.values import (
    NoNumber,
    Placed,
    answers_several,
    check_commas,
    is_string,
    refusal,
    values_for,
)
from hpbasic.intake.text.wording import counted, quoted

_ROW_COUNT = "{rows}"


class DataReplies:
    """A keyboard that gives the options' replies, then the rows of `source`, then the last replies.

    `name` stands for the source in messages. Under `strict`, each row is typed as it stands.
    """

    def __init__(
        self,
        source: Source,
        *,
        name: str,
        options: DataOptions | None = None,
        strict: bool = False,
        warn: Callable[[str], object],
    ) -> None:
        options = options or DataOptions()
        if strict and (options.columns or options.group is not None):
            option = "--columns" if options.columns else "--group"
            raise UsageError(f"{option} cannot be used with --strict, which types rows unchanged")
        self._name = name
        self._warn = warn
        self._first = deque(options.replies)
        self._last = deque(options.last_replies)
        self._has_last_replies = bool(options.last_replies)
        self._leftovers = Leftovers()
        self._typed = Feed(source, name) if strict else None
        self._reader = Reader(self._rows_to_count if strict else source, name, warn)
        self._table = TableReplies(self._reader, options, self._leftovers, warn)
        self._row_count: int | None = None
        self._given = 0
        self._from_data = 0

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        """The next reply. Raises `ProgramError` if there is none, or none that is safe."""
        if (answer := self.reply_if_any(request)) is None:
            raise self._run_out(request)
        return answer

    def reply_if_any(self, request: InputRequest) -> str | Sequence[str] | None:
        """As `reply`, but None once all replies have been given."""
        answer: str | Sequence[str] | None
        if self._first:
            answer = self._from_option("--reply", self._first, request)
        elif (answer := self._from_source(request)) is not None:
            self._from_data += 1
        elif self._last:
            answer = self._from_option("--last-reply", self._last, request)
        else:
            return None
        self._given += 1
        return answer

    def finish(self) -> None:
        """Warn of all that the program did not read."""
        if self._typed:
            return
        for warning in self._leftovers.warnings():
            self._warn(warning)
        for option, unread in (("--reply", self._first), ("--last-reply", self._last)):
            if unread:
                self._warn(f"{counted(len(unread), 'value')} of {option} left unread")
        self._table.finish()

    def _from_source(self, request: InputRequest) -> str | Sequence[str] | None:
        if self._typed is None:
            return self._table.reply(request, is_first=not self._given)
        if self._typed.ahead or self._typed.fetch():
            return self._typed.ahead.popleft().text
        return None

    def _from_option(
        self, option: str, texts: deque[str], request: InputRequest
    ) -> str | Sequence[str]:
        text = texts.popleft()
        if _ROW_COUNT in text:
            text = text.replace(_ROW_COUNT, str(self._count_rows()))
        if self._typed:
            return text
        dialect = Dialect()
        dialect.learn([text])
        following = texts[0] if texts else next((row.text for row in self._reader.ahead), None)
        wanted = request.wanted
        if is_string(wanted[0]) and not answers_several(text, following, wanted, dialect):
            return [text]
        cells = without_padding(dialect.cells(text))
        try:
            check_commas(text, cells, len(wanted))
            placed = [Placed(cell, place) for place, cell in enumerate(cells)]
            values = values_for(wanted, placed, text, dialect)
        except NoNumber as fault:
            raise refusal(option, request, str(fault), fault.hint) from None
        except Doubt as doubt:
            raise refusal(option, request, f"{quoted(text)} {doubt}", doubt.hint) from None
        if len(cells) > len(wanted):
            self._leftovers.add_long_row(Row(0, text), option, cells, request)
        return values

    def _count_rows(self) -> int:
        if self._row_count is None:
            has_begun = self._from_data > 0
            given = self._from_data if self._typed else self._table.rows_given
            self._row_count = given if has_begun else self._table.count_rows()
            if not self._row_count and not self._typed:
                self._warn(f"{self._name} has no rows of data, so {_ROW_COUNT} is 0")
        return self._row_count

    def _rows_to_count(self) -> str:
        """Under `strict` the table reader only counts the rows, so it gets a copy of them."""
        assert self._typed
        self._typed.fetch_all()
        return "\n".join(row.text for row in self._typed.ahead)

    def _run_out(self, request: InputRequest) -> ProgramError:
        self._table.finish()
        read = "1 reply" if self._given == 1 else f"{self._given} replies"
        return ProgramError(
            f"INPUT in line {request.line} wants {request.wanted[0]}, "
            f"but {self._name} ran out after {read}",
            line=request.line,
            hint=self._leftovers.ignored() or self._advice_on_running_out(),
        )

    def _advice_on_running_out(self) -> str:
        if not self._from_data:
            return "give it rows of data, or a reply with --reply"
        if self._table.lacks_a_title:
            return "the first row was taken for a title; give the title with --reply"
        if self._has_last_replies:
            return "the program went on after the last reply; check what it takes as an end marker"
        return (
            "give more rows; or, if the program waits for an end marker or an answer after the "
            "data, give that with --last-reply"
        )
