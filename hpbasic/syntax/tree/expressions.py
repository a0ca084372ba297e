"""Nodes of expressions and of the other parts that statements share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar

from hpbasic.syntax.tree.functions import FUNCTIONS, ONE_OPERAND
from hpbasic.syntax.tree.node import Node, Reference
from hpbasic.syntax.tree.notation import separated

# These marks are listed like another mark, but a stored line has separate codes for them.
ASSIGN = ":="
GROUP = "(("
SUBSCRIPT_COMMA = "[,]"
PREFIXES = {"+": "(+)", "-": "(-)", "NOT": " NOT "}

RELATIONS = ("=", "#", "<>", "<", ">", "<=", ">=")
# Loosest first; all bind from the left. Prefixes bind tighter than these, and ^ tighter still.
PRECEDENCE = (("OR",), ("AND",), RELATIONS, ("+", "-"), ("*", "/"))
_PREFIX, _POWER, _OPERAND = range(len(PRECEDENCE), len(PRECEDENCE) + 3)
_BINDING = {operator: level for level, group in enumerate(PRECEDENCE) for operator in group}
_BINDING["^"] = _POWER

_SPACED = {name: f" {name} " for name in ("AND", "OR", "<=", ">=")}


class Expression(Node):
    """Anything with a numeric value."""

    @property
    def binding(self) -> int:
        """How tightly it holds together. Where more is needed, it is listed in brackets."""
        return _OPERAND


class Number(Expression):
    """A numeric literal."""

    notes = ("column", "digits")
    text: str  # in the listed form, but with every significant digit typed; signed only in DATA
    omitted: bool = False  # not typed at all: the file 0 of a bare LOAD
    digits: ClassVar[int] = 0  # how many were typed, trailing zeros too: the tape keeps the count

    @property
    def binding(self) -> int:
        return _PREFIX if self.text.startswith("-") else _OPERAND


class Scalar(Reference, Expression):
    """A or A1."""

    def parts(self) -> Iterable[Any]:
        return ()


class Element(Reference, Expression):
    """A[I] or A[I,J]."""

    subscripts: tuple[Expression, ...]

    def parts(self) -> Iterable[Any]:
        return bracketed(self.subscripts, SUBSCRIPT_COMMA)


class Group(Expression):
    """Brackets that were typed. The machine stores them, whether or not they are needed."""

    inner: Expression

    def parts(self) -> Iterable[Any]:
        return GROUP, self.inner, ")"


class Prefix(Expression):
    """A sign or NOT, and its operand."""

    operator: str  # + - NOT
    operand: Expression

    @property
    def binding(self) -> int:
        return _PREFIX

    def parts(self) -> Iterable[Any]:
        return PREFIXES[self.operator], _held_together(self.operand, _POWER)


class Binary(Expression):
    """An operator between two operands."""

    operator: str  # + - * / ^ = # < > <= >= AND OR
    left: Expression
    right: Expression

    @property
    def binding(self) -> int:
        return _BINDING[self.operator]

    def parts(self) -> Iterable[Any]:
        level = self.binding
        left, right = _held_together(self.left, level), _held_together(self.right, level + 1)
        return left, _SPACED.get(self.operator, self.operator), right


class FunctionName(Node):
    """Never in a tree: `parts` gives it for the name of a function, FNA or built in."""

    name: str


class Builtin(Expression):
    """PI and RES have no argument; the brackets of `SQR(X)` are a Group, those of LEN are not."""

    name: str
    arguments: tuple[Node, ...]

    def parts(self) -> Iterable[Any]:
        if not self.arguments:
            return (FunctionName(self.name),)
        if self.name in FUNCTIONS and FUNCTIONS[self.name].arguments != ONE_OPERAND:
            return FunctionName(self.name), "(", *separated(self.arguments), ")"
        operand: Any = self.arguments[0]
        if self.name == "TAN" and getattr(operand, "name", "").startswith("D"):
            operand = Group(operand)  # The machine would read TAND as T AND.
        return FunctionName(self.name), _held_together(operand, _OPERAND)


class Call(Expression):
    """A call of a function that the program defines."""

    name: str  # FNA, or FC"NAME"
    argument: Expression

    def parts(self) -> Iterable[Any]:
        argument = _held_together(self.argument, _OPERAND)
        if self.name.startswith("FN"):
            return FunctionName(self.name), argument
        return FunctionName("FC"), Text(self.name[3:-1]), argument


class Text(Node):
    """A text in quotes."""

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
    """A line number inside a statement. REN changes these."""

    number: int


class Control(Node):
    """An item of an output list that moves the carriage or sends a byte."""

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


def _held_together(operand: Expression, binding: int) -> Expression:
    """A parsed tree already has its Groups, but one that was built in code may lack them."""
    return operand if operand.binding >= binding else Group(operand)


def has_string(items: tuple[Item, ...]) -> bool:
    """Whether an output list has a string variable, which makes it the String ROM's."""
    return any(isinstance(item.value, StringVariable) for item in items)


def bracketed(subscripts: tuple[Any, ...], comma: str = ",") -> Iterable[Any]:
    """What is listed after a variable's name."""
    return ("[", *separated(subscripts, comma), "]") if subscripts else ()


Variable = Scalar | Element
StringValue = Text | StringVariable
