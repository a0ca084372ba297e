"""The fitted curve at new values of its variables."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from hpbasic.errors import UsageError
from hpbasic.fitting.charts import Plotted
from hpbasic.fitting.curves.solution import Solution
from hpbasic.fitting.formulas.evaluation import Evaluator

_CURVE_POINTS = 500


def predict(solution: Solution, positional: tuple[Any, ...], named: Mapping[str, Any]) -> Any:
    """See `Fit.predict`."""
    variables = solution.problem.formula.variables
    if (
        len(positional) == 1
        and hasattr(positional[0], "keys")
        and getattr(positional[0], "ndim", 2) == 2
    ):
        table, problem = positional[0], solution.problem
        for name in variables:
            column = problem.table.columns[problem.formula.columns[name]]
            key = next((each for each in (name, column.heading) if each in table), None)
            named = {**named, name: table[key]} if key else named
        positional = ()
    given = dict(zip(variables, positional, strict=False)) | dict(named)
    if given.keys() != set(variables) or len(positional) + len(named) != len(variables):
        raise UsageError(f"predict needs one value or list for each of: {', '.join(variables)}")
    lists = {name: each for name, each in given.items() if _is_list(each)}
    if len(lengths := {len(each) for each in lists.values()}) > 1:
        raise UsageError("the lists given to predict differ in length")
    count = max(lengths, default=1)
    try:
        columns = {
            name: [Decimal(str(value)) for value in lists.get(name, [each] * count)]
            for name, each in given.items()
        }
    except InvalidOperation:
        raise UsageError("predict needs numbers, or flat lists of numbers") from None
    found = _curve(solution, columns)
    if any(hasattr(each, "dtype") for each in lists.values()):
        import numpy

        return numpy.array(found)
    return found if lists else found[0]


def _is_list(value: Any) -> bool:
    return (
        hasattr(value, "__len__") and not isinstance(value, str) and getattr(value, "ndim", 1) > 0
    )


def _curve(solution: Solution, columns: Mapping[str, list[Decimal]]) -> list[float]:
    with solution.numbers.in_force():
        evaluate = Evaluator([solution.problem.formula.model], columns, solution.numbers)
        return [float(value) for value in evaluate(solution.truth.values)[0]]


def plotted(solution: Solution) -> Plotted:
    """What the chart shows."""
    problem, formula = solution.problem, solution.problem.formula

    def heading(name: str) -> str:
        return problem.table.columns[formula.columns[name]].heading or name

    y_label = heading(formula.response.name) if formula.response.name else formula.response_text
    x_label, xs, curve = f"fitted {y_label}", solution.truth.fitted, []
    if len(formula.variables) == 1:
        (name,) = formula.variables
        x_label, xs = heading(name), problem.columns[name]
        with solution.numbers.in_force():
            low, step = min(xs), (max(xs) - min(xs)) / _CURVE_POINTS
            grid = [low + step * at for at in range(_CURVE_POINTS + 1)]
        grid = sorted({*grid, *xs[:: 1 + len(xs) // _CURVE_POINTS]})
        heights = _curve(solution, {name: grid})
        curve = [(float(x), y) for x, y in zip(grid, heights, strict=True) if y == y]
    sigmas = [float(sigma) for sigma in problem.sigmas if formula.sigma]
    observed = [float(value) for value in problem.observed]
    return Plotted(
        x_label, y_label, list(map(float, xs)), observed, solution.residuals, sigmas, curve
    )
