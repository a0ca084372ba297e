"""nonlinear.bas against Wolberg's results, and each of its features against scipy."""

from itertools import combinations

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.optimize import fsolve, least_squares

from tests.programs.helpers import after, example_rows, fit, recorded, table

NONE, UNIT, CONSTANT, FRACTION, ROOT, READ = range(6)
DECAY = "9000 DEF FNF(K)=A[1]*FNE(-A[2]*X[1])\n"
LINE = "9000 DEF FNF(K)=A[1]+A[2]*X[1]\n"
X = np.arange(1, 9) / 2
Y = np.array([8.1, 5.9, 4.9, 3.5, 2.9, 2.1, 1.8, 1.3])
ROWS = np.column_stack([X, Y])


def decay(a, x=X):
    return a[0] * np.exp(-a[1] * x)


def decay_slopes(a, x=X):
    return np.column_stack([decay(a, x) / a[0], -x * decay(a, x)])


def run(model, starts, rows=ROWS, *, xs=1, sigmas=None, search=None, extras=(0, 0, 0), grid=()):
    """A start is a number or (start, low, high, prior); sigmas has a pair for each x and y."""
    sigmas = sigmas or [(NONE, 0)] * xs + [(UNIT, 0)]
    return fit(
        "nonlinear",
        (len(rows), xs, len(sigmas) - xs, len(starts)),
        *[start if isinstance(start, tuple) else (start, 0, 0, 0) for start in starts],
        *sigmas,
        search or (50, 1e-7, 1, 1),
        extras,
        *grid,
        *rows,
        model=model,
    )


def best(residuals, start, **options):
    return least_squares(residuals, start, "3-point", xtol=1e-14, ftol=1e-14, gtol=1e-14, **options)


def covariance(solution):
    count, parameters = solution.jac.shape
    return np.linalg.inv(solution.jac.T @ solution.jac) * 2 * solution.cost / (count - parameters)


def assert_same_fit(printed, solution, rel=2e-5):
    count, parameters = solution.jac.shape
    found = table(printed, "VALUE")
    assert found[:, 1] == approx(solution.x, rel=rel)
    assert found[:, 2] == approx(np.diag(covariance(solution)) ** 0.5, rel=rel)
    assert after(printed, "S/(N-P)") == approx(2 * solution.cost / (count - parameters), rel=rel)


def reweighted(residuals_weighted_at, start):
    """Wolberg's solution: the fit that is best for the weights that it gives itself."""
    for _ in range(15):
        solution = best(residuals_weighted_at(start), start)
        start = solution.x
    return solution


@pytest.mark.parametrize(
    ("example", "values", "deviations", "figures"),
    [
        (
            1,
            [-1.91685, 14.9447, -0.03987],
            [1.12568, 3.118, 0.05615],
            {"VARIANCE REDUCTION": 93.44, "S/(N-P)": 8.50665, "RMS": 2.30579},
        ),
        (
            2,
            [5420.99, 0.13771, 248.9, 0.3786],
            [1072.63, 0.05861, 37.81764, 0.20586],
            {"S/(N-P)": 1317.42, "MEAN VARIANCE REDUCTION": 79.73, "RESPONSES: RMS": 120.34751},
        ),
        (
            3,
            [-1.33007, 0.78225, 3.35041, 1.9232],
            [3.937, 0.767, 0.57568, 0.72438],
            {"MEAN VARIANCE REDUCTION": 73.67, "RESPONSES: RMS": 1.00431},
        ),
    ],
)
def test_wolbergs_examples(example, values, deviations, figures):
    printed = recorded(f"nonlinear-wolberg{example}")
    assert table(printed, "VALUE")[:, 1:3].transpose() == approx(
        np.array([values, deviations]), rel=1e-3
    )
    assert {name: after(printed, name) for name in figures} == approx(figures, rel=1e-3)


