"""The commands: what is obeyed at the keyboard and cannot be stored in a program."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from hpbasic.devices.printer import Sink
from hpbasic.errors import BasicError, ProgramError
from hpbasic.runtime.debugger import Trace
from hpbasic.runtime.events import CommandBegun, RangeDeleted
from hpbasic.runtime.keyboard.xref import cross_reference
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.program import Program, fault_in
from hpbasic.syntax.listing import listed_line, whole_line
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.parsing.parser import parse_line
from hpbasic.syntax.renumber import references, renumbered
from hpbasic.syntax.tree.limits import LAST_LINE
from hpbasic.syntax.tree.line import Line

FIRST_NUMBER = NUMBER_STEP = 10  # of REN and AUTO


class Command(NamedTuple):
    """As typed. `rest` is what follows the name, without blanks."""

    name: str
    rest: str
    text: str = ""  # All of it, with its blanks and small letters.

    def obey(self, machine: Machine) -> None:
        machine.announce(CommandBegun(self.name))
        COMMANDS[self.name].action(machine, self)

    def numbers(self) -> tuple[int | None, int | None]:
        """The machine passes over all before the first digit, and all after a second number."""
        found = re.match(r"[^0-9]*([0-9]*)(.?)([0-9]*)", self.rest, re.DOTALL)
        assert found
        first, mark, second = found.groups()
        if mark not in ("", ","):
            raise BasicError(14, f"{self.name} has {mark!r} after {first[:20]}")
        return _line_number(first) if first else None, _line_number(second) if mark else None

    def span(self) -> range:
        first, last = self.numbers()
        if first and last and last < first:
            raise BasicError(4, f"the range {first},{last} runs backwards")
        return range(first or 1, (last or LAST_LINE) + 1)

    def numbering(self) -> tuple[int, int]:
        start, step = self.numbers()
        return start or FIRST_NUMBER, step or NUMBER_STEP


Action: TypeAlias = Callable[[Machine, Command], None]


class Definition(NamedTuple):
    """A command's form and meaning, as HELP shows them, and what obeys it."""

    form: str
    help: str
    action: Action
    needs_disc: bool = False


def command_in(text: str, *, disc: bool = False) -> Command | None:
    """The command that `text` starts with, if any. `disc` says whether one is mounted."""
    squeezed = squeeze(text)
    for name, definition in COMMANDS.items():
        if squeezed.startswith(name) and (disc or not definition.needs_disc):
            return Command(name, squeezed.removeprefix(name), text)
    return None


def _line_number(digits: str) -> int:
    if not 0 < len(digits.lstrip("0")) <= len(str(LAST_LINE)):
        raise BasicError(4, f"a number from 1 to {LAST_LINE} is due")
    return int(digits.lstrip("0"))


def _lines_in(program: Program, span: range) -> list[Line]:
    return [line for line in program.lines if line.number in span]


def _line_from(program: Program, number: int) -> Line | None:
    return next((line for line in program.lines if line.number >= number), None)


def fetched_line(program: Program, number: int | None = None) -> Line | None:
    """The line that FETCH brings: the first at or after `number`, or else the last."""
    return _line_from(program, number or 1) or next(reversed(program.lines), None)


def print_block(machine: Machine, sink: Sink, rows: Iterable[str]) -> None:
    """Between two empty lines; nothing at all if there are no rows."""
    block = list(rows)
    for row in ["", *block, ""] if block else ():
        machine.carriage.print_line(sink, row)


def show_free_words(machine: Machine) -> None:
    """Display how much memory is free, as the machine does after LIST."""
    machine.carriage.shown = str(max(machine.memory.free_words(), 0))
    machine.executor.rest()


def _run(machine: Machine, command: Command) -> None:
    machine.executor.run(command.numbers()[0] or 0)


def _cont(machine: Machine, command: Command) -> None:
    machine.executor.resume(command.numbers()[0])


def _list(machine: Machine, command: Command) -> None:
    sink = machine.devices.printer
    if found := re.match(r"#([0-9]{1,9})", command.rest):
        if (code := int(found[1])) not in machine.devices.outputs:
            raise BasicError(43, f"it is {code}")
        sink = machine.devices.outputs[code]
        command = command._replace(rest=command.rest[found.end() :])
    print_block(machine, sink, map(listed_line, _lines_in(machine.program, command.span())))
    show_free_words(machine)


def _fetch(machine: Machine, command: Command) -> None:
    if line := fetched_line(machine.program, command.numbers()[0]):
        machine.carriage.show(f"{listed_line(line)}_")


def _auto(machine: Machine, command: Command) -> None:
    machine.carriage.show(str(command.numbering()[0]))


def _delete(machine: Machine, command: Command) -> None:
    span = command.span()
    machine.announce(RangeDeleted(tuple(_lines_in(machine.program, span))))
    machine.memory.replace(
        lines=[each for each in machine.program.lines if each.number not in span]
    )
    machine.executor.edited()


