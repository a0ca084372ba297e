"""The lab from Python: for a program's source, for a job, and for what a machine holds."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TypeAlias, TypeVar, Unpack

from hpbasic.devices.media import Media
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.data.inputs import Input, input_text
from hpbasic.intake.programs.sources import Source
from hpbasic.jobs import Job, RunKeywords, RunOptions
from hpbasic.lab.compare import ARITHMETICS, Comparison
from hpbasic.lab.explain import Explanation
from hpbasic.lab.expressions import expression_job
from hpbasic.lab.report.report import Report
from hpbasic.lab.runs.batch import MACHINE, Progress, no_progress
from hpbasic.lab.runs.experiment import Data, Experiment, Station, Typed, Warnings, quiet_devices
from hpbasic.lab.sweep import BITS, MARKED, Goal, Sweep
from hpbasic.numerics.registry import ArithmeticChoice
from hpbasic.runtime.events import ignore
from hpbasic.runtime.machine import Machine

__all__ = ["Comparison", "Explanation", "Sweep", "compare", "explain", "sweep"]

R = TypeVar("R", bound=Report)
Arithmetics: TypeAlias = ArithmeticChoice | Iterable[ArithmeticChoice]
Passed: TypeAlias = Callable[[HpBasicError], object]
_UNTITLED = "A BASIC program"


def explain(
    source: Source,
    input: Input = "",
    arithmetic: ArithmeticChoice = MACHINE,
    *,
    watch: str | Iterable[str] = (),
    progress: Progress = no_progress,
    **options: Unpack[RunKeywords],
) -> Explanation:
    """Which printed digits are wrong, and which lines are to blame. Call it as `hpbasic.run`.

    `watch` names variables to follow. `progress(done, total)` is told of the lines executed.
    """
    job, data, title = _read(source, input, options)
    return explain_job(job, data, title, arithmetic=arithmetic, watch=watch, progress=progress)


def compare(
    source: Source,
    input: Input = "",
    arithmetics: Arithmetics = ARITHMETICS,
    *,
    progress: Progress = no_progress,
    **options: Unpack[RunKeywords],
) -> Comparison:
    """The printouts of several arithmetics. `progress(done, total)` is told of each run."""
    return compare_job(*_read(source, input, options), arithmetics=arithmetics, progress=progress)


def sweep(
    source: Source,
    input: Input = "",
    arithmetics: Arithmetics = MARKED,
    *,
    bits: Iterable[int] = BITS,
    line: int | Iterable[int] | None = None,
    digits: float | None = None,
    progress: Progress = no_progress,
    **options: Unpack[RunKeywords],
) -> Sweep:
    """Correct digits at each width in `bits`, with `arithmetics` marked beside them.

    With `line`, only the numbers printed there count. With `digits`, a width is enough if every
    number has that many correct digits; otherwise they must all print right.
    """
    return sweep_job(
        *_read(source, input, options),
        arithmetics=arithmetics,
        bits=bits,
        line=line,
        digits=digits,
        progress=progress,
    )


def explain_job(
    job: Job,
    replies: Data | Typed,
    title: str = _UNTITLED,
    *,
    arithmetic: ArithmeticChoice = MACHINE,
    watch: str | Iterable[str] = (),
    progress: Progress = no_progress,
    passed: Passed = ignore,
) -> Explanation:
    """`explain` for a job. As in `run`, what the program stores is saved to the job's media."""

    def make(experiment: Experiment, station: Station, warnings: Warnings) -> Explanation:
        job.options.media.mount(station.devices, warnings.add)
        return Explanation(experiment, arithmetic, station, progress, watch)

    return _report(make, job, replies, title, passed)


def compare_job(
    job: Job,
    replies: Data | Typed,
    title: str = _UNTITLED,
    *,
    arithmetics: Arithmetics = ARITHMETICS,
    progress: Progress = no_progress,
    passed: Passed = ignore,
) -> Comparison:
    """`compare` for a job. `passed` is told of each error that the first run goes on from."""

    def make(experiment: Experiment, station: Station, _: Warnings) -> Comparison:
        experiment.with_media(station.devices)
        return Comparison(experiment, _several(arithmetics), station, progress)

    return _report(make, job, replies, title, passed)


def sweep_job(
    job: Job,
    replies: Data | Typed,
    title: str = _UNTITLED,
    *,
    arithmetics: Arithmetics = MARKED,
    bits: Iterable[int] = BITS,
    line: int | Iterable[int] | None = None,
    digits: float | None = None,
    progress: Progress = no_progress,
    passed: Passed = ignore,
) -> Sweep:
    """`sweep` for a job."""
    goal = Goal.of(line, digits)

    def make(experiment: Experiment, station: Station, _: Warnings) -> Sweep:
        experiment.with_media(station.devices)
        return Sweep(experiment, bits, _several(arithmetics), station, progress, goal)

    return _report(make, job, replies, title, passed)


def memory_job(machine: Machine, expression: str | None = None) -> Job:
    """A job for a copy of the program in `machine`, or for an `expression` of its variables.

    The machine, its cassettes and its disc are left as they are.
    """
    options = RunOptions(media=Media.copied_from(machine.devices))
    if expression is not None:
        return expression_job(machine, expression, options)
    if not machine.program.lines:
        raise UsageError("there is no program to explain", hint="type one in, or LOAD it")
    return Job.from_machine(machine, options)


def _several(arithmetics: Arithmetics) -> Iterable[ArithmeticChoice]:
    is_one = isinstance(arithmetics, str) or not isinstance(arithmetics, Iterable)
    return [arithmetics] if is_one else arithmetics  # type: ignore[list-item,return-value]


def _read(source: Source, input: Input, keywords: RunKeywords) -> tuple[Job, Data, str]:
    options = RunOptions.of(**keywords)
    data = Data(partial(str, input_text(input)), "the input", options)
    if isinstance(input, PathLike):
        data.origin = Path(input).name
    job = Job(options.read(source), options)
    return job, data, Path(source).name if isinstance(source, PathLike) else _UNTITLED


def _report(
    make: Callable[[Experiment, Station, Warnings], R],
    job: Job,
    replies: Data | Typed,
    title: str,
    passed: Passed,
) -> R:
    """Set the first run up, and give the report its warnings."""
    experiment = Experiment(job, replies, title, "" if title == _UNTITLED else title)
    warnings = Warnings(job.listing)

    def note(error: HpBasicError) -> None:
        warnings.add(error)
        passed(error)

    data = replies.keyboard(warnings.add) if isinstance(replies, Data) else None
    keyboard = replies if isinstance(replies, Typed) else data
    assert keyboard
    report = make(experiment, Station(quiet_devices(), keyboard, replies.attended, note), warnings)
    if data and not report.error:
        data.finish()
    report.warnings = list(warnings)
    return report
