"""The true least-squares solution, against which the machine's answer is measured.

It is found from that answer by Newton's method in many more digits, on the data as the user gave
them. So it also checks that the answer is a minimum at all.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from operator import sub, truediv
from typing import NamedTuple

from hpbasic.fitting.curves.equations import Factored, normal_matrix
from hpbasic.fitting.curves.problem import Problem
from hpbasic.fitting.formulas.calculus import derivative
from hpbasic.fitting.formulas.evaluation import Decimals, Evaluator, dot

_MOST_STEPS = 30
_ENOUGH = Decimal("1E-10")  # Steps are compared by their squares, so this is five digits.
_SLOW = Decimal("1E-3")


class Truth(NamedTuple):
    """`reach` is, for each parameter, the change that would move the curve by its own size."""

    values: dict[str, Decimal]
    fitted: list[Decimal]
    rss: Decimal
    reach: dict[str, Decimal]


class Checker:
    """Examines the sum of squares in many digits, as a function of the `free` parameters."""

    def __init__(
        self,
        problem: Problem,
        free: Sequence[str],
        numbers: Decimals,
        check_time: Callable[[], object],
    ) -> None:
        self._problem, self._free, self._numbers = problem, free, numbers
        self._check_time = check_time
        model = problem.formula.model
        roots = [model, *(derivative(model, name) for name in free)]
        self._negligible = Decimal(f"1E{10 - numbers.digits}")
        with numbers.in_force():
            self._evaluate = Evaluator(roots, problem.columns, numbers)

    def solution_near(self, start: Mapping[str, Decimal]) -> Truth | None:
        """None if there is no single minimum near these values."""
        values = dict(start)
        with self._numbers.in_force():
            sized = self._weighted(self._problem.observed)
            size = dot(sized, sized)
            first = last = Decimal(0)
            for count in range(_MOST_STEPS):
                fitted, residuals, slopes = self._at(values)
                downhill = [dot(column, residuals) for column in slopes]
                if count == 0:
                    normal = normal_matrix(slopes)
                    factored = Factored(normal, self._negligible)
                step = factored.solve(downhill)
                if count and dot(step, downhill) > _SLOW * last:
                    # Gauss-Newton steps shrink slowly where the residuals are large.
                    curvature = self._curvature(values, downhill, normal, size)
                    factored = Factored(curvature, self._negligible)
                    step = factored.solve(downhill)
                last = dot(step, downhill)
                if factored.dependent or not Decimal(last).is_finite():
                    return None
                first = max(first, last)
                if last <= _ENOUGH * first or last <= size * self._negligible**2:
                    scales = [(size / row[-1]).sqrt() for row in normal]
                    reach = dict(zip(self._free, scales, strict=True))
                    return Truth(values, fitted, dot(residuals, residuals), reach)
                for name, change in zip(self._free, step, strict=True):
                    values[name] += change
        return None

    def row_without_a_value(self, values: Mapping[str, Decimal]) -> int | None:
        """The first row, counted from 0, in which the model is not a number."""
        with self._numbers.in_force():
            fitted = self._evaluate(values)[0]
        return next((row for row, value in enumerate(fitted) if not value.is_finite()), None)

    def confused(self, values: Mapping[str, Decimal], digits: int) -> list[str]:
        """Parameters whose effects on the curve cancel to so many digits, or one without any."""
        with self._numbers.in_force():
            normal = normal_matrix(self._at(values)[2])
            tolerance = max(self._negligible, Decimal(f"1E{-2 * digits}"))
            factored = Factored(normal, tolerance)
            if not factored.dependent:
                return []
            last = factored.dependent[0]
            shares = factored.solve(normal[last][:last])
            sizes = [share * share * normal[at][at] for at, share in enumerate(shares)]
            others = [at for at, size in enumerate(sizes) if size > normal[last][last] / 10**8]
        return [self._free[at] for at in (*others, last)]

    def _weighted(self, column: list[Decimal]) -> list[Decimal]:
        is_weighted = self._problem.formula.sigma is not None
        return list(map(truediv, column, self._problem.sigmas)) if is_weighted else column

    def _at(
        self, values: Mapping[str, Decimal]
    ) -> tuple[list[Decimal], list[Decimal], list[list[Decimal]]]:
        self._check_time()
        fitted, *slopes = self._evaluate(values)
        residuals = self._weighted(list(map(sub, self._problem.observed, fitted)))
        return fitted, residuals, [self._weighted(column) for column in slopes]

    def _curvature(
        self,
        values: dict[str, Decimal],
        downhill: list[Decimal],
        normal: list[list[Decimal]],
        size: Decimal,
    ) -> list[list[Decimal]]:
        """The second derivatives of half the sum of squares, by differences of its slope."""
        rows = []
        for at, name in enumerate(self._free):
            change = (size / normal[at][at]).sqrt().scaleb(-self._numbers.digits // 2)
            _, residuals, slopes = self._at({**values, name: values[name] + change})
            moved = (dot(column, residuals) for column in slopes[: at + 1])
            rows.append([(a - b) / change for a, b in zip(downhill, moved, strict=False)])
        return rows
