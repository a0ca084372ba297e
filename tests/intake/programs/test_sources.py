"""Sources of each kind, and the inputs that release 0.1.0 got wrong."""

import pytest

import hpbasic
from hpbasic.errors import UsageError
from hpbasic.intake.pages.results import Row, Scan
from hpbasic.intake.programs import scans
from hpbasic.intake.programs.documents import ListingNotChosen
from hpbasic.intake.programs.listings import read_draft
from hpbasic.intake.programs.review import review
from hpbasic.intake.programs.sources import NamedBytes, merge_source, read_source
from tests.support import ROOT

PROGRAM = "10 X=2\n20 PRINT X\n30 END\n"


@pytest.mark.parametrize(
    ("text", "printed", "told"),
    [
        ("-10 PRINT 1\n20 PRINT 2\n30 END", ["1", "2"], "line 10: the stray '-' deleted"),
        ("10 X=2\n20 PRINT X\n3@ END", ["2"], "line 30: 3@ read as 30"),
        ("10 X=2\n20 PRINT X .\n30 PRINT X\n40 END", ["2", "2"], "line 20: the stray '.' deleted"),
    ],
)
def test_specks_and_misread_numbers(text, printed, told):
    result = hpbasic.run(text)
    assert ([line.strip() for line in result.printer.splitlines()], result.error) == (printed, None)
    assert [told in warning for warning in result.warnings] == [True]


def test_a_line_past_the_limit_on_nesting_is_not_searched(monkeypatch):
    monkeypatch.delattr("hpbasic.intake.repair.readings.enter")
    assert hpbasic.run("10 PRINT " + "1+" * 990 + "1").error.number == 2


def test_bytes_are_read_as_a_file_is():
    changes = NamedBytes("m", b"10 X=3")
    listing = read_source(NamedBytes("p", PROGRAM.encode("utf-16")), merge=[changes])
    assert [line.origin.file for line in listing.program.lines] == ["m", "p", "p"]
    tape = NamedBytes("t", (ROOT / "tests/devices/cassette/sampler.tape").read_bytes())
    assert read_source(tape, file=1).tape
    with pytest.raises(UsageError, match="t is a cassette"):
        read_source(tape, listing=1)


def test_a_document_offers_its_listings():
    with pytest.raises(ListingNotChosen) as caught:
        read_source(f"{PROGRAM}Program 2\n{PROGRAM}")
    assert [choice[:5] for choice in caught.value.choices] == ["row 1", "row 5"]


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize(
    ("text", "whole"),
    [
        (PROGRAM + "\n", True),
        ("A title\n" + PROGRAM, False),
        (PROGRAM + "20 PRINT 1", False),
        (PROGRAM + "40 PR1NT", False),
        (PROGRAM + "40 X=", False),
    ],
)
def test_whether_a_file_held_more_than_its_program(text, whole, strict):
    assert read_source(text, strict=strict).is_whole_file == whole


def test_merging_into_a_program_in_memory():
    program = read_source(PROGRAM).program
    merged = merge_source(program, NamedBytes("m", b"15 X=3\n30\n40 X="))
    assert [line.number for line in program.lines] == [10, 15, 20]
    assert (merged.lines, [fault.line for fault in merged.faults]) == (2, [40])


def test_a_draft_is_neither_repaired_nor_sifted():
    notes = review(read_draft("A title\n10 PRINT 1O\n\n20 GOTO 5", "e"), "e")
    assert [(note.origin.row, note.kind) for note in notes] == [(1, "error"), (2, "error")]


@pytest.mark.parametrize("strict", [False, True])
def test_the_discs_statements_need_the_disc_and_are_not_damage(strict):
    text = '10 GET "A"\n20 PRINT #1;5'
    assert read_source(text, disc=True, strict=strict).faults == []
    listing = read_source(text, strict=strict)
    assert (["--disc" in fault.hint for fault in listing.faults], listing.notes) == ([1, 1], [])
    assert "one letter" in read_source("10 PRINT TYPE+", strict=strict).faults[0].hint


def test_the_doubtful_rows_of_the_chosen_listing_are_reported(monkeypatch):
    texts = ["PROGRAM 1", "10 PRINT 1", "20 END", "PROGRAM 2", "10 PRINT B", "20 PRINT O", "30 END"]
    rows = [Row(1 + n // 3, text, "a blot" * (n in (1, 5))) for n, text in enumerate(texts)]
    monkeypatch.setattr(scans, "read_pages", lambda *_, **__: Scan(rows, [], ["page 9 is blank"]))
    listing = read_source(NamedBytes("r.pdf", b"%PDF-1.4"), listing=2)
    assert [line.text for line in listing.program.lines] == ["10 PRINT B", "20 PRINT 0", "30 END"]
    assert [(note.origin.row, note.kind) for note in listing.notes] == [
        (1, "note"), (6, "warning"), (6, "note"), (6, "repaired"),
    ]  # fmt: skip
    assert listing.notes[1].message == "'20 PRINT O' on page 2 is doubtful: a blot"
    assert not listing.is_whole_file
