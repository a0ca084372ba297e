"""The thermal printer, and anything else that takes characters."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy, deepcopy
from typing import Any, Protocol, Self

# No program can fill memory by never ending a line.
LONGEST_LINE = 1_000_000


class Sink(Protocol):
    """Any device that takes characters."""

    def write(self, text: str, /) -> None:
        """Take characters. The end of a line arrives as a carriage return and a line feed."""


class Printer:
    """Gathers characters, and hands each finished line to `feed`."""

    def __init__(self, feed: Callable[[str], object]) -> None:
        self.feed = feed
        self.unfinished = ""

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """deepcopy shares built-in methods, so a copy would append to the original's list."""
        twin = memo[id(self)] = copy(self)
        twin.__dict__.update(deepcopy(self.__dict__, memo))
        if isinstance(lines := getattr(self.feed, "__self__", None), list):
            twin.feed = getattr(deepcopy(lines, memo), self.feed.__name__)
        return twin

    def write(self, text: str, /) -> None:
        if "\n" in text or "\r" in text:
            *lines, self.unfinished = (self.unfinished + text.replace("\r", "")).split("\n")
            for line in lines:
                self.feed(line)
        else:
            self.unfinished += text
            if len(self.unfinished) > LONGEST_LINE:
                self.flush()

    def flush(self) -> None:
        """Print a line that the program left unfinished."""
        if self.unfinished:
            self.write("\n")
