"""The distributions behind a fit's intervals and tests."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

NORMAL_95 = 1.959963984540054
FEWEST_FOR_RUNS = 10
_RUNS_LEVEL = 0.025


def _beta_tail(x: float, a: float, b: float) -> float:
    """The regularised incomplete beta function, by its continued fraction (DLMF 8.17.22)."""
    if not 0 < x < 1:
        return float(x >= 1)
    if x > (a + 1) / (a + b + 2):
        return 1 - _beta_tail(1 - x, b, a)
    fraction = 1.0
    for m in range(30 + int(3 * math.sqrt(min(a, b) + 100)), -1, -1):
        even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
        odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        fraction = 1 + odd / (1 + even / fraction)
    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    return math.exp(a * math.log(x) + b * math.log1p(-x) - log_beta) / (a * fraction)


def student_95(freedom: int) -> float:
    """How many standard errors a 95% interval reaches to each side."""
    low, high = NORMAL_95, 13.0
    for _ in range(45):
        middle = (low + high) / 2
        outside = _beta_tail(freedom / (freedom + middle**2), freedom / 2, 0.5)
        low, high = (middle, high) if outside > 0.05 else (low, middle)
    return low


def chance_of_r_squared(r_squared: float, terms: int, freedom: int) -> float:
    """The F test: the chance that so many terms explain this much of pure noise."""
    return _beta_tail(1 - r_squared, freedom / 2, terms / 2)


def chi_square_in_sigmas(chi_square: float, freedom: int) -> float:
    """The normal deviate that is as unusual as this chi-square (Wilson and Hilferty)."""
    variance = 2 / (9 * freedom)
    return (math.cbrt(chi_square / freedom) - 1 + variance) / math.sqrt(variance)


class Runs(NamedTuple):
    """`limit` is the most runs that random signs give with a chance of at most 2.5%."""

    runs: int
    expected: float
    limit: int

    @property
    def is_random(self) -> bool:
        return self.runs > self.limit


def runs_test(residuals: Iterable[float]) -> Runs | None:
    """Count the runs of residuals with one sign. None if there are too few residuals."""
    signs = [residual > 0 for residual in residuals if residual]
    if len(signs) < FEWEST_FOR_RUNS:
        return None
    above, below = sum(signs), len(signs) - sum(signs)
    # With random signs, the chance of 2k runs is 2h, and that of 2k+1 is h(n-2k)/k.
    log_h = math.lgamma(above + 1) + math.lgamma(below + 1) - math.lgamma(len(signs) + 1)
    chance, limit = 0.0, 1
    while limit < 2 * min(above, below):
        k, is_odd = divmod(limit + 1, 2)
        chance += math.exp(log_h) * ((len(signs) - 2 * k) / k if is_odd else 2)
        if chance > _RUNS_LEVEL:
            break
        if is_odd:
            log_h += math.log((above - k) * (below - k) / k / k)
        limit += 1
    count = 1 + sum(one != other for one, other in pairwise(signs))
    return Runs(count, 1 + 2 * above * below / len(signs), limit)
