"""One try at the true values, at one precision, and the series of tries that settles them."""

from __future__ import annotations

import time
from array import array
from collections.abc import Callable
from decimal import Decimal
from typing import Generic, NamedTuple, Protocol, TypeVar

from hpbasic.interrupts import TimedOut
from hpbasic.lab.bounds.ball import LOST, Ball, Basis, weakest

LEAST_SHOWN = 50  # digits of a true value
_LEAD = 35  # digits that a true value has beyond those of the arithmetic that it judges
# Each attempt works with this many digits more than the report shows.
SPARE_DIGITS = (50, 350, 1550, 6350, 25550)
# Work is counted, not timed, so that a report is the same on every computer. The unit is one line
# or one operation at low precision. The later attempts share BUDGET and twice the first one's work.
BUDGET = 1_000_000
_CHEAP = 60_000  # an attempt that could only turn "agreed" into "proved" is worth this much
_MOST_SPARE_WHEN_AGREED = 1550

# A difference that cannot be told from 0 is taken for 0 if it is certain to be smaller than this.
# Nothing rests on the first attempt's judgement until a later one has confirmed it.
_NEGLIGIBLE_AT_FIRST, _NEGLIGIBLE = Decimal("1E-25"), Decimal("1E-150")
_TIGHT_DIGITS = 20
_GRACE = 0.05  # seconds, in which the driver can end the run with an error that names the line


class OverBudget(Exception):
    """An attempt has used up the work that was left for it."""


class _Steps:
    """The values of a run that had no useful bound, for the next attempt to agree with."""

    def __init__(self) -> None:
        self.counts, self.checksums = array("q"), array("q")
        self.values, self.widths = array("d"), array("d")


class Attempt:
    """The precision of one run, the work that it has done, and how sure it is of its path.

    `shown` digits of a value must be certain, and `precision` digits are carried.
    """

    def __init__(self, shown: int, earlier: Attempt | None = None, budget: float = 1e300) -> None:
        self.rank: int = earlier.rank + 1 if earlier else 0
        self.shown, self.precision = shown, shown + SPARE_DIGITS[self.rank]
        self.negligible = _NEGLIGIBLE if earlier else _NEGLIGIBLE_AT_FIRST
        self.path: Basis = "proved"  # of all the decisions so far
        self.agrees = earlier is not None  # with the earlier attempt, at every step so far
        self.lines = self.operations = self.functions = 0
        self.checksum = 0  # of the numbers of the lines executed
        self.left_the_range = False  # whether a true value was too large to hold
        self.first_loss = self.last_loss = 0  # counts of lines, when a result was LOST
        self._earlier_loss = (earlier.precision, earlier.first_loss) if earlier else (0, 0)
        self._budget = budget
        self._timeout: float | None = None
        self._deadline = 0.0
        self._operation_cost, self._function_cost = _costs(self.precision)
        self._steps, self._earlier_steps = _Steps(), earlier._steps if earlier else _Steps()
        self._next_earlier = 0
        self._noted_at = -1

    def work(self, precision: int | None = None) -> float:
        """What the run has cost so far, or would have cost at another precision."""
        operation, function = _costs(precision or self.precision)
        return self.lines + self.operations * operation + self.functions * function

    def digits_needed(self) -> int:
        """A guess, if errors go on growing as they did until this attempt lost them; else 0."""
        precision, first_loss = self._earlier_loss
        if not 0 < first_loss < self.first_loss:
            return 0
        per_line = (self.precision - precision) / (self.first_loss - first_loss)
        return round(self.precision + per_line * (self.last_loss - self.first_loss))

    def limit_time(self, timeout: float | None) -> None:
        """Where there are no signals, nothing else can end a long MAT statement in time."""
        self._timeout, self._deadline = timeout, time.monotonic() + (timeout or 0) + _GRACE

    def check_budget(self) -> None:
        """Raises OverBudget if the work is spent, and TimedOut if the time is."""
        if self._timeout and time.monotonic() > self._deadline:
            raise TimedOut(f"timeout: stopped after {self._timeout:g} s")
        work = self.operations * self._operation_cost + self.functions * self._function_cost
        if self.lines + work > self._budget:
            raise OverBudget

    def begin_line(self, number: int) -> None:
        """The observer of the run calls this for each line."""
        self.lines += 1
        self.checksum = hash((self.checksum, number))
        if self.rank:
            self.check_budget()

    def doubt_path(self, basis: Basis) -> None:
        """A decision was taken on this basis, and all that follows rests on it."""
        self.path = weakest(self.path, basis)

    def note(self, result: Ball) -> None:
        """Check a line's result against the earlier attempt's, and keep it for the next."""
        if self._noted_at == self.lines:
            return
        self._noted_at = self.lines
        if result is LOST:
            self.first_loss, self.last_loss = self.first_loss or self.lines, self.lines
            return
        if self._next_earlier < len(self._earlier_steps.counts):
            self._check(result)
        if result.radius and result.radius.adjusted() > result.mid.adjusted() - _TIGHT_DIGITS:
            steps = self._steps
            steps.counts.append(self.lines)
            steps.checksums.append(self.checksum)
            steps.values.append(float(result.mid))
            steps.widths.append(float(result.width))

    def _check(self, result: Ball) -> None:
        earlier, at = self._earlier_steps, self._next_earlier
        while at < len(earlier.counts) - 1 and earlier.counts[at] < self.lines:
            at += 1
        self._next_earlier = at
        if (earlier.counts[at], earlier.checksums[at]) == (self.lines, self.checksum):
            value = float(result.mid)
            allowed = earlier.widths[at] + float(result.width) + abs(value) * 1e-15 + 1e-300
            if abs(value - earlier.values[at]) > allowed:
                self.agrees = False


