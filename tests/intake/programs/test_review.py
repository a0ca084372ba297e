import pytest

from hpbasic.cli.main import main
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.programs.review import fixed_text, review
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.parsing.parser import parse_line
from tests.support import PROGRAMS, ROOT


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    def run(text, *options):
        monkeypatch.chdir(tmp_path)
        (path := tmp_path / "p.bas").write_text(text)
        status = main(["check", "p.bas", *options])
        assert path.read_text() == text
        out, err = capsys.readouterr()
        return status, out.splitlines(), err.splitlines()

    return run


@pytest.mark.parametrize("name", ["program1.bas", "program2.bas"])
def test_a_sound_program(check, name):
    assert check((PROGRAMS / name).read_text()) == (0, [], [])


def test_faults_that_a_run_would_meet(check):
    status, out, _ = check("10 FOR I=1 TO 2\n20 PRINT B\n30 X=1\n40 GOTO 99\n")
    assert status == 1
    assert out == [
        "p.bas:1:8: error: FOR I has no NEXT (ERROR 48)",
        "p.bas:2:10: error: B has no value in line 20 (ERROR 40)",
        "p.bas:3:4: warning: the X of line 30 is never read",
        "p.bas:4:9: error: there is no line 99 (ERROR 44)",
    ]


def test_a_comparison_of_strings_is_a_jump(check):
    text = '10 DIM A$[3]\n20 INPUT A$\n30 X=1\n40 IF A$="Y" THEN 60\n50 X=2\n60 PRINT X\n70 END\n'
    assert check(text) == (0, [], [])


def test_a_linked_file_gets_its_variables_from_another(capsys):
    assert main(["check", str(ROOT / "tests/devices/cassette/sampler.tape"), "--file", "1"]) == 0
    assert capsys.readouterr().out == ""


def test_warnings_are_no_faults(check):
    text = "10 X=1\n10 X=2\n20 END\n"
    status, out, _ = check(text)
    assert (status, len(out)) == (0, 2)
    assert check(text, "--strict") == (0, [], [])


def test_a_refused_line_causes_no_false_faults(check):
    status, out, _ = check("10 DIM A[2]+\n20 X=\n30 MAT A=ZER\n40 PRINT X\n50 DIM Y[1],Y[1]\n")
    assert status == 1
    assert [row.split(": ")[2] for row in out] == [
        "ERROR 14 IN LINE 10",
        "ERROR 6 IN LINE 20",
        "ERROR 35 IN LINE 50",
    ]


def test_fix_prints_the_repaired_listing(check):
    text = "Title\n20 END\n10 PRINT 1O\n"
    status, [message], _ = check(text)
    assert status == 1
    assert message.startswith("p.bas:3:11: repaired: line 10: O read as 0")
    assert check(text, "--fix") == (0, ["10 PRINT 10", "20 END"], [message])


def test_fix_mends_what_it_can(check):
    assert check("10 PRINT 1O\n20 X=\n", "--fix")[:2] == (1, ["10 PRINT 10", "20 X="])


def test_lines_that_were_never_text():
    listing = Listing(Program([parse_line("10GOTO20")._replace(text="")]), [], [], [])
    assert fixed_text(listing) == ["10 GOTO 20"]
    assert [str(note)[:17] for note in review(listing, "tape")] == ["tape:1:9: error: "]
