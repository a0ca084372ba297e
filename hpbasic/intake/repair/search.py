"""The cheapest set of changes that makes a listing consistent.

A draft is the listing with some changes made. Its score is their cost plus the weight of the
faults left in it. The search first chooses among the readings of each refused line. Then it takes
one fault at a time, tries the look-alikes that could remove it, and keeps the best few drafts.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from hpbasic.errors import Origin
from hpbasic.intake.repair.behaviour import behaviour
from hpbasic.intake.repair.evidence import examine
from hpbasic.intake.repair.facts import Facts
from hpbasic.intake.repair.faults import LIKELY, Fault
from hpbasic.intake.repair.lookalikes import Habits
from hpbasic.intake.repair.readings import Reading
from hpbasic.intake.repair.remedies import remedies

_WIDTH = 6  # drafts kept at each step
_MARGIN = 20  # by which a draft may trail the best
_RIVAL_MARGIN = (
    2  # In haste, a reading is weighed only if it looks this nearly as good as the best.
)
# Work is counted, not timed, so that a listing is repaired alike on every computer.
_BUDGET = 250_000  # lines examined, where a fault counts as four
_LEISURE = 12_000  # After so many the search makes haste, and keeps only its best draft.


class Change(NamedTuple):
    """A new reading for one row, and the fault that it removes."""

    row: int  # an index into the entries
    reading: Reading
    reason: str
    facts: Facts

    @property
    def cost(self) -> int:
        return self.reading.cost + self.facts.oddness


class Option(NamedTuple):
    """A possible reading of a refused line, with a rough score that needed no examination."""

    estimate: int
    change: Change


class Draft(NamedTuple):
    """The listing with some changes made."""

    score: int
    rows: tuple[Facts, ...]
    changes: tuple[Change, ...]
    faults: list[Fault]
    accepted: frozenset[tuple[Origin, str]] = frozenset()  # faults that no change is worth
    # Changes that were made, each with another that would have scored the same at the time.
    ties: tuple[tuple[Change, Change], ...] = ()


class Outcome(NamedTuple):
    """The best draft, and the drafts that score as well but would behave differently."""

    best: Draft
    rivals: list[Draft]
    finished: bool  # the search ended within its budget


Permit = Callable[[Facts, Facts, Fault], bool]


class _Exhausted(Exception):
    pass


def search(
    rows: Sequence[Facts], options: Mapping[int, list[Option]], habits: Habits, permit: Permit
) -> Outcome:
    """Mend the rows. `options` has, by row, the readings of refused lines, the likeliest first.

    `permit` is given a line that the machine accepts, its changed form and the fault that the
    change would remove, and says whether the change may be made.
    """
    return _Search(rows, habits, permit).run(options)


class _Search:
    def __init__(self, rows: Sequence[Facts], habits: Habits, permit: Permit) -> None:
        self._blank = Draft(0, tuple(rows), (), [])
        self._habits = habits
        self._permit = permit
        self._work = 0
        self._rows = {facts.entry.origin: row for row, facts in enumerate(rows)}

    def run(self, options: Mapping[int, list[Option]]) -> Outcome:
        drafts = [self._draft(self._blank, [each[0].change for each in options.values()])]
        finished = True
        try:
            for each in options.values():
                drafts = self._fittest([c for draft in drafts for c in self._chosen(draft, each)])
            while any(map(_next_fault, drafts)):
                drafts = self._fittest([c for draft in drafts for c in self._remedied(draft)])
        except _Exhausted:
            finished = False
        return Outcome(drafts[0], list(self._rivals(drafts)), finished)

    def _fittest(self, drafts: list[Draft]) -> list[Draft]:
        worst_first = sorted(drafts, key=lambda draft: -draft.score)
        ranked = sorted({_texts(draft): draft for draft in worst_first}.values(), key=_rank)
        if self._work > _LEISURE:
            return ranked[:1]
        return [draft for draft in ranked[:_WIDTH] if draft.score <= ranked[0].score + _MARGIN]

    def _chosen(self, draft: Draft, options: list[Option]) -> list[Draft]:
        """The draft with each reading of one refused line in place of the likeliest."""
        first, *others = options
        if self._work > _LEISURE:
            others = [one for one in others if one.estimate <= first.estimate + _RIVAL_MARGIN]
        children = {first.change: draft}
        for _, change in others:
            self._spend(len(draft.rows) + 4 * len(draft.faults))
            children[change] = self._swapped(draft, first.change, change)
        return _with_ties(children)

    def _remedied(self, draft: Draft) -> list[Draft]:
        """The drafts that are better for dealing with the next fault."""
        fault = _next_fault(draft)
        if fault is None:
            return [draft]
        settled = {(made.row, edit.column) for made in draft.changes for edit in made.reading.edits}
        before = sum(_key(other) == _key(fault) for other in draft.faults)
        children = {}
        self._spend(len(draft.rows) // 4)
        for old, new, edit in remedies(fault, draft.faults, draft.rows, self._habits):
            row = self._rows[old.entry.origin]
            if (row, edit.column) in settled or not self._permit(old, new, fault):
                continue
            self._spend(len(draft.rows) + 4 * len(draft.faults))
            change = Change(row, Reading(new.entry, (edit,)), fault.message, new)
            child = self._draft(draft, [change])
            after = sum(_key(other) == _key(fault) for other in child.faults)
            if after < before and child.score < draft.score:
                children[change] = child
        return _with_ties(children) or [draft._replace(accepted=draft.accepted | {_key(fault)})]

    def _draft(self, parent: Draft, changes: Sequence[Change]) -> Draft:
        rows = list(parent.rows)
        for change in changes:
            rows[change.row] = change.facts
        made = (*parent.changes, *changes)
        faults = examine(rows)
        score = sum(change.cost for change in made) + sum(fault.weight for fault in faults)
        return Draft(score, tuple(rows), made, faults, parent.accepted, parent.ties)

    def _swapped(self, draft: Draft, made: Change, other: Change) -> Draft:
        changes = [other if change is made else change for change in draft.changes]
        return self._draft(self._blank._replace(ties=draft.ties), changes)

    def _rivals(self, drafts: list[Draft]) -> Iterator[Draft]:
        best, *others = drafts
        last = {change.row: change for change in best.changes}
        for made, other in best.ties:
            if last.get(made.row) is made and not _are_alike(made.facts, other.facts):
                others.append(self._swapped(best, made, other))
        tied = {_texts(draft): draft for draft in others if draft.score == best.score}
        conduct = behaviour(best.rows) if tied else None
        return (draft for draft in tied.values() if behaviour(draft.rows) != conduct)

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _BUDGET:
            raise _Exhausted


def _are_alike(one: Facts, other: Facts) -> bool:
    return (one.number, one.statement) == (other.number, other.statement)


def _with_ties(children: Mapping[Change, Draft]) -> list[Draft]:
    """Each draft notes its equals, so that a tie is not forgotten when they are dropped."""
    return [
        draft._replace(
            ties=draft.ties
            + tuple(
                (change, other)
                for other, sibling in children.items()
                if other is not change and sibling.score == draft.score
            )
        )
        for change, draft in children.items()
    ]


def _key(fault: Fault) -> tuple[Origin, str]:
    return fault.spot.facts.entry.origin, fault.message


def _next_fault(draft: Draft) -> Fault | None:
    open_faults = (fault for fault in draft.faults if fault.spot.facts.statement)
    weighty = (fault for fault in open_faults if fault.weight >= LIKELY)
    return next((fault for fault in weighty if _key(fault) not in draft.accepted), None)


def _texts(draft: Draft) -> frozenset[tuple[int, str]]:
    return frozenset((change.row, draft.rows[change.row].entry.text) for change in draft.changes)


def _rank(draft: Draft) -> tuple[int, list[tuple[int, str]]]:
    return draft.score, sorted(_texts(draft))
