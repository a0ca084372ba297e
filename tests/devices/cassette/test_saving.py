"""What is stored reaches the image whole, or not at all."""

import os

import pytest

import hpbasic
from hpbasic.errors import UsageError
from tests.devices.formats.mutations import SAMPLER
from tests.support import paper

IMAGE = SAMPLER.read_bytes()


@pytest.fixture
def tape(tmp_path):
    (tmp_path / "t.tape").write_bytes(IMAGE)
    return tmp_path / "t.tape"


def failing(error):
    def fail(*_):
        raise error

    return fail


@pytest.mark.parametrize("entry", ["STORE 1", "MARK 2,50"])
@pytest.mark.parametrize("call", ["fsync", "replace"])
def test_a_failure_leaves_the_old_image_whole(tape, monkeypatch, entry, call):
    calculator = hpbasic.Calculator(tape=tape)
    with monkeypatch.context() as patch:
        patch.setattr(os, call, failing(OSError(28, "No space left on device")))
        assert "No space left" in str(calculator.enter(f"10 END\n{entry}").error)
    assert tape.read_bytes() == IMAGE and list(tape.parent.iterdir()) == [tape]
    assert "THE REPORT" in calculator.enter("LOAD 1\nLIST").printer


@pytest.mark.parametrize("call", ["fsync", "replace"])
def test_ctrl_c_leaves_the_old_image_whole(tape, monkeypatch, command, call):
    monkeypatch.setattr(os, call, failing(KeyboardInterrupt()))
    assert command("run", "p.bas", "--tape", tape, program="10 STORE 1\n20 END").status == 130
    assert tape.read_bytes() == IMAGE
    assert sorted(path.name for path in tape.parent.iterdir()) == ["p.bas", "t.tape"]


def test_a_read_only_image_is_changed_only_in_memory(tape):
    tape.chmod(0o444)
    program = '10 STORE 1,40\n20 STORE 0,40\n30 LOAD 1\n40 PRINT "NEW"\n50 END'
    result = hpbasic.run(program, tape=tape)
    assert paper(result.printer) == ["NEW"] and tape.read_bytes() == IMAGE
    assert result.warnings == [f"{tape} is read-only: what is stored on it will not be saved"]


def test_what_another_program_stored_is_not_overwritten(tape):
    first, second = hpbasic.Calculator(tape=tape), hpbasic.Calculator(tape=tape)
    first.enter("10 STOP\nSTORE 0")
    stored = tape.read_bytes()
    assert "changed by another program" in str(second.enter("10 END\nSTORE 1").error)
    assert tape.read_bytes() == stored != IMAGE


def test_the_image_is_found_after_a_change_of_folder(tape, monkeypatch):
    monkeypatch.chdir(tape.parent)
    calculator = hpbasic.Calculator(tape=tape.name)
    (tape.parent / "elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    calculator.enter("10 STOP\nSTORE 0")
    assert tape.read_bytes() != IMAGE and not os.listdir()


def test_a_folder_cannot_be_mounted(tmp_path):
    with pytest.raises(UsageError, match="not a regular file"):
        hpbasic.Calculator(tape=tmp_path)


@pytest.mark.parametrize("entry", ["MARK 30,32767", "MARK 10000,4"])
def test_a_cassette_has_an_end(tape, entry):
    error = hpbasic.Calculator(tape=tape).enter(entry).error
    assert error.number == 58 and "has no room" in str(error) and tape.read_bytes() == IMAGE


def test_a_wider_arithmetic_stores_twelve_digits_within_the_machines_range(tape):
    program = """10 DIM A(4)\n20 A(1)=2/3\n30 A(2)=-1E99*1E9\n40 A(3)=1E-99/1E9\n50 A(4)=1-1E-20
60 STORE DATA 2,A\n70 LOAD DATA 2,A\n80 END"""
    loaded = hpbasic.run(program, arithmetic="decimal:30", tape=tape)["A[]"]
    assert [*map(float, loaded)] == [0.666666666667, -9.99999999999e99, 0, 1]


def test_com_keeps_all_the_digits_of_a_wider_arithmetic(tape):
    program = "10 COM A\n20 A=1/3\n30 STORE 1,50\n40 LOAD 1,45\n50 B=A-1/3\n60 END"
    assert hpbasic.run(program, arithmetic="decimal:30", tape=tape)["B"] == 0


def test_words_that_are_no_number_read_as_undefined():
    calculator = hpbasic.Calculator()
    calculator.enter("10 COM AI,BI\n20 A=120*256\n30 B=4096\n40 END\nRUN\nSCRATCH")
    assert calculator.enter("10 COM X\n20 PRINT X\n30 END\nRUN").error.number == 40
