"""Parts of a program that LINK puts together."""

import os
from pathlib import Path

import pytest

from hpbasic.intake.programs.listings import read_listing
from hpbasic.intake.programs.review import review
from hpbasic.intake.programs.sources import read_source
from hpbasic.syntax.listing import whole_line
from tests.intake.repair.scans import numbered

TAPES = os.environ.get("HP9830_TAPES")


def findings(text, **options):
    return [(note.kind, note.line) for note in review(read_listing(text, "f", **options), "f")]


@pytest.mark.parametrize("repair", [False, True])
@pytest.mark.parametrize("joint", ["LINK 3,10,20", "MERGE 3", "LOAD 3,100"])
def test_a_listing_that_links_may_lack_anything(joint, repair):
    text = numbered(f'{joint}|PRINT A[16],S,B|MAT PRINT O|A$="AB"|GOTO 80|NEXT I')
    assert findings(text, repair=repair) == []


@pytest.mark.parametrize("repair", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "100 WRITE (S,*)B\n110 IF B>N THEN 1\n120 END",
        "10 PRINT A[11],B[2],S,N,M\n20 END",
        "10 DEF FNA(X)\n20 RETURN X*S\n30 END",
    ],
)
def test_a_listing_that_is_linked_to_gets_one_warning(text, repair):
    assert [kind for kind, _ in findings(text, repair=repair)] == ["warning"]


@pytest.mark.parametrize(
    "statement", ["STORE DATA 1,A", "STORE 1,5,500", "LOAD DATA 1,A", "LOAD 2", "STORE KEY 1"]
)
def test_the_cassette_silences_no_check(statement):
    text = numbered(f"DIM A[3]|MAT A=ZER|PRINT A[1]|{statement}|PRINT B,A[1]|GOTO 99")
    assert findings(text) == [("error", 50), ("error", 60)]


def test_a_scan_whose_last_page_is_missing_is_not_bent_to_fit():
    text = numbered("PR1NT O|GOSUB 80|GOSUB 70|GOSUB 88|PRINT B")
    assert [note.after for note in read_listing(text, "f").notes] == ["10 PRINT O", "10 PRINT 0"]


def test_a_loop_that_is_passed_over_at_first():
    text = "FOR K=1 TO 2|FOR J=1 TO K-1|PRINT R[J]|NEXT J|R[K]=K|NEXT K"
    assert findings(numbered(text)) == []


@pytest.mark.skipif(not TAPES, reason="$HP9830_TAPES is not set")
@pytest.mark.parametrize(("pattern", "file"), [("*Vol 1 GENERAL*", 14), ("*SYSTEM TEST*", 2)])
def test_hps_segments_as_text(pattern, file):
    lines = read_source(next(Path(TAPES).glob(pattern)), file=file).program.lines
    text = "\n".join(map(whole_line, lines))
    for repair in (False, True):
        assert {kind for kind, _ in findings(text, repair=repair)} <= {"warning"}
