"""The REPL with piped input, and on a dumb terminal."""

import signal

import pytest

from hpbasic.session.session import Session
from tests.support import paper

SQUARE = ('10 DISP "SIDE";', "20 INPUT S", "30 PRINT S*S", "40 END")
DRAWING = ("SCALE 0,1,0,1", "PLOT 0,0", "PLOT 1,1")


def test_plain_hpbasic_answers_a_calculation(command):
    assert command(stdin="2/3\n") == (0, b" 0.666666667\n", "")


def test_standard_output_has_the_printer_and_results_but_no_display(piped):
    done = piped('10 DISP "HELLO"', "20 PRINT 1", "30 END", "RUN", "A=5", "A*2", "DISP 7", ">8")
    assert done == (0, b" 1\n 5\n 10\n 8\n", "HELLO\n 7\n")


def test_replies_come_from_the_same_stream_without_prompts(piped):
    assert piped(*SQUARE, "RUN", "3", "S+1") == (0, b" 9\n 4\n", "")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_script_from_windows(command, monkeypatch, encoding):
    class Encoded(str):
        def encode(self):
            return str.encode(self, encoding)

    assert command(stdin=Encoded("1+1\r\n2+2")).out == " 2\n 4\n"


def test_an_error_sets_the_status_but_the_script_goes_on(piped):
    done = piped("PRNT 1", "1+1")
    assert (done.status, done.out) == (1, " 2\n")
    assert done.err.startswith("ERROR 6") and "did you mean PRINT?" in done.err
    assert piped('LOAD "missing"', "X").status == 2


def test_a_recoverable_error_is_told_once_and_gives_its_substitute(piped):
    done = piped("1/0")
    assert done.out == " 9.99999E+99\n" and done.err.count("ERROR 103") == 1


def test_a_trapped_error_is_no_error(piped):
    done = piped("10 SERROR E,30", "20 X=SQR(-1)", "30 PRINT E", "40 END", "RUN")
    assert done == (0, b" 52\n", "")


def test_a_program_without_run_is_pointed_out(piped):
    assert "the program was not run" in piped(*SQUARE, "").err
    assert piped(*SQUARE, 'SAVE "p.bas"', "50 REM").err == ""


def test_a_person_is_told_that_there_is_nothing_to_run(typed):
    assert "there is no program" in typed("RUN").err


def test_input_that_ends_too_soon(piped):
    done = piped(*SQUARE, "RUN")
    assert done.status == 1 and "INPUT in line 20 wants S" in done.err


def test_blanks_between_numbers_get_a_warning(piped):
    done = piped(*SQUARE, "RUN", "1 2")
    assert done.out == " 144\n" and "1 2 was read as 12" in done.err


def test_words_work_at_a_numeric_input_but_are_replies_to_a_string(piped):
    assert piped("5 A=1", *SQUARE, "RUN", "VARS", "3").out == "A = 1\n 9\n"
    assert piped("10 DIM A$[9]", "20 INPUT A$", "30 END", "RUN", "HELP", "A$").out == "HELP\n"


def test_the_stop_key_leaves_a_string_input(piped):
    program = ("10 DIM A$[9]", "20 INPUT A$", "30 PRINT A$", "40 END")
    assert piped(*program, "RUN", "{STOP}", "1+1", "CONT", "X").out == " 2\nX\n"


def test_halts_name_the_next_line(piped):
    done = piped("10 A=1", "20 STOP", "30 A=2", "40 END", "RUN", "STEP", "FETCH 30")
    assert paper(done.err) == [
        "halted; CONT goes on with 30 A=2",
        "halted; CONT goes on with 40 END",
        "30 A=2",
    ]


def test_print_all_prints_a_result_once(piped):
    done = piped("PRT ALL", "1+1", "PRT ALL")
    assert (paper(done.out), paper(done.err)) == (
        ["1+1", " 2"],
        ["PRT ALL is ON", "PRT ALL is OFF"],
    )


