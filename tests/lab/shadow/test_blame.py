"""The lines that are blamed for an error, checked by making them exact."""

import operator
import random
from decimal import Context, Decimal

import pytest

import hpbasic
from tests.lab.helpers import LESSONS, explained, program, words
from tests.support import PROGRAMS, SHARED, needs_shared

METHODS = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide"}


def random_lines(chance):
    """Each line is its target, an operator and two operands. Some subtract a near neighbour."""
    lines = [("A", "/", "1", str(chance.randint(3, 99)))]
    for name in "BCDEFG":
        left = lines[-1][0]
        right = chance.choice([*(line[0] for line in lines), f"{chance.uniform(1, 900):.3f}"])
        if chance.random() < 0.3:
            lines.append((name, "-", left, str(Context(3).plus(abs(value_of(lines))))))
        else:
            lines.append((name, chance.choice("+*" if right in "ABCDEF" else "+*/"), left, right))
    return lines


def value_of(lines, exact_lines=range(99)):
    """With eight digits, except in the `exact_lines`."""
    values = {}
    for at, (name, sign, *operands) in enumerate(lines, 1):
        context = Context(200 if at in exact_lines else 8)
        numbers = (values[x] if x in values else Decimal(x) for x in operands)
        values[name] = operator.methodcaller(METHODS[sign], *numbers)(context)
    return values[name]


@pytest.mark.untraced
def test_making_the_blamed_line_exact_removes_most_of_the_error():
    """And making a line exact that is not blamed does not."""
    tried = 0
    for seed in range(200):
        lines = random_lines(random.Random(seed))
        texts = (f"{name}={left}{sign}{right}" for name, sign, left, right in lines)
        (number,) = explained(*texts, "PRINT G", arithmetic="decimal:8").printed
        if number.correct_digits > 6 or number.made_in[0].share < 0.95:
            continue
        tried += 1
        true, blamed = value_of(lines), number.made_in[0].line // 10
        error = abs(number.value - true)
        assert value_of(lines, ()) == number.value
        others = set(range(1, 8)) - {blamed}
        assert abs(value_of(lines, others) - true) > error / 2, seed
        # The next line would round the extra digits away again, so it must keep them too.
        if blamed + 1 == number.magnified_in // 10:
            assert abs(value_of(lines, {blamed}) - true) < error / 5, seed
    assert tried > 40


def test_a_healed_loss_is_not_blamed():
    newton = "FOR I=1 TO 8", "X=(X+2/X)/2", "NEXT I"
    report = explained("X=(1+1E-10/3-1)*1E10", *newton, "Y=(X+1000)-1000", "FLOAT 11", "PRINT Y")
    (number,) = report.printed
    assert ([share.line for share in number.made_in], number.lost_in) == ([50], 50)
    assert [(x.line, x.reaches_printout) for x in report.losses if x.digits > 2] == [
        (50, True),
        (10, False),
    ]
    assert "line 10" not in str(report)


def test_a_cancellation_that_is_undone_is_not_the_magnifier():
    (number,) = explained("X=1/3", "Y=X-.3333333", "Z=Y+.3333333", "PRINT Z-.333").printed
    assert (number.made_in[0].line, number.magnified_in) == (10, 40)


def test_the_rounding_of_wilkinsons_coefficients_is_named():
    number = hpbasic.explain(LESSONS / "wilkinson.bas").printed[-1]
    assert {share.line for share in number.made_in} == {80, 170}


def test_cancellation_that_is_spread_over_a_loop():
    # The largest term is 20**20 / 20!, or 4.3E7, and the sum is EXP(-20).
    report = explained("S=T=1", "FOR K=1 TO 99", "T=T*(-20)/K", "S=S+T", "NEXT K", "PRINT S")
    assert "line 40 adds up terms as large as 4E7, which cancel to 2E-9" in words(report)


def test_errors_that_only_add_up_are_not_called_magnified():
    report = explained("S=0", "FOR K=1 TO 3000", "S=S+1/3", "NEXT K", "PRINT S")
    assert report.printed[0].magnified_in is None
    assert "line 30 rounds again and again" in words(report)


