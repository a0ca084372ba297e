"""Mainframe statements that declare, set and read variables."""

from __future__ import annotations

from hpbasic.syntax.expressions import (
    Expression,
    LineReference,
    Number,
    StringVariable,
    Text,
    Variable,
)
from hpbasic.syntax.node import Node, Statement


class Let(Statement):
    keyword = "LET"
    targets: tuple[Variable, ...]
    value: Expression
    explicit: bool = False  # LET was typed


class Declaration(Node):
    name: str  # A, A1, A$
    precision: str  # S, I or nothing
    bounds: tuple[int, ...]


class Dim(Statement):
    keyword = "DIM"
    keyboard = False
    declarations: tuple[Declaration, ...]


class Com(Statement):
    keyword = "COM"
    keyboard = False
    declarations: tuple[Declaration, ...]


class Data(Statement):
    keyword = "DATA"
    keyboard = False
    items: tuple[Number | Text, ...]


class Read(Statement):
    keyword = "READ"
    keyboard = False
    targets: tuple[Variable | StringVariable, ...]


class Input(Statement):
    keyword = "INPUT"
    keyboard = False
    targets: tuple[Variable | StringVariable, ...]


class Restore(Statement):
    keyword = "RESTORE"
    target: LineReference | None


class Deg(Statement):
    keyword = "DEG"


class Rad(Statement):
    keyword = "RAD"


class Grad(Statement):
    keyword = "GRAD"