def test_auto_numbers_lines_and_survives_a_refused_one(piped):
    done = piped("AUTO", "A=1", "PRNT A", "PRINT A", "", "LIST")
    assert paper(done.out) == ["", "10 A=1", "20 PRINT A", ""]


def test_function_keys(piped):
    keys = ("FETCH {f0}", "10 PRINT 7", "20 END", "END", "FETCH {f12}", "*SQR(")
    assert paper(piped(*keys, "{f0}", "{f12}", "4)", "KEYS").out) == [
        " 7",
        " 2",
        "{f0}   F1         10 PRINT 7  (2 lines)",
        "{f12}  Shift-F3   *SQR(",
    ]
    assert "no function key" in piped("KEYS").err


def test_other_devices_and_an_unfinished_line(piped):
    done = piped('WRITE (3,*)"AWAY"', "BEEP", "10 WAIT 30000", "20 END", "RUN")
    assert done == (0, b"", "select code 3: AWAY\n")


@pytest.mark.parametrize("word", ["QUIT", "exit", "Bye"])
def test_quit(piped, word):
    assert piped("1+1", word, "2+2") == (0, b" 2\n", "")


def test_options(piped, folder):
    assert piped("FIXED 11", "2/3", options=["--arithmetic", "decimal:3"]).out == " 0.66700000000\n"
    assert piped(options=["--listing", "2"]).status == 2
    tape = ["--tape", "t.tape"]
    assert piped("MARK 1,50", "10 PRINT 5", "20 END", "STORE 0", options=tape).status == 0
    assert piped("LOAD 0", "RUN", options=tape) == (0, b" 5\n", "")
    assert piped(*DRAWING, options=["--plot", "s.svg"]).status == 0
    assert "<polyline" in (folder / "s.svg").read_text()
    assert "--plot" in piped(*DRAWING).err


def test_the_picture_follows_each_entry(typed, folder):
    typed(*DRAWING, 'SHEET "a.svg"', "SHEET NEW", 'SHEET "b.svg"', options=["--plot", "s.svg"])
    assert (folder / "a.svg").read_text() == (folder / "s.svg").read_text()
    assert not (folder / "b.svg").exists()
    assert typed(*DRAWING).err.count('SHEET "sheet.svg"') == 1


def _signal_at_first_print(monkeypatch, number):
    original = Session._print

    def print_and_signal(self, line):
        monkeypatch.setattr(Session, "_print", original)
        self.machine.devices.printer.feed = lambda line: original(self, line)
        signal.raise_signal(number)

    monkeypatch.setattr(Session, "_print", print_and_signal)


def test_ctrl_c_ends_a_script(piped, monkeypatch):
    _signal_at_first_print(monkeypatch, signal.SIGINT)
    done = piped("10 PRINT", "20 GOTO 20", "RUN", "1+1")
    assert (done.status, done.out) == (130, "") and "interrupted in line 20" in done.err


def test_ctrl_c_is_the_stop_key_for_a_person_and_cuts_a_wait_short(typed, monkeypatch):
    _signal_at_first_print(monkeypatch, signal.SIGINT)
    done = typed("5 WAIT 1", "10 PRINT", "20 PRINT 2", "30 END", "RUN", "CONT")
    assert done.out == " 2\n" and "stopped; CONT goes on with 20 PRINT 2" in done.err


def test_being_killed_keeps_a_copy(typed, monkeypatch):
    _signal_at_first_print(monkeypatch, signal.SIGTERM)
    assert typed("10 PRINT", "20 GOTO 20", "RUN").status == 128 + signal.SIGTERM
    assert paper(typed("RECOVER", "LIST").out) == ["", "10 PRINT", "20 GOTO 20", ""]


def test_a_dumb_terminal_gets_prompts_and_no_escapes(typed):
    done = typed("AUTO", *(row[3:] for row in SQUARE), "", "RUN", "3", 'PRINT "\x1b[2J"')
    assert done.status == 0 and "hp> 40 " in done.err and "SIDE? " in done.err
    assert done.out.startswith(" 9\n") and "\x1b" not in done.out + done.err
