"""Fits of formulas, against scipy and exact arithmetic."""

import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from hpbasic import UsageError, fit
from tests.fitting import trials
from tests.fitting.helpers import assert_agrees, best

X = np.arange(1, 13) / 2
NOISE = np.random.default_rng(3).normal(0, 0.05, 12).round(3)
Y = (9 * np.exp(-X / 2) + 1).round(3) + NOISE
DATA, DECAY = {"x": X, "y": Y}, "y = a*exp(-x/b) + c"


def misses(p):
    return Y - p[0] * np.exp(-X / p[1]) - p[2]


def exact_line(xs, ys):
    xs, ys = ([Fraction(str(each)) for each in column] for column in (xs, ys))
    mean_x, mean_y = sum(xs) / len(xs), sum(ys) / len(ys)
    slope = sum((x - mean_x) * y for x, y in zip(xs, ys, strict=True)) / sum(
        (x - mean_x) ** 2 for x in xs
    )
    return mean_y - slope * mean_x, slope


@pytest.fixture(scope="module")
def decay():
    return fit(DECAY, DATA, {"b": 1})


def test_values_errors_and_statistics(decay):
    values, errors, rss = expected = best(misses, [9, 2, 1])
    assert_agrees(decay, expected)
    figures = json.loads(decay.json())
    assert (figures["rss"], figures["residual_sd"]) == approx((rss, (rss / 9) ** 0.5))
    assert figures["r_squared"] == approx(1 - rss / (12 * Y.var()))
    assert decay.parameters[1].interval == approx(stats.t.interval(0.95, 9, values[1], errors[1]))
    assert np.diag(decay.covariance) == approx(errors**2, rel=1e-5)
    assert decay.residuals == approx(misses(values), abs=1e-7)
    assert "unweighted and about the mean" in " ".join(decay.text().split())


def test_predict_takes_numbers_lists_arrays_and_tables(decay):
    curve = decay["a"] * np.exp(-X / decay["b"]) + decay["c"]
    assert decay.predict(0.5) == decay.predict(x=0.5) == approx(curve[0])
    assert decay.predict(list(X)) == approx(list(curve))
    assert decay.predict(X).shape == (12,)
    assert decay.predict(pd.DataFrame(DATA)) == approx(curve)
    assert decay.predict(pd.Series(X)) == approx(curve)
    for wrong in ((), (1, 2), ("one",)):
        with pytest.raises(UsageError, match="predict"):
            decay.predict(*wrong)


def test_the_page_has_the_chart_and_keeps_a_users_text_as_text():
    result = fit("y = a*x + b*z", {"x (<b>)": X, "z": X**2, "y (<i>)": Y}, sigma=0.1)
    page = result._repr_html_()
    assert "<svg" in page
    assert "<i>" not in page + result.svg()
    assert "about zero" in " ".join(result.text().split())
    assert result.predict(x=[1, 2], z=0) == approx([result["a"], 2 * result["a"]])


def test_a_short_table_shows_its_progress_at_each_iteration():
    seen = []
    result = fit(DECAY, DATA, "b=1", progress=lambda *both: seen.append(both))
    assert seen == [(12 * (at + 1), 0) for at in range(result.as_dict()["iterations"] + 1)]


def test_sigmas_are_absolute_unless_rescaled():
    values, errors, rss = expected = best(lambda p: misses(p) / (0.02 * Y), [9, 2, 1])
    assert_agrees(fit(DECAY, DATA, "b=2", sigma="0.02*y", rescale=True), expected)
    absolute = fit(DECAY, DATA, "b=2", sigma="0.02*y")
    assert_agrees(absolute, (values, errors / (rss / 9) ** 0.5, rss))
    assert absolute.as_dict()["reduced_chi_square"] == approx(rss / 9)


def test_a_fixed_constant_and_an_expression_on_the_left():
    result = fit("log(y - c) = a + b*x", DATA, fix={"c": 0.5})
    assert_agrees(result, best(lambda p: np.log(Y - 0.5) - p[0] - p[1] * X, [1, 1]))


