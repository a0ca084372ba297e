"""The exact run: the program in ball arithmetic, which takes the branches of the true values."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import NamedTuple

from hpbasic.errors import HpBasicError
from hpbasic.interrupts import TimedOut
from hpbasic.lab.bounds.arithmetic import BallArithmetic
from hpbasic.lab.bounds.attempt import Attempt, settle
from hpbasic.lab.bounds.ball import Basis, Undecided, as_ball, weakest
from hpbasic.lab.bounds.truth import Truth, confirmed, on_path, truth_of, why_unknown
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.recordings import Recordings
from hpbasic.lab.runs.transcript import Entry, Stopped, Transcript, was_cut_short
from hpbasic.lab.runs.trial import Key, Number, Trial, number_of, paired, paths
from hpbasic.numerics.contract import Value
from hpbasic.runtime.memory.variables import Place
from hpbasic.syntax.tree.line import Line

_WORK_OF_A_LINE = 6  # a generous guess, in the units of the budget


class UndecidedPath(HpBasicError):
    """Ends the exact run at a decision that its precision cannot take."""


class Reference(NamedTuple):
    """The verified run. A number of `trial` that is unknown has no value, and prints as ???.

    `path` is the basis of the whole path and of the ending. If it is "unknown", `trial` holds the
    part before the doubt. `is_limit` says that the path was longer at each higher precision: the
    program waits for two numbers to become equal, which in exact arithmetic they never quite do.
    """

    trial: Trial
    path: Basis
    is_limit: bool = False
    why: str = ""  # the reason for whatever is unknown, as a clause

    @property
    def basis(self) -> Basis:
        """The weakest basis of all that the run printed."""
        return weakest(self.path, *{number.basis for number in self.trial.numbers.values()})


class _Try(NamedTuple):
    """One attempt. `raw` is as it judged itself, and `reference` as the one before confirms."""

    raw: Reference
    reference: Reference
    is_final: bool

    @property
    def basis(self) -> Basis:
        return self.reference.basis


class _Verifier(Transcript):
    def __init__(
        self,
        balls: BallArithmetic,
        experiment: Experiment,
        station: Station,
        most_lines: int,
        pulse: Callable[[int], object] | None,
    ) -> None:
        super().__init__(station.devices.printer, experiment.job.listing.program, most_lines, pulse)
        self.numbers: dict[Key, Number] = {}
        self._balls, self._attempt = balls, balls.attempt
        self._recordings = Recordings(balls.to_exact)
        balls.on_digits_taken = self._digits_taken

    def line_begun(self, line: Line) -> None:
        if self._attempt.path == "unknown":
            raise Undecided
        super().line_begun(line)
        self._attempt.begin_line(line.number)

    def value_stored(self, value: Value, place: Place) -> None:
        self._attempt.note(as_ball(value))

    def value_written(self, place: Hashable, value: Value) -> None:
        self._recordings.write(place, value)

    def value_read(self, place: Hashable, value: Value) -> Value:
        written = self._recordings.written(place, value)
        return value if written is None else written

    def number_put_on_paper(self, entry: Entry, value: Value) -> None:
        truth = on_path(truth_of(self._balls, as_ball(value), entry.form), self._attempt.path)
        number = number_of(entry, truth.value)._replace(basis=truth.basis)
        self.numbers[entry.line, entry.ordinal] = number

    def _digits_taken(self, value: Value) -> None:
        """Digits in a string can steer the program, so the path is no surer than they are."""
        if self.writes_a_string and (ball := as_ball(value)).radius:
            self._attempt.doubt_path(weakest(truth_of(self._balls, ball, None).basis, "agreed"))


def run_reference(
    experiment: Experiment,
    shown: int,
    expected_lines: int,
    most_lines: int,
    pulse: Callable[[int], object] | None = None,
) -> Reference:
    """True values to `shown` digits. `expected_lines` is the length of a run of the machine."""

    def run(attempt: Attempt, earlier: _Try | None) -> _Try | None:
        raw = _run_once(experiment, attempt, most_lines, pulse)
        if earlier and isinstance(raw.trial.error, TimedOut):
            return None
        reference = _confirmed(raw, earlier.raw if earlier and attempt.agrees else None, shown)
        stays_a_limit = reference.is_limit and earlier is not None and earlier.reference.is_limit
        is_endless = isinstance(raw.trial.error, Stopped) and attempt.path == "proved"
        is_final = isinstance(raw.trial.error, TimedOut) or is_endless or stays_a_limit
        return _Try(raw, reference, is_final)

    settled = settle(shown, run, _WORK_OF_A_LINE * expected_lines)
    reference = settled.finding.reference
    error = reference.trial.error
    if was_cut_short(error):
        why = f"the exact run did not finish ({error})"
    elif reference.is_limit:
        why = (
            "the program waits for two numbers to become equal, which takes longer "
            "at every higher precision"
        )
    else:
        why = why_unknown(settled.attempt, timed_out=settled.timed_out)
    trial = _with_unknowns_hidden(reference.trial)
    return reference._replace(trial=trial, why=why if reference.basis == "unknown" else "")


def _run_once(
    experiment: Experiment, attempt: Attempt, most_lines: int, pulse: Callable[[int], object] | None
) -> Reference:
    station, balls = experiment.station(), BallArithmetic(attempt)
    verifier = _Verifier(balls, experiment, station, most_lines, pulse)
    attempt.limit_time(experiment.job.options.timeout)
    error: HpBasicError | None
    try:
        error = station.run(experiment.job, balls, verifier).error
    except Undecided:
        attempt.doubt_path("unknown")
    if attempt.path == "unknown":
        error = UndecidedPath(f"the true path from line {verifier.line.number} is unknown")
    trial = Trial(balls.name, balls.digits, verifier.paper, verifier.numbers, error, verifier.trail)
    return Reference(trial, "unknown" if was_cut_short(error) else attempt.path)


def _confirmed(raw: Reference, earlier: Reference | None, shown: int) -> Reference:
    """Only what is proved stands alone. The rest must be the same in the `earlier` attempt."""
    trial, before, is_limit, path = raw.trial, {}, False, raw.path
    if earlier:
        before = paired(earlier.trial, trial).numbers
        both_end = "unknown" not in (earlier.path, raw.path)
        is_limit = both_end and raw.path == "agreed" and not paths(earlier.trial, trial)[0]
    if path == "agreed" and not (earlier and _end_alike(earlier, raw)):
        path = "unknown"
    numbers = {}
    for key, number in trial.numbers.items():
        truth = confirmed(_truth(number), _truth(before[key]) if key in before else None, shown)
        numbers[key] = number._replace(value=truth.value, basis=truth.basis)
    return Reference(trial._replace(numbers=numbers), path, is_limit)


def _end_alike(earlier: Reference, later: Reference) -> bool:
    """Whether two attempts ended in the same way, after the same path or the same printout."""
    one, other = earlier.trial, later.trial
    is_alike = one.trail[1:] == other.trail[1:] or one.paper == other.paper
    return earlier.path != "unknown" and is_alike and ending(one) == ending(other)


def ending(trial: Trial) -> str | None:
    """The headline of the error that ended a run, if one did."""
    return trial.error.headline if trial.error else None


def _truth(number: Number) -> Truth:
    return Truth(number.value, number.text, number.basis)


def _with_unknowns_hidden(trial: Trial) -> Trial:
    """What an attempt printed for an unknown number was a guess."""
    paper, numbers = list(trial.paper), dict(trial.numbers)
    for key, number in trial.numbers.items():
        if number.basis == "unknown":
            numbers[key] = number._replace(text="unknown")
            start, end = number.columns
            if number.row < len(paper):
                row = paper[number.row]
                hidden = ("?" * len(number.text)).rjust(end - start)
                paper[number.row] = row[:start] + hidden + row[end:]
    return trial._replace(paper=paper, numbers=numbers)


def ends_in_sight(reference: Reference) -> bool:
    """False if exact arithmetic is known to go on for much longer than the machine does."""
    return not (reference.is_limit or isinstance(reference.trial.error, Stopped))
