"""What the three reports offer besides their findings: options, pickling and other front ends."""

import json
import pickle
import subprocess
import sys

import mpmath
import pytest

import hpbasic
from hpbasic.errors import UsageError
from hpbasic.lab.runs import batch, experiment
from hpbasic.lab.shadow import assignments
from hpbasic.numerics.registry import named_formats
from tests.lab.helpers import LESSONS, explained, program, words
from tests.support import PROGRAMS

COMMANDS = {
    "explain": hpbasic.explain,
    "compare": hpbasic.compare,
    "sweep": lambda *given, **options: hpbasic.sweep(*given, bits=[24, 60], **options),
}
each_command = pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)
ROOT = program("INPUT X", "FIXED 11", "PRINT X^.5")


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    monkeypatch.setattr(batch, "_cores", lambda: 1)


@each_command
def test_a_report_pickles(command):
    report = command(program("INPUT X", "IF X^.5=2 THEN 40", "PRINT X^.5", "X=SQR(-1)"), "4\n")
    copy = pickle.loads(pickle.dumps(report))
    assert (copy.json(), copy.html(), str(copy)) == (report.json(), report.html(), str(report))


@each_command
def test_a_page_names_its_sources_and_shows_its_warnings(command, tmp_path):
    (tmp_path / "root.bas").write_text(ROOT)
    (tmp_path / "week1.csv").write_text("4\n9\n16\n")
    report = command(tmp_path / "root.bas", tmp_path / "week1.csv")
    (warning,) = report.as_dict()["warnings"]
    for text in "root.bas, 4 lines", "week1.csv: 3 rows", hpbasic.__version__, warning:
        assert text in report.html()
    assert "2 rows" in warning


@each_command
def test_the_data_options_are_passed_on(command):
    source = program("INPUT G", "INPUT X", "INPUT Y", "INPUT E", "PRINT G;X+Y;E")
    report = command(source, "g,x\n7,1\n7,2\n", group="g", last_replies=["-1"])
    assert (report.error, report.basis) == (None, "proved")
    assert " 7     3    -1" in report.html()


def test_endless_warnings_are_counted(monkeypatch):
    monkeypatch.setattr(experiment, "MOST_WARNINGS", 2)
    report = explained("FOR I=1 TO 5", "X=1/0", "NEXT I", keep_going=True)
    assert (len(report.warnings), report.warnings[-1]) == (3, "and 3 more")


def test_each_number_has_its_place_on_the_paper():
    report = explained("PRINT", "FIXED 11", 'PRINT "ROOT";4^.5;1', "DISP 4^.5")
    rows, (root, one) = report.printer.splitlines(), report.printed
    assert [rows[x.row][x.column :][: len(x.text)] for x in (root, one)] == [root.text, one.text]
    assert (rows[1][slice(*root.wrong_columns)], one.wrong_columns) == ("94", None)
    assert report.displayed[0].row is None


def test_an_mpmath_context_is_an_arithmetic():
    context = mpmath.MPContext()
    context.prec = 48
    assert explained("PRINT 1/3", arithmetic=context).arithmetic == "binary:48"
    assert list(hpbasic.compare(ROOT, "2", context).printers) == ["binary:48"]
    assert hpbasic.sweep(ROOT, "2", [hpbasic.hp9830], bits=[24]).points[1].arithmetic == "hp9830"


@pytest.mark.parametrize("name", [*named_formats(), "decimal:3:up", "binary:5", "decimal:200"])
def test_every_arithmetic_is_explained(name):
    lines = "DIM A[1,1]", "A[1,1]=SQR(3)/7", "MAT A=INV(A)", "PRINT A[1,1]-4;2^10;RND(0)>0"
    report = explained(*lines, arithmetic=name)
    assert report.printer == hpbasic.run(program(*lines), arithmetic=name).printer
    assert [f"{x.exact:.6}" for x in report.printed] == ["0.0414519", "1024", "1"]


def test_the_machines_of_the_period_fit_one_table():
    report = hpbasic.compare(PROGRAMS / "program1.bas", PROGRAMS / "data.txt", "period")
    rows = str(report).splitlines()
    assert max(map(len, rows)) <= 80
    assert len(report.runs) == 9
    assert all(
        sum(row.startswith(f"{run.arithmetic} ") for row in rows) == 1 for run in report.runs
    )


def test_a_crowded_table_stays_narrow_when_runs_fail(monkeypatch):
    monkeypatch.setattr(batch, "ALLOWANCE", 100)
    source = program("X=0", "X=X+.1", "IF X#1 THEN 20", "PRINT X/3", "X=1E30*1E30")
    report = hpbasic.compare(source, arithmetics="period")
    assert max(map(len, str(report).splitlines())) <= 80
    assert "did not finish" in str(report)
    assert report.html()


def test_fifty_digits_are_judged_when_they_are_asked_for():
    (run,) = hpbasic.compare(program("PRINT 1E51+1-1E51"), arithmetics="decimal:50").runs
    assert (run.same_printout, run.correct_digits) == (False, 0)


def test_a_true_zero_has_one_verdict():
    source = program("X=SQR(2)", "PRINT X*X-2")
    report = hpbasic.compare(source)
    assert report.printers["decimal:50"] == " 0\n"
    for point in hpbasic.sweep(source, bits=range(24, 34)).points:
        printed = hpbasic.run(source, arithmetic=point.arithmetic).printer
        (number,) = hpbasic.explain(source, arithmetic=point.arithmetic).printed
        assert point.same_printout == (printed == " 0\n") == (not number.wrong)


