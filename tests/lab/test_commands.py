"""The three commands, and the lab's other ways in."""

import io
import json
import sys

import pytest

import hpbasic
from hpbasic.cli.reports import show
from hpbasic.errors import UsageError
from hpbasic.lab.interface import explain_job, memory_job
from hpbasic.lab.runs import batch
from hpbasic.lab.runs.experiment import Typed
from hpbasic.runtime.replay import Replay
from tests.lab.helpers import explained, program, words

ROOT = program("INPUT X", "FIXED 11", "PRINT X^.5")
COMMANDS = [["explain"], ["compare"], ["sweep", "--bits", "30,60"]]
each_command = pytest.mark.parametrize("call", COMMANDS, ids=lambda call: call[0])


def test_explain_as_json(command):
    outcome = command("explain", "p.bas", "--json", program=ROOT, stdin="4\n")
    (printed,) = json.loads(outcome.out)["printed"]
    contract = {
        "line": 30,
        "text": "1.99999999994",
        "value": "1.99999999994",
        "exact": "2",
        "correct_digits": 10.52,
    }
    assert printed.items() >= contract.items()
    assert (outcome.status, outcome.err) == (0, "")


@each_command
def test_the_options_of_run(command, call, tmp_path):
    (tmp_path / "change.bas").write_text("25 INPUT Y\n30 PRINT X*Y\n")
    options = "--merge", "change.bas", "--reply", "3", "--columns", "b", "--echo", "--timeout", "60"
    outputs = "--html", "page.html", "--title", "Week <1>"
    outcome = command(*call, "p.bas", *options, *outputs, program=ROOT, stdin="a,b\n1,5\n2,6\n")
    assert outcome.status == 0
    assert [outcome.err.count(each) for each in ("? 5", "skipped the header", "left unread")] == [
        1
    ] * 3
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert " 15.00000000000" in page
    assert "<h1>Week &lt;1&gt;</h1>" in page


@each_command
def test_an_error_is_status_1_and_the_report_is_still_whole(command, call):
    outcome = command(*call, "p.bas", "--json", program=program("X=SQR(-1)"))
    told = [row for row in outcome.err.splitlines() if not row.endswith(" done")]
    assert (outcome.status, told[0]) == (1, "ERROR 52 IN LINE 10")
    assert '"number": 52' in json.dumps(json.loads(outcome.out))


@each_command
def test_a_refused_line_runs_nothing(command, call):
    assert command(*call, "p.bas", "--strict", program="10 PRINT (\n")[:2] == (1, b"")


@each_command
def test_input_that_is_not_text(command, call):
    outcome = command(*call, "p.bas", program=ROOT, stdin="\x00\x01\x02\x00\x00\x03\x04" * 9)
    assert (outcome.status, outcome.out) == (2, "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["explain", "--html", "p.bas"], "one of the files being read"),
        (["explain", "--html", "nowhere/page.html"], "no folder"),
        (["sweep", "--html", "a.svg", "--plot", "a.svg"], "both name"),
        (["sweep", "--plot", "chart.gif"], ".svg or .png"),
        (["sweep", "--bits", "wide"], "not a width"),
        (["sweep", "--bits", "2:9"], "from 5 to 4096"),
        (["sweep", "--bits", "60:30"], "count upwards"),
        (["compare", "--arithmetic", "quad"], "no arithmetic"),
    ],
)
def test_wrong_calls(command, arguments, message, tmp_path):
    outcome = command(*arguments, "p.bas", program=ROOT)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
    assert (tmp_path / "p.bas").read_text() == ROOT


