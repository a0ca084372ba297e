"""ols.bas, weighted.bas, givens.bas and surface.bas against the papers and numpy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import hpbasic
from tests.programs.helpers import (
    EXAMPLES,
    REGRESSION,
    after,
    coefficients,
    example_rows,
    fit,
    recorded,
    table,
)
from tests.support import SHARED, needs_shared

NO_WEIGHTS = (0, -999)
UNIT_SIGMA = (1, 0)
LINE = [(1, 2.1), (2, 2.9), (3, 4.2), (4, 4.8)]
SAME_X = [(0.7, 1), (0.7, 2), (0.7, 4), (0.7, 3)]


def sample(count, variables=1, seed=0):
    """Rows of xs and a y, with few enough decimals to be typed exactly."""
    noise = np.random.default_rng(seed)
    xs = noise.uniform(-3, 3, (count, variables))
    return np.column_stack([xs, 20 + xs.sum(axis=1) + noise.normal(0, 1, count)]).round(3)


def with_ones(xs):
    return np.column_stack([np.ones(len(xs)), xs])


def solve(design, y, weights=1.0):
    """The coefficients, their covariances for a sigma of 1, and the weighted SSE."""
    root = np.sqrt(weights) * np.ones(len(y))
    solver = np.linalg.pinv(design * root[:, None])
    b = solver @ (y * root)
    return b, solver @ solver.T, sum(weights * (y - design @ b) ** 2)


@settings(max_examples=5)
@given(st.integers(1, 10), st.booleans(), st.integers(0, 1000))
def test_the_three_methods_agree_with_numpy(variables, constant, seed):
    rows = sample(16, variables, seed)
    design = with_ones(rows[:, :-1]) if constant else rows[:, :-1]
    b, _, _ = solve(design, rows[:, -1])
    sizes = (16, variables, variables, int(constant))
    for program, *more in [("ols",), ("weighted", UNIT_SIGMA), ("givens", NO_WEIGHTS)]:
        assert coefficients(fit(program, sizes, *more, *rows))[:, 0] == approx(b, abs=1e-7)


def test_ols_prints_table_1_and_the_measures_of_fit():
    rows = sample(12, 2)
    xs, y = rows[:, :2], rows[:, 2]
    design = with_ones(np.column_stack([xs, xs**2]))
    b, covariance, sse = solve(design, y)
    fitted, sst, ssm, variance = design @ b, y @ y, 12 * y.mean() ** 2, sse / 7
    printed = fit("ols", (12, 2, 4, 1), *rows)
    expected = {
        "SST": sst,
        "SSM": ssm,
        "SSTM": sst - ssm,
        "SSR": sst - sse,
        "SSE": sse,
        "SSRM": sst - sse - ssm,
        "R^2": 1 - sse / sst,
        "R^2M": 1 - sse / (sst - ssm),
        "CORRELATION COEFFICIENT": np.corrcoef(fitted, y)[0, 1],
        "RESIDUALS": sse,
        "SIGMA": variance**0.5,
        "(N-2)": (sse / 10) ** 0.5,
    }
    assert {name: after(printed, name) for name in expected} == approx(expected, rel=1e-6)
    assert coefficients(printed)[:, 1] == approx(np.diag(covariance * variance) ** 0.5, rel=1e-5)
    spread = np.diag(design @ covariance @ design.T * variance) ** 0.5
    assert (
        approx(np.array([fitted, y - fitted, spread]), rel=1e-5)
        == table(printed, "OBSERVED")[:, 3:].T
    )


def test_ols_fits_more_points_than_it_can_keep():
    rows = sample(1201)
    b, _, sse = solve(with_ones(rows[:, 0]), rows[:, 1])
    printed = fit("ols", (1201, 1, 1, 1), *rows)
    assert coefficients(printed)[:, 0] == approx(b)
    assert after(printed, "SIGMA") == approx((sse / 1199) ** 0.5)
    assert after(printed, "CORRELATION COEFFICIENT") == approx(np.corrcoef(rows.T)[0, 1])
    assert "NO TABLE OF RESIDUALS" in printed


def test_ols_does_not_mind_the_units_of_x():
    rows = sample(8) * [1e-10, 1]
    b = np.polynomial.polynomial.polyfit(*rows.T, 3)
    assert coefficients(fit("ols", (8, 1, 3, 1), *rows))[:, 0] == approx(b)


@pytest.mark.parametrize(("kind", "count"), [(1, 9), (2, 9), (3, 9), (4, 9), (5, 800)])
def test_weighted_takes_each_kind_of_sigma(kind, count):
    x, y = sample(count).T
    read = 0.5 + np.arange(count) % 7
    sigma = [np.ones(count), np.full(count, 0.1), 0.1 * y, 0.1 * y**0.5, read][kind - 1]
    rows = np.column_stack([x, y, read][: 3 if kind == 5 else 2])
    b, covariance, chi_square = solve(with_ones(x), y, sigma**-2)
    printed = fit("weighted", (count, 1, 1, 1), (kind, 0.1), *rows)
    variances = np.diag(covariance)
    assert coefficients(printed).transpose() == approx(
        np.array([b, variances, variances**0.5]), rel=1e-5
    )
    assert after(printed, "REDUCED CHI-SQUARE") == approx(chi_square / (count - 2))
    residuals = y - with_ones(x) @ b
    assert table(printed, "OBSERVED")[:, 4] == approx(residuals, rel=1e-5, abs=1e-7)
    assert table(printed, "OBSERVED")[:, 5] == approx(residuals / sigma, abs=1e-3)


# Juan (2018), Tables 1 to 3: each coefficient and its variance, then the reduced chi-square.
JUAN = {
    6: "325.570 .00851324 .0929712 8.95864e-7 7.03427e-5 4.03403e-12 2.01576 .00212294"
    " -.588851 .00211501 3.88424 .00210216 -1.90360 .00210872 1.55051",
    4: "325.541 .00851232 .0930399 8.95816e-7 7.03795e-5 4.03385e-12 2.01169 .00212260"
    " 3.91067 .00210177 5.62282",
    2: "325.564 .00851098 .0927547 8.95735e-7 7.01450e-5 4.03367e-12",
}


@needs_shared
@pytest.mark.parametrize("terms", JUAN)
def test_weighted_gives_juans_tables(terms):
    rows = np.loadtxt(SHARED / "data/co2/ljo_monthly.csv", delimiter=",", skiprows=1)[:, [0, 3]]
    model = EXAMPLES / "weighted-seasons.bas"
    printed = fit("weighted", (len(rows), 1, terms, 1), (3, 0.002), *rows, model=model)
    found = [*coefficients(printed)[:, :2].flat, after(printed, "REDUCED CHI-SQUARE")]
    for ours, his in zip(found, map(float, JUAN[terms].split()), strict=False):
        sixth_digit = 10 ** (np.floor(np.log10(abs(his))) - 5)
        assert ours == approx(his, abs=1.01 * sixth_digit, rel=0)


@pytest.mark.parametrize(
    ("name", "b", "sst", "sse"),
    [
        ("givens-maindonald1", [7.733, -0.2, 2.333, -1.667], 156, 4),
        ("givens-maindonald2", [-1.431, 0.658, 0.748], 11.94, 1.01),
    ],
)
def test_givens_gives_maindonalds_results(name, b, sst, sse):
    printed = recorded(name)
    assert coefficients(printed)[:, 0] == approx(b, abs=5e-4)
    assert [after(printed, "SST"), after(printed, "SSE")] == approx([sst, sse], abs=5e-3)


@pytest.mark.parametrize("constant", [0, 1])
def test_givens_with_weights_prints_the_r_matrix_and_the_statistics(constant):
    rows, weights = sample(11, 3), 1.0 + np.arange(11) % 4
    y = rows[:, 3]
    design = with_ones(rows[:, :3])[:, 1 - constant :]
    b, covariance, sse = solve(design, y, weights)
    freedom = 8 - constant
    printed = fit("givens", (11, 3, 3, constant), (1, -999), *np.column_stack([rows, weights]))
    deviations = np.diag(covariance * sse / freedom) ** 0.5
    assert coefficients(printed).transpose() == approx(np.array([b, deviations]), rel=1e-5)
    assert after(printed, "DEGREES OF FREEDOM") == freedom
    assert after(printed, "SSE") == approx(sse)
    mean = constant * np.average(y, weights=weights)
    assert after(printed, "SST") == approx(weights @ (y - mean) ** 2)
    triangle = np.linalg.cholesky(design.T * weights @ design).T
    assert table(printed, "R MATRIX") == approx(triangle, rel=1e-6)


def test_givens_leaves_out_gaps_and_dependent_terms():
    rows = example_rows("givens-gaps", 10)
    rows = rows[(rows != -999).all(axis=1)]
    b, covariance, sse = solve(with_ones(rows[:, [0, 1, 3]]), rows[:, 4])
    printed = recorded("givens-gaps")
    expected = np.column_stack([b, np.diag(covariance * sse / 4) ** 0.5])
    assert coefficients(printed) == approx(np.insert(expected, 3, 0, axis=0), rel=1e-5)
    assert [after(printed, name) for name in ("MISSING VALUE", "TERM", "RANK")] == [2, 3, 4]
    assert after(printed, "SSE") == approx(sse)
    assert not table(printed, "R MATRIX")[3].any()


@pytest.mark.parametrize(
    "second", [lambda x: 0 * x, lambda x: 0 * x + 0.3, lambda x: x - 1990, lambda x: x / 3]
)
def test_givens_finds_each_kind_of_dependence(second):
    years, other, y = (sample(30, 2) * [5, 1, 1] + [2000, 0, 0]).T
    b, _, sse = solve(with_ones(np.column_stack([years, other])), y)
    rows = np.column_stack([years, second(years), other, y])
    printed = fit("givens", (30, 3, 3, 1), NO_WEIGHTS, *rows)
    assert coefficients(printed)[:, 0] == approx(np.insert(b, 2, 0))
    assert after(printed, "SSE") == approx(sse)


def test_surface_takes_a_grid_in_any_order():
    noise = np.random.default_rng(0)
    x, z = (values.ravel() for values in np.meshgrid(np.arange(6.0), np.arange(-1.0, 3)))
    rows = noise.permutation(np.column_stack([x, z, noise.normal(x * z, 1).round(3)]))
    x, z, y = rows.T
    design = np.column_stack([x**i * z**j for i in range(3) for j in range(2)])
    b, covariance, sse = solve(design, y)
    printed = fit("surface", (6, 4, 3, 2), *rows)
    deviations = np.diag(covariance * sse / 18) ** 0.5
    assert coefficients(printed)[:, 1:].transpose() == approx(np.array([b, deviations]), rel=1e-5)
    assert after(printed, "SSE") == approx(sse)
    fitted = {(x, z): f for x, z, _, f, _ in table(printed, "OBSERVED")}
    assert [fitted[x, z] for x, z, _ in rows] == approx(design @ b, rel=1e-5)


def test_the_surface_example_is_the_least_squares_fit():
    c, t, y = example_rows("surface-brine", 35).T
    terms = [f * t**power for f in (c, c**1.5, c * c * np.log(c)) for power in (0, -1, 1, 2, 3)]
    design = np.column_stack([term / term.max() for term in terms])
    assert after(recorded("surface-brine"), "SSE") == approx(solve(design, y)[2], rel=1e-4)


@pytest.mark.parametrize(
    ("program", "lines", "message"),
    [
        ("ols", [(2, 1, 1, 1)], "TOO FEW POINTS"),
        ("ols", [(40, 1, 12, 1)], "SETTINGS"),
        ("ols", [(4, 1, 1, 1), *SAME_X], "SINGULAR SYSTEM: TERM 1"),
        ("ols", [(2, 1, 1, 0), (0, 1), (0, 2)], "SINGULAR SYSTEM: TERM 1"),
        ("weighted", [(2, 1, 1, 1), UNIT_SIGMA], "TOO FEW POINTS"),
        ("weighted", [(1201, 1, 1, 1), UNIT_SIGMA], "TOO MANY POINTS"),
        ("weighted", [(4, 1, 1, 2)], "SETTINGS"),
        ("weighted", [(4, 1, 1, 1), (6, 0)], "SETTINGS"),
        ("weighted", [(4, 1, 1, 1), (5, 0), (1, 1, 1), (2, 2, 0)], "SIGMA IN ROW 2"),
        ("weighted", [(4, 1, 1, 1), (3, 0.1), (1, 0)], "SIGMA IN ROW 1"),
        ("weighted", [(4, 1, 1, 1), UNIT_SIGMA, *SAME_X], "SINGULAR SYSTEM: TERM 1"),
        ("givens", [(2, 1, 1, 1), NO_WEIGHTS, (1, 1), (2, -999)], "TOO FEW POINTS"),
        ("givens", [(2, 1, 1, 1), NO_WEIGHTS, *LINE[:2]], "THE FIT IS EXACT"),
        ("givens", [(4, 1, 21, 1)], "SETTINGS"),
        ("givens", [(4, 1, 1, 1), (2, -999)], "SETTINGS"),
        ("givens", [(4, 1, 1, 1), (1, -999), (1, 1, 0)], "WEIGHT IN ROW 1"),
        ("givens", [(4, 1, 1, 1), NO_WEIGHTS, *SAME_X], "LINEARLY DEPENDENT"),
        ("surface", [(2, 2, 2, 2)], "TOO FEW POINTS"),
        ("surface", [(40, 40, 2, 2)], "TOO MANY POINTS"),
        ("surface", [(9, 9, 9, 1)], "SETTINGS"),
        ("surface", [(2, 2, 1, 1), (1, 1, 5), (1, 1, 6)], "ROW 2    REPEATS A POINT"),
        ("surface", [(1, 2, 1, 1), (1, 1, 5), (2, 1, 6)], "OFF THE GRID"),
        ("surface", [(3, 1, 2, 1), *[(1 + k * 1e-8, 1, k) for k in range(3)]], "SINGULAR SYSTEM"),
    ],
)
def test_trouble_gets_a_plain_message(program, lines, message):
    assert message in fit(program, *lines)


@pytest.mark.parametrize(
    ("program", "settings", "model"),
    [
        ("ols", [(1, 1, 1)], None),
        ("weighted", [(1, 1, 1), (1, 0)], None),
        (
            "nonlinear",
            [(1, 1, 2), (1, 0, 0, 0), (1, 0, 0, 0), (0, 0), (1, 0), (9, 1e-6, 1, 1), (0, 0, 0)],
            "9000 DEF FNF(K)=A[1]+A[2]*X[1]\n",
        ),
    ],
)
def test_rows_with_the_missing_value_code_are_left_out(program, settings, model):
    rows = [(-999, 5), (1, 2), (2, -999), (2, 4.5), (3, 5), (5, 9), (6, -999)]
    printed = fit(program, (7, *settings[0]), *settings[1:], *rows, model=model)
    found = table(printed, "S.D.")[:, 1]
    assert found == pytest.approx(np.polyfit([1, 2, 3, 5], [2, 4.5, 5, 9], 1)[::-1])
    assert after(printed, "MISSING VALUE") == 3
    assert "TOO FEW" in fit(program, (3, *settings[0]), *settings[1:], *rows[:3], model=model)


def test_plot_leaves_out_a_missing_value_and_surface_refuses_one():
    printed = hpbasic.run(
        REGRESSION / "plot.bas", "T\nX\nY\n4,1,1\n0,1\n1,-999\n2,5\n3,7\n"
    ).printer
    assert coefficients(printed)[:, 0] == pytest.approx([1, 2])
    assert "ROW 2    HAS A MISSING VALUE" in fit("surface", (2, 2, 1, 1), (1, 1, 5), (1, 2, -999))
