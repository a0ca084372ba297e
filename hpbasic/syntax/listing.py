"""Tree to text, as LIST prints it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from hpbasic.syntax.statements.control import Verbatim
from hpbasic.syntax.statements.variables import Declaration
from hpbasic.syntax.tree import literals
from hpbasic.syntax.tree.expressions import (
    ASSIGN,
    GROUP,
    PREFIXES,
    SUBSCRIPT_COMMA,
    FunctionName,
    LineReference,
    Number,
    Text,
)
from hpbasic.syntax.tree.limits import DIGITS, LINE_WIDTH
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Node, Reference

_LOOK = {ASSIGN: "=", GROUP: "(", SUBSCRIPT_COMMA: ",", PREFIXES["+"]: "+", PREFIXES["-"]: "-"}
_LEAVES = (Number, Text, LineReference, FunctionName, Verbatim)


def listed(node: Node) -> str:
    """The text of any node, with literals cut to the machine's twelve digits."""
    return _text(node, DIGITS)


def listed_line(line: Line) -> str:
    """A line exactly as LIST prints it, which is cut at 80 characters."""
    text = "*" if line.secured else listed(line.statement)
    return f"{line.number} {text}"[:LINE_WIDTH]


def whole_line(line: Line) -> str:
    """A line uncut and with every digit, so that it parses back to the same tree."""
    return f"{line.number} {_text(line.statement, None)}"


def atoms(node: Node) -> Iterator[Any]:
    """The marks, integers, leaves and names of variables, in the order listed."""
    waiting: list[Any] = [node]
    while waiting:
        part = waiting.pop()
        if not isinstance(part, Node) or isinstance(part, _LEAVES):
            yield part
            continue
        if isinstance(part, Reference | Declaration):
            yield part
        waiting.extend(reversed([*part.parts()]))


def mark_text(mark: str) -> str:
    """How an operator or a keyword is listed."""
    return _LOOK.get(mark, mark)


def _text(node: Node, most_digits: int | None) -> str:
    return "".join([_atom_text(atom, most_digits) for atom in atoms(node)])


def _atom_text(atom: Any, most_digits: int | None) -> str:
    match atom:
        case str():
            return mark_text(atom)
        case Reference() | FunctionName():
            return atom.name
        case Number():
            return literals.split(atom.text).listed(most_digits)
        case Text():
            return f'"{atom.value}"'
        case LineReference():
            return str(atom.number)
        case Declaration():
            return atom.name + atom.precision
        case Verbatim():
            return atom.text
    return str(atom)
