"""The benchmarks print what the firmware prints, and their checks tell right from wrong."""

import pytest

import hpbasic
from tests.benchmarks.__main__ import PROGRAMS, REPEATS, expected
from tests.benchmarks.timing import same_numbers, same_paper


@pytest.mark.parametrize("name", REPEATS)
def test_prints_as_the_firmware(name):
    assert same_paper(expected(name))(hpbasic.run(PROGRAMS / f"{name}.bas").printer)


def test_a_peer_may_differ_in_layout_but_not_in_value():
    is_right = same_numbers(" 30000    674992500\n")
    assert is_right("version 2.20\n 30000 6.7499250e+08\n")
    assert not is_right(" 30000 6.8e+08\n")
    assert not is_right("")
