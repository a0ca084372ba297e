"""A checked answer, with its statistics."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import combinations

from hpbasic.fitting.curves.problem import Problem
from hpbasic.fitting.curves.truth import Truth
from hpbasic.fitting.formulas.calculus import derivative, linear_parameters
from hpbasic.fitting.formulas.evaluation import Decimals, dot
from hpbasic.fitting.formulas.expressions import EXACT
from hpbasic.fitting.parameters import Parameter, correct_digits
from hpbasic.fitting.statistics import NORMAL_95, Runs, chance_of_r_squared, runs_test, student_95

_STRONG_CORRELATION = 0.95


@dataclass
class Solution:
    """`values`, `rss` and `covariances` are the machine's. Those on a bound have no covariance."""

    problem: Problem
    values: dict[str, Decimal]
    covariances: dict[str, dict[str, Decimal]]
    rss: Decimal
    iterations: int | None  # None for a linear model
    truth: Truth
    digits: int  # of the arithmetic
    numbers: Decimals

    @property
    def freedom(self) -> int:
        return self.problem.rows - len(self.covariances)

    @property
    def has_errors(self) -> bool:
        return self.problem.sigmas_are_absolute or self.freedom > 0

    @cached_property
    def is_linear(self) -> bool:
        formula = self.problem.formula
        return linear_parameters(formula.model, formula.parameters) == formula.parameters

    @cached_property
    def parameters(self) -> list[Parameter]:
        is_absolute = self.problem.sigmas_are_absolute
        reach = NORMAL_95 if is_absolute or not self.freedom else student_95(self.freedom)
        found = []
        with self.numbers.in_force():
            for name in self.problem.formula.parameters:
                value, true = self.values[name], self.truth.values[name]
                is_free = name in self.covariances
                error = self.covariances[name][name].sqrt() if is_free and self.has_errors else None
                scale = max(abs(true), error or Decimal(0))
                natural = self.truth.reach.get(name, Decimal(0))
                if self.is_exact and abs(true) < natural.scaleb(2 - self.digits):
                    scale = natural  # A value of 0 with an error of 0 has no digits of its own.
                found.append(
                    Parameter(
                        name,
                        float(value),
                        None if error is None else float(error),
                        correct_digits(value, true, scale, self.digits),
                        not is_free,
                        None
                        if error is None
                        else (
                            float(value) - reach * float(error),
                            float(value) + reach * float(error),
                        ),
                    )
                )
        return found

    @cached_property
    def residuals(self) -> list[float]:
        """From the true solution, whose curve no rounding of the parameters has disturbed."""
        with self.numbers.in_force():
            pairs = zip(self.problem.observed, self.truth.fitted, strict=True)
            return [float(observed - fitted) for observed, fitted in pairs]

    @cached_property
    def is_exact(self) -> bool:
        """Whether the residuals are no larger than the arithmetic's rounding errors."""
        with self.numbers.in_force():
            scale = self._sum_of_squares(about_mean=True) or self._sum_of_squares(about_mean=False)
            return self.truth.rss <= scale.scaleb(2 - 2 * min(self.digits, 15)) and (
                self.digits > 8 or self.truth.rss <= scale.scaleb(-16)
            )

    @cached_property
    def is_about_mean(self) -> bool:
        """A linear model without a constant term is measured against zero instead."""
        formula = self.problem.formula
        slopes = (derivative(formula.model, name) for name in formula.parameters)
        return not self.is_linear or any(not slope.names for slope in slopes)

    @cached_property
    def r_squared(self) -> float | None:
        with self.numbers.in_force():
            total = self._sum_of_squares(self.is_about_mean)
            return float(1 - self.truth.rss / total) if total else None

    @property
    def explains_little(self) -> bool:
        """Whether the curve barely beats the mean, by no more than luck could give."""
        terms = len(self.covariances) - self.is_about_mean
        if self.r_squared is None or self.freedom < 1 or not self.problem.formula.variables:
            return False
        adjusted = 1 - (1 - self.r_squared) * (self.freedom + terms) / self.freedom
        is_luck = chance_of_r_squared(self.r_squared, max(terms, 1), self.freedom) > 1e-4
        return adjusted < 0.3 and self.r_squared < 0.5 and is_luck

    @cached_property
    def runs(self) -> Runs | None:
        """In the order of x if there is one x, and otherwise in that of the file."""
        if self.is_exact:
            return None
        order = list(range(self.problem.rows))
        if len(variables := self.problem.formula.variables) == 1:
            order.sort(key=self.problem.columns[variables[0]].__getitem__)
        return runs_test(self.residuals[row] for row in order)

    def strong_correlations(self) -> list[tuple[str, str, float]]:
        """Pairs of parameters, the most strongly correlated first."""
        found, table = [], self.covariances
        with self.numbers.in_force():
            for one, other in combinations(table, 2):
                product = table[one][one] * table[other][other]
                correlation = float(table[one][other] / product.sqrt()) if product else 0
                if abs(correlation) >= _STRONG_CORRELATION:
                    found.append((one, other, math.copysign(min(abs(correlation), 1), correlation)))
        return sorted(found, key=lambda pair: -abs(pair[2]))

    def _sum_of_squares(self, about_mean: bool) -> Decimal:
        weights = [1 / sigma**2 for sigma in self.problem.sigmas]
        first = self.problem.observed[0] * about_mean
        values = [EXACT.subtract(value, first) for value in self.problem.observed]
        mean = dot(weights, values) / sum(weights) * about_mean
        return Decimal(dot(weights, [(value - mean) ** 2 for value in values]))