@pytest.mark.parametrize(
    ("bounds", "held", "at"), [("b = 2.3:", 1, 2.3), ({"c": (None, 0.7)}, 2, 0.7)]
)
def test_a_parameter_on_its_bound_is_held_there(bounds, held, at):
    result = fit(DECAY, DATA, bounds=bounds)
    bound = result.parameters.pop(held)
    assert (bound.value, bound.error, bound.on_bound) == (at, None, True)
    assert_agrees(result, best(lambda p: misses(np.insert(p, held, at)), [9, 1]))
    assert "on its bound" in result.warnings[0]


@pytest.mark.parametrize("seed", range(4))
def test_bounds_bind_linear_models(seed):
    random = np.random.default_rng(seed)
    terms = random.normal(size=(10, 3)).round(2) + random.normal(size=(10, 1)).round(2)
    y = (terms @ random.normal(size=3) + NOISE[:10]).round(3)
    result = fit("y = a*x1 + b*x2 + c*x3", np.c_[terms, y], bounds="a=0:1,b=0:1,c=0:1")
    values, _, _ = best(lambda p: y - terms @ p, [0.5] * 3, bounds=(0, 1))
    assert list(result.values.values()) == approx(values, abs=1e-6)


def test_a_cubic_in_calendar_years_keeps_its_digits():
    years = np.arange(2000, 2012)
    result = fit("y = s*sin(x) + a + b*x + c*x*x + d*x^3", {"x": years, "y": Y})
    centred = np.linalg.lstsq(
        np.c_[np.vander(years - 2005, 4)[:, ::-1], np.sin(years)], Y, rcond=None
    )[0]
    cubic = np.polynomial.Polynomial(centred[:4])(np.polynomial.Polynomial([-2005, 1])).coef
    assert list(result.values.values()) == approx([centred[4], *cubic], rel=1e-7)
    assert "Strongly correlated" in result.text()


@pytest.mark.parametrize("arithmetic", ["hp9830", "decimal:6", "binary:24", "ibm360", "double"])
def test_the_digits_claimed_are_the_true_ones(arithmetic):
    xs, ys = X + 100, Y.round(3)
    result = fit("y = a + b*x", {"x": xs, "y": ys}, arithmetic=arithmetic)
    for each, true in zip(result.parameters, exact_line(xs, ys), strict=True):
        assert abs(Fraction(each.value) / true - 1) < 1.2 * 10**-each.correct_digits
        assert each.correct_digits > (3 if arithmetic != "hp9830" else 9)


def test_columns_of_more_than_twelve_digits_are_shifted():
    stamps = [Decimal(1_700_000_000_000) + Decimal(str(x)) for x in X]
    hertz = [Decimal(9_192_631_770_000) + Decimal(f"{y:.3f}") for y in Y]
    line = fit("y = a + b*t", {"t": stamps, "y": hertz})
    assert list(line.values.values()) == approx(
        list(map(float, exact_line(stamps, hertz))), rel=1e-9
    )
    (a, b, c), _, _ = best(misses, [9, 2, 1])
    curve = fit("y = a*exp(-(t - 1700000000000)/b) + c", {"t": stamps, "y": hertz})
    assert [curve["a"], curve["b"], curve["c"] - 9_192_631_770_000] == approx([a, b, c], abs=2e-3)
    onset = fit("y = exp(-(t - t0)/b) + c", {"t": stamps, "y": Y})
    assert onset["b"] == approx(b)
    assert onset["t0"] - 1_700_000_000_000 == approx(b * math.log(a), abs=1e-3)
    assert line.warnings == curve.warnings == onset.warnings == []
    assert "more digits than" in fit("y = a*sin(t) + b", {"t": stamps, "y": Y}).warnings[0]


@pytest.mark.parametrize(("x_unit", "y_unit"), [(1e-15, 1e-54), (1e20, 1e45)])
def test_units_make_no_difference(x_unit, y_unit):
    values, errors, rss = best(misses, [9, 2, 1])
    result = fit(DECAY, {"x": X * x_unit, "y": Y * y_unit})
    units = np.array([y_unit, x_unit, y_unit])
    assert_agrees(result, (values * units, errors * units, rss))
    assert result.rss == approx(rss * y_unit**2, rel=1e-6, abs=0)
    line = fit("y = a + b*x", {"x": X * x_unit, "y": Y * y_unit})
    a, b = exact_line(X, Y)
    assert list(line.values.values()) == approx([a * y_unit, b * y_unit / x_unit], rel=1e-9, abs=0)


