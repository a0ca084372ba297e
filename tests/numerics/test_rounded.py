"""binary:N, decimal:N and double against exact arithmetic, and at the ends of their ranges."""

import sys
from decimal import Context, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import MPContext

from hpbasic.numerics.registry import make_arithmetic
from tests.numerics.test_contract import calculate

WIDE = MPContext()
WIDE.prec = 1500
TRUE = {
    "add": WIDE.fadd, "subtract": WIDE.fsub, "multiply": WIDE.fmul, "divide": WIDE.fdiv,
    "power": WIDE.power, "sqr": WIDE.sqrt, "log": WIDE.ln, "lgt": WIDE.log10, "exp": WIDE.exp,
    "sin": WIDE.sin, "cos": WIDE.cos, "tan": WIDE.tan,
}  # fmt: skip
HALF_TURNS = {"RAD": WIDE.pi, "DEG": 180, "GRAD": 200}
UNLIMITED = ["binary:48", "decimal:20"]
ALL = [*UNLIMITED, "double"]
literals = st.builds("{}7E-{}".format, st.integers(10**58, 10**60), st.integers(59, 64))


def rounded(name, x):
    family, _, width = name.partition(":")
    if family == "decimal":
        return Context(int(width)).plus(Decimal(WIDE.nstr(x, 400)))
    return Decimal(WIDE.nstr(WIDE.fadd(x, 0, prec=int(width or 53)), 420))


@pytest.mark.parametrize(
    "name", ["binary:11", "binary:48", "binary:200", "decimal:4", "decimal:50"]
)
@settings(max_examples=15)
@given(literals, literals, st.sampled_from(list(HALF_TURNS)))
def test_results_are_correctly_rounded(name, x_text, y_text, unit):
    arithmetic = make_arithmetic(name)
    x, y = arithmetic.parse(x_text), arithmetic.parse(y_text)
    exact_x, exact_y = (WIDE.mpf(str(arithmetic.to_exact(value))) for value in (x, y))

    def check(value, true):
        assert arithmetic.to_exact(value) == rounded(name, WIDE.chop(true, 1e-300))

    check(x, WIDE.mpf(x_text))
    check(arithmetic.pi, WIDE.pi)
    for method in "add", "subtract", "multiply", "divide", "power":
        check(getattr(arithmetic, method)(x, y), TRUE[method](exact_x, exact_y))
    for method in "sqr", "log", "lgt", "exp":
        check(getattr(arithmetic, method)(x), TRUE[method](exact_x))
    radian = HALF_TURNS[unit] / WIDE.pi
    for method in "sin", "cos", "tan":
        if abs(true := TRUE[method](exact_x / radian)) < 1e300:
            check(getattr(arithmetic, method)(x, unit), true)
    check(arithmetic.atn(x, unit), WIDE.atan(exact_x) * radian)


@pytest.mark.parametrize("name", ["binary:48", "decimal:30", "double"])
@pytest.mark.parametrize("text", ["1E22", "-355", "3.14159265358979323846264338328", "1E300"])
def test_radians_are_reduced_without_loss(name, text):
    arithmetic = make_arithmetic(name)
    x = arithmetic.parse(text)
    true = WIDE.sin(WIDE.mpf(str(arithmetic.to_exact(x))))
    assert arithmetic.to_exact(arithmetic.sin(x, "RAD")) == rounded(name, true)


@pytest.mark.parametrize("name", [*ALL, "binary:5", "decimal:1000", "binary:4096"])
def test_simple_angles_are_exact(name):
    arithmetic = make_arithmetic(name)
    for method, argument, unit, result in [
        ("sin", "-30", "DEG", "-.5"),
        ("cos", "120", "DEG", "-.5"),
        ("sin", "200", "GRAD", "0"),
        ("tan", "50", "GRAD", "1"),
        ("atn", "-1", "GRAD", "-50"),
    ]:
        value = getattr(arithmetic, method)(arithmetic.parse(argument), unit)
        assert arithmetic.to_exact(value) == Decimal(result)


