"""From the text of a listing to a program, with all that was refused, lost or changed."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from hpbasic.errors import HpBasicError, Origin, UsageError
from hpbasic.intake.entries import Entry, Note, enter, on_machine
from hpbasic.intake.programs.cautions import cautions
from hpbasic.intake.programs.damage import mend
from hpbasic.intake.programs.documents import find_changes, find_listing, no_program
from hpbasic.intake.programs.shapes import is_legible
from hpbasic.intake.text.encoding import split_rows
from hpbasic.intake.text.typography import typed
from hpbasic.intake.text.wording import quoted
from hpbasic.runtime.memory.declarations import survey
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.statements.matrix import MatTranspose
from hpbasic.syntax.tree.limits import LINE_WIDTH, MAX_LENGTH
from hpbasic.syntax.tree.line import Line

if TYPE_CHECKING:
    from hpbasic.runtime.machine import Machine

MAX_ROWS = 50_000


class Medium(Protocol):
    """The cassette or disc that a listing was read from."""

    @property
    def keys(self) -> Mapping[int, Program | str]:
        """What each function key holds, if the file is one of keys."""

    @property
    def is_part(self) -> bool:
        """Whether variables, lines and functions may reach the program from other files."""

    def install(self, machine: Machine) -> None:
        """Leave the machine as loading the file would."""

    def select(self, machine: Machine) -> None:
        """Make the chosen key's program the one that RUN starts."""


class Listing(NamedTuple):
    """A program as it was read, with the lines that were refused and all there is to tell."""

    program: Program
    faults: list[HpBasicError]
    notes: list[Note]
    entries: list[Entry]  # the lines as text, with every repair that could be made
    tape: Medium | None = None
    is_whole_file: bool = False  # writing the program over its file would lose nothing
    is_scan: bool = False  # its faults showed that it was scanned, or the user said so

    def install(self, machine: Machine) -> None:
        """Put a copy into the machine: the program, or a cassette's keys."""
        if self.tape:
            self.tape.install(machine)
        if not (self.tape and self.tape.keys):
            machine.memory.replace(lines=self.program.lines)
        machine.executor.lines_changed()


def read_listing(
    text: str,
    name: str,
    *,
    strict: bool = False,
    repair: bool = False,
    listing: int | None = None,
    merges: Sequence[tuple[str, str]] = (),
    suspected: Collection[Origin] = (),
    disc: bool = False,
) -> Listing:
    """Type in a listing and repair it, and then type each of `merges` over it.

    A merge is a text and its name. The `suspected` rows are known to be doubtfully scanned.
    `disc` says whether the mass memory ROM is plugged in.
    """
    for source in ((text, name), *merges):
        _check_length(*source)
    if strict:
        stored = _store(_as_typed(text, name, listing, merges), strict=True, disc=disc)
        uncut = max(map(len, split_rows(text))) <= LINE_WIDTH
        return stored._replace(is_whole_file=uncut and not merges and _fills(stored, text))

    found = find_listing(text, name, listing)
    changes = [find_changes(*merge) for merge in merges]
    mended = mend(found.entries, [one.entries for one in changes], repair, suspected)
    result = _load(mended.entries, disc)
    notes = [*found.notes, *(note for one in changes for note in one.notes), *mended.notes]
    notes += result.notes
    faults, refused = result.faults, _count_unreadable(mended.entries)
    if mended.doubts:
        faults = [*(faults or survey(result.program.lines).faults), *mended.doubts]
    if found.rest.are_most(refused) and (listing is None or faults or not result.program.lines):
        faults = [found.rest.error(refused, name), *faults]
    else:
        notes += found.rest.summary()
    result = result._replace(
        faults=faults, notes=sorted(notes, key=lambda note: note.origin), is_scan=mended.is_scan
    )
    return result._replace(is_whole_file=not merges and _fills(result, text))


def read_draft(text: str, name: str, *, disc: bool = False) -> Listing:
    """Type in every row that is not blank, as in an editor. Nothing is skipped or repaired."""
    _check_length(text, name)
    rows = enumerate(map(typed, split_rows(text)), 1)
    draft = _load(
        [enter(row.rstrip(), Origin(name, place)) for place, row in rows if row.strip()], disc
    )
    return draft._replace(notes=draft.notes + cautions(draft.program.lines, name))


def _count_unreadable(entries: list[Entry]) -> int:
    """A line in another BASIC is refused, but it is not unreadable."""
    refused = [entry.text[:MAX_LENGTH] for entry in entries if entry.refused]
    if not refused:
        return 0
    from hpbasic.syntax.parsing.hints import is_foreign

    return sum(not (is_foreign(text) and is_legible(text)) for text in refused)


def _check_length(text: str, name: str) -> None:
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise UsageError(f"{name} is too long: the limit is {MAX_ROWS} rows")


def _fills(listing: Listing, text: str) -> bool:
    """Whether each row of the text that is not blank became a line, and was not repaired."""
    rows = sum(bool(row.strip()) for row in split_rows(text))
    repaired = any(note.kind == "repaired" for note in listing.notes)
    return rows == len(listing.program.lines) and not repaired


def _load(entries: list[Entry], disc: bool) -> Listing:
    latest: dict[int | Origin, Entry] = {}
    notes = []
    for entry in entries:
        key = entry.origin if entry.refused or entry.number is None else entry.number
        if (earlier := latest.get(key)) and earlier.line:
            fate = "is typed again, which replaces" if entry.line else "stands alone, which deletes"
            lost = f"{quoted(earlier.text)} of row {earlier.origin.row}"
            notes.append(entry.note(f"line number {key} {fate} {lost}"))
        latest[key] = entry
    # COM must be typed first, which in a listing that is out of order it may not be.
    standing = sorted(latest.values(), key=lambda entry: entry.number or 0)
    notes += [note for entry in standing for note in _losses(entry)]
    return _store(standing, strict=False, disc=disc)._replace(notes=notes)


def _as_typed(
    text: str, name: str, listing: int | None, merges: Sequence[tuple[str, str]]
) -> list[Entry]:
    if not text.strip():
        raise no_program(text, name)
    entries = _typed_rows(text, name)
    if listing is not None:
        chosen = find_listing(text, name, listing).entries
        if chosen:
            first, last = chosen[0].origin, chosen[-1].origin
            entries = [entry for entry in entries if first <= entry.origin <= last]
    return entries + [entry for merge in merges for entry in _typed_rows(*merge)]


def _typed_rows(text: str, name: str) -> list[Entry]:
    rows = enumerate((row[:LINE_WIDTH] for row in split_rows(text)), 1)
    return [enter(row, Origin(name, number)) for number, row in rows if row.strip(" ")]


def _store(entries: list[Entry], *, strict: bool, disc: bool) -> Listing:
    entries = [on_machine(entry, disc=disc) for entry in entries]
    program = Program(strict=strict)
    faults: list[HpBasicError] = []
    for entry in entries:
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
    return Listing(program, faults, [], entries)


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
