"""Repair a listing if it is damaged, and only then merge a person's own lines over it.

The order matters. New lines can hide the faults that show a listing to be a scan, while its
other misreadings remain.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from hpbasic.errors import Origin
from hpbasic.intake.entries import Entry, Repair
from hpbasic.runtime.memory.declarations import survey


def mend(
    entries: list[Entry],
    merges: Sequence[list[Entry]],
    is_scan: bool,
    suspected: Collection[Origin],
) -> Repair:
    """The listing after its repair and the merges, with no notes on lines that were replaced."""
    changes: list[Entry] = []
    for merge in merges:
        changes = _typed_over(changes, merge)
    mended = Repair(entries, [], [], False)
    if entries and (is_scan or suspected or _is_damaged(entries)):
        mended = _repaired(entries, changes, is_scan, suspected)
    whole = _typed_over(mended.entries, changes)
    gone = {entry.origin for entry in mended.entries} - {entry.origin for entry in whole}
    notes = [note for note in mended.notes if note.origin not in gone or note.kind != "repaired"]
    doubts = [doubt for doubt in mended.doubts if doubt.origin not in gone]
    if any(entry.refused for entry in changes):
        from hpbasic.intake.repair.mending import repair

        refused = {entry.origin for entry in changes if entry.refused}
        last = repair(whole, is_scan=is_scan, trusted={entry.origin for entry in whole} - refused)
        whole, notes, doubts = last.entries, notes + last.notes, doubts + last.doubts
    return Repair(whole, notes, doubts, mended.is_scan)


def _is_damaged(entries: list[Entry]) -> bool:
    """Whether the machine would refuse a line, or refuse to start the program."""
    if any(entry.refused for entry in entries):
        return True
    latest = {entry.number or 0: entry.line for entry in entries}
    return bool(survey(line for _, line in sorted(latest.items()) if line).faults)


def _repaired(
    entries: list[Entry], changes: list[Entry], is_scan: bool, suspected: Collection[Origin]
) -> Repair:
    from hpbasic.intake.repair.mending import repair
    from hpbasic.intake.repair.suspicions import lost_powers, misplaced_lines

    mended = repair(entries, is_scan=is_scan, suspected=suspected)
    # A line that repair has to leave can hide faults in others, so its replacement is used early.
    left = {doubt.line for doubt in mended.doubts}
    left |= {entry.number for entry in mended.entries if entry.refused}
    if cures := {entry.number: entry for entry in changes if entry.line and entry.number in left}:
        pairs = zip(entries, mended.entries, strict=True)
        cured = [cures.get(new.number, old) for old, new in pairs]
        trusted = {entry.origin for entry in cures.values()}
        mended = repair(cured, is_scan=mended.is_scan, trusted=trusted, suspected=suspected)
    if mended.is_scan:
        replaced = {entry.number for entry in changes}
        warnings = [*lost_powers(mended.entries, entries), *misplaced_lines(mended.entries)]
        mended.notes.extend(note for note in warnings if note.line not in replaced)
    return mended


def _typed_over(entries: list[Entry], changes: list[Entry]) -> list[Entry]:
    replaced = {entry.number for entry in changes} - {None}
    return [entry for entry in entries if entry.number not in replaced] + changes
