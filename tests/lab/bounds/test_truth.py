"""True values and their bases. Expected values come from Fraction, mpmath or plain reasoning."""

import decimal
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest

import hpbasic
from hpbasic.lab.bounds import attempt
from hpbasic.lab.bounds.ball import Ball
from tests.lab import soundness
from tests.lab.helpers import explained, program, words
from tests.support import SHARED, needs_shared

CASES = SHARED / "cases" / "lab"
MULLER = "A=2", "B=-4", "FOR N=2 TO 80", "C=111-1130/B+3000/(B*A)", "A=B", "B=C", "NEXT N"
# A rotation: its bounds grow by 1.4 at each step, and its errors do not grow.
TURN = "Z=.6*X-.8*Y", "Y=.8*X+.6*Y", "X=Z"


def chaos(steps):
    return "X=0.1", f"FOR I=1 TO {steps}", "X=3.9*X*(1-X)", "NEXT I"


@pytest.fixture
def few_attempts(monkeypatch):
    """With at most 400 digits, a short loop is out of reach."""
    monkeypatch.setattr(attempt, "SPARE_DIGITS", attempt.SPARE_DIGITS[:2])


@pytest.mark.untraced
def test_random_programs():
    counts, faults = soundness.check(range(40))
    assert faults == []
    assert counts["explain: proved"] > 35
    assert counts["explain: agreed"] > 1


def test_mullers_recurrence_is_not_taken_for_its_wrong_limit():
    a, b = Fraction(2), Fraction(-4)
    for _ in range(79):
        a, b = b, 111 - 1130 / b + 3000 / (a * b)
    (number,) = explained(*MULLER, "PRINT C").printed
    assert (number.text, number.wrong, number.basis) == ("100", True, "proved")
    assert abs(Fraction(number.exact) - b) < 1e-48


@needs_shared
def test_the_recorded_true_values():
    for row in (CASES / "true.tsv").read_text().splitlines()[1:]:
        name, true = row.split("\t")
        number = hpbasic.explain(CASES / name).printed[-1]
        (row,) = hpbasic.compare(CASES / name, arithmetics="hp9830").as_dict()["differences"]
        for found in number.exact, Decimal(row["numbers"]["decimal:50"]["value"]):
            assert abs(found / Decimal(true) - 1) < 1e-19, name
        assert (number.basis, row["basis"], number.wrong) == ("proved", "proved", True)


@pytest.mark.parametrize(
    ("expression", "exact", "basis"),
    [
        ("1E51+1-1E51", "1", "proved"),
        ("1E99+1E-99-1E99", "1E-99", "proved"),
        ("SQR(1-COS(1E-99))*1E99*SQR(2)", "1", "proved"),
        ("SGN(SIN(1E-99)-1E-99)", "-1", "proved"),
        ("INT(3-1E-80)", "2", "proved"),
        (".1+.2-.3", "0", "proved"),
        ("4^.5+LGT(1000)+LOG(1)+EXP(0)+ATN(0)+SIN(0)+COS(0)+2^(-2)+0^.5", "7.25", "proved"),
        ("(-2)^(-3)", "-0.125", "proved"),
        ("SQR(2)*SQR(2)-2", "0", "agreed"),
        ("SQR(2)*SQR(2)=2", "1", "agreed"),
        ("SQR(ABS(1/3*3-1))", "0", "agreed"),
        ("ABS(1/3*3-1)^.3", "0", "agreed"),
        ("INT(LOG(1000)/LOG(10))", "3", "agreed"),
    ],
)
def test_zeros_and_near_zeros(expression, exact, basis):
    (number,) = explained(f"PRINT {expression}", keep_going=True).printed
    assert (number.exact, number.basis) == (Decimal(exact), basis)


def test_angles_in_degrees():
    report = explained("DEG", "PRINT SIN(180);COS(-180);SIN(30);ATN(1);TAN(90);TAN(400/3*.3375)")
    assert [x.exact for x in report.printed] == [0, -1, 0.5, 45, Decimal("9.99999999999E99"), 1]
    assert {x.basis for x in report.printed} == {"proved"}


def test_a_huge_angle_is_reduced_exactly():
    mp = mpmath.MPContext()
    mp.dps = 200
    (number,) = explained("PRINT SIN(1E99/7)", keep_going=True).printed
    assert abs(mp.mpf(str(number.exact)) - mp.sin(mp.mpf(10) ** 99 / 7)) < 1e-49


