"""What Tab offers: keywords, variables, file names, and the arguments of the REPL's words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from hpbasic.intake.programs.saved import saved_line
from hpbasic.numerics.registry import named_formats
from hpbasic.runtime.inspection import LiveVariables
from hpbasic.session.session import Session
from hpbasic.session.words.help import commands, topic_names
from hpbasic.session.words.vocabulary import WORDS, word_in
from hpbasic.syntax.statements.catalog import functions, keywords, statements_by_keyword
from hpbasic.syntax.statements.control import Def
from hpbasic.syntax.tree.expressions import Scalar, StringVariable


class BasicCompleter(Completer):
    """Offers what may come next in the line, for the session as it stands."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        typed = document.text_before_cursor
        if self._session.keys.wants_string:
            return
        if number := re.fullmatch(r" *([0-9]{1,4}) *", document.text):
            line = self._session.machine.program.get(int(number[1]))
            if line and not line.secured:
                yield Completion(saved_line(line), -len(typed))
                return
        if (found := word_in(typed)) and (found[1] or typed.endswith(" ")):
            word, argument = found
            if word.takes_file:
                yield from _files(argument, event)
            elif word is WORDS["HELP"]:
                yield from _starting(argument, dict.fromkeys(topic_names(), ""))
            elif word is WORDS["ARITHMETIC"]:
                yield from _starting(argument, _arithmetics())
            elif word is WORDS["VARS"]:
                yield from _starting(_last_word(argument), self._variables())
        elif typed.count('"') % 2 == 0 and not re.match(r"[ 0-9]*REM.", typed, re.IGNORECASE):
            start = _last_word(typed)
            yield from _starting(start, self._names(typed.removesuffix(start).strip()))

    def _names(self, before: str) -> dict[str, str]:
        """Those that may follow `before`, each with a line of help."""
        disc = self._session.machine.devices.disc is not None
        built_in = functions(disc)
        statements = {name: kinds[0].help for name, kinds in statements_by_keyword(disc).items()}
        operands = self._variables() | {name: known.help for name, known in built_in.items()}
        if not before:
            return statements | {topic.name: topic.help for topic in commands()} | operands
        if before.isdigit():
            return statements | self._variables()
        inner = (keywords(disc) - statements.keys() - built_in.keys()) | {"PRINT", "READ"}
        return operands | dict.fromkeys(sorted(inner), "")

    def _variables(self) -> dict[str, str]:
        """Those that have values, and those that the program mentions."""
        machine = self._session.machine
        nodes = [node for line in machine.program.lines for node in line.statement.walk()]
        mentioned = {node.name for node in nodes if isinstance(node, Scalar | StringVariable | Def)}
        names = {name.removesuffix("]") for name in LiveVariables(machine)} | mentioned
        return {name: "a function" if name[:2] == "FN" else "a variable" for name in sorted(names)}


def _arithmetics() -> dict[str, str]:
    named = {name: format.title for name, format in named_formats().items()}
    return named | {"binary:48": "any number of bits", "decimal:50": "any number of digits"}


def _last_word(typed: str) -> str:
    found = re.search(r"[A-Za-z]{1,12}[0-9$]?$", typed)
    return found[0] if found else ""


def _starting(start: str, choices: dict[str, str]) -> Iterable[Completion]:
    return (
        Completion(name, -len(start), display_meta=help)
        for name, help in choices.items()
        if name.upper().startswith(start.upper())
    )


def _files(argument: str, event: CompleteEvent) -> Iterator[Completion]:
    """A file's name gets its closing quote, and a folder's its slash."""
    name = argument.removeprefix('"')
    if '"' in name:
        return
    for found in PathCompleter(expanduser=True).get_completions(Document(name), event):
        shown = found.display_text
        if not shown.startswith(".") or name.rpartition("/")[2]:
            ending = "/" if shown.endswith("/") else '"'
            if name != argument:
                yield Completion(found.text + ending, display=shown)
            else:
                yield Completion(f'"{name}{found.text}{ending}', -len(name), display=shown)
