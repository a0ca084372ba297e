"""Closures for expressions.

The machine locates a variable when it meets it, but reads it only when its operator is applied.
So an operand that is a variable is read after the other operand has been computed.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias, TypeVar

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.code import failing
from hpbasic.runtime.compiler import Compiler
from hpbasic.runtime.variables import Array, Cell, Place, Slot
from hpbasic.syntax.expressions import (
    Binary,
    Builtin,
    Call,
    Element,
    Expression,
    Group,
    Number,
    Prefix,
    Scalar,
    Variable,
)
from hpbasic.syntax.node import Node

T = TypeVar("T")
Compute: TypeAlias = Callable[[], Value]
Builder: TypeAlias = Callable[[Compiler, Any], Compute]

# The results of `compare` for which each relation holds.
RELATIONS = {"=": (0,), "#": (-1, 1), "<": (-1,), ">": (1,), "<=": (-1, 0), ">=": (0, 1)}
BUILTINS: dict[str, Builder] = {}


def builtin(*names: str) -> Callable[[Builder], Builder]:
    """Marks the function that makes the closure of these built-in functions."""

    def register(builder: Builder) -> Builder:
        BUILTINS.update(dict.fromkeys(names, builder))
        return builder

    return register


def value(c: Compiler, node: Expression) -> Compute:
    """The value of one of a statement's expressions; ask for them in the order of evaluation."""
    return c.in_turn(build(c, node))


def whole_number(c: Compiler, node: Expression) -> Callable[[], int]:
    compute, nearest = value(c, node), c.arithmetic.nearest
    return lambda: nearest(compute())


def place(c: Compiler, node: Variable) -> Callable[[], Place]:
    """Locates a variable without reading it."""
    if isinstance(node, Scalar):
        cell = c.variables.scalar(node.name)
        return lambda: cell.meaning
    array, locate = c.variables.arrays.get(node.name), offset(c, node)
    return c.in_turn(lambda: Slot(array, locate()))  # type: ignore[arg-type]


def bare(node: Expression) -> Expression:
    """Brackets and a prefix plus do nothing, not even read a variable."""
    while True:
        if isinstance(node, Group):
            node = node.inner
        elif isinstance(node, Prefix) and node.operator == "+":
            node = node.operand
        else:
            return node


def cell_of(c: Compiler, node: Expression) -> Cell | None:
    """The cell of a constant, or of a scalar that is nobody's parameter: no closure is needed."""
    node = bare(node)
    if isinstance(node, Number):
        return Cell(c.arithmetic.parse(node.text))
    if isinstance(node, Scalar) and node.name not in c.code.parameters:
        return c.variables.scalar(node.name)
    return None


def undefined(name: str, node: Node) -> BasicError:
    hint = "variables and elements start undefined, not at 0"
    if name in ("O", "I", "B", "S"):
        hint += f"; or was the digit {'0185'['OIBS'.index(name)]} meant?"
    return BasicError(40, f"{name} has no value", column=node.column, hint=hint)


def build(c: Compiler, node: Expression) -> Compute:
    node = bare(node)
    return _BUILDERS[type(node)](c, node)


def apply(
    c: Compiler, operation: Callable[[Value, Value], T], left: Expression, right: Expression
) -> Callable[[], T]:
    """An operation on two operands. Each pairing of cells and closures has its own closure."""
    left, right = bare(left), bare(right)
    first, second = cell_of(c, left), cell_of(c, right)
    if first and second:

        def on_cells() -> T:
            x, y = first.value, second.value
            if x is None or y is None:
                raise undefined(first.name, left) if x is None else undefined(second.name, right)
            return operation(x, y)

        return on_cells
    if second:
        compute = build(c, left)

        def on_right_cell() -> T:
            x, y = compute(), second.value
            if y is None:
                raise undefined(second.name, right)
            return operation(x, y)

        return on_right_cell
    if first:
        compute = build(c, right)

        def on_left_cell() -> T:
            y, x = compute(), first.value
            if x is None:
                raise undefined(first.name, left)
            return operation(x, y)

        return on_left_cell
    return _apply_to_closures(c, operation, left, right)


def _apply_to_closures(
    c: Compiler, operation: Callable[[Value, Value], T], left: Expression, right: Expression
) -> Callable[[], T]:
    if isinstance(left, Scalar):
        read, compute = build(c, left), build(c, right)

        def on_scalar() -> T:
            y = compute()
            return operation(read(), y)

        return on_scalar
    if isinstance(left, Element) and (array := c.variables.arrays.get(left.name)):
        values, locate = array.values, c.in_turn(offset(c, left))
        compute = build(c, right)

        def on_element() -> T:
            index, y = locate(), compute()
            x = values[index]
            if x is None:
                raise undefined(array.element_name(index), left)
            return operation(x, y)

        return on_element
    compute_left, compute = value(c, left), build(c, right)
    return lambda: operation(compute_left(), compute())


