"""Completes a run's error with its place and the values at fault."""

from __future__ import annotations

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
    if not (isinstance(error, BasicError) and error.number in RECOVERABLE):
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


def _operation(node: Node) -> str:
    if isinstance(node, Binary):
        return node.operator
    return node.name if isinstance(node, Builtin) else ""
