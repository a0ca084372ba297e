"""The arithmetics as mpmath contexts."""

import copy
import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath.ctx_base import StandardBaseContext

from hpbasic.errors import BasicError
from hpbasic.numerics.context import context_for
from tests.numerics import vectors
from tests.support import CONFORMANCE

hp = context_for("hp9830")
every_context = pytest.mark.parametrize(
    "ctx", [hp, *map(context_for, ["double", "binary:100", "decimal:30"])], ids=repr
)
RECORDED = {
    "add.tsv": operator.add, "sub.tsv": operator.sub, "mul.tsv": operator.mul,
    "div.tsv": operator.truediv, "pow.tsv": hp.power, "neg.tsv": operator.neg, "abs.tsv": abs,
    "less.tsv": operator.lt, "equal.tsv": operator.eq, "sgn.tsv": hp.sign, "int.tsv": hp.floor,
    "sqr.tsv": hp.sqrt, "log.tsv": hp.log, "lgt.tsv": hp.log10, "exp.tsv": hp.exp,
    "sin_rad.tsv": hp.sin, "cos_rad.tsv": hp.cos, "tan_rad.tsv": hp.tan, "atn_rad.tsv": hp.atan,
    "sin_deg.tsv": lambda x: hp.sin(x, "DEG"), "mat_mul.jsonl": operator.mul,
    "mat_scale.jsonl": operator.mul, "mat_inv.jsonl": hp.inverse, "det.jsonl": hp.det,
}  # fmt: skip


@pytest.mark.parametrize("file", RECORDED)
def test_results_are_the_firmwares(file):
    for operands, more, (expected, errors) in vectors.read(CONFORMANCE / "arithmetic" / file):
        if not errors and more in ((), ("full",)):
            numbers = [hp.matrix(x) if isinstance(x, list) else hp.mpf(x) for x in operands]
            result = RECORDED[file](*numbers)
            result = result.tolist() if isinstance(result, hp.matrix) else result
            assert (
                vectors.each(lambda x: vectors.written(hp.mpf(x).as_decimal()), result) == expected
            )


@pytest.mark.parametrize(
    "other",
    [0.3, " 3e-1", "3/10", Decimal("0.3"), Fraction(3, 10), np.float64(0.3), np.float32(0.3),
     mpmath.mpf("0.3"), context_for("decimal:30").mpf("0.3")],
    ids=repr,
)  # fmt: skip
def test_mixing_with_other_numbers(other):
    assert repr(hp.mpf(2) * other) == "mpf('0.6')"
    assert repr(hp.mpf(other)) == "mpf('0.3')"


