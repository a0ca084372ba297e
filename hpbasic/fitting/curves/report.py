"""The report of a formula's fit, which is also what `hpbasic.fit` returns."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from hpbasic.errors import HpBasicError, ProgramError
from hpbasic.fitting.charts import fit_chart
from hpbasic.fitting.curves.prediction import plotted, predict
from hpbasic.fitting.curves.problem import Problem
from hpbasic.fitting.curves.solution import Solution
from hpbasic.fitting.curves.solving import Solver
from hpbasic.fitting.parameters import Parameter
from hpbasic.fitting.statistics import FEWEST_FOR_RUNS, chi_square_in_sigmas
from hpbasic.lab.report.blocks import Block, Column, Heading, Paragraph, Table, TextBlock
from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.report.report import Report, error_as_dict

_MOST_CORRELATIONS = 6


class Fit(Report):
    """A formula fitted to data. If the fit failed, `error` says why and `parameters` is empty.

    `fit["a"]` is the value of a parameter. `program` is the BASIC program that did the work, with
    the data in it, and `printer` is what that printed.
    """

    def __init__(self, title: str, arithmetic: str) -> None:
        super().__init__(title, None)
        self.arithmetic = arithmetic
        self._subtitle = f"A least-squares fit in {arithmetic} arithmetic"
        self.parameters: list[Parameter] = []
        self.program = self.printer = ""
        self.program_holds_data = True
        self.rows = self.skipped = 0
        self.rss: float | None = None
        self._problem: Problem | None = None
        self._solution: Solution | None = None
        self._start = ""

    def record(self, problem: Problem, solver: Solver, solution: Solution | None) -> None:
        """Take in what became of the problem."""
        self._problem, self._solution = problem, solution
        self.rows, self.skipped = problem.rows, problem.skipped
        self.program, self.program_holds_data = solver.program.text, not solver.program.replies
        self.printer = "".join(f"{line}\n" for line in solver.printed)
        self.sources = [
            ("Formula", problem.formula.text),
            ("Data", PurePath(problem.table.name).name),
        ]
        self.warnings += [*problem.table.warnings, *problem.formula.warnings]
        self.warnings += [*problem.warnings, *solver.warnings]
        if solution:
            self.parameters, self.rss = solution.parameters, float(solution.rss)
            self.warnings += _doubts(solution, self.arithmetic)
            if solver.start_was_found and solver.start:
                self._start = ", ".join(f"{n}={float(v):.12g}" for n, v in solver.start.items())

    @property
    def converged(self) -> bool:
        return self._solution is not None

    @property
    def values(self) -> dict[str, float]:
        """The value of each parameter. Raises the fit's `error` if it failed."""
        return {each.name: each.value for each in self._solved.parameters}

    @property
    def errors(self) -> dict[str, float | None]:
        """The standard error of each parameter."""
        return {each.name: each.error for each in self._solved.parameters}

    @property
    def covariance(self) -> list[list[float]]:
        """In the order of `parameters`, with NaN for those that have no error."""
        table, errors = self._solved.covariances, self.errors
        known = {name for name, error in errors.items() if error is not None}
        return [
            [float(table[one][other]) if {one, other} <= known else math.nan for other in errors]
            for one in errors
        ]

    @property
    def residuals(self) -> list[float]:
        """The data less the curve, for each row that was used."""
        return list(self._solved.residuals)

    def __getitem__(self, name: str) -> float:
        return self.values[name]

    def predict(self, /, *values: Any, **named: Any) -> Any:
        """The right side of the formula at new values of its columns.

        Call it as `predict(2.5)`, `predict([1, 2, 3])`, `predict(x=1, z=[2, 3])` or with a dict or
        a DataFrame. It gives a float, a list, or an array for arrays.
        """
        return predict(self._solved, values, named)

    def svg(self) -> str:
        """The data, the curve and the residuals."""
        return self._chart().svg()

    @property
    def _solved(self) -> Solution:
        if self._solution is None:
            raise self.error or ProgramError("there is no fit")
        return self._solution

    def as_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = {
            "converged": self.converged,
            "rows": self.rows,
            "skipped": self.skipped,
            "rss": self.rss,
            "parameters": [each.as_dict() for each in self.parameters],
        }
        if self._problem:
            found["formula"] = self._problem.formula.text
            found["columns"] = list(self._problem.formula.columns)
            found["fixed"] = {name: float(v) for name, v in self._problem.options.fix.items()}
        if self._solution:
            found |= _statistics(self._solution)
        return found | {
            "arithmetic": self.arithmetic,
            "warnings": self.warnings,
            "error": error_as_dict(self.error),
        }

    def _text_blocks(self) -> Iterator[TextBlock]:
        yield Paragraph(self.title, "lead")
        if self._solution:
            yield from self._results(self._solution)
            yield from _quality(self._solution)
        else:
            yield from self._failure(self.error)

    def _page_blocks(self) -> Iterator[Block]:
        if self._solution:
            yield from self._results(self._solution)
            yield self._chart()
            yield Heading("How well it fits")
            yield from _quality(self._solution)
        else:
            yield from self._failure(self.error)
            if self.error and self.error.hint:
                yield Paragraph(f"What to try: {self.error.hint}.")

    def _chart(self) -> Chart:
        return fit_chart(self.title, plotted(self._solved))

    def _failure(self, error: HpBasicError | None) -> Iterator[TextBlock]:
        yield Paragraph(f"There is no answer: {error}.")
        if self._problem:
            yield Paragraph(_names(self._problem))

    def _results(self, solution: Solution) -> Iterator[TextBlock]:
        if solution.iterations is None:
            method = (
                f"It is linear in its parameters, and was solved directly in {self.arithmetic}."
            )
        else:
            start = f" from {self._start}, a start that was searched for" * bool(self._start)
            steps = _counted(solution.iterations, "iteration")
            method = f"It converged in {self.arithmetic} after {steps}{start}."
        skipped = f", and skips {self.skipped} with a missing value" * bool(self.skipped)
        yield Paragraph(f"The fit uses {_counted(self.rows, 'row')}{skipped}. {method}")
        yield Paragraph(_names(solution.problem))
        titles = ("value", "standard error", "95% interval", "correct digits")
        columns = [Column("parameter", "name"), *(Column(title, "number") for title in titles)]
        yield Table(columns, [_row(each) for each in self.parameters])
        yield Paragraph(
            "The correct digits are those that the arithmetic got right, as measured against the"
            " true least-squares solution. The standard error says what the data can tell.",
            "aside",
        )


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def _names(problem: Problem) -> str:
    formula, columns = problem.formula, problem.table.columns
    data = []
    for name, at in formula.columns.items():
        heading = columns[at].heading or f"column {at + 1}"
        data.append(heading if heading.startswith(name) else f"{name} = {heading}")
    fixed = ", ".join(f"{name}={value}" for name, value in problem.options.fix.items())
    return (
        f"Data: {', '.join(data)}. Parameters: {', '.join(formula.parameters)}."
        + f" Fixed: {fixed}." * bool(fixed)
    )


