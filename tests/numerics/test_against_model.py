"""The tuned firmware arithmetic against its plain statement, mostly on hard cases."""

import subprocess
import sys
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hpbasic.numerics.firmware import algorithms, numpy_kernels
from hpbasic.numerics.firmware.values import as_pair
from hpbasic.numerics.registry import make_arithmetic
from tests.numerics import model, vectors
from tests.numerics.plain import MATRIX_WAYS, plain_outcome

UNIT, TEN = model.UNIT, model.TEN
BINARY = ["add", "sub", "mul", "div", "pow", "less", "equal"]
UNARY = ["neg", "abs", "sgn", "int", "split", "integer", "subscript", "sqr", "log", "lgt", "exp"]
UNARY += [f"{f}_{unit}" for f in ("sin", "cos", "tan", "atn") for unit in ("rad", "deg", "grad")]
LANDMARKS = [model.HALF_PI.m, model.LN10.m, 9 * UNIT, *model.LOGS, *model.ATANS]


def mantissa(random):
    """Twelve digits that tend to tie, carry, come out even or meet one of the constants."""
    short = random.randrange(1, 10 ** random.randint(1, 6))
    n = random.choice(
        [
            random.randrange(UNIT, TEN),
            random.randrange(UNIT, TEN),
            short,
            short**2,
            2 ** random.randrange(18) * 5 ** random.randrange(9),
            TEN - short,
            UNIT + short,
            int("".join(random.choices("0459", k=12))) or 1,
            random.choice(LANDMARKS) * random.randint(1, 12),
        ]
    )
    return min(max(model.chopped(n, 0).m + random.choice([0, 0, 0, -1, 1]), UNIT), TEN - 1)


def number(random, wild=0.1):
    if random.random() < 0.02:
        return model.ZERO
    e = random.randint(-13, 13) if random.random() < 0.4 else random.randint(-1, 2)
    if random.random() < wild:
        e = random.choice([-1, 1]) * random.choice([99, 98, 89, 88, 64, 50, 49, 48])
    return model.Num(random.choice([1, 1, -1]) * mantissa(random), e)


