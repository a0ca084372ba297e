"""What the machine does with a typed line: store it, obey it, calculate it or take it in."""

from __future__ import annotations

from string import ascii_letters

from hpbasic.errors import BasicError, HpBasicError
from hpbasic.runtime.keyboard.commands import Command, command_in
from hpbasic.runtime.machine import Machine
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.parsing.parser import parse_entry, parse_line
from hpbasic.syntax.statements.catalog import statements_by_keyword
from hpbasic.syntax.tree.line import Line

_OTHER_CASE = str.maketrans(ascii_letters, ascii_letters.swapcase())


class Console:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine

    def enter(self, text: str, *, execute: bool = False) -> Command | Line | int | None:
        """Returns the command obeyed, the line stored or the number deleted, if any.

        The machine has two keys to end a line, and here the text decides. A number starts a
        line to store, unless it all reads as a calculation or the key is known to be `execute`.
        """
        machine = self.machine
        if machine.cases_exchanged:
            text = text.translate(_OTHER_CASE)
        if machine.request and (machine.request.wants_string or not _is_order(text)):
            machine.answer(text)
            return None
        try:
            if squeeze(text)[:1].isdigit() and not execute:
                return self._numbered(text)
            return self._execute(text)
        except HpBasicError as error:
            machine.wake()
            machine.fail(error)
            return None

    def _execute(self, text: str) -> Command | None:
        machine = self.machine
        if command := command_in(text):
            machine.wake()
            try:
                command.obey(machine)
            except BasicError:
                machine.forget_run()
                raise
        elif squeeze(text):
            machine.execute(Line(0, parse_entry(text), text))
        else:
            machine.wake()
        return command

    def _numbered(self, text: str) -> Command | Line | int | None:
        try:
            line = parse_line(text)
        except BasicError:
            rest = text.lstrip(" \t0123456789")
            if (command := command_in(rest)) and command.name != "STOP":
                return self._execute(rest)
            if rest[:1].isalpha() and not _is_calculation(text):
                raise
            return self._execute(text)
        machine = self.machine
        machine.wake()
        if isinstance(line, Line):
            machine.program.store(line)
        else:
            machine.program.delete(line)
        machine.edited()
        return line


def _is_order(text: str) -> bool:
    """Whether a reply to INPUT is a command or a statement, and so ends the waiting."""
    squeezed = squeeze(text)
    if not squeezed[:1].isalpha():
        return False
    keywords = tuple(map(squeeze, statements_by_keyword()))
    return squeezed.startswith(keywords) or command_in(text) is not None


def _is_calculation(text: str) -> bool:
    try:
        parse_entry(text)
    except BasicError:
        return False
    return True
