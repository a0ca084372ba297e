"""A listing is judged and repaired before lines are merged over it."""

import pytest

from hpbasic.intake.programs.listings import read_listing
from tests.intake.repair.scans import numbered

SCAN = numbered("DIM B[2],E[2],O[2]|MAT C=CON|MAT B=C|MAT PRINT B|MAT E=C+C|MAT PRINT B")
SCAN = "5 MAT E=ZER\n6 MAT PRINT E\n" + SCAN


def read(text, *merges, **options):
    return read_listing(text, "f", merges=[(merge, "m") for merge in merges], **options)


def test_new_lines_do_not_hide_the_evidence():
    listing = read(SCAN, "10 DIM B[3],E[3],C[3]")
    assert [note.after for note in listing.notes] == ["50 MAT B=C+C"]
    assert listing.program.lines[2].text == "10 DIM B[3],E[3],C[3]"


def test_merged_lines_are_not_part_of_the_scan():
    listing = read(SCAN, "70 PRINT O\n80 IF B[1]==1 THEN 10")
    assert listing.program.lines[-1].text == "70 PRINT O"
    assert [fault.line for fault in listing.faults] == [80]


def test_a_refused_merged_line_is_mended_on_its_own():
    listing = read("10 PRINT B", "20 PR1NT 2")
    assert [line.text for line in listing.program.lines] == ["10 PRINT B", "20 PRINT 2"]


@pytest.mark.parametrize("hopeless", ["PRINT O+*", "PRINT (O+2*3"])
def test_a_merge_cures_a_line_that_repair_has_to_leave(hopeless):
    listing = read(numbered(f"C=1|{hopeless}|PR1NT C,O*0"), "20 PRINT C")
    assert (listing.faults, listing.program.lines[1].text) == ([], "20 PRINT C")
    assert listing.program.lines[2].text == "30 PRINT C,0*0"
