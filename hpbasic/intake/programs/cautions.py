"""Warnings about a legal program that is likely to print something other than its author meant.

They are given before every run, so they are few and quick to find. `review` finds much more.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hpbasic.errors import Origin
from hpbasic.intake.entries import Note
from hpbasic.syntax.statements.control import For
from hpbasic.syntax.tree.line import Line


def cautions(lines: Sequence[Line], name: str) -> list[Note]:
    """The warnings for a program. Lines that came from no file are placed in `name`."""
    return list(_loops_that_read_their_variable(lines, name))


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
