"""HP's tapes, found through $HP9830_TAPES, on hpbasic and on the reference machine."""

import os
import re
import tomllib
from pathlib import Path

import pytest

from hpbasic.devices.cassette import Cassette
from hpbasic.devices.formats import tape_image
from hpbasic.intake.programs.volumes import read_volume
from hpbasic.runtime.memory import recordings
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.statements.plotter import Label
from tests.devices.cassette.sessions import on_hpbasic, on_reference
from tests.support import needs_reference, paper

FOLDER = os.environ.get("HP9830_TAPES")
LISTABLE = (*tape_image.PROGRAM_KINDS, *tape_image.KEY_KINDS)
TAPES = sorted(Path(FOLDER).glob("*.tape")) if FOLDER else []
PROGRAMS = tomllib.loads(Path(__file__).with_name("hp_programs.toml").read_text())["program"]

pytestmark = [needs_reference, pytest.mark.skipif(not TAPES, reason="$HP9830_TAPES is not set")]


def without_junk(image):
    """The reference machine takes a cell with junk in its high byte for a mark when it winds."""
    cells = (image[start : start + 2] for start in range(0, len(image), 2))
    return b"".join(cell if cell == tape_image.MARK else b"\0" + cell[1:] for cell in cells)


def without_lettering(image):
    """Each LABEL keeps its settings and loses its list, since our letters are not HP's."""

    def blanked(program):
        return Program(
            line._replace(statement=line.statement.replace(format=None, items=()))
            if isinstance(line.statement, Label)
            else line
            for line in program.lines
        )

    cassette, volume = Cassette(image, "the tape"), read_volume(image, "the tape")
    for header in [file.header for file in cassette.files if file.header.kind in LISTABLE]:
        cassette.rewind()
        cassette.read(header.number)
        held = volume.get(str(header.number)).contents()
        if isinstance(held, Program):
            words = recordings.program_to_words(blanked(held).lines)
        else:
            keys = {
                key: each if isinstance(each, str) else blanked(each) for key, each in held.items()
            }
            words = recordings.keys_to_words(keys)
        cassette.overwrite(header.kind, words, *header[4:])
    return cassette.image


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program["name"])
def test_a_program_prints_draws_and_stores_the_same(program):
    image = without_junk(next(path for path in TAPES if program["tape"] in path.name).read_bytes())
    script = re.split(r"[|\n]", program["entries"])
    ours, theirs = on_hpbasic(script, image), on_reference(script, image)
    assert ours.rows("P") or ours.rows("G")
    assert ours.without("G") == theirs.without("G")
    assert ours.image == theirs.image
    if theirs.rows("G"):
        image = without_lettering(image)
        assert on_hpbasic(script, image) == on_reference(script, image)


@pytest.mark.parametrize("path", TAPES, ids=lambda path: path.stem)
def test_every_file_lists_as_on_the_firmware_and_is_read_again(path, command):
    image = path.read_bytes()
    for number, file in Cassette(image, path.name).numbered():
        if file.header.kind not in LISTABLE:
            continue
        has_keys = file.header.kind in tape_image.KEY_KINDS
        keys = [f"LOAD KEY {number}", *(f"LIST {{f{key}}}" for key in range(20))]
        firmware = on_reference(keys if has_keys else [f"LOAD {number}", "LIST"], image)
        theirs = [*filter(None, firmware.rows("P"))]
        listed = command("list", path, "--file", number)
        ours = [row for row in paper(listed.out) if not row.startswith(("FETCH", "END"))]
        assert listed.status == 0
        if firmware.rows("D"):  # it stops at a statement of a ROM that it lacks
            assert len(ours) > len(theirs) and ours[: len(theirs)] == theirs, number
            continue
        assert ours == theirs, number
        if has_keys:
            typed = on_hpbasic([*paper(listed.out), *keys[1:]])
            assert [*filter(None, typed.rows("P"))] == theirs, number
        else:
            assert paper(command("list", "p.bas", program=listed.out).out) == theirs, number
