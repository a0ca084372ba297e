"""Fitting from Python. Nothing here needs files, processes, signals or numpy."""

from __future__ import annotations

from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from hpbasic.errors import ProgramError, UsageError
from hpbasic.fitting.basic.running import Computer, Progress
from hpbasic.fitting.curves.names import bind, read_formula
from hpbasic.fitting.curves.options import Settings, read_options
from hpbasic.fitting.curves.problem import Problem
from hpbasic.fitting.curves.report import Fit as Fit
from hpbasic.fitting.curves.solving import Solver
from hpbasic.intake.data.table import read_table
from hpbasic.intake.text.encoding import read_text
from hpbasic.numerics.registry import ArithmeticChoice

if TYPE_CHECKING:
    from hpbasic.fitting.regress.report import Regression


@overload
def fit(model: str, data: Any = None, start: Settings = None, **options: Any) -> Fit: ...
@overload
def fit(
    model: PathLike[str], data: Any = None, start: Settings = None, **options: Any
) -> Regression: ...
def fit(  # type: ignore[misc]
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
) -> Fit | Regression:
    """Fit a formula such as "y = a*exp(-x/b)" to data. The options are those of `hpbasic fit`.

    `data` is a table's text or bytes, a path, rows, a dict of columns, an array or a DataFrame.
    `start`, `bounds` and `fix` are dicts, or text as on the command line. `progress(done, total)`
    is told how many rows a long fit has gone over, and `total` is 0 if that is not known.

    If `model` is a path, it is a REGRESS parameter file, and `data` may be a second file.

    A fit that fails, or a fault in the data, is the result's `error`. A wrong call, such as a
    formula that cannot be read, raises `UsageError`.
    """
    computer = Computer(arithmetic, timeout, progress)
    options = read_options(start, bounds, fix, sigma, rescale, missing)
    if isinstance(model, PathLike):
        for name, value in options._asdict().items():
            if value or isinstance(value, Decimal):
                hint = "its own keywords say these things; docs/regress.md lists them"
                raise UsageError(f"--{name} does not apply to a parameter file", hint=hint)
        return _regress(Path(model), data, computer)
    if not isinstance(model, str):
        raise UsageError(f"a model must be a formula or a path, not {type(model).__name__}")
    if "=" not in model and model.lower().endswith((".par", ".parms")):
        raise UsageError(f"a str is a formula; for a parameter file, pass Path({model!r})")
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


def _regress(path: Path, data: Any, computer: Computer) -> Regression:
    from hpbasic.fitting.regress.records import data_source
    from hpbasic.fitting.regress.report import Regression

    result, text = Regression(path.name, computer.name), read_text(path)
    try:
        result.run(text, None if data is None else data_source(data), computer)
    except ProgramError as error:
        result.error = error
    return result
