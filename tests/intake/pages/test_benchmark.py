"""The benchmark's scoring, and a small run of it in the project's own fonts."""

from collections import Counter

import pytest

from tests.intake.pages.benchmark import SETS, by_hpbasic, cases, score


def test_wrong_lost_and_invented_rows_are_silent_unless_flagged():
    rows = [("A", True), ("b", False), ("C", False), ("d", True), ("E", False), ("G", False)]
    counts = score(list("ABCDEFG"), [*rows, ("X", False)])
    assert counts == {"lines": 7, "right": 4, "false_alarms": 1, "silent": 3}


@pytest.mark.slow
@pytest.mark.untraced
def test_copied_and_worn_pages_meet_the_targets():
    chosen = cases(SETS["tuning"]._replace(fonts="dots nine-pin"), 3)
    counts = sum((by_hpbasic(case, case.file()) for case in chosen), Counter())
    assert counts["right"] >= 0.97 * counts["lines"]
    assert counts["silent"] <= 0.005 * counts["lines"]
    assert counts["false_alarms"] <= 0.1 * counts["lines"]
