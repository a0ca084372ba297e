"""Statements of the Plotter ROM."""

from __future__ import annotations

from hpbasic.syntax.expressions import (
    Expression,
    Item,
    LineReference,
)
from hpbasic.syntax.node import Statement


class Scale(Statement):
    keyword = "SCALE"
    arguments: tuple[Expression, ...]


class Plot(Statement):
    keyword = "PLOT"
    arguments: tuple[Expression, ...]


class Iplot(Statement):
    keyword = "IPLOT"
    arguments: tuple[Expression, ...]


class Offset(Statement):
    keyword = "OFFSET"
    arguments: tuple[Expression, ...]


class Xaxis(Statement):
    keyword = "XAXIS"
    arguments: tuple[Expression, ...]


class Yaxis(Statement):
    keyword = "YAXIS"
    arguments: tuple[Expression, ...]


class Cplot(Statement):
    keyword = "CPLOT"
    arguments: tuple[Expression, ...]


class Pen(Statement):
    keyword = "PEN"


class Letter(Statement):
    keyword = "LETTER"


class Label(Statement):
    keyword = "LABEL"
    format: LineReference | None
    settings: tuple[Expression, ...]
    items: tuple[Item, ...]
