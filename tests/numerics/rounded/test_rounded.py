"""The rounded arithmetics against exact arithmetic, numpy, and the ends of their ranges."""

import decimal
import sys
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np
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
MODES = {
    "even": (decimal.ROUND_HALF_EVEN, "n"), "away": (decimal.ROUND_HALF_UP, "n"),
    "chop": (decimal.ROUND_DOWN, "d"), "up": (decimal.ROUND_CEILING, "c"),
    "down": (decimal.ROUND_FLOOR, "f"),
}  # fmt: skip
UNLIMITED = ["binary:48", "decimal:20"]
ALL = [*UNLIMITED, "double"]
literals = st.builds("{}7E-{}".format, st.integers(10**58, 10**60), st.integers(59, 64))


def rounded(name, x):
    family, _, width = name.partition(":")
    if family == "decimal":
        return Context(int(width)).plus(Decimal(WIDE.nstr(x, 400)))
    return Fraction(*WIDE.fadd(x, 0, prec=int(width or 53)).as_integer_ratio())


@pytest.mark.parametrize(
    "name", ["binary:11", "binary:48", "binary:200", "decimal:4", "decimal:50"]
)
@settings(max_examples=15)
@given(literals, literals, st.sampled_from(list(HALF_TURNS)))
def test_results_are_correctly_rounded(name, x_text, y_text, unit):
    arithmetic = make_arithmetic(name)
    x, y = arithmetic.parse(x_text), arithmetic.parse(y_text)
    exact_x, exact_y = (WIDE.mpf(str(arithmetic.to_exact(value))) for value in (x, y))

    def check(value, true, *, small=False):
        assert arithmetic.to_exact(value) == rounded(
            name, true if abs(true) > 1e-300 or small else WIDE.zero
        )

    check(x, WIDE.mpf(x_text))
    check(arithmetic.pi, WIDE.pi)
    for method in "add", "subtract", "multiply", "divide", "power":
        true = TRUE[method](exact_x, exact_y)
        check(getattr(arithmetic, method)(x, y), true, small=method == "power")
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
def test_the_trusted_digits_of_binary_formats(name, digits):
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


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("width", ["binary:5", "binary:30", "decimal:1", "decimal:3", "decimal:25"])
@settings(max_examples=8)
@given(literals, literals, st.sampled_from(["", "-"]))
def test_each_mode_rounds_as_mpmath_and_decimal_do(width, mode, x_text, y_text, sign):
    arithmetic = make_arithmetic(f"{width}:{mode}")
    x, y = arithmetic.parse(x_text), arithmetic.parse(sign + y_text)
    exact_x, exact_y = (WIDE.mpf(str(arithmetic.to_exact(value))) for value in (x, y))
    places = int(width.partition(":")[2])

    def check(value, true):
        if width.startswith("decimal"):
            expected = Context(places, MODES[mode][0]).plus(Decimal(WIDE.nstr(true, 400)))
        else:  # mpmath has no mode for ties away from zero, so they are pushed that way first.
            true = WIDE.fadd(true, WIDE.ldexp(true, -1400) * (mode == "away"))
            near = WIDE.fadd(true, 0, prec=places, rounding=MODES[mode][1])
            expected = Fraction(*near.as_integer_ratio())
        assert arithmetic.to_exact(value) == expected

    check(y, WIDE.mpf(sign + y_text))
    check(arithmetic.pi, WIDE.pi)
    for method in "add", "subtract", "multiply", "divide", "power":
        check(getattr(arithmetic, method)(x, y), TRUE[method](exact_x, exact_y))
    for method in "sqr", "log", "lgt", "exp":
        check(getattr(arithmetic, method)(x), TRUE[method](exact_x))
    for method in "sin", "cos", "tan":
        check(getattr(arithmetic, method)(y, "RAD"), TRUE[method](exact_y))
    check(arithmetic.power(y, arithmetic.from_int(-3)), exact_y**-3)