def test_a_value_on_the_edge_between_two_texts():
    tie, below = explained("FIXED 2", "PRINT 1/3*.375;.125-1E-70").printed
    assert [(x.exact_text, x.basis) for x in (tie, below)] == [
        ("0.13", "agreed"),
        ("0.12", "proved"),
    ]


def test_a_long_stable_loop_is_agreed(few_attempts):
    x, y = Fraction(1, 3), Fraction(0)
    for _ in range(2500):
        x, y = (3 * x - 4 * y) / 5, (4 * x + 3 * y) / 5
    report = explained("X=1/3", "Y=0", "FOR I=1 TO 2500", *TURN, "NEXT I", "PRINT X")
    assert (report.basis, "agreed, not proved" in words(report)) == ("agreed", True)
    assert abs(Fraction(report.printed[0].exact) - x) < 1e-49


def test_two_precisions_that_drop_the_same_term_do_not_agree(few_attempts):
    # After 1,500 roots X is 1 + 1E-452, which neither 100 nor 400 digits can tell from 1.
    loops = "FOR I=1 TO 1500", "X=SQR(X)", "NEXT I", "FOR I=1 TO 1500", "X=X*X", "NEXT I"
    assert explained("X=2", *loops, "PRINT X").basis == "unknown"


def test_two_precisions_that_reach_the_same_wrong_limit_do_not_agree(few_attempts):
    longer = [text.replace("80", "600") for text in MULLER]
    assert explained(*longer, "PRINT C").basis == "unknown"


def test_attempts_that_disagree_at_a_step_confirm_nothing():
    first = attempt.Attempt(50)
    first.begin_line(10)
    first.note(Ball(Decimal(1), Decimal(9), Decimal("1E-90")))
    for value, agrees in (1, True), (2, False):
        second = attempt.Attempt(50, first)
        second.begin_line(10)
        second.note(Ball(Decimal(value)))
        assert second.agrees is agrees


def test_an_unknown_value_is_neither_right_nor_wrong(few_attempts):
    functions = "EXP(X)+LOG(X)+LGT(X)+SQR(X)+SIN(X)+ATN(X)+X^X+1/X+SGN(X)+INT(X)+(X>0)+ABS(X)"
    statements = *chaos(2000), "PRINT 1/4;X", f"PRINT {functions}"
    report = explained(*statements, watch="X")
    known, *unknown = report.as_dict()["printed"]
    assert (known["basis"], report.watched[-1].basis) == ("proved", "unknown")
    for number in unknown:
        assert [number[key] for key in ("exact", "correct_digits", "wrong")] == [None] * 3
    assert "The true value of 2 of 3 printed numbers is unknown: errors" in words(report)
    assert "????" in str(report)
    assert 'class="unknown"' in report.html()

    swept = hpbasic.sweep(program(*statements), bits=[80])
    assert (swept.basis, swept.least_bits, swept.points[0].same_printout) == ("unknown", None, None)
    assert "It is not known at which width" in words(swept)
    compared = hpbasic.compare(program(*statements))
    assert compared.as_dict()["differences"][0]["numbers"]["decimal:50"] is None
    assert "It is not known whether any of these printouts is right" in words(compared)
    assert "unknown" in compared.html()


@pytest.mark.parametrize(
    "decision",
    [
        ["IF X>.5 THEN 60"],
        ["A[X+1]=1"],
        ["DIM NI", "N=X", "GOTO N OF 80"],
        ["DIM A[1,1],B[1,1]", "A[1,1]=X", "MAT B=A*A", "MAT B=INV(B)", "X=DET(A)"],
        ["DIM A$[30]", "OUTPUT (A$,*)X"],
    ],
)
def test_nothing_is_known_behind_a_decision_on_an_unknown_value(few_attempts, decision):
    source = program(*chaos(2000), *decision, "PRINT 5")
    report = hpbasic.explain(source)
    assert report.printed[0].basis == "unknown"
    assert "not known whether exact arithmetic takes this path" in words(report)
    assert hpbasic.compare(source, arithmetics="double").runs[0].same_printout is None


def test_the_cause_of_an_error_may_be_unknown(few_attempts):
    report = explained(*chaos(2000), "X=SQR(X-1)")
    assert (report.rounding_error, report.diagnosis[:15]) == (None, "It is not known")


def test_the_budget_ends_an_attempt(monkeypatch):
    monkeypatch.setattr(attempt, "BUDGET", 0)
    assert explained(*chaos(4000), "PRINT X").basis == "unknown"


