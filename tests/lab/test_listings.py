"""The lessons' programs against the firmware, and the 1978 listings against a 60-digit solve."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hpbasic
from tests.lab.helpers import LESSONS
from tests.support import SHARED, needs_shared, paper

LISTINGS = SHARED / "listings"
RECORDED = sorted((Path(__file__).parent / "printouts").glob("*.out"))


@pytest.mark.parametrize("recorded", RECORDED, ids=lambda path: path.stem)
def test_a_lessons_program_prints_what_the_firmware_prints(recorded):
    result = hpbasic.run(LESSONS / f"{recorded.stem}.bas", "2.5\n", strict=True)
    assert paper(result.printer) == paper(recorded.read_text())


@settings(max_examples=25)
@given(st.decimals("1", "9.99999999999", places=11))
def test_the_lessons_logarithm_is_the_firmwares(x):
    *_, own, firmware = paper(hpbasic.run(LESSONS / "logarithm.bas", f"{x}\n").printer)
    assert own.split()[-1] == firmware.split()[-1]


def of_1978(command, name, data, **options):
    return command(LISTINGS / f"{name}.bas", LISTINGS / f"{data}.in", **options)


@needs_shared
def test_program_1():
    report = of_1978(hpbasic.explain, "program1", "program1").as_dict()
    sse = next(number for number in report["printed"] if number["line"] == 310)
    assert (sse["value"], sse["exact"][:8], round(sse["correct_digits"], 1)) == (
        "0.127207",
        "0.124775",
        1.7,
    )
    assert report["losses"][0]["line"] == 230
    assert [(each["line"], f"{each['condition']:.2E}") for each in report["inversions"]] == [
        (130, "1.96E+05")
    ]


@needs_shared
def test_program_2():
    inversions = of_1978(hpbasic.explain, "program2", "program2").inversions
    assert [f"{each.condition:.2E}" for each in inversions] == ["1.89E+9", "5.14E+19"]


@needs_shared
def test_program_1_fails_only_through_rounding():
    diagnosis = of_1978(hpbasic.explain, "program1", "program1-fails").diagnosis
    assert diagnosis.startswith("S1, printed as SSE, is negative only through rounding")


@needs_shared
def test_the_bits_that_program_1_needs():
    assert of_1978(hpbasic.sweep, "program1", "program1", bits=[32, 64]).least_bits == 64
    narrow = of_1978(hpbasic.sweep, "program1", "program1-narrow", bits=range(66, 81, 2))
    assert 68 <= narrow.least_bits <= 78
