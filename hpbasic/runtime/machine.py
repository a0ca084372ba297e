"""The machine's state, and the loop that calls the steps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NoReturn

from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import BasicError, HpBasicError
from hpbasic.numerics.contract import AngleUnit, Arithmetic
from hpbasic.runtime.compile.code import Code, Label, Site, Step, Unit
from hpbasic.runtime.compile.compiler import compile_entry, compile_unit
from hpbasic.runtime.diagnosis import annotate
from hpbasic.runtime.io.carriage import Carriage
from hpbasic.runtime.io.number_format import NumberLayout
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.io.reply_parser import Reply, SplitReply, TypedReply
from hpbasic.runtime.mainframe import assignment, control, functions, input, output, strings  # noqa: F401
from hpbasic.runtime.memory import sizes
from hpbasic.runtime.memory.common import Common
from hpbasic.runtime.memory.declarations import survey
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.stacks import Stacks
from hpbasic.runtime.memory.variables import Place, Variables
from hpbasic.runtime.roms import advanced, cassette, extended_io, matrix, plotter  # noqa: F401
from hpbasic.syntax.tree.line import Line

if TYPE_CHECKING:
    from hpbasic.runtime.roms.plotter_state import Lettering, Scaled
from hpbasic.syntax.tree.node import Statement


class _Halt(Exception):
    """Leaves the run loop."""


class Machine:
    """Each of `run`, `resume`, `execute` and `answer` returns at rest or when INPUT waits.

    Then `error` is the last error shown and `request` is what INPUT wants. None of them raises
    an `HpBasicError`.
    """

    def __init__(
        self,
        arithmetic: Arithmetic,
        devices: Devices,
        *,
        strict: bool = False,
        observer: Observer | None = None,
    ) -> None:
        arithmetic.on_fault = self._recoverable
        self.arithmetic = arithmetic
        self.devices = devices
        self.strict = strict
        self.observer = observer
        self.tracer: Observer | None = None  # may come and go while a run is halted

        self.main = Program(strict=strict)
        self.keys: dict[int, Program | str] = {}
        self.program = self.main  # the one that is being edited or run
        self.variables = Variables(arithmetic)
        self.common = Common(arithmetic)

        self.carriage = Carriage(devices.display, devices.printer)
        self.layout = NumberLayout(arithmetic)
        self.angle_unit: AngleUnit = "RAD"
        self.seed = arithmetic.first_seed
        self.result = arithmetic.zero
        self.flags: set[int] = set()
        self.cases_exchanged = False
        self.scaled: Scaled | None = None  # set by SCALE
        self.lettering: Lettering | None = None
        self.holds_secured = False  # a secured file was loaded, so nothing can be stored

        self.stacks = Stacks()
        self.error: HpBasicError | None = None
        self.request: InputRequest | None = None
        self.reply: Reply = SplitReply()
        self.trap: tuple[Place, Label] | None = None  # set by SERROR
        self.breakpoints: list[Statement] = []  # by identity: keys reuse line numbers
        self.stepping = False  # halt before the next line
        self.in_run = False  # a run has begun, and nothing has ended it
        self.begun: int | None = None  # the line that an inheriting step's error names
        self.continuation: int | None = None  # the step at which CONT goes on; None is the top
        self.stop_requested = False

        self._steps: list[Step] = []
        self._code: Code | None = None
        self._index = 0  # of the step being executed
        self._asking = 0  # the step that waits for a reply
        self._fault: BasicError | None = None  # halts the run before the next line
        self._wary = False  # something may halt the run before a line, or trace it
        self._passing = False  # the line that a run goes on with is not halted at again

    # ---- programs and variables ----

    @property
    def programs(self) -> list[Program]:
        keys = (key for key in self.keys.values() if isinstance(key, Program))
        return list(dict.fromkeys([self.main, *keys, self.program]))

    @property
    def code(self) -> Code:
        if self._code is None:
            code = Code(self.programs, self._steps, self._guard)
            for unit in code.units.values():
                compile_unit(self, code, unit)
            self._code = code
            self._watch()
        return self._code

    @property
    def unit(self) -> Unit:
        return self.code.units[self.program]

    def forget_run(self) -> None:
        """Lose loops, calls and the place in DATA; CONT will start at the first line."""
        self.stacks.clear()
        self.continuation = self.request = None
        self.in_run = False
        self.carriage.formatting = None
        for unit in self._code.units.values() if self._code else ():
            unit.data_read = 0

    def lines_changed(self) -> None:
        self.forget_run()
        self._code = self.trap = None

    def edited(self) -> None:
        """After a change made at the keyboard, tracing and breakpoints end too."""
        self.lines_changed()
        self.tracer, self.breakpoints = None, []

    def erase_variables(self) -> None:
        self.common.save(self.variables)
        self.variables = Variables(self.arithmetic)
        self.scaled = self.lettering = None
        self.seed = self.arithmetic.first_seed
        self.lines_changed()

    def initialise(self) -> None:
        """Prepare the current program as RUN does. Raises the first fault found."""
        self.erase_variables()
        self.layout.select("STANDARD")
        self.angle_unit = "RAD"
        declared = survey(self.program.lines)
        if declared.faults:
            raise declared.faults[0]
        self.variables = Variables(self.arithmetic, declared)
        self.common.restore(self.variables)
        self.check_room(0, "the arrays")

    def free_words(self) -> int:
        lines = (line for program in self.programs for line in program.lines)
        return sizes.WORDS - self.variables.words() - sizes.program_words(lines)

    def check_room(self, words: int, what: str) -> None:
        """Under --strict, `words` more must fit the reference machine."""
        if not self.strict:
            return
        most = sum(sizes.most_program_words(program.lines) for program in self.programs)
        if most + self.variables.words() + words > sizes.WORDS and words > self.free_words():
            detail = f"{what} would need {words - self.free_words()} words more than there are"
            raise BasicError(2, detail, hint="without --strict, memory is no limit")

    # ---- what the keyboard can ask for ----

    def run(self, first_line: int = 0) -> None:
        self.wake()
        try:
            self.initialise()
        except BasicError as error:
            self.fail(error)
        else:
            self.resume(first_line)

    def resume(self, first_line: int | None = None, *, stepping: bool = False) -> None:
        """CONT, or STEP."""
        index = self.continuation
        if first_line is not None or index is None:
            index = self.unit.start(first_line or 0)
        self.wake()
        self._passing, self.stepping = self.in_run and index == self.continuation, stepping
        self.in_run = index is not None
        if index is None:
            self.rest()
        else:
            self._loop(index)

    def execute(self, line: Line) -> None:
        """Execute a statement from the keyboard; a halted run can still go on afterwards."""
        code, continuation, program = self.code, self.continuation, self.program

        def finish() -> NoReturn:
            self.program = program  # a function of another program may have halted on the way
            self.halt(continuation)

        self.wake()
        self._loop(compile_entry(self, code, self.unit, line, finish))

    def answer(self, reply: str | Sequence[str]) -> None:
        """Reply to the INPUT that waits, as `Keyboard.reply` describes."""
        assert self.request
        # A number is taken as a keyboard line is, and from then on the INPUT's line is forgotten.
        number = self.begun if self.request.wants_string else None
        self.reply = TypedReply(reply) if isinstance(reply, str) else SplitReply(reply)
        kept = self._fault, self.stepping, self.carriage.device
        self.wake()
        self.begun = number
        self._fault, self.stepping, self.carriage.device = kept
        self._loop(self._asking)

    def request_stop(self) -> None:
        """The STOP key: halt before the next line. Safe in a signal handler."""
        self.stop_requested = self._wary = True
        if self._code:
            self._code.watch(True)

    @property
    def site(self) -> Site:
        """Of the step being executed."""
        known = self._code and self._index < len(self._code.sites)
        return self.code.sites[self._index] if known else Site(None, None)

    @property
    def line_reached(self) -> Line | None:
        return self.site.line

    @property
    def next_line(self) -> Line | None:
        """The line at which CONT would go on."""
        index = self.continuation or self.unit.start(0)
        return None if index is None else self.code.sites[index].line

    def fail(self, error: HpBasicError) -> None:
        """Show an error that arose outside any step, and come to rest."""
        self.error = error
        self.carriage.interrupt(error.headline)
        self.rest()

    def abandon(self, error: HpBasicError) -> None:
        """End the run from outside, at the line that it has reached."""
        if line := self.line_reached:
            error.line, error.text, error.origin = line.number, line.text, line.origin
        self.error, self.request = error, None
        self.carriage.open = None
        self.carriage.restart()

    def rest(self) -> None:
        self.carriage.close()
        self.carriage.show(self.carriage.shown)
        self.trap = self._fault = None

    # ---- what steps can ask for ----

    def halt(self, continuation: int | None) -> NoReturn:
        self.continuation = continuation
        self.in_run |= continuation is not None and self.site.number is not None
        self.rest()
        raise _Halt

    def end(self) -> NoReturn:
        self.forget_run()
        self.program = self.main
        self.halt(None)

    def wait_for_reply(self, request: InputRequest, asking: int, statement: int) -> NoReturn:
        """The reply goes to the step `asking`; CONT would start the `statement` afresh."""
        carriage = self.carriage
        self.request = request._replace(prompt="" if self.error else carriage.line)
        self._asking, self.continuation, self.in_run = asking, statement, True
        carriage.prompt()
        raise _Halt

    def report(self, error: HpBasicError) -> None:
        """Show an error of the step being executed."""
        if not error.text:
            site = self.site
            error.line = self.begun if site.inherits else site.number
            if site.line:
                annotate(error, site.line, self)
        self.error = error
        self.carriage.interrupt(error.headline)

    # ---- the run loop ----

    def wake(self) -> None:
        """An entry begins: the display is cleared, and an INPUT that waits is given up."""
        self.carriage.close()
        self.carriage.shown, self.carriage.device = "", self.devices.printer
        self.carriage.display.begin_entry()
        self.error = self.request = self.begun = self._fault = None
        self.stop_requested = self.stepping = self._passing = False

    def _loop(self, index: int) -> None:
        steps, first = self._steps, index
        self._watch()
        trapped: BasicError | None = None
        while True:
            try:
                if trapped:
                    index = self._spring_trap(trapped)
                while True:
                    self._index = index
                    index = steps[index]() or index + 1
            except _Halt:
                if self.in_run:
                    self._follow_call()
                return
            except HpBasicError as error:
                self._follow_call()
                from_keyboard = self.site.line and self.site.number is None
                if index == first and self.site.line is None:
                    self._index = 0  # no line was begun
                self.report(error)
                if not from_keyboard:
                    self.forget_run()
                if not (self.trap and isinstance(error, BasicError)):
                    self.carriage.formatting = None
                    self.rest()
                    return
                trapped = error

    def _follow_call(self) -> None:
        """A run that stops in a function of another program stays in that program."""
        if self.site.number is not None:
            self.program = self.code.program_at(self._index)

    def _spring_trap(self, error: BasicError) -> int:
        assert self.trap
        variable, label = self.trap
        variable.assign(self.arithmetic.from_int(error.number))
        self.carriage.close()
        if self.carriage.shown.startswith(error.headline):
            self.carriage.shown = ""
        if not self.code.sites[label.index].line:  # no line is left to go to
            self.forget_run()
            self.halt(None)
        self.error = self._fault = None
        self._watch()
        return label.index

    def _recoverable(self, number: int) -> None:
        self._fault = BasicError(number)
        self.report(self._fault)
        self.carriage.send_copy("")
        self._watch()

    def _watch(self) -> None:
        reasons = self.tracer, self.breakpoints, self._fault, self.stop_requested, self.stepping
        self._wary = any(reasons)
        if self._code:
            self._code.watch(self._wary or self.observer is not None)

    def _guard(self, step: Step, site: Site) -> Step:
        line, observer = site.line, self.observer

        def guarded() -> int | None:
            if self._fault and self.trap:
                return self._spring_trap(self._fault)
            if self._fault or self.stop_requested:
                self.halt(self._index)
            passing, self._passing = self._passing, False
            marked = self.breakpoints and line and id(line.statement) in map(id, self.breakpoints)
            if (marked or self.stepping) and not passing:
                self.carriage.announce(f"{line.number if line else ''}:")
                self.halt(self._index)
            if line:
                if self.tracer:
                    self.tracer.line_begun(line)
                if observer:
                    observer.line_begun(line)
            return step()

        if not (line and observer):
            return guarded
        begun = observer.line_begun

        def observed() -> int | None:
            if self._wary:
                return guarded()
            begun(line)
            return step()

        return observed
