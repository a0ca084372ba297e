"""Fitting from Python. Nothing here needs files, processes, signals or numpy."""

from __future__ import annotations

from os import PathLike
from typing import Any

from hpbasic.errors import ProgramError, UsageError
from hpbasic.fitting.basic.running import Computer, Progress
from hpbasic.fitting.curves.names import bind, read_formula
from hpbasic.fitting.curves.options import Settings, read_options
from hpbasic.fitting.curves.problem import Problem
from hpbasic.fitting.curves.report import Fit as Fit
from hpbasic.fitting.curves.solving import Solver
from hpbasic.intake.data.table import read_table
from hpbasic.numerics.registry import ArithmeticChoice


def fit(
    model: str | PathLike[str],
    data: Any = None,
    start: Settings = None,
    *,
    bounds: Settings = None,
    fix: Settings = None,
    sigma: str | float | None = None,
    rescale: bool = False,
    missing: str | float | None = None,
    arithmetic: ArithmeticChoice = "hp9830",
    timeout: float | None = None,
    progress: Progress | None = None,
    data_name: str = "the data",
) -> Fit:
    """Fit a formula such as "y = a*exp(-x/b)" to data. The options are those of `hpbasic fit`.

    `data` is a table's text or bytes, a path, rows, a dict of columns, an array or a DataFrame.
    `start`, `bounds` and `fix` are dicts, or text as on the command line. `progress(done, total)`
    is told how many rows a long fit has gone over, and `total` is 0 if that is not known.

    A fit that fails, or a fault in the data, is the result's `error`. A wrong call, such as a
    formula that cannot be read, raises `UsageError`.
    """
    computer = Computer(arithmetic, timeout, progress)
    if not isinstance(model, str):
        raise UsageError(f"a model must be a formula or a path, not {type(model).__name__}")
    options = read_options(start, bounds, fix, sigma, rescale, missing)
    written = read_formula(model, options.sigma)
    if data is None:
        raise UsageError("a formula needs data to be fitted to")
    result = Fit(written.text, computer.name)
    try:
        table = read_table(data, name=data_name)
    except ProgramError as error:
        result.error = error
        return result
    problem = Problem(bind(written, table, options), options, table)
    solver, solution = Solver(problem, computer), None
    try:
        solution = solver.solve()
    except ProgramError as error:
        result.error = error
    result.record(problem, solver, solution)
    return result
