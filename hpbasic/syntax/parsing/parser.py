"""Text to tree. A refused line raises BasicError with the firmware's number and the column."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from hpbasic.errors import BasicError, Origin
from hpbasic.syntax.parsing.grammar import CALCULATED, STORED
from hpbasic.syntax.parsing.lexer import BLANKS, Scanner, squeeze
from hpbasic.syntax.parsing.reader import read
from hpbasic.syntax.statements.catalog import statements
from hpbasic.syntax.tree.expressions import Builtin, Control, Item, has_string
from hpbasic.syntax.tree.limits import LAST_LINE, MAX_DEPTH, MAX_LENGTH
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Node, Statement

# Only a line that fits this can read differently with the mass memory ROM. Other lines do not pay
# for loading its grammar.
_DISC_WORDS = (
    r"\d*((MAT)?(PRINT|READ)#|IFEND|FILES|ASSIGN|OPEN|KILL|SAVE|GET|CHAIN|UNIT"
    r"|D(AVTP|BYTE|COPY|EXP|FDUMP|FLOAD|GET|REN)|.*TYP)"
)


def parse_line(
    text: str, origin: Origin | None = None, *, disc: bool = False, hints: bool = True
) -> Line | int:
    """A numbered line, or just the number if nothing follows it.

    `disc` says whether the mass memory ROM is plugged in. Without `hints`, a refusal is quicker.
    """
    number, disc = None, disc and _mentions_the_disc(text)
    try:
        scanner = Scanner(text[: MAX_LENGTH + 1])
        number = _line_number(scanner)
        _check_length(text)
        if scanner.finished:
            return number
        return Line(number, _read(scanner, STORED, disc), text, origin)
    except BasicError as error:
        error.line, error.origin = number, origin
        _explain(error, text, with_hint=hints and not disc)
        raise


def parse_entry(text: str, *, disc: bool = False) -> Statement:
    """A line that is executed at the keyboard: a statement, or a list of values to display."""
    disc = disc and _mentions_the_disc(text)
    try:
        _check_length(text)
        return _entry(text, disc)
    except BasicError as error:
        _explain(error, text, with_hint=not disc)
        raise


def needs_the_disc(statement: Statement) -> bool:
    """Whether a statement is the mass memory ROM's, or calls its function TYP."""
    return statement.rom_name == "disc" or any(
        isinstance(node, Builtin) and node.name == "TYP" for node in statement.walk()
    )


def refusal_without_disc(line: Line) -> BasicError | None:
    """The error that a machine without the mass memory ROM gives for this line, if any."""
    if _mentions_the_disc(line.text) and needs_the_disc(line.statement):
        try:
            parse_line(line.text, line.origin)
        except BasicError as error:
            from hpbasic.syntax.parsing.hints import DISC_HINT

            error.hint = DISC_HINT
            return error
    return None


def _mentions_the_disc(text: str) -> bool:
    return re.match(_DISC_WORDS, squeeze(text[:MAX_LENGTH])) is not None


@cache
def _allowed_at_the_keyboard(disc: bool) -> dict[str, bool]:
    allowed = {kind.keyword.replace(" ", ""): kind.keyboard for kind in statements(disc)}
    return allowed | {"DFC": False}


def _entry(text: str, disc: bool) -> Statement:
    squeezed, allowed = squeeze(text), _allowed_at_the_keyboard(disc)
    keyword = max((word for word in allowed if squeezed.startswith(word)), key=len, default="")
    start = len(text) - len(text.lstrip(BLANKS))
    if not allowed.get(keyword, True):
        raise BasicError(3, column=start)
    try:
        return _read(Scanner(text), STORED, disc)
    except BasicError as error:
        assigns_a_string = squeezed[1:2] == "$" and error.number != 5
        if keyword or assigns_a_string:
            raise
        fault = error
    calculation = _read(Scanner(text), CALCULATED, disc)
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


def _read(scanner: Scanner, start: str, disc: bool) -> Statement:
    statement = read(scanner, start, disc)
    if len(scanner.squeezed) > MAX_DEPTH:
        _check_depth(statement)
    return statement


def _check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        detail = f"a line may have {MAX_LENGTH} characters, and this one has {len(text)}"
        raise BasicError(2, detail, column=MAX_LENGTH, hint="split it into several lines")


def _check_depth(statement: Statement) -> None:
    """Each operator, function and pair of brackets is one level. A sum nests to the left."""
    waiting: list[tuple[Any, int]] = [(value, 0) for value in statement.values()]
    while waiting:
        part, depth = waiting.pop()
        if isinstance(part, tuple):
            waiting += [(item, depth) for item in part]
        elif isinstance(part, Node):
            if depth > MAX_DEPTH:
                detail = f"brackets, functions and operators may nest {MAX_DEPTH} deep"
                hint = "split it into several lines; each + of a long sum counts as one level"
                raise BasicError(2, detail, column=part.column, hint=hint)
            # An item of an output list only wraps its value.
            waiting += [(value, depth + (not isinstance(part, Item))) for value in part.values()]


def _explain(error: BasicError, text: str, *, with_hint: bool) -> None:
    error.text = text[: MAX_LENGTH + 1]
    if with_hint and error.number not in (2, 3):
        from hpbasic.syntax.parsing.hints import hint_for

        error.hint = hint_for(text[:MAX_LENGTH], error.column or 0) or error.hint
