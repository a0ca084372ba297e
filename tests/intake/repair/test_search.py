import random
import re
import string
from collections import Counter

import pytest

import hpbasic
from hpbasic.intake.programs.listings import read_listing
from hpbasic.intake.repair import readings, search
from tests.intake.benchmark import outcomes
from tests.intake.repair.scans import numbered, repaired, side
from tests.intake.working import generated, printout, recorded
from tests.support import SHARED, needs_shared, paper

# In {scanned/meant}, either side may be empty.
SCANS = [
    "PR{1/I}NT 1{O/0}",
    "G{0/O}T{0/O} 20|END",
    "INP{V/U}T X|PR{l/I}NT X",
    "X={I/1}{O/0}{O/0}|PRINT X*{S/5}",
    "X=1{,/.}5|PRINT X{./,}X",
    "DIM A[2{J/]}|A[1]=1|PRINT A{C/(}1)",
    "DIM A[2,2]|A[1,2]=1|PRINT A[1{./,}2]",
    "A[1,2]=1|PRINT A[1{./,}2]",
    'DIM T{/$}[9]|T$="ABC"|PRINT T$',
    'DIM T$[9]|T{S/$}="ABC"|PRINT T{/$}',
    "DIM T{/$}[9]|INPUT T$|PRINT T$",
    "DIM T$[9]|INPUT T{/$}|PRINT T$",
    'DIM T$[9]|READ T{/$}|DATA "A"|PRINT T$',
    'PRINT "HELLO, WORLD{/"}',
    'DISP "TITLE{/"};',
    'X=1|PRINT "X={/"};X',
    'PRINT {/"}HELLO"',
    "PRINT {''/\"}A{''/\"}",
    'PRINT {’’/"}B"',
    'A$="{/"}|IF A$="{/"} THEN 30|END',
    'WRITE (15,20)1|FORMAT "W={/"},F5.1',
    'PRINT TAB5{/"}A"',
    'PRINT "A{/"}TAB5"B"',
    'PRINT {/"}","A"',
    'WRITE (15,*)34,{/"}HI",34',
    'A$="A"|IF A$<>{/"}B" THEN 30|END',
    'PRINT {«/"}A{»/"}',
    "DIM A{C/[}5{J/]}|A[1]=1|PRINT A[1],SQR(2{J/)}",
    "FOR I=5 TO {l/1} STEP -1|PRINT I|NEXT I",
    "C=1|PRINT C,1/{O/C}|IF {O/C}>2 THEN 40|END",
    "PRINT {'/\"}A{'/\"}",
    "PRINT 2*(3+4{/)}",
    "PRINT (1+2{/)}",
    "WRITE (15,20{/)}1|FORMAT F5.1",
    "PRINT {Р/P}I",
    "{RFM/REM} A REMARK",
    "PRINT P{1/I};S{O/Q}R(2)",
    "FOR I=1 TO 3|PRINT I|NEXT {l/I}",
    "FOR {l/I}=1 TO 3|NEXT I",
    "FOR I={I/1} TO 3|PRINT I|NEXT I",
    "FOR {E/B}=1 TO 3|PRINT B|NEXT B",
    "GOTO {8/3}0|END|PRINT 1",
    "WRITE (15,{3/8}0)1|REM|REM|REM|REM|REM|REM|FORMAT F5.1",
    "DEF FNB(X)=X|PRINT FN{E/B}(2)",
    "C=1|PRINT C,{O/0}",
    "C=1|PRINT {O/C}",
    "PRINT {O/0},{O/0},{O/0},{O/0},{O/0}",
    "C1=1|PRINT C1,{O/C}1",
    "{E/B}=0|B=B+1|PRINT B|PRINT B",
    "S=2*3|PRINT {5/S}",
    "READ A,B,C|PRINT A;B;C|DATA 1,2{./,}3",
    "DIM A[2,2]|MAT READ A|MAT PRINT A|DATA 1,2{./,}3,4",
    "MAT READ A[1,2]|MAT PRINT A|DATA 1{./,}2",
    "FOR I=1 TO 2|READ A|PRINT A|NEXT I|DATA 1{./,}2",
    "DIM A[{3/8}]|A[7]=1|A[6]=2|PRINT A[7]",
    "DIM {E/B}[2,2],E[3,3]|MAT E=IDN|MAT B=CON|MAT PRINT E|PRINT E[3,3],B[1,1]",
    "DIM {O/C}[2]|MAT C=ZER|MAT PRINT C",
    "DIM B[2,3],E[3,2],A[2,3]|MAT B=CON|MAT E=TRN(B)|MAT A=B+{E/B}|MAT PRINT A,E",
    "DIM B[2,2],E[2,1],A[2,2]|MAT B=IDN|MAT E=CON|MAT A=INV({E/B})|MAT A=(2)*A|MAT PRINT A,B,E",
    "GOSUB 40|PRINT X,{B/8}|END|X=1|RETURN",
    "Z=FNA(2)|PRINT Y,{O/0}|END|DEF FNA(X)|Y=X|RETURN 0",
]


