"""The Plotter ROM."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.compiler import Behaviours, Compiler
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
    from hpbasic.runtime.roms.plotter_state import Lettering, Scaled


def _values(c: Compiler, nodes: Sequence[Expression]) -> Callable[[], list[Value]]:
    computes = [value(c, node) for node in nodes]
    return lambda: [compute() for compute in computes]


def _scaled(c: Compiler) -> Scaled:
    from hpbasic.runtime.roms.plotter_state import Scaled

    if (scaled := c.settings.rom_state(Scaled)) is None:
        raise BasicError(80)
    return scaled


def _lettering(c: Compiler) -> Lettering:
    from hpbasic.runtime.roms.plotter_state import Lettering

    settings = c.settings
    return settings.rom_state(Lettering) or settings.keep_rom_state(Lettering(c.parts))


def scale(c: Compiler, statement: Scale) -> None:
    from hpbasic.runtime.roms.plotter_state import Scaled

    limits = _values(c, statement.arguments)

    def step() -> None:
        c.settings.keep_rom_state(Scaled(c.parts, *limits()))

    c.emit(step)


def plot(c: Compiler, statement: Plot | Iplot | Offset) -> None:
    from hpbasic.runtime.roms.plotter_state import Scaled

    arguments = _values(c, statement.arguments)
    actions: dict[type, Callable[..., None]]
    actions = {Plot: Scaled.plot, Iplot: Scaled.iplot, Offset: Scaled.set_offset}
    action = actions[type(statement)]
    c.emit(lambda: action(_scaled(c), *arguments()))


def axis(c: Compiler, statement: Xaxis | Yaxis) -> None:
    arguments = _values(c, statement.arguments)
    along = int(isinstance(statement, Yaxis))
    c.emit(lambda: _scaled(c).axis(along, *arguments()))


def pen(c: Compiler, statement: Pen) -> None:
    plotter = c.devices.plotter
    c.emit(lambda: plotter.set_pen(False))


def cplot(c: Compiler, statement: Cplot) -> None:
    arguments = _values(c, statement.arguments)
    c.emit(lambda: _lettering(c).cplot(*arguments()))


def label(c: Compiler, statement: Label) -> None:
    from hpbasic.runtime.roms.plotter_state import LabelWriter

    fields = format_fields(c, statement.format)
    settings = _values(c, statement.settings)

    def begin() -> Writer:
        lettering = _lettering(c)
        c.devices.plotter.set_pen(False)
        if statement.settings:
            lettering.set_size(c.settings.angle_unit, *settings())
        return begin_writing(c.parts, lettering, fields(), LabelWriter)

    writer = c.keep(begin)
    if statement.items:
        send_list(c, writer, statement.items, formatted=statement.format is not None)
    else:
        c.emit(lambda: writer.value.finish(ends_line=isinstance(writer.value, FormattedWriter)))


def letter(c: Compiler, statement: Letter) -> None:
    """The machine letters key by key until the STOP key. Here each reply is a line of keys."""
    first = c.next_index
    request = InputRequest(c.line.number, ("A$ (a line for LETTER to draw, or STOP)",), "")

    def ask() -> None:
        c.devices.plotter.set_pen(False)
        c.control.wait_for_reply(request, first + 1, first)

    def draw() -> int | None:
        text = c.state.reply.string() or ""
        if text.strip().upper() == "STOP":
            return None
        _lettering(c).write(text)
        _lettering(c).write(LINE_END)
        return first

    c.emit(ask)
    c.emit(draw)


BEHAVIOURS = Behaviours(
    statements={
        Scale: scale,
        Plot: plot,
        Iplot: plot,
        Offset: plot,
        Xaxis: axis,
        Yaxis: axis,
        Pen: pen,
        Cplot: cplot,
        Label: label,
        Letter: letter,
    },
    functions={},
)
