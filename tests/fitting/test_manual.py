"""The Python examples of docs/fit.md. Its commands are run by tests/docs."""

import doctest

from tests.support import ROOT


def test_the_python_examples():
    page = ROOT / "docs" / "fit.md"
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)
