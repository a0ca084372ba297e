"""Mend the start of each row: a speck in the margin, and a misread or missing line number.

A listing is printed in order and mostly in even steps, so a row's neighbours say which of the
possible numbers it had.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import pairwise

from hpbasic.intake.entries import Entry, Head, enter, head_of
from hpbasic.intake.repair.facts import Facts
from hpbasic.intake.repair.lookalikes import CLOSE, FAR, REMOTE, Edit, Habits, substitutions
from hpbasic.intake.repair.readings import Reading
from hpbasic.syntax.statements.catalog import statements_by_keyword
from hpbasic.syntax.tree.limits import LAST_LINE

_MOSTLY = 0.8  # the share of the rows that must keep a rule for it to count as evidence
_ENOUGH = 8  # rows, for the same purpose
_NOISY = 3  # refused lines; with fewer, an uneven number is taken to be the author's own
_UNEVEN = 16  # the cost of a number that is no multiple of the listing's step
_HALF_STEP = 6  # and of such a number that ends in 5, as an inserted line's does
_NOT_NEXT = 2  # and of any number that is not the next in turn


def misread_heads(entries: Sequence[Entry]) -> dict[int, Head]:
    """By row, each start that is not plainly a number, where that is why the line is refused."""
    heads = {}
    for row, entry in enumerate(entries):
        head = head_of(entry.text)
        if head and not head.is_plain and (entry.refused or Facts(entry).absurd):
            heads[row] = head
    return heads


def renumbered(entries: Sequence[Entry], is_scan: bool) -> Iterator[tuple[int, Reading, str]]:
    """Each row whose start should change, with its new reading and the reason."""
    heads = misread_heads(entries)
    numbers = [
        heads[row].number if row in heads else _printed_number(entry)
        for row, entry in enumerate(entries)
    ]
    order = _Order(numbers, {row for row in heads if not heads[row].digits.isdigit()})
    targets = {
        reference.number for entry in entries if is_scan for reference in Facts(entry).references
    }
    is_noisy = sum(entry.refused for entry in entries) >= _NOISY
    for row, entry in enumerate(entries):
        head = heads.get(row) or head_of(entry.text)
        if head is None:
            if is_scan and entry.refused and (number := order.in_turn(row)):
                edit = Edit(0, _garbled_number(entry.text), f"{number} ", CLOSE)
                yield row, _read(entry, edit), "it has no number, and just this one is missing"
        elif row in heads:
            number = order.best(row, head) or head.number
            yield row, _with_number(entry, head, number), "a line starts with its number"
        elif is_scan and head.number not in targets and (reason := order.objection(row, is_noisy)):
            number = order.best(row, head)
            if number and number != head.number:
                yield row, _with_number(entry, head, number), reason


def _garbled_number(text: str) -> str:
    """A short first word that is no keyword, and so may stand in the place of the number."""
    word = re.match(r"\s*([^\s=\[(]{2,4}) +(?=[A-Z])", text)
    is_keyword = word and get_close_matches(word[1], statements_by_keyword(), 1)
    return word[0] if word and not is_keyword else text[: len(text) - len(text.lstrip())]


def _printed_number(entry: Entry) -> int | None:
    head = head_of(entry.text)
    return head.number if head and head.is_plain else entry.number


class _Order:
    """The rows whose numbers can be trusted, and what they leave open for the others."""

    def __init__(self, numbers: list[int | None], unsure: set[int]) -> None:
        self._numbers = numbers
        known = {row: n for row, n in enumerate(numbers) if n and n <= LAST_LINE}
        steps = Counter(after - before for before, after in pairwise(known.values()))
        self._step = max(steps.most_common(1)[0][0], 1) if steps else 1
        even = {row: n for row, n in known.items() if n % self._step == 0}
        self._is_even = len(even) >= max(_MOSTLY * len(known), _ENOUGH)
        trusted = even if self._is_even else known
        self._anchors = _longest_rise({r: n for r, n in trusted.items() if r not in unsure})
        self._is_rising = len(_longest_rise(known)) >= max(_MOSTLY * len(known), _ENOUGH)

    def objection(self, row: int, is_noisy: bool) -> str:
        """Why the plain number of this row is probably misread, if it is."""
        number = self._numbers[row] or 0
        (_, low), (_, high) = self._around(row)
        if self._is_rising and not low < number < high:
            return f"line {number} is out of order"
        if is_noisy and self._unevenness(number) == _UNEVEN:
            return f"the lines round it rise in steps of {self._step}"
        return ""

    def in_turn(self, row: int) -> int | None:
        """The row's number, if the rows between two trusted ones exactly fill their gap."""
        (above, low), (below, high) = self._around(row)
        if self._is_even and high - low == (below - above) * self._step:
            return low + (row - above) * self._step
        return None

    def best(self, row: int, head: Head) -> int | None:
        """The likeliest number that resembles the row's start and fits between its neighbours."""
        (above, low), (below, high) = self._around(row)
        turn = low + (row - above) * self._step
        candidates = list(_spellings(head, turn))
        if self._is_rising:
            # A row at either end may be a line that someone has added, so it must be next in turn.
            is_inside = above >= 0 and below < len(self._numbers)
            candidates += (one for one in _distortions(head, turn) if is_inside or one[0] == turn)
        if self.in_turn(row):
            candidates.append((turn, 2 * REMOTE))
        scores = [
            (cost + self._unevenness(number) + _NOT_NEXT * (number != turn), number)
            for number, cost in candidates
            if low < number < high
        ]
        return min(scores)[1] if scores else None

    def _unevenness(self, number: int) -> int:
        if number % self._step == 0 or not self._is_even:
            return 0
        return _UNEVEN if number % 5 else _HALF_STEP

    def _around(self, row: int) -> tuple[tuple[int, int], tuple[int, int]]:
        """The nearest trusted row and its number, above and below."""
        place = bisect_left(self._anchors, (row, 0))
        above = self._anchors[place - 1] if place else (-1, 0)
        others = (anchor for anchor in self._anchors[place : place + 2] if anchor[0] != row)
        return above, next(others, (len(self._numbers), LAST_LINE + 1))


