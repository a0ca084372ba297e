"""What the machine does with a typed line: store it, obey it, calculate it or take it in."""

from __future__ import annotations

from string import ascii_letters
from typing import TypeAlias

from hpbasic.errors import BasicError, HpBasicError
from hpbasic.runtime.keyboard.commands import Command, command_in
from hpbasic.runtime.machine import Machine
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.parsing.parser import parse_entry, parse_line
from hpbasic.syntax.statements.catalog import statements_by_keyword
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Statement

_OTHER_CASE = str.maketrans(ascii_letters, ascii_letters.swapcase())


# A command to obey, a numbered line to store, a number to delete, or a statement to execute.
Entry: TypeAlias = Command | Line | int | Statement | None


def enter_line(machine: Machine, text: str, *, execute: bool = False) -> Entry:
    """Act on one typed line. Returns what it was, or None if it was a reply or has failed.

    The machine has two keys to end a line, and here the text decides between them. A number starts
    a line to store, unless all of it reads as a calculation or the key is known to be `execute`.
    """
    executor = machine.executor
    if machine.settings.cases_exchanged:
        text = text.translate(_OTHER_CASE)
    if machine.request and (machine.request.wants_string or not _is_order(text)):
        executor.answer(text)
        return None
    is_read = False
    try:
        is_numbered = squeeze(text)[:1].isdigit() and not execute
        entry = _read_numbered(text) if is_numbered else _read_order(text)
        is_read = True
        _act_on(entry, text, machine)
    except HpBasicError as error:
        executor.wake()
        executor.fail(error, refused=not is_read)
        return None
    return entry


def _read_order(text: str) -> Entry:
    return command_in(text) or (parse_entry(text) if squeeze(text) else None)


def _read_numbered(text: str) -> Entry:
    try:
        return parse_line(text)
    except BasicError:
        rest = text.lstrip(" \t0123456789")
        if (command := command_in(rest)) and command.name != "STOP":
            return command
        if rest[:1].isalpha() and not _is_calculation(text):
            raise
        return _read_order(text)


def _act_on(entry: Entry, text: str, machine: Machine) -> None:
    executor = machine.executor
    if isinstance(entry, Statement):
        executor.execute(Line(0, entry, text))
        return
    executor.wake()
    if isinstance(entry, Command):
        try:
            entry.obey(machine)
        except BasicError:
            executor.forget_run()
            raise
    elif entry is not None:
        if isinstance(entry, Line):
            machine.memory.store_line(entry)
        else:
            machine.memory.delete_line(entry)
        executor.edited()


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
