"""The Plotter ROM."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.compiler import Compiler, behaviour
from hpbasic.runtime.compile.expressions import value
from hpbasic.runtime.io.carriage import LINE_END
from hpbasic.runtime.io.writers import FormattedWriter, Writer, begin_writing
from hpbasic.runtime.mainframe.output import format_fields, send_list
from hpbasic.syntax.statements.plotter import (
    Cplot,
    Iplot,
    Label,
    Letter,
    Offset,
    Pen,
    Plot,
    Scale,
    Xaxis,
    Yaxis,
)
from hpbasic.syntax.tree.expressions import Expression

if TYPE_CHECKING:
    from hpbasic.runtime.machine import Machine
    from hpbasic.runtime.roms.plotter_state import Lettering, Scaled


def _values(c: Compiler, nodes: Sequence[Expression]) -> Callable[[], list[Value]]:
    computes = [value(c, node) for node in nodes]
    return lambda: [compute() for compute in computes]


def _scaled(machine: Machine) -> Scaled:
    if machine.scaled is None:
        raise BasicError(80)
    return machine.scaled


def _lettering(machine: Machine) -> Lettering:
    if machine.lettering is None:
        from hpbasic.runtime.roms.plotter_state import Lettering

        machine.lettering = Lettering(machine)
    return machine.lettering


@behaviour(Scale)
def scale(c: Compiler, statement: Scale) -> None:
    from hpbasic.runtime.roms.plotter_state import Scaled

    machine, limits = c.machine, _values(c, statement.arguments)

    def step() -> None:
        machine.scaled = Scaled(machine, *limits())

    c.emit(step)


@behaviour(Plot, Iplot, Offset)
def plot(c: Compiler, statement: Plot | Iplot | Offset) -> None:
    from hpbasic.runtime.roms.plotter_state import Scaled

    machine, arguments = c.machine, _values(c, statement.arguments)
    actions: dict[type, Callable[..., None]]
    actions = {Plot: Scaled.plot, Iplot: Scaled.iplot, Offset: Scaled.set_offset}
    action = actions[type(statement)]
    c.emit(lambda: action(_scaled(machine), *arguments()))


@behaviour(Xaxis, Yaxis)
def axis(c: Compiler, statement: Xaxis | Yaxis) -> None:
    machine, arguments = c.machine, _values(c, statement.arguments)
    along = int(isinstance(statement, Yaxis))
    c.emit(lambda: _scaled(machine).axis(along, *arguments()))


@behaviour(Pen)
def pen(c: Compiler, statement: Pen) -> None:
    plotter = c.machine.devices.plotter
    c.emit(lambda: plotter.set_pen(False))


@behaviour(Cplot)
def cplot(c: Compiler, statement: Cplot) -> None:
    machine, arguments = c.machine, _values(c, statement.arguments)
    c.emit(lambda: _lettering(machine).cplot(*arguments()))


@behaviour(Label)
def label(c: Compiler, statement: Label) -> None:
    from hpbasic.runtime.roms.plotter_state import LabelWriter

    machine, fields = c.machine, format_fields(c, statement.format)
    settings = _values(c, statement.settings)

    def begin() -> Writer:
        lettering = _lettering(machine)
        machine.devices.plotter.set_pen(False)
        if statement.settings:
            lettering.set_size(*settings())
        return begin_writing(machine, lettering, fields(), LabelWriter)

    writer = c.keep(begin)
    if statement.items:
        send_list(c, writer, statement.items, formatted=statement.format is not None)
    else:
        c.emit(lambda: writer.value.finish(ends_line=isinstance(writer.value, FormattedWriter)))


@behaviour(Letter)
def letter(c: Compiler, statement: Letter) -> None:
    """The machine letters key by key until the STOP key. Here each reply is a line of keys."""
    machine, first = c.machine, c.next_index
    request = InputRequest(c.line.number, ("A$ (a line for LETTER to draw, or STOP)",), "")

    def ask() -> None:
        machine.devices.plotter.set_pen(False)
        machine.wait_for_reply(request, first + 1, first)

    def draw() -> int | None:
        text = machine.reply.string() or ""
        if text.strip().upper() == "STOP":
            return None
        _lettering(machine).write(text)
        _lettering(machine).write(LINE_END)
        return first

    c.emit(ask)
    c.emit(draw)
