"""The closures made from the programs in memory, and the jump targets between them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable
from itertools import count
from typing import NamedTuple, TypeAlias

from hpbasic.errors import BasicError
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.statements.control import Def, Next
from hpbasic.syntax.statements.variables import Data
from hpbasic.syntax.tree.expressions import Call, Number, Text
from hpbasic.syntax.tree.line import Line

# A step returns the index of the step to go to, or None for the one that follows it.
Step: TypeAlias = Callable[[], int | None]


class Label:
    """The index of a step that may not have been made yet."""

    __slots__ = ("index",)
    index: int


class Site(NamedTuple):
    """Where a step came from.

    An error names the last line that was begun. That is usually the step's own line. After a call
    it is a line of the function, and then the step `inherits` the number from `RunState.begun`.
    `number` is None for a line from the keyboard.
    """

    line: Line | None
    number: int | None
    inherits: bool = False
    starts_line: bool = False


class Function(NamedTuple):
    """A function that DEF has defined."""

    parameter: str
    body: Label
    is_leaf: bool  # It makes no call, so it cannot disturb its caller's partial results.


class Unit:
    """One program, with what can be known of it before it runs. Lines go by position."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.lines = program.lines
        self.numbers = [line.number for line in self.lines]
        self.starts = [Label() for _ in range(len(self.lines) + 1)]  # the last is past the end
        self.functions: dict[str, Function] = {}
        self.bodies: dict[int, Label] = {}
        self.nexts: dict[str, list[int]] = {}
        self.data: list[tuple[int, Number | Text]] = []
        for position, line in enumerate(self.lines):
            statement = line.statement
            if isinstance(statement, Def):
                body = self.bodies[position] = Label()
                calls = any(isinstance(node, Call) for node in statement.walk())
                is_leaf = statement.body is not None and not calls
                function = Function(statement.parameter.name, body, is_leaf)
                self.functions.setdefault(statement.name, function)
            elif isinstance(statement, Next):
                self.nexts.setdefault(statement.variable.name, []).append(position)
            elif isinstance(statement, Data):
                self.data.extend((line.number, item) for item in statement.items)

    def begins_with(self, function: str) -> bool:
        first = self.lines[0].statement if self.lines else None
        return isinstance(first, Def) and first.name == function

    def position(self, number: int) -> int:
        """The position of the first line at or after `number`."""
        return bisect_left(self.numbers, number)

    def start(self, number: int) -> int | None:
        """The first step of the first line at or after `number`."""
        position = self.position(number)
        return self.starts[position].index if position < len(self.lines) else None


class Code:
    """The steps of all programs in memory.

    `steps` is the list that the run loop calls. While the machine has a reason to look at each
    line as it begins, the first step of every line in that list is wrapped in a guard.
    """

    def __init__(
        self, programs: Iterable[Program], steps: list[Step], guard: Callable[[Step, Site], Step]
    ) -> None:
        self.units = {program: Unit(program) for program in programs}
        self.parameters = {
            function.parameter
            for unit in self.units.values()
            for function in unit.functions.values()
        }
        self.steps = steps
        self.sites: list[Site] = []
        self._plain: list[Step] = []
        self._guarded: list[Step] = []
        self._guard = guard
        self._watching = False
        self.temporaries = count()  # Numbers the cells that hold partial results.
        steps.clear()
        self.add(failing(BasicError(50)), Site(None, None))  # Index 0 would read as "no jump".

    def add(self, step: Step, site: Site) -> None:
        self._plain.append(step)
        self.sites.append(site)
        self.steps.append(self._guard(step, site) if self._watching and site.starts_line else step)

    def function(self, name: str, caller: Unit) -> Function | None:
        """The caller's own comes first, then one that begins a key, then the main program's."""
        main, *keys = self.units.values()
        for unit in (caller, *(key for key in keys if key.begins_with(name)), main):
            if name in unit.functions:
                return unit.functions[name]
        return None

    def program_at(self, index: int) -> Program:
        """The one that a step of a stored line belongs to."""
        units = reversed(self.units.values())
        return next(unit.program for unit in units if unit.starts[0].index <= index)

    def watch(self, watching: bool) -> None:
        if watching and not self._watching:
            for index in range(len(self._guarded), len(self._plain)):
                step, site = self._plain[index], self.sites[index]
                self._guarded.append(self._guard(step, site) if site.starts_line else step)
        if watching != self._watching:
            self._watching = watching
            self.steps[:] = self._guarded if watching else self._plain


def failing(error: BasicError) -> Callable[..., None]:
    """For a fault that is known now, but is an error only if the run reaches it."""

    def fail(*_: object) -> None:
        raise BasicError(error.number, error.detail, column=error.column, hint=error.hint)

    return fail
