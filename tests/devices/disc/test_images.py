"""Discs as files: saving, damage, the command line and extracts."""

import csv
from pathlib import Path

import pytest

import hpbasic
from hpbasic.devices import disc
from hpbasic.devices.formats import disc_image
from hpbasic.devices.formats.disc_image import DATA, Entry, Run
from hpbasic.devices.media import Image
from tests.devices.disc.sessions import on_hpbasic
from tests.devices.formats.mutations import SAMPLER
from tests.support import paper

SCRIPT = [
    'OPEN "D",4',
    "10 DIM AI[2],BS,C[1]",
    "20 FILES D",
    "30 A[1]=A[2]=B=-1.5",
    '40 PRINT #1;PI,"A,B",B,"=1+1"',
    "50 MAT PRINT #1,3;A,C",
    "60 END",
    "RUN",
    "SCRATCH",
    "10 REM SHOW",
    "20 FILES D",
    "30 READ #1;X",
    "40 PRINT #1;0",
    "50 PRINT X",
    "60 END",
    'SAVE "007"',
    'SAVE "../X"',
    'SAVE "CON"',
]


@pytest.fixture(scope="module")
def image():
    return on_hpbasic(SCRIPT).image


def saved(image):
    Path("t.disc").write_bytes(image)
    return "t.disc"


def test_extracts_have_a_row_for_each_record_and_safe_names(command, image):
    assert command("tape", saved(image), "--extract", "out").status == 0
    names = sorted(path.name for path in Path("out").iterdir())
    assert names == ["%2E%2E%2FX.bas", "007.bas", "CON%.bas", "D.csv"]
    rows = list(csv.reader(Path("out/D.csv").read_text().splitlines()))
    assert rows == [["3.1415926536", "A,B", "-1.5", "'=1+1"], [], ["-2", "-2", ""]]


def test_the_catalogue(command, image):
    outcome = command("tape", saved(image))
    rows = [" ".join(row.split()) for row in paper(outcome.out)]
    assert rows[1] == "D data 1024 5 numbers, 2 strings"
    assert rows[2].endswith("lines 10 to 60: SHOW") and 'GET "CON", then RUN' in rows
    assert outcome.status == 0 and "GO9800 will not start from it" in outcome.err


@pytest.mark.parametrize("name", ["con", "007"])
def test_a_source_brings_the_rom_and_is_never_written(command, image, name):
    assert command("run", saved(image), "--file", name).out == " 3.141592654\n"
    assert Path("t.disc").read_bytes() == image


@pytest.mark.parametrize(
    ("options", "complaint"),
    [([], "--file NAME"), (["--file", "Z"], "programs: 007, ../X, CON"), (["--file", "D"], "data")],
)
def test_a_wrong_choice_is_explained(command, image, options, complaint):
    outcome = command("run", saved(image), *options)
    assert outcome.status == 2 and complaint in outcome.err


def test_without_a_disc_the_errors_are_the_bare_machines(command):
    outcome = command("run", "p.bas", program="10 FILES A\n20 PRINT #1;2\n30 END")
    assert outcome.status == 1 and "--disc" in outcome.err
    assert "ERROR 5 IN LINE 10" in outcome.err and "ERROR 8 IN LINE 20" in outcome.err
    assert hpbasic.Calculator().enter("CAT").error


def test_one_medium_is_not_mounted_as_the_other(command, image):
    Path("t.tape").write_bytes(SAMPLER.read_bytes())
    assert "with --disc" in command("run", "p.bas", "--tape", saved(image), program="1END").err
    assert "with --tape" in command("run", "p.bas", "--disc", "t.tape").err
    assert "not a disc image" in command("run", "p.bas", "--disc", "p.bas").err


def test_a_busy_program_saves_seldom_but_all(monkeypatch):
    monkeypatch.setattr(disc, "monotonic", lambda: 0)
    images = []
    program = '10 OPEN "A",9\n20 FILES A\n30 FOR I=1 TO 500\n40 PRINT #1;I\n50 NEXT I\n60 END'
    assert hpbasic.run(program, disc=Image("d", b"", images.append)).error is None
    assert len(images) == 2
    assert on_hpbasic(["FILES A", "READ #1,8;X", "PRINT X"], images[-1]).rows("P") == [" 449"]