@pytest.mark.parametrize(
    ("arithmetic", "statements", "sentence"),
    [
        ("hp9830", ["PRINT 1-0.999999999999"], "two exact numbers without a guard digit"),
        ("cray1", ["B=.5+(.5-2^(-48))", "PRINT 1-B"], "The Cray-1 has no guard"),
        ("decimal:3:chop", ["PRINT 2/3"], "decimal:3:chop chops results"),
        ("ibm360", ["X=4/3", "PRINT X-1.333"], "precision wobbles"),
        ("binary:24", ["X=.1", "PRINT X*10-1;X-.0999"], "line 10 has a number that does not fit"),
        ("binary:24", ["FLOAT 11", "PRINT PI"], "line 20 takes PI to 24 bits"),
    ],
)
def test_how_an_error_is_made(arithmetic, statements, sentence):
    assert sentence in words(explained(*statements, arithmetic=arithmetic))


def test_a_literal_is_its_own_lines_even_in_a_function():
    report = explained("DEF FNA(X)=X-.0625", "PRINT FNA(.0626)", arithmetic="binary:24")
    assert (report.printed[0].made_in[0].line, report.printed[0].magnified_in) == (20, 10)


@pytest.mark.parametrize(
    "statements",
    [
        ["MAT B=INV(A)", "PRINT B[1,1]"],
        ["PRINT DET(A)"],
        ["MAT B=A*A", "PRINT B[2,2]"],
        ["MAT B=(3)*A", "MAT B=B+A", "MAT B=B-A", "PRINT B[2,2]"],
    ],
)
def test_an_error_is_traced_through_a_matrix(statements):
    fill = "DIM A[2,2],B[2,2]", "MAT A=IDN", "A[1,2]=A[2,1]=2", "A[2,2]=1E6+1/3-1E6"
    (number,) = explained(*fill, *statements).printed
    assert (number.made_in[0].line, round(number.made_in[0].share, 2)) == (40, 1)


def test_a_branch_note_shows_enough_digits():
    (near,) = explained("IF 1+1E-15=1 THEN 20").branches
    (far,) = explained("IF 1+1E-60=1 THEN 20").branches
    assert near.description.endswith("should be 1.000000000000001 with 1")
    assert far.description.endswith("the first should be larger by 1E-60")


@pytest.mark.parametrize(
    ("statements", "sentence"),
    [
        (["DIM A[2]", "A[1]=2", "A[2]=4^.5", "SORT A,C,1"], "orders two numbers otherwise"),
        (["DIM A$[30]", "FLOAT 11", "OUTPUT (A$,*)4^.5"], "writes 1.99999999994E+00 into a"),
        (["FOR I=1 TO 1 STEP 4^.5-2+1E-20", "GOTO 40", "NEXT I"], "a sign that is wrong"),
    ],
)
def test_other_decisions_that_rounding_changes(statements, sentence):
    assert sentence in explained(*statements).branches[0].description


@pytest.mark.parametrize("arithmetic", ["hp9830", "double"])
def test_numbers_keep_their_shadows_on_a_cassette(tmp_path, arithmetic):
    # Both elements are 0 on the machine, and only their places tell them apart.
    fill = "DIM A[3],B[3]", "A[1]=1+1E-20-1", "A[2]=1+2E-20-1", "A[3]=1/3", "MARK 1,20"
    source = program(*fill, "STORE DATA 0,A", "LOAD DATA 0,B", "PRINT B[1];B[2];B[3]-.3333333333")
    report = hpbasic.explain(source, arithmetic=arithmetic, tape=tmp_path / "t.tape")
    assert [f"{x.exact:.3E}" for x in report.printed] == ["1.000E-20", "2.000E-20", "3.333E-11"]
    assert [x.made_in[0].line for x in report.printed[:2]] == [20, 30]
    compared = hpbasic.compare(source, tape=tmp_path / "u.tape")
    assert compared.printers["decimal:50"].split() == ["1.00000E-20", "2.00000E-20", "3.33333E-11"]


def test_program_1_is_proved():
    report = hpbasic.explain(PROGRAMS / "program1.bas", PROGRAMS / "data.txt")
    sse = next(number for number in report.printed if number.expression == "S1 (SSE)")
    assert (report.basis, sse.magnified_in) == ("proved", 540)


@needs_shared
def test_the_1978_listing_is_proved():
    listings = SHARED / "listings"
    assert hpbasic.explain(listings / "program1.bas", listings / "program1.in").basis == "proved"
