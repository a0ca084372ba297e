"""Runs one analysis, and reads its figures from the program's printout."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from hpbasic.errors import ProgramError
from hpbasic.fitting.basic.running import Computer, Outcome, Program
from hpbasic.fitting.parameters import Parameter, correct_digits
from hpbasic.fitting.regress.model import Model
from hpbasic.fitting.regress.program import AnalysisProgram, unknowns_of
from hpbasic.fitting.regress.reader import Settings
from hpbasic.fitting.regress.records import Point, Records, Source
from hpbasic.fitting.statistics import NORMAL_95, student_95

_BAD_START, _TOO_MANY_STEPS, _STUCK, _SINGULAR = range(1, 5)  # F2 in regress.basic
_MODEL_FAULTS = {  # F1 in responses.basic
    1: ("the model is out of range, or has no value", "give other values of A0, or AMIN and AMAX"),
    2: ("the recursion does not converge", "lower RAF, or give other values of A0"),
    3: ("the integration does not converge", "give other values of A0"),
}
_PRINTED_NUMBER = re.compile(r"-?\d\.\d+E[-+]\d+")


class Iteration(NamedTuple):
    """With DEBUG, `normal` has the rows of the matrix C, each followed by its element of V."""

    sum_of_squares: float
    values: list[float]
    normal: list[list[float]]


class Value(NamedTuple):
    """One response at one point. `observed` is None if it is missing, and at a new point."""

    point: Point
    observed: float | None
    sigma: float
    fitted: float
    sigma_of_fitted: float


class Analysis:
    """One set of a parameter file. If `error` is not None, it has no results.

    `fitted`, `held_back` and `grid` each have a list of values for every response.
    """

    def __init__(self, number: int, settings: Settings, source: Source, computer: Computer) -> None:
        self.number, self.settings, self._computer = number, settings, computer
        self.model = Model(settings)
        self.records = Records(settings, source, self.model.variables, len(self.model.functions))
        self.unknowns = unknowns_of(settings, self.model)
        self.warnings = [*self.model.warnings, *self.records.warnings]
        self.priors = sum(each.prior is not None for each in self.unknowns)
        measured = [
            self.model.variables + at
            for at in range(len(self.records.ys))
            if settings.whole("YCOL", at + 1, default=1)
        ]
        count = sum(
            point.values[at] is not None for point in self.records.fitted for at in measured
        )
        self.freedom = count + self.priors - len(self.unknowns)
        self.error: ProgramError | None = None
        self.program = Program([])
        self.iterations: list[Iteration] = []

    def run(self) -> None:
        try:
            self._run()
        except ProgramError as error:
            self.error = ProgramError(f"set {self.number}: {error.detail}", hint=error.hint)

    def _writer(self, computer: Computer) -> AnalysisProgram:
        return AnalysisProgram(
            self.settings, self.model, self.records, self.unknowns, self.freedom, computer
        )

    def _run(self) -> None:
        records = self.records
        if self.freedom < 1 - records.predicts or not records.fitted:
            raise ProgramError(
                f"too few data points for {len(self.unknowns)} unknowns",
                hint="add records, or give some unknowns a Bayesian estimate with SIGA0",
            )
        # Long first steps follow REGRESS's own path. If they go astray, try shorter ones.
        for bold in (True, False):
            self.program = self._writer(self._computer).write(bold=bold)
            outcome = self._computer.run(self.program, len(records.fitted))
            if outcome["F2"] in (0, _BAD_START) or records.predicts:
                break
        self._read_log(outcome.printed)
        if outcome["F2"]:
            raise self._failure(outcome)
        self.values, self.sum_of_squares = outcome.vector("B"), outcome["S0"]
        self.variance, self.condition = outcome["V"], outcome["C0"]
        self.inverse = [list(map(float, row[:-1])) for row in outcome.matrix("H")]
        self.held = [bool(row[6]) for row in outcome.matrix("P")]
        self.errors = [
            None if held else (self.variance * self.inverse[at][at]) ** 0.5
            for at, held in enumerate(self.held)
        ]
        start = next(at for at, line in enumerate(outcome.printed) if line.startswith("ROWS"))
        lines = iter(outcome.printed[start + 1 :])
        self.fitted, self.held_back, self.grid = (
            self._read_values(points, lines)
            for points in (records.fitted, records.held_back, records.grid)
        )
        for each, held in zip(self.unknowns, self.held, strict=True):
            if held:
                self.warnings.append(
                    f"In set {self.number}, {each.name} ends on its limit. It has no sigma, and the"
                    " other sigmas are those with it held there."
                )

    def _read_log(self, printed: list[str]) -> None:
        count, self.iterations = len(self.unknowns), []
        log = re.split("PARAMETERS|FAILED", "\n".join(printed))[0]
        for entry in log.split("ITERATION")[1:]:
            total, *numbers = map(float, _PRINTED_NUMBER.findall(entry))
            rows = [numbers[at : at + count + 1] for at in range(count, len(numbers), count + 1)]
            self.iterations.append(Iteration(total, numbers[:count], rows))

    def _read_values(self, points: list[Point], lines: Iterator[str]) -> list[list[Value]]:
        found: list[list[Value]] = [[] for _ in self.records.ys]
        for point in points:
            for response in found:
                numbers = [float(each) for each in _PRINTED_NUMBER.findall(next(lines))]
                if not numbers:
                    self.warnings.append(f"The model has no value at {self._place(point)}.")
                    break
                observed, sigma, *fitted = numbers
                response.append(Value(point, None if sigma < 0 else observed, sigma, *fitted))
        return found

    def _place(self, point: Point) -> str:
        pairs = zip(self.records.xs, point.values, strict=False)
        return ", ".join(f"{variable.name}={value}" for variable, value in pairs)

    def _failure(self, outcome: Outcome) -> ProgramError:
        status, advice = int(outcome["F2"]), "give better values of A0, or limits AMIN and AMAX"
        if status == _BAD_START:
            point = self.records.fitted[min(int(outcome["I"]), len(self.records.fitted)) - 1]
            detail, hint = _MODEL_FAULTS[int(outcome["F1"])]
            where = f"record {point.number} ({self._place(point)})"
            return ProgramError(f"with the initial guesses, {detail} at {where}", hint=hint)
        if status == _SINGULAR:
            *others, last = self._confused(outcome)
            detail = f"the data cannot tell {', '.join(others)} and {last} apart"
            detail = detail if others else f"the model does not change with {last}"
            hint = f"simplify the function, or {advice}"
            return ProgramError(f"the matrix is singular: {detail}", hint=hint)
        cause = (
            "no step lowers S" if status == _STUCK else f"in {len(self.iterations) - 1} iterations"
        )
        return ProgramError(f"the fit fails to converge: {cause}", hint=advice)

    def _confused(self, outcome: Outcome) -> list[str]:
        """The unknown whose column was dropped, after those whose columns explain it."""
        last = int(outcome["J0"]) - 1
        triangle = [list(map(float, row)) for row in outcome.matrix("R")]
        sizes = [float(each) for each in outcome.vector("T")]
        shares = [0.0] * last
        for at in reversed(range(last)):
            known = sum(triangle[at][later] * shares[later] for later in range(at + 1, last))
            shares[at] = triangle[at][last] - known
        others = [at for at in range(last) if shares[at] ** 2 * sizes[at] > 1e-8 * sizes[last]]
        return [self.unknowns[at].name for at in (*others, last)]

    @cached_property
    def parameters(self) -> list[Parameter]:
        """To measure their correct digits, the answer is refined in a much wider arithmetic."""
        if self.error:
            return []
        reach = NORMAL_95 if self.records.predicts else student_95(self.freedom)
        found = []
        for at, (value, error) in enumerate(zip(self.values, self.errors, strict=True)):
            digits = None
            if self._true_values:
                true = self._true_values[at]
                scale = max(true.copy_abs(), Decimal(error or 0))
                digits = correct_digits(value, true, scale, self._computer.digits)
            ends = (
                None
                if error is None
                else (float(value) - reach * error, float(value) + reach * error)
            )
            found.append(
                Parameter(self.unknowns[at].name, float(value), error, digits, self.held[at], ends)
            )
        return found

    @cached_property
    def _true_values(self) -> list[Decimal]:
        """Empty if they cannot be found."""
        if self.records.predicts:
            return [each.start for each in self.unknowns]
        try:
            wide = self._computer.wider(2 * self._computer.digits + 6)
            outcome = wide.run(self._writer(wide).write(near=self.values), len(self.records.fitted))
        except ProgramError:
            return []
        return [] if outcome["F2"] else outcome.vector("B")
