"""A line to the words that the firmware stores for it."""

from __future__ import annotations

from typing import Any

from hpbasic.errors import ProgramError
from hpbasic.syntax.listing import atoms
from hpbasic.syntax.statements.control import Foreign, Verbatim
from hpbasic.syntax.statements.extended_io import Enter
from hpbasic.syntax.statements.matrix import MatFill
from hpbasic.syntax.statements.output import Disp, Format, Print, Write
from hpbasic.syntax.statements.strings import IfString, LetString
from hpbasic.syntax.statements.variables import Data, Declaration, Input, Read
from hpbasic.syntax.tape import codes
from hpbasic.syntax.tree import literals
from hpbasic.syntax.tree.expressions import (
    ASSIGN,
    GROUP,
    PREFIXES,
    ArrayName,
    Element,
    FunctionName,
    LineReference,
    Number,
    Scalar,
    StringVariable,
    Text,
    has_string,
)
from hpbasic.syntax.tree.limits import DIGITS
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Node, Reference, Statement


def _inverse(table: dict[int, str]) -> dict[str, int]:
    return {name: code for code, name in table.items()}


_OPERATORS = _inverse(codes.OPERATORS) | {GROUP: 21}
_FUNCTIONS = {
    name: (rom, code) for rom, names in codes.FUNCTIONS.items() for code, name in names.items()
}
_STARTS_AN_OPERAND = {GROUP, *PREFIXES.values()}
_TAKES_AN_INTEGER = {"F", "E", ".", " THEN ", " OF "}


def encode_line(line: Line) -> list[int]:
    """The words of a line, starting with its number."""
    number = line.number | (codes.SECURED if line.secured else 0)
    if isinstance(line.statement, Foreign):
        return [number, *line.statement.words]
    try:
        header, words = _encode(line.statement)
    except UnicodeEncodeError as error:
        detail = f"a cassette cannot hold the character {error.object[error.start]!r}"
        raise ProgramError(f"line {line.number}: {detail}", line=line.number) from None
    if len(words) + 2 > codes.MAX_WORDS:
        detail = f"a cassette holds lines of up to {codes.MAX_WORDS} words"
        raise ProgramError(f"line {line.number} is too long: {detail}", line=line.number)
    return [number, header | len(words) + 2, *words]


def _encode(statement: Statement) -> tuple[int, list[int]]:
    parts = list(atoms(statement))
    name = parts.pop(0).strip() if isinstance(parts[0], str) else ""
    roms = [codes.STRINGS] if _needs_strings(statement) else codes.STATEMENTS
    if statement.rom_name == "disc":
        roms = [codes.DISC]
    rom = next(rom for rom in roms if name in codes.STATEMENTS[rom].values())
    header = _inverse(codes.STATEMENTS[rom])[name] << 10
    if parts and isinstance(parts[0], Verbatim):
        return header | codes.TEXT_FLAG, _packed(chr(rom << 2) + parts[0].text)
    writer = _Writer(rom)
    for part in _as_stored(statement, rom, parts):
        writer.add(part)
    return header, writer.words


def _needs_strings(statement: Statement) -> bool:
    """Whether the String ROM takes the statement over from the mainframe."""
    match statement:
        case Print(items=items) | Disp(items=items) | Write(items=items):
            return has_string(items)
        case Read(targets) | Input(targets):
            return any(isinstance(target, StringVariable) for target in targets)
        case Data(data):
            return any(isinstance(datum, Text) for datum in data)
    return isinstance(statement, LetString | IfString)


class _Keyword(Node):
    code: int
    takes_an_integer: bool


