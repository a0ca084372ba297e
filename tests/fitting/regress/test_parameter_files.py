"""Parameter files against the manual's figures, and each keyword against scipy."""

import json
import re

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve
from scipy.stats import fisher_exact

from hpbasic import UsageError, fit
from tests.fitting.helpers import assert_agrees, best
from tests.support import PROGRAMS, SHARED, needs_shared

X = np.arange(1, 9) / 2
Y = np.array([8.1, 5.9, 4.9, 3.5, 2.9, 2.1, 1.8, 1.3])
DECAY, LINE = "F='A1*EXP(-A2*X)' A01=8 A02=0.6 ", "F='A1+A2*X' "


def decay(a, x=X):
    return a[0] * np.exp(-a[1] * x)


def rows(*columns):
    return "".join(
        " ".join(f"{cell:.10g}" for cell in row) + "\n" for row in zip(*columns, strict=True)
    )


@pytest.fixture
def run(tmp_path):
    def call(settings, *columns, data=None, more=""):
        inline = f"NCOL={len(columns)};\n{rows(*columns)}" * bool(columns)
        (tmp_path / "test.par").write_text(f"{settings} {inline}{more}")
        return fit(tmp_path / "test.par", data)

    return call


def after(result, label):
    """The number after the last use of a label in the report."""
    return float(re.findall(rf"{re.escape(label)} *:? *(-?[\d.]+(?:e[-+]\d+)?)", result.text())[-1])


@needs_shared
@pytest.mark.untraced
@pytest.mark.parametrize(
    ("first", "last", "sets"),
    [
        (
            "! Example 1",
            "F='A1 + A2*EXP(A3*X1)*SIN(PI*X2+A4) '",
            [
                ([-1.91685, 14.9447, -0.03987], [1.12568, 3.11798, 0.05615], 8.50665),
                (
                    [-2.29563, 15.6738, -0.05541, -0.12165],
                    [1.27148, 3.56094, 0.06273, 0.17988],
                    9.3236,
                ),
            ],
        ),
        (
            "! Example 2",
            "// A 2nd function for Y1",
            [
                (
                    [5420.99, 0.13771, 248.89815, 0.3787],
                    [1072.63, 0.05861, 37.81764, 0.20586],
                    1317.42,
                ),
                (
                    [4327.29, 0.41949, 248.92927, 0.09674, 2197.73],
                    [2321.36, 0.64363, 39.15811, 0.67525, 1709.7],
                    1411.3,
                ),
            ],
        ),
        # docs/regress.md explains the first two sigmas and S, which the next test checks.
        (
            "// a two dependent",
            "1.5 3.5 9.0",
            [([-1.33007, 0.78225, 3.35041, 1.92323], [3.937, 0.7675, 0.57568, 0.72438], 1.3994)],
        ),
    ],
)
def test_the_manuals_examples(run, first, last, sets):
    manual = (SHARED / "papers" / "wolberg-2009-regress.txt").read_text(encoding="utf-8")
    text = manual[manual.index(first) : manual.index(last) + len(last)]
    result = run(text.replace("```", ""))
    for analysis, (values, errors, variance) in zip(result.sets, sets, strict=True):
        assert list(map(float, analysis.values)) == approx(values, rel=1e-3)
        assert analysis.errors == approx(errors, rel=1e-3)
        assert analysis.variance == approx(variance, rel=1e-3)


def test_aliases_a_constant_an_integral_and_a_prior(run):
    settings = """dependent growth, pressure; independent heat; unknown g, c1, c2, c3; constant n;
        growth = g + c1*pressure;
        pressure = 'c2*int(heat^n, 0, heat) + c3'  n = 0.5
        a0[2] = 2.4  c20 = 3  g = 1.2  c2min = -1000  gmax = 1e4  c2sig = 0.5"""
    t, growth, pressure = (
        1 + np.arange(6) / 10,
        [2, 2.2, 2.4, 2.7, 3, 3.5],
        [3, 3.7, 3.9, 4.8, 6, 9],
    )

    def misses(a):
        p = a[2] * t**1.5 / 1.5 + a[3]
        return [*(growth - a[0] - a[1] * p), *(pressure - p), (a[2] - 3) / 0.5]

    result = run(settings, t, growth, pressure)
    expected = best(misses, [1, 1, 3, 1])
    assert_agrees(result.sets[0], expected)
    assert after(result, "S/(N+NBAYES-P)") == approx(expected[2] / 9, abs=1e-5)
    assert [each.name for each in result.sets[0].parameters] == ["G", "C1", "C2", "C3"]


