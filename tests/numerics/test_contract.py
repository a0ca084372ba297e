"""What every arithmetic must do."""

import copy
import decimal
import pickle
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hpbasic.errors import BasicError, UsageError
from hpbasic.numerics.formats import ROUNDINGS
from hpbasic.numerics.registry import make_arithmetic, named_formats
from tests.numerics import vectors
from tests.support import CONFORMANCE

# These hold all that the 9830 holds, and round to nearest, so they can give the same digits.
NAMES = ["hp9830", "double", "binary:48", "binary:200", "decimal:12", "decimal:50"]
ALL_NAMES = [
    *dict.fromkeys([*NAMES, *named_formats()]),
    *(f"{width}:{mode}" for width in ("binary:24", "decimal:7") for mode in ROUNDINGS),
]
MAX = "9.99999999999E99"
wide_arithmetics = pytest.mark.parametrize("name", NAMES)
every_arithmetic = pytest.mark.parametrize("name", ALL_NAMES)


@pytest.fixture(autouse=True)
def hostile_ambient_context():
    """Any use of the ambient decimal context would round to one digit, or raise."""
    with decimal.localcontext(decimal.Context(1, Emax=1, Emin=-1)) as context:
        for signal in context.traps:
            context.traps[signal] = True
        yield


def calculate(name, method, *arguments):
    """The result, to the digits that the arithmetic can be trusted with, and the faults."""
    arithmetic, faults = make_arithmetic(name), []
    arithmetic.on_fault = faults.append

    def read(text):
        return text if str(text).isalpha() else arithmetic.parse(str(text))

    result = getattr(arithmetic, method)(*vectors.each(read, list(arguments)))
    trusted = decimal.Context(arithmetic.digits, decimal.ROUND_HALF_UP, -(10**9), 10**9)
    return vectors.each(lambda x: trusted.plus(arithmetic.to_exact(x)), result), faults


@wide_arithmetics
@pytest.mark.parametrize(
    ("call", "result", "faults"),
    [
        (("add", ".1", ".2"), ".3", []),
        (("subtract", "7.", "+1.5E+01"), "-8", []),
        (("multiply", "-1.5", "0"), "0", []),
        (("divide", "1", "-8"), "-.125", []),
        (("divide", "0", "3"), "0", []),
        (("power", "-2", "3"), "-8", []),
        (("power", "-2", "-2"), ".25", []),
        (("power", "5", "0"), "1", []),
        (("power", "0", ".5"), "0", []),
        (("negate", "0"), "0", []),
        (("absolute", "-2.5"), "2.5", []),
        (("floor", "-2.5"), "-3", []),
        (("floor", "1E50"), "1E50", []),
        (("sqr", "6.25"), "2.5", []),
        (("sqr", "0"), "0", []),
        (("log", "1"), "0", []),
        (("lgt", "1000"), "3", []),
        (("exp", "0"), "1", []),
        (("sin", "0", "RAD"), "0", []),
        (("cos", "0", "DEG"), "1", []),
        (("atn", "0", "GRAD"), "0", []),
        (("to_split", ".3"), ".3", []),
        (("to_split", "0"), "0", []),
        (("to_split", "-.66666666"), "-.666666", []),
        (("to_split", "-1E64"), "-9.99999E63", [106]),
        (("to_split", "9E-65"), "0", [107]),
        (("to_integer", "-2.5"), "-3", []),
        (("to_integer", "32767.5"), "32767", [105]),
        (("to_integer", "-1E99"), "-32767", [105]),
        (("log", "0"), f"-{MAX}", [102]),
        (("lgt", "0"), f"-{MAX}", [102]),
        (("divide", "-1", "0"), f"-{MAX}", [103]),
        (("divide", "0", "0"), MAX, [103]),
        (("power", "0", "-1"), MAX, [104]),
        (("tan", "-90", "DEG"), f"-{MAX}", []),
        (("exp", "-1E90"), "0", [101]),
        (("mat_add", [[1, 2.5]], [[3, 4]], "integer"), [[4, 7]], []),
        (("mat_subtract", [[1], [2.5]], [[3], [4]], "full"), [[-2], ["-1.5"]], []),
        (("mat_scale", 2, [["1.234567"]], "split"), [["2.46913"]], []),
        (("mat_multiply", [[1, 2], [3, 4]], [[5], [6]], "full"), [[17], [39]], []),
        (("mat_multiply", [[".4"] * 3], [[1]] * 3, "integer"), [[0]], []),
        (("mat_invert", [[0, 2], [4, 0]], "full"), [[0, ".25"], [".5", 0]], []),
        (("determinant", [[1, 2], [3, 4]], "integer"), -6, []),
        (("determinant", [[1, 2], [2, 4]], "full"), 0, []),
    ],
    ids=str,
)
def test_results_and_faults(name, call, result, faults):
    assert calculate(name, *call) == (vectors.each(Decimal, result), faults)


