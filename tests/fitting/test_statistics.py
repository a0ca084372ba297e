"""The distributions, against scipy and against counting."""

from itertools import combinations

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from hpbasic.fitting.statistics import chance_of_r_squared, runs_test, student_95


@pytest.mark.parametrize("freedom", [1, 2, 5, 30, 1000, 50_000])
def test_students_t_and_the_f_test(freedom):
    assert student_95(freedom) == approx(stats.t.ppf(0.975, freedom), rel=1e-7)
    for r_squared in (0, 1e-4, 0.05, 0.6):
        f = r_squared / 3 / ((1 - r_squared) / freedom)
        assert chance_of_r_squared(r_squared, 3, freedom) == approx(stats.f.sf(f, 3, freedom))


@pytest.mark.parametrize("signs", ["+++++-----", "+-+-+-+-+-+-", "+--------+", "++---++---++-"])
def test_the_runs_test_against_every_arrangement_of_the_signs(signs):
    def runs(marks):
        return 1 + np.count_nonzero(np.diff(marks))

    above, places = np.array([sign == "+" for sign in signs]), np.arange(len(signs))
    counts = np.array([runs(np.isin(places, each)) for each in combinations(places, above.sum())])
    limit = max(count for count in places if np.mean(counts <= count) <= 0.025)
    assert runs_test(above - 0.5) == (runs(above), approx(counts.mean()), limit)
