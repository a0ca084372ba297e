"""Closures for expressions.

The machine locates a variable when it meets it, but reads it only when its operator is applied.
So an operand that is a variable is read after the other operand has been computed.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile import shortcuts
from hpbasic.runtime.compile.code import failing
from hpbasic.runtime.compile.compiler import RELATIONS, Compiler, Compute, bare
from hpbasic.runtime.compile.subscripts import column_check, finder, undefined
from hpbasic.runtime.memory.variables import Copy, Place, Slot
from hpbasic.syntax.tree.expressions import (
    Binary,
    Builtin,
    Call,
    Element,
    Expression,
    Number,
    Prefix,
    Scalar,
    Variable,
)

T = TypeVar("T")


def value(c: Compiler, node: Expression) -> Compute:
    """The value of one of a statement's expressions; ask for them in the order of evaluation."""
    return c.in_turn(build(c, node))


def whole_number(c: Compiler, node: Expression) -> Callable[[], int]:
    """As `value`, but rounded to a Python int."""
    compute, nearest = value(c, node), c.arithmetic.nearest
    return lambda: nearest(compute())


def place(c: Compiler, node: Variable) -> Callable[[], Place]:
    """Locates a variable without reading it."""
    if isinstance(node, Scalar):
        cell = c.variables.scalar(node.name)
        return lambda: cell.meaning
    array, locate = c.variables.arrays.get(node.name), offset(c, node)
    return c.in_turn(lambda: Slot(array, locate()))  # type: ignore[arg-type]


def build(c: Compiler, node: Expression) -> Compute:
    """The closure of an expression that is part of a larger one. Statements use `value`."""
    node = bare(node)
    return _BUILDERS[type(node)](c, node)


def apply(
    c: Compiler,
    operation: Callable[[Value, Value], T],
    left: Expression,
    right: Expression,
    check_right: Callable[[Value], None] | None = None,
) -> Callable[[], T]:
    """An operation on two operands.

    If the left one is a variable with no value, `check_right` may raise another error first.
    """
    left, right = bare(left), bare(right)
    if quick := shortcuts.operation_on_cells(c, operation, left, right, check_right, build):
        return quick
    if isinstance(left, Scalar):
        cell, compute = c.variables.scalar(left.name), build(c, right)

        def on_scalar() -> T:
            y, x = compute(), cell.meaning.value
            if x is None:
                if check_right:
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
                if check_right:
                    check_right(y)
                raise undefined(array.element_name(index), left)
            return operation(x, y)

        return on_element
    compute_left, compute = value(c, left), build(c, right)
    return lambda: operation(compute_left(), compute())


def offset(c: Compiler, node: Element) -> Callable[[], int]:
    """Computes where an element lies in its array's values."""
    find = finder(c, node)
    if len(node.subscripts) == 1:
        compute = build(c, node.subscripts[0])
        checked: Callable[[], int] = lambda: find(compute())  # noqa: E731
    else:
        checked = apply(c, find, node.subscripts[0], node.subscripts[1], column_check(c, node))
    return shortcuts.offset_of_cells(c, node, checked)


def _number(c: Compiler, node: Number) -> Compute:
    try:
        constant = c.arithmetic.parse(node.text)
    except BasicError as error:  # A narrow arithmetic lacks some numbers that the 9830 has.
        return failing(BasicError(11, column=node.column, hint=error.hint))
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

    return shortcuts.element_of_cells(c, node, read)


def _prefix(c: Compiler, node: Prefix) -> Compute:
    compute, arithmetic = build(c, node.operand), c.arithmetic
    operation = arithmetic.negate if node.operator == "-" else arithmetic.logical_not
    return lambda: operation(compute())


def _binary(c: Compiler, node: Binary) -> Compute:
    return apply(c, _operation_of(c, node), node.left, node.right)


def _operation_of(c: Compiler, node: Binary) -> Callable[[Value, Value], Value]:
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
    power, in_full = arithmetic.power, c.layout.in_full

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
    note_begun, call = c.state.note_begun, c.state.stacks.call
    temporaries = [] if function.is_leaf else c.temporaries
    parameter, body = c.variables.scalar(function.parameter), function.body
    result, back = c.temporary(), c.next_index + 1
    number, inherits = c.site.number, c.site.inherits

    def step() -> int:
        if not inherits:
            note_begun(number)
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


_BUILDERS: dict[type[Expression], Callable[[Compiler, Any], Compute]] = {
    Number: _number,
    Scalar: _scalar,
    Element: _element,
    Prefix: _prefix,
    Binary: _binary,
    Call: _call,
    Builtin: lambda c, node: c.behaviours.functions[node.name](c, node),
}
