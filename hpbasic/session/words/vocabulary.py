"""Telling a session's own words from what is meant for the machine."""

from __future__ import annotations

import re
from collections.abc import Callable

from hpbasic.errors import BasicError
from hpbasic.session.words import catalog
from hpbasic.session.words.help import HELP
from hpbasic.session.words.word import Word
from hpbasic.syntax.parsing.parser import parse_entry
from hpbasic.syntax.statements.catalog import statements_by_keyword
from hpbasic.syntax.tree.limits import MAX_LENGTH

WORDS = {word.name: word for word in (*catalog.WORDS, HELP)}
_WORD = re.compile(r"""\s*([A-Z]+?)( *KEY)?(?=[\s"'0-9#]|$)(.*)""", re.IGNORECASE | re.DOTALL)
_SYNONYMS = {"EXIT": "QUIT", "BYE": "QUIT", "?": "HELP"}


def word_in(text: str, *, disc: bool = False) -> tuple[Word, str] | None:
    """The word that starts `text`, and what follows it, in the case in which it was typed.

    While a `disc` is mounted, SAVE with a name is the machine's own statement.
    """
    if text.strip().upper() in _SYNONYMS:
        return WORDS[_SYNONYMS[text.strip().upper()]], ""
    found = _WORD.fullmatch(text) if len(text) <= MAX_LENGTH else None
    if found is None:
        return None
    name, argument = found[1].upper(), found[3].strip()
    if found[2] and f"{name} KEY" in WORDS:
        name += " KEY"
    elif found[2]:
        argument = text[found.end(1) :].strip()
    if name not in WORDS or (name in statements_by_keyword() and _is_for_cassette(text, argument)):
        return None
    if disc and name in ("SAVE", "SAVE KEY") and re.match(r'"|[A-Za-z] *\$', argument):
        return None
    return WORDS[name], argument


def changes_a_cassette(text: str) -> bool:
    """Whether `text` is plainly TAPE or EJECT, so that INPUT must not take it for a string."""
    return re.fullmatch(r'(?i)\s*(TAPE\s*(#\d+\s*,\s*)?".+"|EJECT\s*#\d+)\s*', text) is not None


def _is_for_cassette(text: str, argument: str) -> bool:
    """LOAD 3 is the machine's own statement, while LOAD "fit.bas" and LOAD fit are the word."""
    if argument.startswith(('"', "'")):
        return False
    if accepts(parse_entry, text) or argument.upper() in ("DATA", "BIN"):
        return True
    return not re.search(r"[./\\][A-Za-z]|^[A-Za-z][\w-]{2,}$", argument)


def accepts(parse: Callable[[str], object], text: str) -> bool:
    """Whether a parser takes `text` without an error."""
    try:
        parse(text)
    except BasicError:
        return False
    return True
