"""Assignment, READ and the angle units."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from typing import TypeVar

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.code import Step, Unit, failing
from hpbasic.runtime.compile.compiler import Compiler, behaviour, no_such_line
from hpbasic.runtime.compile.expressions import Compute, cell_of, offset, place, value
from hpbasic.runtime.io.writers import FreeWriter
from hpbasic.runtime.mainframe.strings import string_target
from hpbasic.syntax.listing import listed
from hpbasic.syntax.statements.variables import Com, Data, Deg, Dim, Grad, Let, Rad, Read, Restore
from hpbasic.syntax.tree.expressions import (
    Element,
    Expression,
    Number,
    StringVariable,
    Text,
    Variable,
)
from hpbasic.syntax.tree.node import Node

Datum = TypeVar("Datum", Number, Text)


@behaviour(Dim, Com, Data)
def declaration(c: Compiler, statement: Dim | Com | Data) -> None:
    """These take effect before the run."""


@behaviour(Let)
def let(c: Compiler, statement: Let) -> None:
    if c.position is not None and (quick := _plain_assignment(c, statement)):
        c.emit(quick)
        return
    locators = [place(c, target) for target in statement.targets]
    compute, assign = value(c, statement.value), c.assigner()
    display = FreeWriter(c.machine, None) if c.position is None else None

    def step() -> None:
        places = [locate() for locate in locators]
        result = compute()
        for target in reversed(places):
            assign(target, result)
        if display:
            display.number(result, "")

    c.emit(step)


def _plain_assignment(c: Compiler, statement: Let) -> Step | None:
    """The commonest case: one target, in full precision."""
    if len(statement.targets) > 1:
        return None
    target = statement.targets[0]
    if isinstance(target, Element):
        array = c.variables.arrays.get(target.name)
        if array is None or array.convert:
            return None
        values, locate = array.values, c.in_turn(offset(c, target))
        compute = _to_be_stored(c, statement.value)

        def set_element() -> None:
            index = locate()
            values[index] = compute()

        return set_element
    cell = cell_of(c, target)
    if cell is None or cell.convert:
        return None
    compute = _to_be_stored(c, statement.value)

    def set_scalar() -> None:
        cell.value = compute()

    return set_scalar


def _to_be_stored(c: Compiler, node: Expression) -> Compute:
    compute = value(c, node)
    if c.observer is None:
        return compute
    stored = c.observer.value_stored

    def observed() -> Value:
        stored(result := compute())
        return result

    return observed


def next_datum(unit: Unit, kind: type[Datum], target: Node) -> Datum:
    if unit.data_read >= len(unit.data):
        detail = f"none of its {len(unit.data)} items is left for {listed(target)}"
        raise BasicError(49, detail, column=target.column)
    line, datum = unit.data[unit.data_read]
    if not isinstance(datum, kind):
        detail = f"{listed(target)} cannot take {listed(datum)} from line {line}"
        raise BasicError(75, detail, column=target.column)
    unit.data_read += 1
    return datum


@behaviour(Read)
def read(c: Compiler, statement: Read) -> None:
    for target in statement.targets:
        is_string = isinstance(target, StringVariable)
        reader: Callable[..., Step] = _read_string if is_string else _read_number
        c.emit(reader(c, target))


def _read_number(c: Compiler, target: Variable) -> Step:
    locate, assign, unit, parse = place(c, target), c.assigner(), c.unit, c.arithmetic.parse
    return lambda: assign(locate(), parse(next_datum(unit, Number, target).text))


def _read_string(c: Compiler, target: StringVariable) -> Step:
    locate, unit = string_target(c, target), c.unit
    return lambda: locate().assign(next_datum(unit, Text, target).value)


@behaviour(Restore)
def restore(c: Compiler, statement: Restore) -> None:
    unit, target = c.unit, statement.target
    if target and not unit.program.get(target.number):
        c.emit(failing(no_such_line(target)))
        return
    position = bisect_left(unit.data, target.number if target else 0, key=lambda datum: datum[0])

    def step() -> None:
        unit.data_read = position

    c.emit(step)


@behaviour(Deg, Rad, Grad)
def angle_unit(c: Compiler, statement: Deg | Rad | Grad) -> None:
    machine = c.machine
    c.emit(lambda: setattr(machine, "angle_unit", statement.keyword))
