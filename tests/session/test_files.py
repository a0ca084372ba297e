"""LOAD, SAVE, MERGE, and the copies that keep typed lines from being lost."""

import pytest

from hpbasic import Calculator
from hpbasic.intake.programs.saved import read_script, script_text
from hpbasic.session import copies
from hpbasic.session.store import DiskStore
from hpbasic.syntax.parsing.parser import parse_line
from tests.differential.programs import generate
from tests.support import PROGRAMS, paper

PROGRAM = ("10 A=1", "20 PRINT A", "30 END")
LISTED = ["", *PROGRAM, ""]
KEYS = ("FETCH {f1}", "10 PRINT 7", "20 END", "END", "FETCH {f2}", "*1+1*")
KEPT = "a copy of the unsaved lines is kept"


def test_save_then_load(typed, folder):
    assert "saved 3 lines to My File.bas" in typed(*PROGRAM, 'save "My File.bas"').err
    assert (folder / "My File.bas").read_text() == "10 A=1\n20 PRINT A\n30 END\n"
    done = typed("5 REM OLD", "B=2", 'LOAD "My File"', "LIST", "B")
    assert paper(done.out) == [" 2", *LISTED] and "ERROR 40" in done.err


@pytest.mark.parametrize(
    "rows",
    [
        ['10 PRINT "' + "x" * 150 + '"', "20 X=1.23456789012345678901"],
        ["10 FOR I=1 TO 3", "20 NEXT L", "30 GOTO 18"],  # unfinished, and not to be repaired
        ['10 PRINT "é “quoted” –"', "20 REM  lower case, and a blank at the end "],
        ["10 X=" + "+".join("1" * 100) + "ANDA" * 15 + "\n20 PRINT " + "AORB;" * 390],
    ],
)
def test_what_is_saved_is_read_again_unchanged(piped, folder, rows):
    assert piped(*rows, 'SAVE "a.bas"', 'LOAD "a.bas"', 'SAVE "b.bas"') == (0, b"", "")
    saved = (folder / "b.bas").read_text(encoding="utf-8")
    lines = [
        [parse_line(row)[:2] for row in text.splitlines()] for text in (saved, "\n".join(rows))
    ]
    assert lines[0] == lines[1]


@pytest.mark.parametrize("seed", range(10))
def test_random_programs_survive_saving(folder, seed):
    first, second = Calculator(), Calculator()
    first.enter(generate(1, seed).program)
    first.save("a.bas")
    assert second.load(folder / "a.bas") == []
    assert second.enter("LIST").printer == first.enter("LIST").printer


def test_load_repairs_as_run_does(piped, command, folder):
    (folder / "scan.txt").write_text("1O FOR I=l TO 2\n20 PRINT I\n30 NEXT 1\n40 END\n")
    run, loaded = command("run", "scan.txt"), piped("LOAD scan.txt", "RUN")
    assert loaded == run and run.out == " 1\n 2\n" and "repaired" in run.err


def test_load_takes_the_options_of_run(piped, folder):
    text = "Program 1\n\n10 PRINT 1\n20 END\n\nProgram 2\n\n10 PRINT 2\n20 END\n"
    (folder / "report.txt").write_text(text)
    done = piped('LOAD "report.txt"', 'LOAD "report.txt" --listing 2', "RUN", "SAVE")
    assert done.out == " 2\n" and "--listing N" in done.err and "needs a file's name" in done.err
    assert (folder / "report.txt").read_text() == text


def test_load_from_a_cassette_image(piped):
    piped("MARK 2,99", *PROGRAM, "STORE 0", *KEYS, "STORE KEY 1", options=["--tape", "t.tape"])
    done = piped('LOAD "t.tape" --file 0', 'LOAD "t.tape" --file 1 --key 1', "RUN", "RUN", "{f2}")
    assert done == (0, b" 7\n 1\n 2\n", "")


def test_a_source_on_the_command_line(piped):
    data = (PROGRAMS / "data.txt").read_text().splitlines()
    assert piped("RUN", *data, "N", options=[PROGRAMS / "program1.bas"]).out.endswith("\n 30\n")
    assert piped("1+1", options=["missing.bas"])[:2] == (2, b"")


