"""How a run stands beside the exact one."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any, NamedTuple

from hpbasic.errors import HpBasicError
from hpbasic.intake.text.wording import counted
from hpbasic.lab.digits import correct_digits
from hpbasic.lab.report.blocks import Paragraph
from hpbasic.lab.report.report import error_as_dict
from hpbasic.lab.runs.trial import Key, Trial, paths


class Outcome(NamedTuple):
    """`correct_digits` are the worst printed number's; a run that fails alone has none."""

    arithmetic: str
    digits: int
    correct_digits: float
    same_printout: bool
    numbers_differing: int
    same_ending: bool
    same_path: bool
    parts_at: int | None  # the line after which it goes another way, if that is known
    error: HpBasicError | None

    def as_dict(self) -> dict[str, Any]:
        changes = {"correct_digits": round(self.correct_digits, 2)}
        return {**self._asdict(), **changes, "error": error_as_dict(self.error)}

    def __str__(self) -> str:
        if self.error and not self.same_ending:
            parts = [self.error.headline]
        elif self.numbers_differing:
            parts = [f"{counted(self.numbers_differing, 'number')} wrong"]
        else:
            parts = ["right" if self.same_printout else "differs"]
        if self.error and self.same_ending:
            parts.append(
                f"ends in {self.error.headline if self.error.number else 'the same error'}"
            )
        if not self.same_path:
            parts.append(f"other path from line {self.parts_at}" if self.parts_at else "other path")
        return ", ".join(parts)


def digits_of(trial: Trial, exact: Trial, key: Key) -> float | None:
    """None unless both runs print this number."""
    if key not in trial.numbers or key not in exact.numbers:
        return None
    return correct_digits(trial.numbers[key].value, exact.numbers[key].value, float(trial.digits))


def first_difference(trial: Trial, exact: Trial) -> tuple[str | None, str | None] | None:
    """The first row in which the papers differ, from each; None is a paper that has ended."""
    papers = ([row.rstrip(" ") for row in run.paper] for run in (trial, exact))
    return next(((one, other) for one, other in zip_longest(*papers) if one != other), None)


def outcome(trial: Trial, exact: Trial) -> Outcome:
    shared = [key for key in trial.numbers if key in exact.numbers]
    differing = sum(trial.numbers[key].text != exact.numbers[key].text for key in shared)
    same_ending = _ending(trial) == _ending(exact)
    same_printout = same_ending and first_difference(trial, exact) is None
    if not same_ending or not (shared or same_printout):
        digits = 0.0
    else:
        each = (digits_of(trial, exact, key) or 0.0 for key in shared)
        digits = min(each, default=0.0 if trial.error else float(trial.digits))
    same_path, parts_at = paths(trial, exact)
    return Outcome(
        trial.arithmetic,
        trial.digits,
        digits,
        same_printout,
        differing,
        same_ending,
        same_path,
        parts_at,
        trial.error,
    )


def caveat(exact: Trial) -> list[Paragraph]:
    if exact.error is None:
        return []
    return [Paragraph(f"The exact run, in {exact.arithmetic}, fails: {exact.error}.", "lead")]


def _ending(trial: Trial) -> str | None:
    return trial.error.headline if trial.error else None
