"""The hardware's time. The expected seconds were recorded from the reference machine."""

import json
import pickle
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import hpbasic
from hpbasic import jobs
from hpbasic.cli.main import main
from hpbasic.runtime.driver import Halted, NeedsReply, Waiting
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.timing import pace
from hpbasic.runtime.timing.stopwatch import Stopwatch
from hpbasic.runtime.timing.wording import duration
from hpbasic.session.session import Session
from hpbasic.session.store import MemoryStore
from tests.runtime.timing.held_out import held_out
from tests.runtime.timing.reference import Case, numbered, reference_seconds, timed
from tests.support import PROGRAMS, needs_reference

RECORDED = json.loads(Path(__file__).with_name("reference_seconds.json").read_text())
QUICK = [name for name, seconds in RECORDED.items() if seconds < 20 or name == "program1"]
LOOP = numbered("N=1500|FOR I=1 TO N|NEXT I|END")
LOOP_SECONDS = RECORDED["empty loop, 1500"]


@pytest.fixture(scope="module")
def cases():
    return held_out()


@pytest.mark.parametrize("name", [name for name in QUICK if "-" not in name])
def test_the_estimate_is_within_15_percent(cases, name):
    assert timed(cases[name]).seconds == pytest.approx(RECORDED[name], rel=0.15)


@needs_reference
def test_the_recorded_times_are_the_reference_machines():
    assert reference_seconds(Case(LOOP)) == LOOP_SECONDS


@pytest.mark.parametrize("arithmetic", ["double", "vax:d", "decimal:20"])
def test_another_arithmetic_is_timed_as_the_9830(cases, arithmetic):
    for name in "savage, 30", "hilbert inverse, 9":
        seconds = timed(cases[name], arithmetic=arithmetic).seconds
        assert seconds == pytest.approx(RECORDED[name], rel=0.15)


@pytest.mark.parametrize("others", [[], [Observer()]])
@pytest.mark.parametrize("name", ["empty loop, 1500", "bubble sort, 25", "sieve, 150"])
def test_the_shortcuts_for_speed_hide_no_work_from_the_stopwatch(cases, name, others, monkeypatch):
    with_shortcuts = timed(cases[name], observers=others).seconds_by_line
    monkeypatch.setattr(jobs, "Machine", partial(Machine, shortcuts=False))
    assert with_shortcuts == timed(cases[name], observers=others).seconds_by_line


def test_timing_changes_no_result_and_no_fault():
    program = numbered("X=1E50^4|PRINT SQR(X)*3;X>1|PRINT X*X|END")
    result = hpbasic.run(program, arithmetic="double")
    assert (result.printer.split()[:2], result.error.number) == (["3.00000E+100", "1"], 100)
    assert 0.5 < result.seconds < 1.5


def test_the_lines_account_for_all_but_run_itself():
    watch = timed(Case(numbered("FOR I=1 TO 99|X=I|Y=FNA(X)|NEXT I|END|DEF FNA(T)=SIN(T)")))
    by_line = watch.seconds_by_line
    assert max(by_line, key=by_line.get) == 60
    assert 0.5 < watch.seconds - sum(by_line.values()) < 1


def test_a_matrix_too_large_for_the_hardware_is_charged_by_its_shape():
    def seconds(n):
        fill = f"FOR I=1 TO {n}|FOR J=1 TO {n}|A[I,J]=RND0|NEXT J|NEXT I"
        program = f"DIM A[{n},{n}],B[{n},{n}]|{fill}|MAT B=A*A|MAT B=INV(A)|END"
        by_line = timed(Case(numbered(program))).seconds_by_line
        return [by_line[line] / n**3 for line in (70, 80)]

    assert seconds(40) == pytest.approx(seconds(16), rel=0.2)