def partner(random, x):
    """A second operand: unrelated, or one that brings the result next to a boundary."""
    y = number(random)
    if not x.m or not y.m:
        return y
    m, e = random.choice(
        [
            y,
            (y.m, x.e + random.randint(-13, 13)),
            (-x.m + random.randint(-9, 9), x.e),
            (y.m, x.e + random.randint(-1, 1)),
            (y.m * TEN // x.m, y.e),
            (x.m * TEN // y.m, y.e),
        ]
    )
    return model.Num(model.chopped(m, 0).m, max(-99, min(e, 99)))


def check(name, operands):
    texts = vectors.each(str, operands)
    expected = plain_outcome(name, texts)
    arithmetic = make_arithmetic("hp9830")
    assert vectors.outcome(arithmetic, name, texts) == expected, texts

    def never_an_int(text):
        x = arithmetic.parse(text)
        return x and as_pair(x)

    assert vectors.outcome(arithmetic, name, texts, parse=never_an_int) == expected, texts


def check_random_cases(name, seed, count):
    random = Random(seed)
    for _ in range(count):
        x = number(random)
        check(name, [x, partner(random, x)] if name in BINARY else [x])


@pytest.mark.parametrize("name", BINARY + UNARY)
@settings(max_examples=5)
@given(seed=st.integers())
@pytest.mark.untraced
def test_scalar_operations(name, seed):
    check_random_cases(name, seed, 300 if name in BINARY else 80)


@pytest.mark.parametrize("name", BINARY)
@given(*[st.integers(-40, 40) | st.integers(-(10**9), 10**9) | st.integers(1 - TEN, TEN - 1)] * 2)
def test_whole_operands(name, x, y):
    check(name, [model.number(x), model.number(y)])


@pytest.mark.parametrize("e", [-99, -7, -6, -5, -2, -1, 0, 1, 11, 12, 99])
@pytest.mark.parametrize("m", [UNIT, TEN - 1, TEN - 5, TEN - 6, model.LN10.m - 1, model.HALF_PI.m])
def test_the_ends_of_a_decade(m, e):
    for name in UNARY:
        check(name, [model.Num(m, e)])


def near_misses():
    """Roots that need their last correction, and rotations that nearly fill or empty a register."""
    for offset in range(-3, 4):
        for c in range(2, 11):
            yield "sqr", model.number((c * 10**10 + offset) ** 2, -9)
        for j, entry in enumerate(model.ATANS):
            yield "tan_rad", model.number(10 * (entry + offset), -1 - j)
        for c in range(1, 8):
            yield "tan_rad", model.number(c * model.HALF_PI.m + 4 * offset + 1, 0)


def test_near_misses():
    for name, x in near_misses():
        check(name, [x])


def test_no_rotation_wraps_round():
    nearly_right = [(model.HALF_PI.m - short, 0) for short in range(1, 500)]
    fullest = [(entry - short, j) for j, entry in enumerate(model.ATANS) for short in range(50)]
    for angle, first in nearly_right + fullest:
        vector = algorithms.rotate(float(angle), first)
        assert all(0 < part < TEN for part in vector)
        assert tuple(model.chopped(int(part), 0) for part in vector) == model.rotate(angle, first)


@given(st.integers() | st.integers(-(10**120), 10**120))
def test_from_int_chops(n):
    arithmetic, faults = make_arithmetic("hp9830"), []
    arithmetic.on_fault = faults.append
    assert vectors.written(arithmetic.to_exact(arithmetic.from_int(n))) == str(model.number(n))
    assert faults == [100] * (abs(n) >= 10**100)


@given(
    st.sampled_from(["", "+", "-", "00"]),
    st.sampled_from(["{0}", "{0}.", ".{1}", ".000{1}", "{0}.{1}"]),
    st.tuples(st.integers(0, 10**15), st.integers(0, 10**15)),
    st.sampled_from(["", "E", "E-", "E+07"]) | st.integers(-120, 120).map("E{}".format),
)
def test_literals(sign, form, parts, exponent):
    check("literal", [sign + form.format(*parts) + exponent])


def matrix(random, rows, columns, wild):
    return [[str(number(random, wild)) for _ in range(columns)] for _ in range(rows)]


@pytest.mark.parametrize("way", MATRIX_WAYS)
@pytest.mark.parametrize("precision", ["full", "split", "integer"])
@settings(max_examples=40)
@given(seed=st.integers(), wild=st.sampled_from([0, 0, 0.1]))
def test_matrices(way, precision, seed, wild):
    random = Random(seed)
    p, n, q = (random.randint(1, 5) for _ in range(3))
    square = [matrix(random, n, n, wild)]
    factors = [matrix(random, p, n, wild), matrix(random, n, q, wild)]
    for name, operands in ("mat_mul", factors), ("mat_inv", square), ("det", square):
        result = vectors.outcome(MATRIX_WAYS[way](), name, operands, precision)
        assert result == plain_outcome(name, operands, precision)


def test_large_matrices_are_taken_in_batches(monkeypatch):
    monkeypatch.setattr(numpy_kernels, "_BATCH_ELEMENTS", 100)
    a = matrix(Random(1), 15, 15, wild=0)
    for name, operands in ("mat_mul", [a, a]), ("mat_inv", [a]):
        result = vectors.outcome(make_arithmetic("hp9830"), name, operands, "full")
        assert result == plain_outcome(name, operands, "full")


@pytest.mark.parametrize(
    ("name", "size", "imported"),
    [
        ("hp9830", 20, "[]"),
        ("hp9830", 40, "['numpy']"),
        ("decimal:20", 3, "[]"),
        ("double", 3, "[]"),
        ("binary:48", 3, "[]"),
    ],
)
def test_heavy_libraries_are_imported_only_when_they_pay(name, size, imported):
    script = f"""
import sys
from hpbasic.numerics.registry import make_arithmetic
arithmetic = make_arithmetic({name!r})
a = [[arithmetic.sqr(arithmetic.from_int(2))] * {size}] * {size}
arithmetic.mat_multiply(a, a, "full")
print([module for module in ("numpy", "mpmath") if module in sys.modules])
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output.strip() == imported
