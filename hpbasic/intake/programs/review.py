"""Everything that can be said against a listing without running it."""

from __future__ import annotations

from collections.abc import Iterator

from hpbasic.errors import HpBasicError, Origin
from hpbasic.intake.entries import Entry, Note, entries_of
from hpbasic.intake.programs.cautions import cautions
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.repair.evidence import examine, standing
from hpbasic.intake.repair.facts import Facts
from hpbasic.intake.repair.faults import CERTAIN, LIKELY
from hpbasic.intake.repair.segments import is_segment, why_a_segment
from hpbasic.runtime.memory.declarations import survey
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.listing import whole_line
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.statements.control import Rem

_NO_SIZE = 38


def review(listing: Listing, name: str) -> list[Note]:
    """In the order of the file. Each is of the kind error, repaired, warning or note."""
    entries = listing.entries if listing.faults else entries_of(listing.program.lines, name)
    # What a refused line or a linked file declares, sets or reads is not known.
    rows = [Facts(entry) for entry in entries]
    is_part = listing.tape is not None and listing.tape.is_part
    complete = not (is_part or is_segment(standing(rows)) or any(one.refused for one in entries))
    errors = {(error.number, error.origin, error.column): error for error in listing.faults}
    for error in survey(entry.line for entry in entries if entry.line).faults:
        if complete or error.number != _NO_SIZE:
            errors.setdefault((error.number, error.origin, error.column), error)
    notes = [*listing.notes, *(_as_note(error, name) for error in errors.values())]
    told = {(note.origin, note.column) for note in listing.notes if note.kind == "warning"}
    for finding in () if is_part else _findings(rows):
        if finding.kind == "error" or (finding.origin, finding.column) not in told:
            notes.append(finding)
    if listing.program.strict:
        notes = [note for note in notes if note.kind == "error"]
    return sorted(dict.fromkeys(notes), key=lambda note: (note.origin, note.column or 0))


def review_program(program: Program, name: str) -> list[Note]:
    """As `review`, in line order, for a program in memory. Nothing is repaired."""
    notes = review(Listing(program, [], cautions(program.lines, name), []), name)
    return sorted(notes, key=lambda note: note.line or 0)


def fixed_text(listing: Listing) -> list[str]:
    """The lines with every repair that could be made, as they were typed.

    A scanner's blanks, small letters and odd brackets mean nothing, so a scan is set out as LIST
    would set it out.
    """
    entries = listing.entries if listing.faults else entries_of(listing.program.lines, "")
    kept = (entry for entry in entries if entry.line or entry.refused)
    return [_tidied(entry) if listing.is_scan else entry.text.strip() for entry in kept]


def _tidied(entry: Entry) -> str:
    if entry.line and not isinstance(entry.line.statement, Rem):
        listed = whole_line(entry.line).rstrip()
        if squeeze(listed) == squeeze(entry.text):
            return listed
    return entry.text.strip()


def _as_note(error: HpBasicError, name: str) -> Note:
    message = f"{error}; {error.hint}" if error.hint else str(error)
    return Note(error.origin or Origin(name, 1), error.line, error.column, message, "error")


def _findings(rows: list[Facts]) -> Iterator[Note]:
    lines = standing(rows)
    if sign := why_a_segment(lines):
        yield lines[0].entry.note(
            f"this listing {sign}; it cannot run alone, so it was checked as a segment that gets "
            "its variables from another file"
        )
    complete = not any(facts.entry.refused for facts in rows)
    for fault in examine(rows):
        if fault.weight in (CERTAIN, LIKELY) and (complete or fault.wanted.isdigit()):
            kind = "error" if fault.weight == CERTAIN else "warning"
            yield fault.spot.facts.entry.note(fault.message, fault.spot.start, kind)