def test_result_seconds_reads_and_stores_nothing_twice(tmp_path):
    tape, data = tmp_path / "new.tape", tmp_path / "data.txt"
    data.write_text("1500\n")
    program = "DIM A[1]|INPUT N|A[1]=N|MARK 1,20|REWIND|STORE DATA 0,A|FOR I=1 TO N|NEXT I|END"
    result = hpbasic.run(numbered(program), data, tape=tape)
    assert result.error is None
    tape.unlink()
    data.unlink()
    assert pickle.loads(pickle.dumps(result)).seconds == pytest.approx(LOOP_SECONDS, rel=0.15)
    assert not tape.exists()


def test_a_run_that_timed_out_has_no_time():
    assert hpbasic.run("10 GOTO 10", timeout=0.01).seconds is None


def test_a_plain_run_imports_no_timing():
    script = "import sys, hpbasic; hpbasic.run('1 END'); print([*sys.modules])"
    assert "timing" not in subprocess.check_output([sys.executable, "-c", script], text=True)


def test_run_time_goes_to_standard_error(capfd):
    program, data = str(PROGRAMS / "program1.bas"), str(PROGRAMS / "data.txt")
    assert main(["run", program, "--input", data, "--time"]) == 0
    printed, said = capfd.readouterr()
    assert "would take" not in printed
    assert "would take about 1 min" in said
    assert "printer" in said


def test_a_run_that_fails_is_timed_only_as_far_as_it_got(capfd, tmp_path):
    for text, times in ("10 PRINT 1/0\n20 END", 1), ("10 DIM A[2],A[3]\n20 END", 0):
        (source := tmp_path / "fails.bas").write_text(text)
        assert main(["run", str(source), "--time"]) == 1
        said = capfd.readouterr().err
        assert said.count("would take") == said.count("to get this far") == times


class Clock:
    """Time passes only when somebody sleeps."""

    now = 0.0

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(pace, "monotonic", lambda: clock.now)
    monkeypatch.setattr("time.sleep", clock.sleep)
    return clock


def test_run_pace_sleeps_as_long_as_the_hardware_works(cases, clock, tmp_path):
    (source := tmp_path / "countdown.bas").write_text(cases["countdown, 15"].program)
    assert main(["run", str(source), "--pace"]) == 0
    assert clock.now == pytest.approx(RECORDED["countdown, 15"], rel=0.15)


def settle(session, clock, entry):
    session.enter(entry)
    while not isinstance(status := session.advance(), Halted | NeedsReply):
        clock.sleep(status.milliseconds / 1000 if isinstance(status, Waiting) else 0)
    return status


def test_a_session_can_be_paced_and_set_free_again(clock):
    session = Session(lambda event: None, store=MemoryStore())
    session.driver.time_with(Stopwatch(), paced=True)
    for entry in [*LOOP.replace("N=1500", "INPUT N").splitlines(), "ARITHMETIC double", "RUN"]:
        status = settle(session, clock, entry)
    assert isinstance(status, NeedsReply)
    clock.sleep(100)  # The machine does not hurry after a slow typist.
    settle(session, clock, "1500")
    assert clock.now - 100 == pytest.approx(LOOP_SECONDS, rel=0.15)
    session.driver.time_with(None)
    before = clock.now
    for entry in "RUN", "1500":
        settle(session, clock, entry)
    assert (clock.now, session.machine.arithmetic.name) == (before, "double")


def test_stop_does_not_wait_for_the_pace(clock):
    session = Session(lambda event: None, store=MemoryStore())
    session.driver.time_with(Stopwatch(), paced=True)
    for entry in "10 WAIT 30000", "20 GOTO 10":
        settle(session, clock, entry)
    session.enter("RUN")
    assert isinstance(session.advance(), Waiting)
    session.stop()
    assert isinstance(session.advance(), Halted)


@pytest.mark.parametrize(
    ("seconds", "words"),
    [(0.816, "0.82 s"), (14.34, "14.3 s"), (59.7, "1 min"), (125, "2 min 5 s"),
     (7500, "2 h 5 min"), (90000, "1 day 1 h"), (172800, "2 days")],
)  # fmt: skip
def test_durations(seconds, words):
    assert duration(seconds) == words
