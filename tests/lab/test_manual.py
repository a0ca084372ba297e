import doctest

from tests.support import ROOT


def test_the_python_examples_of_the_manual():
    page = ROOT / "docs" / "lab.md"
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)
