from functools import cache
from pathlib import Path

import pytest

from hpbasic.intake import entries

parse_once = cache(entries.parse_line)


def pytest_collection_modifyitems(items):
    """These tests prove BASIC programs, not Python, so coverage would only slow them."""
    for item in items:
        if item.path.is_relative_to(Path(__file__).parent):
            item.add_marker(pytest.mark.no_cover)


@pytest.fixture(autouse=True)
def lines_are_parsed_once(monkeypatch):
    """Reading a long listing takes longer than most of its fits."""
    monkeypatch.setattr(entries, "parse_line", parse_once)
