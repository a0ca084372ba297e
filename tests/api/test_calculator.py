"""What Calculator adds to the firmware's keyboard, whose own behaviour is tested elsewhere."""

import signal
import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hpbasic import BasicError, Calculator, UsageError
from hpbasic.devices.display import Display
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from tests.runtime.keyboard.firmware import KEY_ORDERS, ORDERS, choices
from tests.support import paper


def calling(action):
    """A calculator whose printer calls `action` for each line."""
    return Calculator(devices=Devices(Printer(lambda line: action()), Display()))


def test_a_reply_holds_what_one_entry_caused():
    calculator = Calculator()
    assert calculator.enter("10 INPUT A\n20 PRINT A\n30 END\nRUN\n") == ("", "?\n", None)
    assert calculator.waiting
    assert paper(calculator.enter("3").printer) == [" 3"]
    assert not calculator.waiting and calculator["A"] == 3
    assert calculator.enter("X\n1/0").error.number == 40
    assert calculator.enter("") == ("", "", None)
    assert repr(calculator) == "<Calculator: hp9830, 3 lines>"
    with pytest.raises(UsageError):
        calculator.enter(5)


def test_two_arithmetics_take_turns():
    short, long = Calculator("decimal:3"), Calculator("decimal:20")
    for entry in ("A=1", "A=A/3", "A=A*3"):
        short.enter(entry), long.enter(entry)
    assert (str(short.exact("A")), str(long.exact("A"))) == ("0.999", "0." + "9" * 20)


def test_changing_the_arithmetic_carries_the_variables():
    calculator = Calculator("double")
    calculator.enter('10 DIM M[2,3],T$[5]\nINIT\nREDIM M[3,2]\nM[3,1]=0.3\nT$="HI"\nB=10^200\nDEG')
    assert "B" in calculator
    calculator.arithmetic = "hp9830"
    assert calculator.arithmetic == "hp9830" and list(calculator) == ["M[]", "T$"]
    assert calculator.enter("M[3,1]=0.3 AND 1\nM[3,1]+SIN90").display.split() == ["1", "2"]
    assert calculator["T$"] == "HI"


def test_load_and_save(tmp_path):
    calculator = Calculator()
    assert "repaired" in calculator.load("10 A=l\n20 PRlNT A\n30 END")[0]
    with pytest.raises(BasicError):
        calculator.load("10 WHILE A<3")
    calculator.save(tmp_path / "p.bas")
    assert (tmp_path / "p.bas").read_text().endswith("20 PRINT A\n30 END\n")


def test_a_tape(tmp_path):
    Calculator(tape=tmp_path / "t.tape").enter("MARK 1,50\n10 A=4\n20 END\nSTORE 0")
    calculator = Calculator(tape=str(tmp_path / "t.tape"))
    assert calculator.enter("LOAD 0\nRUN").error is None and calculator["A"] == 4


def test_ctrl_c_halts_and_cont_goes_on():
    calculator = calling(lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        calculator.enter("10 PRINT\n20 A=1\n30 END\nRUN")
    assert "A" not in calculator
    assert calculator.enter("CONT").error is None and calculator["A"] == 1


def test_a_second_ctrl_c_does_not_wait():
    def press_twice():
        while presses:
            signal.raise_signal(presses.pop())

    presses, calculator = [signal.SIGINT] * 2, calling(press_twice)
    with pytest.raises(KeyboardInterrupt):
        calculator.enter("10 A=1\n20 PRINT\n30 END\nRUN")
    assert calculator.enter("A=A+1").error is None and calculator["A"] == 2


def test_another_thread_can_stop_a_run():
    started = threading.Event()
    calculator = calling(started.set)
    thread = threading.Thread(target=calculator.enter, args=["10 PRINT\n20 GOTO 20\nRUN"])
    thread.start()
    started.wait()
    calculator.stop()
    thread.join()
    assert calculator.enter("A=1").error is None


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{f20}", "no key f20"),
        ("PTAPE #3", "paper tape"),
        ("AUTO 9995\nA=1", "AUTO has passed 9999"),
        ("1+" * 2000, "2000 characters"),
    ],
)
def test_refusals(entry, message):
    assert message in str(Calculator().enter(entry).error)


def test_braces_in_text_press_no_key():
    listed = Calculator().enter('10 PRINT "{f0}"\n20 REM {f1}\nLIST').printer
    assert "{f0}" in listed and "{f1}" in listed.lower()


ENTRIES = st.sampled_from([*choices(ORDERS), *choices(KEY_ORDERS), "AUTO", "{STOP}", "*RUN", ""])
LINES = st.sampled_from(["10 INPUT A", "20 STOP", "30 DEF FNA(X)", "40 INPUT S$", "5 DIM S$[3]"])


@pytest.mark.untraced
@settings(max_examples=60)
@given(st.lists(ENTRIES | LINES | st.text(max_size=8), max_size=25))
def test_no_entry_raises(session):
    calculator = Calculator()
    for entry in session:
        error = calculator.enter(entry).error
        assert error is None or error.report()
