"""The ways to change a refused line so that the machine accepts it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

from hpbasic.errors import HpBasicError, Origin
from hpbasic.intake.entries import Entry, enter, head_of
from hpbasic.intake.repair.facts import Facts
from hpbasic.intake.repair.lookalikes import (
    CLOSE,
    ELSEWHERE,
    FAR,
    HABITUAL,
    LIKE,
    REMOTE,
    Edit,
    Habits,
    lost_dollars,
    substitutions,
    unquoted_columns,
)
from hpbasic.intake.repair.specks import deletions, tails
from hpbasic.syntax.statements.catalog import statements_by_keyword
from hpbasic.syntax.statements.control import Rem
from hpbasic.syntax.tree.limits import LINE_WIDTH, MAX_LENGTH

_MOST_EDITS = 12  # in one line
_MOST_LEADS = 4  # partly mended lines that are followed up
_REACH = 9  # The parser can stop at the start of the word that holds the fault.
# How many columns on each side of the place where the parser stopped a search looks at.
_GLANCE, _NEAR, _EVERYWHERE = 1, 8, MAX_LENGTH
# Work is counted, not timed, so that a listing is repaired alike on every computer.
_PARSES_FOR_LINE = 3000
_FRUITLESS_PARSES = 12_000  # in one listing, on lines that turn out to have no reading
_REMEMBERED = 40  # lines, which may be read a second time
_TOO_LONG = 2  # the error for a line that is too long or too deeply nested
_OPEN_QUOTE = 20
_AFTER_TEXT = r"(?i)[;,)\]]| THEN|(TAB|SPA|LIN|WBYTE)(?=[0-9(])"
_BEFORE_TEXT = r"(?i)[;,)=#<>]|(TAB|SPA|LIN|WBYTE)[0-9.]+|^[ 0-9]*(PRINT|DISP|[A-Z]+) ?"


class Reading(NamedTuple):
    """A changed line, and the edits that made it, in the order in which they were applied."""

    entry: Entry
    edits: tuple[Edit, ...]

    @property
    def cost(self) -> int:
        return sum(edit.cost for edit in self.edits)


_Steps = Callable[[Entry, Habits, int], Iterator[tuple[Edit, ...]]]


class Reader:
    """Finds readings for the refused lines of one listing, within a limit on its work."""

    def __init__(self, *, hasty: bool) -> None:
        """A hasty reader first looks only near the place where the parser stops."""
        self._hasty = hasty
        self._wasted = 0
        self._typed: dict[str, Entry] = {}  # the trial forms of the line in hand
        self._memory: dict[Origin, dict[str, Entry]] = {}  # and those of the first few lines

    @property
    def is_exhausted(self) -> bool:
        """Whether it has stopped searching thoroughly, because too many searches were in vain."""
        return self._wasted > _FRUITLESS_PARSES

    def readings(self, entry: Entry, habits: Habits) -> list[Reading]:
        """Those with the fewest changes, the cheapest first."""
        too_long = getattr(entry.outcome, "number", None) == _TOO_LONG
        if too_long or self._wasted > 2 * _FRUITLESS_PARSES:
            return []
        self._typed = self._memory.get(entry.origin, {})
        if len(self._memory) < _REMEMBERED:
            self._memory[entry.origin] = self._typed
        known = len(self._typed)
        found = self._without_dirt(entry, habits)
        if not found and self._hasty:
            found = self._search(entry, habits, _GLANCE)
            if not any(max(edit.cost for edit in one.edits) <= CLOSE + 1 for one in found):
                found = self._search(entry, habits, _NEAR)
        if not found and not self.is_exhausted:
            found = self._search(entry, habits, _EVERYWHERE)
        if not found:
            self._wasted += self._work(entry) - known
        return sorted(found, key=lambda reading: reading.cost)

    def _without_dirt(self, entry: Entry, habits: Habits) -> list[Reading]:
        """In a dirty scan, a line that is whole but for the marks after it needs no search."""
        for edit in tails(entry.text, habits) if habits.has_specks else ():
            reading = self._follow(Reading(entry, ()), (edit,), habits)
            if reading and reading.entry.line and edit.cost <= HABITUAL:
                return [reading]
        return []

    def _work(self, entry: Entry) -> int:
        return len(self._typed) * (1 + len(entry.text) // LINE_WIDTH)

    def _search(self, entry: Entry, habits: Habits, radius: int) -> list[Reading]:
        """A change is followed up if it lets the parser read further."""
        leads = [Reading(entry, ())]
        for _ in range(_MOST_EDITS):
            further: dict[str, Reading] = {}
            for steps in (_single_steps, _double_steps):
                for reading in self._advances(leads, steps, habits, radius):
                    known = further.setdefault(reading.entry.text, reading)
                    if reading.cost < known.cost:
                        further[reading.entry.text] = reading
                if accepted := [reading for reading in further.values() if reading.entry.line]:
                    return accepted
                if radius == _GLANCE or (radius == _NEAR and further):
                    break
            leads = sorted(further.values(), key=lambda lead: (_unread(lead.entry), lead.cost))
            del leads[_MOST_LEADS:]
        return []

    def _advances(
        self, leads: list[Reading], steps: _Steps, habits: Habits, radius: int
    ) -> Iterator[Reading]:
        for lead in leads:
            for edits in steps(lead.entry, habits, radius):
                if self._work(lead.entry) > _PARSES_FOR_LINE:
                    return
                reading = self._follow(lead, edits, habits)
                if reading and _has_advanced(lead.entry, reading.entry, edits):
                    yield reading

    def _follow(self, lead: Reading, edits: tuple[Edit, ...], habits: Habits) -> Reading | None:
        if any(edit.column == made.column and made.new for edit in edits for made in lead.edits):
            return None
        if sum(edit.cost >= REMOTE for edit in lead.edits + edits) > 1 + habits.has_specks:
            return None
        if any(edit.new == made.old for edit in edits if not edit.old for made in lead.edits):
            return None  # A[0] is not A[01]
        text = lead.entry.text
        if (head := head_of(text)) and head.is_plain and edits[0].column < head.end - 1:
            return None  # A line number that is all digits is judged by its order alone.
        for edit in reversed(edits):  # from the right, so that no column moves
            text = edit.applied(text)
        if text not in self._typed:
            self._typed[text] = enter(text, lead.entry.origin, hints=False)
        entry = self._typed[text]
        if isinstance(entry.outcome, int) or (entry.line and _is_absurd(entry, edits)):
            return None
        if entry.line and _split_numbers(text) > _split_numbers(lead.entry.text):
            return None  # The machine reads 1.5 05 as one number, but no page has it so.
        if entry.line and (head := head_of(text)) and head.number != entry.line.number:
            return None  # The machine takes 20 5O=2 for line 205.
        return Reading(entry, lead.edits + edits)


def _split_numbers(text: str) -> int:
    return len(re.findall("(?<=[0-9]) +[0-9]", text.lstrip(" 0123456789")))


def _is_absurd(entry: Entry, edits: tuple[Edit, ...]) -> bool:
    """Whether the last edits made a line that the machine accepts, but that nobody writes."""
    keyword = re.match(" *[0-9]+ *DIM", entry.text)
    if keyword and edits[-1].column < keyword.end():
        return False
    return _swallowed_by_remark(entry) or Facts(entry).absurd


def _swallowed_by_remark(entry: Entry) -> bool:
    """REM accepts anything, so it is believed only as a word of its own."""
    if entry.line is None or not isinstance(entry.line.statement, Rem):
        return False
    return not re.match(r"(?i)[ 0-9]*REM(ARK|[ *:.-]|$)", entry.text)


def _reached(entry: Entry) -> int:
    if isinstance(entry.outcome, HpBasicError):
        return entry.outcome.column or 0
    return len(entry.text) + _REACH


def _unread(entry: Entry) -> int:
    return len(entry.text) - _reached(entry)


def _has_advanced(before: Entry, after: Entry, edits: tuple[Edit, ...]) -> bool:
    """Whether the parser has got past at least one more character for each edit."""
    stop = _reached(before)
    lost = sum(len(edit.old) > len(edit.new) for edit in edits if edit.column <= stop)
    return bool(after.line) or _reached(after) + lost >= stop + len(edits)


def _single_steps(entry: Entry, habits: Habits, radius: int) -> Iterator[tuple[Edit, ...]]:
    text, stop = entry.text, _reached(entry)
    yield from ((edit,) for edit in tails(text, habits))
    if text.count('"') % 2:
        yield from ((edit,) for edit in _quotes(text, habits))
        if getattr(entry.outcome, "number", None) == _OPEN_QUOTE:
            return
    first = stop - radius
    last = len(text) - len(text[stop:].lstrip("0123456789.")) + min(radius + 1, _REACH)
    columns = [column for column in unquoted_columns(text) if first <= column < last]
    for edit in (*substitutions(text, columns, habits), *lost_dollars(text, columns, habits)):
        if _is_credible(text, edit):
            yield (edit,)
    yield from ((edit,) for edit in deletions(text, columns, habits))
    yield from ((edit,) for edit in _brackets(text, stop))
    if re.match(r"[0-9.]D[-+][0-9]", text[max(stop - 1, 0) :]):  # or else 1.5D+03 becomes 1.50+03
        yield (Edit(stop, "D", "E", LIKE),)
    if habits.is_scan and re.match(r"[)\]] *[23]", text[len(text[:stop].rstrip()) - 1 :]):
        yield (Edit(stop, "", "^", FAR),)
    if habits.is_scan:
        yield from ((habits.priced(edit),) for edit in _keywords(text, stop))


def _double_steps(entry: Entry, habits: Habits, radius: int) -> Iterator[tuple[Edit, ...]]:
    """Changes that help only together: the two in G0T0, or both quotes of a text."""
    text, stop = entry.text, _reached(entry)
    columns = unquoted_columns(text)
    near = [column for column in columns if stop - 2 <= column < stop + _REACH - 2]
    edits = [edit for edit in substitutions(text, near, habits) if _is_credible(text, edit)]
    edits += deletions(text, near, habits) if habits.is_scan else ()
    edits = sorted(edit for edit in edits if edit.cost <= LIKE + (not edit.new))
    for size in (2, 3):
        for group in combinations([e for e in edits if size == 2 or e.cost <= CLOSE], size):
            if len({edit.column for edit in group}) == size:
                yield group
    marks = [edit for edit in substitutions(text, columns, habits) if edit.new == '"']
    if len(marks) > 1:
        yield tuple(marks[:2])


def _keywords(text: str, stop: int) -> Iterator[Edit]:
    """Any one character that keeps a line's first word from being a keyword, as in PRIWT."""
    word = re.match(r" *[0-9]+ +([^ ]{4,8})(?![^ ])", text)
    if word is None or stop > word.end() + 1:
        return
    for keyword in _keywords_of_length(len(word[1])):
        wrong = [place for place, seen in enumerate(word[1]) if seen.upper() != keyword[place]]
        if len(wrong) == 1:
            yield Edit(word.start(1) + wrong[0], word[1][wrong[0]], keyword[wrong[0]], REMOTE)


