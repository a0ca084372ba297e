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
from hpbasic.runtime.compile.code import failing
from hpbasic.runtime.compile.compiler import Compiler
from hpbasic.runtime.compile.subscripts import column_check, finder, undefined
from hpbasic.runtime.memory.variables import Array, Cell, Copy, Place, Slot
from hpbasic.syntax.tree.expressions import (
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


def build(c: Compiler, node: Expression) -> Compute:
    node = bare(node)
    return _BUILDERS[type(node)](c, node)


def _unchecked(y: Value) -> None:
    """Most operations take any right operand."""


def apply(
    c: Compiler,
    operation: Callable[[Value, Value], T],
    left: Expression,
    right: Expression,
    check_right: Callable[[Value], None] = _unchecked,
) -> Callable[[], T]:
    """An operation on two operands. Each pairing of cells and closures has its own closure.

    If the left one is a variable with no value, `check_right` may raise an error first.
    """
    left, right = bare(left), bare(right)
    first, second = cell_of(c, left), cell_of(c, right)
    if first and second:

        def on_cells() -> T:
            x, y = first.value, second.value
            if x is None or y is None:
                if y is not None:
                    check_right(y)
                raise undefined(first.name, left) if x is None else undefined(second.name, right)
            return operation(x, y)

        return on_cells
    if second and check_right is _unchecked:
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
                check_right(y)
                raise undefined(first.name, left)
            return operation(x, y)

        return on_left_cell
    return _apply_to_closures(c, operation, left, right, check_right)


def _apply_to_closures(
    c: Compiler,
    operation: Callable[[Value, Value], T],
    left: Expression,
    right: Expression,
    check_right: Callable[[Value], None],
) -> Callable[[], T]:
    if isinstance(left, Scalar):
        cell, compute = c.variables.scalar(left.name), build(c, right)

        def on_scalar() -> T:
            y, x = compute(), cell.meaning.value
            if x is None:
                check_right(y)
                raise undefined(cell.meaning.name, left)
            return operation(x, y)

        return on_scalar
    if isinstance(left, Element) and (array := c.variables.arrays.get(left.name)):
        values, locate = array.values, c.in_turn(offset(c, left))
        compute = build(c, right)

        def on_element() -> T:
            index, y = locate(), compute()
            x = values[index]
            if x is None:
                check_right(y)
                raise undefined(array.element_name(index), left)
            return operation(x, y)

        return on_element
    compute_left, compute = value(c, left), build(c, right)
    return lambda: operation(compute_left(), compute())


def _subscript_cells(c: Compiler, node: Element) -> list[Cell]:
    """Empty unless each subscript is a cell, and the array has that many."""
    array = c.variables.arrays.get(node.name)
    cells = [cell for subscript in node.subscripts if (cell := cell_of(c, subscript))]
    return cells if array and array.rank == len(cells) == len(node.subscripts) else []


def offset(c: Compiler, node: Element) -> Callable[[], int]:
    """Computes where an element lies in its array's values."""
    find = finder(c, node)
    if len(node.subscripts) == 1:
        compute = build(c, node.subscripts[0])
        checked: Callable[[], int] = lambda: find(compute())  # noqa: E731
    else:
        checked = apply(c, find, node.subscripts[0], node.subscripts[1], column_check(c, node))
    if not (cells := _subscript_cells(c, node)):
        return checked
    array, down, across = c.variables.arrays[node.name], cells[0], cells[-1]

    def in_vector() -> int:
        row = down.value
        return row - 1 if row.__class__ is int and 0 < row <= array.rows else checked()

    def in_matrix() -> int:
        row, column, width = down.value, across.value, array.columns
        if (
            row.__class__ is int is column.__class__
            and 0 < row <= array.rows
            and 0 < column <= width
        ):
            return (row - 1) * width + column - 1
        return checked()

    return in_vector if len(cells) == 1 else in_matrix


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

    cells = _subscript_cells(c, node)
    return _quick_element(array, cells, read) if cells else read


def _quick_element(array: Array, cells: list[Cell], read: Compute) -> Compute:
    """Spares a call when the subscripts are whole and all is well; `read` does the rest."""
    values, down, across = array.values, cells[0], cells[-1]

    def of_vector() -> Value:
        row = down.value
        if row.__class__ is int and 0 < row <= array.rows and (x := values[row - 1]) is not None:
            return x
        return read()

    def of_matrix() -> Value:
        row, column, width = down.value, across.value, array.columns
        if (
            row.__class__ is int is column.__class__
            and 0 < row <= array.rows
            and 0 < column <= width
            and (x := values[(row - 1) * width + column - 1]) is not None
        ):
            return x
        return read()

    return of_vector if len(cells) == 1 else of_matrix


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
    machine, call = c.machine, c.machine.stacks.call
    temporaries = [] if function.is_leaf else c.temporaries
    parameter, body = c.variables.scalar(function.parameter), function.body
    result, back = c.temporary(), c.next_index + 1
    number, inherits = c.site.number, c.site.inherits

    def step() -> int:
        if not inherits:
            machine.begun = number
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
    return lambda: Copy(compute())


_BUILDERS: dict[type[Expression], Builder] = {
    Number: _number,
    Scalar: _scalar,
    Element: _element,
    Prefix: _prefix,
    Binary: _binary,
    Call: _call,
    Builtin: lambda c, node: BUILTINS[node.name](c, node),
}
