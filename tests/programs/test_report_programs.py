"""Programs 1 and 2 against the 1978 listings, exact arithmetic and their own sample data."""

import numpy as np
import pytest

import hpbasic
from tests.programs import samples
from tests.programs.helpers import after, table
from tests.support import PROGRAMS, SHARED, needs_shared

LISTINGS = SHARED / "listings"
DATA1 = (PROGRAMS / "data.txt").read_text()
DATA2 = (PROGRAMS / "data2.txt").read_text()


def run(name, data, **options):
    result = hpbasic.run(PROGRAMS / name, input=data, **options)
    assert result.error is None
    return result


def test_the_sample_data_are_the_correlations_with_seeded_noise():
    assert samples.data1() == DATA1
    assert samples.data2() == DATA2


@needs_shared
@pytest.mark.parametrize(
    ("name", "array", "data"),
    [
        ("program1.bas", "A[]", PROGRAMS / "data.txt"),
        ("program1.bas", "A[]", LISTINGS / "program1.in"),
        ("program1.bas", "A[]", LISTINGS / "program1-narrow.in"),
        ("program2.bas", "B[]", PROGRAMS / "data2.txt"),
        ("program2.bas", "B[]", LISTINGS / "program2.in"),
    ],
)
def test_all_twelve_digits_of_the_coefficients_are_those_of_1978(name, array, data):
    ours = run(name, data.read_text())
    original = hpbasic.run(LISTINGS / name, input=data.read_text())
    assert original.error is None
    assert ours[array].tolist() == original[array].tolist()


def test_program_1_prints_the_statistics_of_table_1():
    x, y = np.loadtxt(DATA1.splitlines()[1:], delimiter=",").T
    design = np.column_stack([x**0, x**0.5, x * np.log(x), x, x**1.5])
    solver = np.linalg.pinv(design)
    fitted = design @ solver @ y
    sse, sst, ssm = sum((y - fitted) ** 2), y @ y, 30 * y.mean() ** 2
    sigma = (sse / 25) ** 0.5
    printed = run("program1.bas", DATA1, arithmetic="decimal:30").printer
    expected = {
        "SST": sst,
        "SSM": ssm,
        "SSTM": sst - ssm,
        "SSR": sst - sse,
        "SSE": sse,
        "SSRM": sst - sse - ssm,
        "RESIDUALS:  SSE": sse,
        "SIGMA": sigma,
        "R^2": 1 - sse / sst,
        "R^2M": 1 - sse / (sst - ssm),
    }
    assert {name: after(printed, name) for name in expected} == pytest.approx(expected, abs=1e-5)
    coefficients = table(printed, "COEFFICIENT ")
    assert coefficients[:, 1] == pytest.approx(solver @ y, rel=1e-9)
    assert coefficients[:, 2] == pytest.approx(sigma * np.linalg.norm(solver, axis=1), abs=1e-5)
    points = table(printed, "OBSERVED")
    assert points[:, 2] == pytest.approx(fitted, abs=1e-3)
    assert points[:, 4] == pytest.approx(sigma * np.diag(design @ solver) ** 0.5, abs=1e-3)


@needs_shared
def test_program_1_survives_the_data_on_which_the_1978_listing_fails():
    printed = run("program1.bas", (LISTINGS / "program1-fails.in").read_text()).printer
    assert after(printed, "SSE") < 0 < after(printed, "RESIDUALS:  SSE")


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("program1.bas", "T\n0,1\n", "X MUST BE ABOVE ZERO"),
        ("program2.bas", "T\n-1\n", "IT MUST BE ABOVE ZERO"),
        ("program2.bas", "T\n1\n0,5\n", "HAS NO RECIPROCAL"),
        ("program2.bas", DATA2.replace("\n30,", "\n31,", 1), "SETS OF TEMPERATURES DIFFER"),
    ],
    ids=["zero x", "negative concentration", "zero temperature", "uneven grid"],
)
def test_data_that_the_model_cannot_take_get_a_message(name, data, message):
    assert message in run(name, data).printer