@every_arithmetic
@pytest.mark.parametrize(
    ("call", "number"),
    [
        (("log", -1), 51),
        (("lgt", -1), 51),
        (("sqr", -1), 52),
        (("power", 0, 0), 53),
        (("power", -8, 0.5), 54),
        (("mat_invert", [[1, 2], [2, 4]], "full"), 68),
        (("negate", "1E" + "9" * 5000), 11),
        (("negate", "1E-9999999"), 11),
        (("negate", "1E+"), 11),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_that_end_the_run(name, call, number):
    with pytest.raises(BasicError) as caught:
        calculate(name, *call)
    assert caught.value.number == number


@wide_arithmetics
@pytest.mark.parametrize(
    ("text", "nearest", "truncated", "sign"),
    [
        ("0", 0, 0, 0),
        (".5", 1, 0, 1),
        ("-2.5", -3, -2, -1),
        ("2.49999999999", 2, 2, 1),
        ("-1E-50", 0, 0, -1),
        ("4E13", 4 * 10**13, 4 * 10**13, 1),
        ("-7", -7, -7, -1),
    ],
)
def test_whole_numbers(name, text, nearest, truncated, sign):
    arithmetic = make_arithmetic(name)
    x = arithmetic.parse(text)
    assert arithmetic.nearest(x) == nearest
    assert arithmetic.truncate(x) == truncated
    assert arithmetic.signum(x) == sign


@wide_arithmetics
@given(st.integers(-(10**10), 10**10), st.integers(-(10**10), 10**10), st.integers(-40, 40))
def test_literals_print_as_typed_and_keep_their_order(name, m, n, e):
    arithmetic = make_arithmetic(name)
    x, y = arithmetic.parse(f"{m}E{e}"), arithmetic.parse(f"{n}E{e}")
    assert arithmetic.to_decimal(x) == Decimal(f"{m}E{e}")
    assert arithmetic.compare(x, y) == (m > n) - (m < n)
    assert arithmetic.to_exact(arithmetic.from_int(m)) == m


@wide_arithmetics
def test_constants_and_long_literals(name):
    arithmetic = make_arithmetic(name)
    assert arithmetic.name == name
    assert [arithmetic.to_exact(x) for x in (arithmetic.zero, arithmetic.one)] == [0, 1]
    assert str(arithmetic.to_decimal(arithmetic.pi)).startswith("3.141592653")
    third, _ = calculate(name, "absolute", "." + "3" * 5000)
    assert third.as_tuple().digits == (3,) * arithmetic.digits
    assert not arithmetic.to_decimal(arithmetic.parse("-0")).is_signed()


@wide_arithmetics
def test_the_random_sequence_is_the_firmwares(name):
    arithmetic = make_arithmetic(name)
    for operands, _, expected in list(vectors.read(CONFORMANCE / "arithmetic" / "rnd.tsv"))[:60]:
        result, errors = vectors.outcome(arithmetic, "rnd", operands)
        assert (result, errors) == expected


@every_arithmetic
def test_operands_are_left_alone(name):
    arithmetic = make_arithmetic(name)
    a = vectors.each(arithmetic.from_int, [[1, 2], [3, 4]])
    before = [row.copy() for row in a]
    arithmetic.mat_invert(a, "full")
    assert a == before


@every_arithmetic
def test_each_instance_reports_its_own_faults(name):
    first, second, faults = make_arithmetic(name), make_arithmetic(name), []
    divide = first.divide
    first.on_fault = faults.append
    divide(first.one, first.zero)
    with pytest.raises(BasicError, match="ERROR 103"):
        second.divide(second.one, second.zero)
    assert faults == [103]


@every_arithmetic
def test_results_that_need_no_rounding(name):
    arithmetic = make_arithmetic(name)
    for method, *arguments, expected in [
        ("add", ".5", ".25", ".75"), ("subtract", "7", "15", "-8"), ("multiply", "-1.5", "0", "0"),
        ("multiply", "-1.5", "6", "-9"), ("divide", "0", "3", "0"), ("power", "-2", "3", "-8"),
        ("power", "-2", "-2", ".25"), ("power", "5", "0", "1"), ("power", "0", ".5", "0"),
        ("negate", "0", "0"), ("absolute", "-2.5", "2.5"), ("floor", "-2.5", "-3"),
        ("floor", ".25", "0"), ("sqr", "6.25", "2.5"), ("sqr", "0", "0"), ("log", "1", "0"),
        ("lgt", "100", "2"), ("exp", "0", "1"), ("sin", "0", "RAD", "0"), ("cos", "0", "DEG", "1"),
        ("atn", "0", "GRAD", "0"), ("to_split", ".375", ".375"), ("to_integer", "-2.5", "-3"),
        ("sign", "-2.5", "-1"), ("logical_not", "0", "1"),
    ]:  # fmt: skip
        values = [text if text.isalpha() else arithmetic.parse(text) for text in arguments]
        assert arithmetic.to_exact(getattr(arithmetic, method)(*values)) == Decimal(expected)
    for text, wholes in {".5": (1, 0), "-2.5": (-3, -2), "-.001": (0, 0), "96": (96, 96)}.items():
        x = arithmetic.parse(text)
        assert (arithmetic.nearest(x), arithmetic.truncate(x)) == wholes
    assert calculate(name, "mat_multiply", [[1, 2], [3, 4]], [[5], [6]], "full")[0] == [[17], [39]]
    assert calculate(name, "mat_invert", [[0, 2], [4, 0]], "full")[0] == vectors.each(
        Decimal, [[0, ".25"], [".5", 0]]
    )


@every_arithmetic
def test_each_fault_has_its_number_and_a_substitute_in_range(name):
    arithmetic, faults = make_arithmetic(name), []
    arithmetic.on_fault = faults.append
    zero, one, largest = arithmetic.zero, arithmetic.one, arithmetic.format.largest
    size = arithmetic.to_exact(arithmetic.divide(one, zero))
    assert float(size) == pytest.approx(float(min(largest, Decimal(MAX))), rel=1e-6)
    assert arithmetic.to_exact(arithmetic.log(zero)) == size.copy_negate()
    assert arithmetic.to_exact(arithmetic.power(zero, arithmetic.negate(one))) == size
    assert float(arithmetic.to_exact(arithmetic.to_integer(arithmetic.parse("4E4")))) // 2 in (
        16383,
        16384,
    )
    x = arithmetic.from_int(10)
    while len(faults) < 5:
        x = arithmetic.multiply(x, x)
    assert faults == [103, 102, 104, 105, 100]
    assert (
        decimal.Context(20, Emax=10**7)
        .compare(*map(decimal.Context(20, Emax=10**7).plus, (arithmetic.to_exact(x), largest)))
        .is_zero()
    )


@every_arithmetic
@settings(max_examples=12)
@given(st.data())
def test_a_literal_of_the_trusted_digits_prints_as_typed(name, data):
    arithmetic = make_arithmetic(name)
    digits = arithmetic.digits
    mantissas = st.integers(10 ** (digits - 1), 10**digits - 1)
    m, n, e = data.draw(mantissas), data.draw(mantissas), data.draw(st.integers(-3, 4)) - digits
    x, y = arithmetic.parse(f"-{m}E{e}"), arithmetic.parse(f"-{n}E{e}")
    assert arithmetic.to_decimal(x) == Decimal(f"-{m}E{e}")
    assert arithmetic.compare(x, y) == (m < n) - (m > n)
    quotient = arithmetic.divide(x, y)
    read_back = arithmetic.parse(f"{arithmetic.to_decimal(quotient):E}")
    assert arithmetic.to_exact(read_back) == arithmetic.to_exact(quotient)


@every_arithmetic
@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_is_independent_and_goes_on_with_the_same_values(name, duplicate):
    original, faults = make_arithmetic(name), []
    original.on_fault = lambda number: faults.append(number)
    state = original.rnd(original.zero, original.first_seed)
    twin, twin_state, twin_pi = duplicate((original, state, original.pi))
    assert (twin.name, twin.format) == (original.name, original.format)
    assert twin.rnd(twin.zero, twin_state) == original.rnd(original.zero, state)
    assert twin.sin(twin_pi, "DEG") == original.sin(original.pi, "DEG")
    with pytest.raises(BasicError, match="ERROR 103"):
        twin.divide(twin.one, twin.zero)
    assert not faults


@pytest.mark.parametrize(
    "name",
    ["", "HP", "binary", "binary:4", "binary:4097", "decimal:0", "decimal:1001", "decimal:-5",
     "decimal:1.5", "decimal:²", "double:53", "binary:" + "9" * 5000],
    ids=lambda name: name[:20],
)  # fmt: skip
def test_a_bad_name_is_refused_with_the_choices(name):
    with pytest.raises(UsageError, match=r"hp9830, double, binary:N \(5 to 4096 bits\) or decimal"):
        make_arithmetic(name)
