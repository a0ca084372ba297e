"""The Extended I/O ROM."""

from __future__ import annotations

from collections.abc import Callable
from operator import and_, or_
from typing import TYPE_CHECKING

from hpbasic.devices.printer import Sink
from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Arithmetic, Value
from hpbasic.runtime.compiler import Compiler, behaviour
from hpbasic.runtime.expressions import Compute, apply, builtin
from hpbasic.runtime.statements.control import unavailable
from hpbasic.runtime.statements.matrix import array_named
from hpbasic.runtime.statements.output import format_fields, select_code, send_list
from hpbasic.runtime.statements.strings import Substring, string_target
from hpbasic.runtime.variables import Array
from hpbasic.runtime.words import signed
from hpbasic.runtime.writers import LARGEST_WORD, Writer, begin_writing
from hpbasic.syntax.expressions import Builtin, Expression, StringVariable
from hpbasic.syntax.statements.extended_io import Cmd, Enter, Output

if TYPE_CHECKING:
    from hpbasic.runtime.machine import Machine


class _StringSink:
    """Assigns all that it has taken so far, so that too much is an error at once."""

    def __init__(self, target: Substring, machine: Machine) -> None:
        self.machine = machine
        self.target = target
        self.taken = ""

    def write(self, text: str, /) -> None:
        self.taken += text
        # A line that is left open is ended on the printer, not in the string.
        self.machine.carriage.open = self.machine.devices.printer
        self.target.assign(self.taken)


class _ConvertingSink:
    def __init__(self, sink: Sink, table: Array, arithmetic: Arithmetic) -> None:
        self.sink = sink
        self.positions: dict[int, str] = {}
        for position, code in enumerate(table.values[: table.size], 1):
            if code is not None:
                self.positions.setdefault(arithmetic.nearest(code), chr(position % 256))

    def write(self, text: str, /) -> None:
        self.sink.write("".join(self.positions.get(ord(character), "") for character in text))


@behaviour(Output)
def output(c: Compiler, statement: Output) -> None:
    destination: Callable[[], Sink]
    if isinstance(statement.destination, StringVariable):
        locate = string_target(c, statement.destination)
        destination = lambda: _StringSink(locate(), c.machine)  # noqa: E731
    else:
        destination = select_code(c, statement.destination)
    fields = format_fields(c, statement.format)
    find_table = statement.table and array_named(c, statement.table)

    def begin() -> Writer:
        sink, specifications = destination(), fields()
        if find_table:
            table = find_table()
            if table.precision != "integer":
                raise BasicError(86, hint=f"declare it as {table.name}I")
            sink = _ConvertingSink(sink, table, c.arithmetic)
        return begin_writing(c.machine, sink, specifications)

    send_list(c, c.keep(begin), statement.items, formatted=statement.format is not None)


@behaviour(Enter, Cmd)
def talk_to_hardware(c: Compiler, statement: Enter | Cmd) -> None:
    c.emit(unavailable(statement.keyword, "an outside device"))


@builtin("RBYTE", "STAT")
def ask_hardware(c: Compiler, node: Builtin) -> Compute:
    return unavailable(node.name, "an outside device")


@builtin("BIAND", "INOR", "ROT")
def bitwise(c: Compiler, node: Builtin) -> Compute:
    nearest, from_int = c.arithmetic.nearest, c.arithmetic.from_int

    def word(x: Value) -> int:
        number = nearest(x)
        return number & 0xFFFF if abs(number) <= LARGEST_WORD else 0x8000

    def combine(x: Value, y: Value) -> Value:
        return from_int(signed((and_ if node.name == "BIAND" else or_)(word(x), word(y)), 16))

    def rotate(x: Value, y: Value) -> Value:
        if abs(places := nearest(y)) > LARGEST_WORD:
            raise BasicError(4, f"ROT cannot turn by {places} places", column=node.column)
        return from_int(signed(word(x) * 0x10001 >> max(places, 0) % 16, 16))

    left, right = node.arguments
    assert isinstance(left, Expression) and isinstance(right, Expression)
    return apply(c, rotate if node.name == "ROT" else combine, left, right)
