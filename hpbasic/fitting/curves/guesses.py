"""Draws random starting values that suit the scales of the data.

A draw works down through the formula at a few rows. It gives the argument of a function a size
near 1, the terms of a sum like sizes, and the whole formula the size of y. So in
exp(-(x-mu)^2/w), mu lands among the xs and w near the square of their spread, in any units.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from random import Random

from hpbasic.fitting.formulas.evaluation import Floats
from hpbasic.fitting.formulas.expressions import Expression

WAVES = ("sin", "cos")


class Guesser:
    """`waves` is the most half waves that the data could show across their range."""

    def __init__(
        self,
        model: Expression,
        columns: Mapping[str, list[float]],
        observed: list[float],
        waves: int,
        random: Random,
    ) -> None:
        self._model, self._columns, self._observed = model, columns, observed
        self._waves, self._random = waves, random
        self._floats = Floats()
        self._ends = [
            (column.index(min(column)), column.index(max(column)))
            for name, column in columns.items()
            if name in model.names
        ] or [(0, 0)]
        self._values: dict[str, float] = {}
        self._rows: list[int] = []
        self._known: dict[Expression, list[float]] = {}

    def draw(self, kept: Mapping[str, float], likely_rows: list[int]) -> dict[str, float]:
        """Values for all parameters but those `kept`. Raises `ArithmeticError` or `ValueError`.

        A peak or a step is often put at one of the `likely_rows`.
        """
        random = self._random
        anywhere = range(len(self._observed))
        place = random.choice(likely_rows if random.random() < 0.4 else anywhere)
        self._rows = [random.choice(anywhere), place, *random.choice(self._ends)]
        self._values, self._known = dict(kept), {}
        self._aim(self._model, self._observed[place] or 1.0)
        return self._values

    def _is_open(self, part: Expression) -> bool:
        return any(name not in self._values and name not in self._columns for name in part.names)

    def _at_rows(self, part: Expression) -> list[float]:
        if part not in self._known:
            if part.operands:
                operation = self._floats.operation(part.kind)
                found = list(map(operation, *map(self._at_rows, part.operands)))
            elif part.name in self._columns:
                found = [self._columns[part.name][row] for row in self._rows]
            else:
                value = self._values[part.name] if part.name else self._floats.constant(part)
                found = [value] * len(self._rows)
            self._known[part] = found
        return self._known[part]

    def _size(self, part: Expression, across: bool) -> float:
        """A typical value of a known part, or how much it changes `across` the data."""
        values = self._at_rows(part)
        spread = max(values) - min(values)
        if spread and (across or not values[0] or self._random.random() < 0.4):
            return math.copysign(spread, values[0])
        return values[0] or 1.0

    def _factor(self, low: float, high: float, negative: float = 0.0) -> float:
        sign = -1 if self._random.random() < negative else 1
        return sign * math.pow(10, self._random.uniform(low, high))

    def _aim(self, part: Expression, size: float, across: bool = False) -> None:
        """Choose the open parameters in a part so that it has about this size."""
        if not self._is_open(part):
            return
        u, v = part.operands[:1], part.operands[1:]
        if part.name:
            self._values[part.name] = size
        elif part.kind == "negate":
            self._aim(u[0], -size, across)
        elif part.kind in WAVES:
            turns = self._random.choice([self._waves] * 3 + [min(self._waves, 12), 2])
            self._aim(u[0], self._random.uniform(0, math.pi * turns), across=True)
        elif not v:
            self._aim_argument(part.kind, u[0])
        elif part.kind == "^":
            self._aim_power(u[0], v[0], size)
        else:
            self._aim_pair(part, size, across)

    def _aim_argument(self, function: str, argument: Expression) -> None:
        if function in ("asin", "acos", "atanh", "tan"):
            self._aim(argument, self._factor(-1.5, 0, 0.2), across=True)
        elif function in ("log", "sqrt", "abs", "acosh"):
            self._aim(argument, self._factor(-1.5, 1.5))
        else:
            self._aim(argument, self._factor(-0.7, 2.2, 0.7 if function == "exp" else 0.3))

    def _aim_power(self, base: Expression, exponent: Expression, size: float) -> None:
        if exponent.is_number and exponent.value:
            self._aim(base, math.pow(abs(size), 1 / float(exponent.value)))
        elif exponent.names & self._columns.keys():
            # b^x is exp(x*log(b)), so its logarithm has to suit the size of x.
            self._aim(exponent, self._factor(-0.5, 1, 0.5))
            self._aim(base, math.exp(self._factor(-1, 1, 0.5) / self._size(exponent, False)))
        else:
            self._aim(exponent, self._factor(-0.7, 0.7, 0.3))
            self._aim(base, self._factor(-1, 1))

    def _aim_pair(self, part: Expression, size: float, across: bool) -> None:
        # A side that is known, or that holds a column, goes first. The other is made to match it.
        left, right = part.operands
        first, second = sorted(
            (left, right),
            key=lambda side: (self._is_open(side), side.names.isdisjoint(self._columns)),
        )
        is_sum = part.kind in ("+", "-")
        self._aim(first, size if is_sum else self._factor(-0.5, 0.5), across)
        if not self._is_open(second):
            return
        if is_sum:
            self._aim(second, self._matching_term(first, part.kind, size), across)
            return
        known = self._size(first, across)
        if part.kind == "*":
            self._aim(second, size / known, across)
        else:
            self._aim(second, known / size if second is right else size * known, across)

    def _matching_term(self, known: Expression, operator: str, size: float) -> float:
        values, chance = self._at_rows(known), self._random.random()
        spread, opposite = max(values) - min(values), 1 if operator == "-" else -1
        if not spread:
            return (values[0] or size) * self._factor(-1.2, 1.2, 0.25)
        if chance < (0.75 if operator == "-" else 0.3):
            return opposite * (values[1] + spread * self._random.uniform(-0.005, 0.005))
        if chance < 0.85:
            end = self._random.choice([-1, -1, 1])
            beyond = (max(values) if end > 0 else min(values)) + end * spread * self._factor(-3, 1)
            return opposite * beyond
        return self._size(known, False) * self._factor(-1.5, 1, 0.3)
