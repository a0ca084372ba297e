import io
import sys

import pytest

from hpbasic.cli.progress import Meter


def shown(monkeypatch, terminal, calls):
    stream, now = io.StringIO(), [0.0]
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    with Meter("runs", lambda: now[0]) as meter:
        for now[0], done, total in calls:
            meter.show(done, total)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("terminal", "expected"),
    [
        (
            True,
            f"\r[{'#' * 15:30}] 2 of 4 runs done\r[{'#' * 22:30}] 3 of 4 runs done\r{' ' * 49}\r",
        ),
        (False, "2 of 4 runs done\n"),
    ],
)
def test_progress_is_shown_only_on_long_work(monkeypatch, terminal, expected):
    assert shown(monkeypatch, terminal, [(0.1, 1, 4), (11.0, 2, 4), (12.0, 3, 4)]) == expected


def test_an_unknown_total_has_no_bar_and_rapid_calls_are_not_drawn(monkeypatch):
    calls = [(1.0, 7, 0), (1.01, 8, 0)]
    assert shown(monkeypatch, True, calls) == f"\r7 runs done\r{' ' * 11}\r"
