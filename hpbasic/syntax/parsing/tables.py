"""The parser's tables. They ship as JSON, because building them takes longer than most runs."""

from __future__ import annotations

import json
import zlib
from pathlib import Path
from typing import NamedTuple

from hpbasic.syntax.parsing.grammar import DUE, head_and_body, sources
from hpbasic.syntax.tree.expressions import PRECEDENCE

# These stand in place of a source's index in the two productions of a list, {a}.
FIRST_OF_LIST, NEXT_OF_LIST = -1, -2


class Tables(NamedTuple):
    """The automaton, in a form that JSON can hold. Many states share a row or a context."""

    key: int  # A checksum of the grammar that they were built from.
    tokens: list[str]
    # Each is the head, the body's length, an index into `sources`, and the fields that the symbols
    # fill, as in "drive: lines+" with a blank between symbols.
    productions: list[tuple[str, int, int, str]]
    rows: list[dict[str, int]]  # From a symbol to the next state.
    contexts: list[tuple[str, dict[str, list[str]]]]  # A lexer state, and keywords by first letter.
    # The rest have an entry for each state.
    shifts: list[int]  # An index into `rows`.
    gotos: list[int]  # An index into `rows`.
    context_of: list[int]
    otherwise: list[int]  # On any other token, -n reduces production n, and n is error n.

    def as_json(self) -> str:
        """One entry on each line, so that a change shows well in a diff."""
        compact = json.JSONEncoder(separators=(",", ":")).encode
        members = []
        for name, value in self._asdict().items():
            is_long = name in ("productions", "rows", "contexts")
            text = "[\n" + ",\n".join(map(compact, value)) + "]" if is_long else compact(value)
            members.append(f'"{name}":{text}')
        return "{" + ",\n".join(members) + "}\n"


def path_of(disc: bool) -> Path:
    """The file of the tables for the machine with or without the mass memory ROM."""
    return Path(__file__).with_name("tables_with_disc.json" if disc else "tables.json")


def grammar_key(disc: bool) -> int:
    """A checksum that changes whenever the tables must be built again."""
    return zlib.crc32(repr(([*map(head_and_body, sources(disc))], DUE, PRECEDENCE)).encode())


def shipped(disc: bool = False) -> Tables | None:
    """The tables, or None if their file is missing, damaged or made for another grammar."""
    try:
        tables = Tables(**json.loads(path_of(disc).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None
    return tables if tables.key == grammar_key(disc) else None