def test_a_large_fit_is_started_near_its_answer_and_drawn_in_part(monkeypatch):
    monkeypatch.setattr("hpbasic.fitting.curves.program._LARGE_PASS", 1000)
    monkeypatch.setattr("hpbasic.fitting.charts._MOST_POINTS", 100)
    x = np.arange(280) / 50
    y = (4 * np.exp(-x / 2) + 1 + np.random.default_rng(0).normal(0, 0.1, len(x))).round(3)
    result = fit(DECAY, {"x": x, "y": y}, "b=20")
    assert_agrees(result, best(lambda p: y - p[0] * np.exp(-x / p[1]) - p[2], [4, 2, 1]))
    assert result.as_dict()["iterations"] <= 2
    assert "of the 280 rows" in result.svg()


@pytest.mark.parametrize("name", ["richards", "gompertz", "lorentz", "step", "two decays", "power"])
def test_a_start_is_found(name):
    assert trials.outcome(name, 10, None)[0] == "right"


def test_terms_keep_the_order_and_the_signs_of_the_start():
    data, _ = trials.made_up("two decays", 0)
    for start in ({"b": 900, "d": 2000}, {"b": 2000, "d": 900}):
        result = fit("y = a*exp(-b*x) + c*exp(-d*x)", data, start)
        assert (result["b"] < result["d"]) == (start["b"] < start["d"])
        assert "From the given start the fit failed" in result.warnings[0]


def test_a_local_minimum_is_not_passed_off_as_the_answer():
    x = np.arange(80) / 2
    y = 9 * np.exp(-((x - 10) ** 2) / 4) + 8.3 * np.exp(-((x - 30) ** 2) / 4) + 0.01 * np.sin(x * x)
    result = fit("y = h*exp(-(x-m)^2/w)", {"x": x, "y": y}, "m=29,w=3")
    assert result["m"] == approx(10, abs=0.01)
    assert "local minimum" in result.warnings[0]
    assert fit("y = h*exp(-(x-m)^2/w)", {"x": x, "y": y}, "m=29,w=3", bounds="m=20:")[
        "m"
    ] == approx(30, abs=0.01)


def test_a_model_that_divides_by_zero_takes_its_limit():
    x, y = X - 0.5, (4 * (X - 0.5) ** 2 / ((X - 0.5) ** 2 + 4)).round(3) + NOISE
    expected = best(lambda p: y - p[0] * x ** p[2] / (x ** p[2] + p[1] ** p[2]), [4, 2, 2])
    assert_agrees(fit("y = a/(1 + (k/x)^n)", {"x": x, "y": y}), expected)


def test_a_phase_is_near_zero_and_an_amplitude_is_positive():
    result = fit("y = a*sin(w*x + p)", {"x": X + 20, "y": 3 * np.sin(2 * (X + 20) - 2.5)})
    assert result.values == approx({"a": 3, "w": 2, "p": -2.5})


def test_missing_values_are_skipped_and_counted():
    text = "x,note,y\n1,,2\n2,b,NA\n3,c,\n4,d,8.5\n5,e,-999\n6,f,nan\n7,g,14\n8,h,16.2\n"
    result = fit("y = a + b*x", text, missing=-999)
    assert (result.rows, result.skipped, result.warnings) == (4, 4, [])
    assert list(result.values.values()) == approx(exact_line([1, 4, 7, 8], [2, 8.5, 14, 16.2]))
    assert "row 6 (data row 5): y is -999" in fit("y = a + b*x", text).warnings[0]


def test_what_each_name_means():
    data = {"Load (kN)": X, "t": X**2, "flow rate": Y, "pressure": Y}
    result = fit("flow_rate = e*load + pi*T*t", data)
    assert [each.name for each in result.parameters] == ["e", "T"]
    assert list(result.values.values()) == approx(
        np.linalg.lstsq(np.c_[X, np.pi * X**2], Y, rcond=None)[0]
    )
    assert list(fit("flow_rate = load*t + pi", data, "load=1,pi=1").values) == ["load", "pi"]
    assert "Did you mean the column pressure?" in fit("t = a*load + presure", data).warnings[0]
    assert list(fit("poly(x, 1)", "1 2\n2 4\n3 7\n").values) == ["b0", "b1"]


