"""What only a real process shows: signals, pipes and limits on memory."""

import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs POSIX signals and ulimit")
RUN = [sys.executable, "-m", "hpbasic", "run"]


def started(tmp_path, program):
    (tmp_path / "p.bas").write_text(program)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(
        [*RUN, tmp_path / "p.bas"],
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    )


def test_output_streams_and_ctrl_c_names_the_line(tmp_path):
    process = started(tmp_path, "10 PRINT 1\n20 GOTO 10\n")
    assert process.stdout.readline() == " 1\n"
    process.send_signal(signal.SIGINT)
    _, messages = process.communicate(timeout=30)
    assert process.returncode == 130
    assert messages.strip() in [f"hpbasic: interrupted in line {line}" for line in (10, 20)]


def test_a_closed_pipe_is_silent(tmp_path):
    with started(tmp_path, "10 PRINT 1\n20 GOTO 10\n") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait(30)) == ("", 0)


@pytest.mark.parametrize(
    ("content", "size", "message"),
    [
        (b"10 GOSUB 10\n", 0, "ERROR 2 IN LINE 10"),
        (b"10 DEF FNA(X)\n20 RETURN FNA(X+1)\n5 Y=FNA1\n", 0, "ERROR 2 IN LINE 20"),
        (b"10 X=" + b"(" * 100_000 + b"1" + b")" * 100_000, 0, "ERROR 2 IN LINE 10"),
        (b"10 END\n", 200_000_000, "too large"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), 0, "PNG"),
        (b"", 0, "empty"),
    ],
    ids=["GOSUB", "recursion", "brackets", "huge", "picture", "empty"],
)
def test_excess_is_refused_clearly_in_little_memory(tmp_path, content, size, message):
    with (tmp_path / "p.bas").open("wb") as file:
        file.write(content)
        file.truncate(size or len(content))
    limited = ["sh", "-c", 'ulimit -v 2000000; exec "$@"', "sh", *RUN, "p.bas"]
    done = subprocess.run(limited, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert done.returncode in (1, 2)
    assert message in done.stderr
    assert len(done.stderr) < 1000
