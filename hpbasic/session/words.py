"""The commands that the REPL adds to the machine's."""

from __future__ import annotations

import re
import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, NoReturn, TypeAlias

from hpbasic.errors import BasicError, UsageError
from hpbasic.syntax.parsing.parser import parse_entry
from hpbasic.syntax.statements.catalog import statements_by_keyword
from hpbasic.syntax.tree.limits import MAX_LENGTH

if TYPE_CHECKING:
    from hpbasic.session.session import Session

Action: TypeAlias = Callable[["Session", str], None]


class Word(NamedTuple):
    form: str
    help: str
    action: Action
    takes_file: bool


WORDS: dict[str, Word] = {}
_WORD = re.compile(r"""\s*([A-Z]+?)( *KEY)?(?=[\s"'0-9]|$)(.*)""", re.IGNORECASE | re.DOTALL)
_SYNONYMS = {"EXIT": "QUIT", "BYE": "QUIT", "?": "HELP"}


def word(name: str, arguments: str, help: str) -> Callable[[Action], Action]:
    def register(action: Action) -> Action:
        WORDS[name] = Word(f"{name} {arguments}".strip(), help, action, '"' in arguments)
        return action

    return register


def word_in(text: str) -> tuple[Word, str] | None:
    """The word that starts `text`, and what follows it, in the case typed."""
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
    return WORDS[name], argument


def _is_for_cassette(text: str, argument: str) -> bool:
    if argument.startswith(('"', "'")):
        return False
    if accepts(parse_entry, text) or argument.upper() in ("DATA", "BIN"):
        return True
    return not re.search(r"[./][A-Za-z]|^[A-Za-z][\w-]{2,}$", argument)


def accepts(parse: Callable[[str], object], text: str) -> bool:
    try:
        parse(text)
    except BasicError:
        return False
    return True


class Options(ArgumentParser):
    """Options as on the command line, whose faults do not end the process."""

    def __init__(self, name: str, hint: str) -> None:
        super().__init__(name, add_help=False, allow_abbrev=False)
        self._hint = hint

    def error(self, message: str) -> NoReturn:
        raise UsageError(message, hint=self._hint)

    def parse_line(self, line: str) -> Namespace:
        try:
            return self.parse_args(shlex.split(line))
        except ValueError as error:
            self.error(str(error).lower())


def split_path(argument: str) -> tuple[Path, str]:
    """The file that an argument starts with, in quotes or not, and the rest."""
    found = re.fullmatch(r"""(?:"([^"]*)"?|'([^']*)'?|(\S*))(.*)""", argument, re.DOTALL)
    assert found
    name = found[1] or found[2] or found[3]
    if not name or "\0" in name:
        raise UsageError("a file's name is due", hint='put it in quotes, as in "program.bas"')
    try:
        return Path(name).expanduser(), found[4].strip()
    except RuntimeError:  # no such user
        return Path(name), found[4].strip()


def only_path(argument: str) -> Path:
    path, rest = split_path(argument)
    if rest:
        hint = "a name with blanks needs quotes"
        raise UsageError(f"{rest!r} is left over after the file's name", hint=hint)
    return path


@word("QUIT", "", "leaves, as Ctrl-D does")
def _quit(session: Session, argument: str) -> None:
    raise EOFError