def digits_to_show(arithmetic_digits: int) -> int:
    """How many digits the true values need, to judge an arithmetic that has so many."""
    return max(LEAST_SHOWN, arithmetic_digits + _LEAD)


def _costs(precision: int) -> tuple[float, float]:
    """Of one of the four operations, and of one function such as LOG."""
    return 1 + (precision / 1000) ** 1.6, 8 + (precision / 130) ** 2


class Finding(Protocol):
    """What one attempt has found out."""

    @property
    def basis(self) -> Basis:
        """The weakest basis of all that the report needs."""

    @property
    def is_final(self) -> bool:
        """Whether a higher precision cannot help, as when the run timed out."""


F = TypeVar("F", bound=Finding)


class Settled(NamedTuple, Generic[F]):
    """The finding of the last attempt that was completed, and that attempt."""

    finding: F
    attempt: Attempt
    timed_out: bool  # whether the timeout ended a later attempt


def settle(
    shown: int, run: Callable[[Attempt, F | None], F | None], expected_work: float = 0
) -> Settled[F]:
    """Repeat `run` at higher precisions until its finding is proved, or the budget is spent.

    `run` is given the attempt and the finding before it. It returns None if it timed out and has
    nothing to add. `expected_work` is that of a whole run, in case the first one ends early.
    """
    attempt = Attempt(shown)
    finding = run(attempt, None)
    assert finding is not None
    left = BUDGET + 2 * max(attempt.work(), expected_work)
    for spare in SPARE_DIGITS[1:]:
        expected = attempt.work(shown + spare)
        if finding.basis == "proved" or finding.is_final or expected > left:
            break
        if finding.basis == "agreed" and (expected > _CHEAP or spare > _MOST_SPARE_WHEN_AGREED):
            break
        if expected > 5 * _CHEAP and attempt.digits_needed() > shown + SPARE_DIGITS[-1]:
            break
        following = Attempt(shown, attempt, left)
        try:
            found = run(following, finding)
        except OverBudget:
            break
        if found is None:
            return Settled(finding, attempt, timed_out=True)
        attempt, finding = following, found
        left -= attempt.work()
    return Settled(finding, attempt, timed_out=False)
