"""Warnings about a legal program that is likely to print something other than its author meant.

They are given before every run, so they are few and quick to find. `review` finds much more.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hpbasic.errors import Origin
from hpbasic.intake.entries import Note, entries_of
from hpbasic.intake.repair.lookalikes import look_alike
from hpbasic.syntax.statements.control import For, Next
from hpbasic.syntax.tree.expressions import ArrayName, Scalar
from hpbasic.syntax.tree.line import Line


def cautions(lines: Sequence[Line], name: str) -> list[Note]:
    """The warnings for a program. Lines that came from no file are placed in `name`."""
    notes = list(_loops_that_read_their_variable(lines, name))
    if _may_have_misread_result(lines):
        from hpbasic.intake.repair.suspicions import misread_results

        notes += misread_results(entries_of(lines, name))
    return notes


def _may_have_misread_result(lines: Sequence[Line]) -> bool:
    """A quick test: a result that no later line reads, whose name resembles another result's."""
    # Each variable is a name, and whether it is a simple variable.
    assigned: set[tuple[str, bool]] = set()
    pending: set[tuple[str, bool]] = set()  # set, and not read since
    unread: set[tuple[str, bool]] = set()  # set again while pending
    for line in lines:
        statement = line.statement
        pending -= {(node.name, isinstance(node, Scalar)) for node in statement.reads()}
        for node in statement.sets():
            key = node.name, isinstance(node, Scalar)
            assigned.add(key)
            if isinstance(node, Scalar | ArrayName) and not isinstance(statement, For | Next):
                unread |= {key} & pending
                pending.add(key)
    return any(
        is_scalar == also_scalar and name[1:] == other[1:] and look_alike(name[0], other[0])
        for name, is_scalar in unread | pending
        for other, also_scalar in assigned
    )


def _loops_that_read_their_variable(lines: Sequence[Line], name: str) -> Iterator[Note]:
    for row, line in enumerate(lines, 1):
        loop = line.statement
        if not isinstance(loop, For) or loop.start == loop.variable:
            continue  # FOR I=I TO I+3 means the same whichever value of I is read
        variable = loop.variable.name
        for part, expression in (("limit", loop.limit), ("step", loop.step)):
            uses = (
                [node for node in expression.walk() if node == loop.variable] if expression else []
            )
            if uses:
                message = (
                    f"the {part} of the FOR in line {line.number} uses {variable} itself, but the "
                    f"machine gives {variable} its starting value before it reads the {part}; "
                    f"copy {variable} to another variable first, and use that"
                )
                yield Note(line.origin or Origin(name, row), line.number, uses[0].column, message)
