"""The notation of grammar rules. A statement's rule is also its listed form.

'TO'  ' TO '    a literal, listed as written here; when it is read, blanks mean nothing
ALPHA           a kind of token, from the lexer
expression      a phrase, defined by `@rule`
$               the end of the line
[a]  (a | b)    perhaps a; a or b
{a}             one a or more, with commas between them
a!28            the error if a is due and something else comes; `grammar.DUE` has the usual ones
name:a          the node's field `name` is a
name+a          a is the next item of the tuple `name`
name?'A'        the field `name` tells whether the literal is there
CHECK           call the class's `check` with the fields read so far
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple


class Lexeme(NamedTuple):
    """The value of a token."""

    text: str
    column: int


class Rule(NamedTuple):
    """A phrase. `build` takes the values of the body's symbols and gives the phrase's value."""

    head: str
    body: str
    build: Callable[..., Any]


def rule(head: str, body: str) -> Callable[[Callable[..., Any]], Rule]:
    """Turns the decorated action into a Rule, which a Vocabulary must still list."""
    return lambda build: Rule(head, body, build)


class Symbol(NamedTuple):
    """One token or phrase in the body of a rule."""

    name: str
    field: str = ""
    binding: str = ""  # : + ? or nothing
    error: int = 0

    @property
    def literal(self) -> str:
        return self.name[1:-1] if self.name[0] == "'" else ""


Alternative = tuple[Symbol, ...]

_PIECE = r"(?:(\w+)([:+?]))?('[^']+'|\{\w+(?:!\d+)?\}|\w+|\$|[][()|])(?:!(\d+))?"


@cache
def alternatives(body: str) -> list[Alternative]:
    """Every plain sequence of symbols that a rule stands for."""
    return _choice(iter(re.findall(_PIECE, body)))[0]


def _choice(pieces: Iterator[tuple[str, str, str, str]]) -> tuple[list[Alternative], str]:
    """Reads on to a closing bracket, and gives also the error stated after that."""
    finished: list[Alternative] = []
    growing: list[Alternative] = [()]
    for field, binding, name, error in pieces:
        if name in (")", "]"):
            return finished + growing, error
        if name == "|":
            finished, growing = finished + growing, [()]
            continue
        if name in ("(", "["):
            endings, error = _choice(pieces)
        else:
            endings = [(Symbol(name),)]
        if field or error:
            number = int(error or 0)
            endings = [(Symbol(only.name, field, binding, number),) for (only,) in endings]
        if name == "[":
            endings.insert(0, ())
        growing = [start + ending for start in growing for ending in endings]
    return finished + growing, ""


def spell(body: str, given: dict[str, Any]) -> Iterator[Any]:
    """Reads a rule backwards: the literals and values, in order, that give just these fields."""
    symbols = next(choice for choice in alternatives(body) if _fits(choice, given))
    appended = {
        symbol.field: iter(given[symbol.field]) for symbol in symbols if symbol.binding == "+"
    }
    for symbol in symbols:
        if symbol.binding == "+":
            yield symbol.literal or next(appended[symbol.field])
        elif symbol.literal:
            yield symbol.literal
        elif symbol.name[0] == "{":
            yield from separated(given[symbol.field])
        elif symbol.field:
            value = given[symbol.field]
            yield from value if isinstance(value, tuple) else (value,)


def separated(items: tuple[Any, ...], comma: str = ",") -> list[Any]:
    """The items with commas between them."""
    return [part for item in items for part in (comma, item)][1:]


def _fits(symbols: Alternative, given: dict[str, Any]) -> bool:
    fields = [symbol.field for symbol in symbols if symbol.field]
    return set(fields) == set(given) and all(
        len(given[symbol.field]) == fields.count(symbol.field)
        if symbol.binding == "+"
        else not symbol.literal or given[symbol.field] == symbol.literal
        for symbol in symbols
        if symbol.binding in ("+", ":")
    )