@pytest.mark.slow
def test_differential_equations_with_a_response_that_has_no_data():
    path = PROGRAMS / "fit" / "kinetics.par"
    t, y = np.loadtxt(path.read_text().splitlines()[-12:]).T

    def curve(a, times):
        def rates(_, u):
            return [-a[0] * u[0], a[0] * u[0] - a[1] * u[1] ** 2]

        return solve_ivp(rates, (0, 9), [1, 0], t_eval=times, rtol=1e-11, atol=1e-12).y[1]

    (analysis,) = fit(path).sets
    values, errors, _ = best(lambda a: y - curve(a, t), [0.8, 0.5])
    assert [*map(float, analysis.values), *analysis.errors] == approx([*values, *errors], rel=1e-5)
    assert [each.fitted for each in analysis.grid[0]] == approx(curve(values, [7, 8, 9]), rel=1e-5)


def test_a_recursive_model(run):
    x, ys = X[:4], np.array([(1.9, 2.3), (2.6, 2.9), (3.8, 3.4), (5.2, 4.3)])

    def misses(a):
        def gap(y, x):
            return a * x * np.sqrt(y[::-1]) + [1, 2] - y

        return np.ravel(
            [y - fsolve(gap, y, (at,), xtol=1e-12) for at, y in zip(x, ys, strict=True)]
        )

    result = run("Y1='A1*X*SQRT(Y2)+1' Y2='A2*X*SQRT(Y1)+2' A01=1 A02=.5", x, *ys.T)
    assert_agrees(result.sets[0], best(misses, [1, 0.5]))
    assert "recursion does not converge" in str(run("Y='A1*X-2*Y' A01=1", X, Y).error)
    assert float(run("Y='A1*X-2*Y' RAF=0.3", X, Y).sets[0].values[0]) == approx(3 * X @ Y / (X @ X))


@pytest.mark.parametrize(
    ("keywords", "of_x", "of_y"),
    [
        ("SIGX=U SIGY=C CY=.1", 1, 0.1),
        ("SXTYPE=2 CX=.05 SYTYPE(1)=3 CY=.1", 0.05, 0.1 * Y),
        ("STTYPE=3 CT1=.05 SIGY='S' CY=.1", 0.05 * X, 0.1 * Y**0.5),
        ("SIGX[1]=S CX=.05", 0.05 * X**0.5, 1),
        ("SXCOL=3 SYCOL=4", X / 50, Y / 20),
    ],
)
def test_each_kind_of_sigma(run, keywords, of_x, of_y):
    def weighted_at(b):
        return lambda a: (Y - decay(a)) / np.hypot(of_y, of_x * b[1] * decay(b))

    expected = [[8, 0.6]]
    for _ in range(10):
        expected = best(weighted_at(expected[0]), expected[0])
    assert_agrees(run(f"{DECAY} YCOL=2 {keywords}", X, Y, X / 50, Y / 20).sets[0], expected)


def test_missing_values_and_zero_sigmas_are_left_out_response_by_response(run):
    first, second = np.where(X == 1, -7, Y), np.where(X < 1.2, [0, -7] * 4, 2 * X + Y / 9)
    result = run(f"{DECAY} F2='A3*X+A2' NO_DATA=-7 SIGY2=F CY2=0.5", X, first, second)

    def misses(a):
        return [*(Y - decay(a))[X != 1], *(2 * (1 - (a[2] * X[2:] + a[1]) / second[2:]))]

    assert_agrees(result.sets[0], best(misses, [8, 0.6, 1]))
    assert (result.as_dict()["sets"][0]["rows"], result.as_dict()["sets"][0]["skipped"]) == (7, 1)
    assert "row 2: the sigma of Y2 is 0" in result.warnings[0]
    assert result.html().count("<svg") >= 2