def _longest_rise(numbers: dict[int, int]) -> list[tuple[int, int]]:
    """The most rows whose numbers rise, each with its number."""
    last_rows: list[int] = []  # of the best rise of each length so far
    previous: dict[int, int | None] = {}
    for row, number in numbers.items():
        length = bisect_left(last_rows, number, key=numbers.__getitem__)
        previous[row] = last_rows[length - 1] if length else None
        last_rows[length : length + 1] = [row]
    rise = []
    link = last_rows[-1] if last_rows else None
    while link is not None:
        rise.append((link, numbers[link]))
        link = previous[link]
    return rise[::-1]


def _spellings(head: Head, turn: int) -> Iterator[tuple[int, int]]:
    """The numbers that a start may stand for, trusting its digits, each with its cost."""
    yield head.number, 0
    letters = [place for place, mark in enumerate(head.digits) if not mark.isdigit()]
    digits = str(head.number).zfill(len(head.digits))
    for edit in substitutions(head.digits, letters, Habits()):
        if edit.new.isdigit():
            yield int(edit.applied(digits)), edit.cost - CLOSE
    if head.marks and str(turn).startswith(digits):
        yield turn, FAR


def _distortions(head: Head, turn: int) -> Iterator[tuple[int, int]]:
    """The numbers that it may stand for if one digit is misread, added or lost."""
    digits, due = str(head.number), str(turn)
    for edit in substitutions(digits, range(len(digits)), Habits()):
        if edit.new.isdigit():
            yield int(edit.applied(digits)), edit.cost
    for place in range(len(digits)):
        yield int(digits[:place] + digits[place + 1 :] or 0), FAR
    same_length = len(digits) == len(due) and sum(map(str.__ne__, digits, due)) == 1
    if same_length or any(due[:place] + due[place + 1 :] == digits for place in range(len(due))):
        yield turn, REMOTE
    if not head.is_plain:
        yield turn, 2 * REMOTE


def _with_number(entry: Entry, head: Head, number: int) -> Reading:
    """The statement keeps its column, so that later messages still point into the file."""
    edits = [
        Edit(entry.text.index(head.margin), head.margin, "", CLOSE),
        Edit(head.start, head.digits, str(number), CLOSE),
        Edit(head.start + len(head.digits), head.marks, "", CLOSE),
    ]
    text = f"{number} ".rjust(head.end) + entry.text[head.end :]
    return Reading(enter(text, entry.origin), tuple(e for e in edits if e.old != e.new))


def _read(entry: Entry, edit: Edit) -> Reading:
    return Reading(enter(edit.applied(entry.text), entry.origin), (edit,))
