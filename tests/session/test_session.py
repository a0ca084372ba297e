"""A session by itself: typed events, any file store, and no terminal."""

import subprocess
import sys

import pytest

from hpbasic.runtime.driver import Halted, NeedsReply, Running, drive
from hpbasic.session import events
from tests.session.sitting import Sitting
from tests.support import ROOT

BARE_SESSION = """
import sys
for name in ("prompt_toolkit", "numpy", "multiprocessing"):
    sys.modules[name] = None
from tests.session.sitting import Sitting

sitting = Sitting(**{"data.csv": "x;y\\n1,5;2\\n"})
sitting.type("10 DIM A[40,40]", "20 MAT A=IDN", "30 INPUT X,Y", "40 A[1,1]=X*Y", "50 MAT A=INV(A)")
sitting.type("60 PRINT A[1,1]", "70 END", 'SAVE "p.bas"', "SCRATCH", 'LOAD "p"')
assert sitting.type("RUN", "2,2").printed == [" 0.25"]
assert sitting.type('REPLIES "data.csv"', "RUN").printed == [" 0.333333333"]
assert not sitting.type('EXPORT A "a.csv"', "CHECK", "VARS", "HELP", "RECOVER LIST").errors
sitting.type("10 DIM A[2,2]", 'EXPLAIN "page.html"', "COMPARE", "SWEEP --bits 24,48")
assert not sitting.errors and "0.333333333" in sitting.text("page.html")
assert sitting.text("a.csv").startswith("0.333333333333,0,0")
sitting.session.leave()
print(sitting.copies[-1].splitlines()[0])
"""


def test_a_whole_session_needs_no_terminal_numpy_processes_or_disk(folder):
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{BARE_SESSION}"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("10 DIM A[2,2]\n", "")
    assert list(folder.iterdir()) == []


def test_each_thing_that_happens_is_an_event():
    sitting = Sitting().type("10 SCALE 0,1,0,1")
    assert [type(event) for event in sitting.heard] == [events.LineStored]
    sitting.type('20 DISP "X";', "30 INPUT X", "40 PLOT X,X", "50 BEEP", "60 PRINT X", "70 STOP")
    sitting.type("80 PRINT Q", "RUN")
    assert sitting.of(events.DisplayChanged)[-1] == "X?"
    assert sitting.of(events.ReplyNeeded)[0].prompt == "X"
    sitting.type("1")
    assert events.PenMoved(0, [[(9999, 9999)]]) in sitting.heard and sitting.printed == [" 1"]
    assert sitting.heard[-1] == events.Paused("halted", "80 PRINT Q")
    assert sitting.type("CONT").of(events.Failed)[0].number == 40
    assert sitting.type("SHEET NEW").heard == [events.PenMoved(0, [])]


def test_stop_ends_an_endless_loop_and_a_waiting_input():
    sitting = Sitting().type("10 INPUT A", "20 GOTO 20")
    session = sitting.session
    session.enter("RUN")
    assert isinstance(drive(session), NeedsReply)
    session.stop()
    assert isinstance(session.advance(), Halted)
    assert sitting.heard[-1] == events.Paused("stopped", "10 INPUT A")
    sitting.type("CONT")
    session.enter("1")
    assert isinstance(session.advance(), Running)
    session.stop()
    assert isinstance(session.advance(), Halted)
    assert sitting.heard[-1] == events.Paused("stopped", "20 GOTO 20")


def test_an_error_that_fills_a_matrix_is_told_once():
    sitting = Sitting().type("10 DIM A[9,9]", "20 MAT A=CON", "30 MAT A=(1E60)*A")
    assert sitting.type("40 MAT A=(1E60)*A", "50 END", "RUN").errors.count("ERROR 100") == 1


def test_vars_prefers_a_scalar_to_the_array_of_its_name():
    sitting = Sitting().type("10 DIM X[2],Y[1]", "20 I=X=X[1]=Y[1]=3", "30 END", "RUN")
    assert sitting.type("VARS I,X").answers == ["I = 3", "X = 3"]
    assert sitting.type("VARS X[]").answers == ["X[2] =", "   1:  3", "   2:  ?"]
    assert sitting.type("VARS Y").answers == ["Y[1] =", "   1:  3"]


def test_check_reports_on_the_program_in_memory():
    sitting = Sitting()
    assert "no program to check" in sitting.type("CHECK").errors
    assert sitting.type("10 END", "CHECK").answers == ["CHECK finds no fault."]
    said = "\n".join(
        sitting.type("4 I=3", "5 FOR I=1 TO I", "6 NEXT I", "7 GOTO 8", "CHECK").answers
    )
    assert "line 8" in said and "FOR in line 5" in said
    assert "FOR in line 5" in sitting.type("RUN").notes
    assert "takes no name" in sitting.type('CHECK "a.bas"').errors


@pytest.mark.parametrize("subject", ["precision", "digits", "rounding"])
def test_help_on_precision_leads_to_the_arithmetics_and_the_lab(subject):
    said = "\n".join(Sitting().type(f"HELP {subject}").answers)
    assert all(word in said for word in ("ARITHMETIC", "EXPLAIN", "COMPARE", "SWEEP"))


def test_list_takes_a_line_that_the_hardware_could_not_hold():
    sitting = Sitting().type('10 PRINT "“é”"', "LIST")
    assert sitting.printed == ["", '10 PRINT "“é”"', ""] and not sitting.errors


def test_the_lab_works_on_what_is_in_memory():
    sitting = Sitting().type("10 X=1/3", "20 PRINT 1E9+X-1E9", "30 END", "Y=1E-5")

    def report(typed):
        return sitting.type(typed).of(events.ReportMade)[0]

    # The series for 1-COS(Y) begins with Y*Y/2.
    assert float(report("explain 1-cos(y)").printed[0].exact) == pytest.approx(5e-11, rel=1e-10)
    assert "X" in report("EXPLAIN page.html --watch X").text() and "<svg" in sitting.text(
        "page.html"
    )
    assert {"double", "vax"} <= report("COMPARE double, vax").printers.keys()
    # 1E9 takes 30 bits, and each further bit is worth 0.3 digits of the third.
    assert 40 <= report("SWEEP --bits 30:60 --line 20 --digits 4").least_bits <= 44
    assert "write, for example" in sitting.type("SWEEP 24").errors
    assert sitting.type("Y").answers == [" 1.00000E-05"]
