"""The whole grammar, and the error that is due where each symbol is missing."""

from __future__ import annotations

from typing import TypeAlias

from hpbasic.syntax.statements import phrases
from hpbasic.syntax.statements.catalog import vocabularies
from hpbasic.syntax.statements.output import Calculation
from hpbasic.syntax.tree.node import Node
from hpbasic.syntax.tree.notation import Rule

Source: TypeAlias = Rule | type[Node]  # What a production of the grammar comes from.

DUE = {
    "$": 7,
    "(": 15,
    ")": 16,
    ",": 14,
    "=": 30,
    "THEN": 24,
    "TO": 28,
    "INTEGER": 4,
    "REST": 7,
    "line": 4,
    "statement": 5,
    "expression": 6,
    "operand": 6,
    "items": 6,
    "text": 19,
    "string": 19,
    "string_value": 19,
    "variable": 26,
    "target": 26,
    "array": 26,
    "scalar": 27,
}

# The parser is given one of these first, to say what it is to read.
STORED, CALCULATED = "STORED", "CALCULATED"

_START = (
    Rule("start", f"{STORED} statement $", lambda _, statement, __: statement),
    Rule("start", f"{CALCULATED} items", lambda _, items: Calculation(items)),
)


def sources(disc: bool = False) -> tuple[Source, ...]:
    """Every rule and every class with a rule. `disc` adds those of the mass memory ROM."""
    roms = vocabularies(disc)
    return (
        *_START,
        *phrases.RULES,
        *(kind for rom in roms for kind in (*rom.parts, *rom.statements)),
        *(rule for rom in roms for rule in rom.rules),
    )


def head_and_body(source: Source) -> tuple[str, str]:
    """The name of the phrase that a source defines, and its rule."""
    return (source.head, source.body) if isinstance(source, Rule) else (source.phrase, source.rule)
