"""Where the number of an error depends not only on what is due, but on what has been read."""

from __future__ import annotations

import re

from hpbasic.syntax.parsing.grammar import CALCULATED
from hpbasic.syntax.parsing.lexer import LINE_NUMBER
from hpbasic.syntax.parsing.ply_adapter import Symbol
from hpbasic.syntax.statements.output import Field
from hpbasic.syntax.tree.expressions import Number, has_string
from hpbasic.syntax.tree.node import Node


def adjusted(number: int, stack: list[Symbol], squeezed: str) -> int:
    """The firmware's number, given the symbols read so far and the statement without blanks."""
    if number == 8 and stack and stack[-1].type == "closed":
        return _missing_separator(stack, squeezed)
    if number == 4:
        return _bad_integer(stack, squeezed)
    if number == 15 and re.match(r"MAT[A-Z]=(ZER|CON|IDN)[^(\[][(\[]", squeezed):
        return 26  # the bracket is found, with something other than the filling's name before it
    return number


def _missing_separator(stack: list[Symbol], squeezed: str) -> int:
    """The firmware has several routines for output lists, and they do not agree."""
    calculated = stack[0].type == CALCULATED
    if has_string(stack[-1].value):
        return 5 if calculated else 8
    return 6 if squeezed.startswith("WRITE") or (calculated and squeezed[0].isalpha()) else 8


def _bad_integer(stack: list[Symbol], squeezed: str) -> int:
    """The routine that reads an integer can be told to fail silently, and the order lingers.

    It is given for an exponent, for a field's decimals and for the target of a jump. The next bad
    integer is then passed over, and the error is that of whatever is due after it.
    """
    values = [symbol.value for symbol in stack]
    values += [item for value in values if isinstance(value, tuple) for item in value]
    read = [node for value in values if isinstance(value, Node) for node in value.walk()]
    if stack[-1].type in ("F", "E") and stack[-2].type != "repeat":
        widths = [
            node.width for node in read if isinstance(node, Field) and (node.width or node.repeat)
        ]
        return 32 if widths and widths[-1] else 4
    powers = [node.text for node in read if isinstance(node, Number) and "E" in node.text]
    exponent = powers and not re.search("E[+-]?0+$", powers[-1])  # a zero uses the order up
    if squeezed.startswith(("GOTO", "GOSUB")):
        return 14 if exponent or re.match(f"GO(TO|SUB){LINE_NUMBER}", squeezed) else 4
    return 6 if exponent and squeezed.startswith("WRITE") else 4
