"""Faults that OCR programs add: specks, doubled characters, and habitual confusions."""

import pytest

from hpbasic.intake.programs.listings import read_listing
from tests.intake.repair.scans import numbered, repaired, side

DIRTY = "X=1{ ;/}|Y=2{ :/}|Z=3{ . ,/}|PRINT X,Y,Z|"


@pytest.mark.parametrize(
    "scan",
    [
        "X=2|PRINT X{ ./}",
        "X=2{ ‘ :/}|PRINT X",
        "END{./}",
        "PRIN{N/}T 1",
        "X=1{O/0}|Y=(X-1){/^}2|PRINT Y",
        "X=1|PRINT {x/}X",
        "Y=1|PRINT Y{¥/}",
        "DIM A[{[/}2]|A[1]=1|PRINT A[1]",
        "X=2|PRINT X{%*/^}2|PRINT 1{O/0}",
        "DIM N$[9]|INPUT N{S/$}|PRINT N{S/$}",
        "DIM N{S/$}[9]|INPUT N{S/$}|PR{1/I}NT N{S/$}",
        "PR{1/I}NT 1|PRI{W/N}T 2",
        DIRTY + "PRINT X{ ,/}|PRINT Y;|DISP Z ;|X=5{./}|REM DONE{ . a/}|PRINT X{ a/}",
        DIRTY + "DIM A[2]|MAT {-/}A=CON|PRINT A[1]{ oo/}|X=4{-/}|PRINT X|X=A[1]{ 7/}|PRINT X",
        DIRTY + "PRINT X-{-/}Y|FOR I=1 TO Z{ 7/}|NEXT I|REM A--B",
        "D=I=J=1|" + "PRINT D,I,J|" * 12 + "PR{1/I}NT {d/J}|PRINT D+{i/1}",
        "S=1|X=S{O/Q}R(S)|PR{1/I}NT X",
    ],
)
def test_they_are_undone_with_no_option(scan):
    assert repaired(side(scan, 1)) == side(scan, 2)


def test_a_scanner_that_doubles():
    text = numbered("DIM Z[9]|Z[{1]=1|FOR I=1 TO 2|X=xI|2Z2[1I]=1l|PRINT XxX,Z[I]|NEXT I")
    text = text.replace("xI", "iI").replace("PRINT", "PRINT Z[{1],")
    meant = "DIM Z[9]|Z[1]=1|FOR I=1 TO 2|X=I|Z[I]=1|PRINT Z[1], X,Z[I]|NEXT I"
    assert repaired(text) == numbered(meant)


def test_a_confusion_is_learnt_from_keywords_and_used_on_variables():
    scan = "N=2|PRI{W/N}T 1|PRI{W/N}T {W/N}|PRINT 1{O/0}"
    assert repaired(side(scan, 1)) == side(scan, 2)
    assert "PRINT W" in repaired(numbered("N=2|PRINT 1|PRIWT W|PRINT 1O"))


def test_a_habit_settles_a_tie():
    tie = "F=1|B=2|PRINT F,B|PR1NT P,"
    assert repaired(numbered(tie.replace("P,", "E"))).endswith("PRINT B")
    habit = "EOR I=1 TO 2|NEXT I|IE I=3 THEN 40|"
    assert repaired(numbered(habit + tie.replace("P,", "E"))).endswith("PRINT F")


def warnings(statements):
    notes = read_listing(numbered(statements), "f").notes
    return [(note.line, note.message) for note in notes if note.kind == "warning"]


def test_a_star_may_be_a_lost_power():
    [(line, message)] = warnings('X=1O|PRINT X*1.5,2*X,X*25,"X*2"|REM X*2')
    assert (line, "*1.5 may be ^1.5" in message) == (20, True)
    assert len(warnings("X=1O|PRINT X*2,X^2,X%3")) == 1


@pytest.mark.parametrize("statements", ["X=1O|PRINT X*2,X^2", "X=(10|PRINT X*2"])
def test_but_not_if_powers_are_legible_or_the_text_was_typed(statements):
    assert warnings(statements) == []


def test_a_poor_scan_is_called_one():
    [(_, message)] = warnings("|".join(["PRINT 1O"] * 12))
    assert message.startswith("12 lines were repaired (it often has 0 as O)")
