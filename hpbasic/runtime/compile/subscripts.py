"""Finding an element, and the errors of a variable that is missing, unset or too small."""

from __future__ import annotations

from collections.abc import Callable

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.code import failing
from hpbasic.runtime.compile.compiler import Compiler
from hpbasic.runtime.io.writers import LARGEST_WORD
from hpbasic.runtime.memory.variables import Array
from hpbasic.syntax.tree.expressions import Element
from hpbasic.syntax.tree.node import Node, Reference


def undefined(name: str, node: Node) -> BasicError:
    """ERROR 40, for a variable or an element that has no value."""
    hint = "variables and elements start undefined, not at 0"
    if name in ("O", "I", "B", "S"):
        hint += f"; or was the digit {'0185'['OIBS'.index(name)]} meant?"
    return BasicError(40, f"{name} has no value", column=node.column, hint=hint)


def finder(c: Compiler, node: Element) -> Callable[..., int]:
    """Takes the values of the subscripts, and gives the offset of the element."""
    array = c.variables.arrays.get(node.name)
    if fault := unusable(array, node, len(node.subscripts)):
        return failing(fault)  # type: ignore[return-value]
    assert array
    nearest, layout = c.arithmetic.nearest, c.layout

    def find(row: Value, column: Value = None) -> int:
        down, across = nearest(row), 1 if column is None else nearest(column)
        if 0 < down <= array.rows and 0 < across <= array.columns:
            return (down - 1) * array.columns + across - 1
        asked = ",".join(map(layout.in_full, (row, column)[: array.rank]))
        hint = "subscripts start at 1" if min(down, across) < 1 else ""
        detail = f"there is no {array.name}[{asked}]: {describe(array)}"
        raise BasicError(42, detail, column=node.column, hint=hint)

    return find


def column_check(c: Compiler, node: Element) -> Callable[[Value], None]:
    """The firmware makes a word of the second subscript before it reads the first."""

    def check(column: Value) -> None:
        if not 0 < c.arithmetic.nearest(column) <= LARGEST_WORD:
            detail = f"{node.name} has no column {c.layout.in_full(column)}"
            raise BasicError(42, detail, column=node.column)

    return check


def unusable(array: Array | None, node: Reference, rank: int) -> BasicError | None:
    """Only the keyboard, a function key or LINK can get these errors past the checks."""
    if array is None:
        return BasicError(41, f"there is no array {node.name}", column=node.column)
    if rank and rank != array.rank:
        return BasicError(37, describe(array), column=node.column)
    return None


def describe(array: Array) -> str:
    """As in `E is 5 by 1; see the DIM in line 10`."""
    size = (
        f"is {array.rows} by {array.columns}" if array.rank == 2 else f"has {array.rows} elements"
    )
    if array.shape != (*array.layout.bounds, 1)[:2]:
        return f"{array.name} {size} since it was reshaped"
    if array.layout.line is None:
        return f"{array.name} {size}, having no DIM"
    return f"{array.name} {size}; see the DIM in line {array.layout.line}"