@cache
def _keywords_of_length(length: int) -> list[str]:
    return [word for word in statements_by_keyword() if len(word) == length and word.isalpha()]


def _is_credible(text: str, edit: Edit) -> bool:
    """A number out of range, a misused string or a colon between statements is no misreading."""
    if edit.old == ":":
        return "=" not in text[edit.column :]
    if edit.old == "$":
        return not re.search(r"(?i)(?<![A-Z])[A-Z]$", text[: edit.column])
    if edit.new == "^" and text[: edit.column].rstrip().endswith((",", ".")):
        return False
    if edit.new == "^" and (edit.old.isalnum() or edit.old == '"'):
        return bool(re.match(" ?([0-9(]|INT|[A-Z]$)", text[edit.column + 1 :]))
    return not (edit.old + edit.new).isdigit()


def _quotes(text: str, habits: Habits) -> Iterator[Edit]:
    """A quote that was misread, or lost from the start or the end of a text."""
    if len(text) == LINE_WIDTH:  # LIST cuts a line here
        yield Edit(len(text), "", '"', CLOSE)
        return
    for edit in substitutions(text, range(len(text)), habits):
        if edit.new == '"' or (habits.is_scan and '"' in edit.old and _is_credible(text, edit)):
            yield edit
    if habits.has_specks:
        yield from (Edit(mark.start(), '"', "", REMOTE) for mark in re.finditer('"', text))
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
