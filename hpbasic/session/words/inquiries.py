"""The words that look at the machine: VARS, KEYS, CHECK and ARITHMETIC."""

from __future__ import annotations

from collections.abc import Iterator

from hpbasic.errors import UsageError
from hpbasic.numerics.contract import Value
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.variables import Array
from hpbasic.session.words.word import Word
from hpbasic.session.workspace import Workspace
from hpbasic.syntax.listing import listed_line

WIDTH = 79


def _variables(space: Workspace, argument: str) -> None:
    wanted = argument.upper().replace(",", " ").replace("()", "[]").split()
    rows = list(_variable_rows(space.machine, wanted))
    for row in rows:
        space.answer(row)
    if not rows:
        space.note(f"no variable {'of that name ' * bool(wanted)}has a value")


def _variable_rows(machine: Machine, wanted: list[str]) -> Iterator[str]:
    variables = machine.variables

    def text(value: Value) -> str:
        return "?" if value is None else machine.layout.in_full(value)

    def chosen(name: str) -> bool:
        return not wanted or name in wanted

    for name, cell in sorted(variables.scalars.items()):
        if chosen(name) and cell.meaning.value is not None:
            role = "" if cell.meaning is cell else "  (the function's parameter)"
            yield f"{name} = {text(cell.meaning.value)}{role}"
    for name, string in sorted(variables.strings.items()):
        if chosen(name):
            yield f'{name} = "{string.text}"'
    for name, array in sorted(variables.arrays.items()):
        # A letter alone means the scalar if that has a value, since X and X[] are unrelated.
        is_scalar = name in variables.scalars and variables.scalars[name].meaning.value is not None
        if f"{name}[]" in wanted or (name in wanted and not is_scalar):
            yield from _table(array, [text(value) for value in array.values[: array.size]])
        elif not wanted:
            first = [text(value) for value in array.values[: min(array.size, WIDTH)]]
            row = f"{_heading(array)} {', '.join(first)}"
            yield row if len(row) <= WIDTH else f"{row[: WIDTH - 4].rpartition(' ')[0]} ..."


def _heading(array: Array) -> str:
    return f"{array.name}[{','.join(map(str, array.shape[: array.rank]))}] ="


def _table(array: Array, cells: list[str]) -> Iterator[str]:
    yield _heading(array)
    width = max(map(len, cells))
    for row, start in enumerate(range(0, array.size, array.columns), 1):
        entries = (cell.rjust(width) for cell in cells[start : start + array.columns])
        yield f"{row:4}:  {'  '.join(entries)}"


def _keys(space: Workspace, argument: str) -> None:
    keys = defined_keys(space.machine)
    for key, (first, count) in keys.items():
        more = f"  ({count} lines)" if count > 1 else ""
        pressed = f"{'Shift-' * (key > 9)}F{key % 10 + 1}"
        space.answer(f"{f'{{f{key}}}':6} {pressed:10} {first:.48}{more}")
    if not keys:
        space.note("no function key is defined; HELP KEYS tells how")


def defined_keys(machine: Machine) -> dict[int, tuple[str, int]]:
    """The first line of each function key that holds anything, and how many lines it has."""
    return {
        key: (f"*{held}", 1)
        if isinstance(held, str)
        else (listed_line(held.lines[0]), len(held.lines))
        for key, held in sorted(machine.memory.keys.items())
        if isinstance(held, str) or held.lines
    }


def _arithmetic(space: Workspace, argument: str) -> None:
    if not argument:
        space.answer(space.machine.arithmetic.name)
        return
    arithmetic = make_arithmetic(argument.strip('"').lower().replace(" ", ""))
    was_halted = space.machine.state.in_run
    space.driver.keys.stop()
    space.machine.use(arithmetic)
    if was_halted:
        space.note("the halted run is over; RUN starts it again")


def _check(space: Workspace, argument: str) -> None:
    from hpbasic.intake.programs.review import review_program

    if argument:
        hint = 'LOAD "file" first, or use `hpbasic check FILE`'
        raise UsageError("CHECK looks at the program in memory, and takes no name", hint=hint)
    if not space.machine.program.lines:
        raise UsageError("there is no program to check")
    notes = review_program(space.machine.program, "memory")
    for note in notes:
        for row in note.rows():
            space.answer(row)
    if not notes:
        space.answer("CHECK finds no fault.")


WORDS = (
    Word(
        "VARS",
        "[name,...]",
        "shows the variables with every digit; VARS A[] shows the whole of an array",
        _variables,
    ),
    Word("KEYS", "", "shows what the function keys hold", _keys),
    Word("CHECK", "", "lists every fault that can be found without running the program", _check),
    Word(
        "ARITHMETIC",
        "[name]",
        "changes to another arithmetic, such as double or binary:48; alone, names the one in use",
        _arithmetic,
    ),
)
