"""Mainframe statements that print and display."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree import literals
from hpbasic.syntax.tree.expressions import (
    Expression,
    Item,
    LineReference,
    Text,
)
from hpbasic.syntax.tree.limits import DIGITS
from hpbasic.syntax.tree.node import Node, Statement
from hpbasic.syntax.tree.notation import Lexeme, Rule


class Print(Statement):
    keyword = "PRINT"
    rule = "'PRINT ' (items:items | $!6)"
    form = "PRINT [item{,|;}...]"
    help = "prints numbers and text; a comma moves to the next zone"
    items: tuple[Item, ...]


class Disp(Statement):
    keyword = "DISP"
    rule = "'DISP ' (items:items | $!6)"
    form = "DISP [item{,|;}...]"
    help = "shows numbers and text on the display"
    items: tuple[Item, ...]


class Write(Statement):
    keyword = "WRITE"
    rule = "'WRITE ' '(' select_code:expression ',' ('*' | format:line) ')' (items:items | $!6)"
    form = "WRITE (device,line|*)[item,...]"
    help = "prints by the FORMAT in a line, or freely; the printer is device 15"
    select_code: Expression
    format: LineReference | None
    items: tuple[Item, ...]


class Field(Node):
    """One item of a FORMAT, such as 3F8.2."""

    phrase = "field"
    rule = (
        "[repeat:repeat] (kind:('F' | 'E') width:count!4 '.'!32 decimals:places!4"
        " | kind:('B' | 'X' | '/')!32 | text:text)"
    )
    kind: str  # F E B X / or a quote mark
    repeat: int | None
    width: int = 0
    decimals: int = 0
    text: str = ""

    @classmethod
    def build(cls, **fields: Any) -> Field:
        if "text" in fields:
            fields.update(kind='"', text=fields["text"].value)
        fields["repeat"] = fields["repeat"] and int(fields["repeat"])
        return cls(**fields)

    def parts(self) -> Iterable[Any]:
        repeat = () if self.repeat is None else (self.repeat,)
        if self.kind in "FE":
            return *repeat, self.kind, self.width, ".", self.decimals
        return *repeat, Text(self.text) if self.kind == '"' else self.kind


_MAX_COUNT = 9999


def _repeat(digits: Lexeme) -> Lexeme:
    """Stays a token, so that its field knows where it starts."""
    literals.integer(digits, 1, _MAX_COUNT)
    return digits


_INTEGERS = (
    Rule("repeat", "INTEGER", _repeat),
    Rule("count", "INTEGER", lambda digits: literals.integer(digits, 1, _MAX_COUNT)),
    Rule("places", "INTEGER", lambda digits: literals.integer(digits, 0, _MAX_COUNT)),
    Rule("decimals", "INTEGER", lambda digits: literals.integer(digits, 0, DIGITS - 1)),
)


class Format(Statement):
    keyword = "FORMAT"
    rule = "'FORMAT ' specifications:{field!32} $!14"
    form = 'FORMAT [n]Fw.d,[n]Ew.d,[n]B,[n]X,[n]/,[n]"text",...'
    help = "lays out the items of a WRITE"
    keyboard = False
    specifications: tuple[Field, ...]


class Fixed(Statement):
    keyword = "FIXED"
    rule = "'FIXED ' decimals:decimals!4"
    form = "FIXED n"
    help = "prints numbers with n decimals"
    decimals: int


class Float(Statement):
    keyword = "FLOAT"
    rule = "'FLOAT ' decimals:decimals!4"
    form = "FLOAT n"
    help = "prints numbers with n decimals and an exponent"
    decimals: int


class Standard(Statement):
    keyword = "STANDARD"
    rule = "'STANDARD '"
    form = "STANDARD"
    help = "prints numbers with up to ten digits"


class Calculation(Statement):
    """Values typed at the keyboard with no keyword. They are shown as by DISP."""

    keyword = ""
    items: tuple[Item, ...]

    def parts(self) -> Iterable[Any]:
        return self.items


VOCABULARY = Vocabulary(
    statements=(Print, Disp, Write, Format, Fixed, Float, Standard),
    parts=(Field,),
    rules=_INTEGERS,
)
