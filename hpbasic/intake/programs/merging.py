"""Type a file of changes in over a program that is already in memory."""

from __future__ import annotations

from typing import NamedTuple

from hpbasic.errors import HpBasicError
from hpbasic.intake.entries import Note, on_machine
from hpbasic.intake.programs.documents import find_changes
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.tree.line import Line


class Merged(NamedTuple):
    """How many lines were stored or deleted, those that were refused, and what there is to tell."""

    lines: int
    faults: list[HpBasicError]
    notes: list[Note]


def merge_text(program: Program, text: str, name: str, *, disc: bool = False) -> Merged:
    """Change the program in place. A line number that stands alone deletes that line."""
    changes = find_changes(text, name)
    lines = {line.number: line for line in program.lines}
    faults = []
    for entry in (on_machine(entry, disc=disc) for entry in changes.entries):
        if isinstance(entry.outcome, Line):
            lines[entry.outcome.number] = entry.outcome
        elif isinstance(entry.outcome, int):
            lines.pop(entry.outcome, None)
        else:
            faults.append(entry.outcome)
    program.replace_all(lines.values())
    return Merged(len(changes.entries) - len(faults), faults, changes.notes)