def test_operators():
    x = hp.mpf("7.5")
    assert [1 - x, 15 / x, 2 ** hp.mpf(3), +x, x.real, x.imag] == [-6.5, 2, 8, 7.5, 7.5, 0]
    assert [*divmod(-x, 2), 16 // x, 16 % x, x.conjugate()] == [-4, 0.5, 2, 1, 7.5]
    assert [int(-x), math.floor(-x), math.ceil(x), round(-x), round(x / 6, 1)] == [
        -7,
        -8,
        8,
        -8,
        1.3,
    ]
    assert Decimal(1) + x == Fraction(1) + x == np.int64(1) + x == 8.5
    assert mpmath.mpf(x) == float(x) == 7.5
    assert {x: "found"}[7.5] == {7.5: "found"}[x]
    assert 1e-200 < x < 10**200 < math.inf > x
    assert x != math.nan
    assert x != "7.5"
    assert hp.mpf("9e99") > hp.mpf("-9e99")


def test_text():
    x = hp.mpf(2) / 3
    assert (str(x), repr(x), f"{x}") == ("0.666666666666", "mpf('0.666666666666')", str(x))
    assert hp.nstr([x, (x * 10**20, 1)], 3) == "[0.667, (6.67e+19, 1)]"
    assert hp.nstr(hp.matrix([[x, 1]]), 2) == "[0.67  1.0]"
    assert f"{hp.mpf('2.665'):.2f} {hp.mpf(100):g} {hp.zero:.1e}" == "2.67 100 0.0e+00"


@pytest.mark.parametrize("form", ["12.3e", "<12.3E", ".3e", "+010.2f", ",.1f", ".2%"])
@pytest.mark.parametrize("x", [1234.567, -0.00123412, 1.2341e15])
def test_formats_are_those_of_floats(x, form):
    assert format(hp.mpf(x), form) == format(x, form)


@pytest.mark.parametrize(
    ("action", "kind", "number"),
    [
        (lambda: hp.one / 0, ZeroDivisionError, 103),
        (lambda: hp.zero**-1, ZeroDivisionError, 104),
        (lambda: hp.inverse([[1, 2], [2, 4]]), ZeroDivisionError, 68),
        (lambda: hp.exp(300), OverflowError, 100),
        (lambda: hp.sqrt(-1), ValueError, 52),
        (lambda: hp.log(0), ValueError, 102),
        (lambda: hp.mpf(1e200), ValueError, 11),
        (lambda: hp.det([[1, 2]]), ValueError, 66),
        (lambda: hp.mpf("one"), ValueError, None),
        (lambda: hp.mpf(math.inf), ValueError, None),
        (lambda: hp.mpc(1, 2), ValueError, None),
        (lambda: hp.sin(1, "degrees"), ValueError, None),
        (lambda: hp.factorial(0.5), ValueError, None),
        (lambda: hp.ones(2, 3) * hp.ones(2, 3), ValueError, None),
        (lambda: hp.mpf(1j), TypeError, None),
        (lambda: hp.one + None, TypeError, None),
    ],
)
def test_faults_are_python_exceptions(action, kind, number):
    with pytest.raises(kind) as caught:
        action()
    assert (caught.value.number if isinstance(caught.value, BasicError) else None) == number


def test_underflow_gives_zero():
    assert not hp.mpf("1e-99") / 10


def test_the_precision_is_fixed():
    assert isinstance(hp, StandardBaseContext)
    with hp.workdps(50):
        hp.prec += 100
        hp.dps = 50
        assert (hp.prec, hp.dps, str(hp.eps), str(hp.pi)) == (40, 12, "1.0e-11", "3.1415926536")
        assert str(hp.fsum([1, "4e-12", "4e-12", "4e-12"])) == "1.0"
        assert str(hp.fdot([Fraction(1, 3)], [3])) == "0.999999999999"
        assert str(hp.lu_solve(hp.matrix([[3]]), [2])[0]) == "0.666666666666"


def test_binary_contexts_take_floats_exactly():
    assert context_for("binary:100").mpf(0.1).as_fraction() == Fraction(0.1)


@every_context
@given(st.fractions(-1000, 1000, max_denominator=1000))
def test_numbers_survive_copying_and_printing(ctx, fraction):
    x = ctx.mpf(fraction)
    for same in copy.deepcopy(x), pickle.loads(pickle.dumps(x)), ctx.mpf(repr(x)[5:-2]):
        assert type(same) is ctx.mpf
        assert same.as_decimal() == x.as_decimal()
        assert hash(same) == hash(x.as_fraction())


@every_context
def test_matrices_keep_their_context(ctx):
    a = ctx.matrix([[1, 2], [3, 4]]) / 3
    for same in copy.copy(a), copy.deepcopy(a), pickle.loads(pickle.dumps(a)), a @ ctx.eye(2):
        assert type(same) is ctx.matrix
        assert same == a


@every_context
@pytest.mark.parametrize(
    "use",
    [
        *(
            operator.methodcaller(name, -0.6)
            for name in [
                "asin",
                "acos",
                "sinh",
                "cosh",
                "tanh",
                "asinh",
                "atanh",
                "ceil",
                "nint",
                "frac",
                "cot",
                "sinpi",
                "cospi",
                "degrees",
            ]
        ),
        lambda c: c.acosh(2) + c.e + c.cbrt(5) + c.factorial(5) + c.log(8, 2) + c.ldexp(3, -4),
        lambda c: c.atan2(1, -2) + 2 * c.atan2(-1, -2) + 3 * c.atan2(-1, 0),
        lambda c: c.expm1(0.5) + c.isint(2) + c.isfinite(c.one) + c.chop(c.mpf("1e-60")),
        lambda c: c.polyval([1, 2, 3], c.mpf("0.3"), asc=True),
        lambda c: c.findroot(lambda x: c.cos(x) - x, 1),
        lambda c: c.findroot(lambda x: x * x - 2, 1, solver="newton"),
        lambda c: c.quad(lambda x: c.exp(-x), [0, c.inf]),
        lambda c: c.quadgl(c.exp, [0, 1]),
        lambda c: c.taylor(c.exp, 0, 1)[1],
        lambda c: c.diff(lambda x, y: x * x * y, (3, 2), (1, 0), h=1),
        lambda c: c.norm(c.lu_solve(c.hilbert(2), [1, 2]), "inf"),
        lambda c: c.qr_solve(c.matrix([[1, 1], [1, 2], [1, 3]]), [1, 2, 2])[1],
        lambda c: c.svd(c.hilbert(2))[1][0] + c.cond(c.hilbert(2)) + c.expm(c.hilbert(2))[0, 1],
    ],
)
def test_mpmaths_algorithms_work(ctx, use):
    assert float(use(ctx)) == pytest.approx(float(use(mpmath.MPContext())), rel=1e-6)