@pytest.mark.parametrize("scan", SCANS)
def test_a_scan_is_restored(scan):
    assert repaired(side(scan, 1), repair=True) == side(scan, 2)


@pytest.mark.parametrize("scan", SCANS)
def test_a_sound_listing_is_left_alone(scan):
    assert repaired(side(scan, 2), repair=True) == side(scan, 2)


@pytest.mark.parametrize("number", ["Z0", "ZO", "20"])
def test_misread_line_numbers(number):
    assert repaired(f"l0 X=1\n{number} 5=X\n3O PRINT S") == numbered("X=1|S=X|PRINT S")


@pytest.mark.parametrize("statement", ["DIM A,B", "REMAINDER=1"])
def test_a_misread_number_casts_no_doubt_on_its_statement(statement):
    assert repaired(f"1O {statement}\n20 END") == numbered(f"{statement}|END")


def test_a_line_that_list_has_cut_lost_its_last_quote():
    cut = '10 PRINT "'.ljust(79, "A") + ","
    assert repaired(f"{cut}\n20 END") == f'{cut}"\n20 END'


def test_a_line_number_out_of_order():
    meant = numbered("PRINT 1|PRINT 2|PRINT 3|PRINT 4|PRINT 5|END")
    assert repaired(meant.replace("30", "80"), repair=True) == meant


@pytest.mark.parametrize(
    "statements",
    [
        "PRINT A,X",
        "COM B|PRINT B",
        "S=1|LINK 1|PRINT 5,B",
        "Y=FNA((B))|PRINT B|END|DEF FNA(X)|X=1|RETURN 0",
        "GOTO 40|PRINT B|END|B=1|GOTO 20",
        "S=0|PRINT 5|S=1|PRINT S",
        "INPUT S|PRINT 5",
        "END|PRINT B",
        "DIM D$[9]|INPUT D$|INPUT O$|PRINT D$",
        'DIM D$[9]|INPUT D$|INPUT O$|IF O$="Y" THEN 50|PRINT D$',
        'S=1|INPUT A$|IF A$="Y" THEN 60|PRINT 5|END|PRINT S',
        "PRINT B|PRINT B|PRINT B|PRINT B",
        "I1=1|PRINT I1|A[11]=1|A[11]=A[11]+1|PRINT A[11]",
        "Y=FNA(1)|PRINT Y|END|DEF FNA(X)|RETURN 1|DEF FNC(X)|B=1|Y=FNA(1)|RETURN B",
    ],
)
def test_no_change_without_evidence(statements):
    assert repaired(numbered(statements), repair=True) == numbered(statements)


def test_only_a_damaged_listing_is_repaired():
    assert hpbasic.run("10 PRINT B\n20 END").error.number == 40
    assert hpbasic.run("10 PRINT B\n20 END", repair=True).printer.strip() == "8"
    assert hpbasic.run("10 PRINT B\n20 BND").printer.strip() == "8"
    assert hpbasic.run("10 PRINT 1O\n20 END", strict=True).error.number == 8


def test_each_change_is_reported():
    [note] = read_listing("10 REM\n20 PRINT 1O", "f").notes
    assert str(note).startswith("f:2:11: repaired: line 20: O read as 0, because the machine")
    assert str(note).endswith("before: 20 PRINT 1O\n    after:  20 PRINT 10")


@pytest.mark.parametrize(
    ("statements", "one", "other"),
    [
        ("PRINT 1.2.3", "PRINT 1,2.3", "PRINT 1.2,3"),
        ("A=1|PRINT (-A^2", "(-A)^2", "(-A^2)"),
        ("PRINT (1+2*3", "(1+2)*3", "(1+2*3)"),
        ("I=2|PRINT I|PRINT l|BND", "30 PRINT 1", "30 PRINT I"),
        ("DIM E[2],E[3]|MAT E=CON|MAT B=ZER|MAT PRINT B,E", "B[2],E[3]", "E[2],B[3]"),
    ],
)
def test_a_tie_stops_and_shows_both(statements, one, other):
    *refusals, doubt = read_listing(numbered(statements), "f").faults
    assert all(refusal.number for refusal in refusals)
    assert bool(refusals) == ("BND" not in statements)  # BND is mended, and no longer refused
    assert one in str(doubt) and other in str(doubt)


def test_a_tie_that_no_run_could_show_does_not_stop():
    text = numbered("DIM E[2],E[2]|DEF FNA(X)=X|E[1]=FNA1|GOTO 50|END")
    assert hpbasic.run(text).error is None


@pytest.mark.parametrize(
    "statement",
    [
        'PRINT "A":X=1',
        "PRINT AB",
        'A="X"',
        "X=2**3",
        "IF 1 THEN PRINT",
        "REN=X+",
        "DIM A[0]",
        "PRINT A B",
        "X=2(3)",
        "DATA ABC",
        "DIM A$[256]",
        'PRINT ,"A"',
        'INPUT "N";N',
    ],
)
def test_a_mistake_that_is_no_misreading_is_refused(statement):
    listing = read_listing(f"10 {statement}", "f")
    assert ([fault.line for fault in listing.faults], listing.notes) == ([10], [])


