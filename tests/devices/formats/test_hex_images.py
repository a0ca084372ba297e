"""The .t98 and .f98 images, written here from their description."""

import random
from pathlib import Path

import pytest

import hpbasic
from hpbasic.devices.cassette import Cassette
from hpbasic.devices.formats import kind_of, tape_image
from tests.devices.cassette.test_sampler import REPORT
from tests.devices.formats.mutations import SAMPLER
from tests.support import paper

IMAGE = SAMPLER.read_bytes()
FILES = tape_image.read_files(IMAGE, "")


def hexadecimal(numbers, ending="!", row_end="\n"):
    rows = (numbers[start : start + 16] for start in range(0, len(numbers), 16))
    return (row_end.join("".join(f"{each:X}~" for each in row) for row in rows) + ending).encode()


def as_t98(image=IMAGE, mark=0x83C, **layout):
    cells = (image[start : start + 2] for start in range(0, len(image), 2))
    return hexadecimal([mark if cell == b"\x01\x3c" else cell[1] for cell in cells], **layout)


def words_of(file):
    header = [*file.header, 0, 0, 0, 0, 0]
    return [*header, sum(header) % 65536, *file.body, sum(file.body) % 65536]


def saved(content, name="image"):
    Path(name).write_bytes(content)
    return name


@pytest.mark.parametrize(
    "content",
    [
        as_t98(),
        as_t98(mark=0x3C),
        as_t98(ending="", row_end="\r\n"),
        b"\xef\xbb\xbf" + as_t98(ending="!\nnotes").lower(),
    ],
    ids=["marked", "raw capture", "from Windows", "edited"],
)
def test_a_t98_holds_what_the_tape_does(command, content):
    assert command("tape", saved(content)) == command("tape", SAMPLER)
    assert paper(command("run", "image", "--file", 0).out) == REPORT


def test_a_raw_capture_may_have_the_marks_byte_in_its_data(command):
    bodies = [[0, 0, 0, 0, 0, 0x3C, 0x3C3C, *[0] * 14], [7]]
    image = b"".join(
        bytes(40) + tape_image.recorded(tape_image.Header(number, len(body), 2, 30, 2), body)
        for number, body in enumerate(bodies)
    )
    assert command("tape", saved(as_t98(image, 0x3C))) == command("tape", saved(image))


def test_a_damaged_header_in_a_raw_capture_is_reported(command):
    damaged = bytearray(IMAGE)
    damaged[FILES[2].start + 7] ^= 1
    outcome = command("tape", saved(as_t98(bytes(damaged), 0x3C)))
    assert outcome.status == 1 and "file 2 of image is damaged: its header" in outcome.err


def test_a_f98_is_one_file_and_needs_no_number(command):
    name = saved(hexadecimal(words_of(FILES[7])))
    assert paper(command("run", name).out) == ["OPEN", "SECURED"]
    assert command("list", name, "--file", 7) == command("list", SAMPLER, "--file", 7)


def test_an_assemblers_f98_has_no_header_sum(command):
    words = [0x9830, 2, 1, *[0] * 10, 0x7000, 0x1234, 0x8234]
    outcome = command("tape", saved(hexadecimal(words, ending="")))
    assert outcome.status == 0 and "machine code" in outcome.out


def test_a_t98_is_saved_as_a_t98(tmp_path):
    script = SAMPLER.with_suffix(".txt").read_text()
    assert hpbasic.Calculator(tape=tmp_path / "new.t98").enter(script).error is None
    assert (tmp_path / "new.t98").read_bytes() == as_t98()


def test_a_f98_is_never_written(tmp_path):
    path, content = tmp_path / "one.f98", hexadecimal(words_of(FILES[1]))
    path.write_bytes(content)
    result = hpbasic.run("10 STORE 1\n20 END", tape=path)
    assert result.error is None and "changes will not be saved" in result.warnings[0]
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (as_t98().replace(b"83C~", b"8XC~", 1), "row 33 has '8XC' where a hexadecimal number"),
        (as_t98().replace(b"83C~", b"93C~", 1), "its number 515 is 93C"),
        (hexadecimal(words_of(FILES[1])[:40]), "cut off after 27 of its 61 words"),
        (hexadecimal([*words_of(FILES[1])[:-1], 1]), "its contents fail their checksum"),
    ],
    ids=["letter", "too large", "cut off", "checksum"],
)
def test_damage_is_named(command, content, complaint):
    outcome = command("tape", saved(content))
    assert outcome.status and complaint in outcome.err


@pytest.mark.parametrize("text", [b'10 PRINT "~"\n', b"10~\n20 PRINT 1\n30 END\n", b"1,2~3"])
def test_a_program_with_a_tilde_is_no_image(text):
    assert kind_of(text) is None


def test_any_bytes_survive_the_text_form():
    chance = random.Random(1)
    for _ in range(20):
        body = [chance.choice([0, 0x3C, 0x83C, chance.getrandbits(16)]) for _ in range(30)]
        image = bytes(64) + tape_image.recorded(tape_image.Header(0, 30, 2, 30, 2), body)
        for mark in (0x83C, 0x3C):
            (file,) = Cassette(as_t98(image, mark), "").files
            assert (list(file.body), file.fault) == (body, "")
