"""The line editor in this process, one line of keys at a time."""

import io
import os
import re
import sys
import time

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.data_structures import Size
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output.vt100 import Vt100_Output

from hpbasic.cli.main import main
from hpbasic.cli.terminal import terminal
from hpbasic.cli.terminal.bar import bar
from hpbasic.cli.terminal.colours import coloured
from hpbasic.cli.terminal.completion import BasicCompleter
from hpbasic.intake.programs.saved import saved_line

UP, F1, SHIFT_F2, F12 = "\x1b[A", "\x1bOP", "\x1b[1;2Q", "\x1b[24~"


def pasted(text):
    return f"\x1b[200~{text}\x1b[201~"


def plain(text):
    return re.sub(r"\x1b\[[?0-9;]*[A-Za-z]", "", text)


@pytest.fixture
def keys():
    output = Vt100_Output(io.StringIO(), lambda: Size(24, 80), enable_cpr=False)
    with create_pipe_input() as pipe, create_app_session(pipe, output):
        yield pipe


class Sitting:
    def __init__(self, keys, capsys):
        self.keys, self.capsys = keys, capsys
        self.front = terminal.TerminalFront()
        self.session = self.front.open()
        self.front.begin()

    def press(self, *turns):
        """Returns what was put out apart from the editor's own line."""
        self.capsys.readouterr()
        for turn in turns:
            self.keys.send_text(turn)
            self.front.take_turn()
        return re.sub(r"\r.*\r", "", plain(self.capsys.readouterr().out))

    def enter(self, *rows):
        for row in rows:
            self.front.enter(row)

    @property
    def program(self):
        return [saved_line(line) for line in self.session.machine.memory.main.lines]

    @property
    def bar(self):
        return "".join(text for _, text in bar(self.session, 80))


@pytest.fixture
def sitting(keys, capsys):
    return Sitting(keys, capsys)


def test_a_refused_line_comes_back_with_the_cursor_at_the_fault(sitting):
    assert "ERROR 6 IN LINE 10: an operand is missing" in sitting.press("10 A=2+*3\r")
    sitting.press("7\r")
    assert sitting.program == ["10 A=2+7*3"]


def test_a_line_that_fails_as_it_runs_does_not_come_back(sitting):
    assert sitting.press("X\r", "1+1\r").endswith(" 2\n")


def test_keys_typed_ahead_do_not_land_in_a_refused_line(sitting):
    sitting.press("10 PRNT\r20 END\r", "")
    assert sitting.program == ["20 END"]


def test_ctrl_c_clears_the_line_and_ends_auto(sitting):
    sitting.press("AUTO\r", "A=1\r", "B=\x03", "5 REM\r")
    assert sitting.program == ["5 REM", "10 A=1"]


def test_auto_leaves_an_existing_line_unless_typed_over(sitting):
    sitting.enter("10 A=1", "20 B=2")
    said = sitting.press("AUTO\r", "C=3\r", "\r")
    assert "replaced 10 A=1" in said and "line 20 exists" in said
    assert sitting.program == ["10 C=3", "20 B=2"]


def test_fetch_and_tab_bring_a_line_back_whole(sitting):
    long = "10 X=" + "+".join("1" * 60)
    sitting.enter(long)
    sitting.press("FETCH 10\r", "+2\r", "10\t+3\r")
    assert sitting.program == [f"{long}+2+3"]


def test_paste(sitting):
    said = sitting.press(pasted("10 INPUT A\r\n20\tPRINT A\r\n\r\n30 END\r\nRUN\r\n4\r\nA+"), "1\r")
    assert said.endswith("hp> RUN\n? 4\n 4\n 5\n")
    assert sitting.press(pasted("1+") + "1\r") == " 2\n"


def test_the_first_refused_line_of_a_paste_waits_in_the_editor(sitting):
    sitting.press(pasted("10 A=*3\n20 B=*\n30 END\n"), "2\r")
    assert sitting.program == ["10 A=2*3", "30 END"]


def test_paste_under_auto(sitting):
    sitting.press("AUTO\r", pasted("A=1\n\nB=2\n"), pasted("100 C=3\n"))
    assert sitting.program == ["10 A=1", "20 B=2", "100 C=3"]


def test_function_keys_are_pressed(sitting):
    sitting.press(f"FETCH {F1}", "*PRINT 7*\r", f"FETCH {SHIFT_F2}", "*SQR\r")
    assert sitting.press(F1, f"1+{SHIFT_F2}4\r") == " 7\n 3\n"
    assert sitting.bar.endswith("\nf0:PRINT 7  f11:SQR")


def test_f12_steps(sitting):
    sitting.enter("10 PRINT 1", "20 END")
    assert sitting.press(F12, F12).endswith(" 1\nhalted; CONT goes on with 20 END\n")


def test_history_outlives_the_session_but_holds_no_replies(sitting, keys, capsys):
    sitting.press("10 INPUT A\r", "RUN\r", "5\r")
    kept = Sitting(keys, capsys).front._editor._prompt.history.load_history_strings()
    assert list(kept) == ["RUN", "10 INPUT A"]


def test_explain_asks_for_replies_in_the_editor(sitting):
    sitting.enter("10 INPUT A,B", "20 PRINT A/B", "30 END")
    assert "0.666666667" in sitting.press("EXPLAIN\r2\r" + pasted("3\n"))