def _renumber(machine: Machine, command: Command) -> None:
    lines, (start, step) = machine.program.lines, command.numbering()
    mapping = {line.number: start + position * step for position, line in enumerate(lines)}
    if too_high := next((number for number in mapping.values() if number > LAST_LINE), None):
        raise BasicError(4, f"line numbers end at {LAST_LINE}", line=too_high)
    for line in lines:
        for target in references(line.statement):
            if target.number not in mapping:
                raise fault_in(line, 44, f"there is no line {target.number}", target.column)
    machine.memory.rewrite_lines([_moved(line, mapping) for line in lines])
    machine.executor.edited()


def _moved(line: Line, mapping: dict[int, int]) -> Line:
    moved = Line(mapping[line.number], renumbered(line.statement, mapping))
    try:
        # Read again, so that an error quotes the line with its new numbers.
        again = parse_line(whole_line(moved), disc=True)
    except BasicError:
        again = moved  # a line from a cassette, of a ROM that we lack
    same = isinstance(again, Line) and again.statement == moved.statement
    return (again if isinstance(again, Line) and same else moved)._replace(secured=line.secured)


def _scratch(machine: Machine, command: Command) -> None:
    memory, what = machine.memory, command.rest[:1]
    if what == "A":
        machine.executor.erase_everything()
        return
    if what != "V":
        memory.select()
        memory.replace(lines=None if what == "K" else (), keys={} if what == "K" else None)
    if what != "K":
        machine.executor.erase_variables()
    machine.executor.edited()


def _trace(machine: Machine, command: Command) -> None:
    ranged = command.numbers()[0] is not None
    machine.debugger.set_trace(Trace(command.span(), machine.program if ranged else None))


def _normal(machine: Machine, command: Command) -> None:
    machine.debugger.set_trace(None)


def _stop(machine: Machine, command: Command) -> None:
    lines = (_line_from(machine.program, number) for number in command.numbers() if number)
    machine.debugger.set_breakpoints(line for line in lines if line)


def _secure(machine: Machine, command: Command) -> None:
    span, program = command.span(), machine.program
    machine.memory.rewrite_lines(
        [line._replace(secured=True) if line.number in span else line for line in program.lines]
    )


def _xref(machine: Machine, command: Command) -> None:
    if lines := machine.program.lines:
        for row in ["", *cross_reference(lines), ""]:
            machine.carriage.print_line(machine.devices.printer, row)
    machine.executor.erase_variables()
    machine.executor.edited()


def _paper_tape(machine: Machine, command: Command) -> None:
    if command.numbers()[0] is None:
        raise BasicError(4, "PTAPE needs a select code")
    raise ProgramError("PTAPE needs a paper tape reader, which hpbasic does not have")


def _catalogue(machine: Machine, command: Command) -> None:
    from hpbasic.runtime.keyboard.disc_commands import print_catalogue

    print_catalogue(machine)


def _protect(machine: Machine, command: Command) -> None:
    from hpbasic.runtime.keyboard.disc_commands import protect

    protect(machine, command.text, COMMANDS[command.name].form)


COMMANDS = {
    command.form.split()[0]: command
    for command in (
        Definition(
            "RUN [line]", "erases the variables, lays out the arrays and starts the program", _run
        ),
        Definition(
            "CONT [line]", "goes on from the halt, or from a line, and erases nothing", _cont
        ),
        Definition(
            "LIST [#device,][from[,to]]",
            "prints lines, and displays the count of free words",
            _list,
        ),
        Definition("FETCH [line]", "brings a line back for editing", _fetch),
        Definition("AUTO [start[,step]]", "types each line's number for you, until CLEAR", _auto),
        Definition(
            "DEL [from[,to]]", "deletes lines; with one number, that line and all after it", _delete
        ),
        Definition(
            "REN [start[,step]]", "renumbers the lines, and every reference to them", _renumber
        ),
        Definition(
            "SCRATCH [V|K|A]",
            "erases program and variables; or only variables, only keys, or all",
            _scratch,
        ),
        Definition(
            "TRACE [from[,to]]", "prints each line's number before the line is executed", _trace
        ),
        Definition("NORMAL", "ends TRACE", _normal),
        Definition(
            "STOP [line[,line]]", "sets one or two breakpoints; alone, it clears them", _stop
        ),
        Definition("SEC [from[,to]]", "secures lines, which then run but list as *", _secure),
        Definition(
            "XREF", "prints the lines that use each variable, and erases the variables", _xref
        ),
        Definition(
            "PTAPE #device",
            "reads a program from paper tape, which only the hardware can",
            _paper_tape,
        ),
        Definition("CAT", "prints the catalogue of the disc", _catalogue, needs_disc=True),
        Definition(
            'PRO "name","code"', "protects a file on the disc for good", _protect, needs_disc=True
        ),
    )
}
