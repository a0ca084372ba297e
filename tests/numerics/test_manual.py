"""The Python examples in the pages on arithmetic and on the hardware's time."""

import doctest

import pytest

from tests.support import ROOT


@pytest.mark.parametrize("page", ["arithmetic.md", "hardware-time.md"])
def test_the_python_examples(page):
    failed, tried = doctest.testfile(str(ROOT / "docs" / page), False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)
