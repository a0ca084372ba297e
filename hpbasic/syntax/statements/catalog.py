"""Every statement, function and keyword, gathered from the ROMs' vocabularies."""

from __future__ import annotations

from functools import cache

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
from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree.functions import FUNCTIONS, Function
from hpbasic.syntax.tree.node import Statement
from hpbasic.syntax.tree.notation import alternatives

__all__ = [
    "FUNCTIONS",
    "STATEMENTS",
    "functions",
    "keywords",
    "statements",
    "statements_by_keyword",
    "vocabularies",
]

_ALWAYS_PLUGGED_IN = (
    variables.VOCABULARY,
    control.VOCABULARY,
    output.VOCABULARY,
    strings.VOCABULARY,
    matrix.VOCABULARY,
    cassette.VOCABULARY,
    plotter.VOCABULARY,
    extended_io.VOCABULARY,
    advanced.VOCABULARY,
)


def vocabularies(disc: bool = False) -> tuple[Vocabulary, ...]:
    """Those of the ROMs that are plugged in. `disc` adds the mass memory ROM, here and below."""
    if not disc:
        return _ALWAYS_PLUGGED_IN
    from hpbasic.syntax.statements.disc import VOCABULARY

    return (*_ALWAYS_PLUGGED_IN, VOCABULARY)


def statements(disc: bool = False) -> tuple[type[Statement], ...]:
    """The class of each statement."""
    return tuple(kind for vocabulary in vocabularies(disc) for kind in vocabulary.statements)


def functions(disc: bool = False) -> dict[str, Function]:
    """The built-in functions by name."""
    added = (each for vocabulary in vocabularies(disc) for each in vocabulary.functions)
    return FUNCTIONS | {function.name: function for function in added}


STATEMENTS = statements()


@cache
def statements_by_keyword(disc: bool = False) -> dict[str, tuple[type[Statement], ...]]:
    """For HELP and completion. Several classes may share a keyword, and Def has two."""
    found: dict[str, tuple[type[Statement], ...]] = {}
    for kind in statements(disc):
        starts = {symbols[0].literal.strip() for symbols in alternatives(kind.rule)}
        others = sorted(word for word in starts if not kind.keyword.startswith(word))
        for keyword in (kind.keyword, *others):
            found[keyword] = (*found.get(keyword, ()), kind)
    return found


@cache
def keywords(disc: bool = False) -> frozenset[str]:
    """Every word of the language: statements, functions, and others such as THEN, AND and INV."""
    literals = (
        symbol.literal.strip()
        for kind in statements(disc)
        for symbols in alternatives(kind.rule)
        for symbol in symbols
    )
    words = {literal for literal in literals if len(literal) > 1 and literal[0].isalpha()}
    operators = ("AND", "OR", "NOT", "FN", "FC")
    return frozenset({*words, *statements_by_keyword(disc), *functions(disc), *operators})
