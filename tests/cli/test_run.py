"""`hpbasic run`: its streams, options and exit statuses."""

import time

import pytest

ASKS = '10 DISP "X";\n20 INPUT X\n30 PRINT 2*X\n40 END\n'
BYTES = "10 WRITE (15,20)27,7,155,200\n20 FORMAT 4B\n30 END\n"


def test_the_printer_is_standard_output_and_the_display_is_not(command):
    long = "LONGER THAN THE THIRTY-TWO CHARACTERS OF THE DISPLAY"
    program = f'10 DISP "A";\n20 DISP 1\n30 PRINT 2/3\n40 DISP "{long}";\n50 END\n'
    assert command("run", "p.bas", program=program) == (0, b" 0.666666667\n", f"A 1\n{long}\n")


def test_prompts_are_shown_only_on_request(command):
    assert command("run", "p.bas", program=ASKS, stdin="4\n") == (0, b" 8\n", "")
    assert command("run", "p.bas", "--echo", stdin="4\n").err == "X? 4\n"
    assert command("run", "p.bas", "--echo", "--strict", stdin="4 2\n") == (0, b" 84\n", "X? 4 2\n")


def test_a_file_alone_is_run(command):
    assert command("p.bas", "--reply", "4", program=ASKS) == (0, b" 8\n", "")


@pytest.mark.parametrize(("reply", "printed"), [("-6,7", "-42\n"), ("-.5 -1e1", " 5\n")])
def test_a_reply_may_start_with_a_minus(command, reply, printed):
    program = "10 INPUT A,B\n20 PRINT A*B\n30 END\n"
    assert command("run", "--reply", reply, "p.bas", program=program).out == printed


def test_a_terminal_is_prompted_and_asked_again(command):
    done = command("run", "p.bas", program=ASKS, stdin="1E100\n4\n", terminals=["stdin"])
    assert (done.status, done.out) == (0, " 8\n")
    assert done.err.startswith("X? ERROR 11")
    assert done.err.endswith("? ")


def test_a_terminal_is_not_asked_for_a_reply_that_was_given(command):
    done = command("run", "p.bas", "--reply", "4", program=ASKS, terminals=["stdin"])
    assert done == (0, b" 8\n", "")


@pytest.mark.parametrize("terminals", [[], ["stdin"]])
def test_input_that_runs_out_names_line_variable_and_count(command, terminals):
    program = "10 INPUT A,B7\n20 GOTO 10\n"
    done = command("run", "p.bas", program=program, stdin="1,2\n3\n", terminals=terminals)
    assert done.status == 1
    assert all(part in done.err for part in ("line 10", "B7", "2 replies"))


def test_an_error_gives_number_meaning_values_and_place(command):
    program = "10 DIM D[5,2],X[2,5],E[5,1]\n120 MAT E=D*X\n"
    done = command("run", "p.bas", program=program)
    first, meaning, place, text, caret, _ = done.err.splitlines()
    assert (done.status, first, place) == (1, "ERROR 69 IN LINE 120", "  p.bas:2:9")
    assert "MAT E=D*X gives 5 by 5, but E is 5 by 1; see the DIM in line 10" in meaning
    assert text[caret.index("^")] == "E"


def test_a_fault_in_a_reply_names_the_values_given(command):
    done = command("run", "p.bas", program="10 INPUT X,Y\n20 END\n", stdin="1e400,2\n")
    assert done.status == 1
    assert "INPUT in line 10 was given 1E400,2" in done.err


def test_all_refused_lines_are_reported(command):
    done = command("run", "p.bas", "--strict", program="10 X=\n20 PRINT 1\n30 GOTO\n")
    assert (done.status, done.out) == (1, "")
    assert "ERROR 6 IN LINE 10" in done.err
    assert "ERROR 6 IN LINE 30" in done.err


def test_a_flood_of_refused_lines_is_cut_short(command):
    program = "".join(f"{number} X=\n" for number in range(1, 151))
    assert "150 lines are refused" in command("run", "p.bas", "--strict", program=program).err


def test_continue_reports_and_goes_on(command):
    program = "10 X=1/0\n20 PRINT X\n30 END\n"
    assert command("run", "p.bas", program=program)[:2] == (1, b"")
    done = command("run", "p.bas", "--continue")
    assert (done.status, done.out) == (0, " 9.99999E+99\n")
    assert done.err.startswith("ERROR 103 IN LINE 10\n")


def test_merge_types_lines_in_over_the_program(command, tmp_path):
    (tmp_path / "m.bas").write_text("10 PRINT 3\n20\n")
    program = "10 PRINT 1\n20 PRINT 2\n30 END\n"
    assert command("run", "p.bas", "--merge", "m.bas", program=program).out == " 3\n"


def test_arithmetic(command):
    program = "10 PRINT 1/3*3=1\n20 FLOAT 11\n30 PRINT 1/3*3\n40 END\n"
    assert command("run", "p.bas", program=program).out.endswith(" 9.99999999999E-01\n")
    assert command("run", "p.bas", "--arithmetic", "double").out == " 1\n 1.00000000000E+00\n"


def test_timeout_names_the_line(command):
    done = command("run", "p.bas", "--timeout", "0.05", program="10 GOTO 10\n")
    assert done.status == 1
    assert "in line 10 after 0.05 s" in done.err


def test_other_select_codes_are_not_the_printer(command):
    done = command("run", "p.bas", program='10 WRITE (3,*)"A"\n20 END\n')
    assert done == (0, b"", "select code 3: A\n")


def test_control_bytes_cannot_reach_a_terminal(command):
    assert command("run", "p.bas", program=BYTES).out == "␛\a�È\n"
    assert command("run", "p.bas", "--strict").raw == bytes([27, 7, 155, 200, 10])
    assert command("run", "p.bas", "--strict", terminals=["stdout"]).out == "␛␇�È\n"


def test_wait_and_beep_need_someone_watching(command, monkeypatch):
    pauses = []
    monkeypatch.setattr(time, "sleep", pauses.append)
    assert command("run", "p.bas", program="10 WAIT 1500\n20 BEEP\n30 END\n").err == ""
    assert not pauses
    assert command("run", "p.bas", terminals=["stderr"]).err == "\a"
    assert pauses == [1.5]


def test_nothing_is_written_beside_the_program(command, tmp_path):
    command("run", "p.bas", program="10 END\n")
    assert [path.name for path in tmp_path.iterdir()] == ["p.bas"]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["run", "absent.bas"], "absent.bas"),
        (["run", "."], "."),
        (["run"], "SOURCE"),
        (["run", "p.bas", "--arithmetic", "octal"], "octal"),
        (["run", "p.bas", "--arithmetic", "binary:999999999"], "binary"),
        (["run", "p.bas", "--timeout", "nan"], "timeout"),
        (["run", "p.bas", "--strict", "--repair"], "--repair"),
        (["walk", "p.bas"], "walk"),
        (["absent.bas"], "cannot read absent.bas"),
        (["expalin", "p.bas"], "did you mean `hpbasic explain`?"),
        (["RUN", "p.bas"], "did you mean `hpbasic run`?"),
        (["run", "p.bas", "--colums=1"], "did you mean --columns?"),
        (["run", "p.bas", "--\x1b[2J"], "--␛[2J"),
        (["-\x1b[2J"], "-␛[2J"),
    ],
)
def test_a_wrong_call_is_status_2(command, arguments, named):
    done = command(*arguments, program="10 END\n")
    assert (done.status, done.out) == (2, "")
    assert named in done.err
