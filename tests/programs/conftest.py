from functools import cache

import pytest

from hpbasic.intake import entries

parse_once = cache(entries.parse_line)


@pytest.fixture(autouse=True)
def lines_are_parsed_once(monkeypatch):
    """Reading a long listing takes longer than most of its fits."""
    monkeypatch.setattr(entries, "parse_line", parse_once)