def test_refused_lines_are_left_out(typed, folder):
    (folder / "p.bas").write_text("10 A=1\n15 WHILE A<3\n20 PRINT A\n30 END\n")
    done = typed("LIST", options=["p.bas"])
    assert paper(done.out) == LISTED and "p.bas:2" in done.err and "1 refused" in done.err


def test_merge(piped, folder):
    (folder / "m.bas").write_text("10 A=2\n15\n25 PRNT\n")
    done = piped(*PROGRAM, "15 STOP", 'MERGE "m.bas"', "RUN")
    assert done.out == " 2\n" and "m.bas:3" in done.err and KEPT in done.err


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ('LOAD "missing.bas"', "cannot read missing.bas"),
        ('LOAD "~nobody-at-all/x"', "nobody-at-all"),
        ('LOAD ""', "a file's name is due"),
        ('LOAD "a" --fast', "unrecognized arguments"),
        ('LOAD "a" b', "'b' is left over"),
        ('LOAD "a" "', "a quote is not closed"),
        ('LOAD KEY "p.bas"', "not a file of keys"),
        ('LOAD KEY "bad.keys"', "bad.keys:3: line 10 has no statement"),
        ('LOAD KEY "worse.keys"', "worse.keys:1"),
        ('LOAD KEY "long.keys"', "the limit is"),
        ("LOAD 3", "ERROR 58"),
        ("LOAD 3,", "ERROR"),
        ("SAVE my file", "needs quotes"),
        ('SAVE "no/such/folder.bas"', "cannot write"),
        ('SAVE "p.bas"', "read-only"),
        ('SAVE KEY "k"', "no function key"),
        ("RECOVER", "no copy to recover"),
        ("RECOVER 7", "no copy 7"),
    ],
)
def test_a_failure_is_explained_and_changes_nothing(piped, folder, entry, message):
    (folder / "p.bas").write_text("10 END\n")
    (folder / "p.bas").chmod(0o444)
    (folder / "bad.keys").write_text("FETCH {f0}\n\n10\n")
    (folder / "worse.keys").write_text("FETCH {f20}\n")
    (folder / "long.keys").write_text("\n" * 50_001 * ("long" in entry))
    done = piped(*PROGRAM, entry, "LIST")
    assert done.status and message in done.err and paper(done.out) == LISTED


def test_an_empty_program_does_not_empty_a_file(piped, folder):
    done = piped(*PROGRAM, 'SAVE "p.bas"', "SCRATCH", "SAVE")
    assert "no program to save" in done.err and (folder / "p.bas").read_text().count("\n") == 3


def test_overwriting_another_file_keeps_what_it_held(typed, folder):
    (folder / "p.bas").write_text("precious\n")
    assert typed(*PROGRAM, 'SAVE "p.bas"', "40 REM", "SAVE").err.count("held before") == 1
    assert [copy.path.read_text() for copy in copies.copies(DiskStore())] == ["precious\n"]


def test_keys_are_saved_apart(typed):
    done = typed(*PROGRAM, *KEYS, 'SAVE "p.bas"', 'SAVE KEY "k"')
    assert "SAVE KEY" in done.err and KEPT not in done.err
    assert typed('LOAD KEY "k"', "{f1}", "{f2}").out == " 7\n 2\n"


@pytest.mark.parametrize(
    "eraser",
    [
        ["SCRATCH"],
        ["scratch a"],
        ["DEL 20"],
        ["DELETE 10,10"],
        ["30 DEL"],
        ["20"],
        ['LOAD "other.bas"'],
        ["LOAD 0"],
        ["AUTO 20", "STOP", ""],
        ["FETCH {f0}", "*SCRATCH*", "{f0}"],
    ],
    ids=" ".join,
)
def test_whatever_erases_unsaved_lines_keeps_a_copy(typed, piped, folder, eraser):
    tape = ["--tape", "t.tape"]
    piped("MARK 1,50", "10 REM OTHER", "STORE 0", 'SAVE "other.bas"', options=tape)
    done = typed(*PROGRAM, *eraser, "WRITE (3,*)", "RECOVER", "LIST", options=tape)
    assert KEPT in done.err.partition("select code 3")[0] and paper(done.out) == LISTED


