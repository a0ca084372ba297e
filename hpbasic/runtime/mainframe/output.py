"""PRINT, DISP, WRITE and the number formats."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hpbasic.devices.printer import Sink
from hpbasic.errors import BasicError
from hpbasic.runtime.compile import shortcuts
from hpbasic.runtime.compile.code import Step, failing
from hpbasic.runtime.compile.compiler import Behaviours, Compiler, no_such_line
from hpbasic.runtime.compile.expressions import value, whole_number
from hpbasic.runtime.io.writers import LARGEST_WORD, FreeWriter, begin_writing
from hpbasic.runtime.mainframe.strings import string_value
from hpbasic.runtime.memory.variables import Cell
from hpbasic.syntax.statements.output import (
    Calculation,
    Disp,
    Field,
    Fixed,
    Float,
    Format,
    Print,
    Standard,
    Write,
)
from hpbasic.syntax.tree.expressions import Control, Expression, Item, LineReference, Text


def format_(c: Compiler, statement: Format) -> None:
    """A FORMAT is only referred to."""


def number_format(c: Compiler, statement: Fixed | Float | Standard) -> None:
    layout = c.layout
    decimals = 0 if isinstance(statement, Standard) else statement.decimals
    c.emit(lambda: layout.select(statement.keyword, decimals))


def print_(c: Compiler, statement: Print | Disp | Calculation) -> None:
    sink = c.devices.printer if isinstance(statement, Print) else None
    writer = FreeWriter(c.parts, sink)
    writer.chosen = writer.device

    def begin() -> None:
        writer.carriage.device = writer.device
        writer.begin()

    c.emit(begin)
    send_list(c, Cell(writer), statement.items, formatted=False)


def write(c: Compiler, statement: Write) -> None:
    device = select_code(c, statement.select_code)
    fields = format_fields(c, statement.format)
    writer = c.keep(lambda: begin_writing(c.parts, device(), fields()))
    send_list(c, writer, statement.items, formatted=statement.format is not None)


def select_code(c: Compiler, node: Expression) -> Callable[[], Sink]:
    """Chooses the device at a select code, and gives it."""
    compute, outputs = whole_number(c, node), c.devices.outputs

    def device() -> Sink:
        code = compute()
        if code not in outputs:
            raise BasicError(43, f"it is {code}", column=node.column)
        c.carriage.choose(outputs[code])
        return outputs[code]

    return device


def format_fields(
    c: Compiler, target: LineReference | None
) -> Callable[[], Sequence[Field] | None]:
    """Gives the fields of the FORMAT in line `target`, or None for free format."""
    if target is None:
        return lambda: None
    line = c.unit.program.get(target.number)
    if line is None:
        return failing(no_such_line(target))
    statement = line.statement
    if not isinstance(statement, Format):
        detail = f"line {target.number} is {statement.keyword}"
        return failing(BasicError(45, detail, column=target.column))
    return lambda: statement.specifications


def send_list(c: Compiler, writer: Cell, items: Sequence[Item], *, formatted: bool) -> None:
    """Make the steps of an output list. When they run, `writer` holds a Writer that has begun."""
    # An empty quotation at the end is never sent, and acts as a semicolon.
    if len(items) > 1 and items[-1] == Item(Text(""), "") and not items[-2].separator:
        items = [*items[:-2], items[-2].replace(separator=";")]
    for position, item in enumerate(items, 1):
        if formatted:
            c.emit(lambda: writer.value.advance())
        # Beside a quoted text the separator may be left out, and then counts as a semicolon.
        c.emit(_item(c, writer, item, item.separator or ";" * (position < len(items))))
    ends_line = not (items and items[-1].separator)
    c.emit(lambda: writer.value.finish(ends_line))


def _item(c: Compiler, writer: Cell, item: Item, separator: str) -> Step:
    node = item.value
    if isinstance(node, Expression):
        number = value(c, node)
        is_print = isinstance(c.line.statement, Print)  # Its writer is made with its steps.
        quick = is_print and shortcuts.printed_number(c, writer.value, number, separator)
        return quick or (lambda: writer.value.number(number(), separator))
    if isinstance(node, Control):
        amount, truncate = value(c, node.amount), c.arithmetic.truncate
        return lambda: writer.value.control(node.name, _count(node.name, truncate(amount())))
    text = string_value(c, node)
    return lambda: writer.value.text(text(), separator)


def _count(control: str, amount: int) -> int:
    if abs(amount) <= LARGEST_WORD:
        return amount
    if control == "TAB":
        return 0
    raise BasicError(4, f"{control} takes at most {LARGEST_WORD} either way")


BEHAVIOURS = Behaviours(
    statements={
        Format: format_,
        Fixed: number_format,
        Float: number_format,
        Standard: number_format,
        Print: print_,
        Disp: print_,
        Calculation: print_,
        Write: write,
    },
    functions={},
)
