"""The String Variables ROM."""

from __future__ import annotations

from collections.abc import Callable
from itertools import takewhile
from operator import eq
from typing import NamedTuple

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile import shortcuts
from hpbasic.runtime.compile.code import failing
from hpbasic.runtime.compile.compiler import RELATIONS, Behaviours, Compiler, Compute
from hpbasic.runtime.compile.expressions import build
from hpbasic.runtime.io.reply_parser import scan_number
from hpbasic.runtime.io.work import counting
from hpbasic.runtime.io.writers import LARGEST_WORD
from hpbasic.runtime.memory.variables import String
from hpbasic.syntax.statements.strings import IfString, LetString
from hpbasic.syntax.tree.expressions import Builtin, StringVariable, Text
from hpbasic.syntax.tree.node import Node


class Substring:
    """`A$[first,last]`, located but not yet checked against the string's length."""

    __slots__ = ("column", "first", "last", "string")

    def __init__(self, string: String, first: int, last: int | None, column: int | None) -> None:
        self.string = string
        self.first = first
        self.last = last
        self.column = column

    def between(self, first: int, last: int | None) -> Substring:
        return Substring(self.string, first, last, self.column)

    def fault(self, number: int, detail: str, hint: str = "") -> BasicError:
        return BasicError(number, detail, column=self.column, hint=hint)

    def check_order(self) -> None:
        if self.last is not None and self.last < self.first - 1:
            detail = f"{self.string.name}[{self.first},{self.last}] ends before it starts"
            raise self.fault(72, detail)

    def check_start(self, error: int) -> None:
        if self.first > (length := len(self.string.text)) + 1:
            detail = f"{self.string.name} has {length} characters, not {self.first - 1}"
            raise self.fault(error, detail)

    @property
    def room(self) -> int:
        """From its start to the string's declared end."""
        return self.string.capacity - self.first + 1

    def check_room(self) -> None:
        """INPUT and TRANSFER take an open-ended substring to end where the string's room does."""
        if self.last is None and self.room < 0:
            detail = f"{self.string.name} holds {self.string.capacity} characters"
            raise self.fault(72, f"{detail}, not {self.first}")

    def read(self, padded: bool = False) -> str:
        if self.last is None:
            self.check_start(72)
            return self.string.text[self.first - 1 :]
        self.check_order()
        text = self.string.text[self.first - 1 : self.last]
        return text.ljust(self.last - self.first + 1) if padded else text

    def assign(self, text: str) -> None:
        string, last = self.string, self.last
        if last is not None or self.first > len(string.text) + 1:
            self.check_order()
            self.check_start(73)
        result = string.text[: self.first - 1] + text
        if last is not None:
            result = result[:last].ljust(last) + string.text[last:]
        if len(result) > string.capacity:
            detail = f"{string.name} holds {string.capacity} characters, not {len(result)}"
            if string.declared_in is None:
                hint = f"a string with no DIM holds one; write DIM {string.name}[80]"
                raise self.fault(74, detail, hint)
            raise self.fault(74, f"{detail}; see the DIM in line {string.declared_in}")
        if len(result) < len(string.text):
            string.leftover = string.text + string.leftover[len(string.text) :]
        string.text = result

    def in_memory(self) -> str:
        """As VAL reads it: up to `last`, whatever the string's length."""
        if self.last is None:
            return self.read()
        self.check_order()
        text = self.string.text
        return (text + self.string.leftover[len(text) :])[self.first - 1 : self.last]


def string_target(c: Compiler, node: StringVariable) -> Callable[[], Substring]:
    """Locates a string or a part of one, without reading it."""
    string, nearest = c.variables.strings.get(node.name), c.arithmetic.nearest
    if string is None:
        missing = failing(BasicError(41, f"there is no {node.name}", column=node.column))
        return c.in_turn(missing)  # type: ignore[arg-type]
    if not node.subscripts:
        whole = Substring(string, 1, None, node.column)
        return lambda: whole

    def position(subscript: Value) -> int:
        number: int = subscript if subscript.__class__ is int else nearest(subscript)
        if not 0 < number <= LARGEST_WORD:
            detail = f"{node.name} has no character {c.layout.in_full(subscript)}"
            raise BasicError(42, detail, column=node.column)
        return number

    first = build(c, node.subscripts[0])
    if len(node.subscripts) == 1:
        return c.in_turn(lambda: Substring(string, position(first()), None, node.column))
    start = c.in_turn(lambda: position(first()))  # It is checked before the second is evaluated.
    last = build(c, node.subscripts[1])
    return c.in_turn(lambda: Substring(string, start(), position(last()), node.column))


class _Literal(NamedTuple):
    text: str

    def read(self, padded: bool = False) -> str:
        return self.text


def _source(c: Compiler, node: Node) -> Callable[[], Substring | _Literal]:
    if isinstance(node, Text):
        literal = _Literal(node.value)
        return lambda: literal
    assert isinstance(node, StringVariable)
    return string_target(c, node)


def string_value(c: Compiler, node: Node) -> Callable[[], str]:
    """Gives the text of a quotation, a string or a part of one."""
    if isinstance(node, Text):
        return lambda: node.value
    assert isinstance(node, StringVariable)
    if not node.subscripts and (string := c.variables.strings.get(node.name)):
        return lambda: string.text
    locate = string_target(c, node)
    return shortcuts.substring_of_cells(c, node, lambda: locate().read())


def let_string(c: Compiler, statement: LetString) -> None:
    target, text = string_target(c, statement.target), string_value(c, statement.value)
    text = counting(c.observer, "character copied", text, len)
    c.emit(lambda: target().assign(text()))


def if_string(c: Compiler, statement: IfString) -> None:
    left, right = _source(c, statement.left), _source(c, statement.right)
    holds, label = RELATIONS[statement.relation], c.label(statement.target)
    observer = c.observer

    def step() -> int | None:
        first, second = left(), right()
        # For the firmware, a null ends a string.
        x, y = first.read(True).partition("\0")[0], second.read(True).partition("\0")[0]
        if observer:
            observer.work_done("character compared", sum(takewhile(bool, map(eq, x, y))))
        return label.index if (x > y) - (x < y) in holds else None

    c.emit(step)


def len_(c: Compiler, node: Builtin) -> Compute:
    text, from_int = string_value(c, node.arguments[0]), c.arithmetic.from_int
    return lambda: from_int(len(text()))


def pos(c: Compiler, node: Builtin) -> Compute:
    whole, part = (_source(c, argument) for argument in node.arguments)
    from_int = c.arithmetic.from_int
    search = counting(c.observer, "character searched", str.find, lambda at, x, _: len(x[:at]))

    def find() -> Value:
        first, second = whole(), part()
        text, sought = first.read(), second.read()
        return from_int(search(text, sought) + 1 if sought else 0)

    return find


def val(c: Compiler, node: Builtin) -> Compute:
    assert isinstance(node.arguments[0], StringVariable)
    locate, parse = string_target(c, node.arguments[0]), c.arithmetic.parse
    parse = counting(c.observer, "character read by VAL", parse, lambda _, number: len(number))

    def convert() -> Value:
        text = locate().in_memory()
        number, _ = scan_number(text)
        if number is None:
            raise BasicError(76, f'the string is "{text}"', column=node.column)
        return parse(number)

    return convert


BEHAVIOURS = Behaviours(
    statements={
        LetString: let_string,
        IfString: if_string,
    },
    functions={
        "LEN": len_,
        "POS": pos,
        "VAL": val,
    },
)