def test_a_value_beyond_all_range_is_unknown_and_a_tiny_one_is_0():
    report = explained("PRINT EXP(1E7);EXP(1E6);EXP(-1E7)", keep_going=True)
    huge, large, tiny = report.printed
    assert "a true value is larger than 1E999999" in words(report)
    assert (huge.basis, large.exact.adjusted(), tiny.exact) == ("unknown", 434294, 0)


def test_a_matrix_that_is_singular_only_in_truth():
    lines = "DIM A[2,2]", "A[1,1]=1/3", "A[1,2]=1/7", "A[2,1]=7/3", "A[2,2]=1", "PRINT DET(A)"
    (number,) = explained(*lines).printed
    assert (number.exact, number.basis) == (0, "agreed")


def test_integer_matrices_round_as_part_of_the_program():
    lines = "DIM A[1,1],BI[1,1]", "A[1,1]=1/3", "MAT B=INV(A)", "MAT A=(5)*A", "MAT B=A*A"
    report = explained(*lines[:2], *lines[3:], "PRINT B[1,1];DET(B)", "MAT B=INV(A)", "MAT PRINT B")
    assert [x.exact for x in report.printed] == [3, 3, 1]


def test_the_ambient_decimal_context_is_not_used():
    statements = "DIM A[1,1],B[1,1]", "A[1,1]=EXP(-1/3)^.3", "MAT B=A*A", "PRINT SIN(B[1,1])-.7"
    expected = explained(*statements).json()
    with decimal.localcontext(prec=1, traps=[decimal.Inexact, decimal.FloatOperation]):
        assert explained(*statements).json() == expected


def test_the_exact_run_takes_the_true_branches():
    source = program("IF 1+1E-60>1 THEN 40", 'PRINT "SAME"', "STOP", 'PRINT "MORE"')
    assert hpbasic.compare(source).printers["decimal:50"] == "MORE\n"
    assert 'It then prints "MORE" where this run prints "SAME"' in words(hpbasic.explain(source))


def test_a_count_of_chaotic_branches_is_judged_on_the_true_path():
    x, count = Fraction(1, 7), 0
    for _ in range(60):
        x = 1 - abs(1 - Fraction(19, 10) * x)
        count += x > Fraction(1, 2)
    loop = "FOR I=1 TO 60", "X=1-ABS(1-1.9*X)", "IF X <= .5 THEN 70", "N=N+1", "NEXT I"
    (number,) = explained("X=1/7", "N=0", *loop, "PRINT N").printed
    assert (number.exact, number.on_true_path, number.wrong) == (count, True, number.value != count)


def test_a_number_from_the_wrong_side_of_a_branch_is_wrong():
    (number,) = explained("IF SQR(2)*SQR(2)=2 THEN 40", "PRINT 0", "STOP", "PRINT 1").printed
    assert (number.exact, number.wrong, number.magnified_in) == (1, True, 10)


def test_a_loop_that_never_ends_in_exact_arithmetic():
    source = program("X=K=1", "Y=X", "K=K+1", "X=(X+2/X)/2", "IF X#Y THEN 20", "PRINT K;X")
    assert [x.on_true_path for x in hpbasic.explain(source).printed] == [False, False]
    report = hpbasic.sweep(source, bits=[53], line=60)
    assert (report.basis, report.least_bits) == ("unknown", None)
    assert "waits for two numbers to become equal" in words(report)
    root_alone = hpbasic.sweep(source.replace("K;X", "X"), bits=[20, 53])
    assert (root_alone.basis, root_alone.least_bits) == ("agreed", 53)


@pytest.mark.parametrize("command", [hpbasic.explain, hpbasic.compare, hpbasic.sweep])
def test_a_run_that_timed_out_is_never_right(command):
    options = {"bits": [53]} if command is hpbasic.sweep else {}
    report = command(program("PRINT 1", "GOTO 20"), timeout=0.05, **options)
    assert "timeout" in str(report.error)
    assert "digit is right" not in words(report)
    assert not any(run.same_printout for run in getattr(report, "runs", ()))
    assert getattr(report, "least_bits", None) is None
    assert report.html()


@pytest.mark.parametrize(
    ("start", "step"),
    [
        # Each starts on a fixed point that repels, and any rounding sends it to one that attracts.
        ("X=1/3+(1/9*9-1)*5", "X=X+(3*X-1)*X*(1-X)*.9"),
        ("X=-1/3-(1/9*9-1)*5", "X=2*(X-ABS(X))+1"),
    ],
)
def test_an_estimate_does_not_recover_at_a_wrong_limit(few_attempts, start, step):
    (number,) = explained(start, "FOR I=1 TO 2600", step, "NEXT I", "PRINT X").printed
    assert number.basis == "unknown"
