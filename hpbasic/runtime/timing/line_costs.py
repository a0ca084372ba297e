"""The work that a line causes each time that it is executed, as far as its text shows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from hpbasic.runtime.compile.code import Unit
from hpbasic.runtime.memory.declarations import Declarations
from hpbasic.syntax.statements.control import Def, For, Gosub, Goto, Return
from hpbasic.syntax.statements.output import Disp, Format
from hpbasic.syntax.statements.variables import Com, Data, Dim, Let
from hpbasic.syntax.tree.expressions import (
    ArrayName,
    Binary,
    Builtin,
    Call,
    Control,
    Element,
    Group,
    Item,
    Number,
    Prefix,
    Scalar,
    StringVariable,
    Text,
)
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Node, Reference

_PLAIN_PARTS: dict[type[Node], str] = {
    Number: "constant",
    Text: "quotation",
    Scalar: "simple variable",
    ArrayName: "array",
    Group: "pair of brackets",
    Prefix: "sign or NOT",
    Call: "call of FN",
    Item: "item of an output list",
    Control: "TAB, SPA, LIN or WBYTE",
}
_OPERATORS = {"+": "+ or -", "-": "+ or -", "*": "* or /", "/": "* or /", "^": "^"}
_OPERATORS |= {"AND": "AND or OR", "OR": "AND or OR"}


def executed_nodes(line: Line) -> list[Node]:
    """The parts of a line that the machine evaluates. For a DEF, they are its function's."""
    statement = line.statement
    if isinstance(statement, Def):
        return list(statement.body.walk()) if statement.body else []
    return [] if isinstance(statement, Com | Data | Dim | Format) else list(statement.walk())


def looked_up(line: Line) -> list[str]:
    """The variables that the machine must find in its table, once for each mention."""
    statement = line.statement
    parameter = statement.parameter if isinstance(statement, Def) else None
    return [
        symbol(node)
        for node in executed_nodes(line)
        if isinstance(node, Reference) and node != parameter
    ]


def symbol(node: Reference) -> str:
    """A name that tells the array A from the simple variable A."""
    return f"{node.name}[]" if isinstance(node, Element | ArrayName) else node.name


def fixed_work(line: Line, unit: Unit, declared: Declarations) -> Counter[str]:
    """How much there is of each kind of work in costs.toml, whatever the values are."""
    statement = line.statement
    work = Counter(kind for node in executed_nodes(line) for kind in _kinds(node, declared))
    if not isinstance(statement, Def):
        work[type(statement).__name__] += 1
    if isinstance(statement, For):
        position = unit.position(line.number)
        nexts = unit.nexts.get(statement.variable.name, [])
        below = next((each for each in nexts if each > position), position)
        work["line between FOR and NEXT"] += below - position
    elif isinstance(statement, Goto | Gosub) and statement.selector:
        work["choice by OF"] += 1
    elif isinstance(statement, Return) and statement.value:
        work["RETURN with a value"] += 1
    elif isinstance(statement, Let):
        work["further target of an assignment"] += len(statement.targets) - 1
    elif isinstance(statement, Disp):
        work["item on the display"] += len(statement.items)
    return work


def _kinds(node: Node, declared: Declarations) -> Iterator[str]:
    if type(node) in _PLAIN_PARTS:
        yield _PLAIN_PARTS[type(node)]
    elif isinstance(node, Binary):
        yield _OPERATORS.get(node.operator, "relation")
    elif isinstance(node, Builtin):
        yield node.name
    elif isinstance(node, StringVariable):
        yield "string variable"
        yield from ["subscript of a string"] * len(node.subscripts)
    elif isinstance(node, Element):
        yield "element of a vector" if len(node.subscripts) == 1 else "element of a matrix"
    precision = None
    if isinstance(node, Scalar):
        precision = declared.precisions.get(node.name)
    elif isinstance(node, Element) and node.name in declared.arrays:
        precision = declared.arrays[node.name].precision
    if precision in ("split", "integer"):
        yield f"{precision} variable"
