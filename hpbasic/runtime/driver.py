"""The one way to make a machine work.

A front end gives the driver something to do, such as `run()` or `enter("PRINT 2/3")`. It then calls
`advance` until that no longer answers `Running`. The driver never sleeps and needs no signal or
thread, so the command line, the lab, the REPL and a web page can all be loops around it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

from hpbasic.devices.reply_source import InputRequest, Keyboard
from hpbasic.errors import RECOVERABLE, HpBasicError
from hpbasic.runtime.events import ignore
from hpbasic.runtime.machine import Machine

if TYPE_CHECKING:
    from hpbasic.runtime.keyboard.keys import Keys
    from hpbasic.runtime.timing.pace import Pace
    from hpbasic.runtime.timing.stopwatch import Stopwatch

# A step takes from a tenth of a microsecond to some tens, so these take a few milliseconds.
BUDGET = 2000


class Running(NamedTuple):
    """The budget is used up, and there is more to do."""


class NeedsReply(NamedTuple):
    """INPUT waits. `error` is what was wrong with the last reply, if it is asked for again."""

    request: InputRequest
    error: HpBasicError | None = None


class Waiting(NamedTuple):
    """The program has asked for a pause, after which `advance` goes on."""

    milliseconds: int


class Halted(NamedTuple):
    """The machine is at rest. `error` is what brought it there, if anything did."""

    error: HpBasicError | None = None


Status: TypeAlias = Running | NeedsReply | Waiting | Halted


class Driver:
    """`keep_going` presses CONT after errors 100 to 107, and `passed` is told of each of them."""

    def __init__(
        self,
        machine: Machine,
        *,
        keep_going: bool = False,
        passed: Callable[[HpBasicError], object] = ignore,
    ) -> None:
        self.machine = machine
        self.keep_going = keep_going
        self._passed = passed
        self._entry: Iterator[None] | None = None  # What is still to be done of the typed text.
        self._values: tuple[int, Sequence[str]] | None = None  # The last INPUT's line and values.
        self._stopwatch: Stopwatch | None = None
        self._pace: Pace | None = None
        self._held: Status | None = None  # How a paced run came to rest, ahead of its time.

    @cached_property
    def keys(self) -> Keys:
        """The keyboard, which a plain run never needs and so does not import."""
        from hpbasic.runtime.keyboard.keys import Keys

        return Keys(self.machine)

    def time_with(self, stopwatch: Stopwatch | None, *, paced: bool = False) -> None:
        """Count the hardware's time on a stopwatch from now on, or on none.

        If `paced`, `advance` answers `Waiting` whenever the run is ahead of the hardware. A change
        of stopwatch loses a run that is under way, but `paced` can be changed at any time.
        """
        if stopwatch is not self._stopwatch:
            if self._stopwatch:
                self._stopwatch.detach()
            if stopwatch:
                stopwatch.attach(self.machine)
        self._stopwatch, self._pace = stopwatch, None
        if stopwatch and paced:
            from hpbasic.runtime.timing.pace import Pace

            self._pace = Pace(stopwatch)

    def run(self) -> None:
        """Start the selected program, as RUN does."""
        self.machine.executor.run()

    def enter(self, text: str) -> None:
        """Type a line, in which `{f0}` presses a key. Any run that it starts awaits `advance`."""
        if self._stopwatch:
            self._stopwatch.follow_arithmetic()
            self._stopwatch.work_done("reply", self.machine.request is not None)
        self._entry, self._held = self.keys.enter(text), None
        self._go_on_with_entry()

    def _go_on_with_entry(self) -> None:
        while self._entry and not self.machine.executor.is_busy:
            if next(self._entry, False) is False:
                self._entry = None

    def reply(self, reply: str | Sequence[str]) -> None:
        """Answer the INPUT that waits, as `Keyboard.reply` describes."""
        request = self.machine.request
        assert request
        if self._stopwatch:
            self._stopwatch.work_done("reply", 1)
        if isinstance(reply, str):
            from hpbasic.runtime.keyboard.line_entry import enter_line

            enter_line(self.machine, reply)
        else:
            self._values = request.line, reply
            self.machine.executor.answer(reply)

    def stop(self) -> None:
        """The STOP key: the run halts before its next line. This is safe in a signal handler."""
        self.machine.executor.request_stop()

    def abandon(self, error: HpBasicError) -> None:
        """End the run from outside, with an error that names the line that it has reached."""
        self._entry = self._held = None
        self.machine.executor.abandon(error)

    def break_off(self) -> None:
        """Recover from an exception that came in the middle of a step. CONT cannot go on."""
        self._entry = self._held = None
        self.machine.executor.lines_changed()
        self.machine.executor.rest()

    def advance(self, budget: int = BUDGET) -> Status:
        """Execute at most `budget` steps, and say what the machine needs next."""
        if self._pace is None:
            held, self._held = self._held, None
            return self._work(budget) if held is None else held
        for _ in range(budget):
            if not self.machine.executor.stop_requested and (wait := self._pace.wait_due()):
                return Waiting(wait)
            if self._held is not None:
                status, self._held = self._held, None
                self._pace.rest()
                return status
            status = self._work(1)
            if not isinstance(status, Running | Waiting):  # The pace makes up for a WAIT too.
                self._held = status
        return Running()

    def _work(self, budget: int) -> Status:
        executor = self.machine.executor
        milliseconds = executor.advance(budget)
        if self._stopwatch and milliseconds:
            self._stopwatch.work_done("unit of WAIT", milliseconds)
        self._go_on_with_entry()
        if milliseconds is None and executor.is_busy:
            return Running()
        try:
            self.machine.devices.save()  # The machine may now stand still for a long time.
        except HpBasicError as error:
            self.abandon(error)
            return Halted(error)
        return self._at_rest() if milliseconds is None else Waiting(milliseconds)

    def _at_rest(self) -> Status:
        executor, error, request = self.machine.executor, self.machine.error, self.machine.request
        values, self._values = self._values, None
        if values and error and error.line is None and error.number:
            # The machine names no line for a fault in a reply, and a data file's user needs one.
            given = f"INPUT in line {values[0]} was given {','.join(values[1])[:80]}"
            error.detail = "; ".join(filter(None, (error.detail, given)))
        if not (self.keep_going and error and error.number in RECOVERABLE):
            return NeedsReply(request, error) if request else Halted(error)
        self._passed(error)
        self.machine.state.set_error(None)
        if request:
            return NeedsReply(request)
        if executor.stop_requested or (error.text and executor.site.number is None):
            return Halted()  # The STOP key wins, and a typed calculation has nothing to go on with.
        executor.resume()
        return Running()


class Drivable(Protocol):
    """A driver, or a session, which wraps one."""

    def advance(self, budget: int = BUDGET) -> Status: ...
    def reply(self, reply: str | Sequence[str]) -> None: ...
    def abandon(self, error: HpBasicError) -> None: ...


def drive(
    driver: Drivable,
    keyboard: Keyboard | None = None,
    *,
    wait: Callable[[int], object] = ignore,
    retry: Callable[[HpBasicError], object] | None = None,
    between: Callable[[], object] | None = None,
) -> Halted | NeedsReply:
    """Advance until the machine rests, or wants a reply that cannot be given.

    `keyboard` answers INPUT, and `wait` is given the milliseconds of each pause. A faulty reply
    ends the run, unless there is a `retry` to tell of it before INPUT asks again. `between` is
    called every few milliseconds, and may end the run by raising an exception.
    """
    while True:
        status = driver.advance()
        if isinstance(status, Halted):
            return status
        if isinstance(status, Waiting):
            wait(status.milliseconds)
        elif isinstance(status, NeedsReply):
            if keyboard is None or (status.error and retry is None):
                return status
            if status.error and retry:
                retry(status.error)
            answer(driver, keyboard, status.request)
        if between:
            between()


def answer(driver: Drivable, keyboard: Keyboard, request: InputRequest) -> None:
    """Give INPUT the keyboard's reply, or end the run with the keyboard's error."""
    try:
        reply = keyboard.reply(request)
    except HpBasicError as error:
        driver.abandon(error)
    else:
        driver.reply(reply)
