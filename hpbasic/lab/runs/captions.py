"""What a program calls the numbers that it prints."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

from hpbasic.runtime.io.writers import NUMERIC_FIELDS
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.listing import listed, listed_line, whole_line
from hpbasic.syntax.statements.matrix import MatPrint
from hpbasic.syntax.statements.output import Field, Format
from hpbasic.syntax.tree.expressions import Expression, Item, Text
from hpbasic.syntax.tree.line import Line

# The words before a number, back to a wide gap or a comma, if they do not end in an operator.
_CAPTION = re.compile(r"(?:^|\s\s|[,;:]\s*)\s*([A-Za-z](?:[^\s,;:=]| (?! )){0,19}?)\s*[=:]?\s*$")


class Caption(NamedTuple):
    expression: str
    words: str = ""  # the text printed before it

    def __str__(self) -> str:
        same = self.words.upper() in ("", self.expression)
        return self.expression if same else f"{self.expression} ({self.words})"


def shown_line(line: Line) -> str:
    """As it was typed, but a secured line stays secret."""
    return listed_line(line) if line.secured else line.text.strip() or whole_line(line)


def captions(line: Line, program: Program) -> list[Caption]:
    """One for each number in the line's list; a single one for a line that has no such list."""
    statement = line.statement
    if line.secured:
        return [Caption("*")]
    if isinstance(statement, MatPrint):
        return [Caption("MAT " + ",".join(array.name for array in statement.arrays))]
    fields: Sequence[Field] = ()
    if (target := getattr(statement, "format", None)) and program.get(line.number) == line:
        found = program.get(target.number)
        if found and isinstance(found.statement, Format) and not found.secured:
            fields = found.statement.specifications
    return [*_of_items(getattr(statement, "items", ()), fields)] or [Caption("")]


def words_for(name: str, program: Program) -> str:
    """What is first printed before the variable `name`, if that says more than its name."""
    found = (caption for line in program.lines for caption in captions(line, program))
    named = (each.words for each in found if each.expression == name and str(each) != name)
    return next(named, "")


def _of_items(items: Sequence[object], fields: Sequence[Field]) -> Iterator[Caption]:
    slots = cycle([*_slots(fields, len(items))] or [("F", "")])
    before = ""
    for node in (item.value for item in items if isinstance(item, Item)):
        if isinstance(node, Text):
            before = node.value
        elif isinstance(node, Expression):
            kind, text = next(slots)
            found = _CAPTION.search(text or before)
            words = found[1] if found and found[1][-1] not in "+-*/(" else ""
            before = ""
            if kind != "B":
                yield Caption(listed(node), words)


def _slots(fields: Sequence[Field], most: int) -> Iterator[tuple[str, str]]:
    """The kind of each field that takes a number, and the text just before it."""
    before = ""
    for field in fields:
        if field.kind in NUMERIC_FIELDS:
            for _ in range(min(field.repeat or 1, most)):
                yield field.kind, before
                before = ""
        elif field.kind != "X":
            before = field.text
