"""The account of errors: which line made each, which magnified it, and what each line lost.

An operation's error is what it inherits from its operands plus its own rounding. The inherited
part is each operand's error times a slope. The slopes are those of secants, not of tangents, so the
parts add up to the whole error even when no digit is left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from math import inf
from typing import NamedTuple

from hpbasic.lab.bounds.ball import ONE, ROUGHLY, ZERO
from hpbasic.lab.digits import magnitude
from hpbasic.lab.shadow.values import NOTHING, SETTLED, Cause, Shadowed, Source, Step, figure
from hpbasic.numerics.contract import AngleUnit
from hpbasic.numerics.formats import SUMS, NumberFormat
from hpbasic.syntax.statements.control import Rem
from hpbasic.syntax.tree.line import Line

# An operand, and the factor by which its error enters the result.
Term = tuple[Shadowed, Decimal]

_MANY_SOURCES, _DIGITS_KEPT = 24, 9  # a long account drops sources that are this much smaller
_NOISE_DIGITS = 30  # an own error this much smaller than the inherited one is not real
_SHARP = 7  # with this many correct digits, a value is as large as its true value
_LEAST_GAIN = 1e-3  # digits

_add, _multiply, _fma = ROUGHLY.add, ROUGHLY.multiply, ROUGHLY.fma


class Fall(NamedTuple):
    """From the correct digits of a line's worst operand to those of its result."""

    digits: float
    before: float
    after: float
    line: Line
    cause: Cause
    gain: float  # the digits by which the line has magnified the error, and not merely added to it


class Spread(NamedTuple):
    """A sum of many terms that is much smaller than the largest of them."""

    peak: float  # log10 of the largest term
    total: Decimal


