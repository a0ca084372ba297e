"""Statements of the Matrix Operations ROM."""

from __future__ import annotations

from hpbasic.syntax.expressions import (
    ArrayName,
    Expression,
)
from hpbasic.syntax.node import Statement


class MatCopy(Statement):
    keyword = "MAT"
    target: ArrayName
    source: ArrayName


class MatBinary(Statement):
    keyword = "MAT"
    target: ArrayName
    left: ArrayName
    operator: str  # + - *
    right: ArrayName


class MatScale(Statement):
    keyword = "MAT"
    target: ArrayName
    factor: Expression  # without its brackets
    source: ArrayName


class MatTranspose(Statement):
    keyword = "MAT"
    target: ArrayName
    source: ArrayName


class MatInverse(Statement):
    keyword = "MAT"
    target: ArrayName
    source: ArrayName


class MatFill(Statement):
    keyword = "MAT"
    target: ArrayName  # carries the new shape, if one is given
    filling: str  # ZER CON IDN


class MatRead(Statement):
    keyword = "MAT READ"
    arrays: tuple[ArrayName, ...]


class MatPrint(Statement):
    keyword = "MAT PRINT"
    arrays: tuple[ArrayName, ...]
    separators: tuple[str, ...]  # the one after each array


class Redim(Statement):
    keyword = "REDIM"
    arrays: tuple[ArrayName, ...]
