"""The REPL's words that look at the machine: VARS, KEYS, ARITHMETIC and EXPLAIN."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.numerics.contract import Value
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.variables import Array
from hpbasic.session.words import only_path, word
from hpbasic.syntax.listing import listed_line

if TYPE_CHECKING:
    from hpbasic.session.session import Session

WIDTH = 79


@word("VARS", "[name,...]", "shows the variables with every digit; named, an array is shown whole")
def _variables(session: Session, argument: str) -> None:
    wanted = argument.upper().replace(",", " ").replace("[]", "").replace("()", "").split()
    rows = list(_variable_rows(session.machine, wanted))
    for row in rows:
        session.front.answered(row)
    if not rows:
        session.front.note(f"no variable {'of that name ' * bool(wanted)}has a value")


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
        if name in wanted:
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


@word("KEYS", "", "shows what the function keys hold")
def _keys(session: Session, argument: str) -> None:
    keys = defined_keys(session.machine)
    for key, (first, count) in keys.items():
        more = f"  ({count} lines)" if count > 1 else ""
        pressed = f"{'Shift-' * (key > 9)}F{key % 10 + 1}"
        session.front.answered(f"{f'{{f{key}}}':6} {pressed:10} {first:.48}{more}")
    if not keys:
        session.front.note("no function key is defined; HELP KEYS tells how")


def defined_keys(machine: Machine) -> dict[int, tuple[str, int]]:
    """The first line of each, and how many it has."""
    return {
        key: (f"*{held}", 1)
        if isinstance(held, str)
        else (listed_line(held.lines[0]), len(held.lines))
        for key, held in sorted(machine.keys.items())
        if isinstance(held, str) or held.lines
    }


@word("ARITHMETIC", "[name]", "changes to hp9830, double, binary:N or decimal:N")
def _arithmetic(session: Session, argument: str) -> None:
    if not argument:
        session.front.answered(session.machine.arithmetic.name)
        return
    arithmetic = make_arithmetic(argument.strip('"').lower().replace(" ", ""))
    was_halted = session.machine.in_run
    session.keypad.stop()
    session.keypad.use(arithmetic)
    if was_halted:
        session.front.note("the halted run is over; RUN starts it again")


class _Replay:
    """A keyboard that gives the last run's replies again, and then asks."""

    def __init__(self, session: Session) -> None:
        self._front = session.front
        self._waiting = deque(session.replies)
        self._is_fresh = False

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        self._is_fresh = not self._waiting
        return self._front.reply(request) if self._is_fresh else self._waiting.popleft()

    def passed(self, error: HpBasicError) -> None:
        """A refused reply of the last run has been reported once already."""
        if self._is_fresh:
            self._front.error(error)


@word(
    "EXPLAIN", '["file"]', "runs the program again and marks each wrong digit; a file gets it too"
)
def _explain(session: Session, argument: str) -> None:
    from hpbasic.lab.interface import explain_memory

    path, front = only_path(argument) if argument else None, session.front
    if not session.machine.program.lines:
        raise UsageError("there is no program to explain")
    if session.replies and front.attended:
        front.note("INPUT gets the replies of the last run again")
    keyboard = _Replay(session)
    explanation = explain_memory(session.machine, keyboard, passed=keyboard.passed)
    front.explained(explanation)
    if path:
        explanation.save(path)
