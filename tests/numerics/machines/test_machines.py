"""The machines of the period against results recorded from an emulator of each."""

import csv
import operator
from fractions import Fraction
from functools import reduce

import pytest

import hpbasic
from hpbasic.numerics.context import context_for
from hpbasic.numerics.machines import cray1
from hpbasic.numerics.registry import expand_names
from tests.support import CONFORMANCE

MACHINES = expand_names(["period"])[1:]
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
TWO = Fraction(2)


def exact(text):
    """`3p-2` is three quarters."""
    mantissa, exponent = map(int, text.split("p"))
    return mantissa * TWO**exponent


@pytest.mark.untraced
@pytest.mark.parametrize("name", MACHINES)
def test_recorded_results(name):
    number = context_for(name).mpf
    with (CONFORMANCE / "period" / f"{name.replace(':', '-')}.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert len(rows) == 600
    for row in rows:
        operation, x, y = OPERATORS[row["op"]], number(exact(row["a"])), number(exact(row["b"]))
        if row["result"] == "overflow":
            with pytest.raises(OverflowError):
                operation(x, y)
        else:
            assert operation(x, y).as_fraction() == exact(row["result"]), row


@pytest.mark.parametrize(
    ("name", "x", "sign", "y", "result"),
    [
        ("ibm360", 1, "+", TWO**-21, 1),
        ("ibm360", 2, "*", 16 - TWO**-20, "31.9999847"),
        ("vax", 1, "+", TWO**-24, "1.00000012"),
        ("gwbasic", "0.1", "*", "0.1", "0.0099999998"),
        ("gwbasic", "2.2", "-", "0.1", "2.0999999"),
        ("applesoft", 1, "*", 16777217, "16777216.5"),
        ("applesoft", 16777217, "*", 1, 16777217),
        ("applesoft", 1, "-", 1 - TWO**-32, 0),
        ("cdc6600", 1, "-", 1 - TWO**-48, 0),
        ("cdc6600", 1, "-", TWO**-95, 1 - TWO**-47),
        ("cdc6600", 1, "-", TWO**-96, 1),
        ("cray1", 1, "-", 1 - TWO**-48, TWO**-47),
        ("cray1", "0.1", "/", "0.1", 1 - TWO**-48),
    ],
)
def test_known_oddities(name, x, sign, y, result):
    number = context_for(name).mpf
    assert OPERATORS[sign](number(x), number(y)).as_fraction() == number(result).as_fraction()


@pytest.mark.parametrize(("name", "total"), [("ibm360", "99.992218"), ("vax", "99.999046")])
def test_a_thousand_tenths(name, total):
    assert f"{reduce(operator.add, [context_for(name).mpf('0.1')] * 1000):.6f}" == total


def test_only_the_cdc_takes_neighbours_for_equal():
    for name, bits, equal in ("applesoft", 32, False), ("cdc6600", 48, True), ("cray1", 48, False):
        assert (context_for(name).one == 1 - TWO**-bits) == equal
    assert context_for("cdc6600").mpf("1E322") > context_for("cdc6600").mpf("-1E322")


def test_the_crays_division():
    assert cray1.reciprocal(0xCCCCCCCCCCCD) == 0xA00000000000
    numbers = [context_for("cray1").mpf(Fraction(k, 10)) for k in range(1, 101)]
    assert sum((x / x).as_fraction() != 1 for x in numbers) == 74


def test_gwbasic_misses_the_nearest_quotient_of_17_and_75():
    gwbasic, nearest = (context_for(name).mpf(17) / 75 for name in ("gwbasic", "float32"))
    assert abs(gwbasic.as_fraction() - nearest.as_fraction()) == TWO**-26


@pytest.mark.parametrize("name", MACHINES)
def test_literals_and_functions_are_rounded_to_nearest(name):
    context, wide = context_for(name), context_for("decimal:60")
    for formula in lambda c: c.mpf("0.1"), lambda c: c.sqrt(3), lambda c: c.ln(7), lambda c: c.pi:
        held, true = formula(context), formula(wide).as_fraction()
        assert abs(held.as_fraction() - true) <= TWO ** held.value[1] / 2


def test_underflow_is_silent_and_overflow_is_not():
    result = hpbasic.run("10 PRINT 1E-30*1E-30\n20 PRINT 1E30*1E30\n30 END", arithmetic="vax:d")
    assert result.printer.split()[0] == "0"
    assert (result.error.number, result.error.line) == (100, 20)
