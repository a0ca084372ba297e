"""Statements of the Extended I/O ROM."""

from __future__ import annotations

from hpbasic.syntax.expressions import (
    ArrayName,
    Expression,
    Item,
    LineReference,
    StringValue,
    StringVariable,
)
from hpbasic.syntax.node import Node, Statement


class Output(Statement):
    keyword = "OUTPUT"
    destination: Expression | StringVariable
    format: LineReference | None
    table: ArrayName | None
    items: tuple[Item, ...]


class Enter(Statement):
    keyword = "ENTER"
    select_code: Expression
    format: LineReference | None
    table: ArrayName | None
    items: tuple[Node, ...]


class Cmd(Statement):
    keyword = "CMD"
    items: tuple[StringValue, ...]
