"""The driver alone runs every kind of program, a little at a time, and never sleeps."""

import time

import pytest

from hpbasic.devices.display import Display
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime import events
from hpbasic.runtime.driver import Driver, Halted, NeedsReply, Running, Waiting, drive
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.machine import Machine


@pytest.fixture(autouse=True)
def no_sleeping(monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda seconds: pytest.fail("the driver slept"))


def driver_with(*rows, **options):
    paper = []
    devices = Devices(Printer(paper.append), Display())
    driver = Driver(Machine(make_arithmetic("hp9830"), devices, **options))
    for row in rows:
        driver.enter(row)
        drive(driver)
    return driver, paper


def value_of(driver, name):
    machine = driver.machine
    return machine.arithmetic.to_exact(machine.variables.scalar(name).value)


def test_an_endless_loop_a_wait_and_an_input_need_only_advance():
    driver, paper = driver_with(
        "10 WAIT 30000", "20 INPUT N", "30 PRINT N", "40 N=N+1", "50 GOTO 40"
    )
    driver.run()
    assert driver.advance(100) == Waiting(30000)
    status = driver.advance(100)
    assert isinstance(status, NeedsReply) and status.request.wanted == ("N",)
    assert driver.advance(100) == status
    driver.reply("5")
    assert isinstance(driver.advance(100), Running) and paper == [" 5"]
    before = value_of(driver, "N")
    assert isinstance(driver.advance(1000), Running)
    assert value_of(driver, "N") == before + 500
    driver.stop()
    assert driver.advance(100) == Halted(None)
    driver.enter("CONT")
    assert isinstance(driver.advance(10), Running)
    assert value_of(driver, "N") == before + 505


@pytest.mark.parametrize("budget", [1, 2, 3, 7, 1000])
def test_the_budget_does_not_change_the_result(budget):
    driver, paper = driver_with(
        "10 DEF FNA(X)=X*X",
        "20 SERROR E,70",
        "30 FOR I=1 TO 3",
        "40 PRINT FNA(I)+FNA(2);",
        "50 NEXT I",
        "60 PRINT SQR(-1)",
        "70 PRINT E",
        "80 END",
    )
    driver.run()
    while isinstance(status := driver.advance(budget), Running):
        pass
    assert status == Halted(None) and " ".join(paper).split() == ["5", "8", "13", "52"]


def test_a_large_matrix_statement_uses_up_the_budget():
    driver, _ = driver_with(
        "10 DIM A[20,20]", "20 MAT A=IDN", "30 N=0", "40 MAT A=INV(A)", "50 N=N+1", "60 GOTO 40"
    )
    driver.run()
    assert isinstance(driver.advance(2000), Running) and value_of(driver, "N") == 0


def test_the_keys_of_one_entry_run_one_after_another():
    driver, paper = driver_with("FETCH {f0}", "10 PRINT 1", "20 WAIT 5", "30 PRINT 2", "END")
    driver.enter("{f0}{f0}")
    pauses = []
    drive(driver, wait=pauses.append)
    assert paper == [" 1", " 2", " 1", " 2"] and pauses == [5, 5]


def test_the_machine_announces_what_happens():
    heard = []
    driver_with(
        "10 INPUT A", "20 STOP", "10 INPUT B", "30", "RUN", "7", "1+", announce=heard.append
    )
    kinds = [type(event) for event in heard]
    assert kinds == [
        *[events.LineStored] * 3,
        events.LineDeleted,
        events.CommandBegun,
        events.RunBegun,
        events.ReplyTaken,
        events.RunHalted,
        events.Failed,
    ]
    assert heard[2].replaced is heard[0].line and heard[6].reply == "7" and heard[-1].refused


def test_several_observers_watch_one_run():
    class Lines(Observer):
        def __init__(self):
            self.seen = []

        def line_begun(self, line):
            self.seen.append(line.number)

    class Names(Lines):
        def value_stored(self, value, place):
            self.seen.append(place.name)

    lines, names = Lines(), Names()
    driver_with("10 A=1", "20 B[2]=A", "30 END", "RUN", observers=[lines, names])
    assert lines.seen == [10, 20, 30] and names.seen == [10, "A", 20, "B[2]", 30]
