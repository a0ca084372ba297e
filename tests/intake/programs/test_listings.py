import pytest
from hypothesis import given
from hypothesis import strategies as st

from hpbasic.errors import UsageError
from hpbasic.intake.programs.listings import MAX_ROWS, read_listing
from hpbasic.intake.programs.sources import read_source
from hpbasic.syntax.listing import whole_line

PLAIN = '10 X=2^3*4-1\n20 IF X#5 THEN 40\n30 PRINT "A B",X\n40 END\n'


def lines(text, **options):
    listing = read_listing(text, "f", **options)
    assert listing.faults == []
    return [whole_line(line).rstrip() for line in listing.program.lines]


def notes(text, **options):
    return [str(note) for note in read_listing(text, "f", **options).notes]


def refusals(text, **options):
    faults = read_listing(text, "f", **options).faults
    return [(fault.number, fault.line, fault.origin.row) for fault in faults]


@pytest.mark.parametrize(
    "text",
    [
        '10 x=2^3*4-1\r20 if x<>5 then 40\r30 print "A B",x\r40 end\r\x1a',
        "10\tX=2↑3×4−1\n20\u00a0IF X≠5 THEN 40\n30 PRINT “A\u00a0B”,X\n  40 END",
        '40 END\n\n10 X=2^3*4–1\n30 PRINT "A B",X\n20 IF X#5 THEN 40\n',
        f"My program\n\n```basic\n{PLAIN}```\n\nRUN\n",
        f"```\n{PLAIN.strip()}```",
        PLAIN.replace("30 ", "\n- 2 -\n\fPage 3\n30 "),
        PLAIN.replace("30 ", "\n10\n\n30 "),
        PLAIN.replace("20 ", "7\n20 "),
        "".join(f"> > {row}\n" for row in PLAIN.splitlines()),
        "".join(f"`{row}`\n" for row in PLAIN.splitlines()),
        f"<pre><code>{PLAIN.strip()}</code></pre>",
        PLAIN.replace("20 ", ". 20 ").replace("10 ", "| 10 "),
        PLAIN.replace('30 PRINT "A B",X', '"30 PRINT ""A B"",X",'),
        f"`5 PRINT` is optional\n> quoted prose\n{PLAIN}",
        f"Contents\n1 Introduction\n2 Data\n3 Print\n4 End\n\nThe text\n{PLAIN}",
        PLAIN.replace("20 ", "-7-\n20 "),
        PLAIN.replace("30 ", "```\n\n```\n30 "),
    ],
)
def test_ways_to_save_a_listing(text):
    assert (lines(text), notes(text)) == (PLAIN.splitlines(), [])


@pytest.mark.parametrize(
    ("whole", "wrapped"),
    [
        ("4-1", "4\n   -1"),
        ("4-1", "4-\n1"),
        ("3*4-1", "\n3*4\n-1"),
        ("THEN 40", "THEN\n40"),
        (" THEN 40", "\nTHEN 40"),
        (" THEN 40", "\n\nTHEN 40"),
        ("A B", "A\nB"),
        ("A B", "A\n\nPage 2\n\nB"),
        ("THEN 40", "THEN\n\n- 3 -\n\n40"),
        ("20 ", "20\n"),
        (",X", ",\nX"),
        ('PRINT "', 'PRINT\n"'),
    ],
)
def test_a_wrapped_statement(whole, wrapped):
    text = PLAIN.replace(whole, wrapped)
    assert lines(text) == PLAIN.splitlines()
    assert "was wrapped" in notes(text)[0]


def test_rows_cut_at_the_edge_of_the_page():
    for line in ('10 PRINT "' + "AB" * 20 + '"', "10 DATA " + ",".join(["12345"] * 7)):
        assert lines(f"{line[:40]}\n{line[40:]}\n20 END") == [line, "20 END"]


def test_text_in_quotes_stays_as_it_is():
    assert lines('10 PRINT "2×3 – “six” é";2×3') == ['10 PRINT "2×3 – “six” é";2*3']


@pytest.mark.parametrize("row", ["GEOLOGICAL SURVEY", "12 GEOLOGICAL SURVEY", "Program 1, cont."])
def test_a_page_heading_is_skipped_with_a_note(row):
    text = PLAIN.replace("30 ", f"{row}\n30 ")
    assert lines(text) == PLAIN.splitlines()
    assert notes(text) == [f"f:3:1: note: skipped '{row}', which is not a line of BASIC"]


REPORT = f"""1. Introduction

30 pairs were measured in the laboratory, and
12 remaining ones were left out of the fit.
1978 REPORT

Program 1

{PLAIN}
It prints this:

30 DATA POINTS; 5 PARAMETERS
1 2.5 3
Then
10 for example, is the first line of both.

Program 2

10 PRINT 2

Page 9
20 END
2 3
"""


def test_listings_in_a_document():
    assert lines(REPORT, listing=1) == lines(REPORT, listing=1, strict=True) == PLAIN.splitlines()
    assert lines(REPORT, listing=2) == ["10 PRINT 2", "20 END"]
    with pytest.raises(UsageError, match="2 listings; choose") as error:
        lines(REPORT)
    assert "1: row 9, lines 10 to 40, under 'Program 1'" in str(error.value)
    for choice in (0, 3):
        with pytest.raises(UsageError, match=f"there is no listing {choice}"):
            lines(REPORT, listing=choice)


@pytest.mark.parametrize(
    "second", ["\n10 PRINT\n20 END", "Listing 2\n100 PRINT\n110 END", "Or\n5 PRINT\n8 END"]
)
def test_where_a_second_listing_starts(second):
    assert lines(PLAIN + second, listing=2) == second.split("\n")[1:]


