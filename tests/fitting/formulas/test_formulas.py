"""Parsing, differentiating and evaluating formulas, against Python and mpmath."""

from decimal import Decimal
from random import Random

import mpmath
import pytest
from pytest import approx

from hpbasic.errors import UsageError
from hpbasic.fitting.formulas.calculus import FUNCTIONS, derivative, linear_parameters
from hpbasic.fitting.formulas.evaluation import Decimals, Evaluator, Floats
from hpbasic.fitting.formulas.parser import Parser
from tests.fitting.helpers import random_formula

PARSER = Parser()


def value(expression, **names):
    return Evaluator([expression], {}, Floats())(names)[0][0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2", -9),
        ("2^x^2", 512),
        ("2^-x", 0.125),
        ("2**-x*4", 0.5),
        ("12/x/2", 2),
        ("1-x-+1", -3),
        ("2 × [x − {1}]", 4),
        ("LN(x)/Log(x) + log10(1e3) + log2(8) + pow(x, 2)", 16),
        ("arctan(x) - atn(x) + erfc(0)", 1),
        ('"x" * `x`', 9),
    ],
)
def test_precedence_is_that_of_mathematics(text, expected):
    assert value(PARSER.expression(text), x=3.0) == approx(expected)


@pytest.mark.parametrize(
    ("text", "message", "column"),
    [
        ("y = 2x", "x is out of place", 5),
        ("y = a*(x", "ends too soon", 8),
        ("y = a*(x]", "] cannot close (", 8),
        ("y = a(x)", "no function a", 4),
        ("y = exp(x, 2)", "takes 1 value", 4),
        ("y = a*x²", "'²' has no meaning", 7),
        ("y = 1e99999", "out of range", 4),
        ("y = " + "exp(" * 200 + "x" + ")" * 200, "operations deep", 204),
        ("y = poly(x, n)", "whole number", None),
        ("y = " + "x+" * 3000, "4000 characters", None),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_fault_is_named_with_its_column(text, message, column):
    with pytest.raises(UsageError) as raised:
        PARSER.equation(text)
    assert message in str(raised.value)
    assert raised.value.column == column


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_and_its_derivative_agree_with_mpmath(name):
    x, function = 1.7 if name == "acosh" else 0.4, getattr(mpmath, name.replace("abs", "fabs"))
    expression = PARSER.expression(f"{name}(x)")
    numbers = Decimals(30)
    with numbers.in_force():
        evaluate = Evaluator([expression, derivative(expression, "x")], {}, numbers)
        (found,), (slope,) = evaluate({"x": Decimal(x)})
    assert [float(found), value(expression, x=x)] == approx([float(function(x))] * 2, rel=1e-14)
    assert float(slope) == approx(float(mpmath.diff(function, x)), rel=1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_random_formulas_and_their_derivatives(seed):
    text = random_formula(Random(seed), 5)

    def direct(a):
        return eval(text, vars(mpmath) | {"a": a, "x": mpmath.mpf(1.25)})

    expression = PARSER.expression(text)
    assert value(expression, a=0.75, x=1.25) == approx(float(direct(0.75)), abs=1e-12)
    slope = value(derivative(expression, "a"), a=0.75, x=1.25)
    assert slope == approx(float(mpmath.diff(direct, 0.75)), abs=1e-10)


def test_the_derivatives_of_a_power_are_zero_at_zero():
    power = PARSER.expression("(x/a)^n + sqrt(a*x)")
    assert [value(derivative(power, name), x=0.0, a=2.0, n=0.5) for name in "an"] == [0, 0]


def test_linear_parameters_are_linear_all_at_once():
    assert linear_parameters(PARSER.expression("a*b*x + c*exp(d*x)"), "abcd") == ["a", "c"]
