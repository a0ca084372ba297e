"""The whole grammar, and the error that is due where each symbol is missing."""

from __future__ import annotations

from types import ModuleType

from hpbasic.syntax.parsing import phrases
from hpbasic.syntax.statements.catalog import MODULES, declared
from hpbasic.syntax.statements.output import Calculation
from hpbasic.syntax.tree.node import Node
from hpbasic.syntax.tree.notation import Rule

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


def _phrases(module: ModuleType) -> list[Rule]:
    """The rules that a module holds, singly or in tuples."""
    values = [value for value in vars(module).values() if isinstance(value, tuple)]
    groups = [(value,) if isinstance(value, Rule) else value for value in values]
    return [found for group in groups for found in group if isinstance(found, Rule)]


SOURCES: tuple[Rule | type[Node], ...] = (
    *_START,
    *_phrases(phrases),
    *(kind for module in MODULES for kind in declared(module)),
    *(phrase for module in MODULES for phrase in _phrases(module)),
)


def head_and_body(source: Rule | type[Node]) -> tuple[str, str]:
    return (source.head, source.body) if isinstance(source, Rule) else (source.phrase, source.rule)
