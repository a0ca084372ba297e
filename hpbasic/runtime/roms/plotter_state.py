"""The Plotter ROM's state: the user's units, the last point, and the size of the lettering."""

from __future__ import annotations

from hpbasic.devices.font import BOX_HEIGHT, BOX_WIDTH, glyph
from hpbasic.devices.plotter import EDGE, Point
from hpbasic.errors import BasicError
from hpbasic.numerics.contract import AngleUnit, Arithmetic, Value
from hpbasic.runtime.compile.parts import Parts
from hpbasic.runtime.io.carriage import LINE_END
from hpbasic.runtime.io.writers import LARGEST_WORD, FreeWriter
from hpbasic.runtime.memory.variables import Carry
from hpbasic.runtime.memory.words import signed

MOVE_THEN_DOWN = -2
TIC = 48
LARGEST_CELL = 3072
GLYPH_SHARE = 0.6  # of a cell, and of a line
LINE_PER_PERCENT = "166.666666666"  # 100 / 0.6, cut off
SHAPES = (0.2, 5.0)  # the flattest and the tallest sheet that we draw


class Scaled:
    """Drawing in the units of one SCALE. Pairs are indexed by axis: 0 is x and 1 is y."""

    def __init__(self, parts: Parts, *limits: Value) -> None:
        self.arithmetic = arithmetic = parts.arithmetic
        self.plotter = parts.devices.plotter
        self.factors = [
            arithmetic.divide(arithmetic.from_int(EDGE), arithmetic.subtract(high, low))
            for low, high in (limits[:2], limits[2:])
        ]
        self.bases = list(map(arithmetic.multiply, limits[::2], self.factors))
        # An axis's default start. Found so, as in the firmware, it may lie just off the sheet.
        self.starts = list(map(arithmetic.divide, self.bases, self.factors))
        self.offset = [arithmetic.zero, arithmetic.zero]
        self.last = list(limits[::2])
        self.strayed = [False, False]  # The last point was off the sheet along that axis.

    def convert(self, arithmetic: Arithmetic, carry: Carry) -> bool:
        """Hold its numbers in another arithmetic. False means that they do not fit into it."""
        self.arithmetic = arithmetic
        pairs = self.factors, self.bases, self.starts, self.offset, self.last
        for pair in pairs:
            pair[:] = map(carry, pair)
        return all(number is not None for pair in pairs for number in pair)

    def set_offset(self, x: Value, y: Value) -> None:
        self.offset = [x, y]
        for axis, shift in enumerate(self.offset):
            before = self.last[axis]
            self.last[axis] = self.arithmetic.subtract(before, shift)
            # The firmware acts as if it kept this mark in the coordinate's word of sign and
            # exponent. The mark survives only while the size grows within one power of ten.
            old, new = map(self.arithmetic.to_decimal, (before, self.last[axis]))
            grown = (0 < old < new or new < old < 0) and new.adjusted() == old.adjusted()
            self.strayed[axis] &= grown or new == old != 0

    def plot(self, x: Value, y: Value, control: Value = None) -> None:
        action = MOVE_THEN_DOWN if control is None else self.arithmetic.nearest(control)
        if abs(action) > LARGEST_WORD:
            action = MOVE_THEN_DOWN
        self.last = [x, y]
        strayed, self.strayed = self.strayed, self._outside(self.last)
        if any(strayed) or any(self.strayed):
            self.plotter.set_pen(False)
        if any(self.strayed):
            action = MOVE_THEN_DOWN
        if action > 0:
            self.plotter.set_pen(action % 2 == 0)
        self.plotter.move_to(*self._on_sheet(self.last))
        if action < 0:
            self.plotter.set_pen(action % 2 == 0)

    def iplot(self, across: Value, up: Value, control: Value = None) -> None:
        add = self.arithmetic.add
        self.plot(add(self.last[0], across), add(self.last[1], up), control)

    def axis(self, along: int, level: Value, tic: Value = None, *span: Value) -> None:
        plotter, arithmetic = self.plotter, self.arithmetic
        plotter.set_pen(False)
        self.last[along], self.strayed = self.starts[along], [False, False]
        for axis, given in (*((along, end) for end in reversed(span)), (1 - along, level)):
            self.last[axis] = given
            if self._is_outside(self._units(axis, given)):
                raise BasicError(
                    82, f"{'xy'[axis]}={arithmetic.to_decimal(given)} is off the scale"
                )
        end = arithmetic.nearest(self._units(along, span[1])) if span else EDGE
        finish = list(self._on_sheet(self.last))
        plotter.move_to(*finish)
        plotter.set_pen(True)
        if tic is not None:
            self._tics(along, tic, end)
        finish[along] = min(end, EDGE)
        plotter.move_to(*finish)
        plotter.set_pen(False)

    def _tics(self, along: int, tic: Value, end: int) -> None:
        arithmetic, plotter = self.arithmetic, self.plotter
        direction = arithmetic.signum(tic) or 1
        here = None  # so the first mark is never compared with the second
        while True:
            self._tic(along)
            if any(self._outside(self.last)):
                plotter.set_pen(False)
            self.last[along] = arithmetic.add(self.last[along], tic)
            before, here = here, arithmetic.nearest(self._units(along, self.last[along]))
            if here == before:
                raise BasicError(82, "two marks fall on one point")
            if abs(here) > LARGEST_WORD:
                self.strayed[along] = True
                raise BasicError(81, "the next mark lies far off the sheet")
            # The firmware subtracts in 16 bits, so a mark far off the sheet can seem to lie on
            # the other side of the end.
            if signed(end - here, 16) * direction < 0:
                return
            plotter.move_to(*self._on_sheet(self.last))

    def _tic(self, along: int) -> None:
        centre = self.plotter.position
        for reach in (TIC, -TIC, 0):
            point = list(centre)
            point[1 - along] += reach
            if 0 <= point[1 - along] <= EDGE:
                self.plotter.move_to(*point)

    def _units(self, axis: int, coordinate: Value) -> Value:
        arithmetic = self.arithmetic
        moved = arithmetic.add(coordinate, self.offset[axis])
        # In the firmware's order, which loses digits on a narrow range far from 0.
        return arithmetic.subtract(arithmetic.multiply(moved, self.factors[axis]), self.bases[axis])

    def _is_outside(self, units: Value) -> bool:
        return self.arithmetic.signum(units) < 0 or self.arithmetic.truncate(units) > EDGE

    def _outside(self, point: list[Value]) -> list[bool]:
        return [self._is_outside(self._units(*coordinate)) for coordinate in enumerate(point)]

    def _on_sheet(self, point: list[Value]) -> Point:
        x, y = (self.arithmetic.nearest(self._units(*each)) for each in enumerate(point))
        return min(max(x, 0), EDGE), min(max(y, 0), EDGE)


