"""The true value of a number that a report shows, and the basis on which it is known."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from hpbasic.lab.bounds.arithmetic import BallArithmetic
from hpbasic.lab.bounds.attempt import Attempt
from hpbasic.lab.bounds.ball import (
    LARGEST_EXPONENT,
    LOST,
    ONE,
    ROUGHLY,
    ZERO,
    Ball,
    Basis,
    Undecided,
    weakest,
)
from hpbasic.lab.report.marks import laid_out, same_number
from hpbasic.runtime.io.observer import Form

_GUARD_DIGITS = 3  # must be certain beyond those that are shown


class Truth(NamedTuple):
    """A true value, and the `text` that prints it. `value` is None if it is unknown or undefined.

    Within one attempt, "agreed" only means that the estimated error is small enough. The word is
    earned when `confirmed` finds the same value in the attempt before.
    """

    value: Decimal | None
    text: str
    basis: Basis


UNKNOWN = Truth(None, " unknown", "unknown")


def truth_of(balls: BallArithmetic, x: Ball, form: Form | None, held: Decimal = ZERO) -> Truth:
    """`form` says how the number is printed, if it is. `held` is what the machine has for it."""
    basis = _basis(balls, x, held.copy_abs() or ONE)
    if basis == "unknown":
        return UNKNOWN
    likely = balls.to_exact(x)
    text = laid_out(likely, form, balls.decimals) if form else ""
    # The text can only be in doubt if the ball holds a short number, or very many digits print.
    if form and x.radius and likely and (_holds_short(balls, x) or len(text) > balls.digits - 5):
        if basis == "proved" and not _prints_alike(balls, x.mid, x.radius, form):
            basis = "agreed"
        is_tie = x.width < ROUGHLY.multiply(balls.attempt.negligible, min(likely.copy_abs(), ONE))
        if basis == "agreed" and not (is_tie or _prints_alike(balls, x.mid, x.width, form)):
            return UNKNOWN
    return Truth(balls.tidy(likely), text, basis)


def on_path(truth: Truth, path: Basis) -> Truth:
    """A number is no surer than the decisions that led to its line."""
    return UNKNOWN if path == "unknown" else truth._replace(basis=weakest(truth.basis, path))


def confirmed(truth: Truth, earlier: Truth | None, digits: int) -> Truth:
    """`earlier` is the same number in the attempt before, if that agreed at every step."""
    if truth.basis != "agreed":
        return truth
    if earlier is None or earlier.basis == "unknown":
        return UNKNOWN
    if truth.value is None or earlier.value is None:
        return truth if truth.value is earlier.value else UNKNOWN
    difference = ROUGHLY.subtract(truth.value, earlier.value).copy_abs()
    return truth if difference <= ROUGHLY.scaleb(truth.value.copy_abs(), 2 - digits) else UNKNOWN


def why_unknown(last: Attempt, *, timed_out: bool) -> str:
    """A clause that says why the attempts up to the `last` have left something unknown."""
    if timed_out:
        return f"{last.precision} digits were too few, and a run with more timed out"
    if last.left_the_range:
        return f"a true value is larger than 1E{LARGEST_EXPONENT}"
    if (needed := last.digits_needed()) > 2 * last.precision:
        rounded = round(needed, 1 - len(str(needed)))
        return f"errors grow so fast that about {rounded:,} digits would be needed"
    return f"errors swamp even {last.precision} digits, and more would pass the limit on work"


def _basis(balls: BallArithmetic, x: Ball, scale: Decimal) -> Basis:
    if x is LOST:
        return "unknown"
    allowed = ROUGHLY.scaleb(x.mid.copy_abs(), -balls.digits - _GUARD_DIGITS)
    if x.radius <= allowed:
        return "proved"
    try:
        return "agreed" if x.width <= allowed or balls.side(x, scale)[0] == 0 else "unknown"
    except Undecided:
        return "unknown"


def _holds_short(balls: BallArithmetic, x: Ball) -> bool:
    reach = x.radius if x.radius.adjusted() < x.mid.adjusted() - balls.digits else x.width
    return ROUGHLY.subtract(balls.tidy(x.mid), x.mid).copy_abs() <= reach


def _prints_alike(balls: BallArithmetic, mid: Decimal, reach: Decimal, form: Form) -> bool:
    """Whether everything within `reach` of `mid` prints as the same number."""
    context = balls.context.copy()
    reach = max(reach, context.scaleb(mid.copy_abs(), 2 - context.prec))  # or it would round away
    ends = (context.add(mid, side) for side in (reach, reach.copy_negate()))
    return same_number(*(laid_out(end, form, balls.decimals) for end in ends))
