"""A job that prints one expression, with the variables and functions that a machine holds now."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import deepcopy

from hpbasic.devices.rack import Devices
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.programs.listings import Listing
from hpbasic.jobs import Job, RunOptions
from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.driver import Driver
from hpbasic.runtime.events import ignore
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.machine import Machine, MemoryImage
from hpbasic.syntax.parsing.parser import parse_entry, parse_line
from hpbasic.syntax.tree.expressions import Call
from hpbasic.syntax.tree.limits import LAST_LINE
from hpbasic.syntax.tree.line import Line

_MOST_DECIMALS = 11  # that FLOAT takes


class _Calculation(Job):
    """Starts with CONT at the three added lines, since RUN would erase the variables."""

    __slots__ = ()

    def start(
        self,
        arithmetic: Arithmetic,
        devices: Devices,
        *,
        observers: Sequence[Observer] = (),
        passed: Callable[[HpBasicError], object] = ignore,
    ) -> Driver:
        assert isinstance(self.memory, _Workspace)
        machine = Machine(arithmetic, devices, observers=observers)
        self.memory.install(machine)
        driver = Driver(machine, keep_going=self.options.keep_going, passed=passed)
        driver.enter(f"CONT {self.memory.first_line}")
        return driver


class _Workspace(MemoryImage):
    """A snapshot that keeps its variables, and whose program is `lines`."""

    def __init__(self, machine: Machine, lines: Sequence[Line], first_line: int) -> None:
        super().__init__(machine)
        self._memory = deepcopy(machine.memory)
        self._settings.angle_unit = machine.settings.angle_unit
        self.program, self.first_line = self._memory.program, first_line
        self.program.replace_all(lines)


def expression_job(machine: Machine, expression: str, options: RunOptions) -> Job:
    """The expression is printed with all its digits. The variables count as exact data."""
    if not expression.strip():
        raise UsageError("there is no expression to explain")
    calls = any(isinstance(node, Call) for node in parse_entry(f"PRINT {expression}").walk())
    kept = machine.program.lines if calls else ()
    last = kept[-1].number if kept else 0
    numbers = range(last + 10, last + 31, 10) if last + 30 <= LAST_LINE else range(1, 4)
    if any(line.number in numbers for line in kept):
        raise UsageError("the program leaves no room for the expression", hint="REN makes room")
    decimals = min(machine.arithmetic.digits - 1, _MOST_DECIMALS)
    texts = f"FLOAT {decimals}", f"PRINT {expression.strip()}", "END"
    added = [parse_line(f"{number} {text}") for number, text in zip(numbers, texts, strict=True)]
    lines = [line for line in (*kept, *added) if isinstance(line, Line)]
    memory = _Workspace(machine, sorted(lines, key=lambda line: line.number), numbers[0])
    return _Calculation(Listing(memory.program, [], [], []), options, memory)