class Ledger:
    """Keeps the worst of each line only, so it does not grow as a loop runs."""

    def __init__(self, number_format: NumberFormat) -> None:
        self.most = float(number_format.digits)
        self.line = Line(0, Rem(""))  # until the first is begun
        self.execution = 0
        self.executions: defaultdict[int, int] = defaultdict(int)
        self.falls: dict[int, Fall] = {}  # in one execution
        self.drifts: dict[int, Fall] = {}  # over executions that feed on each other
        self.roundings: dict[Source, Cause] = {}  # the worst that each source has made
        self._latest: dict[int, Shadowed] = {}
        self._last_place = -magnitude(number_format.epsilon) - 1e-6  # in digits

    def enter(
        self,
        result: Shadowed,
        operation: str,
        operands: Sequence[Shadowed],
        terms: Sequence[Term],
        fault: int | None = None,
        unit: AngleUnit | None = None,
    ) -> None:
        """Account for a scalar operation. `terms` has the operands that have an error."""
        heaviest, own_digits = None, inf
        if result.error:
            heaviest, source, own_digits = self.split(result, operation, terms)
            if source and self.is_worst(source, own_digits, result):
                step = Step(0.0, operation, operands, result, fault, unit, own_digits)
                self.roundings[source] = step.cause()
            if operation in SUMS:
                x, y = operands
                result.terms, result.peak = x.terms + y.terms, max(_peak(x), _peak(y))
        elif result.ball is None and operands:
            heaviest = min(operands, key=lambda x: x.digits)
            result.errors, result.gains = heaviest.errors, heaviest.gains

        now, line = self.execution, self.line
        least = start = origin = self.most
        for x in operands:
            under_way = x.execution == now
            if not under_way and x.execution != SETTLED:
                self.settle(x)
            digits = x.digits
            least = digits if digits < least else least
            entered = x.start if under_way else digits
            start = entered if entered < start else start
        if heaviest:
            origin = heaviest.origin if heaviest.line is line else heaviest.digits
            origin = origin if origin > result.digits else result.digits
        cause = heaviest.cause if heaviest and heaviest.execution == now else None
        fall = least - result.digits
        if (fall > cause.fall) if cause else (fall > 0.0 or result.digits < start):
            cause = Step(fall, operation, operands, result, fault, unit, own_digits)
        result.execution, result.line, result.start, result.origin = now, line, start, origin
        result.cause = cause

    def split(
        self, result: Shadowed, operation: str, terms: Sequence[Term]
    ) -> tuple[Shadowed | None, Source | None, float]:
        """Give `result` its `errors` and `gains`.

        Returns the operand that brings the most error, the source of the operation's own error if
        it has one, and the digits that this error alone would leave.
        """
        errors: dict[Source, Decimal] = {}
        inherited = largest = ZERO
        heaviest = None
        for x, slope in terms:
            part = _multiply(slope, x.error)
            inherited = _add(inherited, part)
            if (size := part.copy_abs()) > largest:
                largest, heaviest = size, x
            if errors:
                known = errors.get
                for source, error in x.errors.items():
                    errors[source] = _fma(slope, error, known(source, ZERO))
            elif slope is ONE:
                errors.update(x.errors)
            else:
                errors = {source: _multiply(slope, error) for source, error in x.errors.items()}
        return heaviest, *self.close(result, operation, errors, inherited, heaviest, largest)

    def close(
        self,
        result: Shadowed,
        operation: str,
        errors: dict[Source, Decimal],
        inherited: Decimal,
        heaviest: Shadowed | None,
        largest: Decimal,
    ) -> tuple[Source | None, float]:
        """Add the operation's own error to the inherited `errors`, and give them to `result`.

        `heaviest` is the operand that brings the most error, and `largest` is how much.
        """
        own, own_digits = ROUGHLY.subtract(result.error, inherited), inf
        source: Source | None = None
        if own and not (largest and own.adjusted() < largest.adjusted() - _NOISE_DIGITS):
            if not inherited:
                own_digits = result.size - result.depth
            elif result.sharpness > _SHARP:
                own_digits = result.size - magnitude(own)
            else:
                own_digits = magnitude(ROUGHLY.subtract(result.value, own)) - magnitude(own)
            source = self.line.number, operation, own_digits < self._last_place
            errors[source] = _add(errors.get(source, ZERO), own)
        if len(errors) > _MANY_SOURCES:
            least = max(map(Decimal.copy_abs, errors.values())).adjusted() - _DIGITS_KEPT
            errors = {key: error for key, error in errors.items() if error.adjusted() >= least}
        result.errors = errors
        if heaviest and inherited and inherited.copy_abs() >= own.copy_abs():
            left = result.size - (magnitude(inherited) if source else result.depth)
            gain = heaviest.sharpness - (left if left > 0.0 else 0.0)
            result.gains = _with_gain(heaviest.gains, self.line.number, gain)
        return source, own_digits

    def is_worst(self, source: Source, own_digits: float, result: Shadowed) -> bool:
        """Whether a rounding is this source's worst so far, of those that mattered at the time."""
        known = self.roundings.get(source)
        return known is None or own_digits < min(known.own_digits, result.sharpness + 1)

    def settle(self, x: Shadowed) -> None:
        """Enter a value that has left its line: it is stored, printed or used by another."""
        x.execution = SETTLED
        line = x.line
        if line is None:
            return
        cause, x.cause = x.cause, None
        if x.terms > 3:
            self._latest[line.number] = x
        if cause is None:
            return
        for before, worst in ((x.start, self.falls), (x.origin, self.drifts)):
            digits, known = before - x.digits, worst.get(line.number)
            if digits > (known.digits if known else 0.0):
                cause = cause.cause() if isinstance(cause, Step) else cause
                worst[line.number] = Fall(
                    digits, before, x.digits, line, cause, x.gains.get(line.number, 0.0)
                )

    def spread(self, line: int, lost: float) -> Spread | None:
        """The long sum that this line added to last, if its cancelling explains `lost` digits."""
        x = self._latest.get(line)
        if x is None or x.peak - x.size < max(1.0, min(lost, self.most) - 2):
            return None
        return Spread(x.peak, figure(x).exact or ZERO)


def _peak(x: Shadowed) -> float:
    return x.peak if x.terms > 1 else x.size if x.error else magnitude(x.value)


def _with_gain(gains: Mapping[int, float], line: int, gain: float) -> Mapping[int, float]:
    """A step that shrinks the error heals the earlier gains: its own line's first, then all."""
    if -_LEAST_GAIN < gain < _LEAST_GAIN:
        return gains
    own = gains.get(line, 0.0) + gain
    if own > 0.0:
        return {**gains, line: own}
    others = sum(gains.values()) - gains.get(line, 0.0)
    if others + own <= _LEAST_GAIN:
        return NOTHING
    kept = 1.0 + own / others
    return {each: digits * kept for each, digits in gains.items() if each != line}
