"""How a run stands beside the exact one."""

from __future__ import annotations

from collections.abc import Container
from itertools import zip_longest
from typing import Any, NamedTuple

from hpbasic.errors import HpBasicError
from hpbasic.intake.text.wording import counted
from hpbasic.lab.digits import correct_digits
from hpbasic.lab.report.marks import is_zero, same_number
from hpbasic.lab.report.report import error_as_dict
from hpbasic.lab.runs.reference import Reference, ending
from hpbasic.lab.runs.transcript import was_cut_short
from hpbasic.lab.runs.trial import Key, Row, Trial, paths, rows_of


class Outcome(NamedTuple):
    """`correct_digits` are the worst printed number's; a run that fails alone has none.

    A field is None if it depends on a true value or a true path that is unknown.
    """

    arithmetic: str
    digits: int
    correct_digits: float | None
    same_printout: bool | None
    numbers_differing: int
    same_ending: bool | None
    same_path: bool | None
    parts_at: int | None  # the line after which it goes another way, if that is known
    error: HpBasicError | None

    def as_dict(self) -> dict[str, Any]:
        """As the JSON shows it."""
        digits = self.correct_digits and round(self.correct_digits, 2)
        return {**self._asdict(), "correct_digits": digits, "error": error_as_dict(self.error)}

    def __str__(self) -> str:
        if self.error and not self.same_ending:
            parts = [self.error.headline]
        elif self.numbers_differing:
            parts = [f"{counted(self.numbers_differing, 'number')} wrong"]
        else:
            parts = [{True: "right", False: "differs", None: "unknown"}[self.same_printout]]
        if self.error and self.same_ending:
            parts.append(
                f"ends in {self.error.headline if self.error.number else 'the same error'}"
            )
        if self.same_path is False:
            parts.append(f"other path from line {self.parts_at}" if self.parts_at else "other path")
        return ", ".join(parts)


class Score(NamedTuple):
    """The fewest correct digits of some numbers, and how many of them print wrong.

    `digits` is None if an unknown number could be the worst. `complete` says that the run printed
    all that exact arithmetic prints there, and nothing else.
    """

    digits: float | None
    wrong: int
    unknown: int
    shared: int
    complete: bool


def digits_of(trial: Trial, exact: Trial, key: Key, most: float | None = None) -> float | None:
    """None unless both runs print this number, and its true value is known."""
    number, true = trial.numbers.get(key), exact.numbers.get(key)
    if number is None or number.value is None or true is None or true.value is None:
        return None
    return correct_digits(number.value, true.value, most or float(trial.digits))


def score(
    trial: Trial, reference: Reference, lines: Container[int] = (), most: float | None = None
) -> Score:
    """Of the numbers that `lines` print, or of all. Correct digits are counted up to `most`."""
    exact = reference.trial
    own, true = (
        {key for key in run.numbers if not lines or key[0] in lines} for run in (trial, exact)
    )
    digits, wrong = most or float(trial.digits), 0
    unknown = len(own - true) if reference.path == "unknown" else 0
    for key in own & true:
        found, text = digits_of(trial, exact, key, most), trial.numbers[key].text
        if found is None:
            unknown += 1
        elif not same_number(text, exact.numbers[key].text):
            digits, wrong = min(digits, found), wrong + 1
        elif not is_zero(text):  # A residual that rightly prints as 0 has no digits to get wrong.
            digits = min(digits, found)
    return Score(
        None if unknown and digits else digits, wrong, unknown, len(own & true), own == true
    )


def first_difference(trial: Trial, exact: Trial) -> tuple[str | None, str | None] | None:
    """The first row in which the papers differ, from each; None is a paper that has ended.

    Rows do not differ if they only write the same numbers in another way, as -0.00 and 0.00.
    """
    if trial.paper == exact.paper:
        return None
    for one, other in zip_longest(rows_of(trial), rows_of(exact), fillvalue=Row(None, "", [])):
        is_alike = (
            one.numbers
            and (one.words, len(one.numbers)) == (other.words, len(other.numbers))
            and all(map(same_number, one.numbers, other.numbers))
        )
        if one.text != other.text and not is_alike:
            return one.text, other.text
    return None


def outcome(trial: Trial, reference: Reference) -> Outcome:
    """A run that was cut short is never right, whatever it had printed by then."""
    exact, found = reference.trial, score(trial, reference)
    is_whole, is_cut = reference.path != "unknown", was_cut_short(trial.error)
    same_ending = False if is_cut else ending(trial) == ending(exact) if is_whole else None
    same_printout: bool | None = None
    if found.wrong or same_ending is False:
        same_printout = False
    elif reference.basis != "unknown":
        same_printout = first_difference(trial, exact) is None
    digits = found.digits
    if same_ending is False or (not found.shared and (same_printout is False or trial.error)):
        digits = 0.0
    elif digits and not is_whole and not (reference.is_limit and found.shared):
        digits = None
    same_path: bool | None
    same_path, parts_at = paths(trial, exact)
    if same_path and not is_whole:
        same_path = None
    return Outcome(
        trial.arithmetic,
        trial.digits,
        digits,
        same_printout,
        found.wrong,
        same_ending,
        same_path,
        parts_at,
        trial.error,
    )
