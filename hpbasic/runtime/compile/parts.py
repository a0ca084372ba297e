"""What the steps of a statement may work on, and what they may ask of the executor."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NoReturn, Protocol

from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import HpBasicError
from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.events import Listener
from hpbasic.runtime.io.carriage import Carriage
from hpbasic.runtime.io.number_format import NumberLayout
from hpbasic.runtime.io.observer import Observer, together
from hpbasic.runtime.memory.memory import Memory
from hpbasic.runtime.run_state import RunState
from hpbasic.runtime.settings import Settings
from hpbasic.syntax.tree.line import Line


class Parts:
    """The machine as its statements see it: its state and its devices, without the run loop."""

    def __init__(
        self,
        arithmetic: Arithmetic,
        devices: Devices,
        *,
        strict: bool,
        observers: Sequence[Observer],
        shortcuts: bool,
        announce: Listener,
    ) -> None:
        self.memory = Memory(arithmetic, strict=strict, announce=announce)
        self.settings = Settings(arithmetic)
        self.state = RunState()
        self.devices = devices
        self.carriage = Carriage(devices.display, devices.printer)
        self.observer = together(observers)
        self.shortcuts = shortcuts
        self.announce = announce

    @property
    def arithmetic(self) -> Arithmetic:
        return self.memory.arithmetic

    @property
    def layout(self) -> NumberLayout:
        return self.settings.layout


class Control(Protocol):
    """The ways in which a step can steer the run, other than by jumping."""

    def halt(self, continuation: int | None) -> NoReturn:
        """Come to rest. CONT goes on at the step `continuation`, or else at the first line."""

    def end(self) -> NoReturn:
        """Come to rest, and forget the run."""

    def wait_for_reply(self, request: InputRequest, asking: int, statement: int) -> NoReturn:
        """The reply will go to the step `asking`, but CONT would start the `statement` afresh."""

    def wait(self, milliseconds: int) -> NoReturn:
        """Go on with the following step after this time."""

    def report(self, error: HpBasicError) -> None:
        """Show an error of the present step, which then goes on."""

    def spend(self, steps: int) -> None:
        """Count a long statement as this many steps of the budget."""


class Loader(Protocol):
    """What a statement needs if it replaces the running program, as LOAD and LINK do."""

    @property
    def line_reached(self) -> Line | None:
        """The line of the present step, or None once its steps have been discarded."""

    def lines_changed(self) -> None:
        """Discard all steps, and with them the run."""

    def erase_variables(self) -> None:
        """Erase all variables but those in COM, and discard all steps."""

    def erase_everything(self) -> None:
        """Erase all that SCRATCH A does."""

    def initialise(self) -> None:
        """Prepare the selected program as RUN does. Raises the first fault found."""

    def first_step(self, number: int) -> int | None:
        """The step that starts the first line at or after `number`, if there is such a line."""


class ControlAndLoader(Control, Loader, Protocol):
    """The executor is both."""
