"""Which characters a scanner mistakes for which, and what it costs to assume that it has."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

# The less alike two characters are, the more it costs. Any two changes cost more than any one.
HABITUAL, CLOSE, LIKE, FAR, REMOTE = 9, 10, 12, 14, 15
ELSEWHERE = 1  # Added for a change away from the place where its fault shows.

# Each of a pair can be misread as the other.
_PAIRS = {
    CLOSE: "O0 I1 S5 .,",
    LIKE: "B8 BE CO ]J Z2 S$",
    FAR: "D0 DO Q0 QO G6 GC EF PR PF BR UV MN HN IT IL L1 5$ ;, )J [C (C -= 08 38 56 68 17",
    REMOTE: "A4 C0 S8 T7 [I [L ]I ]1 (< )>",
}
# What was scanned, then what it may stand for.
_MISREADINGS = {
    CLOSE: 'l1 lI |1 |I !1 !I Ø0 ØO ø0 {[ }] \'" ‘" ’" `" —- _- ~- ¥Y %^',
    LIKE: '@0 ©0 ©O °0 :; .$ .5 ß8 ßB £E €E «" »" §S §5 dJ °^ ¢$',
    FAR: 'b6 g9 q9 l[ l] |[ |] £[ ¢( ¢C ~^ "^ 3J 9J IJ @Q pD 60 90 f[ i[ H# ¥# ‘^',
    REMOTE: "x* t+ «* := 1[ 4^ A^ t^ 7J e= «=",
}
# Two marks that stand for one character.
_SPLIT = re.compile(r"""(?P<quote>''|‘‘|’’|``)|\*[*%°"]|[%°]\*""")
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
        if not self.new:
            return f"the stray {self.old.strip()!r} deleted"
        old, new = self.old.strip(), self.new.strip()
        return f"{old} read as {new}" if old else f"{new} added"


class Habits(NamedTuple):
    """What is known about one listing, which decides the changes to try and their costs."""

    strings: frozenset[str] = frozenset()  # the letters that name its string variables
    is_scan: bool = False
    confusions: frozenset[tuple[str, str]] = frozenset()  # scanned and meant, seen repeatedly
    has_specks: bool = False
    has_doubling: bool = False  # the scanner often gives two characters for one

    def priced(self, edit: Edit) -> Edit:
        """The edit, made cheaper if it undoes one of this listing's own confusions."""
        return edit._replace(cost=HABITUAL) if (edit.old, edit.new) in self.confusions else edit


def look_alike(one: str, other: str, limit: int = REMOTE) -> bool:
    """Whether a scanner may take either character for the other, at no more than this cost."""
    costs = _TABLE.get(one, {}).get(other), _TABLE.get(other, {}).get(one)
    return any(cost and cost <= limit for cost in costs)


def substitutions(text: str, columns: Iterable[int], habits: Habits) -> Iterator[Edit]:
    """Every look-alike of the characters in these columns."""
    for column in columns:
        if split := _SPLIT.match(text, column):
            yield Edit(column, split[0], '"' if split["quote"] else "^", HABITUAL + 1)
        elif not (column and _SPLIT.match(text, column - 1)):
            seen = text[column]
            learned = {new: HABITUAL for old, new in sorted(habits.confusions) if old == seen}
            if seen in "Ss§" and _names_string(text[:column], habits):
                learned |= {"$": HABITUAL, "5": FAR}
            for meant, cost in (_TABLE.get(seen, {}) | learned).items():
                yield Edit(column, seen, meant, cost)


def _names_string(before: str, habits: Habits) -> bool:
    return before[-1:].upper() in habits.strings and not re.search("[A-Z]{2}$", before[-2:])


def lost_dollars(text: str, columns: Iterable[int], habits: Habits) -> Iterator[Edit]:
    """A `$` after each letter that names one of the listing's strings."""
    for column in columns:
        if text[column].upper() in habits.strings and text[column + 1 : column + 2] != "$":
            yield Edit(column + 1, "", "$", LIKE)


def unquoted_columns(text: str) -> list[int]:
    """The columns that hold code, which is all but blanks and quoted text."""
    columns = []
    quoted = False
    for column, character in enumerate(text):
        quoted ^= character == '"'
        if not quoted and character not in ' "':
            columns.append(column)
    return columns