def _row(parameter: Parameter) -> list[str]:
    name, value, error, digits, on_bound, interval = parameter
    shown = f"{value:.{min(max(math.ceil(digits or 0), 3), 15)}g}"
    if error is None or interval is None:
        return [name, shown, "on its bound" if on_bound else "not known", "", f"{digits}"]
    # The ends of the interval must differ, however large the value is beside its error.
    needed = 3 + int(math.log10(abs(value)) - math.log10(error)) if value and error else 0
    places = min(max(needed, 4), max(math.ceil(digits or 0), 4), 15)
    ends = " to ".join(f"{end:#.{places}g}".rstrip(".") for end in interval)
    return [name, shown, f"{error:.4g}", ends, f"{digits}"]


def _statistics(solution: Solution) -> dict[str, Any]:
    variance = float(solution.rss) / solution.freedom if solution.freedom else None
    is_weighted, runs = solution.problem.formula.sigma is not None, solution.runs
    return {
        "degrees_of_freedom": solution.freedom,
        "residual_sd": None if is_weighted or variance is None else math.sqrt(variance),
        "reduced_chi_square": variance if is_weighted else None,
        "r_squared": solution.r_squared,
        "r_squared_about": "mean" if solution.is_about_mean else "zero",
        "weighted": is_weighted,
        "correlations": [
            {"parameters": [one, other], "correlation": correlation}
            for one, other, correlation in solution.strong_correlations()
        ],
        "runs": runs
        and {
            "count": runs.runs,
            "expected": runs.expected,
            "limit": runs.limit,
            "random": runs.is_random,
        },
        "iterations": solution.iterations,
    }