def test_a_disc_is_copied_first_and_never_saved_over_anothers_change(tmp_path, image):
    path = tmp_path / "t.disc"
    path.write_bytes(image)
    first, second = hpbasic.Calculator(disc=path), hpbasic.Calculator(disc=path)
    with pytest.warns(UserWarning, match="t.disc.1.bak"):
        assert first.enter('KILL "CON"').error is None
    changed = path.read_bytes()
    assert "changed by another program" in str(second.enter('KILL "D"').error)
    assert path.read_bytes() == changed != image == (tmp_path / "t.disc.1.bak").read_bytes()
    assert second.enter("FILES D").error is None


def test_a_pointer_does_not_reach_into_the_next_disc(image):
    calculator = hpbasic.Calculator(disc=Image("one", image))
    calculator.enter("FILES D")
    calculator.change_disc(Image("two"))
    assert calculator.enter("PRINT #1;1").error.number == 94


def with_entry(image, slot, entry):
    damaged = bytearray(image)
    disc_image.write_entry(damaged, slot, entry)
    return bytes(damaged)


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [
        (Entry("E", Run(40, 1), DATA), "outside the room for files"),
        (Entry("E", Run(97, 1), DATA), "shares records with file D"),
        (Entry("E", Run(200, 1), 2, 300), "more words than its records hold"),
        (Entry("E", Run(200, 1), 6), "no known type"),
        (Entry("E", Run(200, 1), 2, 9), "corrupt at word 0"),
    ],
)
def test_a_damaged_file_is_named_and_the_others_stay_readable(command, image, entry, complaint):
    damaged = with_entry(image, 9, entry)
    outcome = command("tape", saved(damaged))
    assert outcome.status == 1 and "file E of t.disc is damaged" in outcome.err
    assert complaint in outcome.err and complaint in on_hpbasic(['GET "E"'], damaged).rows("D")[0]
    assert command("list", "t.disc", "--file", "CON").status == 0


def test_a_damaged_table_of_free_space_destroys_nothing(image):
    damaged = bytearray(image)
    disc_image.write_free_run(damaged, 0, Run(96, 50))
    outcome = on_hpbasic(['OPEN "N",1'], bytes(damaged))
    assert "offers the records of file D" in outcome.rows("D")[0] and outcome.image == damaged


def test_a_cut_off_image_is_refused(command, image):
    outcome = command("tape", saved(image[:100_000]))
    assert outcome.status == 2 and "ends after 100,000 of the 2,494,464 bytes" in outcome.err


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [
        ('DFDUMP "D"', "DFDUMP uses a format on cassette"),
        ('DCOPY "D",1 TO "D"', "unit 1"),
        ("DREN D TO E", "malformed"),
        ('SAVE "my.program"', "1 to 6 characters"),
    ],
)
def test_refusals(image, entry, complaint):
    assert complaint in str(hpbasic.Calculator(disc=Image("d", image)).enter(entry).error)


def test_dcopy_needs_no_room_for_a_record_that_only_ends_the_file():
    script = ['OPEN "A",2', 'OPEN "B",1', "FILES A,B", "PRINT #1;7", 'DCOPY "A" TO "B"']
    outcome = on_hpbasic([*script, "READ #2;X", "PRINT X"])
    assert (outcome.rows("D"), outcome.rows("P")) == ([], [" 7"])


def test_a_function_may_use_another_file_in_the_middle_of_a_print():
    program = """10 OPEN "A",1\n20 OPEN "B",1\n30 FILES A,B\n40 PRINT #1;1,FNF2,3
50 READ #1,1;X,Y,Z\n60 READ #2,1;W\n70 PRINT X;Y;Z;W\n80 END
90 DEF FNF(N)\n100 PRINT #2;N\n110 RETURN 10*N"""
    assert hpbasic.run(program, disc=Image("d")).printer.split() == ["1", "20", "3", "2"]