def _as_stored(statement: Statement, rom: int, parts: list[Any]) -> list[Any]:
    """The listed parts, with each ROM's own way to store a mark or a name."""
    keywords = _inverse(codes.KEYWORDS.get(rom, {}))
    own = {id(part) for part in (statement.values() if rom == codes.ADVANCED_2 else ())}
    relation = sum(1 for _ in atoms(statement.left)) if isinstance(statement, IfString) else None
    if isinstance(statement, MatFill):
        parts[0] = statement.target
    stored: list[Any] = []
    for place, part in enumerate(parts):
        if isinstance(part, ArrayName) and id(part) in own:
            part = Scalar(part.name)
        elif not isinstance(part, str):
            pass
        elif part in keywords and (
            part not in _OPERATORS
            or place == relation
            or isinstance(statement, Format)
            or (rom == codes.DISC and place == (parts[0] == "END"))  # The # before a file's number.
        ):
            part = _Keyword(keywords[part], part in _TAKES_AN_INTEGER and rom != codes.DISC)
        elif part not in _OPERATORS:
            part = Scalar(part)  # the C or R of SORT and SEARCH
        elif part == "=" and (
            (rom == codes.MATRIX and place == 1)
            or (isinstance(statement, Enter) and parts[place - 2] == "FOR")
        ):
            part = ASSIGN
        stored.append(part)
    return stored


class _Writer:
    """A mark starts a token and leaves it open; an operand completes it."""

    def __init__(self, rom: int) -> None:
        self.words: list[int] = []
        self.open = False
        self._start(rom)

    def add(self, part: Any) -> None:
        match part:
            case str():
                if part in _STARTS_AN_OPERAND and not self.open:
                    self._start(codes.NOTHING)
                self._start(_OPERATORS[part])
            case _Keyword():
                self._start(codes.KEYWORD)
                self.words[-1] |= part.code << 5
                self.open = part.takes_an_integer
            case Text(value):
                self.words += [codes.QUOTED << 10 | len(value), *_packed(value)]
                self.open = False
            case Number():
                self._number(part)
            case LineReference(number):
                self._operand(codes.FLAG | codes.LINE_NUMBER, number)
            case FunctionName(name) if name in _FUNCTIONS:
                rom, code = _FUNCTIONS[name]
                self._operand(codes.FLAG | code << 5 | codes.FUNCTION)
                self._start(rom)
            case FunctionName(name):
                self._operand(_letter(name[-1]) | codes.FUNCTION)
            case Reference() | Declaration():
                self._operand(_letter(part.name[0]) | _kind(part))
            case _:
                self._operand(codes.FLAG | codes.INTEGER, part)

    def _start(self, operator: int) -> None:
        self.words.append(operator << 10)
        self.open = True

    def _operand(self, bits: int, *following: int) -> None:
        if not self.open:
            self._start(codes.NOTHING)
        self.words[-1] |= bits
        self.words += following
        self.open = False

    def _number(self, number: Number) -> None:
        negative, digits, exponent, scientific = literals.split(number.text)
        count = min(number.digits or len(digits) or 1, DIGITS)
        length = (count + 5) // 4
        nibbles = f"{exponent % 256 if digits else 0:02x}{digits[:count]}".ljust(4 * length, "0")
        name = count + (codes.NEGATIVE if negative else 0)
        self._operand(
            codes.FLAG | name << 5 | (codes.SCIENTIFIC if scientific else codes.PLAIN),
            *(int(nibbles[4 * word : 4 * word + 4], 16) for word in range(length)),
        )


def _letter(letter: str) -> int:
    return (ord(letter) - ord("A") + 1) << 5


def _kind(variable: Reference | Declaration) -> int:
    if second := variable.name[1:]:
        return codes.STRING if second == "$" else codes.FIRST_DIGIT + int(second)
    match variable:
        case Element(subscripts=subscripts):
            return len(subscripts)
        case ArrayName(shape=shape):
            return len(shape) or codes.WHOLE_ARRAY
        case Declaration(precision=precision, bounds=bounds):
            return len(bounds) + codes.PRECISIONS[precision]
    return codes.SIMPLE


def _packed(text: str) -> list[int]:
    data = text.encode("latin-1") + b"\0"
    return [data[index] << 8 | data[index + 1] for index in range(0, len(text), 2)]
