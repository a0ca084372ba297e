"""What one line mentions, gathered once so that a whole listing can be judged many times."""

from __future__ import annotations

import re
from typing import NamedTuple

from hpbasic.intake.entries import Entry
from hpbasic.syntax.statements.control import Def, For, Gosub, Goto, If, Next, Rem
from hpbasic.syntax.statements.output import Field
from hpbasic.syntax.statements.strings import IfString
from hpbasic.syntax.statements.variables import Declaration, Dim, Input, Let, Read
from hpbasic.syntax.tree.expressions import (
    ArrayName,
    Binary,
    Call,
    Element,
    Group,
    Item,
    LineReference,
    Number,
    Prefix,
    Scalar,
    StringVariable,
    Text,
)
from hpbasic.syntax.tree.node import Node, Reference, Statement

Jump = Goto | Gosub | If | IfString

_LEADING_ZERO = 3  # so O1 is sooner C1 than 01
_ODD_PAIR = 3  # the machine accepts A(1]
_ROOT = re.compile("[S5]OR")
_ROOT_AS_OR = 5  # The machine accepts SOR(2), but it is sooner SQR(2).
_SWALLOWED_ITEM = (
    r"(?=,[0-9]*[FE][0-9]+\.)|;(?! )|,([A-Z][0-9$]?(?![A-Z ])|[0-9]*$)|[FE][0-9]+\.[0-9]"
    r"|[0-9]X,|(TAB|SPA|LIN)[0-9(]|^[0-9.]*,(?! )|^[>=][A-Z]"
)
_RELATIONS = ("=", "#", "<>", "<", ">", "<=", ">=")
_AS_LETTERS = str.maketrans("l$¥", "ISY")
_BITS = 13  # for each letter: the array, the string, the scalar, and ten with a digit


class Mention(NamedTuple):
    """A name or number in a line, and where it stands."""

    name: str  # A, A1, A$, A[], FNA, or the digits of a number
    column: int


class Facts:
    """The variables, numbers and jumps of one line. Sets of variables are masks of `bit`s."""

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
        self.has_small = entry.text != entry.text.upper()  # small letters
        self.oddness = 0
        self.absurd = False  # accepted by the machine, but written by nobody
        if self.statement:
            self._gather(self.statement)
        self.read = mask(self.reads)
        self.replaced = 0 if self.calls or isinstance(self.statement, Def) else mask(self.results)
        # S=S+1 cannot be what gives S its first value.
        self.given = mask(self.sets)
        if not isinstance(self.statement, For):
            self.given &= ~(self.read & mask(self.results))
        if entry.refused:  # It may set or read any variable whose letter it holds.
            self.given = self.read = _any_variable_of(entry.text)

    def _gather(self, statement: Statement) -> None:
        sets = statement.sets()
        self.sets = [_mention(node) for node in sets]
        self.results = [_mention(node) for node in sets if _is_whole(node)]
        self.reads = [_mention(node) for node in statement.reads()]
        if isinstance(statement, Def):
            self.reads = [read for read in self.reads if read.name != statement.parameter.name]
            self.results = []
        if isinstance(statement, For | Read | Input):
            self.reads = [read for read in self.reads if not self._just_set(statement, read)]
        if isinstance(statement, Next):
            self.results = []
        code = "".join(self.entry.text.split('"')[::2])
        if not isinstance(statement, Rem):
            self.oddness += _ODD_PAIR * _odd_pairs(code) + _ROOT_AS_OR * len(_ROOT.findall(code))
        for node in statement.walk():
            self._note(node)
            self.absurd |= _is_absurd(node, self.entry.text)

    def _just_set(self, statement: Statement, read: Mention) -> bool:
        """READ I,A[I] and FOR I=1 TO I+3 read the value that they have just stored."""
        if isinstance(statement, For):
            in_start = (node.column for node in statement.start.walk())
            return read.name == statement.variable.name and read.column not in in_start
        return any(name == read.name and column < read.column for name, column in self.results)

    def _note(self, node: Node) -> None:
        match node:
            case Number(text):
                self.numbers.append(Mention(text, node.column or 0))
                if re.match("0[0-9]", self.entry.text[node.column :]):
                    self.oddness += _LEADING_ZERO
            case Element() | ArrayName():
                self.arrays.append(node)
                if isinstance(node, Element):  # A[(I)] has gained a bracket.
                    self.oddness += sum(isinstance(one, Group) for one in node.subscripts)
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
    """The name as messages give it: A, A1, A$, or A[] for an array."""
    if isinstance(node, Declaration):
        return node.name + "[]" * (bool(node.bounds) and not node.name.endswith("$"))
    return node.name + "[]" * isinstance(node, Element | ArrayName)


def bit(name: str) -> int:
    """The bit that stands for a variable in a mask."""
    return 1 << (ord(name[0]) - ord("A")) * _BITS + "[$ 0123456789".index(name[1:2] or " ")


def mask(mentions: list[Mention]) -> int:
    bits = 0
    for mention in mentions:
        bits |= bit(mention.name)
    return bits


def _odd_pairs(code: str) -> int:
    """How many brackets are closed by one of the other kind."""
    opened, count = [], 0
    for mark in re.findall(r"[][()]", code):
        if mark in "([":
            opened.append(mark)
        elif opened:
            count += opened.pop() + mark in ("(]", "[)")
    return count


def _any_variable_of(text: str) -> int:
    code = "".join(text.split('"')[::2]).lstrip(" 0123456789").translate(_AS_LETTERS).upper()
    letters = set(re.findall("[A-Z]", code))
    return sum((1 << _BITS) - 1 << (ord(letter) - ord("A")) * _BITS for letter in letters)


def _mention(node: Reference) -> Mention:
    return Mention(name_of(node), node.column or 0)


def _is_whole(node: Reference) -> bool:
    if isinstance(node, StringVariable):
        return not node.subscripts
    return not isinstance(node, Element)


def _is_absurd(node: Node, text: str) -> bool:
    match node:
        case Number():
            return bool(re.match(r"\.(?![0-9])|[0-9]+\.[\^\]]", text[node.column :]))
        case Scalar(name) if len(name) > 1:  # the machine takes 2O 5=X for 2 O5=X
            return text[node.column :][1:2] == " "
        case Element(_, subscripts):
            return any(isinstance(one, Number) and "." in one.text for one in subscripts)
        case Dim(declarations):
            return not all(one.bounds or one.precision for one in declarations)
    return False


def _oddness(node: Node) -> int:
    """Things that people seldom write, but that a quote or bracket in the wrong place makes."""
    match node:
        case Text(value) | Field(text=value) if value:
            pieces = re.finditer(_SWALLOWED_ITEM, value)
            return sum(1 + piece[0].startswith(";") for piece in pieces)
        case Item(Group(Binary() | Prefix())) | Let(_, Group(Binary() | Prefix())):
            return 1
        case For(variable, start, limit):
            return 5 * (variable in (start, limit))
        case Binary(relation, Number(), Number()) if relation in _RELATIONS:
            return 3
        case Binary("/", _, Number("0")):
            return 3
        case Binary(_, left, right):
            operands = (side.inner for side in (left, right) if isinstance(side, Group))
            return sum(isinstance(inner, Number | Reference) for inner in operands)
    return 0
