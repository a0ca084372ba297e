from base64 import b64decode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hpbasic
from hpbasic.web.service.calculator import Calculator

ASKING = "10 INPUT A,B\n20 PRINT A*B\n30 END"


def test_input_waits_and_names_what_it_wants(page):
    turn = page.enter("RUN", program=ASKING)
    assert (turn["state"], turn["line"], turn["wanted"]) == ("reply", 10, "A, B")
    turn = page.enter("6,7")
    assert (page.printed, turn["state"], turn["replies"]) == (["42"], "halted", ["6,7"])


def test_an_edit_during_input_does_not_turn_the_reply_into_a_line_number(page):
    page.enter("RUN", program="10 INPUT A\n20 PRINT A\n30 END")
    page.enter("20", program="10 INPUT A\n20 PRINT -A\n30 END")
    assert page.printed == ["20"]
    page.enter("RUN")
    page.enter("20")
    assert page.printed == ["-20"]


def test_the_data_and_their_options_answer_every_run(page):
    for _ in range(2):
        page.enter("RUN", program=ASKING, data="t,x,y\n1,2,3\n", columns="y,x")
        assert page.printed == ["6"]
        assert "from the box for data" in page.said

    assert page.enter("RUN", data="", columns="")["state"] == "reply"


def test_data_that_do_not_fit_say_how_to_answer_by_hand(page):
    page.enter("RUN", program=ASKING, data="A TITLE")
    assert "Empty it to answer by hand" in page.said


@pytest.mark.parametrize("entry", ["RUN", "run 20", "CONT", "{STEP}"])
def test_a_program_does_not_run_without_its_refused_lines(page, entry):
    page.enter(entry, program="10 PRNT 1\n20 PRINT 2\n30 END")
    assert not page.printed
    assert "ERROR 5" in page.said


def test_stop_halts_a_loop_and_an_edit_keeps_the_variables(page):
    assert page.begin("RUN", program="10 A=5\n20 GOTO 20")["isBrisk"]
    turn = page.ask("stop")
    assert (turn["state"], turn["line"]) == ("halted", 20)
    page.enter("PRINT A", program="10 END")
    assert page.printed == ["5"]


def test_a_program_with_a_matrix_statement_may_stall(page):
    assert not page.begin("RUN", program="10 DIM A[2]\n20 MAT A=ZER\n30 GOTO 20")["isBrisk"]


def test_only_run_tears_off_the_paper(page):
    page.enter("{f0}", keys='FETCH {f0}\n10 PRINT "KEY"\n20 END\nEND\n')
    assert (page.printed, page.of_kind("started")) == (["KEY"], [])


def test_the_hardwares_pace_asks_for_pauses_until_it_is_switched_off(page):
    program = "10 FOR I=1 TO 500\n20 X=SQR(I)\n30 NEXT I\n40 PRINT 1\n50 END"
    turn = page.begin("RUN", pace=True, program=program)
    while not turn["pause"]:
        assert turn["state"] == "running"
        turn = page.follow(page.ask("advance", pace=True))
    while turn["state"] == "running":
        turn = page.follow(page.ask("advance", pace=False))
        assert not turn["pause"]
    assert page.printed == ["1"]


def test_the_pace_cannot_be_switched_on_in_the_middle_of_a_run(page):
    page.begin("RUN", program="10 GOTO 10")
    for _ in range(2):
        page.follow(page.ask("advance", pace=True))
    assert page.said.count("next RUN") == 1


def test_wait_is_left_to_the_page(page):
    assert page.begin("RUN", program="10 WAIT 5000\n20 END")["pause"] == 5000


def test_typed_lines_keep_the_spelling_of_the_others_and_a_refused_row(page):
    page.enter("15 a=1", program="10 print 1\n20 PRNT 2\n30 END\n")
    assert page.work["program"] == "10 print 1\n15 A=1\n20 PRNT 2\n30 END\n"
    page.enter("RUN")
    assert "ERROR 5" in page.said
    page.enter("20 PRINT 2")
    page.enter("RUN")
    assert page.printed == ["1", "2"]


