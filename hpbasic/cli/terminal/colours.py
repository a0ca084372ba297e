"""BASIC in colour, from the lexer's tokens. The sixteen colours suit any terminal's theme."""

from __future__ import annotations

import os
import re

from hpbasic.cli.streams import harmless
from hpbasic.runtime.keyboard.commands import command_in
from hpbasic.runtime.keyboard.keys import KEYS
from hpbasic.session.words.vocabulary import word_in
from hpbasic.syntax.parsing.colouring import Span, tokens
from hpbasic.syntax.parsing.lexer import squeeze

_CODES = {
    "line": "33",
    "keyword": "1;34",
    "command": "1;35",
    "function": "36",
    "number": "35",
    "text": "32",
    "remark": "90",
    "other": "31",
    "prompt": "1;32",
    "display": "33",
    "note": "90",
    "error": "1;31",
}


def wants_colour() -> bool:
    return not os.environ.get("NO_COLOR")


def tinted(kind: str, text: str) -> str:
    text, code = harmless(text), _CODES.get(kind)
    return f"\x1b[{code}m{text}\x1b[0m" if code and text and wants_colour() else text


def coloured(line: str) -> str:
    parts: list[str] = []
    end = 0
    for span in _spans(line):
        parts += harmless(line[end : span.start]), tinted(span.kind, line[span.start : span.end])
        end = span.end
    return "".join([*parts, harmless(line[end:])])


def _spans(line: str) -> list[Span]:
    if not (
        word_in(line) or command_in(line, disc=True) or squeeze(line) in KEYS or "{" in line[:2]
    ):
        return tokens(line, disc=True)
    found = re.finditer(r'(?P<command>^ *[A-Za-z?]+|\{[^{}]*\})|(?P<text>"[^"]*"?)', line)
    return [Span(part.lastgroup or "", *part.span()) for part in found]
