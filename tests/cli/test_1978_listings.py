"""The two listings of Open-File Report 78-876, against the firmware's printouts."""

import pytest

from tests.support import SHARED, needs_shared, paper

pytestmark = needs_shared
LISTINGS = SHARED / "listings"


def run(command, data, *options):
    source = LISTINGS / f"{data.partition('-')[0]}.bas"
    return command("run", source, *options, stdin=(LISTINGS / f"{data}.in").read_text())


@pytest.mark.parametrize("options", [[], ["--strict"]])
@pytest.mark.parametrize("data", ["program1", "program2", "program1-narrow"])
def test_printout(command, data, options):
    done = run(command, data, *options)
    assert (done.status, done.err) == (0, "")
    assert paper(done.out) == paper((LISTINGS / f"{data}.out").read_text())


def test_rounding_makes_a_sum_of_squares_negative(command):
    done = run(command, "program1-fails")
    assert (done.status, done.out) == (1, "")
    assert done.err.startswith("ERROR 52 IN LINE 250\n")


def test_two_hundred_bits_give_the_exact_answers(command):
    assert "SSE=     0.12478" in run(command, "program1", "--arithmetic", "binary:200").out
    narrow = run(command, "program1-narrow", "--arithmetic", "binary:200").out
    assert all(b in narrow for b in ("695.21", "-3093.86", "-1331.97", "1719.71", "764.72"))
