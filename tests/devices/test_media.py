"""Changing cassettes, and further drives."""

import os
import re
from pathlib import Path

import pytest

import hpbasic
from hpbasic.devices.media import Image, Media
from hpbasic.errors import UsageError
from tests.cli.conftest import command  # noqa: F401
from tests.devices.formats.mutations import SAMPLER
from tests.session.sitting import Sitting
from tests.support import ROOT

IMAGE = SAMPLER.read_bytes()
CROSS_TABULATION = Path(os.environ.get("HP9830_TAPES") or "absent").joinpath(
    "09839-70854 STATISTICAL DISTRIBUTIONS PAC.tape"
)
COPIER = "10 DIM X(4),A$(9)\n20 LOAD DATA 2,X\n30 {}\n40 MARK 1,20\n50 STORE DATA 0,X\n60 END"


def numbers_on(image):
    program = "10 DIM X(4)\n20 LOAD DATA 0,X\n30 END"
    return [*map(float, hpbasic.run(program, tape=Image("t", image))["X[]"])][:2]


@pytest.mark.parametrize(
    ("pause", "going_on"), [("STOP", "CONT"), ("INPUT A", "1"), ("INPUT A$", "YES")]
)
def test_the_cassette_is_changed_while_a_program_waits(pause, going_on):
    images, calculator = [], hpbasic.Calculator(tape=Image("pac", IMAGE))
    calculator.enter(COPIER.format(pause) + "\nRUN")
    calculator.change_tape(Image("data", b"", images.append))
    assert calculator.enter(going_on).error is None and numbers_on(images[-1]) == [1, 2.5]

    sitting = Sitting()
    files = sitting.session.store.files
    files["pac.tape"] = IMAGE
    sitting.type(*COPIER.format(pause).split("\n"), 'TAPE "pac.tape"', "RUN", "EJECT #10")
    assert "new, blank cassette" in sitting.type('TAPE "data.tape"').notes
    assert not sitting.type(going_on).errors
    assert numbers_on(files["data.tape"]) == [1, 2.5] and files["pac.tape"] == IMAGE


def test_an_empty_drive_is_error_58():
    calculator = hpbasic.Calculator(tape={10: Image("a", IMAGE), 5: Image("b", IMAGE)})
    calculator.change_tape(None)
    assert calculator.enter("LOAD 1").error.number == 58
    assert calculator.enter("LOAD #5,1").error is None


def test_a_refused_image_leaves_the_old_cassette_in():
    calculator = hpbasic.Calculator(tape=Image("a", IMAGE))
    with pytest.raises(UsageError, match="not a cassette image"):
        calculator.change_tape(Image("b", b"10 END"))
    assert calculator.enter("LOAD 1").error is None


def test_two_drives_from_the_command_line(command):  # noqa: F811
    Path("pac.tape").write_bytes(IMAGE)
    program = "10 DIM X(4)\n20 LOAD DATA 2,X\n30 MARK #5,1,20\n40 STORE DATA #5,0,X\n50 END"
    outcome = command("run", "p.bas", "--tape", "pac.tape", "--tape", "5=d.tape", program=program)
    assert outcome.status == 0 and numbers_on(Path("d.tape").read_bytes()) == [1, 2.5]
    assert Path("pac.tape").read_bytes() == IMAGE


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["a", "10=b"], "two cassettes are given for drive #10"),
        (["15=a"], "the printer's"),
        (["0=a"], "select code 0"),
        (["5="], "name of an image is missing"),
        (["a", "5=./a"], "in two drives at once"),
    ],
)
def test_wrong_drives_are_refused(options, complaint):
    with pytest.raises(UsageError, match=complaint):
        Media.from_options(options).mount(None, print)


def test_storing_on_the_copy_of_a_loaded_image_does_not_count_as_saving():
    sitting = Sitting()
    sitting.store.files["pac.tape"] = IMAGE
    sitting.type('LOAD "pac.tape" --file 1', "5 REM NEW", "STORE 1")
    assert "only a copy of pac.tape is mounted" in sitting.notes
    assert sitting.session.guard.unsaved and sitting.store.files["pac.tape"] == IMAGE


def test_the_words_of_a_session():
    sitting = Sitting()
    files = sitting.session.store.files
    sitting.type('TAPE #5,"five.tape"', "MARK #5,1,9", 'DISC "d.disc"', "10 END", 'SAVE "P"')
    sitting.type('SAVE FILE "p.bas"', "EJECT")
    assert not sitting.errors and files["p.bas"] == b"10 END\n" and "P" not in files
    assert sitting.type("TAPE").answers == [
        "drive #10: no cassette",
        "drive #5: five.tape (2 files)",
        "disc: d.disc (1 file)",
    ]
    sitting.type("DISC OFF", 'SAVE "P"')
    assert files["P"] == b"10 END\n" and sitting.type("DISC").answers == ["no disc is mounted"]
    assert "select code" in sitting.type('EJECT "five.tape"').errors


@pytest.mark.untraced
@pytest.mark.skipif(not CROSS_TABULATION.exists(), reason="$HP9830_TAPES is not set")
def test_the_cross_tabulation_of_the_manual_leaves_the_pac_unchanged(command):  # noqa: F811
    page = (ROOT / "docs" / "cassettes.md").read_text(encoding="utf-8")
    section = page.partition("### The cross-tabulation")[2].partition("###")[0]
    cells = re.findall(r"(?m)^\| (`.*?`) \|", section)
    entries = [entry for cell in cells for entry in re.findall("`(.*?)`", cell)]
    Path("pac.tape").write_bytes(CROSS_TABULATION.read_bytes())
    outcome = command("repl", "--tape", "pac.tape", stdin="\n".join(entries) + "\n")
    rows = [row.split() for row in outcome.out.splitlines()]
    assert outcome.status == 0 and "ERROR" not in outcome.err
    assert ["1", "2", "1", "3"] in rows and ["2", "1", "2", "3"] in rows
    assert ["CHI-SQUARE=", f"{6 * (2 * 2 - 1 * 1) ** 2 / 3**4:.4f}", "WITH", "1", "DF"] in rows
    assert Path("pac.tape").read_bytes() == CROSS_TABULATION.read_bytes()