@pytest.mark.parametrize("mode", ["chop", "up", "down"])
@pytest.mark.parametrize("width", ["binary:24", "decimal:6"])
def test_directed_modes_leave_exact_results_alone(width, mode):
    for *call, result in [
        ("sin", 30, "DEG", ".5"), ("cos", -240, "DEG", "-.5"), ("tan", 135, "DEG", -1),
        ("atn", 1, "DEG", 45), ("power", 16, ".75", 8), ("lgt", 100000, 5), ("sqr", 144, 12),
        ("power", -1, 100001, -1),
    ]:  # fmt: skip
        assert calculate(f"{width}:{mode}", *call) == (Decimal(result), [])


def test_directed_modes_see_a_difference_far_beyond_the_last_digit():
    assert calculate("decimal:3:chop", "sin", "1E-90", "RAD")[0] == Decimal("9.99E-91")
    assert calculate("decimal:3:up", "exp", "1E-900")[0] == Decimal("1.01")
    assert calculate("decimal:3:down", "cos", "1E-90", "DEG")[0] == Decimal(".999")
    arithmetic = make_arithmetic("binary:5:up")
    assert arithmetic.to_exact(
        arithmetic.add(arithmetic.one, arithmetic.parse("1E-900"))
    ) == Decimal("1.0625")


@pytest.mark.parametrize(("mode", "result"), [("even", "1.2"), ("away", "1.3")])
def test_a_power_that_lands_on_a_tie(mode, result):
    assert calculate(f"decimal:2:{mode}", "power", 0.8, -1)[0] == Decimal(result)


@pytest.mark.parametrize("name", ["float16", "bfloat16", "float32"])
def test_short_floats_match_numpy_on_random_bit_patterns(name):
    kind = pytest.importorskip("ml_dtypes").bfloat16 if name == "bfloat16" else getattr(np, name)
    arithmetic, faults = make_arithmetic(name), []
    arithmetic.on_fault = faults.append
    size, generator = np.dtype(kind).itemsize, np.random.default_rng(1)
    bits = generator.integers(0, 256**size, (2, 1500), dtype=f"u{size}")
    bits[:, :400] &= 0x80FFFFFF if size == 4 else 0x80FF  # These are subnormal, or nearly so.
    bits[1, 300:800] = bits[0, 300:800] ^ (bits[1, 300:800] >> 6)  # These overlap in a sum.
    with np.errstate(all="ignore"):
        xs, ys = bits.view(kind)[:, np.isfinite(bits.view(kind).astype(float)).all(axis=0)]
        results = {"add": xs + ys, "subtract": xs - ys, "multiply": xs * ys, "divide": xs / ys}
    for i, operands in enumerate(zip(xs.astype(float), ys.astype(float), strict=True)):
        x, y = (arithmetic.parse(f"{Decimal(each):E}") for each in operands)
        if name != "bfloat16":
            assert arithmetic.to_decimal(x) == Decimal(np.format_float_scientific(xs[i]))
        for method in results if operands[1] else ():
            faults.clear()
            held = arithmetic.to_exact(getattr(arithmetic, method)(x, y))
            expected = float(results[method][i])
            if np.isinf(expected):
                assert faults == [100]
            else:
                lost = not expected and operands[0] and method in ("multiply", "divide")
                assert (held, faults) == (Decimal(expected), [101] if lost else [])


@given(st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
def test_the_shortest_decimal_is_pythons(number):
    for arithmetic in map(make_arithmetic, ["binary:53", "double"]):
        x = arithmetic.parse(f"{Decimal(number):E}")
        assert arithmetic.to_decimal(x) == Decimal(repr(number))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("text", ["1.25E9000", "-3E-7000"])
def test_extreme_literals_print_as_typed(mode, text):
    arithmetic = make_arithmetic(f"binary:24:{mode}")
    assert arithmetic.to_decimal(arithmetic.parse(text)) == Decimal(text)