@pytest.mark.parametrize("eraser", ["SCRATCH K", "SCRATCH {f1}", "SCRATCH {f2}"])
def test_keys_are_kept_too(typed, eraser):
    assert typed(*KEYS, eraser, "RECOVER", "{f1}", "{f2}").out == " 7\n 2\n"


def test_no_copy_is_made_of_what_is_safe(typed):
    safe = ('SAVE "p.bas"', "DEL 20", 'SAVE "q.bas"', "SCRATCH", "LOAD 0", "RUN", "SCRATCH")
    edits = ("20 PRINT A", "REN", "SCRATCH V", "DEL 99", "99")
    done = typed("MARK 1,50", *PROGRAM, *edits, "STORE 0", *safe, options=["--tape", "t.tape"])
    assert copies.copies(DiskStore()) == [] and "there is no line 99" in done.err


def test_what_is_stored_or_linked_is_safe(piped):
    first = ("10 LINK 1", "STORE 0", "SCRATCH", "10 PRINT 1", "20 END", "STORE 1", "SCRATCH")
    script = ("MARK 3,99", *first, *KEYS, "STORE KEY 2", "SCRATCH K", "LOAD 0", "RUN", "SCRATCH")
    assert piped(*script, options=["--tape", "t.tape"]) == (0, b" 1\n", "")
    assert copies.copies(DiskStore()) == []


def test_what_is_stored_on_a_copy_of_a_tape_is_not(piped):
    piped("MARK 1,99", "10 END", "STORE 0", options=["--tape", "t.tape"])
    assert KEPT in piped('LOAD "t.tape" --file 0', "5 REM", "STORE 0", "SCRATCH").err


def test_del_says_how_much_it_took(typed):
    assert "deleted 2 lines, from 20 to 30" in typed(*PROGRAM, "DEL 20").err


def test_leaving_keeps_a_copy_that_run_can_read(typed, piped, command):
    done, (copy,) = typed(*PROGRAM), copies.copies(DiskStore())
    assert KEPT in done.err and str(copy.path) in done.err
    assert command("run", copy.path).out == " 1\n"
    assert piped("10 REM A SCRIPT", "REN") == (0, b"", "")
    assert paper(typed("RECOVER", "LIST").out) == LISTED


def test_older_copies_are_listed_and_the_oldest_dropped(typed, piped, monkeypatch):
    monkeypatch.setattr(copies, "MOST_COPIES", 2)
    assert "there is no copy" in typed("RECOVER LIST").err
    typed("10 REM TYPED")
    for number in (1, 2, 3, 3):
        piped(f"10 REM {number}")
    rows = [row.split() for row in paper(piped("RECOVER LIST").out)]
    assert [(row[0], row[-1]) for row in rows] == [("1", "TYPED"), ("3", "2"), ("4", "3")]
    assert "10 REM 2" in piped("RECOVER 3", "LIST").out


def test_two_sessions_never_take_one_name(monkeypatch):
    monkeypatch.setattr(copies, "copies", lambda store: [])
    kept = [copies.keep_copy(DiskStore(), text, "typed") for text in (b"10 A=1\n", b"10 A=2\n")]
    assert [copy.path.read_bytes() for copy in kept] == [b"10 A=1\n", b"10 A=2\n"]


def test_with_nowhere_to_keep_copies_the_lines_are_shown(typed, piped, folder):
    (folder / ".state").write_text("not a folder")
    done = typed(*PROGRAM, "SCRATCH", "RECOVER")
    assert "cannot write" in done.err and paper(done.out) == list(PROGRAM)
    assert piped(*PROGRAM, "REN") == (0, b"", "")


def test_a_script_holds_program_and_keys():
    text = "10 A=1\nFETCH {f1}\n10 END\nEND\nFETCH {f2}\n*END\n"
    script = read_script(text, "script")
    assert script_text(script.main.lines, script.keys) == text
