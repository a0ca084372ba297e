"""What tesseract made of simulated typewritten pages."""

import pytest

from hpbasic.intake.programs.review import fixed_text
from hpbasic.intake.programs.sources import read_source
from tests.intake.ocr_benchmark import wrong_lines
from tests.support import SHARED, needs_shared

SCANS = SHARED / "cases" / "scans"


@needs_shared
@pytest.mark.untraced
@pytest.mark.parametrize(
    ("name", "wrong_in_first_release"),
    [("program1-typed.ocr", 54), ("program2-typed.ocr", 43), ("program1-typed.columns", 54)],
)
def test_at_most_half_as_many_lines_stay_wrong(name, wrong_in_first_release):
    true_lines = (SCANS / f"{name[:8]}.true.bas").read_text().splitlines()
    listing = read_source(SCANS / f"{name}.txt")
    assert 2 * wrong_lines(true_lines, "\n".join(fixed_text(listing))) <= wrong_in_first_release
    assert any("*1.5 may be ^1.5" in note.message for note in listing.notes)
