"""Stored words to lines. Each is listed as the firmware would list it, and that text is parsed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TypeAlias

from hpbasic.errors import BasicError, ProgramError
from hpbasic.syntax.listing import listed, mark_text
from hpbasic.syntax.parsing.parser import parse_line
from hpbasic.syntax.renumber import renumbered
from hpbasic.syntax.statements.control import Foreign, Rem
from hpbasic.syntax.tape import codes
from hpbasic.syntax.tree.limits import DIGITS, LAST_LINE
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.literals import Literal

_Piece: TypeAlias = str | Literal | int  # an int refers to a line

_SUFFIXES = {
    codes.WHOLE_ARRAY: "",
    codes.STRING: "$",
    **{codes.FIRST_DIGIT + digit: str(digit) for digit in range(10)},
    **{kind + rank: letter for letter, kind in codes.PRECISIONS.items() for rank in range(3)},
}


class _Corrupt(Exception):
    pass


class _UnknownRom(Exception):
    pass


def decode_lines(words: Sequence[int]) -> list[Line]:
    """The lines of a program's body, or of one function key."""
    lines = []
    start = 0
    while start < len(words):
        number = words[start] & ~codes.SECURED
        try:
            length = words[start + 1] & codes.MAX_WORDS if start + 1 < len(words) else 0
            if not 1 <= number <= LAST_LINE:
                raise _Corrupt(f"{number} is not a line number")
            if not 3 <= length <= len(words) - start:
                raise _Corrupt(f"line {number} has an impossible length")
            line = _line(number, tuple(words[start + 1 : start + length]))
        except _Corrupt as fault:
            raise ProgramError(f"the program is corrupt at word {start}: {fault}") from None
        lines.append(line._replace(secured=words[start] >= codes.SECURED))
        start += length
    return lines


def joins_programs(words: Sequence[int]) -> bool:
    """Whether a program has a LINK, MERGE or CHAIN. It is not decoded in full."""
    start = 0
    while start + 2 < len(words):
        code, rom = words[start + 1] >> 10, words[start + 2] >> 10 & 31
        if codes.STATEMENTS.get(rom, {}).get(code) in ("LINK", "MERGE", "CHAIN"):
            return True
        start += max(words[start + 1] & codes.MAX_WORDS, 3)
    return False


def _line(number: int, words: tuple[int, ...]) -> Line:
    rom = words[1] >> 10 & 31
    try:
        pieces = list(_pieces(rom, words))
    except _UnknownRom as unknown:
        needs = f"ROM {unknown} or machine code in its place"
        return _foreign(number, f"(a statement that needs ROM {unknown})", needs, words)
    except (KeyError, StopIteration, RuntimeError):
        raise _Corrupt(f"line {number} holds a token that means nothing, or is cut short") from None
    text = "".join(piece.listed() if isinstance(piece, Literal) else str(piece) for piece in pieces)
    if (rom, pieces[0]) == (codes.CORE, "REM"):
        return Line(number, Rem(text[3:]), f"{number} {text}")
    with suppress(BasicError):
        line = _parsed(number, pieces)
        # A statement that is stored as text may have blanks inside its keyword, as in D GET.
        if line and (listed(line.statement) == text or words[0] & codes.TEXT_FLAG):
            return line
    return _foreign(number, text, "the hardware", words)


def _parsed(number: int, pieces: Sequence[_Piece]) -> Line | None:
    """LOAD can leave a reference that no one could type, as in GOTO 0. Another stands in for it."""
    targets = {piece for piece in pieces if isinstance(piece, int)}
    unused = (target for target in range(1, LAST_LINE) if target not in targets)
    stand_ins = {target: next(unused) for target in targets if not 1 <= target <= LAST_LINE}

    def typed(piece: _Piece) -> str:
        if isinstance(piece, int):
            return str(stand_ins.get(piece, piece))
        return piece if isinstance(piece, str) else _as_typed(piece)

    line = parse_line(f"{number} {''.join(map(typed, pieces))}", disc=True)
    if not isinstance(line, Line):
        return None
    if stand_ins:
        statement = renumbered(line.statement, {new: old for old, new in stand_ins.items()})
        return Line(number, statement, f"{number} {listed(statement)}")
    return line


def _foreign(number: int, text: str, needs: str, words: tuple[int, ...]) -> Line:
    return Line(number, Foreign(text, needs, words), f"{number} {text}")


def _as_typed(literal: Literal) -> str:
    """With the trailing zeros that the line counts, so that it is stored again just as it was."""
    mantissa, letter, exponent = literal.listed().partition("E")
    spare = len(literal.digits) - len(mantissa.replace(".", "").lstrip("-0"))
    if spare > 0 and literal.digits.strip("0"):
        mantissa += ("" if "." in mantissa else ".") + "0" * spare
    return mantissa + letter + exponent


def _of_rom(table: dict[int, dict[int, str]], rom: int) -> dict[int, str]:
    if rom not in codes.STATEMENTS:
        raise _UnknownRom(rom)
    return table[rom]


def _pieces(rom: int, words: tuple[int, ...]) -> Iterator[_Piece]:
    name = _of_rom(codes.STATEMENTS, rom)[words[0] >> 10]
    if words[0] & codes.TEXT_FLAG:
        yield name
        yield _unpacked(words[1:])[1:].removesuffix("\0")
        return
    yield name and name + " "
    rest = iter(words[1:])
    function = None  # the code of a built-in function, whose ROM the next token names
    for place, word in enumerate(rest):
        operator = word >> 10 & 31
        if function is not None:
            yield _of_rom(codes.FUNCTIONS, operator)[function]
            function = None
        elif not place:
            pass
        elif operator == codes.QUOTED:
            length = word & 255
            yield '"' + _unpacked([next(rest) for _ in range(0, length, 2)])[:length] + '"'
            continue
        elif operator == codes.KEYWORD:
            yield codes.KEYWORDS[rom][word >> 5 & 31]
            if word < codes.FLAG:
                continue
        else:
            yield mark_text(codes.OPERATORS[operator])
        if word >= codes.FLAG and word & 31 == codes.FUNCTION:
            function = word >> 5 & 31
        else:
            yield _operand(word, rest)
    if function is not None:
        raise KeyError(function)


def _operand(word: int, rest: Iterator[int]) -> _Piece:
    name, kind = word >> 5 & 31, word & 31
    if word >= codes.FLAG:
        if kind == codes.LINE_NUMBER:
            return next(rest)
        return str(next(rest)) if kind == codes.INTEGER else _number(name, kind, rest)
    if not name:
        return ""
    if name > 26:
        raise KeyError(name)
    letter = chr(ord("A") - 1 + name)
    return "FN" + letter if kind == codes.FUNCTION else letter + _SUFFIXES[kind]


def _number(name: int, kind: int, rest: Iterator[int]) -> Literal:
    count = name % codes.NEGATIVE
    nibbles = "".join([f"{next(rest):04x}" for _ in range((count + 5) // 4)])
    digits = nibbles[2 : 2 + count]
    if kind not in (codes.PLAIN, codes.SCIENTIFIC) or count > DIGITS or not digits.isdigit():
        raise KeyError(kind)
    exponent = int.from_bytes(bytes.fromhex(nibbles[:2]), signed=True)
    return Literal(name > codes.NEGATIVE, digits, exponent, kind == codes.SCIENTIFIC)


def _unpacked(words: Sequence[int]) -> str:
    return "".join([chr(word >> 8) + chr(word & 255) for word in words])
