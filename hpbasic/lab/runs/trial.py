"""One plain run: what it printed, and the path that it took."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from hpbasic.devices.printer import Printer
from hpbasic.errors import HpBasicError, ProgramError
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.transcript import Transcript
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.tree.line import Line

_LINES_REMEMBERED = 200_000

Key: TypeAlias = tuple[int, ...]  # a line, and what tells its numbers apart


class Number(NamedTuple):
    expression: str
    text: str
    value: Decimal
    row: int


class Trail(NamedTuple):
    """The lines that a run executed: the first of them, their count and a checksum of all."""

    start: Sequence[int]
    length: int
    checksum: int


class Trial(NamedTuple):
    arithmetic: str
    digits: int
    paper: list[str]
    numbers: dict[Key, Number]
    error: HpBasicError | None
    trail: Trail


class _Follower(Transcript):
    def __init__(self, printer: Printer, program: Program, most_lines: int | None) -> None:
        super().__init__(printer, program)
        self.start = array("i")
        self.length = self.checksum = 0
        self.most_lines = most_lines

    def line_begun(self, line: Line) -> None:
        if self.overfull:
            raise self.refusal()
        if self.length == self.most_lines:
            raise ProgramError(f"no end in sight after {self.length} lines")
        self.line = line
        self.length += 1
        self.checksum = hash((self.checksum, line.number))
        if self.length <= _LINES_REMEMBERED:
            self.start.append(line.number)

    def line_resumed(self, line: Line) -> None:
        self.line = line


def run_trial(
    experiment: Experiment, name: str, most_lines: int | None, station: Station | None = None
) -> Trial:
    station, arithmetic = station or experiment.station(), make_arithmetic(name)
    follower = _Follower(station.devices.printer, experiment.job.listing.program, most_lines)
    error = station.run(experiment.job, arithmetic, follower).error
    numbers: dict[Key, Number] = {
        (entry.line, entry.ordinal): Number(
            str(entry.caption), entry.text.strip(), arithmetic.to_exact(entry.value), entry.row
        )
        for entry in follower.entries
    }
    trail = Trail(follower.start, follower.length, follower.checksum)
    return Trial(name, arithmetic.digits, follower.paper, numbers, error, trail)


def paths(trial: Trial, exact: Trial) -> tuple[bool, int | None]:
    """Whether they are one, or else the line at which they part. To fail is not to part."""
    one, other = trial.trail, exact.trail
    for index, (line, exact_line) in enumerate(zip(one.start, other.start, strict=False)):
        if line != exact_line:
            return False, one.start[index - 1]
    shorter = trial if one.length < other.length else exact
    return one[1:] == other[1:] or (shorter.error is not None and one.length != other.length), None


def paired(trial: Trial, exact: Trial) -> Trial:
    """The trial, with each number under the key of its counterpart in the exact run.

    On one path, a line's numbers pair off in order. On two, they pair by their place on the paper;
    but if one paper is longer, a line that prints equally many on both has only been moved.
    """
    if paths(trial, exact)[0]:
        return trial
    moved = len(trial.paper) != len(exact.paper)
    counts, exact_counts = (Counter(key[0] for key in run.numbers) for run in (trial, exact))
    keys_by_place = dict(_places(exact))
    numbers = {}
    for place, key in _places(trial):
        in_order = moved and counts[key[0]] == exact_counts[key[0]]
        numbers[key if in_order else keys_by_place.get(place, place)] = trial.numbers[key]
    return trial._replace(numbers=numbers)


def _places(trial: Trial) -> Iterator[tuple[Key, Key]]:
    """Each number's line, row and rank in that row; and its key."""
    seen: Counter[Key] = Counter()
    for key, number in trial.numbers.items():
        seen[key[0], number.row] += 1
        yield (key[0], number.row, seen[key[0], number.row]), key