def test_the_bar(sitting):
    assert sitting.bar == f"[{'':32}] hp9830  STANDARD  RAD  ready"
    sitting.enter("10 A=1", "20 INPUT B,C", "30 END", "ARITHMETIC double", "DEG", "FIXED 2", "2/3")
    assert sitting.bar == f"[{' 0.67':32}] double  FIXED 2  DEG  ready, unsaved"
    sitting.enter("STOP 20", "TRACE", "RUN")
    assert sitting.bar.endswith("halted at 20\nSTOP 20  TRACE")
    sitting.enter("NORMAL", "STOP", "CONT", "1")
    assert sitting.bar.endswith("INPUT in 20\nINPUT C")
    sitting.enter("AUTO")
    assert sitting.bar.endswith("AUTO")
    sitting.enter("", *(row for key in range(8) for row in (f"FETCH {{f{key}}}", "*LONG TEXT")))
    assert sitting.bar.endswith("\nf0 f1 f2 f3 f4 f5 f6 f7")


def test_a_long_run_shows_the_display(sitting, monkeypatch, capsys):
    def pause(milliseconds):
        while "[BUSY" not in sitting.front._status:
            time.sleep(0)

    monkeypatch.setattr(terminal, "REFRESH", 0.001)
    monkeypatch.setattr(sitting.front, "wait", pause)
    sitting.enter('10 DISP "BUSY";', "20 WAIT 1", "30 BEEP", "40 END")
    sitting.keys.send_text("RUN\r")
    sitting.front.take_turn()
    assert f"[{'BUSY':32}] running line 20; Ctrl-C stops" in plain(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("pri", ["PRINT"]),
        ("scrat", ["SCRATCH"]),
        ("30 scrat", []),
        ("30 gos", ["GOSUB"]),
        ("IF A TH", ["THEN"]),
        ("PRINT S", ["S1", "S[", "SGN", "SIN", "SQR", "SPA", "STAT", "STEP"]),
        ("X=FN", ["FNA", "FN"]),
        ("VARS t", ["T$"]),
        ('PRINT "pri', []),
        ("10 REM pri", []),
        ("HELP mat p", ["MAT PRINT", "MAT PRINT #"]),
        ("ARITHMETIC d", ["double", "decimal:50"]),
        ('LOAD "pro', ['gram.bas"', "ject/"]),
        ("save prog", ['"program.bas"']),
        ('LOAD "program.bas" ', []),
        ('LOAD "', ['program.bas"', "project/"]),
        ("QUIT x", []),
    ],
)
def test_completion(sitting, folder, typed, offered):
    (folder / "program.bas").touch()
    (folder / ".hidden").touch()
    (folder / "project").mkdir()
    sitting.enter("10 DIM S[2],T$[3]", "20 DEF FNA(X)=S1", "INIT")
    found = BasicCompleter(sitting.session).get_completions(Document(typed), CompleteEvent())
    assert sorted(completion.text for completion in found) == sorted(offered)


def test_tab(sitting):
    assert sitting.press("pri\t 5\r", "1+\t\x03", "zz\t\x03") == " 5\n"


def test_colours_come_from_the_lexer(monkeypatch):
    assert re.findall(r"\x1b\[1;34m(\w+)", coloured("10 FORI=ATOB")) == ["FOR", "TO"]
    assert coloured('load "a"') == '\x1b[1;35mload\x1b[0m \x1b[32m"a"\x1b[0m'
    monkeypatch.setenv("NO_COLOR", "1")
    assert coloured('10 PRINT "\x1b"') == '10 PRINT "␛"'


def test_a_whole_sitting_leaves_the_terminal_as_it_was(keys, monkeypatch, folder):
    termios = pytest.importorskip("termios")
    (folder / "p.bas").write_text('10 DISP "D"\n20 INPUT A\n30 END\n')
    controller, device = os.openpty()
    before = termios.tcgetattr(device)
    keys.send_text('RUN\r\x03LIST\rLOAD "x"\rAUTO 40\r\x04')
    with open(device) as stdin, open(os.dup(device), "w") as stdout, monkeypatch.context() as patch:
        patch.setattr(sys, "stdin", stdin)
        patch.setattr(sys, "stdout", stdout)
        assert main(["repl", "p.bas"]) == 0
        assert termios.tcgetattr(device) == before
    said = b""
    while b"cannot read x" not in said:
        said += os.read(controller, 4096)
    os.close(controller)
    assert "stopped; CONT goes on with 20 INPUT A" in plain(said.decode())


SUM = ("10 INPUT A,B", "20 INPUT C,D", "30 PRINT A*B+C*D", "40 END")


@pytest.mark.parametrize("command", ["RUN", "EXPLAIN"])
@pytest.mark.parametrize("rows", ["1.5\t2\r3\t4\r", "x\ty\n1,5\t2\n3\t4"])
def test_rows_pasted_from_a_spreadsheet_answer_input(sitting, command, rows):
    sitting.enter(*SUM)
    turns = (f"{command}\r", pasted(rows))
    assert "\n 15\n" in sitting.press(*(turns if command == "RUN" else ["".join(turns)]))


def test_tabs_part_the_numbers_of_a_paste_that_the_terminal_does_not_mark(sitting):
    sitting.enter(*SUM)
    assert sitting.press("RUN\r", "1.5\t2\r", "3\t4\r") == " 15\n"


def test_a_program_and_its_data_in_one_paste(sitting):
    said = sitting.press(pasted("\n".join((*SUM, "RUN", "1,5\t2", "3\t4", "A+1", ""))))
    assert said.endswith(" 15\nhp> A+1\n 2.5\n")


def test_a_paste_that_the_terminal_does_not_mark_passes_the_editor_by(sitting):
    rows = [f"{number} A={number}" for number in range(1, 301)]
    sitting.enter("200 REM UNSAVED")
    said = sitting.press("".join(f"{row}\r" for row in rows), "")
    assert sitting.program == rows and said.count("RECOVER brings it back") == 1
    sitting.enter("RECOVER")
    assert sitting.program == ["200 REM UNSAVED"]
