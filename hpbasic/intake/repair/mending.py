"""Decide whether a listing is a scan, and mend as much of it as that allows.

In any listing, a refused line is mended unless it is a person's slip. Only in a scan is a line
changed that the machine accepts.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import islice

from hpbasic.errors import HpBasicError, Origin
from hpbasic.intake.entries import Entry, Note, Repair, enter
from hpbasic.intake.repair.evidence import refusals
from hpbasic.intake.repair.facts import Facts
from hpbasic.intake.repair.faults import FATAL, Fault
from hpbasic.intake.repair.habits import learn, string_letters
from hpbasic.intake.repair.line_numbers import renumbered
from hpbasic.intake.repair.lookalikes import CLOSE, Habits
from hpbasic.intake.repair.readings import Reader, Reading
from hpbasic.intake.repair.reports import doubts, misled, repair_note, unseen_misreadings
from hpbasic.intake.repair.search import Change, Option, Outcome, Permit, search
from hpbasic.intake.repair.segments import MISREAD_DIGITS, is_cut_short
from hpbasic.intake.repair.signs import (
    has_misread_keyword,
    is_idle_declaration,
    reveals_scan,
    rows_show_scan,
)
from hpbasic.intake.repair.slips import Slips
from hpbasic.intake.repair.specks import doubled_minus, silent_tail
from hpbasic.intake.repair.vocabulary import Vocabulary

_SAMPLE = 25  # refused lines
_MANY_REFUSED = 6  # With so many refused lines, each is first searched quickly.


def repair(
    entries: Sequence[Entry],
    *,
    is_scan: bool = False,
    trusted: Collection[Origin] = (),
    suspected: Collection[Origin] = (),
) -> Repair:
    """Mend a listing, which is judged to be a scan or not unless `is_scan` says that it is one.

    The `trusted` rows are never changed. The `suspected` ones are treated as scanned in any case.
    """
    typed = _Mender(entries, trusted, suspected, is_scan=False)
    if not is_scan and not typed.shows_scan():
        outcome = typed.weigh()
        changes, rows = outcome.best.changes, outcome.best.rows
        if not any(reveals_scan(one, Facts(entries[one.row]), rows) for one in changes):
            return typed.report(outcome)
    scanned = _Mender(entries, trusted, suspected, is_scan=True)
    return scanned.report(scanned.weigh())


class _Mender:
    """One attempt at a listing, which is taken either for typed or for scanned."""

    def __init__(
        self,
        entries: Sequence[Entry],
        trusted: Collection[Origin],
        suspected: Collection[Origin],
        *,
        is_scan: bool,
    ) -> None:
        self._entries = list(entries)
        self._trusted, self._suspected = trusted, suspected
        self._habits = Habits(string_letters(entries), is_scan)
        self._reader = Reader(hasty=sum(entry.refused for entry in entries) >= _MANY_REFUSED)
        self._notes: list[Note] = []
        self._settled: list[tuple[Entry, Reading]] = []  # changes made before the search
        self._withheld: list[tuple[Entry, Reading]] = []  # slips, with the readings not taken
        self._readings: dict[int, list[Reading]] = {}  # of refused lines, by row

    def shows_scan(self) -> bool:
        """Whether the refused lines have faults that only a scanner makes."""
        self._mend_numbers()
        if rows_show_scan(self._settled, self._read_refused()):
            return True
        return any(has_misread_keyword(*pair) for pair in self._withheld)

    def weigh(self) -> Outcome:
        """Make the changes that are beyond doubt, and search among the others."""
        if self._habits.is_scan:
            self._mend_numbers()
            self._learn_habits()
            self._clean()
        rows = [Facts(entry) for entry in self._entries]
        return search(rows, self._options(rows), self._habits, self._permit(rows))

    def report(self, outcome: Outcome) -> Repair:
        """The entries and notes of the best draft, less the changes that are in doubt."""
        entries, best = self._entries, outcome.best
        questions, unsure = doubts(entries, best, outcome.rivals)
        unsure.update(misled(entries, best))
        mended, notes = list(entries), list(self._notes)
        for row, reading, reason, _ in best.changes:
            if row not in unsure:
                notes.append(repair_note(mended[row], reading, reason))
                mended[row] = reading.entry
        for entry, reading in self._withheld:
            _suggest_repair(entry, reading)
        if self._reader.is_exhausted or not outcome.finished:
            notes.append(
                entries[0].note("the search for repairs reached its limit and was cut short")
            )
        notes += unseen_misreadings(notes, self._habits)
        return Repair(mended, notes, questions, self._habits.is_scan)

    def _settle(self, row: int, reading: Reading, reason: str) -> None:
        entry = self._entries[row]
        if entry.origin not in self._trusted:
            self._notes.append(repair_note(entry, reading, reason))
            self._settled.append((entry, reading))
            self._entries[row] = reading.entry

    def _mend_numbers(self) -> None:
        for row, reading, reason in list(renumbered(self._entries, self._habits.is_scan)):
            entry = self._entries[row]
            if self._habits.is_scan or not _is_remark(entry.text):
                self._settle(row, reading, reason)

    def _read_refused(self) -> Iterable[tuple[Entry, Reading]]:
        """Each refused line that is no slip, with its cheapest reading."""
        slips = Slips(self._entries, Vocabulary(map(Facts, self._entries)))
        for row, entry in enumerate(self._entries):
            if not entry.refused or entry.origin in self._trusted:
                continue
            is_scanned = self._habits.is_scan or entry.origin in self._suspected
            found = self._reader.readings(entry, self._habits._replace(is_scan=is_scanned))
            credible = [one for one in found if is_scanned or not slips.is_slip(entry, one)]
            if credible and credible[0].cost == found[0].cost:
                self._readings[row] = credible
                yield entry, credible[0]
            elif found:
                self._withheld.append((entry, found[0]))

    def _learn_habits(self) -> None:
        """Read some refused lines, and then all of them with what those have taught."""
        sample = islice(self._read_refused(), _SAMPLE)
        self._habits = learn(self._habits, [*self._settled, *sample])
        self._habits = learn(self._habits, [*self._settled, *self._read_refused()])

    def _clean(self) -> None:
        for row, entry in enumerate(self._entries):
            if (clean := self._cleaned(Reading(entry, ()))).edits:
                self._settle(row, clean, "this scan has many such marks")

    def _cleaned(self, reading: Reading) -> Reading:
        """The reading less the stray marks that the machine would accept."""
        for find in (silent_tail, doubled_minus):
            entry = reading.entry
            edit = find(entry, self._habits)
            if edit and (shorter := enter(edit.applied(entry.text), entry.origin)).line:
                reading = Reading(shorter, (*reading.edits, edit))
        return reading

    def _options(self, rows: list[Facts]) -> dict[int, list[Option]]:
        choices = {}
        for row, readings in self._readings.items():
            [refusal] = refusals([rows[row]])
            tidy = map(self._cleaned, readings)
            choices[row] = [Change(row, one, refusal.message, Facts(one.entry)) for one in tidy]
        cheapest = {row: changes[0].facts for row, changes in choices.items()}
        vocabulary = Vocabulary(cheapest.get(row, facts) for row, facts in enumerate(rows))
        return {row: _ranked(changes, vocabulary) for row, changes in choices.items()}

    def _permit(self, rows: list[Facts]) -> Permit:
        lacks_lines = is_cut_short(rows)

        def permit(old: Facts, new: Facts, fault: Fault) -> bool:
            origin = old.entry.origin
            may_be_elsewhere = fault.weight < FATAL and fault.wanted not in ("", *MISREAD_DIGITS)
            if origin in self._trusted or (lacks_lines and may_be_elsewhere):
                return False
            is_scanned = self._habits.is_scan or origin in self._suspected
            return is_scanned or is_idle_declaration(old, new, fault, rows)

        return permit


def _ranked(changes: list[Change], vocabulary: Vocabulary) -> list[Option]:
    """One option for each statement, the likeliest first. Changes may differ only in brackets."""
    distinct: dict[object, Change] = {}
    for change in sorted(changes, key=lambda one: (one.facts.oddness, one.cost)):
        distinct.setdefault((change.facts.number, change.facts.statement), change)
    options = (
        Option(one.cost + vocabulary.strangeness(one.facts), one) for one in distinct.values()
    )
    return sorted(options, key=lambda option: option.estimate)


def _is_remark(text: str) -> bool:
    """In other BASICs, an apostrophe straight after the number makes the line a remark."""
    return bool(re.match(" *[0-9]+'", text))


def _suggest_repair(entry: Entry, reading: Reading) -> None:
    refusal = entry.outcome
    if isinstance(refusal, HpBasicError) and (reading.cost <= CLOSE or not refusal.hint):
        advice = f"if this was scanned, --repair reads it as {reading.entry.text.strip()}"
        refusal.hint = "; ".join(filter(None, (refusal.hint, advice)))