@pytest.mark.parametrize(
    ("formula", "data", "options", "message"),
    [
        (DECAY, "1 2\n2 3\n", {}, "too few rows: 3 parameters"),
        ("y = a + 2*b + c*x", DATA, {}, "cannot tell a and b apart"),
        ("y = a + 2*b + c*x", DATA, {"bounds": "c=0:"}, "cannot tell a and b apart"),
        ("y = a*exp(b*x + c)", DATA, {}, "cannot tell a and c apart"),
        ("y = a*z + b", DATA | {"z": 0 * X}, {}, "does not change with a"),
        ("y = a*exp(-b*x)", DATA, {"start": "b=900", "bounds": "b=800:"}, "derivative vanishes"),
        ("y = a*x^b", {"x": X, "y": 5 + NOISE}, {}, "barely beats the mean"),
        ("y = a*(1 - exp(-b*x))", {"x": X, "y": X + X**2 / 9}, {"bounds": "b=0:"}, ""),
        ("y = a*exp(b*year)", {"year": 2000 + X, "y": Y}, {}, "(year-2000"),
        ("y = a*x", {"x": X * 1e120, "y": Y}, {}, "outside the range of hp9830"),
        ("y = sqrt(-a^2 - x)", DATA, {}, "row 2 (data row 1): where x is 0.5, the formula has no"),
        ("y = a*log(x - 1)", DATA, {}, "x is 0.5, so the logarithm has no value"),
        ("y = a/(x - 1) + b", DATA, {}, "x is 1.0, so a division has no value"),
        ("y = a*(x - 1)^b", DATA, {}, "x is 0.5, so a fractional power has no value"),
        ("y = a/x + exp(b*x)", DATA | {"x": X - 0.5}, {}, "row 2"),
        ("y = a*log(0)", DATA, {}, "of constants"),
        ("y = a*x", DATA, {"sigma": "x - 1"}, "sigma is -0.5, because x is 0.5"),
        (
            "y = a*x",
            "x,y\n1/2/2024,1\n1/3/2024,2\n",
            {},
            "row 2: the column x holds 1/2/2024, a date",
        ),
        ("y = a*x", "x,y\n1,1\n2,<0.5\n3,4\n", {}, "<0.5"),
        ("y = a*x", "", {}, "empty"),
        (DECAY, DATA, {"timeout": 1e-9}, "time limit"),
        ("y = poly(x, 9)", DATA, {"arithmetic": "decimal:3"}, "decimal:3"),
    ],
)
def test_a_failure_names_its_cause(formula, data, options, message):
    result = fit(formula, data, **options)
    assert message in result.error.report()
    assert (result.as_dict()["converged"], result.parameters) == (False, [])
    assert "There is no answer" in result.html() + result.text()
    with pytest.raises(type(result.error)):
        result.predict(1)


@pytest.mark.parametrize(
    ("formula", "options", "message"),
    [
        ("yy = a*x", {}, "Did you mean y?"),
        ("2 = a*x", {}, "must use a column"),
        ("y = 2*x", {}, "no parameter"),
        ("y = poly(x, 1) + poly(y, 1)", {}, "one poly"),
        ("growth.par", {}, "pass Path"),
        (3, {}, "a formula or a path"),
        (DECAY, {"sigma": "s"}, "--sigma uses s"),
        (DECAY, {"sigma": [1, 2]}, "a number or an expression"),
        (DECAY, {"start": "d=1"}, "d, which is not in the formula"),
        (DECAY, {"start": "x=1"}, "x is a column"),
        (DECAY, {"start": "a=1,5"}, "cannot use '5'"),
        (DECAY, {"start": "a=1,a=2"}, "twice"),
        (DECAY, {"start": "a=one"}, "needs a number"),
        (DECAY, {"start": "a=1e999"}, "out of range"),
        (DECAY, {"start": [1, 2, 3]}, "must be a dict"),
        (DECAY, {"start": "a=9", "bounds": "a=0:5"}, "outside the bounds"),
        (DECAY, {"bounds": "a=5"}, "a low and a high end"),
        (DECAY, {"bounds": "a=5:5"}, "--fix"),
        (DECAY, {"data": None}, "needs data"),
        ("y = a*t", {"data": "t (s),t (min),y\n60,1,2\n"}, "2 columns named t"),
    ],
)
def test_a_wrong_call_is_refused(formula, options, message):
    with pytest.raises(UsageError) as raised:
        fit(formula, **{"data": DATA} | options)
    assert message in raised.value.report()
