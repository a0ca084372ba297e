"""Derivatives of a function whose values have only the digits of one arithmetic.

mpmath takes a tiny step and makes up for the cancellation with extra digits, which these contexts
lack. Here the differences over shrinking steps are extrapolated to a step of zero (Richardson's
method), and each estimate carries an error. If no estimate is good, there is no answer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from mpmath import MPContext

_FIRST_STEP = 0.37
_SHRINK = 1.7  # Steps that halved could keep in phase with a periodic function.
_DEEPEST_EXTRAPOLATION = 8
_SAFETY = 30  # Two estimates contradict each other if they differ by this many of their errors.


class _Estimate(NamedTuple):
    error: Any
    value: Any
    size: Any  # The largest of the function's values that went into it.


def derivative(context: Any, f: Callable[[Any], Any], x: Any, order: int, direction: int) -> Any:
    """The derivative, from the side of x that `direction` gives by its sign, or else from both."""
    wide = MPContext()
    wide.prec = 2 * context.prec + 64
    estimates = list(_estimates(context, wide, f, x, order, direction))
    # A long step can miss what the function does near x, so it must agree with every shorter one.
    low, high, consistent = wide.ninf, wide.inf, []
    for each in reversed(estimates):
        low = max(low, each.value - _SAFETY * each.error)
        high = min(high, each.value + _SAFETY * each.error)
        if low > high:
            break
        consistent.append(each)
    if consistent:
        error, value, _ = min(consistent)
        tolerance = wide.root(context.eps, 4)
        if error <= tolerance * abs(value):
            return context.mpf(value)
        # A derivative of 0 has no digits of its own, so it is judged by the function's size.
        scale = consistent[-1].size / max(1, abs(wide.mpf(x))) ** order
        if abs(value) <= 2 * error <= tolerance * scale:
            return context.zero
    raise context.NoConvergence(
        f"the derivative of order {order} at {x} cannot be found with {context.dps} digits"
    )


def _estimates(
    context: Any, wide: Any, f: Callable[[Any], Any], x: Any, order: int, direction: int
) -> Iterator[_Estimate]:
    """The best estimate for each step, from the longest step to the shortest."""
    eps, centre = wide.mpf(context.eps), wide.mpf(x)
    offsets = [k * wide.sign(direction) if direction else k - order / 2 for k in range(order + 1)]
    power = 1 if direction else 2  # A difference's error is a series in this power of the step.
    step = _FIRST_STEP * min(order, 3) ** 2 * max(1, abs(centre)) * _SHRINK
    shortest = min(abs(centre) or 1, 1) * wide.root(eps, order + 2) / 100
    shortest = max(shortest, 10 * eps * abs(centre))
    above: list[Any] = []  # The previous row of Richardson's table.
    earlier = None
    while (step := step / _SHRINK) > shortest:
        try:
            points = [context.mpf(centre + step * offset) for offset in offsets]
            values = [wide.mpf(context.mpf(f(point))) for point in points]
            row = [_difference(list(map(wide.mpf, points)), values)]
        except (ArithmeticError, ValueError):  # The step leaves the function's domain.
            above, earlier = [], None
            continue
        if earlier and len({*values, *earlier}) == 1 and any(above):
            return  # The steps have become too short to change the function's value.
        for depth, coarser in enumerate(above[:_DEEPEST_EXTRAPOLATION], 1):
            row.append(row[-1] + (row[-1] - coarser) / (wide.mpf(_SHRINK) ** (power * depth) - 1))
        size = max(map(abs, values))
        noise = eps * size * (2 / step) ** order
        if len(above) > 1:
            yield min(
                _Estimate(noise + abs(value - above[k]) + abs(value - above[k - 1]), value, size)
                for k, value in enumerate(row[1 : len(above)], 1)
            )
        above, earlier = row, values


def _difference(points: list[Any], values: list[Any]) -> Any:
    """The divided difference, scaled to a derivative. It allows for points that were rounded."""
    for span in range(1, len(points)):
        values = [
            span * (values[k + 1] - values[k]) / (points[k + span] - points[k])
            for k in range(len(values) - 1)
        ]
    return values[0]