def offset(c: Compiler, node: Element) -> Callable[[], int]:
    """Computes where an element lies in its array's values."""
    array = c.variables.arrays.get(node.name)
    find = _finder(c, node, array)
    cells = [cell_of(c, subscript) for subscript in node.subscripts]
    quick = array is not None and array.rank == len(cells) and all(cells)
    if len(cells) == 1:
        compute = build(c, node.subscripts[0])
        if not (quick and array and (cell := cells[0])):
            return lambda: find(compute())

        def in_vector() -> int:
            row = cell.value
            if row.__class__ is int and 0 < row <= array.rows:
                return row - 1
            return find(compute())

        return in_vector
    checked = apply(c, find, *node.subscripts)
    if not (quick and array and (down := cells[0]) and (across := cells[1])):
        return checked

    def in_matrix() -> int:
        row, column, width = down.value, across.value, array.columns
        if (
            row.__class__ is int is column.__class__
            and 0 < row <= array.rows
            and 0 < column <= width
        ):
            return (row - 1) * width + column - 1
        return checked()

    return in_matrix


def _finder(c: Compiler, node: Element, array: Array | None) -> Callable[..., int]:
    if fault := unusable(array, node, len(node.subscripts)):
        return failing(fault)  # type: ignore[return-value]
    assert array
    nearest, layout = c.arithmetic.nearest, c.machine.layout

    def find(row: Value, column: Value = 1) -> int:
        down = row if row.__class__ is int else nearest(row)
        across = column if column.__class__ is int else nearest(column)
        if 0 < down <= array.rows and 0 < across <= array.columns:
            return (down - 1) * array.columns + across - 1
        asked = ",".join(map(layout.in_full, (row, column)[: array.rank]))
        hint = "subscripts start at 1" if min(down, across) < 1 else ""
        detail = f"there is no {array.name}[{asked}]: {describe(array)}"
        raise BasicError(42, detail, column=node.column, hint=hint)

    return find


def unusable(array: Array | None, node: Any, rank: int) -> BasicError | None:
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


def _number(c: Compiler, node: Number) -> Compute:
    constant = c.arithmetic.parse(node.text)
    return lambda: constant


def _scalar(c: Compiler, node: Scalar) -> Compute:
    cell = c.variables.scalar(node.name)

    def read() -> Value:
        x = cell.meaning.value
        if x is None:
            raise undefined(cell.meaning.name, node)
        return x

    return read


def _element(c: Compiler, node: Element) -> Compute:
    array, locate = c.variables.arrays.get(node.name), offset(c, node)
    if array is None:
        return locate
    values = array.values

    def read() -> Value:
        index = locate()
        x = values[index]
        if x is None:
            raise undefined(array.element_name(index), node)
        return x

    return read


def _prefix(c: Compiler, node: Prefix) -> Compute:
    compute, arithmetic = build(c, node.operand), c.arithmetic
    operation = arithmetic.negate if node.operator == "-" else arithmetic.logical_not
    return lambda: operation(compute())


def _binary(c: Compiler, node: Binary) -> Compute:
    return apply(c, operation_of(c, node), node.left, node.right)


def operation_of(c: Compiler, node: Binary) -> Callable[[Value, Value], Value]:
    arithmetic, operator = c.arithmetic, node.operator
    if operator in RELATIONS:
        return partial(arithmetic.relate, RELATIONS[operator])
    if operator != "^":
        return {
            "+": arithmetic.add,
            "-": arithmetic.subtract,
            "*": arithmetic.multiply,
            "/": arithmetic.divide,
            "AND": arithmetic.logical_and,
            "OR": arithmetic.logical_or,
        }[operator]
    power, in_full = arithmetic.power, c.machine.layout.in_full

    def raise_to(x: Value, y: Value) -> Value:
        try:
            return power(x, y)
        except BasicError as error:
            error.detail = f"{in_full(x)} to the power {in_full(y)}"
            error.column = node.column
            raise

    return raise_to


def _call(c: Compiler, node: Call) -> Compute:
    function = c.code.function(node.name, c.unit)
    if function is None:
        c.emit(failing(BasicError(40, f"{node.name} has no DEF", column=node.column)))
        return lambda: None
    c.calls_to_come -= 1
    argument = _argument(c, bare(node.argument))
    machine, call, temporaries = c.machine, c.machine.stacks.call, c.temporaries
    parameter, body = c.variables.scalar(function.parameter), function.body
    result, back, site = c.temporary(), c.next_index + 1, c.site

    def step() -> int:
        if not site.inherits:
            machine.begun = site.number
        call(parameter, argument(), back, result, temporaries)
        return body.index

    c.emit(step)
    c.inherit_line()
    return lambda: result.value


def _argument(c: Compiler, node: Expression) -> Callable[[], Place]:
    """A variable is passed by reference, anything else as a copy."""
    if isinstance(node, Scalar | Element):
        return place(c, node)
    compute = build(c, node)
    return lambda: Cell(compute())


_BUILDERS: dict[type[Expression], Builder] = {
    Number: _number,
    Scalar: _scalar,
    Element: _element,
    Prefix: _prefix,
    Binary: _binary,
    Call: _call,
    Builtin: lambda c, node: BUILTINS[node.name](c, node),
}
