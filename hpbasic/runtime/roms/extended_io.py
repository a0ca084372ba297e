"""The Extended I/O ROM."""

from __future__ import annotations

from operator import and_, or_

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.compiler import Behaviours, Compiler, Compute
from hpbasic.runtime.compile.expressions import build
from hpbasic.runtime.io.writers import LARGEST_WORD, FreeWriter, Writer, begin_writing
from hpbasic.runtime.mainframe.control import unavailable
from hpbasic.runtime.mainframe.output import format_fields, select_code, send_list
from hpbasic.runtime.mainframe.strings import string_target
from hpbasic.runtime.memory.words import signed
from hpbasic.runtime.roms.matrix import array_named
from hpbasic.syntax.statements.extended_io import Cmd, Enter, Output
from hpbasic.syntax.tree.expressions import Builtin, Expression, StringVariable


def output(c: Compiler, statement: Output) -> None:
    from hpbasic.runtime.roms import extended_io_writers as output

    fields = format_fields(c, statement.format)
    if isinstance(statement.destination, StringVariable):
        locate = string_target(c, statement.destination)

        def begin() -> Writer:
            sink = output.StringSink(locate())
            c.carriage.choose(c.carriage.device)
            kinds = output.DivertedOutput, output.FormattedOutput
            return begin_writing(c.parts, sink, fields(), *kinds)
    else:
        device = select_code(c, statement.destination)
        find_table = statement.table and array_named(c, statement.table)

        def begin() -> Writer:
            sink, specifications = device(), fields()
            if find_table:
                table = find_table()
                if specifications is not None:
                    c.carriage.check_no_format()
                if table.precision != "integer":
                    raise BasicError(86, hint=f"declare it as {table.name}I")
                sink = output.ConvertingSink(sink, table, c.arithmetic)
            free = output.DivertedOutput if find_table else FreeWriter
            return begin_writing(c.parts, sink, specifications, free, output.FormattedOutput)

    send_list(c, c.keep(begin), statement.items, formatted=statement.format is not None)


def talk_to_hardware(c: Compiler, statement: Enter | Cmd) -> None:
    c.emit(unavailable(statement.keyword, "an outside device"))


def ask_hardware(c: Compiler, node: Builtin) -> Compute:
    return unavailable(node.name, "an outside device")


def _rotated(word: int, places: int) -> int:
    return word * 0x10001 >> max(places, 0) % 16


def bitwise(c: Compiler, node: Builtin) -> Compute:
    nearest, from_int = c.arithmetic.nearest, c.arithmetic.from_int
    operation = {"BIAND": and_, "INOR": or_, "ROT": _rotated}[node.name]

    def word(x: Value) -> int:
        number = nearest(x)
        return number & 0xFFFF if abs(number) <= LARGEST_WORD else 0x8000

    def combine(x: Value, y: Value) -> Value:
        if abs(second := nearest(y)) > LARGEST_WORD:
            detail = f"the second argument of {node.name} can be at most {LARGEST_WORD} either way"
            raise BasicError(4, detail, column=node.column)
        return from_int(signed(operation(word(x), second), 16))

    left, right = node.arguments
    assert isinstance(left, Expression) and isinstance(right, Expression)
    first = c.in_turn(build(c, left))  # unlike an operator's, it is read before the second
    second = build(c, right)
    return lambda: combine(first(), second())


BEHAVIOURS = Behaviours(
    statements={
        Output: output,
        Enter: talk_to_hardware,
        Cmd: talk_to_hardware,
    },
    functions={
        "RBYTE": ask_hardware,
        "STAT": ask_hardware,
        "BIAND": bitwise,
        "INOR": bitwise,
        "ROT": bitwise,
    },
)