@pytest.mark.parametrize(
    ("name", "digits"), [("binary:5", 1), ("binary:24", 6), ("binary:48", 14), ("double", 15)]
)
def test_binary_values_are_shown_to_their_trusted_digits(name, digits):
    assert calculate(name, "divide", 2, 3)[0] == Decimal("." + "6" * (digits - 1) + "7")


@pytest.mark.parametrize("name", ALL)
def test_the_machines_limits_do_not_apply(name):
    assert calculate(name, "multiply", "1E150", "1E150") == (Decimal("1E300"), [])
    assert calculate(name, "mat_invert", [["1E-60"]], "full") == ([[Decimal("1E60")]], [])
    arithmetic = make_arithmetic(name)
    assert arithmetic.nearest(arithmetic.parse("-1E200")) == -(10**100)
    assert arithmetic.truncate(arithmetic.parse("1E200")) == 10**100


def test_wide_binary_rounds_halves_up_to_the_limit():
    arithmetic = make_arithmetic("binary:400")
    assert arithmetic.nearest(arithmetic.parse(f"{8 * 10**99}.5")) == 8 * 10**99 + 1


@pytest.mark.parametrize("name", ALL)
def test_leaving_the_range_is_a_fault(name):
    huge, tiny = ("1.7E308", "1E-320") if name == "double" else ("9E999999", "1E-999999")
    largest = calculate(name, "exp", "1E90")[0]
    assert Decimal(huge) < largest < Decimal("1E1000000")
    for call, result, fault in [
        (("add", huge, huge), largest, 100),
        (("subtract", f"-{huge}", huge), largest.copy_negate(), 100),
        (("multiply", huge, -3), largest.copy_negate(), 100),
        (("divide", 10, tiny), largest, 100),
        (("power", 10, "1E15"), largest, 100),
        (("power", -10, 10**7 + 1), largest.copy_negate(), 100),
        (("power", 2, huge), largest, 100),
        (("multiply", tiny, tiny), 0, 101),
        (("divide", tiny, huge), 0, 101),
        (("power", 10, "-1E15"), 0, 101),
    ]:
        assert calculate(name, *call) == (result, [fault]), call
    assert calculate(name, "power", -1, huge) == (1, [])


def test_double_holds_an_overflow_to_its_largest_value():
    arithmetic, faults = make_arithmetic("double"), []
    arithmetic.on_fault = faults.append
    assert arithmetic.from_int(-(10**400)) == -sys.float_info.max
    assert arithmetic.atn(5e-324, "RAD") == 5e-324
    assert arithmetic.sin(5e-324, "DEG") == 0
    assert faults == [100, 101]


@pytest.mark.parametrize("name", UNLIMITED)
def test_huge_arguments(name):
    assert calculate(name, "floor", "1E900000") == (Decimal("1E900000"), [])
    assert calculate(name, "lgt", "1E-900000") == (-900000, [])
    assert calculate(name, "sin", "1E20000", "RAD") == (0, [100])
    sine, faults = calculate(name, "sin", "1E5000", "RAD")
    assert 0 < abs(sine) < 1
    assert not faults


@pytest.mark.parametrize("name", ["binary:24", "decimal:6"])
def test_narrow_arithmetics_keep_the_random_sequence(name):
    narrow, machine = make_arithmetic(name), make_arithmetic("hp9830")
    x, state = narrow.first_seed, machine.first_seed
    for _ in range(50):
        x, state = narrow.rnd(narrow.zero, x), machine.rnd(machine.zero, state)
        assert x == narrow.parse(str(machine.to_exact(state)))


def test_any_value_can_be_the_random_state():
    arithmetic = make_arithmetic("double")
    assert arithmetic.rnd(0.0, 0.125) == 0.125 * 29 * 29 % 1


def test_split_storage_chops_in_narrow_binary():
    assert calculate("binary:24", "to_split", ".6666666") == (Decimal(".666666"), [])
