"""Nodes of expressions and of the other parts that statements share. `phrases` reads them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar

from hpbasic.syntax.tree.functions import FUNCTIONS, ONE_OPERAND
from hpbasic.syntax.tree.node import Node, Reference
from hpbasic.syntax.tree.notation import separated

# Marks that list like another mark, but that the tape tells from it.
ASSIGN = ":="
GROUP = "(("
SUBSCRIPT_COMMA = "[,]"
PREFIXES = {"+": "(+)", "-": "(-)", "NOT": " NOT "}

_SPACED = {name: f" {name} " for name in ("AND", "OR", "<=", ">=")}


class Expression(Node):
    """Anything with a numeric value."""


class Number(Expression):
    text: str  # in the listed form, but with every significant digit typed; signed only in DATA
    omitted: bool = False  # not typed at all: the file 0 of a bare LOAD
    digits: ClassVar[int] = 0  # how many were typed, trailing zeros too: the tape keeps the count


class Scalar(Reference, Expression):
    """A or A1."""

    def parts(self) -> Iterable[Any]:
        return ()


class Element(Reference, Expression):
    subscripts: tuple[Expression, ...]

    def parts(self) -> Iterable[Any]:
        return bracketed(self.subscripts, SUBSCRIPT_COMMA)


class Group(Expression):
    inner: Expression

    def parts(self) -> Iterable[Any]:
        return GROUP, self.inner, ")"


class Prefix(Expression):
    operator: str  # + - NOT
    operand: Expression

    def parts(self) -> Iterable[Any]:
        return PREFIXES[self.operator], self.operand


class Binary(Expression):
    operator: str  # + - * / ^ = # < > <= >= AND OR
    left: Expression
    right: Expression

    def parts(self) -> Iterable[Any]:
        return self.left, _SPACED.get(self.operator, self.operator), self.right


class FunctionName(Node):
    """Never in a tree: `parts` gives it for the name of a function, FNA or built in."""

    name: str


class Builtin(Expression):
    """PI and RES have no argument; the brackets of `SQR(X)` are a Group, those of LEN are not."""

    name: str
    arguments: tuple[Node, ...]

    def parts(self) -> Iterable[Any]:
        if FUNCTIONS[self.name].arguments in ("", ONE_OPERAND):
            return FunctionName(self.name), *self.arguments
        return FunctionName(self.name), "(", *separated(self.arguments), ")"


class Call(Expression):
    name: str  # FNA, or FC"NAME"
    argument: Expression

    def parts(self) -> Iterable[Any]:
        if self.name.startswith("FN"):
            return FunctionName(self.name), self.argument
        return FunctionName("FC"), Text(self.name[3:-1]), self.argument


class Text(Node):
    value: str


class StringVariable(Reference):
    """A$, perhaps cut to a substring."""

    subscripts: tuple[Expression, ...]

    def parts(self) -> Iterable[Any]:
        return bracketed(self.subscripts)


class ArrayName(Reference):
    """A whole array, perhaps with a new shape."""

    shape: tuple[Expression, ...] = ()

    def parts(self) -> Iterable[Any]:
        return bracketed(self.shape)


class LineReference(Node):
    number: int


class Control(Node):
    name: str  # TAB SPA LIN WBYTE
    amount: Expression

    def parts(self) -> Iterable[Any]:
        return FunctionName(self.name), self.amount


class Item(Node):
    """One item of an output list, and what follows it: a comma, a semicolon or nothing."""

    value: Expression | Text | StringVariable | Control
    separator: str

    def parts(self) -> Iterable[Any]:
        return self.value, *self.separator


def bracketed(subscripts: tuple[Any, ...], comma: str = ",") -> Iterable[Any]:
    """What is listed after a variable's name."""
    return ("[", *separated(subscripts, comma), "]") if subscripts else ()


Variable = Scalar | Element
StringValue = Text | StringVariable
