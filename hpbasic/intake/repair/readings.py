"""The ways to change a refused line so that the machine accepts it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

from hpbasic.errors import HpBasicError
from hpbasic.intake.entries import Entry
from hpbasic.intake.repair.facts import Facts
from hpbasic.intake.repair.lookalikes import (
    CLOSE,
    ELSEWHERE,
    LIKE,
    REMOTE,
    Edit,
    lost_dollars,
    substitutions,
    unquoted_columns,
)
from hpbasic.syntax.statements.control import Rem
from hpbasic.syntax.tree.limits import LINE_WIDTH

_MOST_EDITS = 8  # in one line
_MOST_LEADS = 4  # partly mended lines that are followed up
_REACH = 9  # the parser can stop at the start of the word that holds the fault
_AFTER_TEXT = r"(?i)[;,)\]]| THEN|(TAB|SPA|LIN|WBYTE)(?=[0-9(])"
_BEFORE_TEXT = r"(?i)[;,)=#<>]|(TAB|SPA|LIN|WBYTE)[0-9.]+|^[ 0-9]*(PRINT|DISP|[A-Z]+) ?"


class Reading(NamedTuple):
    entry: Entry
    edits: tuple[Edit, ...]

    @property
    def cost(self) -> int:
        return sum(edit.cost for edit in self.edits)


Retype = Callable[[Entry, str], Entry]


def readings(entry: Entry, strings: frozenset[str], retype: Retype) -> list[Reading]:
    """Those with the fewest changes. A change is followed up if it lets the parser read further."""
    leads = [Reading(entry, ())]
    for _ in range(_MOST_EDITS):
        further: dict[str, Reading] = {}
        for steps in (_single_steps, _double_steps):
            for lead in leads:
                for edits in steps(lead.entry, strings):
                    reading = _follow(lead, edits, retype)
                    if reading and _reached(reading.entry) > _reached(lead.entry) + len(edits) - 1:
                        further.setdefault(reading.entry.text, reading)
            if accepted := [reading for reading in further.values() if reading.entry.line]:
                return accepted
        leads = sorted(further.values(), key=lambda lead: (-_reached(lead.entry), lead.cost))
        del leads[_MOST_LEADS:]
    return []


def _follow(lead: Reading, edits: tuple[Edit, ...], retype: Retype) -> Reading | None:
    if any(edit.column == made.column for edit in edits for made in lead.edits):
        return None
    if sum(edit.cost >= REMOTE for edit in lead.edits + edits) > 1:
        return None
    if any(edit.new == made.old for edit in edits if not edit.old for made in lead.edits):
        return None  # A[0] is not A[01]
    text = lead.entry.text
    for edit in reversed(edits):  # from the right, so that no column moves
        text = edit.applied(text)
    entry = retype(lead.entry, text)
    reading = Reading(entry, lead.edits + edits)
    if isinstance(entry.outcome, int) or (_changes_statement(reading) and _is_absurd(entry)):
        return None
    return reading


def _changes_statement(reading: Reading) -> bool:
    text = reading.entry.text
    number = re.match(" *[0-9]+ ", text)
    return not number or any(edit.column >= number.end() for edit in reading.edits)


def _is_absurd(entry: Entry) -> bool:
    return _swallowed_by_remark(entry) or Facts(entry).absurd


def _swallowed_by_remark(entry: Entry) -> bool:
    """REM accepts anything, so it is believed only as a word of its own."""
    if entry.line is None or not isinstance(entry.line.statement, Rem):
        return False
    return not re.match(r"(?i)[ 0-9]*REM(ARK|[ *:-]|$)", entry.text)


def _reached(entry: Entry) -> int:
    if isinstance(entry.outcome, HpBasicError):
        return entry.outcome.column or 0
    return len(entry.text) + _REACH


def _single_steps(entry: Entry, strings: frozenset[str]) -> Iterator[tuple[Edit]]:
    text, stop = entry.text, _reached(entry)
    if text.count('"') % 2:
        yield from ((edit,) for edit in _quotes(text))
        if getattr(entry.outcome, "number", None) == 20:
            return
    reach = len(text) - len(text[stop:].lstrip("0123456789.")) + _REACH
    columns = [column for column in unquoted_columns(text) if column < reach]
    for edit in (*substitutions(text, columns), *lost_dollars(text, columns, strings)):
        if _is_credible(text, edit):
            yield (edit,)
    yield from ((edit,) for edit in _brackets(text, stop))


def _double_steps(entry: Entry, strings: frozenset[str]) -> Iterator[tuple[Edit, ...]]:
    """Changes that help only together: the two in G0T0, or both quotes of a text."""
    text, stop = entry.text, _reached(entry)
    columns = unquoted_columns(text)
    near = [column for column in columns if stop - 2 <= column < stop + _REACH - 2]
    edits = [
        edit for edit in substitutions(text, near) if edit.cost <= LIKE and _is_credible(text, edit)
    ]
    for size in (2, 3):
        for group in combinations([e for e in edits if size == 2 or e.cost == CLOSE], size):
            if len({edit.column for edit in group}) == size:
                yield group
    marks = [edit for edit in substitutions(text, columns) if edit.new == '"']
    if len(marks) > 1:
        yield tuple(marks[:2])


def _is_credible(text: str, edit: Edit) -> bool:
    """A number out of range, a misused string or a colon between statements is no misreading."""
    if edit.old == ":":
        return "=" not in text[edit.column :]
    if edit.old == "$":
        return not re.search(r"(?i)(?<![A-Z])[A-Z]$", text[: edit.column])
    return not (edit.old + edit.new).isdigit()


def _quotes(text: str) -> Iterator[Edit]:
    """A quote that was misread, or lost from the start or the end of a text."""
    if len(text) == LINE_WIDTH:  # LIST cuts a line here
        yield Edit(len(text), "", '"', CLOSE)
        return
    yield from (edit for edit in substitutions(text, range(len(text))) if edit.new == '"')
    if not text.endswith('"'):
        yield Edit(len(text), "", '"', LIKE)
    places = {match.start() for match in re.finditer(_AFTER_TEXT, text)}
    places |= {match.end() for match in re.finditer(_BEFORE_TEXT, text)}
    for place in sorted(places - {len(text)}):
        if '"' not in text[place - 1 : place + 1]:
            yield Edit(place, "", '"', LIKE + ELSEWHERE)
    for lone in re.finditer(r'(?i)(?<=[ =#>,;])"(?=[,;]| THEN|$)', text):
        yield Edit(lone.end(), "", '"', LIKE)


def _brackets(text: str, stop: int) -> Iterator[Edit]:
    """A closing bracket where the parser missed it, or after any operand before that."""
    columns = unquoted_columns(text)
    marks = [text[column] for column in columns if text[column] in "([])"]
    if sum(mark in "([" for mark in marks) * 2 <= len(marks):
        return
    due = len(text[:stop].rstrip())
    opened: list[str] = []
    for column in columns:
        mark, place = text[column], column + 1
        if mark in "([":
            opened.append(mark)
        elif mark in ")]" and opened:
            opened.pop()
        in_word = mark.isalpha() and re.match(r"[\w$(\[]", text[place:])
        if opened and place <= due and not in_word and (mark.isalnum() or mark in '.$)]*"'):
            closing = ")" if opened[-1] == "(" else "]"
            yield Edit(place, "", closing, LIKE + ELSEWHERE * (place != due))