class Lettering:
    """Takes characters as a printer does. `cell` and `line` are moves in plotter units."""

    def __init__(self, parts: Parts) -> None:
        self.arithmetic = parts.arithmetic
        self.carriage = parts.carriage
        self.plotter = parts.devices.plotter
        self.cell, self.line = (127, 0), (0, 255)
        self.count = 0  # of characters since the last line's end

    def convert(self, arithmetic: Arithmetic, carry: Carry) -> bool:
        """Its sizes are whole plotter units, which suit any arithmetic."""
        self.arithmetic = arithmetic
        return True

    def set_size(
        self, unit: AngleUnit, height: Value, aspect: Value, angle: Value, paper: Value = None
    ) -> None:
        arithmetic = self.arithmetic
        multiply, shape = arithmetic.multiply, arithmetic.one if paper is None else paper
        tall = multiply(height, arithmetic.parse(LINE_PER_PERCENT))
        wide = arithmetic.divide(tall, aspect)
        sine, cosine = arithmetic.sin(angle, unit), arithmetic.cos(angle, unit)
        moves = (
            arithmetic.nearest(multiply(multiply(wide, cosine), shape)),
            arithmetic.nearest(multiply(wide, sine)),
            -arithmetic.nearest(multiply(multiply(tall, sine), shape)),
            arithmetic.nearest(multiply(tall, cosine)),
        )
        if max(map(abs, moves)) > LARGEST_CELL:
            raise BasicError(81, "a letter can take at most 18.4% of the sheet each way")
        self.cell, self.line = moves[:2], moves[2:]
        if paper is not None and SHAPES[0] <= float(arithmetic.to_decimal(paper)) <= SHAPES[1]:
            self.plotter.sheet.shape = float(arithmetic.to_decimal(paper))

    def cplot(self, cells: Value, lines: Value) -> None:
        """The firmware counts in tenths of a cell and of a line, in 16 bits."""
        arithmetic = self.arithmetic
        across, up = (
            arithmetic.nearest(arithmetic.multiply(count, arithmetic.from_int(10)))
            for count in (cells, lines)
        )
        self.plotter.set_pen(False)
        terms = [(across * self.cell[axis], up * self.line[axis]) for axis in (0, 1)]
        tenths = (signed(sum(pair), 16) for pair in terms)
        if max(map(abs, (across, up, *terms[0], *terms[1]))) > LARGEST_WORD:
            raise BasicError(81, "one CPLOT can cross at most a third of the sheet")
        self.plotter.move_by(*((abs(move) + 5) // 10 * (1 if move > 0 else -1) for move in tenths))

    def write(self, text: str, /) -> None:
        self.carriage.open = None  # a halt ends no line of lettering
        if text == LINE_END:
            back, self.count = self._move(-self.count, -1), 0
            if max(map(abs, back)) > LARGEST_WORD:
                raise BasicError(81, "the line that LABEL ends is longer than three sheets")
            self.plotter.move_by(*back)
            return
        for character in text:
            if " " <= character <= "\x7f":
                self._letter(character)

    def _letter(self, character: str) -> None:
        plotter = self.plotter
        x, y = plotter.position
        for stroke in glyph(character):
            for across, up in stroke:
                move = self._move(GLYPH_SHARE * across / BOX_WIDTH, GLYPH_SHARE * up / BOX_HEIGHT)
                plotter.move_to(x + move[0], y + move[1])
                plotter.set_pen(True)
            plotter.set_pen(False)
        plotter.move_to(x + self.cell[0], y + self.cell[1])
        self.count += 1

    def _move(self, cells: float, lines: float) -> Point:
        x, y = (round(cells * self.cell[axis] + lines * self.line[axis]) for axis in (0, 1))
        return x, y


class LabelWriter(FreeWriter):
    """The column counter starts again at 72, but the lettering runs on."""

    def begin(self) -> None:
        self.device = self.printer  # so WBYTE is printed, not lettered
        super().begin()
        self.carriage.open = None

    def wrap(self) -> None:
        self.carriage.restart()

    def control(self, name: str, count: int) -> None:
        if name != "LIN":
            super().control(name, count)
