"""The cheapest set of changes that makes a listing consistent.

A draft's score is the cost of its changes plus the weight of the faults left in it. The search
takes one fault at a time, tries the look-alikes that could remove it, and keeps the best few.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hpbasic.errors import Origin, ProgramError
from hpbasic.intake.entries import Entry, Note, enter
from hpbasic.intake.repair.behaviour import behaviour
from hpbasic.intake.repair.evidence import examine, refusals
from hpbasic.intake.repair.facts import Facts, name_of
from hpbasic.intake.repair.faults import CERTAIN, FATAL, LIKELY, Fault, Spot
from hpbasic.intake.repair.lookalikes import (
    CLOSE,
    ELSEWHERE,
    FAR,
    LIKE,
    Edit,
    lost_dollars,
    substitutions,
    unquoted_columns,
)
from hpbasic.intake.repair.readings import Reading, readings

_BREAKS_SUM = 2  # the two names in B=B+1 are unlikely to agree by a misreading
_MANY = 4
_WIDTH = 6  # drafts kept at each step
_MARGIN = 20  # by which a draft may trail the best
# Work is counted, not timed, so that a listing is repaired alike on every computer.
_BUDGET = 250_000  # lines examined
_PARSE = 12  # the work of parsing a short line, in those units


class Change(NamedTuple):
    row: int  # an index into the entries
    reading: Reading
    reason: str


class Draft(NamedTuple):
    score: int
    rows: tuple[Facts, ...]
    changes: tuple[Change, ...]
    faults: list[Fault]
    accepted: frozenset[tuple[Origin, str]]  # faults that no change is worth


class Repair(NamedTuple):
    entries: list[Entry]  # as far as they could be mended
    notes: list[Note]
    doubt: ProgramError | None = None  # two repairs cost the same, and would behave differently
    finished: bool = True  # the search ended within its budget


class _Exhausted(Exception):
    pass


def repair(entries: Sequence[Entry]) -> Repair:
    search = _Search(entries)
    best, *others = search.run()
    mended = [facts.entry for facts in best.rows]
    for row in _misled(entries, best):
        mended[row] = entries[row]
    rival = None
    if tied := [draft for draft in others if draft.score == best.score]:
        conduct = behaviour(best.rows)
        rival = next((draft for draft in tied if behaviour(draft.rows) != conduct), None)
    doubt = rival and _doubt(entries, best, rival)
    if rival:
        pairs = zip(entries, mended, rival.rows, strict=True)
        mended = [one if one.text == other.entry.text else old for old, one, other in pairs]
    return Repair(mended, _notes(entries, mended, best.changes), doubt, search.finished)


class _Search:
    def __init__(self, entries: Sequence[Entry]) -> None:
        self.finished = True
        self._entries = entries
        self._work = 0
        self._rows = {entry.origin: row for row, entry in enumerate(entries)}
        self._typed: dict[tuple[Origin, str], Entry] = {}
        self._readings: dict[tuple[Origin, str], list[Reading]] = {}
        whole = "\n".join(entry.text for entry in entries).upper()
        self._strings = frozenset(re.findall(r"([A-Z]) *\$", whole))

    def run(self) -> list[Draft]:
        """The finished drafts, best first."""
        rows = tuple(map(Facts, self._entries))
        drafts = [Draft(0, rows, (), [], frozenset())]
        try:
            drafts = [self._first_draft(rows)]
            while any(map(_next_fault, drafts)):
                children = {
                    _texts(child): child
                    for child in sorted(
                        (child for draft in drafts for child in self._children(draft)),
                        key=lambda child: -child.score,
                    )
                }
                ranked = sorted(children.values(), key=_rank)[:_WIDTH]
                margin = _MARGIN if self._work < _BUDGET // 8 else 0  # in haste, keep only ties
                drafts = [draft for draft in ranked if draft.score <= ranked[0].score + margin]
        except _Exhausted:
            self.finished = False
        return drafts

    def _first_draft(self, rows: tuple[Facts, ...]) -> Draft:
        """Lines that can be read in only one way need no weighing."""
        changes = []
        for fault in refusals(rows):
            entry = fault.spot.facts.entry
            if len(only := self._readings_of(entry)) == 1:
                changes.append(Change(self._rows[entry.origin], only[0], fault.message))
        return self._draft(Draft(0, rows, (), [], frozenset()), changes)

    def _children(self, draft: Draft) -> list[Draft]:
        """The drafts that are better for dealing with the next fault."""
        fault = _next_fault(draft)
        if fault is None:
            return [draft]
        before = sum(_key(other) == _key(fault) for other in draft.faults)
        children = []
        for change in self._changes(draft, fault):
            child = self._draft(draft, [change])
            after = sum(_key(other) == _key(fault) for other in child.faults)
            if after < before and child.score < draft.score:
                children.append(child)
        return children or [draft._replace(accepted=draft.accepted | {_key(fault)})]

    def _draft(self, parent: Draft, changes: list[Change]) -> Draft:
        self._spend(len(parent.rows))
        rows = list(parent.rows)
        for change in changes:
            rows[change.row] = Facts(change.reading.entry)
        made = (*parent.changes, *changes)
        faults = examine(rows)
        score = sum(change.reading.cost + rows[change.row].oddness for change in made)
        score += sum(fault.weight for fault in faults)
        return Draft(score, tuple(rows), made, faults, parent.accepted)

    def _changes(self, draft: Draft, fault: Fault) -> Iterator[Change]:
        site = fault.spot.facts
        if site.entry.refused:
            for reading in self._readings_of(site.entry):
                yield Change(self._rows[site.entry.origin], reading, fault.message)
            return
        settled = {(made.row, edit.column) for made in draft.changes for edit in made.reading.edits}
        widespread = _is_widespread(fault, draft.faults)
        for facts, edit in dict.fromkeys(self._edits(draft, fault)):
            row = self._rows[facts.entry.origin]
            if (row, edit.column) in settled:
                continue
            if not _is_warranted(edit, fault, widespread and facts is site):
                continue
            changed = Facts(self._retype(facts.entry, edit.applied(facts.entry.text)))
            if changed.statement and changed.absurd <= facts.absurd:
                cost = edit.cost + ELSEWHERE * (facts is not site and not fault.mutual)
                if facts.read & facts.replaced and not changed.read & changed.replaced:
                    cost += _BREAKS_SUM
                reading = Reading(changed.entry, (edit._replace(cost=cost),))
                yield Change(row, reading, fault.message)

    def _edits(self, draft: Draft, fault: Fault) -> Iterator[tuple[Facts, Edit]]:
        for spot in (fault.spot, *fault.others):
            yield from ((spot.facts, edit) for edit in self._edits_at(spot))
        if not (wanted := fault.wanted.removesuffix("[]")):
            return
        self._spend(len(draft.rows))
        for facts in draft.rows:
            for name, column in _mentions(facts):
                if abs(len(name.removesuffix("[]")) - len(wanted)) > 1 or name == fault.wanted:
                    continue
                for edit in self._edits_at(Spot(facts, column, len(wanted))):
                    if edit.applied(facts.entry.text)[column:].upper().startswith(wanted):
                        yield facts, edit

    def _edits_at(self, spot: Spot) -> Iterator[Edit]:
        text = spot.facts.entry.text
        columns: Sequence[int] = range(spot.start, min(spot.start + spot.width, len(text)))
        if '"' in text[spot.start : spot.start + spot.width]:
            columns = [column for column in unquoted_columns(text) if column in columns]
        yield from substitutions(text, columns)
        yield from lost_dollars(text, columns, self._strings)

    def _readings_of(self, entry: Entry) -> list[Reading]:
        key = entry.origin, entry.text
        if key not in self._readings:
            self._readings[key] = readings(entry, self._strings, self._retype)
        return self._readings[key]

    def _retype(self, entry: Entry, text: str) -> Entry:
        key = entry.origin, text
        if key not in self._typed:
            self._spend(_PARSE * (1 + len(text) // 40))
            self._typed[key] = enter(text, entry.origin)
        return self._typed[key]

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _BUDGET:
            raise _Exhausted


def _key(fault: Fault) -> tuple[Origin, str]:
    return fault.spot.facts.entry.origin, fault.message


def _next_fault(draft: Draft) -> Fault | None:
    """Beside a line that nothing can mend, the lesser faults prove nothing."""
    least = FATAL if draft.faults and draft.faults[0].weight == FATAL else LIKELY
    weighty = (fault for fault in draft.faults if fault.weight >= least)
    return next((fault for fault in weighty if _key(fault) not in draft.accepted), None)


def _texts(draft: Draft) -> frozenset[tuple[int, str]]:
    return frozenset((change.row, draft.rows[change.row].entry.text) for change in draft.changes)


def _rank(draft: Draft) -> tuple[int, list[tuple[int, str]]]:
    return draft.score, sorted(_texts(draft))


def _is_widespread(fault: Fault, faults: list[Fault]) -> bool:
    """One name at fault in many places points to a lost line sooner than to many misreadings."""
    alike = sum((other.wanted, other.weight) == (fault.wanted, CERTAIN) for other in faults)
    return fault.wanted[:1].isalpha() and alike >= _MANY


def _is_warranted(edit: Edit, fault: Fault, one_of_many: bool) -> bool:
    """In a line that the machine accepts, a far look-alike needs more to go on."""
    makes_variable = edit.old.isdigit() and edit.new.isalpha()
    if one_of_many:  # but some scanners never tell O from 0
        return edit.cost == CLOSE and not makes_variable
    return edit.cost <= (LIKE if makes_variable and fault.weight < CERTAIN else FAR)


def _misled(entries: Sequence[Entry], draft: Draft) -> Iterator[int]:
    """Refused lines whose change only trades the refusal for an error at the same place."""
    for row, reading, _ in draft.changes:
        spots = (fault.spot for fault in draft.faults if fault.weight == CERTAIN and fault.wanted)
        starts = {spot.start for spot in spots if spot.facts is draft.rows[row]}
        if entries[row].refused and any(
            0 <= edit.column - start <= 2 for edit in reading.edits for start in starts
        ):
            yield row


def _mentions(facts: Facts) -> Iterator[tuple[str, int]]:
    yield from facts.reads
    yield from facts.sets
    yield from facts.numbers
    yield from ((name_of(node), node.column or 0) for node in facts.declarations)
    text = facts.entry.text
    yield str(facts.number), len(text) - len(text.lstrip())


def _notes(entries: Sequence[Entry], mended: list[Entry], changes: Sequence[Change]) -> list[Note]:
    notes = []
    texts = [entry.text for entry in entries]
    for row, reading, reason in changes:
        before, after = texts[row], reading.entry.text
        texts[row] = after
        if mended[row] is not entries[row]:
            edits = ", ".join(map(str, reading.edits))
            message = f"line {reading.entry.number}: {edits}, because {reason}"
            note = reading.entry.note(message, reading.edits[0].column, "repaired")
            notes.append(note._replace(before=before.strip(), after=after.strip()))
    return notes


def _doubt(entries: Sequence[Entry], one: Draft, other: Draft) -> ProgramError:
    rows = [
        row
        for row, (first, second) in enumerate(zip(one.rows, other.rows, strict=True))
        if first.entry.text != second.entry.text
    ]
    change = next(change for change in (*one.changes, *other.changes) if change.row in rows)
    choices = [
        "\n            ".join(
            draft.rows[row].entry.text.strip()
            for row in rows
            if draft.rows[row].entry is not entries[row]
        )
        or "no change"
        for draft in (one, other)
    ]
    doubt = ProgramError(
        f"two repairs are equally likely, and would behave differently ({change.reason})"
        f"\n    either: {choices[0]}\n    or:     {choices[1]}",
        line=change.reading.entry.number,
        column=change.reading.edits[0].column,
        hint="correct the line in the file, or type it in with --merge",
    )
    doubt.text, doubt.origin = entries[change.row].text, entries[change.row].origin
    return doubt
