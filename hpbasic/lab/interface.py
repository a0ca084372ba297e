"""The lab from Python."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar, Unpack

from hpbasic.devices.media import Media
from hpbasic.devices.reply_source import Keyboard
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.data.inputs import Input, input_text
from hpbasic.intake.programs.sources import Source
from hpbasic.jobs import Job, RunKeywords, RunOptions
from hpbasic.lab.compare import ARITHMETICS, Comparison
from hpbasic.lab.explain import Explanation
from hpbasic.lab.report.report import Report
from hpbasic.lab.runs.batch import MACHINE, Progress
from hpbasic.lab.runs.experiment import Data, Experiment, Station, ignore, quiet_devices
from hpbasic.lab.sweep import BITS, MARKED, Sweep
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.machine import Machine

__all__ = ["Comparison", "Explanation", "Sweep", "compare", "explain", "explain_memory", "sweep"]

R = TypeVar("R", bound=Report)
_UNTITLED = "A BASIC program"


def _no_progress(done: int, total: int) -> None:
    """Nobody is waiting."""


def explain(
    source: Source, input: Input = "", arithmetic: str = MACHINE, **options: Unpack[RunKeywords]
) -> Explanation:
    """Which printed digits are wrong, and which lines lost them. Call it as `hpbasic.run`."""
    chosen, tape = make_arithmetic(arithmetic), options.pop("tape", None)

    def make(experiment: Experiment, station: Station, warn: Callable[[str], None]) -> Explanation:
        RunOptions.of(tape=tape).media.mount(station.devices, warn)
        return Explanation(experiment.job, chosen, station, experiment.title)

    return _report(make, source, input, **options)


def compare(
    source: Source,
    input: Input = "",
    arithmetics: Sequence[str] = ARITHMETICS,
    *,
    progress: Progress = _no_progress,
    **options: Unpack[RunKeywords],
) -> Comparison:
    """The printouts of several arithmetics. `progress(done, total)` is told of each run."""
    return _report(
        lambda experiment, station, _: Comparison(
            experiment, _names(arithmetics), station, progress
        ),
        source,
        input,
        **options,
    )


def sweep(
    source: Source,
    input: Input = "",
    arithmetics: Sequence[str] = MARKED,
    *,
    bits: Iterable[int] = BITS,
    progress: Progress = _no_progress,
    **options: Unpack[RunKeywords],
) -> Sweep:
    """Correct digits at each width in `bits`, with `arithmetics` marked beside them."""
    return _report(
        lambda experiment, station, _: Sweep(
            experiment, bits, _names(arithmetics), station, progress
        ),
        source,
        input,
        **options,
    )


def _names(arithmetics: Sequence[str]) -> Sequence[str]:
    return [arithmetics] if isinstance(arithmetics, str) else list(arithmetics)


def _report(
    make: Callable[[Experiment, Station, Callable[[str], None]], R],
    source: Source,
    input: Input,
    **keywords: Unpack[RunKeywords],
) -> R:
    options = RunOptions.of(**keywords)
    data = Data(partial(str, input_text(input)), "the input", options)
    found = options.read(source)
    title = _UNTITLED if isinstance(source, str) else Path(source).name
    experiment = Experiment(Job(found, options), data, title)
    warnings = [str(note) for note in found.notes]
    keyboard = data.keyboard(warnings.append)
    station = experiment.station()._replace(
        keyboard=keyboard, passed=lambda error: warnings.append(str(error))
    )
    report = make(experiment, station, warnings.append)
    if not report.error:
        keyboard.finish()
    report.warnings = warnings
    return report


def explain_memory(
    machine: Machine,
    keyboard: Keyboard,
    *,
    passed: Callable[[HpBasicError], object] = ignore,
) -> Explanation:
    """Explain a run of a copy of the program in `machine`, which is left as it is."""
    if not machine.program.lines:
        raise UsageError("there is no program to explain", hint="type one in, or LOAD it")
    devices = quiet_devices()
    Media.copied_from(machine.devices).mount(devices, ignore)
    station = Station(devices, keyboard, attended=True, passed=passed)
    return Explanation(
        Job.from_machine(machine), make_arithmetic(machine.arithmetic.name), station, _UNTITLED
    )
