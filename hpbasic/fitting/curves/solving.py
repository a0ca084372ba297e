"""Carries a fit through: chooses a start, runs the program, and checks its answer."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from functools import cached_property

from hpbasic.errors import ProgramError
from hpbasic.fitting.basic.running import Computer, Outcome, Program
from hpbasic.fitting.basic.settings import MOST_ITERATIONS
from hpbasic.fitting.curves.conditioning import Conditioned, condition
from hpbasic.fitting.curves.options import Bounds
from hpbasic.fitting.curves.problem import Problem
from hpbasic.fitting.curves.program import CurveProgram, is_large, origin_hint, range_hint
from hpbasic.fitting.curves.solution import Solution
from hpbasic.fitting.curves.starts import SAMPLE, Scout, Trial
from hpbasic.fitting.curves.truth import Checker
from hpbasic.fitting.formulas.calculus import linear_parameters
from hpbasic.fitting.formulas.evaluation import Decimals
from hpbasic.fitting.formulas.expressions import EXACT
from hpbasic.fitting.statistics import chi_square_in_sigmas

_CONVERGED, _OUT_OF_RANGE, _TOO_MANY_STEPS, _STUCK, _SINGULAR = range(5)  # F2 in curve.basic
_TRY_A_START = "give first guesses with --start, or limits with --bounds"


class Solver:
    """`program`, `start` and `printed` belong to the run that gave the answer, or that failed."""

    def __init__(self, problem: Problem, computer: Computer) -> None:
        self._problem, self._computer = problem, computer
        self.numbers = Decimals(2 * computer.digits + 26)
        self.program = Program([])
        self.printed: list[str] = []
        self.start: dict[str, Decimal] = {}
        self.start_was_found = False
        self.warnings: list[str] = []

    def solve(self) -> Solution:
        """Raises `ProgramError`, with the cause and a next step, if there is no sound answer."""
        problem = self._problem
        problem.take_rows(self.numbers, self._computer.largest_exponent // 2)
        names, bounds = problem.formula.parameters, problem.options.bounds
        if linear_parameters(problem.formula.model, names) != names:
            return self._solve_nonlinear()
        try:
            solution = self._run(self._conditioned(linear=True), {})
            start = solution.values
        except ProgramError:
            if not bounds:
                raise
            start = dict.fromkeys(names, Decimal(1)) | problem.options.start
        else:
            if all(bounds[name].clip(start[name]) == start[name] for name in bounds.keys() & names):
                return solution
        inside = {name: bounds[name].clip(start[name]) for name in bounds.keys() & names}
        return self._run(self._conditioned(linear=False), start | inside)

    def _conditioned(self, *, linear: bool) -> Conditioned:
        form = condition(self._problem, self.numbers, self._computer.literal_digits, linear=linear)
        self.warnings = form.warnings
        return form

    @cached_property
    def _scout(self) -> Scout:
        return self._new_scout(SAMPLE)

    @cached_property
    def _thorough_scout(self) -> Scout:
        """One that looks at every row."""
        if self._problem.rows <= SAMPLE:
            return self._scout
        return self._new_scout(self._problem.rows)

    def _new_scout(self, rows: int) -> Scout:
        try:
            return Scout(self._problem, rows, self._computer.time_left)
        except (ArithmeticError, ValueError):
            hint = range_hint(self._problem)
            raise ProgramError("a part of the formula is far out of range", hint=hint) from None

    def _solve_nonlinear(self) -> Solution:
        form, given = self._conditioned(linear=False), self._problem.options.start
        if not given.keys() >= set(self._scout.searched):
            trial = self._scout.search({name: float(value) for name, value in given.items()})
            if trial is None:
                raise self._undefined(dict.fromkeys(form.order, Decimal(1)) | given)
            return self._run_from_trial(form, trial)
        try:
            solution = self._run_from_given(form)
        except ProgramError as failure:
            self._computer.time_left()
            rescued = self._search_again(form, None)
            if rescued is None:
                raise
            self.warnings.append(
                f"From the given start the fit failed: {failure.detail}."
                " This answer comes from a start that was searched for."
            )
            return rescued
        better = self._search_again(form, solution) if _is_doubtful(solution) else None
        if better is None:
            return solution
        values = ", ".join(f"{each.name}={each.value:.6g}" for each in solution.parameters)
        self.warnings.append(
            f"The given start leads to a local minimum at {values}, where the sum of squares is"
            f" {solution.rss:.6g}. This better answer comes from a start that was searched for."
            " To stay near the other, use --bounds."
        )
        return better

    def _run_from_given(self, form: Conditioned) -> Solution:
        scout, options = self._scout, self._problem.options
        trial = scout.score({name: float(options.start[name]) for name in scout.searched})
        if trial and is_large(self._problem):
            return self._run_from_trial(form, scout.nearest_twin(scout.polish(trial)))
        # Of a linear parameter the program needs only the size, unless it has bounds.
        start = {name: options.bounds.get(name, Bounds()).clip(Decimal(1)) for name in scout.linear}
        start |= options.start
        if trial:
            solved = scout.rounded(trial, 0.05)
            given = options.start.keys() & options.bounds.keys()
            start |= {name: solved[name] for name in scout.linear if name not in given}
        solution = self._meaningful(self._run(form, start))
        found = scout.score({name: float(value) for name, value in solution.values.items()})
        if found and (twin := scout.nearest_twin(found)) is not found:
            return self._run_from_trial(form, twin)
        return solution

    def _run_from_trial(self, form: Conditioned, trial: Trial) -> Solution:
        scout, slack = self._scout, 0.01
        if self._problem.rows > SAMPLE:
            scout = self._thorough_scout
            trial = scout.score(trial.values) or trial
            trial = scout.polish(trial, gain=1e-13 if is_large(self._problem) else 1e-5)
            slack = 1e-15 if is_large(self._problem) else slack
        self.start_was_found = True
        start = scout.rounded(trial, slack)
        try:
            solution = self._run(form, start)
        except ProgramError:
            self._computer.time_left()
            limit = self._computer.largest_exponent * 3 // 4
            if extreme := [name for name in start if abs(start[name].adjusted()) > limit]:
                raise ProgramError(
                    f"{extreme[0]} would be about {float(start[extreme[0]]):.0e}, which takes the"
                    f" fit outside the range of {self._computer.name}",
                    hint=range_hint(self._problem),
                ) from None
            raise
        return self._meaningful(solution)

    def _search_again(self, form: Conditioned, known: Solution | None) -> Solution | None:
        """A sound answer from a searched start, if it is clearly better than the known one."""
        trial = self._scout.search({})
        if trial and known:
            everywhere = self._thorough_scout.score(trial.values)
            # The fall in S must be far more than a parameter could gain by luck.
            margin = 1 + max(12 / known.freedom, 0.02)
            trial = trial if everywhere and everywhere.rss * margin < known.truth.rss else None
        before = self.program, self.printed, self.start, self.start_was_found
        if trial:
            with suppress(ProgramError):
                return self._run_from_trial(form, trial)
            self._computer.time_left()
        self.program, self.printed, self.start, self.start_was_found = before
        return None

    def _meaningful(self, solution: Solution) -> Solution:
        if solution.explains_little:
            raise ProgramError(
                "the curve explains almost nothing: it barely beats the mean of the data"
                f" (R squared is {solution.r_squared:.2g})",
                hint=f"check the formula against a plot of the data, or {_TRY_A_START}",
            )
        return solution

    def _run(self, form: Conditioned, start: Mapping[str, Decimal]) -> Solution:
        problem, computer = self._problem, self._computer
        writer = CurveProgram(problem, form, start, computer)
        self.start = {name: start[name] for name in writer.started}
        self.program = writer.write()
        outcome = computer.run(self.program, problem.rows, passes=1 if form.terms else 0)
        self.printed = outcome.printed
        status = int(outcome["F2"])
        if status == _OUT_OF_RANGE:
            raise self._undefined(start, int(outcome["I"]) - 1)
        values = dict.fromkeys(form.order, Decimal(0))
        if status == _CONVERGED or not form.terms:
            for name, value in zip(writer.order, outcome.vector("B"), strict=True):
                values[name] = writer.value_of(name, value)
        held = [] if status else self._held(outcome, writer.order, values, form)
        free = [name for name in problem.formula.parameters if name not in held]
        at_stake = max((powers.digits_at_stake for powers in form.powers), default=0)
        numbers = Decimals(self.numbers.digits + 2 * at_stake)
        checker = Checker(problem, free, numbers, computer.time_left)
        truth = None if status else checker.solution_near(values)
        if truth is None:
            confused = checker.confused(values, max(computer.digits - 4, 2) + at_stake)
            raise self._failure(status, confused, values, is_linear=bool(form.terms))
        place, inverse, variance = writer.order.index, outcome.matrix("H"), outcome.exact("V")
        with numbers.in_force():
            scale = writer.scales
            covariances = {
                a: {b: inverse[place(a)][place(b)] * variance * scale[a] * scale[b] for b in free}
                for a in free
            }
        rss = EXACT.multiply(outcome.exact("S0"), EXACT.power(writer.unit, 2))
        iterations = None if form.terms else int(outcome["I0"])
        solution = Solution(
            problem, values, covariances, rss, iterations, truth, computer.digits, numbers
        )
        problem.check_limits(truth.values, numbers)
        self._check_digits(solution)
        return solution

    def _held(
        self, outcome: Outcome, order: list[str], values: dict[str, Decimal], form: Conditioned
    ) -> list[str]:
        """The parameters that ended on a bound. Each is given the bound's exact value."""
        bounds = self._problem.options.bounds
        if form.terms or not bounds:
            return []
        rows = dict(zip(order, outcome.matrix("P"), strict=True))
        held = [name for name in order if rows[name][6]]
        if not bounds.keys() >= set(held):
            raise ProgramError(f"{held[0]} has grown out of range", hint=range_hint(self._problem))
        for name in held:
            distances = {abs(float(end) - float(values[name])): end for end in bounds[name]}
            values[name] = distances[min(distances)]
        return held

    def _check_digits(self, solution: Solution) -> None:
        lost = [each.name for each in solution.parameters if (each.correct_digits or 0) < 0.5]
        if lost:
            raise ProgramError(
                f"rounding in {self._computer.name} has left no correct digit in {_listed(lost)}",
                hint=f"try --arithmetic decimal:{self._computer.digits + 20},"
                f" or {range_hint(self._problem)}",
            )

    def _undefined(self, start: Mapping[str, Decimal], row: int = 0) -> ProgramError:
        """Why the model cannot be computed at the start."""
        problem = self._problem
        values = dict.fromkeys(problem.formula.parameters, Decimal(1)) | dict(start)
        checker = Checker(problem, [], self.numbers, self._computer.time_left)
        undefined = checker.row_without_a_value(values)
        row = min(row, problem.rows - 1) if undefined is None else undefined
        cells = problem.cells(row, problem.formula.model)
        where = f"{problem.place(row)}: " + f"where {cells}, " * bool(cells)
        when = f" at the start {_assignments(self.start or values)}" * bool(start)
        if undefined is not None:
            return ProgramError(f"{where}the formula has no value{when}", hint=_TRY_A_START)
        return ProgramError(
            f"{where}a value is outside the range of {self._computer.name}{when}",
            hint=range_hint(problem),
        )

    def _failure(
        self, status: int, confused: list[str], values: dict[str, Decimal], *, is_linear: bool
    ) -> ProgramError:
        formula = self._problem.formula
        advice = ", or ".join(filter(None, (_TRY_A_START, origin_hint(self._problem))))
        reached = "" if is_linear else f" at {_assignments(values)}"
        if len(confused) == 1:
            return ProgramError(
                f"the curve does not change with {confused[0]}{reached}: its derivative vanishes",
                hint="remove it from the formula" if is_linear else advice,
            )
        if confused and status != _TOO_MANY_STEPS:
            return ProgramError(
                f"the data cannot tell {_listed(confused)} apart{reached}",
                hint="remove one of them or hold it with --fix. The formula's columns are"
                f" {_listed(list(formula.columns))}, and its parameters"
                f" {_listed(formula.parameters)}",
            )
        if status == _SINGULAR:
            return ProgramError(
                f"{self._computer.name} has too few digits or too little range to tell the"
                f" parameters apart{reached}",
                hint=f"try --arithmetic double, or {range_hint(self._problem)}",
            )
        causes = {
            _TOO_MANY_STEPS: f"after {MOST_ITERATIONS} iterations it was still moving",
            _STUCK: "no step lowers the sum of squares",
            _CONVERGED: "it came to rest where there is no minimum",
        }
        return ProgramError(
            f"the fit did not converge: {causes[status]}{reached}",
            hint=f"{advice}; if a parameter runs away, the data do not determine it",
        )


def _is_doubtful(solution: Solution) -> bool:
    """Whether an answer looks poor enough to be a local minimum."""
    if solution.is_exact or solution.freedom < 3:
        return False
    is_large_chi_square = chi_square_in_sigmas(float(solution.rss), solution.freedom) > 4
    return (
        solution.runs is None
        or not solution.runs.is_random
        or (solution.r_squared or 0) < 0.8
        or (solution.problem.sigmas_are_absolute and is_large_chi_square)
    )


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def _assignments(values: Mapping[str, Decimal]) -> str:
    return ", ".join(f"{name}={float(value):.6g}" for name, value in values.items())
