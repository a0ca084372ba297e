"""The values that watched variables are given, thinned out so that a long loop stays small."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from hpbasic.errors import UsageError
from hpbasic.lab.bounds.ball import Basis
from hpbasic.numerics.contract import Value

MOST_KEPT = 1000  # assignments of one variable
MOST_WATCHED = 8
_NAME = re.compile(r"[A-Z][0-9]?|[A-Z]\[([1-9][0-9]{0,2}(,[1-9][0-9]{0,2})?)?\]")


class Assignment(NamedTuple):
    """The `assignment`th value that `variable` was given, counted from 1."""

    variable: str
    assignment: int
    line: int
    value: Decimal
    exact: Decimal | None
    correct_digits: float | None
    basis: Basis


class Given(NamedTuple):
    """An assignment before it is judged. `path` is the basis of the path up to it."""

    variable: str
    count_so_far: int
    line: int
    value: Value
    path: Basis


def watched_names(given: str | Iterable[str]) -> list[str]:
    """In their usual spelling: X, A[2,3], or A[] for every element of an array."""
    texts = [given] if isinstance(given, str) else list(given)
    names = []
    for text in texts:
        spelt = str(text).upper().replace(" ", "").replace("(", "[").replace(")", "]")
        for name in re.split(r",(?![^\[]*\])", spelt):
            if not _NAME.fullmatch(name):
                hint = "name a number, such as X, S1 or A[2,3]; A[] is every element of A"
                raise UsageError(f"cannot watch {str(text)[:40]!r}", hint=hint)
            names.append(name)
    if len(set(names)) > MOST_WATCHED:
        raise UsageError(f"at most {MOST_WATCHED} variables can be watched at once")
    return list(dict.fromkeys(names))


class _History:
    def __init__(self) -> None:
        self.kept: list[Given] = []
        self.last: Given | None = None
        self.count, self.stride = 0, 1


class Assignments:
    """Keeps every assignment at first, then every second, every fourth and so on, and the last."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = {name: _History() for name in names}

    def watches_part_of(self, array: str) -> bool:
        """Whether any element of this array is watched."""
        return any(name.startswith(f"{array}[") for name in self.names)

    def add(self, name: str, line: int, value: Value, path: Basis) -> None:
        """Note an assignment, if its variable is watched."""
        for watched in (name, f"{name[:1]}[]" if name.endswith("]") else ""):
            if history := self.names.get(watched):
                history.count += 1
                history.last = Given(watched, history.count, line, value, path)
                if (history.count - 1) % history.stride == 0:
                    history.kept.append(history.last)
                if len(history.kept) > MOST_KEPT:
                    history.kept, history.stride = history.kept[::2], 2 * history.stride

    def __iter__(self) -> Iterator[Given]:
        for history in self.names.values():
            yield from history.kept
            if history.last and history.last is not history.kept[-1]:
                yield history.last
