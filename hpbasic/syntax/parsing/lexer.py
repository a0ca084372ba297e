"""The lexer. Blanks mean nothing, so what a run of characters is depends on where it stands.

The parser's state says where that is. It chooses the lexer's state, and the keywords that are
tried before a letter is taken for a variable: `FORI=TORA` reads as FOR I = T OR A.
"""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from ply import lex

from hpbasic.syntax.tree.notation import Lexeme

BLANKS = " \t"
FOLD = str.maketrans("abcdefghijklmnopqrstuvwxyz[]", "ABCDEFGHIJKLMNOPQRSTUVWXYZ()")
_SQUEEZE = {**FOLD, **str.maketrans("", "", BLANKS)}
LINE_NUMBER = r"0*[1-9][0-9]{0,3}(?![0-9])"

END = "$"
KINDS = {"ALPHA", "NAME", "DOLLAR", "NUMBER", "INTEGER", "LINE", "LAST_LINE", "TEXT", "REST"}


class _Rules:
    """For PLY, which tries a state's own rules, longest pattern first, and then INITIAL's."""

    tokens = (*KINDS, "MARK", "OTHER")
    states = tuple((name, "inclusive") for name in ("operand", "line", "jump", "rest"))

    t_TEXT = r'"[^"]*"?'
    t_MARK = r"<>|<=|>=|[-+*/^=#<>(),;.]"
    t_INTEGER = r"[0-9]+"
    t_ALPHA = r"[A-Z]"
    t_OTHER = r"."
    t_operand_jump_NUMBER = r"[0-9.]+(?:E[-+]?[0-9]*)?"
    t_operand_jump_NAME = r"[A-Z][0-9]"
    t_operand_jump_DOLLAR = r"[A-Z]\$"
    t_line_LINE = LINE_NUMBER
    t_jump_LAST_LINE = LINE_NUMBER + r"\Z"
    t_rest_REST = r".+"


def squeeze(text: str) -> str:
    """As the machine reads it: without blanks, and in upper case."""
    return text.translate(_SQUEEZE)


def state_for(expected: set[str]) -> str:
    """The state that can give the tokens which the parser expects."""
    for kind, state in (("REST", "rest"), ("LAST_LINE", "jump"), ("LINE", "line")):
        if kind in expected:
            return state
    return "operand" if expected & {"NUMBER", "NAME", "DOLLAR"} else "INITIAL"


def by_first_letter(words: set[str]) -> dict[str, tuple[str, ...]]:
    """Keywords in the order to try them: longest first."""
    ordered = sorted(words, key=lambda word: (-len(word), word))
    return {word[0]: tuple(other for other in ordered if other[0] == word[0]) for word in ordered}


@cache
def _prototype() -> Any:
    return lex.lex(_Rules, optimize=True, lextab="", reflags=re.DOTALL, errorlog=lex.NullLogger())


class Scanner(lex.Lexer):  # type: ignore[misc]
    """The tokens of one line. PLY sees it without blanks and in upper case."""

    def __init__(self, text: str) -> None:
        self.__dict__.update(_prototype().__dict__)
        self.text = text
        self.columns = [index for index, character in enumerate(text) if character not in BLANKS]
        self.columns.append(len(text.rstrip(BLANKS)))
        self.input(squeeze(text))

    def scan(self, state: str, words: dict[str, tuple[str, ...]]) -> Any:
        """The next token. Its value is a Lexeme, and a keyword or mark is its own type."""
        start, squeezed = self.lexpos, self.lexdata
        column = self.columns[start]
        if start == self.lexlen:
            return self.make("REST", self._rest(start)) if state == "rest" else self.make(END)
        for word in words.get(squeezed[start], ()):
            if squeezed.startswith(word, start) and not squeezed.startswith("TAND", start):
                token = self.make(word, word)
                self.lexpos += len(word)
                return token
        if state != self.lexstate:
            self.begin(state)
        token = self.token()
        kind, text = token.type, token.value
        if kind == "MARK":
            token.type = text
        elif kind == "TEXT":
            text = self.text[column : self.columns[self.lexpos - 1] + 1]
        elif kind == "REST":
            text = self._rest(start)
        token.value = Lexeme(text, column)
        return token

    def make(self, kind: str, text: str = "") -> Any:
        token = lex.LexToken()
        token.type, token.value = kind, Lexeme(text, self.columns[self.lexpos])
        return token

    def _rest(self, start: int) -> str:
        """All after the last token, blanks too. Only quoted text keeps its case."""
        pieces = self.text[self.columns[start - 1] + 1 :].split('"')
        pieces[::2] = [piece.translate(FOLD) for piece in pieces[::2]]
        return '"'.join(pieces)
