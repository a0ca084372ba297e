"""Every special case that exists only to make a run faster.

Each function here either gives a quicker closure for a common kind of expression or statement, or
declines, and the caller then uses the general one. `Machine(shortcuts=False)` makes them all
decline, and the tests check that no recorded result changes.

Two ideas cover most of them. A constant or a plain variable is read straight from its cell, without
a call. And a value that is a Python `int` is exactly that whole number in every arithmetic, so it
can be counted, compared and used as a subscript without the arithmetic.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.code import Step
from hpbasic.runtime.compile.compiler import RELATIONS, Compiler, Compute, bare
from hpbasic.runtime.compile.subscripts import undefined
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.io.writers import WIDTH, ZONE, Writer, field_width
from hpbasic.runtime.memory.variables import Array, Cell, Slot
from hpbasic.syntax.statements.control import If
from hpbasic.syntax.statements.variables import Let
from hpbasic.syntax.tree.expressions import (
    Binary,
    Element,
    Expression,
    Number,
    Scalar,
    StringVariable,
)

T = TypeVar("T")
Build = Callable[[Compiler, Expression], Compute]


def _cell_of(c: Compiler, node: Expression) -> Cell | None:
    """The cell of a constant, or of a scalar that is no function's parameter."""
    node = bare(node)
    if not c.parts.shortcuts:
        return None
    if isinstance(node, Number):
        with suppress(BasicError):  # The general code reports a number that is out of range.
            return Cell(c.arithmetic.parse(node.text))
    if isinstance(node, Scalar) and node.name not in c.code.parameters:
        return c.variables.scalar(node.name)
    return None


# ---- operations ----


def operation_on_cells(
    c: Compiler,
    operation: Callable[[Value, Value], T],
    left: Expression,
    right: Expression,
    check_right: Callable[[Value], None] | None,
    build: Build,
) -> Callable[[], T] | None:
    """An operation of which one operand, or each, is read straight from its cell."""
    first, second = _cell_of(c, left), _cell_of(c, right)
    if first and second:

        def on_both() -> T:
            x, y = first.value, second.value
            if y is None:
                raise undefined(first.name, left) if x is None else undefined(second.name, right)
            if x is None:
                if check_right:
                    check_right(y)
                raise undefined(first.name, left)
            return operation(x, y)

        return on_both
    if second and not check_right:
        compute = build(c, left)

        def on_right() -> T:
            x, y = compute(), second.value
            if y is None:
                raise undefined(second.name, right)
            return operation(x, y)

        return on_right
    if first:
        compute = build(c, right)

        def on_left() -> T:
            y, x = compute(), first.value
            if x is None:
                if check_right:
                    check_right(y)
                raise undefined(first.name, left)
            return operation(x, y)

        return on_left
    return None


def jump_on_relation(
    c: Compiler, statement: If, apply: Callable[..., Callable[[], int | None]]
) -> Step | None:
    """IF on a relation: goes from the operands straight to the jump, and makes no 1 or 0."""
    condition = bare(statement.condition)
    is_relation = isinstance(condition, Binary) and condition.operator in RELATIONS
    if c.observer or not (c.parts.shortcuts and is_relation):
        return None
    assert isinstance(condition, Binary)
    holds, compare = RELATIONS[condition.operator], c.arithmetic.compare

    def decide(x: Value, y: Value) -> int | None:
        if x.__class__ is int is y.__class__:
            return label.index if (-1 if x < y else 1 if x > y else 0) in holds else None
        return label.index if compare(x, y) in holds else None

    step = apply(c, decide, condition.left, condition.right)
    label = c.label(statement.target)  # It comes last, since a call changes the line to report.
    return step


# ---- elements of arrays ----


def _subscript_cells(c: Compiler, node: Element) -> tuple[Array, list[Cell]] | None:
    """The array and its subscripts, if each is a cell and the array takes that many."""
    array = c.variables.arrays.get(node.name)
    cells = [cell for subscript in node.subscripts if (cell := _cell_of(c, subscript))]
    return (array, cells) if array and array.rank == len(cells) == len(node.subscripts) else None


def offset_of_cells(c: Compiler, node: Element, general: Callable[[], int]) -> Callable[[], int]:
    """Finds an element at once if its subscripts are ints in range. `general` does the rest."""
    if not (found := _subscript_cells(c, node)):
        return general
    array, cells = found
    down, across = cells[0], cells[-1]

    def in_vector() -> int:
        row = down.value
        return row - 1 if row.__class__ is int and 0 < row <= array.rows else general()

    def in_matrix() -> int:
        row, column, width = down.value, across.value, array.columns
        if (
            row.__class__ is int is column.__class__
            and 0 < row <= array.rows
            and 0 < column <= width
        ):
            return (row - 1) * width + column - 1
        return general()

    return in_vector if len(cells) == 1 else in_matrix


