"""Walks a line's tree once, and makes the steps that execute it.

Most lines are one step. A call of a defined function is a jump, so a line that calls one is cut
into several: whatever is computed before the call waits in a temporary cell. That is what lets a
run halt inside a function and go on later in the middle of the calling expression.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.code import Code, Label, Site, Step, Unit, failing
from hpbasic.runtime.memory.variables import Cell, Place
from hpbasic.syntax.tree.expressions import Call, LineReference
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Statement

if TYPE_CHECKING:
    from hpbasic.runtime.machine import Machine

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., None])

BEHAVIOURS: dict[type[Statement], Callable[[Compiler, Any], None]] = {}


def behaviour(*kinds: type[Statement]) -> Callable[[F], F]:
    """Marks the function that makes the steps of these statements."""

    def register(function: F) -> F:
        BEHAVIOURS.update(dict.fromkeys(kinds, function))
        return function

    return register


class Compiler:
    """For one line. `position` is its place in `unit`, or None for a line from the keyboard."""

    def __init__(
        self, machine: Machine, code: Code, unit: Unit, line: Line, position: int | None
    ) -> None:
        self.machine = machine
        self.arithmetic = machine.arithmetic
        self.variables = machine.variables
        self.observer = machine.observer
        self.code = code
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
        BEHAVIOURS[type(self.line.statement)](self, self.line.statement)
        if self.next_index == first:
            self.emit(lambda: None)

    @property
    def next_index(self) -> int:
        return len(self.code.sites)

    def emit(self, step: Step) -> None:
        self.code.add(step, self.site)
        if self.site.starts_line:
            self.site = Site(self.line, self.site.number, self.site.inherits)

    def inherit_line(self) -> None:
        """Errors in the steps still to come name `machine.begun`, not this line."""
        self.site = self.site._replace(inherits=True)
        if observer := self.observer:
            self.emit(partial(observer.line_resumed, self.line))

    def temporary(self) -> Cell:
        """A cell that a call from this line saves and restores."""
        self.temporaries.append(cell := Cell())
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
        observer = self.observer
        if observer is None:
            return lambda place, value: place.assign(value)

        def assign(place: Place, value: Value) -> None:
            place.assign(value)
            observer.value_stored(place.value)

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
        if self.unit.program.get(target.number) is None:
            return self.side_step(
                failing(no_such_line(target)), self.site._replace(starts_line=False)
            )
        return self.unit.starts[self.unit.position(target.number)]

    def label_after(self, position: int | None, *, inherits: bool = False) -> Label:
        """Of the line after the one at `position`."""
        assert position is not None
        if position + 1 < len(self.unit.lines):
            return self.unit.starts[position + 1]
        site = Site(None, self.site.number, inherits or self.site.inherits, starts_line=True)
        return self.side_step(failing(BasicError(50)), site)

    def side_step(self, step: Step, site: Site) -> Label:
        """A step that is reached only by a jump."""
        self.side_steps.append((label := Label(), step, site))
        return label


def no_such_line(target: LineReference) -> BasicError:
    return BasicError(44, f"there is no line {target.number}", column=target.column)


def compile_unit(machine: Machine, code: Code, unit: Unit) -> None:
    side_steps = []
    for position, line in enumerate(unit.lines):
        unit.starts[position].index = len(code.sites)
        compiler = Compiler(machine, code, unit, line, position)
        compiler.compile()
        side_steps += compiler.side_steps
    past_the_end = code.sites[-1]._replace(line=None, starts_line=True)
    _add_all(code, [(unit.starts[-1], failing(BasicError(50)), past_the_end), *side_steps])


def compile_entry(machine: Machine, code: Code, unit: Unit, line: Line, finish: Step) -> int:
    """Make the steps of a line from the keyboard. Returns the index of the first."""
    first = len(code.sites)
    compiler = Compiler(machine, code, unit, line, None)
    compiler.compile()
    compiler.emit(finish)
    _add_all(code, compiler.side_steps)
    return first


def _add_all(code: Code, steps: list[tuple[Label, Step, Site]]) -> None:
    for label, step, site in steps:
        label.index = len(code.sites)
        code.add(step, site)
