"""The modes that statements set, and that stay in force until another statement changes them."""

from __future__ import annotations

from typing import Protocol, TypeVar

from hpbasic.numerics.contract import AngleUnit, Arithmetic, Value
from hpbasic.runtime.io.number_format import NumberLayout
from hpbasic.runtime.memory.variables import Carry


class RomState(Protocol):
    """What one ROM remembers between statements, such as the plotter's SCALE."""

    def convert(self, arithmetic: Arithmetic, carry: Carry) -> bool:
        """Hold its numbers in another arithmetic. False means that they do not fit into it."""


State = TypeVar("State", bound=RomState)


class Settings:
    """The number format, the angle unit, the random seed, the flags and each ROM's own state."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.layout = NumberLayout(arithmetic)
        self.angle_unit: AngleUnit = "RAD"
        self.seed = arithmetic.first_seed
        self.flags: set[int] = set()
        self.cases_exchanged = False  # LOWCASE makes typed capitals small, and the reverse.
        self._rom_states: dict[type, RomState] = {}

    def set_angle_unit(self, unit: AngleUnit) -> None:
        self.angle_unit = unit

    def set_flag(self, number: int, is_set: bool) -> None:
        (self.flags.add if is_set else self.flags.discard)(number)

    def exchange_cases(self, exchanged: bool) -> None:
        self.cases_exchanged = exchanged

    def next_random(self, argument: Value) -> Value:
        """RND. The number that it gives is also the seed of the next."""
        self.seed = self.arithmetic.rnd(argument, self.seed)
        return self.seed

    def rom_state(self, kind: type[State]) -> State | None:
        """The state of this class that a ROM has kept, if any."""
        state = self._rom_states.get(kind)
        return state if isinstance(state, kind) else None

    def keep_rom_state(self, state: State) -> State:
        """Keep `state` in place of any other of its class, until the variables are erased."""
        self._rom_states[type(state)] = state
        return state

    def erase_with_variables(self) -> None:
        """The firmware keeps the seed and the ROMs' state among the variables."""
        self._rom_states.clear()
        self.seed = self.arithmetic.first_seed

    def reset_modes(self) -> None:
        """Choose STANDARD and RAD, as RUN does."""
        self.layout.select("STANDARD")
        self.angle_unit = "RAD"

    def clear_flags(self) -> None:
        self.flags.clear()

    def convert(self, arithmetic: Arithmetic, carry: Carry) -> None:
        """Hold every number in another arithmetic from now on."""
        old, self.layout = self.layout, NumberLayout(arithmetic)
        self.layout.select(old.mode, old.decimals)
        self.seed = arithmetic.first_seed if (seed := carry(self.seed)) is None else seed
        states = self._rom_states.items()
        self._rom_states = {kind: each for kind, each in states if each.convert(arithmetic, carry)}
        self.arithmetic = arithmetic
