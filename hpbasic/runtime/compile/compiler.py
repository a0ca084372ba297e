"""Walks a line's tree once, and makes the steps that execute it.

Most lines are one step. A call of a defined function is a jump, so a line that calls one is cut
into several: whatever is computed before the call waits in a temporary cell. That is what lets a
run halt inside a function and go on later in the middle of the calling expression.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeAlias, TypeVar

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.code import Code, Label, Site, Step, Unit, failing
from hpbasic.runtime.compile.parts import Control, ControlAndLoader, Loader, Parts
from hpbasic.runtime.memory.variables import Cell, Place
from hpbasic.syntax.tree.expressions import Call, Expression, Group, LineReference, Prefix
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Statement

T = TypeVar("T")
Compute: TypeAlias = Callable[[], Value]

# The results of `Arithmetic.compare` for which each relation holds.
RELATIONS = {"=": (0,), "#": (-1, 1), "<": (-1,), ">": (1,), "<=": (-1, 0), ">=": (0, 1)}


class Behaviours(NamedTuple):
    """What makes the steps of each statement, and the closure of each built-in function."""

    statements: Mapping[type[Statement], Callable[[Compiler, Any], None]]
    functions: Mapping[str, Callable[[Compiler, Any], Compute]]


class Workbench(NamedTuple):
    """All that the compilers of a machine's lines have in common."""

    parts: Parts
    executor: ControlAndLoader
    behaviours: Behaviours
    code: Code


class Compiler:
    """Compiles one line. `position` is its place in `unit`, or None for a line from the keyboard.

    A behaviour takes what it needs from here, binds it into a closure, and calls `emit`.
    """

    def __init__(self, bench: Workbench, unit: Unit, line: Line, position: int | None) -> None:
        self.parts = parts = bench.parts
        self.arithmetic = parts.arithmetic
        self.memory = parts.memory
        self.variables = parts.memory.variables
        self.settings = parts.settings
        self.layout = parts.layout
        self.state = parts.state
        self.devices = parts.devices
        self.carriage = parts.carriage
        self.observer = parts.observer
        self.control: Control = bench.executor
        self.loader: Loader = bench.executor
        self.behaviours = bench.behaviours
        self.code = bench.code
        self.unit = unit
        self.line = line
        self.position = position
        stored = position is not None
        self.site = Site(line, line.number if stored else None, starts_line=stored)
        self.temporaries: list[Cell] = []
        self.calls_to_come = sum(isinstance(node, Call) for node in line.statement.walk())
        self.side_steps: list[tuple[Label, Step, Site]] = []

    def compile(self) -> None:
        first = self.next_index
        if self.observer:
            self.observer.line_compiled(self.line)
        self.behaviours.statements[type(self.line.statement)](self, self.line.statement)
        if self.next_index == first:
            self.emit(lambda: None)

    @property
    def next_index(self) -> int:
        return len(self.code.sites)

    def emit(self, step: Step) -> None:
        """Add the next step of this line."""
        self.code.add(step, self.site)
        if self.site.starts_line:
            self.site = Site(self.line, self.site.number, self.site.inherits)

    def inherit_line(self) -> None:
        """Errors in the steps still to come will name `RunState.begun`, and not this line."""
        self.site = self.site._replace(inherits=True)
        if observer := self.observer:
            self.emit(partial(observer.line_resumed, self.line))

    def temporary(self) -> Cell:
        """A cell that a call from this line saves and restores."""
        self.temporaries.append(cell := self.state.stacks.temporary(next(self.code.temporaries)))
        return cell

    def keep(self, compute: Callable[[], Any]) -> Cell:
        """Compute something in a step of its own."""
        cell = self.temporary()

        def step() -> None:
            cell.value = compute()

        self.emit(step)
        return cell

    def in_turn(self, compute: Callable[[], T]) -> Callable[[], T]:
        """`compute`, made to run before any call that comes later in the line."""
        if not self.calls_to_come:
            return compute
        cell = self.keep(compute)
        return lambda: cell.value

    def assigner(self) -> Callable[[Place, Value], None]:
        """A function that assigns a value, and tells the observer if there is one."""
        observer = self.observer
        if observer is None:
            return lambda place, value: place.assign(value)

        def assign(place: Place, value: Value) -> None:
            place.assign(value)
            observer.value_stored(place.value, place)

        return assign

    def deciding(self, compute: Callable[..., Value]) -> Callable[..., Value]:
        """`compute`, telling the observer that its result chooses the next line."""
        observer = self.observer
        if observer is None:
            return compute

        def observed(*operands: Value) -> Value:
            condition = compute(*operands)
            observer.branch_taken(condition)
            return condition

        return observed

    def label(self, target: LineReference) -> Label:
        """Where a jump goes. If there is no such line, it goes to a step that says so."""
        if self.unit.program.get(target.number) is None:
            return self.side_step(
                failing(no_such_line(target)), self.site._replace(starts_line=False)
            )
        return self.unit.starts[self.unit.position(target.number)]

    def label_after(self, position: int | None, *, inherits: bool = False) -> Label:
        """The label of the line after the one at `position`."""
        assert position is not None
        if position + 1 < len(self.unit.lines):
            return self.unit.starts[position + 1]
        site = Site(None, self.site.number, inherits or self.site.inherits, starts_line=True)
        return self.side_step(failing(BasicError(50)), site)

    def side_step(self, step: Step, site: Site) -> Label:
        """A step that is reached only by a jump."""
        self.side_steps.append((label := Label(), step, site))
        return label


def bare(node: Expression) -> Expression:
    """Strip brackets and prefix plus signs, which do nothing and do not even read a variable."""
    while True:
        if isinstance(node, Group):
            node = node.inner
        elif isinstance(node, Prefix) and node.operator == "+":
            node = node.operand
        else:
            return node


def no_such_line(target: LineReference) -> BasicError:
    return BasicError(44, f"there is no line {target.number}", column=target.column)


def compile_unit(bench: Workbench, unit: Unit) -> None:
    """Make the steps of one program."""
    code, side_steps = bench.code, []
    for position, line in enumerate(unit.lines):
        unit.starts[position].index = len(code.sites)
        compiler = Compiler(bench, unit, line, position)
        compiler.compile()
        side_steps += compiler.side_steps
    past_the_end = code.sites[-1]._replace(line=None, starts_line=True)
    _add_all(code, [(unit.starts[-1], failing(BasicError(50)), past_the_end), *side_steps])


def compile_entry(bench: Workbench, unit: Unit, line: Line, finish: Step) -> int:
    """Make the steps of a line from the keyboard. Returns the index of the first."""
    first = len(bench.code.sites)
    compiler = Compiler(bench, unit, line, None)
    compiler.compile()
    compiler.emit(finish)
    _add_all(bench.code, compiler.side_steps)
    return first


def _add_all(code: Code, steps: list[tuple[Label, Step, Site]]) -> None:
    for label, step, site in steps:
        label.index = len(code.sites)
        code.add(step, site)
