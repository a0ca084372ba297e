"""Losses and their causes, inversions, branches, and the verdict on an error."""

import json
from fractions import Fraction
from math import log10

import numpy as np
import pytest

import hpbasic
from hpbasic.lab.runs import transcript
from hpbasic.lab.shadow.inversions import MOST_INVERSIONS
from tests.lab.helpers import LESSONS, T_IS_LOST, Z_SHOULD_BE_1, explained, program, words

MATRICES = "DIM A[2,2],B[2,2],C[2,2],DS[2,2]", "MAT READ A,B"


def test_a_loss_runs_from_the_worst_operand_to_the_result():
    (loss,) = explained("A=1/3", "B=A-.3333").losses
    before, after = -log10(1e-12), -log10((1e-12 / 3) / (1e-4 / 3))
    assert (loss.line, loss.digits) == (20, pytest.approx(before - after, abs=1e-3))
    assert loss.cause == "line 20 subtracts two numbers that agree in their first 4 digits"


def test_a_loss_is_found_though_a_small_term_is_worse_than_the_result():
    report = explained("A=1/3", "B=A-(.3333+(A-.33333333)*1E-9)", "C=(A-.33333333)*1E-9+(A-.3333)")
    assert sorted(loss.line for loss in report.losses) == [20, 30]


def test_a_cancellation_that_leaves_no_trace_in_the_result_is_no_loss():
    assert explained("A=1/3", "B=1+(A-.3333)*1E-20").losses == []


@pytest.mark.parametrize(
    "function", [["DEF FNA(X)=1-COS(X)"], ["GOTO 50", "DEF FNA(X)", "RETURN 1-COS(X)", "REM"]]
)
def test_a_functions_loss_is_its_own_and_the_callers_is_the_callers(function):
    report = explained(*function, "Y=FNA(.1)-.004995", "IF FNA(.001)>0 THEN 9999\n9999 END")
    inside, caller = (10, 20) if len(function) == 1 else (30, 50)
    assert [loss.line for loss in report.losses] == [inside, caller]


@pytest.mark.parametrize(
    ("statements", "cause"),
    [
        (["X=1/3+(-.3)"], "adds two numbers of opposite sign that agree in their first digit"),
        (["X=1+1E-15-1"], "agree in their first 15 digits, and only 12 are held"),
        (["X=4^.5-2"], "should cancel exactly, so only rounding error is left"),
        (["Y=(1+1.4E-11-1)*1E11+100", "X=Y-101.39999"], "should agree in their first 7 digits"),
        (["X=1/6"], "cuts a quotient to 12 digits"),
        (["X=1+4E-12"], "cuts a sum to 12 digits"),
        (["X=1.23456789013/2"], "division fault"),
        (["X=LOG(1.0000001)"], "takes LOG near 1, which is itself right to only 7.3 digits"),
        (["X=SIN(1E22)"], "takes SIN, which itself gets no digit right here"),
        (["X=SIN(355)"], "takes SIN, which is itself right to only 4.3 digits"),
        (["X=SIN(PI*4^.5)"], "takes SIN where that should be exactly 0"),
        (["X=(1+1/3E8)^30000"], "takes a power"),
        (["Y=1E5+1/3-1E5", "X=EXP(300*Y)"], "takes EXP where that magnifies the error"),
        ([Z_SHOULD_BE_1], "takes INT of a number that rounding has moved"),
        (["X=SGN(1+1E-12-1)+(4^.5=2)"], "first 12 digits"),
        (["X=4^.5=2"], "keeps the result of a comparison"),
        (["DIM NI", "N=1/6*3"], "stores an integer that rounding has moved across a half"),
        (["DIM XS", "X=1/3"], "stores in split precision"),
        (["X=1E60*1E60"], "substitute value after ERROR 100"),
        (["X=1/(4^.5#2)"], "keeps the result of a comparison"),
        (
            [*MATRICES, "DATA 1,1,1,1.0001,0,0,0,0", "MAT A=(1/3)*A", "MAT C=INV(A)"],
            "condition 4E4",
        ),
        ([*MATRICES, "DATA 1,1,1,1.0001,0,0,0,0", "MAT A=(1/3)*A", "X=DET(A)"], "elimination"),
        ([*MATRICES, "DATA 1,7,3,21,0,0,0,0", "MAT C=INV(A)"], "inverts a singular matrix"),
        ([*MATRICES, "DATA 1,7,3,21,0,0,0,0", "X=DET(A)"], "determinant of a singular matrix"),
        ([*MATRICES, "DATA 1,1,1,1,0,0,0,0", "MAT D=(1/3)*A"], "split precision"),
        (
            [*MATRICES, "DATA 1,1,1,1,0,0,.3333,0", "MAT A=(1/3)*A", "MAT C=A-B"],
            "4 digits (element [2,1])",
        ),
        (
            [*MATRICES, "DATA 1,2,0,0,2,0,-.999,0", "MAT A=(1/3)*A", "MAT C=A*B"],
            "times the size of element [1,1]",
        ),
        (
            [*MATRICES, "DATA 2,0,0,0,1,0,-1,0", "A[1,2]=4^.5", "MAT C=A*B"],
            "cancel to exactly 0",
        ),
        ([*MATRICES, "DATA 1,4E-12,0,0,1,0,1,0", "MAT C=A*B"], "cutting each product and sum"),
    ],
)
def test_causes(statements, cause):
    report = explained(*statements, keep_going=True)
    (loss,) = (loss for loss in report.losses if cause in loss.cause)
    assert loss.cause in words(report)


