"""The statements that number, write and read the disc's data files."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from hpbasic.devices.disc import OpenFile
from hpbasic.devices.formats.disc_image import DATA
from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Precision, Value
from hpbasic.runtime.compile.compiler import Behaviours, Compiler, Compute, bare
from hpbasic.runtime.compile.expressions import build, place, value, whole_number
from hpbasic.runtime.compile.subscripts import undefined
from hpbasic.runtime.io.writers import LARGEST_WORD
from hpbasic.runtime.mainframe.strings import string_target, string_value
from hpbasic.runtime.memory.disc_records import Item, number_item, string_item
from hpbasic.runtime.memory.variables import Place, Slot, put
from hpbasic.runtime.memory.words import number_to_words, words_to_number
from hpbasic.runtime.roms.disc_drive import (
    check_code,
    check_kind,
    checked_length,
    checked_name,
    numbered_file,
    ready,
)
from hpbasic.runtime.roms.disc_pointers import Access, EndCondition
from hpbasic.runtime.roms.matrix import array_named
from hpbasic.syntax.statements.disc import (
    Assign,
    Files,
    IfEnd,
    MatPrintFile,
    MatReadFile,
    PrintFile,
    ReadFile,
    Transfer,
)
from hpbasic.syntax.tree.expressions import (
    ArrayName,
    Builtin,
    Element,
    Expression,
    Scalar,
    StringValue,
    StringVariable,
    Text,
    Variable,
)

# What ASSIGN puts in its variable.
_ASSIGNED, _NO_SUCH_FILE, _NO_SUCH_NUMBER = 0, 3, 4
_TYPES = {"full": 1, "string": 2, "end of file": 3, "end of record": 4, "split": 5, "integer": 6}
# An undefined element is written without an error. Unless it is only copied, it reads as this.
_UNDEFINED_AS = {"full": "1E-99", "split": "8E-64", "integer": "-32768"}

_Action: TypeAlias = Callable[[Access], None]


def file_name(c: Compiler, node: StringValue) -> Callable[[], str]:
    """Gives the name that a statement has in quotes or in a string variable."""
    text = string_value(c, node)
    return c.in_turn(lambda: checked_name(text()))


def protection_code(c: Compiler, node: StringValue | None) -> Callable[[], str | None]:
    """Gives a statement's protection code, if it has one."""
    if node is None:
        return lambda: None
    text = string_value(c, node)
    return c.in_turn(lambda: checked_length(text()))


def files(c: Compiler, statement: Files) -> None:
    def step() -> None:
        disc = ready(c.devices)
        disc.numbered = []
        for name in statement.names:
            entry = None if name == "*" else disc.find(name)
            disc.numbered.append(OpenFile(entry) if entry else None)
            if entry:  # As on the machine, the file keeps its number even if it is refused.
                check_kind(check_code(entry, None), DATA)

    c.emit(step)


def assign(c: Compiler, statement: Assign) -> None:
    name, number = file_name(c, statement.name), whole_number(c, statement.file)
    status, code = place(c, statement.status), protection_code(c, statement.code)
    store = c.assigner()

    def outcome(name: str, number: int, code: str | None) -> int:
        disc = ready(c.devices)
        if not 1 <= number <= LARGEST_WORD:
            raise BasicError(94, f"no file can have the number {number}")
        if number > len(disc.numbered):
            return _NO_SUCH_NUMBER
        disc.numbered[number - 1] = None
        if disc.get(name) is None:
            return _NO_SUCH_FILE
        entry = disc.find(name)
        if entry.kind == DATA:
            check_code(entry, code)
        disc.numbered[number - 1] = OpenFile(entry)
        check_kind(entry, DATA)  # As in FILES, a file of the wrong kind keeps its number.
        return _ASSIGNED

    def step() -> None:
        wanted, file, variable = name(), number(), status()
        store(variable, c.arithmetic.from_int(outcome(wanted, file, code())))

    c.emit(step)


def if_end(c: Compiler, statement: IfEnd) -> None:
    number = whole_number(c, statement.file)

    def step() -> None:
        numbered_file(c.devices, number()).end_line = statement.target.number

    c.emit(step)


def typ(c: Compiler, node: Builtin) -> Compute:
    assert isinstance(node.arguments[0], Expression)
    argument = build(c, node.arguments[0])

    def compute() -> Value:
        number = c.arithmetic.nearest(argument())
        file = numbered_file(c.devices, abs(number))
        item = Access(ready(c.devices), file, None).peek(passing_marks=number > 0)
        return c.arithmetic.from_int(_TYPES[item.kind])

    return compute


def _begin(c: Compiler, statement: Transfer) -> Callable[[_Action], None]:
    """Emits the step that finds the file and the record. What it returns emits each later step."""
    number = whole_number(c, statement.file)
    record = whole_number(c, statement.record) if statement.record else lambda: None
    access = c.temporary()

    def emit(action: _Action) -> None:
        def step() -> int | None:
            try:
                action(access.value)
            except EndCondition as end:
                return _jump_at_the_end(c, end)
            return None

        c.emit(step)

    def find(_: object) -> None:
        disc = ready(c.devices)
        access.value = Access(disc, numbered_file(c.devices, number()), record())

    emit(find)
    return emit


