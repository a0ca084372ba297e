"""Completes a run's error with its place and the values at fault."""

from __future__ import annotations

import re

from hpbasic.errors import RECOVERABLE, BasicError, HpBasicError
from hpbasic.numerics.faults import range_hint
from hpbasic.runtime.compile.parts import Parts
from hpbasic.syntax.tree.expressions import Binary, Builtin, Scalar
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Node

# The arithmetic reports errors 100 to 104 by number alone. These are what can cause each.
_SUSPECTS = {
    100: ("*", "/", "^", "EXP", "+", "-"),
    101: ("*", "/", "^", "EXP", "+", "-"),
    102: ("LOG", "LGT"),
    103: ("/",),
    104: ("^",),
}


def annotate(error: HpBasicError, line: Line, parts: Parts) -> None:
    """Give an error its line and, for errors 100 to 107, the values of the variables at fault."""
    error.text, error.origin = line.text, line.origin
    if not isinstance(error, BasicError):
        return
    if error.number == 40:
        error.hint = _about_a_foreign_function(line.text) or error.hint
    if error.number not in RECOVERABLE:
        return
    if error.number in (100, 101):
        error.hint = range_hint(parts.arithmetic.format, too_large=error.number == 100)
    nodes = list(line.statement.walk())
    suspects = [node for node in nodes if _operation(node) in _SUSPECTS.get(error.number, ())]
    if len(suspects) == 1:
        error.column = suspects[0].column
        nodes = list(suspects[0].walk())
    names = dict.fromkeys(node.name for node in nodes if isinstance(node, Scalar))
    values = {name: parts.memory.variables.scalar(name).meaning.value for name in names}
    error.detail = ", ".join(
        f"{name} is {parts.layout.in_full(value)}"
        for name, value in values.items()
        if value is not None
    )


def _about_a_foreign_function(text: str) -> str:
    """The machine accepts SQRT(X) and SINH(X), and looks for the arrays T and H."""
    found = re.search(r"(SQR(?=T)|(?:SIN|COS|TAN)(?=H))(.) *\(", text.upper())
    if not found:
        return ""
    function, array = found.groups()
    advice = "the square root is SQR" if function == "SQR" else "build it from EXP"
    return f"the machine reads {function}{array} as {function} of the array {array}: {advice}"


def _operation(node: Node) -> str:
    if isinstance(node, Binary):
        return node.operator
    return node.name if isinstance(node, Builtin) else ""