def test_the_statistics():
    printed = run(DECAY, [8, 1])
    solution = best(lambda a: Y - decay(a), [8, 1])
    assert_same_fit(printed, solution)
    sse, spread = 2 * solution.cost, sum((Y - Y.mean()) ** 2)
    expected = {
        "RMS": (sse / 8) ** 0.5,
        "VARIANCE REDUCTION": 100 * (1 - sse / spread),
        "CONDITION NUMBER": np.linalg.cond(solution.jac.T @ solution.jac, 1),
        "CORRELATION COEFFICIENT": (sum((decay(solution.x) - Y.mean()) ** 2) / spread) ** 0.5,
        "(N-2)": (sse / 6) ** 0.5,
    }
    assert {name: after(printed, name) for name in expected} == approx(expected, rel=1e-6)
    assert table(printed, "OBSERVED")[:, 5] == approx(solution.fun, abs=1e-5)


@pytest.mark.parametrize("acceleration", [1, 0.5, 1.2])
def test_the_log_shows_gauss_newton_steps_times_the_acceleration_factor(acceleration):
    printed = run(DECAY, [9, 0.6], search=(50, 1e-7, acceleration, 1))
    a = np.array([9, 0.6])
    for number, row in enumerate(table(printed, "ITERATION")[:3]):
        assert row == approx([number, sum((Y - decay(a)) ** 2) / 6, 0, *a], rel=1e-5)
        a = a + acceleration * np.linalg.lstsq(decay_slopes(a), Y - decay(a), rcond=None)[0]
    assert_same_fit(printed, best(lambda a: Y - decay(a), a))


def test_marquardts_step_is_taken_when_gauss_newton_fails():
    start = np.array([1, 3])
    printed = run(DECAY, start)
    log = table(printed, "ITERATION")
    damping, slopes = log[1, 2], decay_slopes(start)
    normal = slopes.T @ slopes
    damped = normal + damping * np.diag(np.diag(normal))
    assert damping > 0
    step = np.linalg.solve(damped, slopes.T @ (Y - decay(start)))
    assert log[1, 3:] == approx(start + step, rel=1e-4)
    assert (np.diff(log[:, 1]) <= 0).all()
    assert_same_fit(printed, best(lambda a: Y - decay(a), [8, 1]))


def test_a_start_at_which_the_system_is_singular():
    assert_same_fit(run(DECAY, [0, 0]), best(lambda a: Y - decay(a), [8, 1]))


def test_an_exact_fit_with_a_parameter_of_zero_converges():
    printed = run(LINE, [1, 1], np.column_stack([X, 3 * X]))
    assert table(printed, "VALUE")[:, 1] == approx([0, 3], abs=1e-8)


def test_a_narrow_peak_far_from_zero():
    x = np.arange(9990.0, 10011)
    y = (5 * np.exp(-((x - 10000.3) ** 2) / 2) + 0.05 * np.sin(x)).round(4)
    model = "9000 DEF FNF(K)=A[1]*FNE(-((X[1]-A[2])/A[3])^2)\n"
    solution = best(lambda a: y - a[0] * np.exp(-(((x - 1e4 - a[1]) / a[2]) ** 2)), [4, 0, 1])
    solution.x[1] += 1e4
    assert_same_fit(run(model, [4, 1e4, 1], np.column_stack([x, y])), solution, rel=2e-4)


@pytest.mark.parametrize(("low", "high"), [(0.6, 2), (0.1, 0.4)])
def test_bounds(low, high):
    start = (low + high) / 2
    printed = run(DECAY, [8, (start, low, high, 0)])
    bounds = ([-np.inf, low], [np.inf, high])
    assert_same_fit(printed, best(lambda a: Y - decay(a), [8, start], bounds=bounds), rel=2e-4)
    assert printed.count("AT A BOUND") == 1


