"""The Matrix Operations ROM: shapes and storage. The digits are the arithmetic's."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import prod

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Matrix, SingularError, Value
from hpbasic.runtime.compile.code import Step, failing
from hpbasic.runtime.compile.compiler import Behaviours, Compiler, Compute
from hpbasic.runtime.compile.expressions import build, value
from hpbasic.runtime.compile.subscripts import describe, undefined, unusable
from hpbasic.runtime.io.writers import FreeWriter
from hpbasic.runtime.mainframe.assignment import next_datum
from hpbasic.runtime.memory.sizes import VALUE_WORDS
from hpbasic.runtime.memory.variables import Array, Slot
from hpbasic.runtime.roms import matrix_unfinished
from hpbasic.syntax.listing import listed
from hpbasic.syntax.statements.matrix import (
    MatBinary,
    MatCopy,
    MatFill,
    MatInverse,
    MatPrint,
    MatRead,
    MatScale,
    MatTranspose,
    Redim,
)
from hpbasic.syntax.tree.expressions import ArrayName, Builtin, Expression, Number
from hpbasic.syntax.tree.limits import MAX_BOUND
from hpbasic.syntax.tree.node import Node


def array_named(c: Compiler, node: ArrayName) -> Callable[[], Array]:
    """Finds an array, and gives it the new shape if `node` has one."""
    array = c.variables.arrays.get(node.name)
    if fault := unusable(array, node, len(node.shape)):
        return failing(fault)  # type: ignore[return-value]
    assert array
    if not node.shape:
        return lambda: array

    def bound(size: Expression) -> Callable[[], int]:
        """Each is checked before the next is evaluated."""
        compute = build(c, size)

        def checked() -> int:
            if not 0 < (whole := c.arithmetic.nearest(asked := compute())) <= MAX_BOUND:
                detail = f"{array.name} cannot have a bound of {c.layout.in_full(asked)}"
                raise BasicError(67, detail, column=node.column)
            return whole

        return c.in_turn(checked)

    bounds = [bound(size) for size in node.shape]

    def reshape() -> Array:
        shape = [checked() for checked in bounds]
        if prod(shape) > len(array.values):
            asked = " by ".join(map(str, shape))
            detail = f"{array.name} has room for {len(array.values)} elements and cannot be {asked}"
            raise BasicError(67, detail, column=node.column)
        array.rows, array.columns = (*shape, 1)[:2]
        return array

    return c.in_turn(reshape)


def elements(array: Array, node: Node) -> Matrix:
    """The rows of an operand, all of whose elements must be defined."""
    used = array.values[: array.size]
    if None in used:
        error = undefined(array.element_name(used.index(None)), node)
        error.hint = f"DIM sets no element; MAT {array.name}=ZER sets them all"
        raise error
    return array.matrix()


def _operands(begin: Callable[[], None], *operands: tuple[Array, Node]) -> list[Matrix]:
    """The rows of each. If an element has no value, `begin` first does the work up to it."""
    try:
        return [elements(array, node) for array, node in operands]
    except BasicError:
        begin()
        raise


def _by(shape: tuple[int, int]) -> str:
    return f"{shape[0]} by {shape[1]}"


def _check_result(c: Compiler, target: Array, node: Node, shape: tuple[int, int]) -> None:
    if target.shape != shape:
        detail = f"{listed(c.line.statement)} gives {_by(shape)}, but {describe(target)}"
        raise BasicError(69, detail, column=node.column)


def _check_square(array: Array, node: Node) -> None:
    if array.rows != array.columns:
        raise BasicError(66, describe(array), column=node.column)


def _fill(c: Compiler, target: Array, matrix: Matrix) -> None:
    target.fill(matrix)
    if c.observer:
        c.observer.array_filled(target)


def _converted(target: Array, matrix: Matrix) -> Matrix:
    convert = target.convert
    return matrix if convert is None else [[convert(x) for x in row] for row in matrix]


def mat_copy(c: Compiler, statement: MatCopy | MatTranspose) -> None:
    find_target, find_source = array_named(c, statement.target), array_named(c, statement.source)
    turned = isinstance(statement, MatTranspose)

    def step() -> None:
        target, source = find_target(), find_source()
        shape = (source.columns, source.rows) if turned else source.shape
        _check_result(c, target, statement.target, shape)
        if source is target:
            return
        begin = partial(matrix_unfinished.begin_copy, target, source, turned=turned)
        (matrix,) = _operands(begin, (source, statement.source))
        if turned:
            matrix = [list(column) for column in zip(*matrix, strict=True)]
        c.control.spend(target.size)
        _fill(c, target, _converted(target, matrix))

    c.emit(step)


def mat_binary(c: Compiler, statement: MatBinary) -> None:
    nodes = statement.target, statement.left, statement.right
    finders, arithmetic = [array_named(c, node) for node in nodes], c.arithmetic
    operation, begin = {
        "+": (arithmetic.mat_add, partial(matrix_unfinished.begin_elementwise, arithmetic.add)),
        "-": (
            arithmetic.mat_subtract,
            partial(matrix_unfinished.begin_elementwise, arithmetic.subtract),
        ),
        "*": (arithmetic.mat_multiply, partial(matrix_unfinished.begin_product, arithmetic)),
    }[statement.operator]

    def step() -> None:
        target, left, right = (find() for find in finders)
        if statement.operator == "*":
            agree, rule = left.columns == right.rows, "the inner sizes of a product must be equal"
        else:
            agree, rule = left.shape == right.shape, "both must have the same shape"
        if not agree:
            detail = f"{left.name} is {_by(left.shape)} and {right.name} is {_by(right.shape)}"
            raise BasicError(69, detail, column=statement.right.column, hint=rule)
        _check_result(c, target, statement.target, (left.rows, right.columns))
        operands = (left, statement.left), (right, statement.right)
        a, b = _operands(partial(begin, target, left, right), *operands)
        c.control.spend(target.size * (left.columns if statement.operator == "*" else 1))
        _fill(c, target, operation(a, b, target.precision))

    c.emit(step)


def mat_scale(c: Compiler, statement: MatScale) -> None:
    find_target, compute = array_named(c, statement.target), value(c, statement.factor)
    find_source = array_named(c, statement.source)

    def step() -> None:
        target, factor, source = find_target(), compute(), find_source()
        _check_result(c, target, statement.target, source.shape)
        scale = partial(c.arithmetic.multiply, factor)
        begin = partial(matrix_unfinished.begin_elementwise, scale, target, source)
        (matrix,) = _operands(begin, (source, statement.source))
        c.control.spend(target.size)
        _fill(c, target, c.arithmetic.mat_scale(factor, matrix, target.precision))

    c.emit(step)


def mat_inverse(c: Compiler, statement: MatInverse) -> None:
    find_target, find_source = array_named(c, statement.target), array_named(c, statement.source)

    def step() -> None:
        target, source = find_target(), find_source()
        _check_result(c, target, statement.target, source.shape)
        _check_square(source, statement.source)
        begin = partial(matrix_unfinished.begin_copy, target, source)
        (matrix,) = _operands(begin, (source, statement.source))
        c.control.spend(source.size * source.rows)
        try:
            inverse = c.arithmetic.mat_invert(matrix, target.precision)
        except SingularError as error:
            target.fill(error.half_worked)
            detail = f"{source.name} is singular: its rows are not independent"
            raise BasicError(68, detail, column=statement.source.column) from None
        _fill(c, target, inverse)
        if c.observer:
            c.observer.matrix_inverted(source.name, matrix, inverse)

    c.emit(step)


def mat_fill(c: Compiler, statement: MatFill) -> None:
    find, zero, one = array_named(c, statement.target), c.arithmetic.zero, c.arithmetic.one

    def step() -> None:
        array = find()
        c.control.spend(array.rows)
        if statement.filling == "IDN":
            _check_square(array, statement.target)
        array.values[: array.size] = [one if statement.filling == "CON" else zero] * array.size
        if statement.filling == "IDN":
            array.values[: array.size : array.columns + 1] = [one] * array.rows
        if c.observer:
            c.observer.array_filled(array)

    c.emit(step)


def redim(c: Compiler, statement: Redim) -> None:
    for node in statement.arrays:
        c.keep(array_named(c, node))


def mat_read(c: Compiler, statement: MatRead) -> None:
    for node in statement.arrays:
        c.emit(_read_array(c, node))


def _read_array(c: Compiler, node: ArrayName) -> Step:
    find, assign, parse = array_named(c, node), c.assigner(), c.arithmetic.parse

    def step() -> None:
        array = find()
        c.control.spend(array.size)
        for offset in range(array.size):
            assign(Slot(array, offset), parse(next_datum(c, Number, node).text))

    return step


def mat_print(c: Compiler, statement: MatPrint) -> None:
    carriage = c.carriage

    def begin() -> None:
        carriage.choose(carriage.device)  # it has none of its own, so it follows the last WRITE
        carriage.restart()

    c.emit(begin)
    for node, separator in zip(statement.arrays, statement.separators, strict=True):
        c.emit(_print_array(c, node, separator or ","))


def _print_array(c: Compiler, node: ArrayName, separator: str) -> Step:
    find, carriage = array_named(c, node), c.carriage

    def step() -> None:
        array, printer = find(), carriage.device
        c.control.spend(array.size)
        writer = FreeWriter(c.parts, printer)
        for offset, element in enumerate(array.values[: array.size]):
            if element is None:
                raise undefined(array.element_name(offset), node)
            writer.number(element, separator)
            carriage.open = None  # an error does not end a row
            if (offset + 1) % array.columns == 0:
                carriage.end_line(printer)
                carriage.end_line(printer)
        carriage.end_line(printer)

    return step


def det(c: Compiler, node: Builtin) -> Compute:
    name = node.arguments[0]
    assert isinstance(name, ArrayName)
    find = array_named(c, name)

    def determinant() -> Value:
        array = find()
        _check_square(array, name)
        c.memory.check_room(array.size * VALUE_WORDS[array.precision], "DET's copy")
        c.control.spend(array.size * array.rows)
        return c.arithmetic.determinant(elements(array, name), array.precision)

    return determinant


BEHAVIOURS = Behaviours(
    statements={
        MatCopy: mat_copy,
        MatTranspose: mat_copy,
        MatBinary: mat_binary,
        MatScale: mat_scale,
        MatInverse: mat_inverse,
        MatFill: mat_fill,
        Redim: redim,
        MatRead: mat_read,
        MatPrint: mat_print,
    },
    functions={
        "DET": det,
    },
)
