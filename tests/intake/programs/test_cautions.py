import pytest

import hpbasic
from hpbasic.intake.programs.review import review, review_program
from hpbasic.intake.programs.sources import read_source
from tests.intake.repair.scans import numbered
from tests.support import SHARED, needs_shared

LISTINGS = SHARED / "listings"


@pytest.mark.parametrize(
    ("loop", "part"), [("1 TO I", "limit"), ("1 TO 2*I-1", "limit"), ("1 TO 3 STEP I", "step")]
)
def test_a_loop_that_reads_its_own_variable(loop, part):
    text = numbered(f"I=5|PRINT I|FOR I={loop}|NEXT I")
    [warning] = hpbasic.run(text).warnings
    assert f"the {part} of the FOR in line 30 uses I itself" in warning
    listing = read_source(text)
    assert [str(note) for note in review(listing, "<program>")] == [warning]
    assert [str(note) for note in review_program(listing.program, "memory")] == [warning]
    assert hpbasic.run(text, strict=True).warnings == []


@pytest.mark.parametrize("loop", ["I TO I+2", "I+1 TO 3", "1 TO I1", "1 TO I[1]"])
def test_other_loops(loop):
    assert hpbasic.run(numbered(f"I=I1=I[1]=1|FOR I={loop}|NEXT I")).warnings == []


@pytest.mark.parametrize(
    "statements",
    [
        "DIM F[2],E[2]|MAT F=CON|MAT PRINT F|MAT E=F+F|MAT PRINT F",
        "REM|C=1|PRINT C|O=C+1|PRINT C",
    ],
)
def test_a_result_that_a_look_alike_would_put_to_use(statements):
    [warning] = hpbasic.run(numbered(statements)).warnings
    assert "of line 40 is never read" in warning and "--repair" in warning
    assert len(review(read_source(numbered(statements)), "f")) == 1


@pytest.mark.parametrize(
    "statements",
    [
        "DIM B[2],E[2]|MAT B=CON|MAT E=B+B",
        "B=1|E=2|PRINT B",
        "X=1|PRINT X|Y=2|PRINT X",
        "B=1|PRINT B|E=2|PRINT B|LINK 1",
    ],
)
def test_a_result_that_is_only_left_over(statements):
    assert read_source(numbered(statements)).notes == []


@needs_shared
def test_program_2_with_its_dim_lines_mended_in_an_editor():
    restored = (LISTINGS / "program2.bas").read_text().splitlines()
    scanned = (LISTINGS / "scanned" / "program2.bas").read_text().splitlines()
    text = "\n".join(restored[:2] + scanned[2:])
    warnings = hpbasic.run(text, LISTINGS / "program2.in").warnings
    assert [("line 310" in one, "line 330" in one) for one in warnings] == [(1, 0), (0, 1)]
    assert all("never read" in one and "--repair" in one for one in warnings)
    assert hpbasic.run(text, LISTINGS / "program2.in", repair=True).error is None
