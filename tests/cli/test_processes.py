"""What only a real process shows: signals, pipes and limits on memory."""

import os
import signal
import subprocess
import sys

import pytest

needs_signals = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
RUN = [sys.executable, "-m", "hpbasic", "run"]
PIPES = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
DOUBLES = "10 INPUT X\n20 IF X=0 THEN 50\n30 PRINT 2*X\n40 GOTO 10\n50 END\n"


def started(tmp_path, program, *options):
    (tmp_path / "p.bas").write_text(program, encoding="utf-8")
    # A test runner in the background ignores Ctrl-C, and its children would too.
    restore = (lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) if os.name == "posix" else None
    command = [*RUN, tmp_path / "p.bas", *options]
    return subprocess.Popen(command, encoding="utf-8", preexec_fn=restore, **PIPES)


def after(preparation, *arguments):
    """Runs hpbasic in a process that has first run some Python."""
    script = f"{preparation}\nfrom hpbasic.__main__ import start\nraise SystemExit(start())"
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, input="", capture_output=True, encoding="utf-8", timeout=60)


@needs_signals
def test_output_streams_and_ctrl_c_names_the_line(tmp_path):
    process = started(tmp_path, "10 PRINT 1\n20 GOTO 10\n")
    assert process.stdout.readline() == " 1\n"
    process.send_signal(signal.SIGINT)
    _, messages = process.communicate(timeout=30)
    assert process.returncode == 130
    assert messages.strip() in [f"hpbasic: interrupted in line {line}" for line in (10, 20)]


@needs_signals
def test_a_terminated_run_still_saves_its_plot(tmp_path):
    program = "10 SCALE 0,1,0,1\n20 PLOT 0,0\n30 PLOT 1,1\n40 PRINT 1\n50 GOTO 50\n"
    process = started(tmp_path, program, "--plot", tmp_path / "p.svg")
    process.stdout.readline()
    process.terminate()
    assert (process.communicate(timeout=30)[1], process.returncode) == ("", 143)
    assert (tmp_path / "p.svg").exists()


@pytest.mark.parametrize("raised", ["KeyboardInterrupt", "RuntimeError from KeyboardInterrupt()"])
def test_ctrl_c_during_start_up(raised):
    interrupt = f"""
import sys
class Finder:
    def find_spec(self, name, *rest):
        if name == "hpbasic.errors":
            raise {raised}
sys.meta_path.insert(0, Finder())
"""
    done = after(interrupt, "--help")
    assert (done.returncode, done.stderr) == (130, "")


def test_a_closed_pipe_is_silent(tmp_path):
    with started(tmp_path, "10 PRINT 1\n20 GOTO 10\n") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait(30)) == ("", 0)


def test_a_run_goes_on_when_nobody_reads_its_messages(tmp_path):
    with started(tmp_path, "10 INPUT X\n20 DISP X\n30 PRINT X\n40 END\n") as process:
        process.stderr.close()
        process.stdin.write("5\n")
        process.stdin.close()
        assert (process.stdout.read(), process.wait(30)) == (" 5\n", 0)


@pytest.mark.parametrize(
    ("closed", "status", "printed"),
    [("stdout", 2, ""), ("stderr", 0, " 2\n"), ("stdin", 0, " 2\n")],
)
def test_a_stream_that_was_closed_from_the_start(tmp_path, closed, status, printed):
    (tmp_path / "p.bas").write_text("10 DISP 1\n20 PRINT 2\n30 END\n")
    done = after(f"import sys; sys.{closed} = None", tmp_path / "p.bas")
    assert (done.returncode, done.stdout) == (status, printed)
    assert "Traceback" not in done.stderr


def test_another_program_can_answer_one_prompt_at_a_time(tmp_path):
    with started(tmp_path, DOUBLES) as process:
        for value in (1, 21):
            print(value, file=process.stdin, flush=True)
            assert process.stdout.readline() == f" {2 * value}\n"
        print(0, file=process.stdin, flush=True)
        assert process.wait(30) == 0


def test_printed_lines_and_messages_keep_their_order(tmp_path):
    (tmp_path / "p.bas").write_text("10 PRINT 1\n20 DISP 2\n30 PRINT 3\n40 GOTO 40\n")
    streams = PIPES | {"stderr": subprocess.STDOUT}
    with subprocess.Popen([*RUN, tmp_path / "p.bas"], text=True, **streams) as process:
        lines = [process.stdout.readline() for _ in range(3)]
        process.kill()
    assert lines == [" 1\n", " 2\n", " 3\n"]


def test_a_timeout_ends_the_wait_for_a_pipe(tmp_path):
    with started(tmp_path, DOUBLES, "--timeout", "0.3") as process:
        assert process.wait(30) == 1
        assert "timeout" in process.stderr.read()


def test_messages_are_utf_8_on_every_system(tmp_path):
    process = started(tmp_path, "10 INPUT X\n20 END\n")
    assert "'Λ'" in process.communicate("Λ\n1\n", timeout=30)[1]


@pytest.mark.parametrize(
    ("content", "size", "message"),
    [
        (b"10 GOSUB 10\n", 0, "ERROR 2 IN LINE 10"),
        (b"10 DEF FNA(X)\n20 RETURN FNA(X+1)\n5 Y=FNA1\n", 0, "ERROR 2 IN LINE 20"),
        (b"10 X=" + b"(" * 100_000 + b"1" + b")" * 100_000, 0, "ERROR 2 IN LINE 10"),
        (b"10 END\n", 200_000_000, "too large"),
        (bytes(range(256)), 0, "not a text file"),
        (b"", 0, "empty"),
    ],
    ids=["GOSUB", "recursion", "brackets", "huge", "binary", "empty"],
)
def test_excess_is_refused_clearly_in_little_memory(tmp_path, content, size, message):
    with (tmp_path / "p.bas").open("wb") as file:
        file.write(content)
        file.truncate(size or len(content))
    limit = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))"
    done = after(limit if sys.platform == "linux" else "", "run", tmp_path / "p.bas")
    assert done.returncode in (1, 2)
    assert message in done.stderr
    assert len(done.stderr) < 1000
