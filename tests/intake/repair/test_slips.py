"""A person's slip gets the machine's error, and never becomes another program."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hpbasic
from hpbasic.intake.programs.listings import read_listing
from tests.intake.repair.scans import numbered, repaired, side

SLIPS = {
    "A=3|IF A==3 THEN 40": "a single = compares",
    "A=3|PRINT 2A": "2*A",
    "S=3|PRINT 2S": "2*S",
    "I=3|X=12I+1": "12*I",
    "Z=3|X=1.5Z": "1.5*Z",
    "B=3|X=10B": "10*B",
    "O=3|X=2O": "2*O",
    "S=X=3|Y=5(X+1)": "5*(",
    "DIM Z[9]|Z[4]=X=3|PRINT 2(X+1)": "2*(",
    "S=3|X=0.05S": "0.05*S",
    "A=3|X=0.1A": "0.1*A",
    "A=3|X=1A^2": "1*A",
    "X=3|Y=X_1": "one letter",
    "DIM A[2,2],B[2,2]|MAT A=CON|MAT B=A'": "TRN(A)",
    "X=SIN(30°)": "DEG",
    "X=45°": "DEG",
    "S=1|X=!S": "NOT",
    "S=1|IF ~S THEN 10": "NOT",
    "DIM A[3,3]|MAT A=CON|X=A[1][1]": "A[I,J]",
    "X=7%2": "remainder",
    "X=7|IF X%2=0 THEN 10": "remainder",
    "X=7|Y=(X+1)%2": "remainder",
    "X=7|Y=X*15%": "write 15/100",
    "X=1.5D+03": "1.5E+03",
    "X=2D3": "2E3",
    "AB=2": "one letter",
    "X=1|SO=2": "one letter",
    "S1=1|XX=2": "one letter",
    "X=2|XX=2": "one letter",
    "A=1|IF A!=3 THEN 10": "write #",
    "A=1|IF A=<3 THEN 10": "write <=",
    "A=1|IF A~=3 THEN 10": "write #",
    "A=1|IF A/=3 THEN 10": "write #",
    "A=1|IF A.EQ.3 THEN 10": "to compare",
    "A=0B1": "decimal",
    "FOR J=1 TO 10 DO": "no DO",
    "S=X=1|5=X": "",
    "A=1|A-=1": "A=A-",
    "A=1|A++": "A=A+1",
    "A:=1": "plain =",
    "A=7//2": "INT(A/B)",
    "A=2**3": "write ^",
    "A=1;": "no ;",
    "A=1,000": "thousands",
    "I%=1": "DIM AI",
    "PRINT 'HELLO'": "double quotes",
    "'PRINT 1": "REM",
    "S=5|DIM A(S)": "REDIM",
    "S=10|GOTO S": "",
    "PRINT 1,,2": "",
    "PRINT BOSS": "",
    "DIM A[2],B[2]|MAT B=CON|MAT A=2*B": "(2)*B",
    'PRINT "A"+"B"': "put ;",
    "D=MPEEK(5)": "this machine has no function MPEEK",
    "T=TIM(0)": "this machine has no function TIM",
    "D=1|M=D MIN T": "this machine has no operator MIN",
}


@pytest.mark.parametrize("statements", SLIPS)
def test_a_slip_gets_the_machines_error_and_a_hint(statements):
    text = numbered(statements)
    listing = read_listing(text, "f")
    [fault], [strict] = listing.faults, read_listing(text, "f", strict=True).faults
    assert (fault.number, fault.line, listing.notes) == (strict.number, strict.line, [])
    assert SLIPS[statements] in fault.hint


def test_many_slips_do_not_make_a_scan():
    listing = read_listing(numbered("S1=1|SI=2|PRINT SI,S1|AB=2S1|IF AB==3 THEN 10|PRINT B"), "f")
    assert ([fault.line for fault in listing.faults], listing.notes) == ([20, 30, 40, 50], [])


@pytest.mark.parametrize("name", ["S11", "B12", "I10", "Z2S", "X1I", "s22"])
@pytest.mark.parametrize("setting", ["{}=3", "INPUT X1,{}", "FOR {}=1 TO 3"])
def test_a_long_name_is_never_taken_for_a_misread_number(name, setting):
    listing = read_listing(numbered(f"{setting.format(name)}|PRINT 2*{name}"), "f")
    assert ([fault.line for fault in listing.faults], listing.notes) == ([10, 20], [])


def test_in_a_scan_the_same_lines_are_misreadings():
    assert "20 PRINT 25" in repaired(numbered("S=3|PRINT 2S"), repair=True)
    assert "20 PRINT 25" in repaired(numbered("S=3|PRINT 2S|PR1NT S"))
    assert repaired("10 X=1.5D+03", repair=True) == "10 X=1.5E+03"
    assert repaired("10 PRINT 2**3", repair=True) == "10 PRINT 2^3"


@pytest.mark.parametrize(
    "scan",
    [
        "M{Z/2}=4|PRINT M2",
        "WRITE (15,20)1|FORMAT F{S/5}.1",
        "DEF FNA(X{/)}=X|PRINT FNA(1)",
        'DIM A$[9]|A$[LEN(A$)+1{J/]}="C"|PRINT A$',
        "DIM A[1]|MAT A=CON|MAT PR{1/I}NT A;",
        "PR{!/I}NT 1",
        "GOTO {IO/10}",
        "PRINT \"IT WILL 'WAIT': A==1{/\"}",
    ],
)
def test_a_lone_misreading_that_only_resembles_a_slip(scan):
    assert repaired(side(scan, 1)) == side(scan, 2)


def test_a_close_reading_that_was_withheld_is_offered():
    [fault] = read_listing(numbered("S=3|PRINT 2S"), "f").faults
    assert fault.hint.endswith("if this was scanned, --repair reads it as 20 PRINT 25")


SUM = "FOR I=1 TO 3|S=S+I|NEXT I|"


@pytest.mark.parametrize(
    "last",
    ["PRINT SQR(S", 'PRINT S;"A', "PRINT S .", "PRIMT S", "PRINT 1,5*{S}", "DIM E[1],E[2]"],
)
def test_a_typists_fault_opens_no_sound_line_to_repair(last):
    result = hpbasic.run(numbered(SUM + last))
    assert (result.error.number, result.error.line, len(result.warnings)) == (40, 20, 1)


@pytest.mark.parametrize(
    "last", ["PR1NT S", "PRINT 1O*S", "PRINT S,A[1J", "PRINT sS", "DIM O[1]|MAT C=CON|MAT PRINT C"]
)
def test_a_scanners_fault_does(last):
    assert "20 S=5+I" in repaired(numbered(SUM + last))


@pytest.mark.parametrize(
    ("statements", "error"),
    [("DIM B[2]|DIM B[3]|B[1]=1", 35), ("DIM B[2]|MAT B=CON|MAT E=B|MAT PRINT B", 38)],
)
def test_a_mistake_with_dim_is_left_to_the_machine(statements, error):
    result = hpbasic.run(numbered(statements))
    assert result.error.number == error
    assert not any("repaired" in warning for warning in result.warnings)


LETTERS = st.sampled_from("ABCDGILOQSTZ")


@given(LETTERS, LETTERS, st.integers(2, 99))
def test_no_product_or_long_name_is_ever_rewritten(first, second, factor):
    for statements in (
        f"{first}=3|PRINT {factor}{first}",
        f"{first}{second}=1|PRINT {first}{second}",
    ):
        assert read_listing(numbered(statements), "f").notes == []


@pytest.mark.parametrize(
    ("call", "hint"),
    [("SQRT(2)", "the square root is SQR"), ("sinh (1)", "reads SINH as SIN of the array H")],
)
def test_a_foreign_function_that_the_machine_takes_for_an_array(call, hint):
    error = hpbasic.run(f"10 PRINT {call}\n20 END").error
    assert error.number == 40
    assert hint in error.hint
