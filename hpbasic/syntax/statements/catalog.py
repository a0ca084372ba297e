"""Every statement, function and keyword, gathered from their declarations."""

from __future__ import annotations

from functools import cache
from types import ModuleType

from hpbasic.syntax.statements import (
    advanced,
    cassette,
    control,
    extended_io,
    matrix,
    output,
    plotter,
    strings,
    variables,
)
from hpbasic.syntax.tree.functions import FUNCTIONS
from hpbasic.syntax.tree.node import Node, Statement
from hpbasic.syntax.tree.notation import alternatives

__all__ = ["FUNCTIONS", "MODULES", "STATEMENTS", "declared", "keywords", "statements_by_keyword"]

MODULES = (variables, control, output, strings, matrix, cassette, plotter, extended_io, advanced)


def declared(module: ModuleType) -> list[type[Node]]:
    """The node classes that have a rule."""
    return [
        value
        for value in vars(module).values()
        if isinstance(value, type) and issubclass(value, Node) and value.rule
        if value.__module__ == module.__name__
    ]


STATEMENTS: tuple[type[Statement], ...] = tuple(
    kind for module in MODULES for kind in declared(module) if issubclass(kind, Statement)
)


@cache
def statements_by_keyword() -> dict[str, tuple[type[Statement], ...]]:
    """For HELP and completion. Several classes may share a keyword, and Def has two."""
    found: dict[str, tuple[type[Statement], ...]] = {}
    for kind in STATEMENTS:
        starts = {symbols[0].literal.strip() for symbols in alternatives(kind.rule)}
        others = sorted(word for word in starts if not kind.keyword.startswith(word))
        for keyword in (kind.keyword, *others):
            found[keyword] = (*found.get(keyword, ()), kind)
    return found


@cache
def keywords() -> frozenset[str]:
    """Every word of the language: statements, functions, and others such as THEN, AND and INV."""
    literals = (
        symbol.literal.strip()
        for kind in STATEMENTS
        for symbols in alternatives(kind.rule)
        for symbol in symbols
    )
    words = {literal for literal in literals if len(literal) > 1 and literal[0].isalpha()}
    return frozenset({*words, *statements_by_keyword(), *FUNCTIONS, "AND", "OR", "NOT", "FN", "FC"})