def test_a_function_after_a_page_break_is_no_new_listing():
    text = "10 PRINT FNA1\n20 END\n```\nProgram 1\n```\n30 DEF FNA(X)=X\n40 END\n"
    assert len(lines(text)) == 4


def test_every_refused_line_is_reported():
    text = "10 FROBNICATE\n20 X=1+\nPRINT X\n30 PRNT X\n35 oh, what a line this is\n40 GOTO\n"
    assert refusals(text, strict=True) == [
        (5, 10, 1), (6, 20, 2), (4, None, 3), (5, 30, 4), (5, 35, 5), (6, 40, 6),
    ]  # fmt: skip
    assert sorted(refusals(text), key=lambda fault: fault[2]) == refusals(text, strict=True)


@pytest.mark.parametrize(
    "text",
    [
        "10 PRNT X",
        "10 PRINT\n\n20 PRNT X\n\n30 END",
        "10 PRINT\n20 X=1+\n30 RANDOMIZE\n40 END",
        "20 PRINT\n10 PRNT X\n30 END",
        "10 PRINT\n0 PRINT\n30 END",
        "10 PRINT\n20 END\n10000 PRINT",
        "10 PRINT\n\nX=5\n\n30 END",
        "10 REM\n20 COM A",
    ],
)
def test_a_wrong_line_is_not_taken_for_prose(text):
    assert refusals(text) == refusals(text, strict=True) != []


def test_a_refused_first_line_above_a_page_break_is_not_lost():
    assert refusals("10 X=1+*2\n\nGEOLOGICAL SURVEY\nPage 2\n20 END") == [(6, 10, 1)]
    assert lines('10 PRINT "Sum\nPage 2\n20 END') == ['10 PRINT "Sum"', "20 END"]


def test_a_page_number_is_not_given_to_a_statement_that_lost_its_own():
    assert refusals("10 PRINT\n7\nX=1\n30 END") == [(4, None, 3)]


def test_a_long_line():
    line = "10 PRINT " + "1;" * 40 + "2"
    assert lines(line) == [line]
    assert "has 90 characters and is kept whole" in notes(line)[0]
    assert (lines(line, strict=True), notes(line, strict=True)) == ([line[:80]], [])


def test_a_repeated_line_number():
    text = "10 PRINT 1\n10 PRINT 2\n20 STOP\n30 END\n20\n"
    assert lines(text) == lines(text, strict=True) == ["10 PRINT 2", "30 END"]
    replaced, deleted = notes(text)
    assert "f:2:1: warning: line number 10 is typed again, which replaces '10 PRINT 1'" in replaced
    assert "deletes '20 STOP'" in deleted


def test_what_follows_a_transposition():
    [warning] = notes("10 DIM A[2,2],B[2,2]\n20 MAT A=TRN(B)*C\n")
    assert "'*C' after TRN(B) is ignored" in warning


@pytest.mark.parametrize("strict", [False, True])
def test_merges_replace_and_delete_without_a_word(strict):
    options = {"merges": [("30 PRINT 1\n20\n", "a"), ("30 PRINT 2", "b")], "strict": strict}
    assert lines(PLAIN, **options) == ["10 X=2^3*4-1", "30 PRINT 2", "40 END"]
    assert notes(PLAIN, **options) == []


def test_a_merged_line_replaces_a_damaged_one():
    text, fix = "10 DIM B[2],B[3]\n20 PRINT O", ("Fix\n10 O=1", "fix")
    assert lines(text, merges=[fix]) == ["10 O=1", "20 PRINT O"]


@pytest.mark.parametrize(
    ("text", "options", "problem"),
    [
        ("", {}, "f is empty"),
        (" \n", {"strict": True}, "f is empty"),
        ("x,y\n1,2\n", {}, "f holds no program"),
        (PLAIN, {"merges": [("some words", "m")]}, "m holds no program"),
        ("\n" * (MAX_ROWS + 1), {}, "too long"),
    ],
    ids=range(5),
)
def test_what_is_no_listing(text, options, problem):
    with pytest.raises(UsageError, match=problem):
        read_listing(text, "f", **options)


WORDS = [
    "10",
    "20 ",
    "l0 ",
    "\n",
    "\n",
    " ",
    "PRINT",
    "END",
    "X",
    "=",
    "1",
    '"',
    "(",
    ",",
    "“",
    "DIM ",
]


@given(st.lists(st.sampled_from(WORDS), max_size=20).map("".join), st.booleans())
def test_any_text_gives_a_program_or_placed_faults(text, repair):
    try:
        listing = read_listing(text, "f", repair=repair)
    except UsageError:
        return
    assert all(1 <= fault.origin.row <= text.count("\n") + 1 for fault in listing.faults)
    assert listing.faults or listing.program.lines or listing.notes


@pytest.mark.parametrize(
    ("options", "problem"),
    [({"strict": True, "repair": True}, "repairs nothing"), ({"file": 1}, "is not one")],
)
def test_options_that_do_not_go_with_a_listing(options, problem):
    with pytest.raises(UsageError, match=problem):
        read_source(PLAIN, **options)


def test_a_merge_is_text_or_a_file(tmp_path):
    (tmp_path / "m").write_text("30 PRINT 1\n", encoding="utf-16")
    merged = read_source(PLAIN, merge=[tmp_path / "m", "20"]).program.lines
    assert [line.text for line in merged] == ["10 X=2^3*4-1", "30 PRINT 1", "40 END"]
