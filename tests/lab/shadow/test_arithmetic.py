"""The shadows against exact arithmetic, and the machine under them against a plain run."""

import gc
from decimal import Decimal
from fractions import Fraction
from math import log10

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hpbasic
from hpbasic.lab.digits import correct_digits, written
from tests.lab.helpers import Z_SHOULD_BE_1, explained, program
from tests.runtime.test_conformance import CASES
from tests.support import paper


@pytest.mark.parametrize("group", sorted({name.partition("/")[0] for name in CASES}))
def test_the_printout_is_the_firmwares(group):
    for name, case in CASES.items():
        if name.startswith(f"{group}/"):
            options = {"strict": True, "keep_going": case.get("continue", False)}
            report = hpbasic.explain(case["program"], case.get("input", ""), **options)
            assert paper(report.printer) == paper(case.get("printer", "")), name
            assert (report.error.headline if report.error else "") == case.get("error", ""), name
            assert all(number.text in report.printer for number in report.printed), name


LITERALS = st.decimals("0.001", "999", places=3).map(lambda x: (str(x), Fraction(x)))


def combined(left, sign, right):
    if sign == "/" and not right[1]:
        return left
    x, y = left[1], right[1]
    value = x + y if sign == "+" else x - y if sign == "-" else x * y if sign == "*" else x / y
    return f"({left[0]}{sign}{right[0]})", value


EXPRESSIONS = st.recursive(
    LITERALS, lambda part: st.builds(combined, part, st.sampled_from("+-*/"), part), max_leaves=6
)


@settings(max_examples=60)
@given(EXPRESSIONS, st.sampled_from(["hp9830", "double", "binary:30", "decimal:7"]))
def test_a_shadow_is_the_rational_value(expression, arithmetic):
    text, truth = expression
    source = program(f"X={text}", "PRINT X")
    report = hpbasic.explain(source, arithmetic=arithmetic, keep_going=True)
    assert report.printer == hpbasic.run(source, arithmetic=arithmetic, keep_going=True).printer
    (number,) = report.printed
    assert abs(Fraction(number.exact) - truth) <= abs(truth) / 10**48
    if truth and (error := abs(Fraction(number.value) / truth - 1)):
        held = report.as_dict()["digits"]
        assert number.correct_digits == pytest.approx(min(max(-log10(error), 0), held), abs=1e-6)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("SQR(2)", lambda mp: mp.sqrt(2)),
        ("LOG(3)+LGT(7)", lambda mp: mp.ln(3) + mp.log10(7)),
        ("EXP(-1/3)", lambda mp: mp.exp(-mp.one / 3)),
        ("SIN(355)*COS(2)/TAN(.1)", lambda mp: mp.sin(355) * mp.cos(2) / mp.tan(mp.one / 10)),
        ("ATN(ABS(-5))-PI", lambda mp: mp.atan(5) - mp.pi),
        ("2^(1/3)", lambda mp: mp.cbrt(2)),
        ("999999*9999999+999999999999", lambda mp: mp.mpf(999999 * 9999999 + 999999999999)),
    ],
)
def test_functions_have_fifty_digits(text, truth):
    mp = mpmath.MPContext()
    mp.dps = 70
    (number,) = explained(f"PRINT {text}").printed
    assert abs(mp.mpf(str(number.exact)) / truth(mp) - 1) < mp.mpf("1e-49")


@pytest.mark.parametrize(
    ("text", "exact"),
    [
        ("1/3*3-1", 0),
        ("SQR(2)^2-2", 0),
        ("SIN(PI)", 0),
        ("COS(PI/2)+TAN(PI)", 0),
        ("LOG(1/3*3)+LGT(1/3*3)", 0),
        ("INT(1/3*3)", 1),
        ("SGN(4^.5-2)", 0),
        ("4^.5=2", 1),
        ("NOT (4^.5-2)", 1),
        ("(4^.5=2) AND 1", 1),
        ("(4^.5<2) OR 0", 0),
    ],
)
def test_the_shadows_own_rounding_does_not_show(text, exact):
    assert explained(f"PRINT {text}").printed[0].exact == exact


@pytest.mark.parametrize("arithmetic", ["hp9830", "binary:30"])
def test_random_numbers_are_data(arithmetic):
    statements = "PRINT RND(0);RND(-PI);RND(0)"
    report = explained(statements, arithmetic=arithmetic)
    assert min(number.correct_digits for number in report.printed) == report.as_dict()["digits"]


def test_a_seed_that_overflows_has_no_error():
    assert not explained("PRINT RND(-9E99)", keep_going=True).printed[0].wrong


def test_split_storage_is_a_loss_and_integer_storage_is_not():
    split, whole = explained("DIM XS,NI", "X=N=10/3", "PRINT X;N").printed
    assert (split.correct_digits, whole.exact) == (pytest.approx(6), 3)


def test_a_matrix_keeps_its_shadows():
    report = explained(
        "DIM A[2,2],B[2,2],C[2,2]",
        "MAT READ A",
        "DATA 4,7,2,9",
        "MAT B=INV(A)",
        "MAT C=(1/7)*B",
        "MAT C=C+A",
        "MAT C=C-B",
        "MAT B=C*A",
        "PRINT B[1,2];DET(A)/3",
    )
    inverse = [Fraction(9, 22), Fraction(-7, 22)]
    row = [x / 7 + a - x for x, a in zip(inverse, (4, 7), strict=True)]
    for number, truth in zip(
        report.printed, (row[0] * 7 + row[1] * 9, Fraction(22, 3)), strict=True
    ):
        assert abs(Fraction(number.exact) / truth - 1) < 1e-48


def test_what_follows_an_undefined_value_is_undefined():
    report = explained(
        Z_SHOULD_BE_1,
        "DIM A[1,1],B[1,1]",
        "A[1,1]=X=1/(Z-1)",
        "MAT B=A+A",
        "PRINT X+1;-X;X<0;NOT X;B[1,1]",
    )
    assert [(number.exact, number.correct_digits) for number in report.printed] == [(None, 0)] * 5


def test_a_substitute_that_every_arithmetic_takes_is_right():
    (number,) = explained("PRINT 1/0", keep_going=True).printed
    assert (number.wrong, number.correct_digits) == (False, 12)


def test_memory_does_not_grow_with_a_silent_loop():
    def objects_left(turns):
        before = len(gc.get_objects())
        report = explained(
            "DIM A[1,1],B[1,1]",
            "S=1",
            f"FOR I=1 TO {turns}",
            "A[1,1]=S=S+1/3",
            "MAT B=INV(A)",
            "DISP S",
            "IF 4^.5=2 THEN 80",
            "NEXT I",
        )
        gc.collect()
        assert report.branches[0].times == turns
        return len(gc.get_objects()) - before

    objects_left(1)
    assert objects_left(600) < objects_left(150) + 200


@pytest.mark.parametrize(
    ("value", "exact", "digits"),
    [("1.001", "1", 3), ("5", "1", 0), ("0", "0", 900), ("1E-9", "0", 0), ("1", None, 0)],
)
def test_correct_digits(value, exact, digits):
    assert correct_digits(Decimal(value), exact and Decimal(exact), 900) == pytest.approx(digits)


def test_correct_digits_beyond_the_range_of_floats():
    assert correct_digits(Decimal(f"1.{'0' * 499}1"), Decimal(1), 900) == 500


@pytest.mark.parametrize(
    ("number", "text"),
    [("-0.0", "0"), ("1200", "1200"), ("1234567", "1.23457E6"), ("2E-7", "2E-7"), ("0.50", "0.5")],
)
def test_written(number, text):
    assert written(Decimal(number)) == text