@pytest.mark.parametrize(
    ("of_x", "of_y"),
    [(UNIT, CONSTANT), (CONSTANT, FRACTION), (FRACTION, ROOT), (ROOT, UNIT), (READ, READ)],
)
def test_each_kind_of_sigma_for_x_and_y(of_x, of_y):
    read = [0.02 * (1 + np.arange(8) % 3), 0.1 * (1 + np.arange(8) % 2)]
    sigma_x = [0, 1, 0.05, 0.05 * X, 0.05 * X**0.5, read[0]][of_x]
    sigma_y = [0, 1, 0.1, 0.1 * Y, 0.1 * Y**0.5, read[1]][of_y]
    rows = np.column_stack([X, Y, *read][: 4 if of_x == READ else 2])

    def weighted_at(b):
        return lambda a: (Y - decay(a)) / np.hypot(sigma_y, sigma_x * b[1] * decay(b))

    printed = run(DECAY, [8, 0.6], rows, sigmas=[(of_x, 0.05), (of_y, 0.1)])
    assert_same_fit(printed, reweighted(weighted_at, [8, 0.6]))


def test_an_uncertain_x_correlates_two_responses_of_two_variables():
    other = np.array([1, 3, 2, 5, 4, 1, 2, 3])
    second = np.array([1.3, 3.4, 2.9, 5.9, 5.4, 2.4, 3.9, 5.1])
    model = "9000 DEF FNF(K)=(K=1)*A[1]*EXP(-A[2]*X[1])+(K=2)*(A[2]*X[1]+A[3]*X[2])\n"

    def weighted_at(b):
        moves = [0.2 * np.array([-b[1] * y, b[1]]) for y in decay(b)]
        roots = np.linalg.cholesky([0.01 * np.eye(2) + np.outer(move, move) for move in moves])

        def residuals(a):
            plain = np.column_stack([Y - decay(a), second - a[1] * X - a[2] * other])
            return np.linalg.solve(roots, plain[:, :, None]).ravel()

        return residuals

    sigmas = [(CONSTANT, 0.2), (NONE, 0), (CONSTANT, 0.1), (CONSTANT, 0.1)]
    printed = run(model, [8, 1, 1], np.column_stack([X, other, Y, second]), xs=2, sigmas=sigmas)
    assert_same_fit(printed, reweighted(weighted_at, [8, 1, 1]))


@pytest.mark.parametrize("count", [8, 1])
def test_priors_count_as_observations(count):
    printed = run(DECAY, [(9, 0, 0, 2), (0.7, 0, 0, 0.05)], ROWS[:count])
    solution = best(
        lambda a: [*(Y - decay(a))[:count], (a[0] - 9) / 2, (a[1] - 0.7) / 0.05], [9, 1]
    )
    assert_same_fit(printed, solution)


def test_an_integral_taken_forwards_and_backwards():
    model = """9000 DEF FNF(K)
9010 T=2
9020 U[1]=A[1]
9030 RETURN FNR(X[1])
9500 DEF FND(K)=-A[2]/(1+T*T)
"""
    areas = np.array([quad(lambda t: 1 / (1 + t * t), 2, x)[0] for x in X[1:6]])
    solution = best(lambda a: Y[1:6] - a[0] + a[1] * areas, [3, 8])
    assert_same_fit(run(model, [3, 8], ROWS[1:6], search=(50, 1e-4, 1, 1)), solution)


def test_the_example_of_two_differential_equations():
    t, y = example_rows("nonlinear-kinetics", 15)[:12].T

    def residuals(a):
        def rates(_, u):
            return [-a[0] * u[0], a[0] * u[0] - a[1] * u[1] ** 2]

        return (y - solve_ivp(rates, (0, 6), [1, 0], t_eval=t, rtol=1e-11, atol=1e-12).y[1]) / 0.01

    assert_same_fit(recorded("nonlinear-kinetics"), best(residuals, [0.8, 0.5]), rel=1e-3)


