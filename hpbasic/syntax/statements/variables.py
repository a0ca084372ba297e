"""Mainframe statements that declare, set and read variables."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from hpbasic.errors import BasicError
from hpbasic.syntax.statements import phrases
from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree import literals
from hpbasic.syntax.tree.expressions import (
    ASSIGN,
    SUBSCRIPT_COMMA,
    Binary,
    Element,
    Expression,
    Group,
    LineReference,
    Number,
    Scalar,
    StringVariable,
    Text,
    Variable,
    bracketed,
)
from hpbasic.syntax.tree.limits import MAX_BOUND, MAX_STRING
from hpbasic.syntax.tree.node import Node, Statement
from hpbasic.syntax.tree.notation import Lexeme, Rule, rule, separated


class Let(Statement):
    keyword = "LET"
    rule = "value:expression!5 | explicit?'LET ' value:expression"
    form = "[LET] v=[v=...]expression"
    help = "stores a value in one variable or several"
    assigns = ("targets",)
    targets: tuple[Variable, ...]
    value: Expression
    explicit: bool = False  # LET was typed

    @classmethod
    def build(cls, **fields: Any) -> Let:
        """Every leading `variable =` was read as a comparison, but names a target."""
        leaf, above = fields["value"], []
        targets = []
        while True:
            while isinstance(leaf, Binary):
                above.append(leaf)
                leaf = leaf.left
            if not (above and above[-1].operator == "=" and isinstance(leaf, Scalar | Element)):
                break
            targets.append(leaf)
            leaf = above.pop().right
        if not targets:
            raise BasicError(31 if "explicit" in fields else 5, column=leaf.column)
        for node in reversed(above):
            leaf = Binary(node.operator, leaf, node.right).at(node.column)
        return cls(tuple(targets), leaf, "explicit" in fields)

    def parts(self) -> Iterable[Any]:
        value = Group(self.value) if _starts_like_a_target(self.value) else self.value
        return *["LET "] * self.explicit, *separated((*self.targets, value), ASSIGN)


def _starts_like_a_target(value: Expression) -> bool:
    """Whether it starts with a comparison such as B=3, which A=B=3 would take for a target."""
    operator = ""
    while isinstance(value, Binary):
        operator, value = value.operator, value.left
    return operator == "=" and isinstance(value, Scalar | Element)


class Declaration(Node):
    """One variable of a DIM or COM."""

    name: str  # A, A1, A$
    precision: str  # S, I or nothing
    bounds: tuple[int, ...]

    def parts(self) -> Iterable[Any]:
        return bracketed(self.bounds, SUBSCRIPT_COMMA)


@rule("declaration", "NAME | ALPHA ['S' | 'I'] [bounds] | DOLLAR length!17")
def declaration(name: Lexeme, *rest: Any) -> Declaration:
    precision = "".join(part.text for part in rest if isinstance(part, Lexeme))
    bounds = rest[-1] if len(rest) > len(precision) else ()
    return Declaration(name.text, precision, bounds).at(name.column)


_SIZES = (
    Rule("bounds", "'(' bound!4 [',' bound!4] ')'", lambda *parts: parts[1::2]),
    Rule("bound", "INTEGER", lambda digits: literals.integer(digits, 1, MAX_BOUND)),
    Rule("length", "'(' capacity!4 ')'", lambda *parts: parts[1::2]),
    Rule("capacity", "INTEGER", lambda digits: literals.integer(digits, 1, MAX_STRING)),
)


class Dim(Statement):
    keyword = "DIM"
    rule = "'DIM ' declarations:{declaration!26} $!14"
    form = "DIM A[rows,columns],BS[n],CI,D$[length],..."
    help = "declares arrays and strings, and split (S) or integer (I) precision"
    keyboard = False
    declarations: tuple[Declaration, ...]


class Com(Statement):
    keyword = "COM"
    rule = "'COM ' declarations:{declaration!26} $!14"
    form = "COM A[rows,columns],B,C$[length],..."
    help = "declares variables that keep their values from one run to the next"
    keyboard = False
    declarations: tuple[Declaration, ...]


_DATUM = (
    Rule("datum", "text", phrases.same),
    Rule("datum", "NUMBER", literals.number),
    Rule(
        "datum",
        "('+' | '-') NUMBER!13",
        lambda sign, digits: literals.number(digits, sign.text).at(sign.column),
    ),
)


class Data(Statement):
    keyword = "DATA"
    rule = "'DATA ' items:{datum!23}"
    form = 'DATA number,"text",...'
    help = "holds constants for READ"
    keyboard = False
    items: tuple[Number | Text, ...]


class Read(Statement):
    keyword = "READ"
    rule = "'READ ' targets:{target}"
    form = "READ v,..."
    help = "gives each variable the next item of the DATA"
    assigns = ("targets",)
    keyboard = False
    targets: tuple[Variable | StringVariable, ...]


class Input(Statement):
    keyword = "INPUT"
    rule = "'INPUT ' targets:{target}"
    form = "INPUT v,..."
    help = "shows ? and waits for a value for each variable"
    assigns = ("targets",)
    keyboard = False
    targets: tuple[Variable | StringVariable, ...]


class Restore(Statement):
    keyword = "RESTORE"
    rule = "'RESTORE ' (target:line | $!4)"
    form = "RESTORE [line]"
    help = "makes READ start again, at the first DATA or from a line"
    target: LineReference | None


class Deg(Statement):
    keyword = "DEG"
    rule = "'DEG '"
    form = "DEG"
    help = "measures angles in degrees"


class Rad(Statement):
    keyword = "RAD"
    rule = "'RAD '"
    form = "RAD"
    help = "measures angles in radians"


class Grad(Statement):
    keyword = "GRAD"
    rule = "'GRAD '"
    form = "GRAD"
    help = "measures angles in grads, 400 to the circle"


VOCABULARY = Vocabulary(
    statements=(Let, Dim, Com, Data, Read, Input, Restore, Deg, Rad, Grad),
    rules=(declaration, *_SIZES, *_DATUM),
)
