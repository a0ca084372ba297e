"""No row that looks like a line is lost without a word."""

import random
import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hpbasic.intake.programs.listings import read_listing

PROGRAM = "10 X=1\n20 PRINT X\n30 END\n"
PROSE = "The program above was written for the laboratory, and it prints one number.\n"


def told(text, **options):
    listing = read_listing(text, "f", **options)
    return {one.origin.row for one in (*listing.notes, *listing.faults) if one.origin}


@pytest.mark.parametrize(
    "row",
    ["5 PRINT X+", "#5 PRINT X", "// 5 X=2", "PRINT X", "xyz 5 X=2", "Sea NEXT K .", "5? DIM A[2"],
)
def test_wherever_it_stands(row):
    assert 1 in told(f"{row}\n\n{PROSE}\n{PROGRAM}")
    assert 7 in told(f"{PROGRAM}\n{PROSE}\n{row}\n\n{PROSE}")
    assert 2 in told(PROGRAM.replace("20", f"{row}\n20").replace("X=1", "REM"))


MARKS = st.text("-_.,'*:;~°|", max_size=2)


@given(st.integers(0, 2), MARKS, MARKS, st.sampled_from("0O@?#9 "), st.sampled_from(["", "\n"]))
def test_a_damaged_row_is_kept_as_it_was_or_is_reported(place, before, after, digit, gap):
    rows = PROGRAM.splitlines()
    statement = rows[place][3:]
    rows[place] = f"{before}{place + 1}{digit}{after} {statement}"
    text = f"\n{gap}".join(rows)
    kept = [line.text for line in read_listing(text, "f").program.lines]
    assert place * (1 + len(gap)) + 1 in told(text) or any(statement in line for line in kept)


def test_numbered_rows_among_the_lines_are_refused_and_not_skipped():
    text = "10 PRINT\n20 and here we add them up\n30 and here we print the sum\n40 END"
    assert [fault.line for fault in read_listing(text, "f").faults] == [20, 30]


def noise(rows, alphabet=string.ascii_letters + string.digits + "#@&%{}|~"):
    chance = random.Random(1)
    words = (["".join(chance.choices(alphabet, k=5)) for _ in range(4)] for _ in range(rows))
    return "".join(" ".join(row) + "\n" for row in words)


@pytest.mark.parametrize("alphabet", [string.ascii_uppercase, string.printable[:94]])
@pytest.mark.parametrize("program", [PROGRAM, ""])
def test_a_file_that_is_mostly_unreadable(program, alphabet):
    [fault, *_] = read_listing(noise(143, alphabet) + "\n" + program, "f").faults
    assert str(fault).startswith("most of f is unreadable")


def test_choosing_the_listing_makes_that_a_warning():
    listing = read_listing(PROGRAM + "\n" + noise(143, "#@&%{}qzx"), "f", listing=1)
    assert listing.faults == []
    assert any("are unreadable and were skipped" in note.message for note in listing.notes)


@pytest.mark.parametrize(
    "rest", [PROSE, PROSE.upper(), "1.5  2.25  -3E-4\n", "Die Messung ergab größere Werte.\n"]
)
def test_prose_and_tables_are_readable(rest):
    assert told(f"{rest * 40}\n{PROGRAM}\n{rest * 40}") == set()