def test_factors_that_disagree_under_a_result_of_unknown_shape():
    assert hpbasic.run(numbered("DIM A[2,3],M[2,3]|MAT X=A*M|END")).error.number == 38


def test_what_can_be_mended_is_and_the_rest_is_listed():
    listing = read_listing(numbered("PRINT 1O|X=|PRINT X,O|PRINT (1+2*3|PRINT (4+5*6"), "f")
    assert [fault.line for fault in listing.faults] == [20, 40, 50, 40, 50]
    assert [note.after for note in listing.notes] == ["10 PRINT 10", "30 PRINT X,0"]


@pytest.mark.parametrize(
    "statements",
    [
        "B=1+*2|PRINT B",
        "GOSUB 40+*|PRINT B|END|B=1|RETURN",
        "FOR B=1 TO|PRINT B|NEXT B|FOR E=1 TO 2|NEXT E",
        "DIM C[2]+|DIM O[2]|MAT C=ZER|MAT PRINT C",
        "DEF FNB(X)=|DEF FNE(X)=X|PRINT FNB(1)",
    ],
)
def test_a_refused_line_may_supply_what_the_others_lack(statements):
    listing = read_listing(numbered(statements), "f", repair=True)
    assert ([fault.line for fault in listing.faults], listing.notes) == ([10], [])


def test_ties_are_not_forgotten_in_haste(monkeypatch):
    monkeypatch.setattr(search, "_LEISURE", 0)
    listing = read_listing(numbered("PRINT (1+2*3|PRINT 1O|PRINT (4+5*6"), "f")
    assert [fault.line for fault in listing.faults if "equally" in str(fault)] == [10, 30]


def test_the_search_is_bounded(monkeypatch):
    monkeypatch.setattr(search, "_BUDGET", 500)
    listing = read_listing(numbered("|".join(["PRINT O"] * 50)), "f", repair=True)
    assert any("reached its limit" in note.message for note in listing.notes)
    assert listing.program.lines[-1].text == "500 PRINT O"


def test_the_search_for_readings_is_bounded(monkeypatch):
    monkeypatch.setattr(readings, "_FRUITLESS_PARSES", 50)
    listing = read_listing(numbered("|".join(["PRINT 10+*15"] * 5 + ["PRINT 1O"])), "f")
    assert len(listing.faults) == 6
    assert "reached its limit" in listing.notes[0].message


@pytest.mark.untraced
def test_a_sample_of_the_benchmark():
    counts = Counter(outcome for outcome, *_ in outcomes(generated(150, 7), 1, 7))
    assert counts.total() > 120
    assert counts["restored"] >= 0.9 * counts.total()
    assert counts["different"] <= 0.01 * counts.total()


@pytest.mark.untraced
def test_working_programs_are_not_harmed():
    samples, changed = list(recorded()), []
    for sample in samples:
        typed, default, suspected = (
            read_listing(sample.text, "f", **options).program.lines
            for options in ({"strict": True}, {}, {"repair": True})
        )
        assert [line.text[:80].strip() for line in default] == [line.text.strip() for line in typed]
        if suspected != default and printout(sample, repair=True) != printout(sample):
            changed.append(sample.name)
    assert len(changed) <= len(samples) / 100, changed


def disguised(text, seed):
    """With other line numbers, and other names for all but the variables that were misread."""
    names = [letter for letter in string.ascii_uppercase if letter not in "BECO"]
    renamed = dict(zip(names, random.Random(seed).sample(names, len(names)), strict=True))
    word = (
        r'"[^"\n]*"?|FORMAT.*|SQR|LOG|FN|[A-Z]{3,}(?<!SQR[A-Z])(?<!LOG[A-Z])(?<!FN[A-Z])|TO|[A-Z]'
    )
    text = re.sub(word, lambda match: renamed.get(match[0], match[0]), text)
    return re.sub(r"(?m)(^|(?<=\(15,))\d+", lambda match: str(int(match[0]) * 3 + seed), text)


@needs_shared
@pytest.mark.untraced
@pytest.mark.parametrize(("number", "repairs"), [(1, 2), (2, 5)])
def test_the_listings_of_1978(number, repairs):
    folder = SHARED / "listings"
    expected = (folder / f"program{number}.out").read_text().replace("X^1.5", "X^1.")
    scanned = (folder / "scanned" / f"program{number}.bas").read_text()
    sources = [(folder / "report.txt", number), (scanned, None)]
    for source, listing in sources + [(disguised(scanned, seed), None) for seed in range(3)]:
        result = hpbasic.run(source, folder / f"program{number}.in", listing=listing)
        assert paper(result.printer) == paper(expected), result.error
        assert len(result.warnings) == repairs
