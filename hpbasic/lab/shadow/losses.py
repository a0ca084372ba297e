"""The ledger in words: what each line lost, and how each source of error rounds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from hpbasic.lab.runs.captions import shown_line
from hpbasic.lab.shadow.blame import NOTABLE_LOSS
from hpbasic.lab.shadow.causes import example, habits_in, reason, rounding, spread_reason
from hpbasic.lab.shadow.ledger import Ledger
from hpbasic.lab.shadow.values import Source
from hpbasic.numerics.formats import Habit, NumberFormat

LEAST_LOSS = 0.05  # digits; what is less would be shown as 0.0


class LineLoss(NamedTuple):
    """The digits that a line lost, from `before` to `after`, and at most `at_once` at a time.

    If the loss `builds_up` over executions that feed on each other, `before` and `after` span them
    all. `reason` is that of the worst single execution, and `sentence` that of the whole loss.
    """

    line: int
    text: str
    at_once: float
    accumulated: float
    before: float
    after: float
    builds_up: bool
    reason: str
    sentence: str
    example: str

    @property
    def digits(self) -> float:
        """The loss that the report ranks the line by."""
        return self.before - self.after


class Rounding(NamedTuple):
    """How a source makes its error, its worst operation, and the machine's habits behind that."""

    reason: str
    example: str
    habits: tuple[Habit, ...]


def losses_of(ledger: Ledger, number_format: NumberFormat) -> Iterator[LineLoss]:
    """One for each line that lost enough to show."""
    for line, fall in ledger.falls.items():
        drift = ledger.drifts.get(line, fall)
        accumulated = max(drift.digits if ledger.executions[line] > 1 else 0.0, fall.digits)
        if accumulated < LEAST_LOSS:
            continue
        builds_up = accumulated >= max(fall.digits + NOTABLE_LOSS / 2, NOTABLE_LOSS)
        why = sentence = reason(fall.cause, number_format)
        shown = "" if builds_up else example(fall.cause, number_format.digits)
        if builds_up and (spread := ledger.spread(line, drift.digits)):
            sentence = spread_reason(spread)
        elif builds_up:
            times = ledger.executions[line]
            sentence = f"rounds again and again, and the errors add up over {times} executions"
            if drift.gain > drift.digits / 2:
                sentence = f"builds on its own result, and errors grow over {times} executions"
        whole = drift if builds_up else fall
        span = whole.before, whole.after
        text = shown_line(whole.line)
        yield LineLoss(line, text, fall.digits, accumulated, *span, builds_up, why, sentence, shown)


def roundings_of(ledger: Ledger, number_format: NumberFormat) -> dict[Source, Rounding]:
    """For each source of error."""
    return {
        source: Rounding(
            rounding(cause, number_format),
            example(cause, number_format.digits),
            tuple(habits_in(cause, number_format)),
        )
        for source, cause in ledger.roundings.items()
    }