def test_later_sets_keep_the_settings_and_a_failed_one_does_not_stop_them(run):
    result = run(f"{DECAY} SET=4", X, Y, more="; F='A1+2*A2+A3*X'; F='A1*EXP(-A2*X)' AMIN2=0.6;")
    sets = json.loads(result.json())["sets"]
    assert [(each["set"], each["converged"]) for each in sets] == [(4, True), (5, False), (6, True)]
    assert "cannot tell A1 and A2 apart" in str(result.error)
    assert [each["on_bound"] for each in sets[2]["parameters"]] == [False, True]
    assert sets[2]["parameters"][0]["value"] == approx(Y @ decay([1, 0.6]) / sum(decay([1, 1.2])))
    assert min(each["correct_digits"] for each in sets[0]["parameters"]) > 9


@pytest.mark.parametrize(
    ("keywords", "fitted", "held"),
    [
        ("NEVL=3", "01234", "567"),
        ("NEVL=2 N=4 STARTREC=2", "1234", "56"),
        ("NEVL=3 MODEL_FIRST='N'", "34567", "012"),
        ("NEVL=3 STARTEVAL=3", "01567", "234"),
        ("NEVL=3 GROUP=2", "01457", "236"),
    ],
)
def test_the_evaluation_set(run, keywords, fitted, held):
    fitted, held, y = list(map(int, fitted)), list(map(int, held)), Y - 4
    result = run(LINE + keywords, X, y)
    curve = np.polyval(np.polyfit(X[fitted], y[fitted], 1), X[held])
    mean_square = np.mean((y[held] - curve) ** 2)
    assert after(result, "RMS (Y - Ycalc)") == approx(mean_square**0.5, abs=1e-5)
    assert after(result, "Variance Reduction") == approx(
        100 * (1 - mean_square / y[held].var()), abs=0.01
    )
    assert after(result, "Same Sign") == approx(np.mean(curve * y[held] > 0), abs=1e-3)
    if len(set(y[held] > 0)) > 1:
        table = [[sum(((y[held] > 0) == a) & ((curve > 0) == b)) for a in (1, 0)] for b in (1, 0)]
        assert after(result, "by luck") == approx(fisher_exact(table, "greater")[1], abs=1e-5)


def test_an_interpolation_table_of_two_variables(run):
    z = np.array([1, 3, 2, 5, 4, 1, 2, 3])
    result = run("F='A1+A2*X1+A3*T2' NP1=3 X01=5 DX1=2.5 NP2=2 X02=-2 DX2=3", X, z, Y)
    terms, grid = np.c_[X**0, X, z], np.c_[np.ones(6), np.repeat([5, 7.5, 10], 2), [-2, 1] * 3]
    values, (rss,), *_ = np.linalg.lstsq(terms, Y, rcond=None)
    table = result.as_dict()["sets"][0]["interpolation"]
    assert [each["value"] for each in table] == approx(grid @ values)
    variances = np.diag(grid @ np.linalg.inv(terms.T @ terms) @ grid.T) * rss / 5
    assert [each["error"] for each in table] == approx(variances**0.5)
    assert "<svg" in result.html()


@pytest.mark.parametrize(
    "keywords",
    [
        "X01=1 NP1=5 DX1=0.5",
        "RNUM=1 PARM11=1 PARM21=2 NREC=9",
        "GRNUM1=1 PARM1=2 PARM2=.3 N=9 SEED=1",
        "NCOL=1;\n1 2 4",
    ],
)
def test_prediction_analysis(run, keywords):
    result = run(f"MODE='P' F='A1*EXP(-A2*X)' A01=10 A02=1 SIGY=F CY=0.02 {keywords}")
    (analysis,) = result.sets
    x = np.array([float(point.values[0]) for point in analysis.records.fitted])
    slopes = np.c_[x**0 / 10, -x] / 0.02
    assert len(x) in (3, 5, 9)
    assert 1 <= x.min() < x.max() <= 4
    assert_agrees(analysis, ([10, 1], np.diag(np.linalg.inv(slopes.T @ slopes)) ** 0.5, 0))
    assert "PRED_SA(K)" in result.text()


