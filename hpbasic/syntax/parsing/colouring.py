"""The tokens of any line, finished or not, as the lexer and the parser see them."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

from hpbasic.errors import BasicError
from hpbasic.syntax.parsing.grammar import CALCULATED, STORED
from hpbasic.syntax.parsing.lexer import Scanner, by_first_letter
from hpbasic.syntax.parsing.ply_adapter import Reader
from hpbasic.syntax.statements.catalog import FUNCTIONS, keywords
from hpbasic.syntax.tree.limits import MAX_LENGTH


class Span(NamedTuple):
    kind: str  # line keyword function variable number text remark operator other
    start: int
    end: int


_KINDS = {
    **dict.fromkeys(("LINE", "LAST_LINE"), "line"),
    **dict.fromkeys((*FUNCTIONS, "FN", "FC"), "function"),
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

    def scan(self, state: str, words: dict[str, tuple[str, ...]]) -> Any:
        start = self.lexpos
        token = super().scan(state, words)
        if self.lexpos > start:
            kind = _KINDS.get(token.type, "keyword" if token.type.isalpha() else "operator")
            if self.lexdata.endswith("FN", 0, start) and kind == "variable":
                kind = "function"
            self.spans.append(Span(kind, self.columns[start], self.columns[self.lexpos - 1] + 1))
        return token


def tokens(text: str) -> list[Span]:
    """In order. Past a fault the parser cannot help, and any keyword counts as one."""
    readings = [_read(text[:MAX_LENGTH], start) for start in (STORED, CALCULATED)]
    recorder = max(readings, key=lambda reading: reading.lexpos)
    while recorder.lexpos < recorder.lexlen:
        recorder.scan("operand", _ANY_WORD)
    return recorder.spans


def _read(text: str, start: str) -> _Recorder:
    recorder = _Recorder(text)
    if start == STORED and recorder.lexdata[:1].isdigit():
        recorder.scan("line", {})
    with suppress(BasicError):
        Reader(recorder, start).read()
    return recorder
