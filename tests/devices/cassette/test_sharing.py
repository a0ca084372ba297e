"""An image is copied before its first change, and locked while it is written."""

import signal
import subprocess
import sys

import filelock
import pytest

import hpbasic
from hpbasic.devices import image_files
from hpbasic.intake.programs.volumes import read_volume
from tests.devices.formats.mutations import SAMPLER
from tests.support import ROOT

IMAGE = SAMPLER.read_bytes()


@pytest.fixture
def tape(tmp_path):
    (tmp_path / "t.tape").write_bytes(IMAGE)
    return tmp_path / "t.tape"


def names_beside(path):
    return sorted(each.name for each in path.parent.iterdir())


def test_one_copy_is_kept_before_the_first_change(tape):
    result = hpbasic.run("10 STORE 0\n20 STORE 1\n30 END", tape=tape)
    copy = tape.with_name("t.tape.1.bak")
    assert copy.read_bytes() == IMAGE != tape.read_bytes()
    assert len(result.warnings) == 1 and str(copy) in result.warnings[0]
    assert names_beside(tape) == ["t.tape", "t.tape.1.bak"]


def test_a_later_run_does_not_overwrite_the_first_copy(tape):
    hpbasic.run("10 STORE 0\n20 END", tape=tape)
    between = tape.read_bytes()
    hpbasic.run("10 STORE 1\n20 END", tape=tape)
    copies = [tape.with_name(f"t.tape.{number}.bak").read_bytes() for number in (1, 2)]
    assert copies == [IMAGE, between]


def test_no_needless_copy_is_made(tape):
    hpbasic.run("10 FIND 1\n20 END", tape=tape)
    hpbasic.run("10 MARK 1,50\n20 STORE 0\n30 END", tape=tape.with_name("new.tape"))
    hpbasic.run("10 STORE 0\n20 END", tape=tape)
    hpbasic.run("10 STORE 0\n20 END", tape=tape)  # This changes nothing.
    tape.write_bytes(IMAGE)
    hpbasic.run("10 STORE 1\n20 END", tape=tape)  # The copy that there is will do.
    assert names_beside(tape) == ["new.tape", "t.tape", "t.tape.1.bak"]


def test_a_lock_that_is_never_released_gives_a_clear_error(tape, monkeypatch):
    monkeypatch.setattr(image_files, "LOCK_SECONDS", 0.01)
    with filelock.FileLock(tape.with_name(".t.tape.lock")):
        error = hpbasic.Calculator(tape=tape).enter("10 END\nSTORE 0").error
    assert "another program has held it" in str(error) and tape.read_bytes() == IMAGE


@pytest.mark.untraced
def test_two_writers_racing_200_times_lose_nothing(tmp_path):
    tape = tmp_path / "race.tape"
    hpbasic.Calculator(tape=tape).enter("MARK 2,8")
    command = [sys.executable, "-m", "tests.devices.cassette.racer", tape]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": ROOT}
    last_stored = {}
    with (
        subprocess.Popen([*command, "0"], **pipes) as one,
        subprocess.Popen([*command, "1"], **pipes) as other,
    ):

        def tell_both(text):
            for writer in (one, other):
                print(text, file=writer.stdin, flush=True)

        for race in range(200):
            assert [one.stdout.readline(), other.stdout.readline()] == ["ready\n"] * 2
            tell_both(race)
            answers = [one.stdout.readline(), other.stdout.readline()]
            assert "stored\n" in answers
            for file, answer in enumerate(answers):
                assert answer == "stored\n" or "changed by another program" in answer
                last_stored |= {str(file): f"10 REM {race}"} if answer == "stored\n" else {}
            files = [file for file in read_volume(tape.read_bytes(), "").files if file.body]
            assert {file.label: file.contents().lines[0].text for file in files} == last_stored
            for copy in tmp_path.glob("*.bak"):
                copy.unlink()
            tell_both("")
        assert [one.stdout.readline(), other.stdout.readline()] == ["ready\n"] * 2


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM")
def test_sigterm_in_the_middle_of_saving_leaves_no_temporary_file(tape):
    program = tape.with_name("p.bas")
    program.write_text("10 STORE 1\n20 END\n")
    script = (
        "import os, sys; from hpbasic.__main__ import start;"
        f"os.fsync = lambda _: os.kill(os.getpid(), {signal.SIGTERM:d}); sys.exit(start())"
    )
    command = [sys.executable, "-c", script, "run", program, "--tape", tape]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode in (128 + signal.SIGTERM, -signal.SIGTERM) and not done.stderr
    assert names_beside(tape) == ["p.bas", "t.tape"] and tape.read_bytes() == IMAGE
