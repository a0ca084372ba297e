from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hpbasic.lab.report.marks import wrong_span
from tests.lab.helpers import explained


@pytest.mark.parametrize(
    ("marked", "right", "exact"),
    [
        (" 0.12[721]", " 0.12478", "0.124775"),
        (" 1.999999999[94]", " 2.00000000000", "2"),
        (" 0.12[8]", " 0.121", "0.121"),
        (" 0.1[2]", " 0.13", "0.1250001"),
        (" 2[]", " 2.0000001", "2.0000001"),
        (" 3.47[1]E+00", " 3.470E+00", "3.4704"),
        (" [5.0E-06]", " 2.4E-06", "2.415E-6"),
        ("[-17.3]", " 50.0", "50"),
        (" [1.0E-11]", " 0", "0"),
        (" 0.0[1]", " 0.00", "0"),
        (" [0]", " 1.00000E-12", "1E-12"),
        ("-0.00", " 0.00", "0"),
        ("  0.00", " -0.00", "-1E-9"),
        ("[$$$$]", " 9.9", "9.9"),
        (" [7]", " undefined", None),
        (" 1.000000000", " 1", "1"),
        ("$$$$", "$$$$", "1E9"),
    ],
)
def test_wrong_digits(marked, right, exact):
    text = marked.replace("[", "").replace("]", "")
    span = wrong_span(text, right, exact and Decimal(exact))
    assert (f"{text[: span[0]]}[{text[slice(*span)]}]{text[span[1] :]}" if span else text) == marked


@settings(max_examples=150)
@given(*[st.decimals("-20", "20", places=3)] * 2)
def test_the_unmarked_digits_are_good_to_their_last_place(printed, exact):
    text, right = f"{printed + 0: .3f}", f"{exact + 0: .3f}"
    span = wrong_span(text, right, exact)
    assert (span is None) == (printed == exact)
    if span and (decimals := len(text[: span[0]].partition(".")[2])):
        assert abs(printed - exact) < Decimal(10) ** -decimals


def test_marks_stand_under_their_digits():
    report = explained('WRITE (15,20)"日本",4^.5,1/4,4^.5', "FORMAT F14.11,F5.2,E18.11")
    assert (
        "日本 1.99999999994 0.25 1.99999999994E+00\n"
        "                ^^                 ^^\n"
        "     2.00000000000      2.00000000000E+00  <- exact\n"
    ) in str(report)


def test_exact_numbers_make_room_for_each_other():
    assert "\n 1.00000E-12 2.00000E-12  <- exact" in str(explained("PRINT 1+1E-12-1;1+2E-12-1"))


@pytest.mark.parametrize(
    ("statements", "expressions"),
    [
        (['PRINT "MEAN =";X,"X";X;TAB(40);X+1'], ["X (MEAN)", "X", "X+1"]),
        (
            ["WRITE (15,30)X,65,X,X", 'FORMAT "A:",X,F4.0,B," +",F4.0,"  B  C",F4.0'],
            ["X (A)", "X", "X (C)"],
        ),
        (["DIM A[2]", "MAT A=CON", "MAT PRINT A"], ["MAT A"] * 2),
        (["DIM A$[9]", "OUTPUT (A$,*)X", "PRINT A$"], []),
    ],
)
def test_numbers_are_named_as_the_program_names_them(statements, expressions):
    assert [number.expression for number in explained("X=1", *statements).printed] == expressions
