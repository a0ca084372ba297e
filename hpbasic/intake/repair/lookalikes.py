"""The changes that repair may make, and what each costs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

# Any two changes cost more than any one.
CLOSE, LIKE, FAR, REMOTE = 10, 12, 14, 15
ELSEWHERE = 1  # added for a change away from the place where its fault shows

# Each of a pair can be misread as the other.
_PAIRS = {
    CLOSE: "O0 I1 S5 .,",
    LIKE: "B8 BE CO ]J Z2 S$",
    FAR: "D0 DO Q0 QO G6 GC EF PR PF BR UV MN HN IT IL L1 5$ ;, )J [C (C -= 08 38 56 68 17",
    REMOTE: "A4 C0 S8 T7 [I [L ]I ]1 (< )>",
}
# What was scanned, then what it may stand for.
_MISREADINGS = {
    CLOSE: 'l1 lI |1 |I !1 !I Ø0 ØO ø0 {[ }] \'" ‘" ’" `" —- _- ~-',
    LIKE: '@0 °0 :; .$ .5 ß8 ßB £E €E «" »"',
    FAR: "b6 g9 q9",
    REMOTE: "x* t+ «* :=",
}
_DOUBLED = ("''", "‘‘", "’’", "``")  # each for one quote
# Letters of other alphabets that print exactly as Latin ones do.
_TWINS = zip("АВЕКМНОРСТХΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEKMHOPCTXABEZHIKMNOPTYX", strict=True)


def _table() -> dict[str, dict[str, int]]:
    table = {foreign: {latin: CLOSE} for foreign, latin in _TWINS}
    for cost in (REMOTE, FAR, LIKE, CLOSE):
        for pair in f"{_PAIRS[cost]} {_PAIRS[cost][::-1]} {_MISREADINGS[cost]}".split():
            table.setdefault(pair[0], {})[pair[1]] = cost
    for seen in "bcegijopqstuvz":
        table[seen] = table.get(seen.upper(), {}) | table.get(seen, {})
    return table


_TABLE = _table()


class Edit(NamedTuple):
    """Put `new` for `old`, either of which may be empty, at `column`."""

    column: int
    old: str
    new: str
    cost: int

    def applied(self, text: str) -> str:
        return text[: self.column] + self.new + text[self.column + len(self.old) :]

    def __str__(self) -> str:
        return f"{self.old} read as {self.new}" if self.old else f"{self.new} added"


def substitutions(text: str, columns: Iterable[int]) -> Iterator[Edit]:
    for column in columns:
        if text[column : column + 2] in _DOUBLED:
            yield Edit(column, text[column : column + 2], '"', CLOSE)
            continue
        if text[column - 1 : column + 1] in _DOUBLED:
            continue
        for meant, cost in _TABLE.get(text[column], {}).items():
            yield Edit(column, text[column], meant, cost)


def lost_dollars(text: str, columns: Iterable[int], strings: frozenset[str]) -> Iterator[Edit]:
    """A `$` after each letter that names one of the listing's strings."""
    for column in columns:
        if text[column].upper() in strings and text[column + 1 : column + 2] != "$":
            yield Edit(column + 1, "", "$", LIKE)


def unquoted_columns(text: str) -> list[int]:
    columns = []
    quoted = False
    for column, character in enumerate(text):
        quoted ^= character == '"'
        if not quoted and character not in ' "':
            columns.append(column)
    return columns
