"""Statements of the cassette. `drive` is the select code after #."""

from __future__ import annotations

from hpbasic.syntax.expressions import (
    ArrayName,
    Expression,
    LineReference,
)
from hpbasic.syntax.node import Statement


class Load(Statement):
    keyword = "LOAD"
    drive: Expression | None
    file: Expression
    lines: tuple[LineReference, ...]


class Link(Statement):
    keyword = "LINK"
    drive: Expression | None
    file: Expression
    lines: tuple[LineReference, ...]


class Merge(Statement):
    keyword = "MERGE"
    drive: Expression | None
    file: Expression
    lines: tuple[LineReference, ...]


class Store(Statement):
    keyword = "STORE"
    drive: Expression | None
    file: Expression
    lines: tuple[LineReference, ...]


class LoadData(Statement):
    keyword = "LOAD DATA"
    drive: Expression | None
    file: Expression
    array: ArrayName | None


class StoreData(Statement):
    keyword = "STORE DATA"
    drive: Expression | None
    file: Expression
    array: ArrayName | None


class LoadKey(Statement):
    keyword = "LOAD KEY"
    drive: Expression | None
    file: Expression


class StoreKey(Statement):
    keyword = "STORE KEY"
    drive: Expression | None
    file: Expression


class LoadBin(Statement):
    keyword = "LOAD BIN"
    drive: Expression | None
    file: Expression


class Find(Statement):
    keyword = "FIND"
    drive: Expression | None
    file: Expression


class Mark(Statement):
    keyword = "MARK"
    drive: Expression | None
    count: Expression
    size: Expression


class Rewind(Statement):
    keyword = "REWIND"
    drive: Expression | None


class Tlist(Statement):
    keyword = "TLIST"
    drive: Expression | None
