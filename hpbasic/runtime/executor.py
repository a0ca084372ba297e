"""The compiled code, and the loop that calls its steps.

Methods such as `resume` and `answer` only say where the work starts. `advance` does the work.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, repeat
from typing import NamedTuple, NoReturn

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import BasicError, HpBasicError
from hpbasic.runtime.compile.code import Code, Site, Step, Unit
from hpbasic.runtime.compile.compiler import Workbench, compile_entry, compile_unit
from hpbasic.runtime.compile.parts import Parts
from hpbasic.runtime.debugger import Debugger
from hpbasic.runtime.diagnosis import annotate
from hpbasic.runtime.events import Failed, ReplyTaken, RunBegun, RunHalted
from hpbasic.runtime.io.carriage import REFRESH_MILLISECONDS
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.roms.catalog import BEHAVIOURS
from hpbasic.syntax.tree.line import Line

LONGEST_WAIT_MS = 32767


class _Halt(Exception):
    """Leaves the run loop, because the machine rests or INPUT waits."""


class _Wait(Exception):
    """Leaves the run loop for a time."""

    def __init__(self, milliseconds: int) -> None:
        self.milliseconds = milliseconds


class _Entry(NamedTuple):
    """A statement from the keyboard, with the program and the halt that it returns to."""

    line: Line
    program: Program
    continuation: int | None


class Executor:
    """No method but `initialise` raises an `HpBasicError`: errors go to the run's state."""

    def __init__(self, parts: Parts, debugger: Debugger) -> None:
        self._parts = parts
        self._state = parts.state
        self._carriage = parts.carriage
        self._debugger = debugger
        self.stop_requested = False

        self._steps: list[Step] = []
        self._code: Code | None = None
        self._entries: list[_Entry] = []  # Their steps follow those of the programs.
        self._index = 0  # The step that is being executed, or was executed last.
        self._next: int | None = None  # Where `advance` goes on. None means that no work is left.
        self._first: int | None = None  # Where the present piece of work began.
        self._budget: Iterator[None] = iter(())
        self._wary = False  # Something may halt the run before a line, or trace it.
        self._announced: HpBasicError | None = None

    def __getstate__(self) -> dict[str, object]:
        """Closures cannot be copied. A copy compiles the same steps again, in the same order."""
        return {**self.__dict__, "_steps": [], "_code": None, "_budget": iter(())}

    # ---- the compiled code ----

    @property
    def code(self) -> Code:
        """The steps of all programs, which are compiled when they are first needed."""
        if self._code is None:
            self._parts.arithmetic.on_fault = self._recoverable
            code = Code(self._parts.memory.programs, self._steps, self._guard)
            for unit in code.units.values():
                compile_unit(self._workbench(code), unit)
            for entry in self._entries:
                self._compile_entry(code, entry)
            self._code = code
            self._watch()
        return self._code

    def _workbench(self, code: Code) -> Workbench:
        return Workbench(self._parts, self, BEHAVIOURS, code)

    def _compile_entry(self, code: Code, entry: _Entry) -> int:
        def finish() -> NoReturn:
            # A function of another program may have halted on the way, and selected that program.
            self._parts.memory.select(entry.program)
            self._come_to_rest(entry.continuation)

        return compile_entry(self._workbench(code), code.units[entry.program], entry.line, finish)

    @property
    def _unit(self) -> Unit:
        return self.code.units[self._parts.memory.program]

    def first_step(self, number: int) -> int | None:
        """The step that starts the first line at or after `number`, if there is such a line."""
        return self._unit.start(number)

    @property
    def site(self) -> Site:
        """Where the present step came from."""
        known = self._code and self._index < len(self._code.sites)
        return self.code.sites[self._index] if known else Site(None, None)

    @property
    def line_reached(self) -> Line | None:
        return self.site.line

    @property
    def next_line(self) -> Line | None:
        """The line at which CONT would go on."""
        index = self._state.continuation or self.first_step(0)
        return None if index is None else self.code.sites[index].line

    # ---- after a change to memory ----

    def forget_run(self) -> None:
        """Lose loops, calls and the place in DATA. CONT will start at the first line."""
        self._state.forget()
        self._carriage.formatting = None

    def lines_changed(self) -> None:
        """Discard all steps, and with them the run."""
        self.forget_run()
        self._state.set_trap(None)
        self._state.stacks.temporaries.clear()
        self._code = self._next = None
        self._entries.clear()

    def edited(self) -> None:
        """After a change made at the keyboard, tracing and breakpoints end too."""
        self.lines_changed()
        self._debugger.clear()

    def erase_variables(self) -> None:
        """Erase all variables but those in COM, and discard all steps."""
        self._parts.memory.erase_variables()
        self._parts.settings.erase_with_variables()
        self.lines_changed()

    def erase_everything(self) -> None:
        """SCRATCH A."""
        memory, settings = self._parts.memory, self._parts.settings
        memory.select()
        memory.replace(lines=(), keys={})
        self.erase_variables()
        settings.reset_modes()
        settings.clear_flags()
        memory.set_result(memory.arithmetic.zero)
        memory.set_secured(False)
        if disc := self._parts.devices.disc:
            disc.choose_unit(0)
        self.edited()

    def initialise(self) -> None:
        """Prepare the selected program as RUN does. Raises the first fault found."""
        self.erase_variables()
        self._parts.settings.reset_modes()
        self._parts.memory.lay_out_variables()

    # ---- what the keyboard can ask for ----

    def wake(self) -> None:
        """An entry begins: the display is cleared, and an INPUT that waits is given up."""
        self._carriage.begin_entry()
        self._carriage.device = self._parts.devices.printer
        self._parts.memory.note_disc_rom(self._parts.devices.disc is not None)
        self._state.wake()
        self._debugger.go_on(stepping=False, from_halt=False)
        self.stop_requested, self._next = False, None

    def run(self, first_line: int = 0) -> None:
        """RUN."""
        self.wake()
        try:
            self.initialise()
        except BasicError as error:
            self.fail(error)
        else:
            self.resume(first_line)

    def resume(self, first_line: int | None = None, *, stepping: bool = False) -> None:
        """CONT, or STEP."""
        state = self._state
        index = state.continuation
        if first_line is not None or index is None:
            index = self.first_step(first_line or 0)
        self.wake()
        self._debugger.go_on(stepping=stepping, from_halt=state.in_run)
        if index is None:
            self.rest()  # There is no such line, and a halted run stays as it was.
        elif not state.in_run:
            self._parts.announce(RunBegun())
            state.set_in_run(True)
        self._next = self._first = index

    def step(self) -> None:
        """The STEP key. Its first press only shows the line with which the run would start."""
        state = self._state
        if state.in_run:
            self.resume(stepping=True)
        elif line := self.next_line:
            self._parts.announce(RunBegun())
            state.set_in_run(True)
            state.continue_at(state.continuation or self.first_step(0))
            self._carriage.announce(f"{line.number}:")
            self.rest()
            self._parts.announce(RunHalted())

    def execute(self, line: Line) -> None:
        """Execute a statement from the keyboard. A halted run can still go on afterwards."""
        code, entry = self.code, _Entry(line, self._parts.memory.program, self._state.continuation)
        self.wake()
        self._next = self._first = self._compile_entry(code, entry)
        self._entries.append(entry)

    def answer(self, reply: str | Sequence[str]) -> None:
        """Reply to the INPUT that waits, as `Keyboard.reply` describes."""
        state = self._state
        assert state.request
        given = reply if isinstance(reply, str) else tuple(reply)
        self._parts.announce(ReplyTaken(given, state.request.wants_string))
        self._carriage.begin_entry()
        state.take_reply(given)
        self._debugger.go_on(stepping=self._debugger.stepping, from_halt=False)
        self.stop_requested = False
        self._next = self._first = state.asking

    def request_stop(self) -> None:
        """The STOP key: halt before the next line. This is safe in a signal handler."""
        self.stop_requested = self._wary = True
        if self._code:
            self._code.watch(True)

    def fail(self, error: HpBasicError, *, refused: bool = False) -> None:
        """Show an error that arose outside any step, and come to rest."""
        self._state.set_error(error)
        self._state.rest()
        self._announce_error(refused=refused)
        self._carriage.interrupt(error.headline)
        self.rest()

    def ask_again(self, error: HpBasicError) -> None:
        """Show an error of the keyboard's own, while INPUT goes on waiting."""
        self._state.set_error(error)
        self._announce_error()
        self._carriage.interrupt(error.headline)
        self._carriage.prompt()

    def abandon(self, error: HpBasicError) -> None:
        """End the run from outside, at the line that it has reached."""
        if line := self.line_reached:
            error.line, error.text, error.origin = line.number, line.text, line.origin
        self._state.set_error(error)
        self._state.give_up_input()
        self._state.rest()
        self._next = self._carriage.open = None
        self._carriage.restart()
        self._announce_error()

    def rest(self) -> None:
        """End any open line, and light the display."""
        self._state.rest()
        self._announce_error()
        self._carriage.close()
        self._carriage.show(self._carriage.shown)

    # ---- what steps can ask for: see `Control` ----

    def halt(self, continuation: int | None) -> NoReturn:
        self._parts.announce(RunHalted())
        self._come_to_rest(continuation)

    def _come_to_rest(self, continuation: int | None) -> NoReturn:
        self._state.continue_at(continuation)
        if continuation is not None and self.site.number is not None:
            self._state.set_in_run(True)
        self.rest()
        raise _Halt

    def end(self) -> NoReturn:
        self.forget_run()
        self._parts.memory.select()
        self._come_to_rest(None)

    def wait_for_reply(self, request: InputRequest, asking: int, statement: int) -> NoReturn:
        prompt = "" if self._state.error else self._carriage.line
        self._state.wait_for_reply(request._replace(prompt=prompt), asking, statement)
        self._announce_error()
        self._carriage.prompt()
        raise _Halt

    def wait(self, milliseconds: int) -> NoReturn:
        if milliseconds >= REFRESH_MILLISECONDS:
            self._carriage.show(self._carriage.shown)
        raise _Wait(min(max(milliseconds, 0), LONGEST_WAIT_MS))

    def report(self, error: HpBasicError) -> None:
        if not error.text:
            site = self.site
            error.line = self._state.begun if site.inherits else site.number
            if site.line:
                annotate(error, site.line, self._parts)
        self._state.set_error(error)
        self._announce_error()
        self._carriage.interrupt(error.headline)

    def spend(self, steps: int) -> None:
        next(islice(self._budget, steps, steps), None)

    def _announce_error(self, *, refused: bool = False) -> None:
        """Each error is announced once, as soon as it is clear that SERROR will not trap it."""
        error = self._state.error
        if error and error is not self._announced and not self._state.trap:
            self._announced = error
            self._parts.announce(Failed(error, refused))

    # ---- the run loop ----

    @property
    def is_busy(self) -> bool:
        """Whether `advance` has work to do."""
        return self._next is not None

    def advance(self, budget: int) -> int | None:
        """Execute at most `budget` steps. Returns the milliseconds of a WAIT that came first."""
        index, self._next = self._next, None
        if index is None:
            return None
        steps = self.code.steps
        self._watch()
        self._budget = allowance = repeat(None, budget)
        trapped: BasicError | None = None
        while True:
            try:
                if trapped:
                    index = self._spring_trap(trapped)
                for _ in allowance:
                    self._index = index
                    index = steps[index]() or index + 1
                self._next = index
                return None
            except _Wait as wait:
                self._next = index + 1
                return wait.milliseconds
            except _Halt:
                if self._state.in_run:
                    self._follow_call()
                return None
            except HpBasicError as error:
                if not (trapped := self._step_failed(error, index)):
                    return None

    def _step_failed(self, error: HpBasicError, index: int) -> BasicError | None:
        """Returns the error if SERROR traps it. Otherwise the machine comes to rest."""
        self._follow_call()
        from_keyboard = self.site.line and self.site.number is None
        if index == self._first and self.site.line is None:
            self._index = 0  # No line was begun, so the error names none.
        self.report(error)
        if not from_keyboard:
            self.forget_run()
        if self._state.trap and isinstance(error, BasicError):
            return error
        self._carriage.formatting = None
        self.rest()
        return None

    def _follow_call(self) -> None:
        """A run that stops in a function of another program stays in that program."""
        if self.site.number is not None:
            self._parts.memory.select(self.code.program_at(self._index))

    def _spring_trap(self, error: BasicError) -> int:
        """Returns the step that SERROR has named."""
        state, carriage = self._state, self._carriage
        assert state.trap
        state.trap.variable.assign(self._parts.arithmetic.from_int(error.number))
        carriage.close()
        if carriage.shown.startswith(error.headline):
            carriage.shown = ""
        # The line is looked for only now, since a LINK may have replaced the program.
        index = self.code.units.get(state.trap.program, self._unit).start(state.trap.line)
        if index is None:
            self.forget_run()
            self.halt(None)
        state.set_error(None)
        state.set_fault(None)
        self._watch()
        return index

    def _recoverable(self, number: int) -> None:
        """The arithmetic has met one of the errors 100 to 107, and goes on with a substitute."""
        earlier, fault = self._state.fault, BasicError(number)
        if earlier and earlier is self._announced and earlier.number == number:
            self._announced = fault  # One MAT statement can overflow thousands of times.
        self._state.set_fault(fault)
        self.report(fault)
        self._carriage.send_copy("")
        self._watch()

    def _watch(self) -> None:
        """Put a guard on the first step of each line, but only while there is a reason to."""
        self._wary = bool(self._debugger.is_active or self._state.fault or self.stop_requested)
        if self._code:
            self._code.watch(self._wary or self._parts.observer is not None)

    def _guard(self, step: Step, site: Site) -> Step:
        line, observer = site.line, self._parts.observer
        state, debugger, carriage = self._state, self._debugger, self._carriage

        def guarded() -> int | None:
            if state.fault and state.trap:
                return self._spring_trap(state.fault)
            if state.fault or self.stop_requested:
                self.halt(self._index)
            if debugger.halts_before(line):
                carriage.announce(f"{line.number if line else ''}:")
                self.halt(self._index)
            if line and debugger.traces(line):
                carriage.print_line(self._parts.devices.printer, f"{line.number}:")
            if line and observer:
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
