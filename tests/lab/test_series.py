"""compare and sweep."""

import json
from fractions import Fraction
from math import log10

import pytest

import hpbasic
from hpbasic.errors import UsageError
from hpbasic.lab import compare
from hpbasic.lab.runs import batch, transcript, workers
from tests.lab.helpers import LESSONS, T_IS_LOST, program, words

THIRD = program("FIXED 6", "PRINT 1/3")


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    monkeypatch.setattr(batch, "_cores", lambda: 1)


def by_name(outcomes):
    return {outcome.arithmetic: outcome for outcome in outcomes}


def test_the_numbers_that_differ_stand_side_by_side():
    report = hpbasic.compare(program("INPUT X", "PRINT 5;1+X-1"), "1.5E-11\n")
    assert list(report.printers) == ["hp9830", "binary:48", "double", "decimal:50"]
    (difference,) = json.loads(report.json())["differences"]
    double = (1 + 1.5e-11) - 1
    assert difference["numbers"]["hp9830"] == {
        "text": "2.00000E-11",
        "value": "2E-11",
        "correct_digits": 0.48,
    }
    assert Fraction(difference["numbers"]["double"]["value"]) == double
    assert by_name(report.runs)["double"].correct_digits == pytest.approx(
        -log10(abs(double / 1.5e-11 - 1))
    )
    assert "^^^^^^^ (0.5)" in str(report)


def test_equal_printouts():
    report = hpbasic.compare(THIRD, arithmetics="double")
    assert "Every arithmetic gives the same printout" in str(report)
    assert [run.arithmetic for run in report.runs] == ["double"]


def test_the_exact_run_is_wider_than_any_other():
    report = hpbasic.compare(THIRD, arithmetics=["decimal:50", "decimal:60", "decimal:060"])
    assert (report.exact, [run.correct_digits for run in report.runs]) == ("decimal:80", [50, 60])


def test_a_run_that_fails_has_no_correct_digits_and_has_not_left_the_path():
    report = hpbasic.compare(program("PRINT 1", T_IS_LOST, "X=1/T", "PRINT 2"))
    run = report.runs[0]
    assert (run.error.number, run.correct_digits, run.same_path, report.error) == (
        103,
        0,
        True,
        None,
    )
    assert "hp9830 fails: ERROR 103 IN LINE 30" in words(report)
    assert "The runs differ, but not in a number" in words(report)


def test_when_every_run_fails():
    report = hpbasic.compare(program("X=SQR(-1)"))
    assert report.error.number == 52
    assert "The exact run fails: ERROR 52" in words(report)
    assert "same printout and error" in report.html()


def test_a_program_that_reads_until_the_data_end_is_still_judged():
    source = program("INPUT X", "FIXED 9", "PRINT X/3", "GOTO 10")
    report = hpbasic.sweep(source, "1\n2\n", bits=[16, 48])
    assert [str(point) for point in report.points[:2]] == [
        "2 numbers wrong, ends in the same error",
        "right, ends in the same error",
    ]
    assert (report.least_bits, report.points[1].correct_digits) == (48, 14)


def test_other_paths():
    report = hpbasic.compare(LESSONS / "fractions.bas", arithmetics=["double"])
    (run,) = report.runs
    assert (run.same_path, run.parts_at, run.numbers_differing) == (False, 80, 0)
    assert "exact prints: 10 STEPS MAKE 1" in words(report)


def test_a_result_behind_more_iterations_is_still_paired():
    source = program("E=1", "E=E/1E4", "PRINT E", "IF 1+E>1 THEN 20", "PRINT 4^.5")
    (run,) = hpbasic.compare(source, arithmetics=["hp9830"]).runs
    assert run.correct_digits == pytest.approx(-log10(3e-11))


def test_a_path_that_parts_late_is_noticed(monkeypatch):
    monkeypatch.setattr(transcript, "LINES_REMEMBERED", 1)
    report = hpbasic.compare(program("REM", "IF 4^.5=2 THEN 40", "PRINT"), arithmetics=["hp9830"])
    assert report.runs[0][-3:-1] == (False, None)
    assert "late in the run" in str(report)
    assert "exact prints no more" in words(report)