def test_errors_that_grow_in_a_recurrence_are_added_up():
    report = explained("E=EXP(-1)", "FOR N=2 TO 12", "E=1-N*E", "NEXT N", "PRINT E")
    loss = report.losses[0]
    magnification = sum(map(log10, range(2, 13))) + log10(0.367879 / 0.0717733)
    assert (loss.line, loss.accumulated) == (30, pytest.approx(magnification, abs=0.5))
    assert loss.digits < 1.3
    assert "line 30 builds on its own result, and errors grow over 11 executions" in words(report)
    assert report.printed[0].lost_in == 30


def test_condition_numbers_of_hilbert_matrices():
    inversions = hpbasic.explain(LESSONS / "hilbert.bas").inversions
    published = [27, 28375, 29070279, 33872791095, 35357439251992]
    assert [float(each.condition) for each in inversions] == pytest.approx(published)


def test_scaling_removes_what_units_put_in():
    data = [[2e8, 1e16], [1e-4, 3e4]]
    (inversion,) = explained(*MATRICES, "DATA 2E8,1E16,1E-4,3E4,0,0,0,0", "MAT C=INV(A)").inversions
    product = np.abs([[2, 1], [1, 3]]) @ np.abs(np.linalg.inv([[2, 1], [1, 3]]))
    assert float(inversion.condition) == pytest.approx(np.linalg.cond(data, 1))
    assert float(inversion.scaled_condition) == pytest.approx(max(np.linalg.eigvals(product)), 1e-3)


def test_a_triangular_matrix_scales_to_nearly_1():
    (inversion,) = explained(*MATRICES, "DATA 1,1E6,0,1,0,0,0,0", "MAT C=INV(A)").inversions
    assert 1 <= inversion.scaled_condition < 1.1


def test_a_condition_beyond_floats_is_text_in_json():
    statements = *MATRICES, "DATA 1E99,0,0,1E-99,0,0,0,0", "MAT B=A*A", "MAT C=INV(B)"
    report = explained(*statements, arithmetic="decimal:9")
    assert json.loads(report.json())["inversions"][0]["condition"] == "1E396"


def test_of_very_many_inversions_the_worst_is_kept():
    report = explained(
        *MATRICES,
        "DATA 1,1,1,1,0,0,0,0",
        f"FOR I=1 TO {MOST_INVERSIONS + 5}",
        f"A[2,2]=1+1/3^(1+10*(I={MOST_INVERSIONS + 3}))",
        "MAT C=INV(A)",
        "NEXT I",
    )
    assert len(report.inversions) == MOST_INVERSIONS + 1
    step = Fraction(1, 3**11)
    assert float(report.inversions[-1].condition) == pytest.approx((2 + step) ** 2 / step)
    assert "4 more kept at least as many digits" in words(report)


@pytest.mark.parametrize(
    ("statements", "sentence"),
    [
        (
            ["IF 4^.5=2 THEN 20"],
            "does not jump where exact arithmetic jumps to line 20: it compares 1.99999999994 with",
        ),
        (["IF 4^.5<2 AND 1 THEN 20"], "jumps to line 20 where exact arithmetic does not jump"),
        (["IF 4^.5-2 THEN 20"], "it tests -6E-11, which should be 0"),
        (["IF 1=.999999999999 THEN 20"], "too close for the arithmetic to compare"),
        (["FOR I=2 TO 4^.5", "NEXT I"], "skips the loop where exact arithmetic enters the loop"),
        (["FOR I=1 TO 4^.5", "NEXT I"], "ends the loop where exact arithmetic goes round again"),
        (
            [Z_SHOULD_BE_1, "GOTO Z OF 30"],
            "goes to the next line where exact arithmetic goes to line 30",
        ),
        (
            [Z_SHOULD_BE_1, "A[Z+1]=0"],
            "uses 1 as a subscript or count where exact arithmetic uses 2",
        ),
        (["PRINT TAB(4^.5);TAB(9^.5);1"], "uses 1 as a subscript or count"),
        (["X=SQR(1-(1+1E-12))"], "goes on where exact arithmetic stops with ERROR 52"),
    ],
)
def test_branches(statements, sentence):
    report = explained(*statements)
    (branch,) = report.branches
    assert sentence in branch.description
    assert branch.times == 1
    assert f"line {branch.line} {branch.description}" in words(report)


