"""The cassette's statements. What they move is in `cassette_transfers`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from hpbasic.devices.rack import CASSETTE
from hpbasic.errors import BasicError, HpBasicError
from hpbasic.runtime.compile.code import failing
from hpbasic.runtime.compile.compiler import Behaviours, Compiler
from hpbasic.runtime.compile.expressions import whole_number
from hpbasic.runtime.mainframe.control import unavailable
from hpbasic.runtime.roms.matrix import array_named
from hpbasic.syntax.statements.cassette import (
    Find,
    Link,
    Load,
    LoadBin,
    LoadData,
    LoadKey,
    Mark,
    Merge,
    Rewind,
    Store,
    StoreBin,
    StoreData,
    StoreKey,
    Tlist,
)
from hpbasic.syntax.tree.expressions import Expression, LineReference

if TYPE_CHECKING:
    from hpbasic.runtime.roms.cassette_transfers import Drive


def _drive(c: Compiler, node: Expression | None) -> Callable[[], Drive]:
    from hpbasic.runtime.roms.cassette_transfers import Drive

    select_code = whole_number(c, node) if node else lambda: CASSETTE
    return lambda: Drive(c.parts, c.loader, select_code())


def emit_loading(c: Compiler, load: Callable[[], int | None]) -> None:
    """Emit a step that discards all steps. `load` gives the line to go on at, or None to rest."""
    line = c.line
    number = None if c.position is None else line.number

    def step() -> int:
        trap = c.state.trap
        try:
            target = load()
        except HpBasicError as error:
            if c.loader.line_reached is None and not error.text:
                error.line, error.text, error.origin = number, line.text, line.origin
            raise
        finally:
            c.state.set_trap(trap)  # SERROR outlives the lines that set it.
        start = None if target is None else c.loader.first_step(target)
        return c.control.halt(None) if start is None else start

    c.emit(step)


def emit_program_loading(
    c: Compiler,
    lines: Sequence[LineReference],
    load: Callable[[int | None], int],
    *,
    keeps_variables: bool,
) -> None:
    """Emit LOAD or the like. `load` is given the new first line's number, and returns it."""
    first, start = (*(line.number for line in lines), None, None)[:2]

    def read() -> int | None:
        loaded = load(first)
        runs = start is not None or c.position is not None
        if runs and not keeps_variables:
            c.loader.initialise()
        if start is not None or not runs:
            return start
        survived = c.memory.program.get(c.line.number) is c.line
        return c.line.number + 1 if survived else loaded

    emit_loading(c, read)


def emit_key_loading(c: Compiler, load: Callable[[], None]) -> None:
    """Emit LOAD KEY or GET KEY."""
    if c.position is not None and c.unit.program is not c.memory.main:
        c.emit(failing(BasicError(63, "a key's program cannot load keys over itself")))
        return

    def read() -> int | None:
        load()
        if c.position is None:
            return None
        c.loader.initialise()
        return c.line.number + 1

    emit_loading(c, read)


def load(c: Compiler, statement: Load | Link | Merge) -> None:
    drive, file = _drive(c, statement.drive), whole_number(c, statement.file)
    merging, linking = isinstance(statement, Merge), isinstance(statement, Link)

    def read(first: int | None) -> int:
        return drive().load_program(file(), first, merging=merging, linking=linking)

    emit_program_loading(c, statement.lines, read, keeps_variables=linking)


def load_key(c: Compiler, statement: LoadKey) -> None:
    drive, file = _drive(c, statement.drive), whole_number(c, statement.file)
    emit_key_loading(c, lambda: drive().load_keys(file()))


def store(c: Compiler, statement: Store) -> None:
    drive, file = _drive(c, statement.drive), whole_number(c, statement.file)
    limits = [line.number for line in statement.lines]
    c.emit(lambda: drive().store_program(file(), *limits))


def move_data(c: Compiler, statement: LoadData | StoreData) -> None:
    from hpbasic.runtime.roms.cassette_transfers import Drive

    drive, file = _drive(c, statement.drive), whole_number(c, statement.file)
    loading = isinstance(statement, LoadData)
    if statement.array is None:
        move_common = Drive.load_common if loading else Drive.store_common
        c.emit(lambda: move_common(drive(), file()))
    else:
        move_array = Drive.load_array if loading else Drive.store_array
        array = array_named(c, statement.array)
        c.emit(lambda: move_array(drive(), file(), array))


def act_on_file(c: Compiler, statement: Find | StoreKey | LoadBin) -> None:
    from hpbasic.runtime.roms.cassette_transfers import Drive

    drive, file = _drive(c, statement.drive), whole_number(c, statement.file)
    actions = {Find: Drive.find, StoreKey: Drive.store_keys, LoadBin: Drive.load_binary}
    action = actions[type(statement)]
    c.emit(lambda: action(drive(), file()))


def store_bin(c: Compiler, statement: StoreBin) -> None:
    c.emit(unavailable("STORE BIN", "machine code in memory"))


def mark(c: Compiler, statement: Mark) -> None:
    drive = _drive(c, statement.drive)
    count, size = whole_number(c, statement.count), whole_number(c, statement.size)
    c.emit(lambda: drive().mark(count(), size()))


def rewind(c: Compiler, statement: Rewind) -> None:
    drive = _drive(c, statement.drive)
    c.emit(lambda: drive().rewind())


def tlist(c: Compiler, statement: Tlist) -> None:
    drive = _drive(c, statement.drive)
    c.emit(lambda: drive().list_headers())


BEHAVIOURS = Behaviours(
    statements={
        Load: load,
        Link: load,
        Merge: load,
        LoadKey: load_key,
        Store: store,
        LoadData: move_data,
        StoreData: move_data,
        Find: act_on_file,
        StoreKey: act_on_file,
        LoadBin: act_on_file,
        StoreBin: store_bin,
        Mark: mark,
        Rewind: rewind,
        Tlist: tlist,
    },
    functions={},
)