def test_a_page_is_written_over_an_old_one_and_the_chart_is_drawn(command, tmp_path):
    (tmp_path / "page.html").write_text("old")
    arguments = "p.bas", "--bits", "30:40:10", "--html", "page.html", "--plot", "chart.svg"
    assert command("sweep", *arguments, program=ROOT, stdin="4\n").status == 0
    assert "hp9830: 10.5" in (tmp_path / "chart.svg").read_text()
    assert "hp9830: 10.5" in (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("cores", [1, 2])
def test_a_person_types_the_replies_once(command, monkeypatch, cores):
    monkeypatch.setattr(batch, "_cores", lambda: cores)
    source = program("INPUT X", "IF X^.5<2 THEN 40", "INPUT X", "PRINT X")
    outcome = command("compare", "p.bas", program=source, stdin="4\n", terminals=["stdin"])
    assert outcome.err == "? "
    assert "INPUT in line 30 wants more replies than were typed" in words(outcome.out)


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_only_on_a_terminal_that_wants_it(command, monkeypatch, no_color, coloured):
    monkeypatch.setenv("NO_COLOR", no_color)
    monkeypatch.setenv("TERM", "xterm")
    shown = command("explain", "p.bas", program=ROOT, stdin="4\n", terminals=["stdout"]).out
    assert ("1.999999999\x1b[1;31m94\x1b[0m" in shown) == coloured
    assert "^^" in shown
    assert "\x1b" not in command("explain", "p.bas", stdin="4\n").out


def test_a_stream_without_bytes(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.StringIO())
    show(report := explained("PRINT 1"))
    assert sys.stdout.getvalue() == f"{report}\n"


def test_warnings_reach_python():
    report = hpbasic.explain(program("INPUT X", "X=1/0"), "1\n2\n", keep_going=True)
    assert [warning[:9] for warning in report.warnings] == ["ERROR 103", "1 row of "]


def in_memory(calculator, expression=None):
    return explain_job(memory_job(calculator._machine, expression), Typed(Replay()))


def test_the_program_in_memory_is_explained_and_left_alone(tmp_path):
    calculator = hpbasic.Calculator(tape=tmp_path / "t.tape")
    with pytest.raises(UsageError, match="no program"):
        in_memory(calculator)
    calculator.enter("FETCH {f1}\n10 DEF FNR(X)=X^.5\nEND")
    calculator.enter(program("COM C", "MARK 1,9", "X=FNR(C)", "PRINT X") + "INIT\nC=4\nX=7")
    before = (tmp_path / "t.tape").read_bytes()
    (number,) = in_memory(calculator).printed
    assert (str(number.value), number.exact) == ("1.99999999994", 2)
    assert (calculator["X"], (tmp_path / "t.tape").read_bytes()) == (7, before)


def test_secured_lines_stay_secret():
    calculator = hpbasic.Calculator()
    calculator.enter(program("Q7=4^.5-2", "PRINT Q7", "X=SQR(Q7)") + "SEC")
    report = in_memory(calculator)
    assert "Q7" not in report.html() + report.json()


@pytest.mark.parametrize("report", [hpbasic.explain, hpbasic.compare, hpbasic.sweep])
@pytest.mark.parametrize(("source", "words"), [(5, "text or a path"), ("fit.bas", "pass Path")])
def test_a_wrong_source_is_refused_as_run_refuses_it(report, source, words):
    with pytest.raises(hpbasic.UsageError, match=words):
        report(source)


def test_an_expression_is_explained_with_the_machines_variables_and_functions():
    calculator = hpbasic.Calculator()
    calculator.enter(program("DIM A[2]", "DEF FNH(X)=X/2", "A[2]=60") + "RUN\nX=4\nDEG")
    report = in_memory(calculator, "X^.5+SIN(FNH(A[2]))")
    assert (report.printed[0].exact, report.time, calculator["X"]) == (2.5, None, 4)
    assert in_memory(calculator, "1/3*3").printed[0].text == "9.99999999999E-01"
    for wrong in "", "1+":
        with pytest.raises(hpbasic.HpBasicError):
            in_memory(calculator, wrong)


def test_watch_line_and_digits_on_the_command_line(command):
    watched = command("explain", "p.bas", "--watch", "X", "--json", program=ROOT, stdin="4\n")
    assert json.loads(watched.out)["watched"][0]["exact"] == "4"
    swept = command("sweep", "p.bas", "--line", "30", "--digits", "5", "--json", stdin="2\n")
    assert json.loads(swept.out).items() >= {"least_bits": 24, "lines": [30]}.items()


@each_command
def test_the_json_has_the_warnings_of_standard_error(command, call, tmp_path):
    (tmp_path / "rows.txt").write_text("4\n9\n")
    outcome = command(*call, "p.bas", "--json", "--input", "rows.txt", program=ROOT)
    assert [f"warning: {each}\n" for each in json.loads(outcome.out)["warnings"]] == [outcome.err]