def test_two_responses_that_depend_on_each_other():
    model = "9000 DEF FNF(K)=A[K]*X[1]*SQR(FNY(3-K))+K\n"
    rows = np.array([(0.5, 1.9, 2.3), (1, 2.6, 2.9), (1.5, 3.8, 3.4), (2, 5.2, 4.3)])

    def residuals(a):
        def gap(y, x):
            return a * x * np.sqrt(y[::-1]) + [1, 2] - y

        return np.ravel([y - fsolve(gap, y, (x,), xtol=1e-12) for x, *y in rows])

    printed = run(model, [1, 0.5], rows, sigmas=[(NONE, 0), (UNIT, 0), (UNIT, 0)])
    assert_same_fit(printed, best(residuals, [1, 0.5]))


def test_the_recursion_factor_tames_a_recursion_that_diverges():
    model = "9000 DEF FNF(K)=A[1]*X[1]-2*FNY(1)\n"
    assert "THE RECURSION FAILED TO CONVERGE" in run(model, [1])
    printed = run(model, [1], search=(50, 1e-6, 1, 0.3))
    assert_same_fit(printed, best(lambda a: Y - a[0] * X / 3, [1]))


def test_the_interpolation_table_covers_a_grid_of_two_variables():
    other = np.array([1, 3, 2, 5, 4, 1, 2, 3])
    model = "9000 DEF FNF(K)=A[1]*FNE(-A[2]*X[1])+A[3]*X[2]\n"
    rows, grid = np.column_stack([X, other, Y]), [(5, 2.5, 3), (-2, 3, 2)]
    printed = run(model, [8, 1, 0], rows, xs=2, extras=(0, 0, 1), grid=grid)
    solution = best(lambda a: Y - decay(a) - a[2] * other, [8, 1, 0])
    x, z, a = np.repeat([5, 7.5, 10], 2), np.tile([-2, 1], 3), solution.x
    slopes = np.column_stack([decay_slopes(a, x), z])
    deviations = np.diag(slopes @ covariance(solution) @ slopes.T) ** 0.5
    expected = np.column_stack([x, z, decay(a, x) + a[2] * z, deviations])
    assert table(printed, "INTERPOLATION") == approx(expected, rel=1e-4)


def test_the_evaluation_set_is_left_out_of_the_fit_and_judged_apart():
    y = Y - 2
    printed = run(LINE, [1, 1], np.column_stack([X, y]), extras=(3, 0, 0))
    solution = best(lambda a: y[:5] - a[0] - a[1] * X[:5], [1, 1])
    assert_same_fit(printed, solution)
    judged, fitted = printed[printed.index("EVALUATION SET") :], solution.x @ [X[5:] ** 0, X[5:]]
    mean_square = np.mean((y[5:] - fitted) ** 2)
    assert after(judged, "RMS") == approx(mean_square**0.5)
    assert after(judged, "VARIANCE REDUCTION") == approx(100 * (1 - mean_square / y[5:].var()))
    assert after(judged, "SAME SIGN") == approx(np.mean(np.sign(fitted) == np.sign(y[5:])))


@pytest.mark.parametrize("kind", [FRACTION, READ])
def test_prediction_analysis_needs_no_observations(kind):
    a, read = [10, 0.5], 0.1 * X
    sigma = read if kind == READ else 0.02 * decay(a)
    rows = np.column_stack([X, read][: 2 if kind == READ else 1])
    printed = run(
        DECAY, a, rows, sigmas=[(NONE, 0), (kind, 0.02)], extras=(0, 1, 1), grid=[(6, 0, 1)]
    )
    slopes = decay_slopes(a) / sigma[:, None]
    expected = np.linalg.inv(slopes.T @ slopes)
    assert (
        approx(np.array([a, np.diag(expected) ** 0.5]), rel=1e-5)
        == table(printed, "VALUE")[:, 1:3].T
    )
    (at_six,) = decay_slopes(a, np.array([6]))
    assert table(printed, "INTERPOLATION")[0] == approx(
        [6, decay(a, 6), (at_six @ expected @ at_six) ** 0.5], rel=1e-5
    )


