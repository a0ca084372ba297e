"""HP's own discs, and fresh answers of the reference machine."""

import pytest

from hpbasic import Calculator
from hpbasic.devices.formats import disc_image
from hpbasic.devices.media import Image
from hpbasic.intake.programs.volumes import read_volume
from tests.devices.cassette.sessions import marked
from tests.devices.disc.hp_discs import EMPTY, FOLDER, PACKS, needs_hp_discs
from tests.devices.disc.sessions import difference, on_hpbasic, on_reference, random_session
from tests.support import paper
from tests.syntax import disc_lines
from tests.syntax.firmware import type_in

pytestmark = [needs_hp_discs, pytest.mark.untraced]

WRITING = [
    'KILL "MATH11"',
    'OPEN "DATA",2',
    "10 DIM A$[9],BI[2],CS",
    "20 FILES DATA",
    "30 B[1]=B[2]=C=-2.5",
    '40 PRINT #1,2;PI,"ODD",C',
    "50 MAT PRINT #1;B",
    "60 END",
    "RUN",
    'SAVE "WRITER"',
    'DREN "MATH12" TO "MOVED"',
    'PRO "DATA","k"',
]
READING = [
    "CAT",
    'GET "MOVED"',
    "LIST",
    'GET "WRITER"',
    "LIST",
    "20 FILES *",
    '30 ASSIGN "DATA",1,X,"k"',
    "40 READ #1,2;X,A$,C,B[1],B[2]",
    "50 PRINT X;A$;C;B[1];B[2];TYP1",
    "RUN",
]


def test_the_application_packs_list_as_on_the_firmware(command):
    image = PACKS.read_bytes()
    names = [file.label for file in read_volume(image, "").files if file.kind == "program"]
    script = [entry for name in names for entry in (f'GET "{name}"', "LIST")]
    theirs = [*filter(None, on_reference(script, image).rows("P"))]
    ours = [row for name in names for row in paper(command("list", PACKS, "--file", name).out)]
    assert len(names) == 36 and ours == theirs


@pytest.mark.parametrize("writer", [on_hpbasic, on_reference])
def test_each_reads_what_the_other_has_changed(writer):
    written = writer(WRITING, PACKS.read_bytes())
    ours, theirs = on_hpbasic(READING, written.image), on_reference(READING, written.image)
    assert ours.transcript == theirs.transcript and not written.rows("D") + theirs.rows("D")
    assert theirs.rows("P")[-1].split() == ["3.141592654", "ODD-2.5", "-3", "-3", "3"]


def test_the_boot_code_is_kept_and_never_made():
    start, end = (disc_image.RECORD_BYTES * record for record in (30, disc_image.FILES))
    original = EMPTY.read_bytes()
    assert on_hpbasic(['OPEN "A",1'], original).image[start:end] == original[start:end]
    assert disc_image.blank() == original[:start] + bytes(end - start) + original[end:]


def test_random_sessions():
    assert [difference(random_session(seed)) for seed in range(6)] == [""] * 6


def test_random_lines():
    assert disc_lines.differences(seed=1, count=100) == []


def test_hps_exerciser_prints_what_it_does_on_the_firmware():
    tape = FOLDER / "HP11273-90030 9880 SERVICE CASSETTE.tape"
    script = "LOAD 0\nRUN\n0\n1\n1\n1\n"
    ours = Calculator(tape=Image("t", tape.read_bytes()), disc=Image("d")).enter(script)
    theirs = marked(type_in(script, "--tape", tape, "--disc", EMPTY), "P")
    assert paper(ours.printer) == paper("\n".join(theirs)) and "TESTING COMPLETED" in theirs[-1]