def test_data_in_a_second_file_of_any_kind(run, tmp_path):
    files = {
        "plain.dat": ("NCOL=3", rows(X, X, Y).replace("\n", " ")),
        "excel.txt": (
            "FTYPE='e'",
            "x\tname\ty\n"
            + "".join(f"{x}\ta b c\t{y}\n" for x, y in zip(X, Y, strict=True))
            + "9\t###\t\n",
        ),
        "table.csv": ("", "x,z,y\n" + rows(X, X, Y).replace(" ", ",")),
    }
    for name, (keywords, text) in files.items():
        (tmp_path / name).write_text(text)
        (analysis,) = run(f"{LINE} XCOL=1 YCOL=3 {keywords}", data=tmp_path / name).sets
        assert list(map(float, analysis.values)) == approx(np.polyfit(X, Y, 1)[::-1])


def test_what_each_display_level_and_switch_prints(run):
    texts = [run(f"{LINE} DISPLAY={level} REL_ERROR='Y'", X, Y).text() for level in range(4)]
    words = ("ITERATION", " YCALC", "Y-YCALC", "REL_ERROR")
    shown = [[int(word in text) for word in words] for text in texts]
    assert shown == [[0, 0, 0, 0], [1, 0, 0, 0], [1, 1, 0, 1], [1, 0, 1, 1]]
    x = np.arange(20)
    result = run(f"{LINE} CONDITION=1 PRINT_INVERSE=1 DEBUG=1", x, x**2)
    normal = np.array([[20, x.sum()], [x.sum(), x @ x]])
    assert after(result, "Condition Number") == approx(np.linalg.cond(normal, 1), rel=1e-5)
    assert np.array(result.sets[0].iterations[0].normal) == approx(np.c_[normal, [x @ x, x @ x**2]])
    assert f"{np.linalg.inv(normal)[0, 1]:.5e}" in result.text()
    assert "3 runs, lower limit 6. The residuals are NOT random" in result.text()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (LINE + "\nNUMITMX=5", "row 2: NUMITMX is not a keyword\n  hint: did you mean NUMITMAX?"),
        (LINE + "\n\nFTYPE='P'", "row 3: FTYPE names a PRISM file"),
        (LINE + "A021=1", "A0 takes an index from 1 to 20"),
        (LINE + "A01=one", "A0(1) must be a number"),
        (LINE + "DISPLAY=4", "DISPLAY must be a whole number from 0 to 3"),
        (LINE + "CAF=0", "CAF must be above 0"),
        (LINE + "MODE=X", "MODE must be P"),
        (LINE + "A01=5 AMAX1=4", "lies outside"),
        (LINE + "AMIN1=5 AMAX1=4", "must be below AMAX"),
        (LINE + "YCOL=3", "a record has 2 columns"),
        (LINE + "SYCOL=2", "which is also YCOL(1)"),
        (LINE + "SYTYPE=0", "SYCOL is not given"),
        (LINE + "SIGY=Q", "must be 0 to 4"),
        (LINE + "YCOL=0", "nothing to fit"),
        (LINE + "NREC=9", "more than the 8 records"),
        (LINE + "NREC=2", "too few data points"),
        (LINE + "NP=3", "X0(1) must be given"),
        (LINE + "stray", "STRAY is not a setting"),
        (LINE + "NCOL=3;\n1 2 3 4;", "do not fill whole records"),
        (LINE + "NCOL=2;\n1 2\n3 x;", "row 3: X is not a number"),
        ("F='A1+", "never closed"),
        ("F='A1*(X]'", "] cannot close ("),
        ("F='A1*B'", "uses B, which has no meaning"),
        ("F='A1*Q2'", "Q2, which has no value"),
        ("F='A1-A3*X2'", "uses X2"),
        ("F='A1*Y2'", "uses Y2, which has no function"),
        ("F2='A1'", "Y1 is not given"),
        ("F='2*X'", "no unknown"),
        ("F='INT(A1, 0, 2)'", "an independent variable as its end"),
        ("F='INT(A1*INT(X, 1, X), 0, X)'", "limits must be the same"),
        ("F='LOG(A1-X)'", "has no value at record 1 (X1=0.5)"),
        ("unknown a, a;", "A is declared twice"),
        ("", "no function"),
    ],
)
def test_a_fault_is_named_with_its_row(run, settings, message):
    result = run(settings) if settings.endswith(";") else run(settings, X, Y)
    assert message in result.error.report()
    assert result.as_dict()["error"]["message"]


def test_the_options_of_a_formula_are_refused():
    with pytest.raises(UsageError, match="--missing does not apply"):
        fit(PROGRAMS / "fit" / "kinetics.par", missing=0)
