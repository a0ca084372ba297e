"""What one line mentions, gathered once so that a whole listing can be judged many times."""

from __future__ import annotations

import re
from typing import NamedTuple

from hpbasic.intake.entries import Entry
from hpbasic.syntax.expressions import (
    ArrayName,
    Binary,
    Call,
    Element,
    Group,
    Item,
    LineReference,
    Number,
    Scalar,
    StringVariable,
    Text,
)
from hpbasic.syntax.node import Node, Reference, Statement
from hpbasic.syntax.statements.control import Def, For, Next
from hpbasic.syntax.statements.variables import Declaration, Let

_BITS = 13  # for each letter: the array, the string, the scalar, and ten with a digit


class Mention(NamedTuple):
    name: str  # A, A1, A$, A[], FNA, or the digits of a number
    column: int


class Facts:
    """Sets of variables are bit masks; see `bit`."""

    def __init__(self, entry: Entry) -> None:
        self.entry = entry
        self.number = entry.number
        self.statement = entry.line.statement if entry.line else None
        self.reads: list[Mention] = []
        self.sets: list[Mention] = []
        self.results: list[Mention] = []  # those of `sets` that replace the whole variable
        self.numbers: list[Mention] = []
        self.calls: list[Mention] = []
        self.references: list[LineReference] = []
        self.declarations: list[Declaration] = []
        self.arrays: list[Element | ArrayName] = []
        self.lent = 0  # passed by reference to a function
        self.oddness = 0
        if self.statement:
            self._gather(self.statement)
        self.read = mask(self.reads)
        self.replaced = 0 if self.calls or isinstance(self.statement, Def) else mask(self.results)
        # S=S+1 cannot be what gives S its first value.
        self.given = mask(self.sets) & ~(self.read & mask(self.results))

    def _gather(self, statement: Statement) -> None:
        sets = statement.sets()
        self.sets = [_mention(node) for node in sets]
        self.results = [_mention(node) for node in sets if _is_whole(node)]
        self.reads = [_mention(node) for node in statement.reads()]
        if isinstance(statement, Def):
            self.reads = [read for read in self.reads if read.name != statement.parameter.name]
            self.results = []
        if isinstance(statement, For):
            self.oddness = statement.start == statement.limit
        if isinstance(statement, Next):
            self.results = []
        for node in statement.walk():
            self._note(node)

    def _note(self, node: Node) -> None:
        match node:
            case Number(text):
                self.numbers.append(Mention(text, node.column or 0))
            case Element() | ArrayName():
                self.arrays.append(node)
            case LineReference():
                self.references.append(node)
            case Declaration():
                self.declarations.append(node)
            case Call(name, argument):
                self.calls.append(Mention(name, node.column or 0))
                while isinstance(argument, Group):
                    argument = argument.inner
                if isinstance(argument, Scalar | Element):
                    self.lent |= bit(name_of(argument))
            case _:
                self.oddness += _oddness(node)


def name_of(node: Reference | Declaration) -> str:
    if isinstance(node, Declaration):
        return node.name + "[]" * (bool(node.bounds) and not node.name.endswith("$"))
    return node.name + "[]" * isinstance(node, Element | ArrayName)


def bit(name: str) -> int:
    return 1 << (ord(name[0]) - ord("A")) * _BITS + "[$ 0123456789".index(name[1:2] or " ")


def mask(mentions: list[Mention]) -> int:
    bits = 0
    for mention in mentions:
        bits |= bit(mention.name)
    return bits


def _mention(node: Reference) -> Mention:
    return Mention(name_of(node), node.column or 0)


def _is_whole(node: Reference) -> bool:
    if isinstance(node, StringVariable):
        return not node.subscripts
    return not isinstance(node, Element)


def _oddness(node: Node) -> int:
    """Things that people seldom write, but that a quote or bracket in the wrong place makes."""
    match node:
        case Text(value):
            swallowed = re.findall(r";(?! )|;$|,[A-Z][0-9$]?(?![A-Z ])|,$|,[0-9]*[FE][0-9]", value)
            return sum(1 + piece.startswith(";") for piece in swallowed)
        case Item(Group(Binary())) | Let(_, Group(Binary())):
            return 1
        case Binary(_, left, right):
            operands = (side.inner for side in (left, right) if isinstance(side, Group))
            return sum(isinstance(inner, Number | Reference) for inner in operands)
    return 0
