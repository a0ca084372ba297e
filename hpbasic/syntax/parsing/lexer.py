"""The lexer. Blanks mean nothing, so what a run of characters is depends on where it stands.

The parser's state says where that is. It chooses the lexer's state, and the keywords that are
tried before a letter is taken for a variable: `FORI=TORA` reads as FOR I = T OR A.
"""

from __future__ import annotations

from hpbasic.syntax.parsing.ply_adapter import Symbol, tokenizer
from hpbasic.syntax.tree.notation import Lexeme

BLANKS = " \t"
FOLD = str.maketrans("abcdefghijklmnopqrstuvwxyz[]", "ABCDEFGHIJKLMNOPQRSTUVWXYZ()")
_SQUEEZE = {**FOLD, **str.maketrans("", "", BLANKS)}
LINE_NUMBER = r"0*[1-9][0-9]{0,3}(?![0-9])"

END = "$"
KINDS = {"ALPHA", "NAME", "DOLLAR", "NUMBER", "INTEGER", "LINE", "LAST_LINE", "TEXT", "REST"}


class _Rules:
    """The patterns of the tokens. PLY tries a state's own, longest first, then the general ones."""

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
    """The text as the machine reads it: without blanks, and in upper case."""
    return text.translate(_SQUEEZE)


def state_for(expected: set[str]) -> str:
    """The state that can give the tokens which the parser expects."""
    for kind, state in (("REST", "rest"), ("LAST_LINE", "jump"), ("LINE", "line")):
        if kind in expected:
            return state
    return "operand" if expected & {"NUMBER", "NAME", "DOLLAR"} else "INITIAL"


def by_first_letter(words: set[str]) -> dict[str, list[str]]:
    """Keywords in the order to try them: longest first."""
    ordered = sorted(words, key=lambda word: (-len(word), word))
    return {word[0]: [other for other in ordered if other[0] == word[0]] for word in ordered}


class Scanner:
    """The tokens of one line. They are matched in `squeezed`, from `position` on."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.squeezed = squeeze(text)
        self.position = 0
        self.columns = [index for index, character in enumerate(text) if character not in BLANKS]
        self.columns.append(len(text.rstrip(BLANKS)))
        self._match = tokenizer(_Rules, self.squeezed)

    @property
    def finished(self) -> bool:
        """Whether the whole line has been read."""
        return self.position == len(self.squeezed)

    def scan(self, state: str, words: dict[str, list[str]]) -> Symbol:
        """The next token. Its value is a Lexeme, and a keyword or mark is its own type."""
        start, squeezed = self.position, self.squeezed
        column = self.columns[start]
        if start == len(squeezed):
            kind, text = ("REST", self._rest(start)) if state == "rest" else (END, "")
            return Symbol(kind, Lexeme(text, column))
        for word in words.get(squeezed[start], ()):
            if squeezed.startswith(word, start) and not squeezed.startswith("TAND", start):
                self.position += len(word)
                return Symbol(word, Lexeme(word, column))
        kind, text = self._match(state, start)
        self.position += len(text)
        if kind == "MARK":
            kind = text
        elif kind == "TEXT":
            text = self.text[column : self.columns[self.position - 1] + 1]
        elif kind == "REST":
            text = self._rest(start)
        return Symbol(kind, Lexeme(text, column))

    def _rest(self, start: int) -> str:
        """Everything after the last token, with its blanks. Only quoted text keeps its case."""
        pieces = self.text[self.columns[start - 1] + 1 :].split('"')
        pieces[::2] = [piece.translate(FOLD) for piece in pieces[::2]]
        return '"'.join(pieces)
