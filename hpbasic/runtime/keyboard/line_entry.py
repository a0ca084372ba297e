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
    executor, disc = machine.executor, machine.devices.disc is not None
    if machine.settings.cases_exchanged:
        text = text.translate(_OTHER_CASE)
    if machine.request and (machine.request.wants_string or not _is_order(text, disc)):
        executor.answer(text)
        return None
    is_read = False
    try:
        is_numbered = squeeze(text)[:1].isdigit() and not execute
        entry = _read_numbered(text, disc) if is_numbered else _read_order(text, disc)
        is_read = True
        _act_on(entry, text, machine)
    except HpBasicError as error:
        executor.wake()
        executor.fail(error, refused=not is_read)
        return None
    return entry


def _read_order(text: str, disc: bool) -> Entry:
    return command_in(text, disc=disc) or (parse_entry(text, disc=disc) if squeeze(text) else None)


def _read_numbered(text: str, disc: bool) -> Entry:
    try:
        return parse_line(text, disc=disc)
    except BasicError:
        rest = text.lstrip(" \t0123456789")
        if (command := command_in(rest, disc=disc)) and command.name != "STOP":
            return command
        if rest[:1].isalpha() and not _is_calculation(text, disc):
            raise
        return _read_order(text, disc)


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


def _is_order(text: str, disc: bool) -> bool:
    """Whether a reply to INPUT is a command or a statement, and so ends the waiting."""
    squeezed = squeeze(text)
    if not squeezed[:1].isalpha():
        return False
    keywords = tuple(map(squeeze, statements_by_keyword(disc)))
    return squeezed.startswith(keywords) or command_in(text, disc=disc) is not None


def _is_calculation(text: str, disc: bool) -> bool:
    try:
        parse_entry(text, disc=disc)
    except BasicError:
        return False
    return True
