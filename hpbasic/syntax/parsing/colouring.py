"""The tokens of any line, finished or not, as the lexer and the parser see them."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from hpbasic.errors import BasicError
from hpbasic.syntax.parsing.grammar import CALCULATED, STORED
from hpbasic.syntax.parsing.lexer import Scanner, by_first_letter
from hpbasic.syntax.parsing.ply_adapter import Symbol
from hpbasic.syntax.parsing.reader import read
from hpbasic.syntax.statements.catalog import FUNCTIONS, keywords
from hpbasic.syntax.tree.limits import MAX_LENGTH


class Span(NamedTuple):
    """A token's kind, and its place in the line as typed."""

    kind: str  # line keyword function variable number text remark operator other
    start: int
    end: int


_KINDS = {
    **dict.fromkeys(("LINE", "LAST_LINE"), "line"),
    **dict.fromkeys((*FUNCTIONS, "TYP", "FN", "FC"), "function"),
    **dict.fromkeys(("ALPHA", "NAME", "DOLLAR"), "variable"),
    **dict.fromkeys(("NUMBER", "INTEGER"), "number"),
    "TEXT": "text",
    "REST": "remark",
    "OTHER": "other",
}
_ANY_WORD = by_first_letter({word for word in keywords() if word.isalpha()})


class _Recorder(Scanner):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.spans: list[Span] = []

    def scan(self, state: str, words: dict[str, list[str]]) -> Symbol:
        start = self.position
        token = super().scan(state, words)
        if self.position > start:
            kind = _KINDS.get(token.type, "keyword" if token.type[0].isalpha() else "operator")
            if self.squeezed.endswith("FN", 0, start) and kind == "variable":
                kind = "function"
            self.spans.append(Span(kind, self.columns[start], self.columns[self.position - 1] + 1))
        return token


def tokens(text: str, *, disc: bool = False) -> list[Span]:
    """The tokens in order. After a fault, anything that looks like a keyword counts as one."""
    readings = [_read(text[:MAX_LENGTH], start, disc) for start in (STORED, CALCULATED)]
    recorder = max(readings, key=lambda reading: reading.position)
    while not recorder.finished:
        recorder.scan("operand", _ANY_WORD)
    return recorder.spans


def _read(text: str, start: str, disc: bool) -> _Recorder:
    recorder = _Recorder(text)
    if start == STORED and recorder.squeezed[:1].isdigit():
        recorder.scan("line", {})
    with suppress(BasicError):
        read(recorder, start, disc)
    return recorder
