"""Changes the lines that a statement refers to."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from hpbasic.syntax.tree.expressions import LineReference
from hpbasic.syntax.tree.node import Statement


def references(statement: Statement) -> list[LineReference]:
    """The line numbers that a statement names."""
    return [node for node in statement.walk() if isinstance(node, LineReference)]


def renumbered(statement: Statement, mapping: Mapping[int, int]) -> Statement:
    """The statement with its line numbers mapped. One that `mapping` lacks stays as it is."""

    def moved(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(moved, value))
        if isinstance(value, LineReference) and value.number in mapping:
            return value.replace(number=mapping[value.number])
        return value

    # A reference is always a field of the statement itself, or an item of one.
    return statement.replace(**{name: moved(getattr(statement, name)) for name in statement.fields})