def _quality(solution: Solution) -> Iterator[Paragraph]:
    problem, figures = solution.problem, _statistics(solution)
    freedom = _counted(solution.freedom, "degree") + " of freedom"
    if not solution.freedom:
        scatter = "There are only as many rows as parameters, so nothing tests the curve."
    elif figures["weighted"]:
        scatter = (
            f"Chi-square is {float(solution.rss):.6g} on {freedom}, so the reduced chi-square is"
            f" {figures['reduced_chi_square']:.6g}. The standard errors "
            + ("take the sigmas as true." if problem.sigmas_are_absolute else "are scaled by it.")
        )
    else:
        scatter = (
            f"The residual standard deviation is {figures['residual_sd']:.6g}, from a sum of"
            f" squares of {float(solution.rss):.6g} on {freedom}."
        )
    if solution.r_squared is not None:
        about = "the weighted mean" if figures["weighted"] else "the mean"
        scatter += (
            f" R squared is {solution.r_squared:.6f}, {'un' * (not figures['weighted'])}weighted"
            f" and about {about if solution.is_about_mean else 'zero'}."
        )
    yield Paragraph(scatter)
    if pairs := solution.strong_correlations():
        shown = [f"{one} with {other} ({r:.4f})" for one, other, r in pairs[:_MOST_CORRELATIONS]]
        more = f", and {len(pairs) - len(shown)} more pairs" * (len(pairs) > len(shown))
        yield Paragraph(
            f"Strongly correlated: {', '.join(shown)}{more}."
            " Keep all their digits if you copy them."
        )
    if runs := solution.runs:
        verdict = (
            "That is not too few, so they show no trend."
            if runs.is_random
            else "That is too few to be random, so the formula misses a pattern in the data."
        )
        yield Paragraph(
            f"The residuals form {_counted(runs.runs, 'run')} of one sign, where chance gives"
            f" about {runs.expected:.0f}. {verdict}"
        )
    elif solution.is_exact:
        yield Paragraph("The curve goes through every point, so there is no runs test.")
    else:
        yield Paragraph(f"There is no runs test, which needs {FEWEST_FOR_RUNS} residuals.")


def _doubts(solution: Solution, arithmetic: str) -> Iterator[str]:
    """Warnings about an answer that stands."""
    for each in solution.parameters:
        if each.on_bound:
            yield (
                f"{each.name} is on its bound, {each.value:.12g}. It has no standard error, and"
                " the other errors are those with it held there."
            )
    if solution.explains_little:
        rival = "the mean of the data" if solution.is_about_mean else "a constant 0"
        yield f"The fit explains almost nothing: it barely beats {rival}."
    if solution.problem.sigmas_are_absolute and solution.freedom:
        reduced = float(solution.rss) / solution.freedom
        if chi_square_in_sigmas(float(solution.rss), solution.freedom) > 4 and reduced > 2:
            yield (
                f"The reduced chi-square is {reduced:.3g}, so the formula or the sigmas are wrong,"
                " and the standard errors are too small. --rescale scales them to the scatter."
            )
    rounded = [
        each.name
        for each in solution.parameters
        if (each.correct_digits or 0) < 3
        or (
            each.error
            and not solution.is_exact
            and abs(each.value - float(solution.truth.values[each.name])) > each.error / 3
        )
    ]
    if rounded:
        yield (
            f"Rounding in {arithmetic} has disturbed {', '.join(rounded)}. For a better answer,"
            f" add --arithmetic decimal:{solution.digits + 20}."
        )
