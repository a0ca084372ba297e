"""Characters that a scanner adds: specks of dirt, and a second reading of one shape."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from hpbasic.intake.entries import Entry
from hpbasic.intake.repair.lookalikes import (
    CLOSE,
    FAR,
    HABITUAL,
    LIKE,
    REMOTE,
    Edit,
    Habits,
    look_alike,
    unquoted_columns,
)
from hpbasic.syntax.statements.control import Rem
from hpbasic.syntax.statements.matrix import MatTranspose
from hpbasic.syntax.statements.output import Disp

_DIRT = "'‘’`°·•_~|¢®«»"  # These mean nothing in BASIC.
_PUNCTUATION = ".,;:-"  # These are specks only where they make no sense.
_APART = 8  # Marks that stand apart at the end of a line are likelier specks than misreadings.
_MOST_IN_TAIL = 6


def deletions(text: str, columns: Iterable[int], habits: Habits) -> Iterator[Edit]:
    """Each character in these columns that may be a speck or a double of its neighbour."""
    for column in columns:
        costs = _speck_cost(text, column, habits), _double_cost(text, column, habits)
        if any(costs):
            yield Edit(column, text[column], "", min(filter(None, costs)))
        first, middle, last = list(text[column : column + 3].ljust(3))
        if habits.has_doubling and first == last and _are_two_readings(first, middle):
            kept = middle if middle.isupper() else first  # as in 2Z2 and XxX
            yield Edit(column, first + middle + last, kept, CLOSE + 1)


def is_double(text: str, edit: Edit) -> bool:
    """Whether the edit deletes one of two different characters that look alike."""
    neighbours = text[max(edit.column - 1, 0) : edit.column] + text[edit.column + 1 :][:1]
    return (
        not edit.new
        and edit.old not in _PUNCTUATION
        and any(_are_two_readings(edit.old, other) for other in neighbours)
    )


def tails(text: str, habits: Habits) -> Iterator[Edit]:
    """Ways to cut off the marks that stand apart at the end of a line, the shortest first."""
    cost = _APART
    for word in reversed(list(re.finditer(r" +(\S+)", text))[1:][-_MOST_IN_TAIL:]):
        if not (price := _price_in_tail(word[1], habits)):
            return
        cost = max(cost, price)
        yield Edit(word.start(), text[word.start() :], "", cost)


def silent_tail(entry: Entry, habits: Habits) -> Edit | None:
    """Specks at the end of a line that the machine accepts all the same, as in `PRINT X ,`.

    LIST never puts a blank before a last comma or semicolon, so in a dirty scan they are dirt.
    """
    if not (habits.has_specks and entry.line):
        return None
    text = entry.text
    if isinstance(entry.line.statement, Rem | MatTranspose):  # Anything may follow these.
        small = "|[a-z]{1,2}" if re.sub(r"( +\S{1,2})*$", "", text[:200]).isupper() else ""
        tail = re.search(rf"(?: +(?:[{_DIRT}{_PUNCTUATION}]{{1,2}}{small}))+$", text[-40:])
    else:
        # Small c, s, v and so on are left, since they are what a scanner makes of the capitals.
        small = "|[abdefhmnrt]{1,2}|oo" if re.match("[ 0-9]*[A-Z]", text) else ""
        marks = "[.,]" if isinstance(entry.line.statement, Disp) else "[.,;]"  # a prompt ends in ;
        tail = re.search(
            rf"(?:(?<=[0-9])\.|(?<=[^A-Z][A-Z]) +[07])?(?: +(?:{marks}{{1,2}}{small}))*$",
            text[-40:],
        )
    return Edit(len(text) - len(tail[0]), tail[0], "", _APART) if tail and tail[0] else None


def doubled_minus(entry: Entry, habits: Habits) -> Edit | None:
    """One minus sign read as two, which the machine accepts and which reverses the sign."""
    if not (habits.has_specks or habits.has_doubling) or not entry.line or "--" not in entry.text:
        return None
    columns = [] if isinstance(entry.line.statement, Rem) else unquoted_columns(entry.text)
    doubled = (column for column in columns if entry.text.startswith("--", column))
    return next((Edit(column, "-", "", HABITUAL) for column in doubled), None)


def _price_in_tail(word: str, habits: Habits) -> int:
    """The cost of taking a word at the end of a line for dirt, or 0 if it cannot be."""
    if len(word) <= 3 and not word.strip(_DIRT + ".,;:"):
        return _APART
    if not habits.is_scan or len(word) > 3 or (word[0] in habits.strings and word[1:2] == "s"):
        return 0
    if not re.search(r"[A-Za-z0-9)\]]", word):
        return HABITUAL if habits.has_specks else FAR
    if re.fullmatch(r"\W*([A-Z]?[a-z]+|[a-z][A-Z]|[0147])\W*", word):
        return LIKE + 1 if habits.has_specks else REMOTE
    return 0


def _speck_cost(text: str, column: int, habits: Habits) -> int:
    mark, before, after = text[column], text[:column], text[column + 1 :]
    follows_number = before.strip().isdigit()
    if mark in _DIRT or (mark == "." and not after):
        return LIKE + 1 if not habits.has_specks else CLOSE + 1 if after else HABITUAL
    if mark not in _PUNCTUATION or (before[-1:].isdigit() and after[:1].isdigit()):
        return 0
    if habits.has_specks:
        return LIKE + 1
    return FAR if habits.is_scan or (follows_number and mark != "-") else 0


def _double_cost(text: str, column: int, habits: Habits) -> int:
    mark = text[column]
    if is_double(text, Edit(column, mark, "", 0)):
        if habits.has_doubling:  # 1I is then sooner I than 11, but 10O is still sooner 100.
            return CLOSE + 1 if mark.isupper() else HABITUAL - 1
        return CLOSE + 1 if mark.islower() or mark in "{}" or not mark.isascii() else LIKE + 1
    repeated = text[column + 1 : column + 2] == mark
    return FAR if repeated and not mark.isdigit() and mark != "*" else 0


def _are_two_readings(one: str, other: str) -> bool:
    if one == other or (one + other).isdigit() or "*" in (one, other):
        return False
    same_kind = any(one in kind and other in kind for kind in ("([{", ")]}"))
    return same_kind or one.upper() == other.upper() or look_alike(one, other)
