"""Copies are independent, and results are snapshots that pickle."""

import copy
import pickle
import random

import mpmath
import pytest

import hpbasic
from hpbasic import api
from tests.runtime.keyboard.firmware import SESSIONS
from tests.runtime.keyboard.transcripts import entries
from tests.support import PROGRAMS

COPIERS = [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]
DRAWING = '10 DIM A[2],T$[5]\n20 A[1]=X=1/3\n30 T$="HI"\n40 SCALE 0,1,0,1\n50 PLOT X,X\n60 PRINT Q'


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_does_not_drive_the_original(copier):
    original = hpbasic.Calculator()
    original.enter("10 PRINT A\n20 END\nA=1\nSCALE 0,1,0,1")
    twin = copier(original)
    assert twin.enter("A=2\nCONT\n10 PRINT 7\nPLOT 1,1").printer == " 2\n"
    assert original.enter("CONT").printer == " 1\n"
    assert twin.sheet and not original.sheet


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_goes_on_from_the_middle_of_a_formatted_list(copier):
    original = hpbasic.Calculator()
    original.enter(
        "10 FOR I=1 TO 2\n20 READ D\n30 WRITE (15,40)D,100*I+FNA(I),D\n40 FORMAT 3F6.0\n50 NEXT I\n"
        "60 END\n70 DEF FNA(X)\n80 INPUT Y\n90 RETURN X+Y\n95 DATA 8,9\nRUN"
    )
    twin = copier(original)
    assert twin.enter("10\n20").printer.split() == ["8", "111", "8", "9", "222", "9"]
    assert original.enter("30\n40").printer.split() == ["8", "131", "8", "9", "242", "9"]


@pytest.mark.untraced
@pytest.mark.parametrize("path", SESSIONS, ids=lambda path: path.stem)
def test_copying_between_any_two_entries_changes_nothing(path):
    chance, plain, copied = random.Random(path.stem), hpbasic.Calculator(), hpbasic.Calculator()
    for typed, *_ in entries(path.read_text(encoding="utf-8")):
        if chance.random() < 0.5:
            copied = copy.deepcopy(copied)
        assert copied.enter(typed)[:2] == plain.enter(typed)[:2]


def test_a_copy_never_writes_to_the_original_cassette(tmp_path):
    original = hpbasic.Calculator(tape=tmp_path / "t.tape")
    before = (tmp_path / "t.tape").read_bytes()
    assert copy.deepcopy(original).enter("MARK 1,50\n10 END\nSTORE 0").error is None
    assert (tmp_path / "t.tape").read_bytes() == before


@pytest.mark.parametrize("names", [["hp9830"], ["decimal:20", "hp9830"], ["double", "hp9830"]])
def test_a_change_of_arithmetic_keeps_the_seed_and_the_scale(names):
    plain, changed = hpbasic.Calculator(), hpbasic.Calculator()
    for calculator in (plain, changed):
        calculator.enter("SCALE 0,10,0,10\nOFFSET 1,1\nPLOT 1,2\nRND(0)\nSFLAG 3\nDEG\nFIXED 9")
    for name in names:
        changed.arithmetic = name
    rest = "IPLOT 2,2\nRES\nRND(0)\nFLAG(3)+SIN(30)"
    assert changed.enter(rest) == plain.enter(rest)
    assert changed.sheet.strokes == plain.sheet.strokes == [[(2000, 3000), (4000, 5000)]]


def test_a_scale_that_does_not_fit_the_new_arithmetic_is_lost():
    calculator = hpbasic.Calculator()
    calculator.enter("SCALE 0,1E-30,0,1")
    calculator.arithmetic = "float16"
    assert calculator.enter("PLOT 0,0").error.number == 80


@pytest.mark.parametrize("arithmetic", ["hp9830", "binary:48", "decimal:30", "double", "vax"])
def test_a_result_pickles(arithmetic):
    result = hpbasic.run(DRAWING, arithmetic=arithmetic)
    again = pickle.loads(pickle.dumps(result))
    assert again.exact("X") == result.exact("X") == again.exact("A[]")[0]
    assert again["X"] == pytest.approx(1 / 3, rel=1e-6) and again["T$"] == "HI"
    assert again.error.report() == result.error.report() and again.error.line == 60
    assert again.sheet.svg() == result.sheet.svg()


def test_an_mpmath_context_is_an_arithmetic():
    program, data = PROGRAMS / "program1.bas", PROGRAMS / "data.txt"
    wanted = hpbasic.run(program, data, "binary:48").printer
    with mpmath.mp.workprec(48):
        assert hpbasic.run(program, data, mpmath.mp).printer == wanted
        assert hpbasic.explain(program, data, mpmath.mp).printer == wanted
        assert hpbasic.compare(program, data, [mpmath.mp]).printers["binary:48"] == wanted
        calculator = hpbasic.Calculator(mpmath.mp)
    calculator.load(program)
    assert calculator.enter(f"RUN\n{data.read_text()}").printer == wanted
    assert (
        hpbasic.run("10 PRINT 2/3\n20 END", arithmetic=hpbasic.hp9830).printer == " 0.666666667\n"
    )


@pytest.mark.parametrize("statement", ["PRINT I", "DISP I", "PRINT LIN(300)"])
def test_endless_output_meets_a_limit(statement, monkeypatch):
    monkeypatch.setattr(api, "MOST_LINES", 100)
    result = hpbasic.run(f"10 I=0\n20 I=I+1\n30 {statement}\n40 GOTO 20")
    assert "is full: it holds 100 " in str(result.error) and result.error.line == 30


@pytest.mark.parametrize("seconds", [1e-9, 1e-5, 0.05])
def test_any_timeout_ends_the_run_with_an_error(seconds):
    assert "timeout" in str(hpbasic.run("10 GOTO 10", timeout=seconds).error)
