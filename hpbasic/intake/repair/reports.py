"""Put the outcome of the search into words: the changes made, and those left in doubt."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hpbasic.errors import ProgramError
from hpbasic.intake.entries import Entry, Note
from hpbasic.intake.repair.faults import CERTAIN
from hpbasic.intake.repair.lookalikes import Habits
from hpbasic.intake.repair.readings import Reading
from hpbasic.intake.repair.search import Draft

_MANY_REPAIRS = 10  # lines


def repair_note(before: Entry, reading: Reading, reason: str) -> Note:
    """The note for one change to a line."""
    after = reading.entry
    message = f"line {after.number}: {', '.join(map(str, reading.edits))}, because {reason}"
    note = after.note(message, reading.edits[0].column, "repaired")
    return note._replace(before=before.text.strip(), after=after.text.strip())


def unseen_misreadings(notes: Sequence[Note], habits: Habits) -> list[Note]:
    """A warning for a scan so poor that it must also have misreadings which leave no trace."""
    repaired = sorted({note.origin for note in notes if note.kind == "repaired"})
    if not habits.is_scan or len(repaired) < _MANY_REPAIRS:
        return []
    pairs = [f"{new} as {old}" for old, new in sorted(habits.confusions) if (old + new).isalnum()]
    habit = f" (it often has {', '.join(pairs)})" if pairs else ""
    message = (
        f"{len(repaired)} lines were repaired{habit}; a misreading that still makes sense cannot "
        "be seen, so compare the numbers and subscripts with the page"
    )
    return [Note(repaired[-1], None, None, message)]


def doubts(
    entries: Sequence[Entry], best: Draft, rivals: Sequence[Draft]
) -> tuple[list[ProgramError], set[int]]:
    """An error for each choice that the evidence leaves open, and the rows that they concern."""
    errors = []
    unsure: set[int] = set()
    for rows, rival in sorted(((_differing(best, one), one) for one in rivals), key=_fewest_rows):
        if not unsure.issuperset(rows):
            errors.append(_doubt(entries, rows, best, rival))
            unsure.update(rows)
    return errors, unsure


def misled(entries: Sequence[Entry], draft: Draft) -> Iterator[int]:
    """Refused lines whose change only trades the refusal for an error at the same place."""
    certain = {
        (fault.spot.facts, fault.spot.start + offset)
        for fault in draft.faults
        if fault.weight == CERTAIN and fault.wanted
        for offset in range(len(fault.wanted.removesuffix("[]")))
    }
    for row, reading, _, _ in draft.changes:
        places = ((draft.rows[row], edit.column) for edit in reading.edits if edit.new)
        if entries[row].refused and not certain.isdisjoint(places):
            yield row


def _differing(one: Draft, other: Draft) -> list[int]:
    pairs = enumerate(zip(one.rows, other.rows, strict=True))
    return [row for row, (first, second) in pairs if first.entry.text != second.entry.text]


def _fewest_rows(pair: tuple[list[int], Draft]) -> tuple[int, list[int]]:
    return len(pair[0]), pair[0]


def _doubt(entries: Sequence[Entry], rows: list[int], one: Draft, other: Draft) -> ProgramError:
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
