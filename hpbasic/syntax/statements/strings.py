"""Statements of the String Variables ROM."""

from __future__ import annotations

from typing import Any

from hpbasic.syntax.statements import phrases
from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree.expressions import (
    RELATIONS,
    LineReference,
    StringValue,
    StringVariable,
)
from hpbasic.syntax.tree.node import Statement
from hpbasic.syntax.tree.notation import Rule

_RELATION = phrases.any_of(*RELATIONS)

_RULES = (
    Rule("compared", "string_value", phrases.same),
    phrases.refusal("compared", "ALPHA | NAME", 70),
)


class LetString(Statement):
    keyword = "LET"
    rule = (
        "target:string '='!5 value:string_value | explicit?'LET ' target:string '=' "
        "value:string_value"
    )
    form = '[LET] A$[first,last]="text"'
    help = "stores a text or a string in a string, or in part of one"
    assigns = ("target",)
    target: StringVariable
    value: StringValue
    explicit: bool = False


class IfString(Statement):
    keyword = "IF"
    rule = f"'IF ' left:string relation:{_RELATION}!70 right:compared!19 ' THEN ' target:line"
    form = 'IF A$="text" THEN line'
    help = "compares two strings by their character codes, and jumps if the relation holds"
    keyboard = False
    left: StringVariable
    relation: str
    right: StringValue
    target: LineReference

    @classmethod
    def build(cls, **fields: Any) -> IfString:
        fields["relation"] = phrases.usual(fields["relation"])
        return cls(**fields)


VOCABULARY = Vocabulary(
    statements=(LetString, IfString),
    rules=_RULES,
)
