"""The parser's tables. They ship with the package: building them takes longer than most runs."""

from __future__ import annotations

import marshal
import zlib
from pathlib import Path
from typing import NamedTuple

from hpbasic.syntax.parsing.grammar import DUE, SOURCES, head_and_body
from hpbasic.syntax.parsing.phrases import PRECEDENCE

PATH = Path(__file__).with_name("tables.bin")
FIRST_OF_LIST, NEXT_OF_LIST = -1, -2  # stand for a source in the productions of {a}

Bindings = tuple[tuple[str, str], ...]  # the field and the binding of each symbol
Context = tuple[str, dict[str, tuple[str, ...]]]  # a lexer state, and keywords by first letter


class Tables(NamedTuple):
    key: int
    productions: list[tuple[str, int, int, Bindings]]  # head, length, index into SOURCES
    # The rest go by the parser's state.
    shifts: list[dict[str, int]]
    gotos: list[dict[str, int]]
    context_of: list[int]
    reductions: dict[int, int]  # on any token that is not shifted
    errors: dict[int, int]  # likewise, where there is no reduction
    contexts: list[Context]
    tokens: list[str]


def grammar_key() -> int:
    return zlib.crc32(repr(([*map(head_and_body, SOURCES)], DUE, PRECEDENCE)).encode())


def shipped(path: Path = PATH) -> Tables | None:
    """None if the file is missing, damaged or made for another grammar."""
    try:
        tables = Tables(*marshal.loads(path.read_bytes()))
    except (OSError, EOFError, ValueError, TypeError):
        return None
    return tables if tables.key == grammar_key() else None
