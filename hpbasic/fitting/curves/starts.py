"""Looks for good starting values, in Python's floats and on a sample of the rows.

Only the parameters that do not enter linearly are searched for. For each trial of those, the
others are solved for. The search is seeded, so a fit always gives the same answer.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from itertools import combinations
from operator import mul, sub
from random import Random
from typing import NamedTuple

from hpbasic.fitting.curves.equations import Factored, normal_matrix
from hpbasic.fitting.curves.guesses import WAVES, Guesser
from hpbasic.fitting.curves.problem import Problem
from hpbasic.fitting.formulas.calculus import derivative, linear_parameters
from hpbasic.fitting.formulas.evaluation import Evaluator, Floats, dot
from hpbasic.fitting.formulas.expressions import (
    ONE,
    ZERO,
    names_in_order,
    parts_of,
    substituted,
    terms_of,
)

SAMPLE = 200  # rows
_DRAWS, _DRAWS_FOR_A_WAVE, _MOST_DRAWS = 70, 6, 4000
_DEPENDENT = 1e-13
_NO_VALUE = (ArithmeticError, ValueError)


class Trial(NamedTuple):
    rss: float
    values: dict[str, float]


class Scout:
    """Explores the sum of squares of a problem, on at most so many `rows`."""

    def __init__(self, problem: Problem, rows: int, check_time: Callable[[], object]) -> None:
        self._problem, self._check_time = problem, check_time
        self._random = Random(0)
        self._names, self._model = problem.formula.parameters, problem.formula.model
        self.linear = linear_parameters(self._model, self._names)
        self.searched = [name for name in self._names if name not in self.linear]
        self._bounds = {
            name: (float(low), float(high)) for name, (low, high) in problem.options.bounds.items()
        }
        self._wished = {name: float(value) for name, value in problem.options.start.items()}
        chosen = self._sample(rows)
        self._columns = {
            name: [float(column[row]) for row in chosen] for name, column in problem.columns.items()
        }
        self._observed = [float(problem.observed[row]) for row in chosen]
        self._weights = [1 / float(problem.sigmas[row]) for row in chosen]
        slopes = {name: derivative(self._model, name) for name in self._names}
        rest = substituted(self._model, dict.fromkeys(self.linear, ZERO))
        self._terms = Evaluator(
            [rest, *map(slopes.__getitem__, self.linear)], self._columns, Floats()
        )
        self._slopes = Evaluator([self._model, *slopes.values()], self._columns, Floats())
        angles = [part.operands[0] for part in parts_of([self._model]) if part.kind in WAVES]
        self._has_waves = any(angle.names & {*self.searched} for angle in angles)
        self._phases = [
            name
            for name in self.searched
            if any(derivative(angle, name) in (ONE, -ONE) for angle in angles)
        ]
        size = self._weighted(self._observed)
        self._noise = 1e-26 * dot(size, size)
        # The searched parameters of each term of the model's sum, such as those of one peak.
        self._groups = [
            group
            for _, term in terms_of(self._model)
            if (group := [name for name in names_in_order(term) if name in self.searched])
        ]

    def search(self, kept: Mapping[str, float]) -> Trial | None:
        """The best fit that can be found. The first draws leave the `kept` values alone."""
        waves = min(len(set(column)) for column in self._whole_variables())
        guesser = Guesser(self._model, self._columns, self._observed, waves, self._random)
        count = len(self.searched)
        draws = _DRAWS * count
        if self._has_waves:
            draws = min(draws + _DRAWS_FOR_A_WAVE * waves, _MOST_DRAWS)
        plain = self.score(dict.fromkeys(self._names, 1.0) | self._wished)
        found = [self.polish(plain)] if plain else []
        found += self._best_draws(guesser, kept, draws, 2 + count, None)
        if not found:
            found = self._best_draws(guesser, {}, 10 * draws, 2 + count, None)
        best = self._choose(found)
        # Draw some parameters again while keeping the rest, until that no longer helps.
        failures, groups = 0, self._groups if len(self._groups) > 1 else [self.searched]
        for turn in range(12 * len(groups) if count > 1 else 0):
            if not best or best.rss <= self._noise or failures >= 2 * len(groups):
                break
            group = groups[turn % len(groups)]
            others = {name: best.values[name] for name in self.searched if name not in group}
            found = self._best_draws(guesser, others, draws * len(group) // count, 3, best)
            better = self._choose([best, *found])
            failures = 0 if better and better.rss < 0.999 * best.rss else failures + 1
            best = better
        return best and self.nearest_twin(best)

    def score(self, values: Mapping[str, float]) -> Trial | None:
        """Solve for the linear parameters. None if the model has no value."""
        values = {name: self._clip(name, values[name]) for name in self.searched}
        try:
            rest, *terms = self._terms(values)
            residuals = self._weighted(list(map(sub, self._observed, rest)))
            columns = dict(zip(self.linear, map(self._weighted, terms), strict=True))
            cancelled = dot(residuals, residuals)
            while columns:
                factored = Factored(normal_matrix(list(columns.values())), _DEPENDENT)
                solution = factored.solve([dot(each, residuals) for each in columns.values()])
                solved = dict(zip(columns, solution, strict=True))
                outside = [
                    name for name in solved if self._clip(name, solved[name]) != solved[name]
                ]
                for name in outside[:1] or list(solved):
                    values[name] = value = self._clip(name, solved[name])
                    cancelled += value * value * dot(columns[name], columns[name])
                    residuals = [
                        r - value * t for r, t in zip(residuals, columns.pop(name), strict=True)
                    ]
            # Huge terms that cancel leave only rounding, which may pass for a perfect fit.
            rss = dot(residuals, residuals) + 1e-28 * cancelled
        except _NO_VALUE:
            return None
        return Trial(rss, values) if math.isfinite(rss) else None

    def polish(self, trial: Trial, steps: int = 40, gain: float = 1e-5) -> Trial:
        """Go downhill by damped steps, until S falls by less than the share `gain`."""
        damping = 1e-3
        for _ in range(steps):
            self._check_time()
            try:
                fitted, *slopes = self._slopes(trial.values)
            except _NO_VALUE:
                break
            residuals = self._weighted(list(map(sub, self._observed, fitted)))
            free = {}
            for name, column in zip(self._names, map(self._weighted, slopes), strict=True):
                pull = dot(column, residuals)
                if trial.values[name] != self._bounds.get(name, (None, None))[pull > 0]:
                    free[name] = column, pull
            normal = normal_matrix([column for column, _ in free.values()])
            for _ in range(12):
                damped = [
                    [*row[:-1], row[-1] * (1 + damping * (name not in self.linear))]
                    for name, row in zip(free, normal, strict=True)
                ]
                step = Factored(damped, _DEPENDENT).solve([pull for _, pull in free.values()])
                moved = {name: trial.values[name] + by for name, by in zip(free, step, strict=True)}
                new = self.score(trial.values | moved)
                if new and new.rss <= trial.rss:
                    break
                damping = max(8 * damping, 1e-12)
            else:
                break
            trial, last, damping = new, trial, damping / 10
            if trial.rss >= (1 - gain) * last.rss - self._noise and damping < 1e-3:
                break
        return trial

    def nearest_twin(self, trial: Trial) -> Trial:
        """Of the parameter values that give the very same curve, those nearest to the start.

        A width that is only ever squared may have either sign, and two peaks may change places.
        """
        for name in self._phases:
            trial = self._unwound(trial, name)
        for values in self._twins(trial.values):
            if self._distance(values, self.searched) < self._distance(trial.values, self.searched):
                twin = self._twin_at(trial, values)
                if twin:
                    return self.nearest_twin(twin)
        return trial

    def _twin_at(self, trial: Trial, values: Mapping[str, float]) -> Trial | None:
        twin, margin = self.score(values), 1e-7 * trial.rss + 1e6 * self._noise
        return twin if twin and abs(twin.rss - trial.rss) <= margin else None

    def _unwound(self, trial: Trial, phase: str) -> Trial:
        """Move a phase by half turns to near its start, so that amplitudes keep their signs."""
        wish, value = self._wished.get(phase, 0.0), trial.values[phase]
        turns = math.floor((value - wish) / math.pi)
        twins = [
            self._twin_at(trial, trial.values | {phase: value - count * math.pi})
            if count
            else trial
            for count in (turns, turns + 1)
        ]

        def distance(twin: Trial) -> tuple[float, float]:
            return self._distance(twin.values, self.linear) // 1, abs(twin.values[phase] - wish)

        return min(filter(None, twins), key=distance, default=trial)

    def rounded(self, trial: Trial, slack: float) -> dict[str, Decimal]:
        """The values in as few digits as keep S within the share `slack` of what it is."""
        for digits in range(3, 18):
            texts = {name: f"{value:.{digits}g}" for name, value in trial.values.items()}
            near = self.score({name: float(text) for name, text in texts.items()})
            if near and near.rss <= (1 + slack) * trial.rss + 1e10 * self._noise:
                texts |= {name: repr(near.values[name]) for name in self.linear}
                break
        bounds = self._problem.options.bounds
        found = {name: Decimal(text) for name, text in texts.items()}
        return found | {name: bounds[name].clip(found[name]) for name in bounds if name in found}

    def _sample(self, count: int) -> list[int]:
        rows = range(self._problem.rows)
        if len(rows) <= count:
            return list(rows)
        # The extremes of y keep a narrow peak in the sample.
        ranked = sorted(rows, key=self._problem.observed.__getitem__)
        return sorted({*ranked[:5], *ranked[-5:], *self._random.sample(rows, count)})

    def _whole_variables(self) -> list[list[Decimal]]:
        columns = self._problem.columns
        return [columns[name] for name in self._problem.formula.variables or columns]

    def _weighted(self, column: list[float]) -> list[float]:
        return list(map(mul, column, self._weights)) if self._problem.formula.sigma else column

    def _clip(self, name: str, value: float) -> float:
        if name not in self._bounds:
            return value
        return min(max(value, self._bounds[name][0]), self._bounds[name][1])

    def _best_draws(
        self,
        guesser: Guesser,
        kept: Mapping[str, float],
        draws: int,
        count: int,
        best: Trial | None,
    ) -> list[Trial]:
        """Score many draws, take a few steps from the better ones, and polish the best `count`."""
        likely_rows = self._worst_rows(best)
        trials = []
        for _ in range(draws):
            self._check_time()
            with suppress(*_NO_VALUE):
                values = guesser.draw(kept, likely_rows)
                for name, (low, high) in self._bounds.items():
                    if name in values and not low <= values[name] <= high:
                        is_closed = math.isfinite(high - low)
                        values[name] = (
                            self._random.uniform(low, high) if is_closed else -values[name]
                        )
                if trial := self.score(values):
                    trials.append(trial)
        trials.sort(key=lambda trial: trial.rss)
        spare = trials[2 * count : len(trials) // 2]  # These keep the field varied.
        field = trials[: 2 * count] + self._random.sample(spare, min(count, len(spare)))
        begun = sorted((self.polish(trial, 4) for trial in field), key=lambda trial: trial.rss)
        return [self.polish(trial) for trial in begun[:count]]

    def _worst_rows(self, best: Trial | None) -> list[int]:
        fitted = [sorted(self._observed)[len(self._observed) // 2]] * len(self._observed)
        if best:
            with suppress(*_NO_VALUE):
                fitted = self._slopes(best.values)[0]
        rows = sorted(range(len(fitted)), key=lambda row: -abs(self._observed[row] - fitted[row]))
        return rows[: 1 + len(rows) // 20]

    def _choose(self, trials: list[Trial]) -> Trial | None:
        """The best trial. Among equally good ones, such as aliases of a wave, the plainest."""
        least = min((trial.rss for trial in trials), default=0.0)
        equals = (trial for trial in trials if trial.rss <= 1.0001 * least + self._noise)
        return min(equals, key=lambda each: self._distance(each.values, self._names), default=None)

    def _twins(self, values: dict[str, float]) -> Iterator[dict[str, float]]:
        for count in (1, 2):
            for names in combinations(self.searched, count):
                yield values | {name: -values[name] for name in names}
        for one, other in combinations(self._groups, 2):
            if len(one) == len(other):
                swapped = zip(one + other, other + one, strict=True)
                yield values | {name: values[source] for name, source in swapped}

    def _distance(self, values: Mapping[str, float], names: list[str]) -> float:
        """From the user's start. A parameter without one had best be positive."""
        total = 0.0
        for name in names:
            if name in self._phases:
                continue
            value, wish = values[name], self._wished.get(name)
            total += (1000 if wish else 1) * (value * (wish or 1) < 0)
            if wish and value:
                total += (math.log(abs(value)) - math.log(abs(wish))) ** 2
        return round(total, 9)
