"""Assignment, READ and the angle units."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from typing import TypeVar, cast

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import AngleUnit
from hpbasic.runtime.compile import shortcuts
from hpbasic.runtime.compile.code import Step, failing
from hpbasic.runtime.compile.compiler import Behaviours, Compiler, no_such_line
from hpbasic.runtime.compile.expressions import offset, place, value
from hpbasic.runtime.io.writers import FreeWriter
from hpbasic.runtime.mainframe.strings import string_target
from hpbasic.syntax.listing import listed
from hpbasic.syntax.statements.variables import Com, Data, Deg, Dim, Grad, Let, Rad, Read, Restore
from hpbasic.syntax.tree.expressions import (
    Number,
    StringVariable,
    Text,
    Variable,
)
from hpbasic.syntax.tree.node import Node

Datum = TypeVar("Datum", Number, Text)


def declaration(c: Compiler, statement: Dim | Com | Data) -> None:
    """These take effect before the run."""


def let(c: Compiler, statement: Let) -> None:
    if quick := shortcuts.plain_assignment(c, statement, offset, value):
        c.emit(quick)
        return
    locators = [place(c, target) for target in statement.targets]
    compute, assign = value(c, statement.value), c.assigner()
    display = FreeWriter(c.parts, None) if c.position is None else None

    def step() -> None:
        places = [locate() for locate in locators]
        result = compute()
        for target in reversed(places):
            assign(target, result)
        if display:
            display.number(result, "")

    c.emit(step)


def next_datum(c: Compiler, kind: type[Datum], target: Node) -> Datum:
    """Take the next DATA item for `target`, which needs one of this kind."""
    unit, used = c.unit, c.state.data_read.get(c.unit.program, 0)
    if used >= len(unit.data):
        detail = f"none of its {len(unit.data)} items is left for {listed(target)}"
        raise BasicError(49, detail, column=target.column)
    line, datum = unit.data[used]
    if not isinstance(datum, kind):
        detail = f"{listed(target)} cannot take {listed(datum)} from line {line}"
        raise BasicError(75, detail, column=target.column)
    c.state.move_in_data(unit.program, used + 1)
    return datum


def read(c: Compiler, statement: Read) -> None:
    for target in statement.targets:
        is_string = isinstance(target, StringVariable)
        reader: Callable[..., Step] = _read_string if is_string else _read_number
        c.emit(reader(c, target))


def _read_number(c: Compiler, target: Variable) -> Step:
    locate, assign, parse = place(c, target), c.assigner(), c.arithmetic.parse
    return lambda: assign(locate(), parse(next_datum(c, Number, target).text))


def _read_string(c: Compiler, target: StringVariable) -> Step:
    locate = string_target(c, target)
    return lambda: locate().assign(next_datum(c, Text, target).value)


def restore(c: Compiler, statement: Restore) -> None:
    unit, target = c.unit, statement.target
    if target and not unit.program.get(target.number):
        c.emit(failing(no_such_line(target)))
        return
    position = bisect_left(unit.data, target.number if target else 0, key=lambda datum: datum[0])
    c.emit(lambda: c.state.move_in_data(unit.program, position))


def angle_unit(c: Compiler, statement: Deg | Rad | Grad) -> None:
    unit = cast("AngleUnit", statement.keyword)
    c.emit(lambda: c.settings.set_angle_unit(unit))


BEHAVIOURS = Behaviours(
    statements={
        Dim: declaration,
        Com: declaration,
        Data: declaration,
        Let: let,
        Read: read,
        Restore: restore,
        Deg: angle_unit,
        Rad: angle_unit,
        Grad: angle_unit,
    },
    functions={},
)
