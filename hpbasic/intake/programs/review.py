"""Everything that can be said against a listing without running it."""

from __future__ import annotations

from collections.abc import Iterator

from hpbasic.errors import HpBasicError, Origin
from hpbasic.intake.entries import Entry, Note, entries_of
from hpbasic.intake.programs.cautions import cautions
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.repair.evidence import examine
from hpbasic.intake.repair.facts import Facts
from hpbasic.intake.repair.faults import CERTAIN, LIKELY
from hpbasic.runtime.memory.declarations import survey
from hpbasic.runtime.memory.program import Program

_NO_SIZE = 38


def review(listing: Listing, name: str) -> list[Note]:
    """In the order of the file. Each is of the kind error, repaired, warning or note."""
    entries = listing.entries if listing.faults else entries_of(listing.program.lines, name)
    # What a refused line or a linked file declares, sets or reads is not known.
    is_part = listing.tape is not None and listing.tape.is_part
    complete = not is_part and not any(entry.refused for entry in entries)
    errors = {(error.number, error.origin, error.column): error for error in listing.faults}
    for error in survey(entry.line for entry in entries if entry.line).faults:
        if complete or error.number != _NO_SIZE:
            errors.setdefault((error.number, error.origin, error.column), error)
    notes = [*listing.notes, *(_as_note(error, name) for error in errors.values())]
    notes += () if is_part else _findings(entries, complete)
    if listing.program.strict:
        notes = [note for note in notes if note.kind == "error"]
    return sorted(dict.fromkeys(notes), key=lambda note: (note.origin, note.column or 0))


def review_program(program: Program, name: str) -> list[Note]:
    """As `review`, in line order, for a program in memory. Nothing is repaired."""
    notes = review(Listing(program, [], cautions(program.lines, name), []), name)
    return sorted(notes, key=lambda note: note.line or 0)


def fixed_text(listing: Listing) -> list[str]:
    """The lines as they were typed, with every repair that could be made."""
    if listing.faults:
        return [entry.text.strip() for entry in listing.entries if entry.line or entry.refused]
    return [entry.text.strip() for entry in entries_of(listing.program.lines, "")]


def _as_note(error: HpBasicError, name: str) -> Note:
    message = f"{error}; {error.hint}" if error.hint else str(error)
    return Note(error.origin or Origin(name, 1), error.line, error.column, message, "error")


def _findings(entries: list[Entry], complete: bool) -> Iterator[Note]:
    for fault in examine([Facts(entry) for entry in entries]):
        if fault.weight in (CERTAIN, LIKELY) and (complete or fault.wanted.isdigit()):
            kind = "error" if fault.weight == CERTAIN else "warning"
            yield fault.spot.facts.entry.note(fault.message, fault.spot.start, kind)
