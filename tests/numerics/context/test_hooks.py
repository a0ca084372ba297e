"""The private parts of mpmath that the contexts rely on, and the algorithms that need care."""

import re

import mpmath
import pytest

from hpbasic.numerics.context import context_for
from tests.support import ROOT

hp = context_for("hp9830")
WIDE = mpmath.MPContext()
WIDE.prec = 300


def test_no_other_module_reaches_inside_mpmath():
    inside = re.compile(r"libmp|from mpmath\.|import mpmath\.|_mpf_|_mpmath_\b")
    files = (ROOT / "hpbasic" / "numerics").rglob("*.py")
    assert [path.name for path in files if inside.search(path.read_text("utf-8"))] == ["hooks.py"]


def test_each_hook_takes_effect():
    assert WIDE.mpf(hp.one / 4) == 0.25
    assert hp.cot(1) == 1 / hp.tan(1)  # A generic function, which converts its argument.
    assert hp.factorial(4) == 24  # An alias.
    assert hp.root(16, 4) == hp.power(16, 0.25)
    assert (hp.sign(-3), hp.chop(hp.mpf("1e-30"))) == (-1, 0)
    assert abs(hp.quadgl(lambda x: x * x, [0, 3]) - 9) < 1e-9
    assert hp.nstr(hp.matrix([[1, 2]])) == "[1.0  2.0]"


@pytest.mark.parametrize(
    "use",
    [
        lambda: hp.nsum(lambda k: 1 / k**2, [1, hp.inf]),
        lambda: hp.nprod(lambda k: 1 - 1 / k**2, [2, hp.inf]),
        lambda: hp.limit(lambda n: (1 + 1 / n) ** n, hp.inf),
        lambda: hp.polyroots([1, 0, -2]),
        lambda: hp.odefun(lambda x, y: y, 0, 1),
    ],
)
def test_algorithms_that_need_extra_digits_refuse(use):
    with pytest.raises(NotImplementedError, match=r"extra digits.*mpmath\.mp"):
        use()


def test_finite_sums_and_products_need_none():
    assert (hp.nsum(lambda k: k * k, [1, 10]), hp.nprod(lambda k: k, [1, 5])) == (385, 120)


@pytest.mark.parametrize("name", ["hp9830", "double"])
@pytest.mark.parametrize(
    ("formula", "x", "order"),
    [
        (lambda c, x: c.log(x), "0.0001", 1),
        (lambda c, x: c.log(x), "1E8", 2),
        (lambda c, x: c.exp(x), "1E-8", 1),
        (lambda c, x: c.exp(x) - 1, "1E-8", 1),
        (lambda c, x: c.sin(x), "1000", 2),
        (lambda c, x: c.exp(-1000000 * x * x), "0.001", 1),
        (lambda c, x: abs(x), "1E-8", 1),
        (lambda c, x: c.tan(x), "1.57", 1),
        (lambda c, x: c.cos(x), "0", 1),
    ],
)
def test_derivatives_are_right_at_any_scale(name, formula, x, order):
    context = context_for(name)
    true = WIDE.diff(lambda x: formula(WIDE, x), WIDE.mpf(x), order)
    found = context.diff(lambda x: formula(context, x), x, order)
    assert float(found) == pytest.approx(float(true), rel=1e-5, abs=1e-60)


def test_one_sided_derivatives_and_taylor_series():
    assert [hp.diff(abs, 0, direction=side) for side in (-1, 1)] == [-1, 1]
    assert list(map(float, hp.taylor(hp.sin, 0, 3))) == pytest.approx([0, 1, 0, -1 / 6], rel=1e-6)


@pytest.mark.parametrize(
    ("f", "x", "order"), [(hp.sqrt, 0, 1), (hp.exp, 0, 12), (lambda x: x + 10**9, 1, 1)]
)
def test_a_derivative_that_the_digits_cannot_give_is_refused(f, x, order):
    with pytest.raises(hp.NoConvergence, match="cannot be found with 12 digits"):
        hp.diff(f, x, order)