def test_a_run_that_would_never_end_is_stopped(monkeypatch):
    monkeypatch.setattr(batch, "ALLOWANCE", 100)
    runs = by_name(hpbasic.compare(program("X=0", "X=X+.1", "IF X#1 THEN 20")).runs)
    assert "no end in sight" in str(runs["double"])
    assert runs["hp9830"].same_printout


def test_a_long_table_is_cut(monkeypatch):
    monkeypatch.setattr(compare, "_MOST_ROWS", 1)
    assert "2 more differ" in str(hpbasic.compare(program("X=4^.5-2", "PRINT X;X;X")))


def test_each_run_has_a_cassette_of_its_own(tmp_path):
    tape = tmp_path / "t.tape"
    hpbasic.run(program("DIM A[1]", "MARK 1,20", "A[1]=1", "STORE DATA 0,A"), tape=tape)
    before = tape.read_bytes()
    counter = program("DIM A[1]", "LOAD DATA 0,A", "A[1]=A[1]+1", "STORE DATA 0,A", "PRINT A[1]")
    assert set(hpbasic.compare(counter, tape=tape).printers.values()) == {" 2\n"}
    assert tape.read_bytes() == before
    assert [hpbasic.explain(counter, tape=tape).printer for _ in "12"] == [" 2\n", " 3\n"]
    with pytest.raises(UsageError, match="not a regular file"):
        hpbasic.compare(counter, tape=tmp_path)


def test_sweep_finds_the_width_that_holds_a_sum():
    # 2**40 + 1 has 41 bits.
    report = hpbasic.sweep(
        program("PRINT 2^40+1-2^40"), arithmetics=["hp9830", "double"], bits=range(38, 44)
    )
    assert report.least_bits == 41
    assert [point.same_printout for point in report.points] == [False] * 3 + [True] * 3 + [
        False,
        True,
    ]
    assert "from 41 bits on. In hp9830 it is wrong. In double it is right." in words(report)


def test_a_lucky_width_does_not_count():
    # 2**20 + 1 needs 21 bits. Below that the sum drops the 1, and below 11 so does the other.
    report = hpbasic.sweep(program("PRINT (2^20+1-2^20)-(2^10+1-2^10)"), bits=[8, 16, 24])
    assert [point.same_printout for point in report.points[:3]] == [True, False, True]
    assert report.least_bits == 24


@pytest.mark.parametrize(
    ("bits", "sentence"),
    [([8, 10], "Even at 10 bits the printout is not"), ([40], "from 40 bits on, and fewer may do")],
)
def test_a_sweep_that_misses_the_turn_says_so(bits, sentence):
    assert sentence in words(hpbasic.sweep(THIRD, bits=bits))


def test_the_default_sweep_on_several_cores(monkeypatch):
    monkeypatch.undo()
    assert batch._cores() >= 1
    monkeypatch.setattr(batch, "_cores", lambda: 2)
    told = []
    report = hpbasic.sweep(
        program("INPUT X", "PRINT X/4"), [3], progress=lambda *pair: told.append(pair)
    )
    assert [point.arithmetic for point in report.points] == [
        *(f"binary:{n}" for n in range(24, 81)),
        "hp9830",
    ]
    assert all(point.same_printout for point in report.points)
    assert told == [(done, 59) for done in range(60)]


def test_a_worker_can_be_given_its_experiment_without_a_fork(monkeypatch):
    monkeypatch.setattr(batch, "_cores", lambda: 2)
    monkeypatch.setattr(workers, "START_METHOD", "spawn")
    report = hpbasic.compare(program("INPUT X", "PRINT X"), "7\n")
    assert [run.same_printout for run in report.runs] == [True] * 4
    assert report.printers["double"].splitlines() == [" 7"]


@pytest.mark.parametrize(
    "call",
    [
        lambda: hpbasic.compare(THIRD, arithmetics=[]),
        lambda: hpbasic.compare(THIRD, arithmetics=["quad"]),
        lambda: hpbasic.sweep(THIRD, bits=[]),
        lambda: hpbasic.sweep(THIRD, bits=[2]),
        lambda: hpbasic.sweep(THIRD, bits=48),
        lambda: hpbasic.sweep(THIRD, bits=range(5, 10**12)),
    ],
)
def test_wrong_calls(call):
    with pytest.raises(UsageError):
        call()
