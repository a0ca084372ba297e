"""Mainframe statements that print and display."""

from __future__ import annotations

from hpbasic.syntax.expressions import (
    Expression,
    Item,
    LineReference,
)
from hpbasic.syntax.node import Node, Statement


class Print(Statement):
    keyword = "PRINT"
    items: tuple[Item, ...]


class Disp(Statement):
    keyword = "DISP"
    items: tuple[Item, ...]


class Write(Statement):
    keyword = "WRITE"
    select_code: Expression
    format: LineReference | None
    items: tuple[Item, ...]


class Field(Node):
    kind: str  # F E B X / or a quote mark
    repeat: int | None
    width: int = 0
    decimals: int = 0
    text: str = ""


class Format(Statement):
    keyword = "FORMAT"
    keyboard = False
    specifications: tuple[Field, ...]


class Fixed(Statement):
    keyword = "FIXED"
    decimals: int


class Float(Statement):
    keyword = "FLOAT"
    decimals: int


class Standard(Statement):
    keyword = "STANDARD"