def element_of_cells(c: Compiler, node: Element, general: Compute) -> Compute:
    """As `offset_of_cells`, but also reads the element, which spares another call."""
    if not (found := _subscript_cells(c, node)):
        return general
    array, cells = found
    values, down, across = array.values, cells[0], cells[-1]

    def of_vector() -> Value:
        row = down.value
        if row.__class__ is int and 0 < row <= array.rows and (x := values[row - 1]) is not None:
            return x
        return general()

    def of_matrix() -> Value:
        row, column, width = down.value, across.value, array.columns
        if (
            row.__class__ is int is column.__class__
            and 0 < row <= array.rows
            and 0 < column <= width
            and (x := values[(row - 1) * width + column - 1]) is not None
        ):
            return x
        return general()

    return of_vector if len(cells) == 1 else of_matrix


# ---- strings and printing ----


def substring_of_cells(
    c: Compiler, node: StringVariable, general: Callable[[], str]
) -> Callable[[], str]:
    """Reads `A$[I,J]` at once if both subscripts are ints within the text."""
    string = c.variables.strings.get(node.name)
    cells = [cell for subscript in node.subscripts if (cell := _cell_of(c, subscript))]
    if string is None or len(cells) != 2 or c.calls_to_come:
        return general
    start, end = cells

    def read() -> str:
        first, last, text = start.value, end.value, string.text
        if first.__class__ is int is last.__class__ and 0 < first <= last <= len(text):
            return text[first - 1 : last]
        return general()

    return read


def printed_number(c: Compiler, writer: Writer, number: Compute, separator: str) -> Step | None:
    """A number in PRINT goes to the printer together with its padding, if that fits in the line."""
    if c.observer or not c.parts.shortcuts:
        return None
    carriage, printer, lay_out = c.carriage, c.devices.printer, c.layout.free
    set_result = c.memory.set_result

    def step() -> None:
        text = lay_out(value := number())
        column = len(carriage.line)
        end = column + (field_width(text) if separator else len(text))
        if separator == ",":
            end += -end % ZONE
        if end > WIDTH:
            writer.number(value, separator)
        else:
            set_result(value)
            carriage.send(printer, text.ljust(end - column))

    return step


# ---- statements ----


def plain_assignment(
    c: Compiler,
    statement: Let,
    offset: Callable[[Compiler, Element], Callable[[], int]],
    value: Build,
) -> Step | None:
    """The commonest assignment: in a program, to one variable that has full precision."""
    if not c.parts.shortcuts or c.position is None or len(statement.targets) > 1:
        return None
    target, stored = statement.targets[0], (c.observer or Observer()).value_stored
    if isinstance(target, Element):
        array = c.variables.arrays.get(target.name)
        if array is None or array.convert:
            return None
        values, locate = array.values, c.in_turn(offset(c, target))
        compute = value(c, statement.value)

        def set_element() -> None:
            index = locate()
            values[index] = compute()

        def set_element_and_tell() -> None:
            index = locate()
            values[index] = result = compute()
            stored(result, Slot(array, index))

        return set_element_and_tell if c.observer else set_element
    cell = _cell_of(c, target)
    if cell is None or cell.convert:
        return None
    compute = value(c, statement.value)

    def set_scalar() -> None:
        cell.value = compute()

    def set_scalar_and_tell() -> None:
        cell.value = result = compute()
        stored(result, cell)

    return set_scalar_and_tell if c.observer else set_scalar


def next_of_innermost_loop(c: Compiler, variable: Scalar, general: Step) -> Step:
    """NEXT for the loop that was opened last. `general` closes others, and reports errors."""
    cell = _cell_of(c, variable)
    if cell is None or cell.convert or (c.observer and c.observer.counts_operations):
        return general
    loops, add, compare = c.state.stacks.loops, c.arithmetic.add, c.arithmetic.compare
    observed = c.observer is not None

    def step() -> int | None:
        owner, limit, increment, body, past, counts_up = loops[-1]
        if owner is not cell:
            return general()
        count = cell.value
        if counts_up and count.__class__ is int and (count := count + increment) <= limit:
            cell.value = count
            return body
        if observed:
            return general()
        counts_down = past < 0 and count.__class__ is increment.__class__ is limit.__class__ is int
        if counts_down and (count := count + increment) >= limit:
            cell.value = count
            return body
        cell.value = count = add(cell.value, increment)
        if compare(count, limit) != past:
            return body
        loops.pop()
        return None

    return step
