"""Completes a run's error with its place and the values at fault."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hpbasic.errors import RECOVERABLE, BasicError, HpBasicError
from hpbasic.syntax.tree.expressions import Binary, Builtin, Scalar
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Node

if TYPE_CHECKING:
    from hpbasic.runtime.machine import Machine

# The arithmetic reports errors 100 to 104 by number alone. These are what can cause each.
_SUSPECTS = {
    100: ("*", "/", "^", "EXP", "+", "-"),
    101: ("*", "/", "^", "EXP", "+", "-"),
    102: ("LOG", "LGT"),
    103: ("/",),
    104: ("^",),
}


def annotate(error: HpBasicError, line: Line, machine: Machine) -> None:
    error.text, error.origin = line.text, line.origin
    if not (isinstance(error, BasicError) and error.number in RECOVERABLE):
        return
    nodes = list(line.statement.walk())
    suspects = [node for node in nodes if _operation(node) in _SUSPECTS.get(error.number, ())]
    if len(suspects) == 1:
        error.column = suspects[0].column
        nodes = list(suspects[0].walk())
    names = dict.fromkeys(node.name for node in nodes if isinstance(node, Scalar))
    values = {name: machine.variables.scalar(name).meaning.value for name in names}
    error.detail = ", ".join(
        f"{name} is {machine.layout.in_full(value)}"
        for name, value in values.items()
        if value is not None
    )


def _operation(node: Node) -> str:
    if isinstance(node, Binary):
        return node.operator
    return node.name if isinstance(node, Builtin) else ""
