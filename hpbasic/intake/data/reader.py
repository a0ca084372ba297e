"""The one table reader. It serves both the replies to INPUT and whole tables for `fit`."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Collection, Sequence
from itertools import islice

from hpbasic.intake.data.body import Body
from hpbasic.intake.data.dialect import Dialect
from hpbasic.intake.data.feed import Feed, Row, Source
from hpbasic.intake.data.layout import WINDOW, Layout, find_layout
from hpbasic.intake.data.splitting import is_filler


class Reader:
    """The rows of `source` that are not empty, with the dialect that they are written in.

    `ahead` has the rows that have arrived and are not yet taken.
    """

    def __init__(self, source: Source, name: str, warn: Callable[[str], object]) -> None:
        self.name = name
        self.ahead: deque[Row] = deque()
        self.dialect = Dialect(lambda message: warn(f"{name}: {message}"))
        self._feed = Feed(source, name, table=True)

    @property
    def ended(self) -> bool:
        """Whether every row has arrived."""
        return self._feed.ended

    @property
    def below(self) -> Collection[Row] | None:
        """All the rows that are left, or None if more may come."""
        return self.ahead if self.ended else None

    def place(self, row: Row) -> str:
        """Where the row is, for a message."""
        return f"{self.name}, row {row.number}"

    def peek(self) -> Row | None:
        """The next row, for which it waits. None at the end."""
        while not self.ahead and self._fetch():
            pass
        return self.ahead[0] if self.ahead else None

    def fetch_all(self) -> None:
        """Wait for the end of the data."""
        self._feed.fetch_all()
        self._absorb()

    def fetch_rest(self) -> None:
        """Take in what is left, only to count it. This never waits long."""
        self._feed.fetch_rest()
        self.ahead.extend(row for row in self._feed.ahead if not is_filler(row.text))
        self._feed.ahead.clear()

    def layout(
        self, titles: Sequence[Row] = (), has_names: Callable[[list[str]], bool] | None = None
    ) -> Layout:
        """The layout of the table ahead, after waiting for its first row of data.

        `titles` are the rows just above it that were taken as strings. They count in its height.
        """
        while True:
            rows = [*titles, *islice(self.ahead, WINDOW)]
            layout = find_layout(rows, self.dialect, titles=len(titles), has_names=has_names)
            if layout.height < len(rows) or len(self.ahead) >= WINDOW or not self._fetch():
                return layout

    def body(self, layout: Layout, skipped: int = 0) -> Body:
        """A fresh screen for the table's data, which start after `skipped` of the rows ahead."""
        return Body(self.dialect, layout, islice(self.ahead, skipped, WINDOW))

    def _fetch(self) -> bool:
        arrived = bool(self._feed.fetch())
        self._absorb()
        return arrived

    def _absorb(self) -> None:
        rows = [row for row in self._feed.ahead if not is_filler(row.text)]
        if self._feed.ahead and self._feed.ahead[0].number == 1:
            self.dialect.heed(self._feed.ahead[0].text)
        self.dialect.learn(row.text for row in rows)
        self.ahead.extend(rows)
        self._feed.ahead.clear()
