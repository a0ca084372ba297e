"""Open loops, GOSUBs and function calls."""

from __future__ import annotations

from typing import TypeAlias

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.memory.sizes import MOST_CALLS
from hpbasic.runtime.memory.variables import Cell, Place

# The variable, the limit, the step, the body's first step, the comparison that ends the loop,
# and whether it counts upwards in plain ints.
Loop: TypeAlias = tuple[Cell | None, Value, Value, int, int, bool]
# Where to go on, the cell for the result, the caller's temporaries with their values, the
# caller's parameter with its meaning, and how many loops were open.
Frame: TypeAlias = tuple[int, Cell, list[Cell], list[Value], Cell, Place, int]

# A function cannot see its caller's loops and GOSUBs, so each call first pushes these markers.
LOOP_FLOOR: Loop = (None, None, None, 0, 0, False)
GOSUB_FLOOR = 0


class Stacks:
    """Open loops, GOSUBs and calls. The lists are never replaced, because steps hold them."""

    def __init__(self) -> None:
        self.loops = [LOOP_FLOOR]
        self.gosubs = [GOSUB_FLOOR]
        self.frames: list[Frame] = []
        self.parameter = Cell()  # The parameter of the innermost call.
        # Partial results of lines that call functions. They belong here, and not to the compiled
        # code, so that a copy of a halted machine can compile its own code and go on.
        self.temporaries: list[Cell] = []

    def clear(self) -> None:
        del self.loops[1:], self.gosubs[1:], self.frames[:]
        self.parameter.meaning = self.parameter

    def temporary(self, index: int) -> Cell:
        """The cell for a partial result. They are asked for in order, starting from 0."""
        if index == len(self.temporaries):
            self.temporaries.append(Cell())
        return self.temporaries[index]

    def find_loop(self, variable: Cell) -> int | None:
        index = len(self.loops) - 1
        while (owner := self.loops[index][0]) is not None:
            if owner is variable:
                return index
            index -= 1
        return None

    def call(
        self, parameter: Cell, argument: Place, back: int, result: Cell, temporaries: list[Cell]
    ) -> None:
        if len(self.frames) >= MOST_CALLS:
            detail = f"{MOST_CALLS} function calls are open"
            raise BasicError(2, detail, hint="does a function call itself for ever?")
        outer = self.parameter
        saved = [cell.value for cell in temporaries] if temporaries else []
        self.frames.append(
            (back, result, temporaries, saved, outer, outer.meaning, len(self.loops))
        )
        self.loops.append(LOOP_FLOOR)
        self.gosubs.append(GOSUB_FLOOR)
        outer.meaning = outer
        parameter.meaning = argument
        self.parameter = parameter

    def leave(self, value: Value) -> int:
        """End the innermost call. Returns the step at which the caller goes on."""
        back, result, temporaries, saved, outer, meaning, open_loops = self.frames.pop()
        del self.loops[open_loops:], self.gosubs[-1]
        if temporaries:
            for index, cell in enumerate(temporaries):
                cell.value = saved[index]
        result.value = value
        self.parameter.meaning = self.parameter
        outer.meaning = meaning
        self.parameter = outer
        return back
