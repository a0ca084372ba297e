"""Statements of the String Variables ROM."""

from __future__ import annotations

from hpbasic.syntax.expressions import (
    LineReference,
    StringValue,
    StringVariable,
)
from hpbasic.syntax.node import Statement


class LetString(Statement):
    keyword = "LET"
    target: StringVariable
    value: StringValue
    explicit: bool = False


class IfString(Statement):
    keyword = "IF"
    keyboard = False
    left: StringVariable
    relation: str
    right: StringValue
    target: LineReference
