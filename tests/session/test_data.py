"""REPLIES, pasted tables and EXPORT."""

import pytest

from hpbasic.session import events
from tests.session.sitting import Sitting
from tests.support import SHARED, needs_shared, paper

SUM = (
    "10 S=0",
    "20 FOR I=1 TO 2",
    "30 INPUT X,Y",
    "40 S=S+X*Y",
    "50 NEXT I",
    "60 PRINT S",
    "70 END",
)


@pytest.fixture
def sitting():
    return Sitting(**{"t.csv": "name;x;y\na;1,5;2\nb;3;4\n"}).type(*SUM)


def test_every_run_reads_the_file_afresh(sitting):
    assert sitting.type('REPLIES "t.csv" --columns x,y', "RUN", "RUN").printed == [" 15"] * 2
    sitting.store.files["t.csv"] = b"x,y\n1,1\n2,2\n3,3\n"
    assert sitting.type("RUN").printed == [" 5"] and "1 row of t.csv left unread" in sitting.notes
    assert sitting.type("REPLIES").answers == ["each RUN takes its replies from t.csv"]
    assert sitting.type("REPLIES OFF", "RUN").of(events.ReplyNeeded)


@pytest.mark.parametrize(
    ("content", "fault"), [("1,2\n", "t.csv"), ("1,2\n3,oops\n", "oops"), ("1,2\n1E999,1\n", "11")]
)
def test_faulty_data_never_shifts_into_a_wrong_result(sitting, content, fault):
    sitting.store.files["t.csv"] = content.encode()
    assert fault in sitting.type('REPLIES "t.csv"', "RUN").errors and not sitting.printed


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ('REPLIES "none.csv"', "cannot read none.csv"),
        ('REPLIES "t.csv" --colums 1', "not an option"),
        ("REPLIES LAST", "no run has been given replies"),
        ("EXPORT", "needs a variable and a file"),
        ("EXPORT S1", "needs a variable and a file"),
        ('EXPORT Q "q.csv"', "Q has no value"),
    ],
)
def test_a_wrong_word_is_explained(sitting, typed, message):
    assert message in sitting.type(typed).errors and list(sitting.store.files) == ["t.csv"]


def test_the_last_replies_survive_edits_and_a_run_that_fails_early(sitting):
    sitting.type("RUN", "1,2", "3,4", "REPLIES LAST", "40 S=S+X+Y")
    assert sitting.type("RUN").printed == [" 10"]
    assert "ERROR 40" in sitting.type("35 PRINT Q", "RUN").errors
    assert sitting.type("35", "RUN").printed == [" 10"]
    assert sitting.type("20 FOR I=1 TO 3", "RUN", "5,6", "RUN").printed == [" 21"] * 2


@pytest.mark.parametrize(
    "rows",
    [
        ["1.5\t2", "3\t4"],
        ["x\ty\n1,5\t2\n3\t4"],
        ["1,5;2\n3;4\n"],
        ["1.5 2\n3 4"],
        ["1.5,2\n\n3,4"],
    ],
)
def test_rows_from_a_spreadsheet_answer_input(sitting, rows):
    assert sitting.type("RUN", *rows).printed == [" 15"] and not sitting.errors


def test_a_short_paste_is_completed_by_hand_and_a_long_one_is_pointed_out(sitting):
    sitting.type("20 FOR I=1 TO 3")
    assert sitting.type("RUN", "1\t2\n3\t4", "5,6").printed == [" 44"]
    assert "left unread" in sitting.type("RUN", "1\t2\n" * 4).notes
    assert sitting.type("RUN").of(events.ReplyNeeded)


def test_the_lab_takes_the_same_replies(sitting):
    assert "RUN the program first" in sitting.type("EXPLAIN").of(events.ReportMade)[0].error.hint
    sitting.session.ask = lambda request: "1\t2\n3\t4"
    assert sitting.type("EXPLAIN").of(events.ReportMade)[0].printer == " 14\n"
    sitting.type('REPLIES "t.csv" --columns 2,3')
    assert sitting.type("EXPLAIN").of(events.ReportMade)[0].printer == " 15\n"


def test_export_writes_every_digit_and_keeps_what_it_overwrites(sitting):
    sitting.type("5 DIM B[2,2]", "65 B[1,1]=B[1,2]=B[2,1]=2/3", "RUN", "1,2", "3,4")
    old = sitting.text("t.csv")
    sitting.type('EXPORT B "t.csv"', "export s sum.csv")
    assert sitting.text("t.csv") == "0.666666666666,0.666666666666\n0.666666666666,\n"
    assert sitting.text("sum.csv") == "14\n" and old in sitting.copies


@needs_shared
@pytest.mark.parametrize(
    ("source", "options", "changes"),
    [
        ("report.txt", "--listing 2", "eight-temperatures"),
        ("scanned/program2.bas", "", "eight-temperatures"),
        ("report.txt", "--listing 1", "any-count"),
    ],
)
@pytest.mark.parametrize("merge_later", [False, True])
def test_the_adapted_1978_programs(piped, source, options, changes, merge_later):
    adapted = SHARED / "listings" / "adapted" / changes
    load = f'LOAD "{SHARED / "listings" / source}" {options}'
    rows = (load, f'MERGE "{adapted}.bas"') if merge_later else (f'{load} --merge "{adapted}.bas"',)
    done = piped(*rows, f'REPLIES "{adapted}.in"', "RUN")
    printout = adapted.with_suffix(".out").read_text().replace("X^1.5", "X^1.")  # As scanned.
    assert done.status == 0
    assert paper(done.out) == paper(printout)


def test_a_person_is_reminded_where_the_replies_come_from(typed, folder):
    (folder / "t.csv").write_text("1,2\n3,4\n")
    done = typed('REPLIES "t.csv"', "SCRATCH", *SUM, "RUN")
    assert done.out == " 14\n" and "INPUT gets its replies from t.csv" in done.err