def _jump_at_the_end(c: Compiler, end: EndCondition) -> int | None:
    if end.end_line is None or c.position is None:
        raise end
    if c.unit.program.get(end.end_line) is None:
        raise BasicError(44, f"there is no line {end.end_line}, which IF END names")
    return c.unit.start(end.end_line)


# ---- writing ----


def print_file(c: Compiler, statement: PrintFile) -> None:
    emit = _begin(c, statement)
    for item in statement.items:
        is_string = isinstance(item, Text | StringVariable)
        writer: Callable[..., _Action] = _string_writer if is_string else _number_writer
        emit(writer(c, item))
    emit(partial(Access.finish, ends_file=statement.ends, leaves_full_record=True))


def mat_print_file(c: Compiler, statement: MatPrintFile) -> None:
    emit = _begin(c, statement)
    for node in statement.arrays:
        emit(_array_writer(c, node))
        # Serial access writes its record after each array, and random access only after the last.
        if statement.record is None or node is statement.arrays[-1]:
            emit(partial(Access.finish, ends_file=False, leaves_full_record=False))


def _string_writer(c: Compiler, node: StringValue) -> _Action:
    text = string_value(c, node)

    def write(access: Access) -> None:
        words = string_item(text())
        access.make_room(len(words))
        access.put(words)

    return write


def _number_writer(c: Compiler, node: Expression) -> _Action:
    """A variable keeps its precision, and any other number is written in full."""
    variable = bare(node)
    if not isinstance(variable, Scalar | Element):
        compute = value(c, node)
        return lambda access: _write_number(c, access, compute(), "full")
    locate = place(c, variable)

    def write(access: Access) -> None:
        source = locate()
        if source.value is None:
            raise undefined(source.name, variable)
        _write_number(c, access, source.value, _precision_of(c, source))

    return write


def _array_writer(c: Compiler, node: ArrayName) -> _Action:
    find = array_named(c, node)

    def write(access: Access) -> None:
        array = find()
        c.control.spend(array.size)
        file = access.file
        record, word = file.record, file.word
        try:
            for element in array.values[: array.size]:
                _write_number(c, access, element, array.precision)
        except EndCondition:
            # Unlike PRINT, the firmware's MAT PRINT moves the pointer only after a whole array.
            file.word = word if file.record == record else 0
            raise

    return write


def _write_number(c: Compiler, access: Access, number: Value, precision: Precision) -> None:
    words = number_item(number_to_words(c.arithmetic, number, precision), precision)
    access.make_room(len(words))
    if c.observer and number is not None:
        c.observer.value_written(access.spot, number)
    access.put(words)


def _precision_of(c: Compiler, variable: Place) -> Precision:
    if isinstance(variable, Slot):
        return variable.array.precision
    return c.variables.declared.precisions.get(variable.name, "full")


# ---- reading ----


def read_file(c: Compiler, statement: ReadFile) -> None:
    emit = _begin(c, statement)
    for target in statement.targets:
        is_string = isinstance(target, StringVariable)
        reader: Callable[..., _Action] = _string_reader if is_string else _number_reader
        emit(reader(c, target))


def mat_read_file(c: Compiler, statement: MatReadFile) -> None:
    emit = _begin(c, statement)
    for node in statement.arrays:
        emit(_array_reader(c, node))


def _string_reader(c: Compiler, target: StringVariable) -> _Action:
    locate = string_target(c, target)

    def read(access: Access) -> None:
        string, item = locate(), access.next_item(is_string=True)
        string.assign(item.text)
        access.take(item)

    return read


def _number_reader(c: Compiler, target: Variable) -> _Action:
    locate, store = place(c, target), c.assigner()

    def read(access: Access) -> None:
        variable, item = locate(), access.next_item(is_string=False)
        is_copied = item.kind == "full" == _precision_of(c, variable)
        _store(variable, _number_in(c, access, item, is_copied), store)
        access.take(item)

    return read


def _array_reader(c: Compiler, node: ArrayName) -> _Action:
    find, store = array_named(c, node), c.assigner()

    def read(access: Access) -> None:
        array = find()
        c.control.spend(array.size)
        for offset in range(array.size):
            item = access.next_item(is_string=False)
            number = _number_in(c, access, item, is_copied=item.kind == array.precision)
            is_integer = array.precision == "integer" and number is not None
            if is_integer and abs(c.arithmetic.nearest(number)) > LARGEST_WORD:
                detail = f"{c.layout.in_full(number)} is too large for the integers of {array.name}"
                raise BasicError(98, detail)
            _store(Slot(array, offset), number, store)
            access.take(item)

    return read


def _number_in(c: Compiler, access: Access, item: Item, is_copied: bool) -> Value:
    words, precision = item.number
    number = words_to_number(c.arithmetic, words, precision)
    if number is None and not is_copied:
        return c.arithmetic.parse(_UNDEFINED_AS[precision])
    if c.observer and number is not None:
        return c.observer.value_read(access.spot, number)
    return number


def _store(variable: Place, number: Value, store: Callable[[Place, Value], None]) -> None:
    if number is not None:
        store(variable, number)
    else:
        put(variable, None)


BEHAVIOURS = Behaviours(
    statements={
        Files: files,
        Assign: assign,
        IfEnd: if_end,
        PrintFile: print_file,
        MatPrintFile: mat_print_file,
        ReadFile: read_file,
        MatReadFile: mat_read_file,
    },
    functions={"TYP": typ},
)