def test_a_residual_that_prints_as_zero_does_not_count():
    source = program("FIXED 2", "PRINT 4^.5-2;1/3")
    (run,) = hpbasic.compare(source, arithmetics="hp9830").runs
    assert (run.same_printout, run.correct_digits) == (True, pytest.approx(12))
    report = hpbasic.explain(source)
    assert (report.printed[0].text, report.printed[0].wrong) == ("-0.00", False)


TWO_LINES = program("PRINT 1/3", "PRINT 2^40+1-2^40", "FLOAT 2", "PRINT 2^20+1-2^20")


@pytest.mark.parametrize(
    ("goal", "least", "sentence"),
    [
        ({"line": 40}, 21, "Line 40 prints the exact numbers from 21 bits on"),
        ({"line": [20, 40]}, 41, "Lines 20 and 40 print the exact numbers from 41"),
        # A third is off by a relative 2**-(bits + 1), so 9 digits take 29 bits.
        ({"line": 10, "digits": 9}, 29, "line 10 prints has 9 correct digits from 29 bits on"),
        ({"digits": 20}, None, "Even at 44 bits not every number printed has 20 correct"),
        ({"line": 20, "bits": [30]}, None, "not every number in line 20 is the exact one"),
    ],
)
def test_a_sweep_for_some_lines_or_digits(goal, least, sentence):
    report = hpbasic.sweep(TWO_LINES, **{"bits": range(19, 45), **goal})
    assert (report.least_bits, sentence in words(report)) == (least, True)


def test_a_line_that_a_failing_run_never_reaches_is_not_enough():
    source = program("X=1/(2^30+1-2^30)", "PRINT X")
    report = hpbasic.sweep(source, bits=[24, 31], line=20)
    assert report.enough == {"binary:24": False, "binary:31": True, "hp9830": True}


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ({"line": 15}, "no line 15"),
        ({"line": 30}, "line 30 prints no number"),
        ({"line": "ten"}, "must be a line number"),
        ({"digits": 0}, "above 0"),
        ({"digits": float("nan")}, "above 0"),
    ],
)
def test_a_sweep_for_nothing_is_refused(goal, message):
    with pytest.raises(UsageError, match=message):
        hpbasic.sweep(TWO_LINES, **goal)


@pytest.mark.parametrize(
    ("bits", "sentence"),
    [
        ({}, "Every width from 24 to 80 was tried"),
        ({"bits": [30, 40]}, "Only the widths listed were tried"),
        ({"bits": [30, 31]}, "Only the widths from 30 to 31"),
    ],
)
def test_a_sweep_says_what_it_tried(bits, sentence):
    assert sentence in words(hpbasic.sweep(program("PRINT 1"), **bits))


def test_a_watched_error_grows_by_the_factor_of_each_step():
    report = explained("X=1/3", "FOR I=1 TO 5", "X=10*X-3", "NEXT I", watch="x")
    assert [round(each.correct_digits) for each in report.watched] == [12, 11, 10, 9, 8, 7]
    assert [each["line"] for each in report.as_dict()["watched"]] == [10, 30, 30, 30, 30, 30]
    assert "X after each assignment" in str(report)
    assert "Correct digits after each assignment" in report.html()


def test_watching_elements_and_long_loops(monkeypatch, tmp_path):
    monkeypatch.setattr(assignments, "MOST_KEPT", 4)
    lines = "DIM A[1,2]", "MAT A=CON", "FOR I=1 TO 9", "MAT A=(1/3)*A", "NEXT I"
    report = explained(*lines, watch=["a(1,2),Q", "A[]"])
    kept = [(each.variable, each.assignment) for each in report.watched]
    assert kept[:4] == [("A[1,2]", 1), ("A[1,2]", 5), ("A[1,2]", 9), ("A[1,2]", 10)]
    assert kept[-1] == ("A[]", 20)
    assert "The run never gives Q a value" in words(report)
    report.save(tmp_path / "chart.svg")
    assert "A[1,2]" in (tmp_path / "chart.svg").read_text()


@pytest.mark.parametrize("watch", ["A$", "SIN", "", list("ABCDEFGHI")])
def test_what_cannot_be_watched(watch):
    with pytest.raises(UsageError, match="watch"):
        explained("X=1", watch=watch)


@pytest.mark.parametrize("name", ["muller", "logistic"])
def test_a_printed_sequence_is_charted_in_order(name, tmp_path):
    hpbasic.compare(LESSONS / f"{name}.bas").save(tmp_path / "chart.svg")
    chart = (tmp_path / "chart.svg").read_text()
    assert "place in the sequence" in chart
    assert chart.count('stroke-width="2"') == 7  # three arithmetics twice, and the true values


def test_the_hardwares_time_is_shown_by_line():
    source = program("FOR I=1 TO 50", "X=SIN(I)", "Y=I", "NEXT I")
    report = hpbasic.explain(source)
    assert report.time.seconds == pytest.approx(hpbasic.run(source).seconds)
    assert json.loads(report.json())["time"]["lines"][0]["line"] == 20
    assert "%  20 X=SIN(I)" in str(report)
    assert hpbasic.explain(source, arithmetic="double").time is None


def test_a_long_explanation_tells_its_progress():
    told = []
    explained("FOR I=1 TO 3000", "NEXT I", "PRINT 1/3*3-1", progress=lambda *it: told.append(it))
    assert told[:2] == [(2048, 0), (3003 + 2048, 2 * 3003)]


def test_the_lab_needs_no_processes_threads_or_numpy():
    script = """
import sys
sys.modules.update(dict.fromkeys(["multiprocessing", "numpy", "signal"]))
import hpbasic
source = "10 PRINT SIN(1/3)\\n20 END"
print(hpbasic.explain(source).basis, hpbasic.compare(source).basis)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("proved proved\n", "")
