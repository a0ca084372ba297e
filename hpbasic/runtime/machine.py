"""One calculator: its five pieces of state, joined to its devices.

The pieces are `memory`, `settings`, `state`, `debugger` and `executor`, and each is changed only
through its own methods. A machine does nothing by itself: a `Driver` makes it work.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import deepcopy

from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import BasicError, HpBasicError
from hpbasic.numerics.contract import Arithmetic, Value
from hpbasic.runtime.compile.parts import Parts
from hpbasic.runtime.debugger import Debugger
from hpbasic.runtime.events import Listener, ignore
from hpbasic.runtime.executor import Executor
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.variables import Carry, Variables


class Machine(Parts):
    """`copy.deepcopy` gives an independent machine, even in the middle of a run.

    `shortcuts=False` turns off the special cases for speed, which must change no result.
    """

    def __init__(
        self,
        arithmetic: Arithmetic,
        devices: Devices,
        *,
        strict: bool = False,
        observers: Sequence[Observer] = (),
        shortcuts: bool = True,
        announce: Listener = ignore,
    ) -> None:
        super().__init__(
            arithmetic,
            devices,
            strict=strict,
            observers=observers,
            shortcuts=shortcuts,
            announce=announce,
        )
        self.debugger = Debugger()
        self.executor = Executor(self, self.debugger)

    def __getstate__(self) -> dict[str, object]:
        """Whoever listens to the original does not hear of a copy."""
        return {**self.__dict__, "announce": ignore}

    @property
    def error(self) -> HpBasicError | None:
        """The last error that was shown."""
        return self.state.error

    @property
    def request(self) -> InputRequest | None:
        """What the waiting INPUT wants, if one waits."""
        return self.state.request

    @property
    def program(self) -> Program:
        """The program that is being edited or run."""
        return self.memory.program

    @property
    def variables(self) -> Variables:
        return self.memory.variables

    def use(self, arithmetic: Arithmetic) -> None:
        """Change to another arithmetic. Everything is kept except a halted run."""
        self.executor.lines_changed()
        carry = _carrier(self.arithmetic, arithmetic)
        self.memory.convert(arithmetic, carry)
        self.settings.convert(arithmetic, carry)


class MemoryImage:
    """A snapshot of all that RUN would use on a machine, to be run on others. It pickles."""

    def __init__(self, machine: Machine) -> None:
        self._memory, self._settings = deepcopy((machine.memory, machine.settings), _less(machine))
        self._memory.erase_variables()
        self._settings.erase_with_variables()
        self.program = self._memory.program

    def install(self, machine: Machine) -> None:
        """Put a copy into `machine`, which keeps its own arithmetic."""
        arithmetic = machine.arithmetic
        machine.memory, machine.settings = deepcopy((self._memory, self._settings))
        machine.memory.announce_to(machine.announce)
        machine.use(arithmetic)


def _less(machine: Machine) -> dict[int, object]:
    """A memo that keeps `deepcopy` out of the devices, to which a ROM's state may refer."""
    return {id(each): each for each in (machine.devices, machine.devices.plotter, machine.carriage)}


def _carrier(old: Arithmetic, new: Arithmetic) -> Carry:
    """Takes a number across by its decimal digits, so that 0.1 is still 0.1 in either base.

    A number that is out of the new range becomes undefined.
    """
    if old.name == new.name and type(old) is type(new):
        return lambda value: value

    def carry(value: Value) -> Value:
        if value is None:
            return None
        try:
            return new.parse(f"{old.to_decimal(value):E}")
        except BasicError:
            return None

    return carry