def test_scratch_tells_the_page_to_keep_what_was_there(page):
    page.enter("SCRATCH", program=ASKING)
    assert [(it["text"], it["erased"]) for it in page.of_kind("program")] == [("", True)]


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(1, 6), st.none() | st.integers(1, 9)), max_size=8))
def test_the_editor_holds_the_lines_that_were_typed(typed):
    calculator, lines = Calculator(), {}
    work = dict.fromkeys(
        ("program", "data", "firstReplies", "lastReplies", "keepGoing", "keys"), ""
    )
    work["arithmetic"] = "hp9830"
    for number, value in typed:
        lines[number] = value and f"{number} A={value}"
        turn = calculator.enter(lines[number] or str(number), work, {}, pace=False)
        for event in turn["events"]:
            if event["kind"] == "program":
                work["program"] = event["text"]
    assert work["program"].splitlines() == [row for _, row in sorted(lines.items()) if row]


def test_keys_arithmetic_and_cassettes_outlive_the_interpreter(page, restarted):
    page.drives = {"5": {"name": "a.tape", "image": ""}}
    for entry in ("FETCH {f2}", "*PRINT 2/3*", "ARITHMETIC decimal:3", "MARK #5,2,50"):
        page.enter(entry, program='10 PRINT "KEPT"\n20 END')
    page.enter("STORE #5,0")
    page = restarted(page)
    page.enter("{f2}", program="")
    assert page.printed == ["0.667"]
    assert list(page.of_kind("keys")[0]["labels"]) == ["2"]
    page.enter("LOAD #5,0")
    assert "KEPT" in page.work["program"]


def test_tape_and_eject_are_told_to_the_page(page):
    page.drives = {"10": {"name": "a.tape", "image": ""}}
    page.enter("MARK 1,50")
    marked = dict(page.drives)
    page.enter("EJECT")
    assert page.drives == {}
    page.enter('TAPE "a.tape"')
    assert page.drives == marked
    assert not page.of_kind("file")


def test_the_pen_sends_each_point_once(page):
    program = "10 SCALE 0,9999,0,9999\n20 PLOT 0,0\n30 PLOT 10,0\n40 STOP\n50 PLOT 10,10\n60 END"
    page.enter("RUN", program=program)
    assert [(it["strokes"], it["joined"]) for it in page.of_kind("pen")] == [
        ([[0, 0, 10, 0]], False)
    ]
    page.enter("CONT")
    assert [(it["strokes"], it["joined"]) for it in page.of_kind("pen")] == [([[10, 10]], True)]
    assert page.ask("sheet") == hpbasic.run(program.replace("STOP", "REM")).sheet.svg()
    page.enter("SHEET NEW")
    assert page.of_kind("pen")[0]["wiped"]
    page.ask("new_sheet")
    assert "nothing has been plotted" in page.answer("sheet")["error"]


def test_other_events_reach_the_page(page):
    page.enter("RUN", program='10 BEEP\n20 DISP "HI"\n30 BEEP\n40 PRINT 1E6+1/3-1E6\n50 END')
    assert len(page.of_kind("beep")) == len(page.of_kind("started")) == 1
    page.enter("FETCH 20")
    assert page.of_kind("typed")[0]["text"] == '20 DISP "HI"'
    page.enter("EXPLAIN")
    assert page.of_kind("report")[0]["report"]["marks"][0]["text"] == "0.33333"
    page.enter("HELP")
    assert len(page.of_kind("message")) == 1


@pytest.mark.parametrize(
    "entry",
    [
        'LOAD "{}"',
        'MERGE "{}"',
        'LOAD KEY "{}"',
        'REPLIES "{}"',
        'LOAD "kept.bas" --merge "{}"',
        'SAVE "{}"',
        'EXPORT A "{}"',
        'TAPE "{}"',
        'DISC "{}"',
        'EXPLAIN "{}.html"',
        'SHEET "{}.svg"',
    ],
)
def test_no_word_reaches_the_computers_files(page, tmp_path, entry):
    secret = tmp_path / "secret.bas"
    secret.write_text("1 REM PRIVATE\n")
    page.enter("RUN", program="10 A=1\n20 SCALE 0,1,0,1\n30 PLOT 0,0\n40 END")
    page.enter('SAVE "kept.bas"')
    assert b64decode(page.of_kind("file")[0]["content"]).startswith(b"10 A=1")
    page.enter(entry.format(secret.as_posix()))
    assert "PRIVATE" not in str(page.events)
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [
        (secret, "1 REM PRIVATE\n")
    ]


@pytest.mark.parametrize("request_", ["", "[]", '{"do": "exec"}', '{"do": "enter"}'])
def test_a_wrong_request_gets_an_error_and_the_service_goes_on(page, request_):
    page.service.handle(request_)
    assert list(page.answers[0]) == ["error"]
    assert page.ask("ping") is None
