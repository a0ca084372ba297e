"""From the text of a listing to a program, with all that was refused, lost or changed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hpbasic.errors import HpBasicError, Origin, UsageError
from hpbasic.intake.documents import find_changes, find_listing, no_program
from hpbasic.intake.encoding import split_rows
from hpbasic.intake.entries import LINE_WIDTH, Entry, Note, enter
from hpbasic.intake.wording import quoted
from hpbasic.runtime.declarations import survey
from hpbasic.runtime.program import Program
from hpbasic.syntax.line import Line
from hpbasic.syntax.statements.matrix import MatTranspose

MAX_ROWS = 50_000


class Listing(NamedTuple):
    program: Program
    faults: list[HpBasicError]
    notes: list[Note]


def read_listing(
    text: str,
    name: str,
    *,
    strict: bool = False,
    repair: bool = False,
    listing: int | None = None,
    merges: Sequence[tuple[str, str]] = (),
) -> Listing:
    """Type in a listing, and then each of `merges`, a text and its name, over it."""
    for source, source_name in ((text, name), *merges):
        if max(source.count("\n"), source.count("\r")) > MAX_ROWS:
            raise UsageError(f"{source_name} is too long: the limit is {MAX_ROWS} rows")
    if strict:
        return _store(_as_typed(text, name, listing, merges), strict=True)

    found = find_listing(text, name, listing)
    entries, notes = _standing(found.entries, found.notes)
    for merge in merges:
        changes = find_changes(*merge)
        changed, notes = _standing(changes.entries, notes + changes.notes, deleting=True)
        replaced = {entry.number for entry in changed}
        entries = [entry for entry in entries if entry.number not in replaced] + changed
    result = _store(entries, strict=False)
    notes += [note for entry in entries for note in _losses(entry)]
    return result._replace(notes=sorted(notes, key=lambda note: note.origin))


def _as_typed(
    text: str, name: str, listing: int | None, merges: Sequence[tuple[str, str]]
) -> list[Entry]:
    if not text.strip():
        raise no_program(text, name)
    entries = _typed_rows(text, name)
    if listing is not None:
        chosen = find_listing(text, name, listing).entries
        first, last = chosen[0].origin, chosen[-1].origin
        entries = [entry for entry in entries if first <= entry.origin <= last]
    return entries + [entry for merge in merges for entry in _typed_rows(*merge)]


def _typed_rows(text: str, name: str) -> list[Entry]:
    rows = enumerate((row[:LINE_WIDTH] for row in split_rows(text)), 1)
    return [enter(row, Origin(name, number)) for number, row in rows if row.strip(" ")]


def _standing(
    entries: list[Entry], notes: list[Note], *, deleting: bool = False
) -> tuple[list[Entry], list[Note]]:
    """The entries of one file that no later one replaces, and the notes with those that are."""
    latest: dict[int | Origin, Entry] = {}
    notes = list(notes)
    for entry in entries:
        key = entry.origin if entry.refused or entry.number is None else entry.number
        earlier = latest.get(key)
        if earlier and earlier.line and not (deleting and entry.line is None):
            fate = "is typed again, which replaces" if entry.line else "stands alone, which deletes"
            notes.append(
                entry.note(
                    f"line number {key} {fate} {quoted(earlier.text)} of row {earlier.origin.row}"
                )
            )
        latest[key] = entry
    return list(latest.values()), notes


def _store(entries: list[Entry], *, strict: bool) -> Listing:
    program = Program(strict=strict)
    faults: list[HpBasicError] = []
    # COM must be typed first, which in a listing that is out of order it may not be.
    for entry in entries if strict else sorted(entries, key=lambda entry: entry.number or 0):
        try:
            if isinstance(entry.outcome, Line):
                program.store(entry.outcome)
            elif isinstance(entry.outcome, int):
                program.delete(entry.outcome)
            else:
                faults.append(entry.outcome)
        except HpBasicError as error:
            error.text, error.origin = entry.text, entry.origin
            faults.append(error)
    return Listing(program, faults, [])


def _losses(entry: Entry) -> Iterator[Note]:
    """What the machine would lose from this line without a word."""
    if entry.line is None:
        return
    if len(entry.text.strip()) > LINE_WIDTH:
        yield entry.note(
            f"line {entry.number} has {len(entry.text.strip())} characters and is kept whole; "
            f"the machine takes only the first {LINE_WIDTH}",
            LINE_WIDTH,
        )
    statement = entry.line.statement
    if isinstance(statement, MatTranspose) and statement.dropped:
        yield entry.note(
            f"line {entry.number} only transposes: {quoted(statement.dropped)} after "
            f"TRN({statement.source.name}) is ignored, as on the machine"
        )