@pytest.mark.parametrize(
    "statements",
    [
        ["IF 4^.5<=2 THEN 20"],
        ["IF 1/3*3=1 THEN 20"],
        ["IF 4^.5<2 OR 1 THEN 20"],
        ["IF 1/3 THEN 20"],
        ["GOTO 4^.5 OF 20,20"],
        ["A[4^.5]=0"],
        [Z_SHOULD_BE_1, "SCALE 0,1,0,1", "PLOT Z,Z"],
    ],
)
def test_a_wrong_number_that_decides_the_same_is_no_branch(statements):
    assert explained(*statements).branches == []


def test_branches_are_counted():
    report = explained("FOR I=1 TO 5", "IF I>2 AND 4^.5=2 THEN 30", "NEXT I")
    assert report.branches[0][2:] == (3, 5, 3)
    assert "in 3 of 5 executions, first in number 3" in str(report)


@pytest.mark.parametrize(
    ("statements", "rounding", "sentence"),
    [
        (
            ["V=4^.5-2", "X=SQR(V)", 'PRINT "SSE=";V'],
            True,
            "V, printed as SSE, is negative only through rounding",
        ),
        (
            ["W=1/3", "X=W*LOG(4^.5-2+1E-20)"],
            True,
            "The argument of LOG is negative only through rounding",
        ),
        (
            [T_IS_LOST, "X=1/T"],
            True,
            "T is 0 only through rounding: it should be 1E-12. Most digits were lost in line 10",
        ),
        (["X=1/(1+1E-12-1)"], True, "The divisor is 0 only through rounding"),
        (["X=(-8)^(1/3*3)"], True, "The exponent is 0.999999999999 only through rounding"),
        ([*MATRICES, "DATA 1,1,1,1.0000000000001,0,0,0,0", "MAT C=INV(A)"], True, "has an inverse"),
        (["DIM NI", "N=(4^.5-2)*1E20"], True, "exact arithmetic stays in range"),
        (["X=1E60*1E60"], False, "Range is the cause, not rounding: the exact result, 1E120,"),
        ([*MATRICES, "DATA 1E60,0,0,0,0,0,0,0", "MAT C=A*A"], False, "Range is the cause"),
        (["X=SQR(-1/3)"], False, "exact arithmetic fails here too"),
        ([*MATRICES, "DATA 1,1,1,1,0,0,0,0", "MAT C=INV(A)"], False, "fails here too"),
        (["X=Y"], False, "takes the same path"),
        ([Z_SHOULD_BE_1, "A[Z]=1"], None, "exact arithmetic leaves this path in line 20"),
        (["X=9E99>-9E99"], False, "Range is the cause"),
    ],
)
def test_verdicts(statements, rounding, sentence):
    report = explained(*statements)
    assert report.as_dict()["error"]["rounding"] is rounding
    assert sentence in report.diagnosis
    assert f"{report.error}. {report.diagnosis}".strip() in words(report)


def test_a_refused_line_is_the_reports_error():
    report = hpbasic.explain("10 PRINT (\n", strict=True)
    assert report.error.number
    assert (report.printed, report.diagnosis) == ([], "")


def test_the_last_number_displayed_is_judged():
    report = explained("FOR I=1 TO 4", "DISP I^.5-2", "NEXT I")
    assert (report.printed, [number.exact for number in report.displayed]) == ([], [0])
    assert "numbers not on paper" in str(report)


@pytest.mark.parametrize("statement", ["PRINT", "PRINT 1;"])
@pytest.mark.parametrize("command", [hpbasic.explain, hpbasic.compare])
def test_endless_printing_is_stopped(monkeypatch, command, statement):
    monkeypatch.setattr(transcript, "MOST_PRINTED", 20)
    assert "keeps at most 20" in str(command(program(statement, "GOTO 10")).error)
