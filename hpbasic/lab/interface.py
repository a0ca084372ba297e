"""The lab from Python."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TypedDict, TypeVar, Unpack

from hpbasic.api import Input, Job, check_source, input_text, mount_tape
from hpbasic.devices.cassette import Cassette
from hpbasic.devices.reply_source import Keyboard
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.programs.sources import Source, read_source
from hpbasic.lab.compare import ARITHMETICS, Comparison
from hpbasic.lab.explain import Explanation
from hpbasic.lab.report.report import Report
from hpbasic.lab.runs.batch import MACHINE, Progress
from hpbasic.lab.runs.experiment import Data, Experiment, Station, ignore, quiet_devices
from hpbasic.lab.sweep import BITS, MARKED, Sweep
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.common import Common
from hpbasic.runtime.memory.program import Program

__all__ = ["Comparison", "Explanation", "Sweep", "compare", "explain", "explain_memory", "sweep"]

R = TypeVar("R", bound=Report)
_UNTITLED = "A BASIC program"


class Options(TypedDict, total=False):
    """The keywords of `hpbasic.run`."""

    strict: bool
    repair: bool
    listing: int | None
    file: int | None
    key: int | None
    merge: Sequence[Source]
    replies: Sequence[str]
    columns: Sequence[int | str]
    keep_going: bool
    timeout: float | None
    tape: Source | None


def _no_progress(done: int, total: int) -> None:
    """Nobody is waiting."""


def explain(
    source: Source, input: Input = "", arithmetic: str = MACHINE, **options: Unpack[Options]
) -> Explanation:
    """Which printed digits are wrong, and which lines lost them. Call it as `hpbasic.run`."""
    chosen, tape = make_arithmetic(arithmetic), options.pop("tape", None)

    def make(experiment: Experiment, station: Station, warn: Callable[[str], None]) -> Explanation:
        mount_tape(station.devices, tape, warn)
        return Explanation(experiment.job, chosen, station, experiment.title)

    return _report(make, source, input, **options)


def compare(
    source: Source,
    input: Input = "",
    arithmetics: Sequence[str] = ARITHMETICS,
    *,
    progress: Progress = _no_progress,
    **options: Unpack[Options],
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
    **options: Unpack[Options],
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
    *,
    strict: bool = False,
    repair: bool = False,
    listing: int | None = None,
    file: int | None = None,
    key: int | None = None,
    merge: Sequence[Source] = (),
    replies: Sequence[str] = (),
    columns: Sequence[int | str] = (),
    keep_going: bool = False,
    timeout: float | None = None,
    tape: Source | None = None,
) -> R:
    data = Data(partial(str, input_text(input)), "the input", replies, columns, strict)
    check_source(source)
    found = read_source(
        source, listing=listing, file=file, key=key, merge=merge, strict=strict, repair=repair
    )
    title = _UNTITLED if isinstance(source, str) else Path(source).name
    image = None if tape is None else Path(tape)
    experiment = Experiment(Job(found, keep_going, timeout), data, image, title)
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


class _Memory(Listing):
    """All that a calculator holds and RUN would use."""

    original: Machine

    def install(self, machine: Machine) -> None:
        original = self.original
        copies = {each: Program(each.lines, strict=each.strict) for each in original.programs}
        machine.main, machine.program = copies[original.main], copies[original.program]
        for key, held in original.keys.items():
            machine.keys[key] = held if isinstance(held, str) else copies[held]
        common = Common(original.arithmetic)
        common.words = list(original.common.words)
        common.save(original.variables)
        machine.common.words, machine.flags = common.words, set(original.flags)
        machine.holds_secured = original.holds_secured
        machine.lines_changed()


def explain_memory(
    machine: Machine,
    keyboard: Keyboard,
    *,
    passed: Callable[[HpBasicError], object] = ignore,
) -> Explanation:
    """Explain a run of a copy of the program in `machine`, which is left as it is."""
    if not machine.program.lines:
        raise UsageError("there is no program to explain", hint="type one in, or LOAD it")
    memory = _Memory(machine.program, [], [], [])
    memory.original = machine
    devices = quiet_devices()
    if cassette := machine.devices.cassette:
        devices.cassette = Cassette(cassette.image, cassette.name)
    station = Station(devices, keyboard, attended=True, passed=passed)
    return Explanation(Job(memory), make_arithmetic(machine.arithmetic.name), station, _UNTITLED)