@pytest.mark.parametrize(
    "signs", ["+++++-----", "+-+-+-+-+-+-", "+++-------++++", "+--------+", "++---++---++---+"]
)
def test_the_runs_test_against_every_arrangement_of_the_signs(signs):
    def runs(marks):
        return 1 + np.count_nonzero(np.diff(marks))

    y = np.array([sign == "+" for sign in signs], dtype=int)
    places = np.arange(len(y))
    counts = np.array([runs(np.isin(places, c)) for c in combinations(places, y.sum())])
    limit = max(count for count in places if np.mean(counts <= count) <= 0.025)
    printed = run("9000 DEF FNF(K)=A[1]\n", [1], np.column_stack([-places, y]))
    assert (after(printed, "RUNS"), after(printed, "LIMIT")) == (runs(y), limit)
    assert ("NOT RANDOM" in printed) == (runs(y) <= limit)


def test_the_runs_test_needs_x_in_order():
    assert "NO RUNS TEST" in run(DECAY, [8, 1], np.vstack([ROWS, ROWS]))


BLOWS_UP = """9000 DEF FNF(K)
9010 T=0
9020 U[1]=A[1]
9030 RETURN FNR(X[1])
9500 DEF FND(K)=U[1]^2
"""


@pytest.mark.parametrize(
    ("model", "starts", "options", "message"),
    [
        (DECAY, [8, 1], {"rows": ROWS[:2]}, "TOO FEW POINTS"),
        (DECAY, [8, 1], {"rows": np.ones((257, 2))}, "TOO MANY POINTS"),
        (DECAY, [8, 1], {"sigmas": [(NONE, 0), (CONSTANT, 0)]}, "SIGMA IN ROW 1    COLUMN 2"),
        (DECAY, [8, 1], {"sigmas": [(NONE, 0), (6, 0)]}, "SETTINGS"),
        (DECAY, [8, 1], {"search": (50, 1e-6, 0, 1)}, "SETTINGS"),
        (DECAY, [8, (1, 2, 3, 0)], {}, "START OR PRIOR FOR PARAMETER 2"),
        (DECAY, [1, 3], {"search": (2, 1e-6, 1, 1)}, "FAILED TO CONVERGE IN 2"),
        (DECAY, [8, -90], {}, "THE MODEL IS OUT OF RANGE"),
        (DECAY, [8, 1, 1], {}, "DO NOT DETERMINE PARAMETER 3"),
        ("9000 DEF FNF(K)=A[1]+2*A[2]+A[3]*X[1]\n", [1, 1, 1], {}, "DO NOT DETERMINE PARAMETER 2"),
        ("9000 DEF FNF(K)=A[1]+1E40*(A[1]>2)*X[1]\n", [1], {}, "THE MODEL IS OUT OF RANGE"),
        ("9000 DEF FNF(K)=A[1]/2-ABS(A[1])\n", [0], {}, "NO STEP LOWERS S"),
        (BLOWS_UP, [9], {}, "THE INTEGRATION FAILED TO CONVERGE"),
        (None, [1], {}, "NO MODEL"),
    ],
)
def test_trouble_gets_a_plain_message(model, starts, options, message):
    printed = run(model, starts, **options)
    assert message in printed
    assert "CONVERGED" not in printed


def test_a_missing_row_shortens_the_part_that_it_belongs_to():
    y = np.where(np.isin(X, [1, 2.5, 3]), -999, Y)
    printed = run(LINE, [1, 1], np.column_stack([X, y]), extras=(3, 0, 0))
    assert table(printed, "START")[:, 1] == approx(np.polyfit(X[[0, 2, 3]], Y[[0, 2, 3]], 1)[::-1])
    assert table(printed[printed.index("EVALUATION SET") :], "OBSERVED")[:, 1] == approx(X[6:])
