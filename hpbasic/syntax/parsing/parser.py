"""Text to tree. A refused line raises BasicError with the firmware's number and the column."""

from __future__ import annotations

from typing import Any

from hpbasic.errors import BasicError, Origin
from hpbasic.syntax.parsing.error_numbers import has_string
from hpbasic.syntax.parsing.grammar import CALCULATED, STORED
from hpbasic.syntax.parsing.lexer import BLANKS, Scanner
from hpbasic.syntax.parsing.ply_adapter import Reader
from hpbasic.syntax.statements.catalog import STATEMENTS
from hpbasic.syntax.tree.expressions import Control
from hpbasic.syntax.tree.limits import LAST_LINE, MAX_DEPTH, MAX_LENGTH
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Node, Statement

_KEYBOARD = {kind.keyword.replace(" ", ""): kind.keyboard for kind in STATEMENTS} | {"DFC": False}


def parse_line(text: str, origin: Origin | None = None) -> Line | int:
    """A numbered line, or just the number if nothing follows it."""
    number = None
    try:
        scanner = Scanner(text[: MAX_LENGTH + 1])
        number = _line_number(scanner)
        _check_length(text)
        if scanner.lexpos == scanner.lexlen:
            return number
        return Line(number, _read(scanner, STORED), text, origin)
    except BasicError as error:
        error.line, error.origin = number, origin
        _explain(error, text)
        raise


def parse_entry(text: str) -> Statement:
    """A line that is executed at the keyboard: a statement, or a list of values to display."""
    try:
        _check_length(text)
        return _entry(text)
    except BasicError as error:
        _explain(error, text)
        raise


def _entry(text: str) -> Statement:
    squeezed = Scanner(text).lexdata
    keyword = max((word for word in _KEYBOARD if squeezed.startswith(word)), key=len, default="")
    start = len(text) - len(text.lstrip(BLANKS))
    if not _KEYBOARD.get(keyword, True):
        raise BasicError(3, column=start)
    try:
        return _read(Scanner(text), STORED)
    except BasicError as error:
        assigns_a_string = squeezed[1:2] == "$" and error.number != 5
        if keyword or assigns_a_string:
            raise
        fault = error
    calculation = _read(Scanner(text), CALCULATED)
    (items,) = calculation.values()
    # More may follow an assignment only in a list with a string, where `=` compares.
    if fault.number == 7 and not has_string(items):
        raise fault
    first, *others = items
    if isinstance(first.value, Control) and (first.separator or not others):
        raise BasicError(6, f"{first.value.name} cannot start a calculation", column=start)
    return calculation


def _line_number(scanner: Scanner) -> int:
    token = scanner.scan("line", {})
    if token.type != "LINE":
        detail = f"a line starts with a number from 1 to {LAST_LINE}"
        raise BasicError(4, detail, column=token.value.column)
    return int(token.value.text)


def _read(scanner: Scanner, start: str) -> Statement:
    statement = Reader(scanner, start).read()
    if scanner.lexlen > MAX_DEPTH:
        _check_depth(statement)
    return statement


def _check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        detail = f"a line may have {MAX_LENGTH} characters, and this one has {len(text)}"
        raise BasicError(2, detail, column=MAX_LENGTH, hint="split it into several lines")


def _check_depth(statement: Statement) -> None:
    level: list[Node] = [statement]
    for _ in range(MAX_DEPTH):
        values: list[Any] = [value for node in level for value in node.values()]
        values += [item for value in values if isinstance(value, tuple) for item in value]
        level = [value for value in values if isinstance(value, Node)]
    if level:
        detail = f"brackets, functions and operators may nest {MAX_DEPTH} deep"
        raise BasicError(2, detail, column=level[0].column, hint="split it into several lines")


def _explain(error: BasicError, text: str) -> None:
    from hpbasic.syntax.parsing.hints import hint_for

    error.text = text[: MAX_LENGTH + 1]
    if error.number not in (2, 3):
        error.hint = hint_for(text[:MAX_LENGTH], error.column or 0) or error.hint
