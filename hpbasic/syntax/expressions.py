"""Nodes of expressions and of the other parts that statements share."""

from __future__ import annotations

from hpbasic.syntax.node import Node


class Expression(Node):
    """Anything with a numeric value."""


class Number(Expression):
    text: str  # every significant digit typed; signed only in DATA


class Scalar(Expression):
    name: str  # A, A1


class Element(Expression):
    name: str
    subscripts: tuple[Expression, ...]


class Group(Expression):
    inner: Expression


class Prefix(Expression):
    operator: str  # + - NOT
    operand: Expression


class Binary(Expression):
    operator: str  # + - * / ^ = # < > <= >= AND OR
    left: Expression
    right: Expression


class Builtin(Expression):
    """PI and RES have no argument; the brackets of `SQR(X)` are a Group, those of LEN are not."""

    name: str
    arguments: tuple[Node, ...]


class Call(Expression):
    name: str  # FNA, or FC"NAME"
    argument: Expression


class Text(Node):
    value: str


class StringVariable(Node):
    name: str  # A$
    subscripts: tuple[Expression, ...]


class ArrayName(Node):
    """A whole array, perhaps with a new shape."""

    name: str
    shape: tuple[Expression, ...] = ()


class LineReference(Node):
    number: int


class Control(Node):
    name: str  # TAB SPA LIN WBYTE
    amount: Expression


class Item(Node):
    """One item of an output list, and what follows it: a comma, a semicolon or nothing."""

    value: Expression | Text | StringVariable | Control
    separator: str


Variable = Scalar | Element
StringValue = Text | StringVariable
