"""The stopwatch, which follows a run and adds up what each line would cost on the hardware."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from hpbasic.numerics.contract import Arithmetic, Value
from hpbasic.runtime.compile.code import Unit
from hpbasic.runtime.io.observer import Form, Observer, together
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.variables import Variables
from hpbasic.runtime.timing.line_costs import executed_nodes, fixed_work, looked_up
from hpbasic.runtime.timing.meter import metered
from hpbasic.runtime.timing.tally import Tally, measured_costs
from hpbasic.syntax.statements import matrix, plotter
from hpbasic.syntax.statements.control import Def, Gosub, Goto, Next, Return
from hpbasic.syntax.statements.variables import Read, Restore
from hpbasic.syntax.tree.expressions import ArrayName, Call, LineReference
from hpbasic.syntax.tree.line import Line

_FILLING_ARRAYS = (
    *(matrix.MatCopy, matrix.MatTranspose, matrix.MatBinary, matrix.MatScale, matrix.MatFill),
    *(matrix.MatRead, matrix.MatPrint),
)
_DRAWING = (plotter.Label, plotter.Xaxis, plotter.Yaxis)


class _Plan(NamedTuple):
    """What is known of a line before it runs, so that charging for it is quick."""

    line: Line
    milliseconds: float
    lookups: int
    places: int  # The sum of the places in the table of the variables that it looks up.
    following: int  # The number of the line that it reaches without a jump, or 0.
    afterwards: Callable[[Line], None] | None


class Stopwatch(Observer):
    """Give it to `Job.run` or `Driver.time_with`, and read `seconds` at any time.

    Only the processor's time counts: not the printer's, the tape's, the disc's or the typist's.
    `costs` replaces the measured table, and is there for the script that measures it.
    """

    counts_operations = True

    def __init__(self, costs: Mapping[str, float] | None = None) -> None:
        self._tally = Tally(measured_costs() if costs is None else costs)
        self._per_symbol = self._tally.cost("variable passed in the table")
        self._by_line: dict[int, float] = {}
        self._charged = 0.0  # How much of the tally has been put down to a line, or to RUN.
        self._plan: _Plan | None = None  # That of the line under way.
        self._variables: Variables | None = None
        self._metered: Arithmetic | None = None
        self._machine: Machine

    def attach(self, machine: Machine) -> None:
        """Time all that the machine does from now on. `Driver.time_with` calls this."""
        self._machine, self._before = machine, machine.observer
        machine.observer = together([machine.observer, self] if machine.observer else [self])
        self._metered = None
        self.follow_arithmetic()

    def follow_arithmetic(self) -> None:
        """Put a meter on the machine's arithmetic, unless the one that it has now is ours."""
        if self._machine.arithmetic is not self._metered:
            self._plain = self._machine.arithmetic
            self._metered = metered(self._plain, self._tally)
            self._machine.use(self._metered)

    def detach(self) -> None:
        """Leave the machine as it was before `attach`."""
        machine = self._machine
        machine.observer = self._before
        machine.use(self._plain if machine.arithmetic is self._metered else machine.arithmetic)

    @property
    def seconds(self) -> float:
        """The time so far."""
        return self._tally.milliseconds / 1000

    @property
    def seconds_by_line(self) -> dict[int, float]:
        """The time so far of each line. The second or so that RUN itself takes is in none."""
        self._book()
        return {number: spent / 1000 for number, spent in sorted(self._by_line.items())}

    def line_begun(self, line: Line) -> None:
        before = self._plan
        if before and before.afterwards:
            before.afterwards(before.line)
        if before and line.number != before.following:
            self._jumped(before.line, line)
        if self._machine.memory.variables is not self._variables:
            self._begin_run()
        plan = self._move_to(line)
        if isinstance(line.statement, Def):
            self._tally.charge("Def")
        else:
            self._charge_fixed_work(plan)

    def line_resumed(self, line: Line) -> None:
        plan = self._move_to(line)
        if isinstance(line.statement, Def):
            self._charge_fixed_work(plan)

    def number_printed(self, value: Value, text: str, on_paper: bool, form: Form) -> None:
        self._tally.charge("number in a FORMAT's field" if form[1] else "number in free format")
        self._tally.charge("character of a number", len(text.strip()))
        if form[1]:
            self._tally.charge("place in a FORMAT's field", len(text))

    def work_done(self, kind: str, count: int) -> None:
        self._tally.charge(kind, count)

    def _book(self) -> None:
        """Put all that has been charged lately down to the line under way."""
        now = self._tally.milliseconds
        if self._plan:
            number = self._plan.line.number
            self._by_line[number] = self._by_line.get(number, 0.0) + now - self._charged
        self._charged = now

    def _move_to(self, line: Line) -> _Plan:
        self._book()
        if self._variables is None:  # A function has been called from the keyboard.
            self._begin_run()
        plan = self._plans.get(id(line))
        self._plan = plan = plan or self._plans.setdefault(id(line), self._make_plan(line))
        return plan

    def _charge_fixed_work(self, plan: _Plan) -> None:
        # The machine looks a variable up by going back through its table from the newest entry.
        passed = plan.lookups * len(self._symbols) - plan.places
        tally = self._tally
        tally.milliseconds = tally.milliseconds + plan.milliseconds + self._per_symbol * passed

    def _begin_run(self) -> None:
        """RUN clears the memory, and then goes through the program to lay out the arrays."""
        self._book()
        memory, charge = self._machine.memory, self._tally.charge
        self._plan, self._variables = None, memory.variables
        self._plans: dict[int, _Plan] = {}  # By the identity of the line, which the plan keeps.
        self._symbols: dict[str, int] = {}  # Each variable's place in the table, from 1.
        self._jumps: set[tuple[int, int]] = set()
        self._data_position = self._points_drawn = 0
        self._strokes_counted = len(self._machine.devices.plotter.sheet.strokes)
        nodes = [node for line in memory.program.lines for node in line.statement.walk()]
        charge("RUN")
        charge("line checked by RUN", len(memory.program.lines))
        charge("part of a line, checked by RUN", len(nodes))
        declared = memory.variables.declared
        for name in (*(f"{name}[]" for name in declared.arrays), *declared.strings):
            self._symbols[name] = len(self._symbols) + 1

    def _current_unit(self) -> Unit:
        return self._machine.executor.code.units[self._machine.memory.program]

    def _make_plan(self, line: Line) -> _Plan:
        """Also charges for what the machine does only the first time that it meets the line."""
        assert self._variables
        unit, tally, statement = self._current_unit(), self._tally, line.statement
        work = fixed_work(line, unit, self._variables.declared)
        milliseconds = sum((tally.cost(kind) * count for kind, count in work.items()), 0.0)
        known = len(self._symbols)
        places = [
            self._symbols.setdefault(each, len(self._symbols) + 1) for each in looked_up(line)
        ]
        tally.charge("variable created", len(self._symbols) - known)
        calls = sum(isinstance(node, Call) for node in executed_nodes(line))
        if isinstance(statement, Def):  # It is resumed at its start, and after each of its calls.
            milliseconds, places = milliseconds / (calls + 1), places[:: calls + 1]
        if isinstance(layout := getattr(statement, "format", None), LineReference):
            tally.charge("line passed in a search", unit.position(layout.number))
        position = unit.position(line.number + 1)
        goes_on = position < len(unit.numbers) and not isinstance(statement, Goto | Gosub)
        following = unit.numbers[position] if goes_on else 0
        return _Plan(line, milliseconds, len(places), sum(places), following, self._follow_up(line))

    def _jumped(self, source: Line, target: Line) -> None:
        """The machine searches from the top for a jump's target, and then remembers the place."""
        if (source.number, target.number) not in self._jumps:
            self._jumps.add((source.number, target.number))
            if not isinstance(source.statement, Next | Return | Def):
                position = self._current_unit().position(target.number)
                self._tally.charge("line passed in a search", position)

    def _follow_up(self, line: Line) -> Callable[[Line], None] | None:
        """What charges for the work that can be seen only when the line is done."""
        statement = line.statement
        if isinstance(statement, _FILLING_ARRAYS):
            return self._after_array_work
        if isinstance(statement, Read | Restore):
            return self._after_data
        return self._after_drawing if isinstance(statement, _DRAWING) else None

    def _after_array_work(self, line: Line) -> None:
        assert self._variables
        statement, arrays = line.statement, self._variables.arrays
        names = [node.name for node in statement.walk() if isinstance(node, ArrayName)]
        sizes = [arrays[name].size for name in names if name in arrays]
        each_array = isinstance(statement, matrix.MatRead | matrix.MatPrint)
        kind = f"element of {type(statement).__name__}"
        self._tally.charge(kind, sum(sizes if each_array else sizes[:1]))
        if isinstance(statement, matrix.MatRead):
            self._after_data(line)

    def _after_data(self, line: Line) -> None:
        """READ looks for the next DATA line from wherever the last READ or RESTORE left off."""
        statement, unit = line.statement, self._current_unit()
        if isinstance(statement, Restore):
            self._data_position = unit.position(statement.target.number) if statement.target else 0
        elif used := self._machine.state.data_read.get(unit.program):
            position = unit.position(unit.data[used - 1][0])
            self._tally.charge("line passed by READ", max(position - self._data_position, 0))
            self._data_position = position

    def _after_drawing(self, line: Line) -> None:
        """Letters and the ticks of an axis cost by the strokes that they add to the sheet."""
        strokes = self._machine.devices.plotter.sheet.strokes[self._strokes_counted :]
        self._strokes_counted += len(strokes)
        kind = "a label" if isinstance(line.statement, plotter.Label) else "an axis"
        self._tally.charge(f"point of {kind}", sum(map(len, strokes)))
