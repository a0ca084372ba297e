"""Replies to INPUT that nobody has to type: from a file, from the last run, or from a paste."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hpbasic.devices.reply_source import InputRequest
from hpbasic.intake.data.data_replies import DataReplies
from hpbasic.intake.data.options import DataOptions
from hpbasic.jobs import RunOptions
from hpbasic.runtime.replay import Replay


class StandingData(NamedTuple):
    """Data for every run. `read` is called afresh for each, so that an edited file counts."""

    name: str
    read: Callable[[], str]
    options: DataOptions = DataOptions()


def is_table(typed: str, request: InputRequest) -> bool:
    """Whether a reply is rows from a spreadsheet, which the machine's own rules would misread."""
    return "\n" in typed or ("\t" in typed.strip() and not request.wants_string)


class ReplySupply:
    """`standing` is the data of every RUN, and `repeats` gives each the last run's replies."""

    def __init__(self, warn: Callable[[str], object], *, strict: bool) -> None:
        self.standing: StandingData | None = None
        self.repeats = False
        self.last: list[str | Sequence[str]] = []  # Those of the last run that took any.
        self._warn = warn
        self._strict = strict
        self._is_new_run = True
        self._is_repeat = False  # The reply that INPUT is about to take is already in `last`.
        self._data: DataReplies | None = None
        self._pasted: DataReplies | None = None
        self._replay = Replay()

    def use(self, standing: StandingData | None = None, *, repeats: bool = False) -> None:
        """Choose where the replies of later runs come from. By default they are asked for."""
        self.standing, self.repeats = standing, repeats
        self.drop()

    def remember(self, replies: Sequence[str | Sequence[str]]) -> None:
        """Take these as the replies of the last run."""
        self.last = list(replies)

    def begin_run(self) -> None:
        self.drop()
        # Replies that are given again stay whole, even if this run fails before it takes them all.
        self._is_new_run = not self.repeats
        self._data = self.standing and self.keyboard_for(self.standing)
        self._replay = Replay(self.last if self.repeats else ())

    def keyboard_for(self, data: StandingData) -> DataReplies:
        options = RunOptions(strict=self._strict, data=data.options)
        return options.replies_from(data.read, data.name, self._warn)

    def paste(self, text: str) -> None:
        """Rows that are read as a table, and answer this INPUT and those after it."""
        self._pasted = RunOptions().replies_from(lambda: text, "the paste", self._warn)

    @property
    def reads_table(self) -> bool:
        """Then a faulty reply must not be asked for again, which would shift all that follow."""
        return bool(self._pasted or self._data)

    def next(self, request: InputRequest) -> str | Sequence[str] | None:
        """The next reply, or None if a person must be asked. Faulty data raises an error."""
        if self._pasted:
            if (reply := self._pasted.reply_if_any(request)) is not None:
                return reply
            self._pasted.finish()
            self._pasted = None
        if self._data:
            return self._data.reply(request)
        if self._replay.given < len(self._replay.replies):
            self._is_repeat = True
            return self._replay.reply(request)
        return None

    def note(self, reply: str | Sequence[str]) -> None:
        """INPUT has taken a reply, wherever that came from."""
        if self._is_new_run:
            self.last, self._is_new_run = [], False
        if not self._is_repeat:
            self.last.append(reply)
        self._is_repeat = False

    def finish(self) -> None:
        """The run has ended soundly, so warn of rows that it did not read."""
        for table in filter(None, (self._pasted, self._data)):
            table.finish()
        self.drop()

    def drop(self) -> None:
        """Forget what was left for the present run."""
        self._data = self._pasted = None
        self._replay = Replay()
