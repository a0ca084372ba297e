"""Statements of the ROMs Advanced Programming I and II."""

from __future__ import annotations

from hpbasic.syntax.expressions import (
    ArrayName,
    Element,
    Expression,
    LineReference,
    StringVariable,
    Variable,
)
from hpbasic.syntax.node import Statement


class Transfer(Statement):
    keyword = "TRANSFER"
    source: StringVariable | Element
    target: StringVariable | Element


class Beep(Statement):
    keyword = "BEEP"


class ScrollLeft(Statement):
    keyword = "SCROLLL"
    milliseconds: Expression


class ScrollRight(Statement):
    keyword = "SCROLLR"
    milliseconds: Expression


class Lowcase(Statement):
    keyword = "LOWCASE"


class Highcase(Statement):
    keyword = "HIGHCASE"


class Dup(Statement):
    keyword = "DUP"
    arguments: tuple[Expression, ...]


class Sort(Statement):
    keyword = "SORT"
    array: ArrayName
    direction: str  # C or R
    keys: tuple[Expression, ...]


class Search(Statement):
    keyword = "SEARCH"
    array: ArrayName
    direction: str
    key: Expression
    value: Expression
    result: Variable


class FillMask(Statement):
    keyword = "STRING"
    value: Expression
    mask: StringVariable
    decimals: Expression


class Sflag(Statement):
    keyword = "SFLAG"
    flag: Expression


class Cflag(Statement):
    keyword = "CFLAG"
    flag: Expression


class Serror(Statement):
    keyword = "SERROR"
    variable: Variable
    target: LineReference


class Maw(Statement):
    keyword = "MAW"
    value: Expression


class Relocate(Statement):
    keyword = "RELOCATE"
    array: ArrayName
