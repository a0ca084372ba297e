"""Naming the habit that spoiled a result."""

from fractions import Fraction

import pytest

from hpbasic.numerics.context import context_for
from hpbasic.numerics.habits import habits_behind

TWO = Fraction(2)


@pytest.mark.parametrize(
    ("name", "operation", "x", "y", "kinds"),
    [
        ("hp9830", "divide", 2, 3, ["chopping"]),
        ("hp9830", "divide", 1, 3, []),
        ("hp9830", "subtract", 1, ".999999999999", ["no guard digit"]),
        ("hp9830", "divide", "1.23456789013", 2, ["quirk"]),
        ("hp9830", "multiply", "1E-60", "1E-60", []),
        ("decimal:3:chop", "divide", 2, 3, ["chopping"]),
        ("decimal:3:up", "divide", 1, 3, ["chopping"]),
        ("decimal:3", "divide", 2, 3, []),
        ("ibm360", "add", 1, TWO**-22, ["wobble"]),
        ("ibm360", "add", 1, 3 * TWO**-22, ["chopping", "wobble"]),
        ("ibm360", "divide", 2, 3, ["chopping"]),
        ("ibm360", "add", 1, 1, []),
        ("cdc6600", "subtract", 1, 1 - TWO**-48, ["no guard digit"]),
        ("cray1", "subtract", 1, 1 - TWO**-48, ["no guard digit"]),
        ("cray1", "divide", ".1", ".1", ["quirk"]),
        ("applesoft", "multiply", 1, 16777217, ["quirk"]),
        ("gwbasic", "multiply", ".1", ".1", ["quirk"]),
        ("vax", "multiply", ".1", ".1", []),
    ],
)
def test_a_habit_is_named_only_when_it_did_harm(name, operation, x, y, kinds):
    context = context_for(name)
    arithmetic, operands = context.arithmetic, [context.mpf(x).value, context.mpf(y).value]
    numbers = map(arithmetic.to_exact, [*operands, getattr(arithmetic, operation)(*operands)])
    assert [each.kind for each in habits_behind(arithmetic.format, operation, *numbers)] == kinds
