"""One plain run in one arithmetic, and how its numbers pair off with those of another run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from hpbasic.errors import HpBasicError
from hpbasic.lab.bounds.ball import Basis
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.transcript import Entry, Trail, Transcript
from hpbasic.numerics.contract import Value
from hpbasic.numerics.registry import make_arithmetic

Key: TypeAlias = tuple[int, ...]  # a line, and what tells its numbers apart


class Number(NamedTuple):
    """A number on the paper. Only in the exact run can `value` be None, if it is unknown."""

    expression: str
    text: str
    value: Decimal | None
    row: int
    columns: tuple[int, int]
    basis: Basis = "proved"


class Trial(NamedTuple):
    """What a run printed, how it ended, and its path."""

    arithmetic: str
    digits: int
    paper: list[str]
    numbers: dict[Key, Number]
    error: HpBasicError | None
    trail: Trail


class Row(NamedTuple):
    """A row of the paper: its text, the `words` around its numbers without blanks, and those."""

    text: str | None
    words: str
    numbers: list[str]


def number_of(entry: Entry, value: Decimal | None) -> Number:
    """The number that an entry put on the paper."""
    columns = entry.column, entry.column + len(entry.text)
    return Number(str(entry.caption), entry.text.strip(), value, entry.row, columns)


class _Collector(Transcript):
    to_exact: Callable[[Value], Decimal]
    numbers: dict[Key, Number]

    def number_put_on_paper(self, entry: Entry, value: Value) -> None:
        self.numbers[entry.line, entry.ordinal] = number_of(entry, self.to_exact(value))


def run_trial(
    experiment: Experiment,
    name: str,
    most_lines: int | None,
    station: Station | None = None,
    pulse: Callable[[int], object] | None = None,
) -> Trial:
    """Run in the arithmetic `name`; unseen, unless a `station` is given."""
    station, arithmetic = station or experiment.station(), make_arithmetic(name)
    program = experiment.job.listing.program
    collector = _Collector(station.devices.printer, program, most_lines, pulse)
    collector.to_exact, collector.numbers = arithmetic.to_exact, {}
    error = station.run(experiment.job, arithmetic, collector).error
    return Trial(
        name, arithmetic.digits, collector.paper, collector.numbers, error, collector.trail
    )


def paths(trial: Trial, exact: Trial) -> tuple[bool, int | None]:
    """Whether they are one, or else the line at which they part. To fail is not to part."""
    one, other = trial.trail, exact.trail
    if one[1:] == other[1:]:
        return True, None
    for index, (line, exact_line) in enumerate(zip(one.start, other.start, strict=False)):
        if line != exact_line:
            return False, one.start[index - 1]
    shorter = trial if one.length < other.length else exact
    return shorter.error is not None and one.length != other.length, None


def paired(trial: Trial, exact: Trial) -> Trial:
    """The trial, with each number under the key of its counterpart in the exact run.

    On one path, a line's numbers pair off in order. On two, they pair by their place on the paper;
    but if one paper is longer, a line that prints equally many on both has only been moved. What is
    left pairs off with a number that another line prints in the same place, among the same words.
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
    spare = {spot: key for spot, key in _spots(exact, exact.numbers) if key not in numbers}
    renamed = {
        key: spare.get(spot, key)
        for spot, key in _spots(trial, numbers)
        if key not in exact.numbers
    }
    return trial._replace(numbers={renamed.get(key, key): each for key, each in numbers.items()})


def rows_of(trial: Trial) -> Iterator[Row]:
    """The paper, with each row taken apart."""
    by_row: dict[int, list[Number]] = {}
    for number in trial.numbers.values():
        by_row.setdefault(number.row, []).append(number)
    for index, row in enumerate(trial.paper):
        numbers, words = by_row.get(index, []), row
        for start, end in (number.columns for number in reversed(numbers)):
            words = f"{words[:start]}#{words[end:]}"
        yield Row(row.rstrip(" "), words.replace(" ", ""), [number.text for number in numbers])


def _spots(trial: Trial, numbers: dict[Key, Number]) -> Iterator[tuple[tuple[int, int, str], Key]]:
    """Each number's row, its rank in that row and the row's words; and its key."""
    words, seen = [row.words for row in rows_of(trial)], Counter[int]()
    for key, number in numbers.items():
        seen[number.row] += 1
        if number.row < len(words):
            yield (number.row, seen[number.row], words[number.row]), key


def _places(trial: Trial) -> Iterator[tuple[Key, Key]]:
    """Each number's line, row and rank in that row; and its key."""
    seen: Counter[Key] = Counter()
    for key, number in trial.numbers.items():
        seen[key[0], number.row] += 1
        yield (key[0], number.row, seen[key[0], number.row]), key
