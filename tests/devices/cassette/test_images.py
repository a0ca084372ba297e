"""Images that are damaged, foreign or odd."""

import gzip
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hpbasic
from hpbasic.devices.cassette import Cassette
from hpbasic.devices.formats import tape_image
from hpbasic.devices.formats.tape_image import BINARY, DATA, KEYS, PROGRAM, Header
from hpbasic.intake.programs.sources import read_source
from hpbasic.runtime.memory.recordings import program_to_words
from hpbasic.syntax.parsing.parser import parse_line
from tests.devices.cassette.sessions import on_hpbasic
from tests.devices.formats.mutations import SAMPLER, statuses
from tests.support import SHARED, needs_shared, paper

IMAGE = SAMPLER.read_bytes()
FILES = tape_image.read_files(IMAGE, "sampler")
BODY = tape_image.CELL + tape_image.HEADER_WORDS * tape_image.WORD  # from a file's mark


def words(*lines):
    return program_to_words(map(parse_line, lines))


def saved(image):
    Path("t.tape").write_bytes(image)
    return "t.tape"


def image_of(*files):
    """Each file is a type, a body and any further words of its header."""
    return b"".join(
        tape_image.recorded(Header(number, len(body), kind, len(body) + 1, *more), body) + bytes(8)
        for number, (kind, body, *more) in enumerate(files)
    )


def flipped(position):
    return IMAGE[: position + 1] + bytes([IMAGE[position + 1] ^ 1]) + IMAGE[position + 2 :]


@pytest.mark.parametrize(
    ("image", "fault"),
    [
        (flipped(FILES[1].start + BODY + 12), "its contents fail their checksum"),
        (flipped(FILES[1].start + 10), "its header fails its checksum"),
        (IMAGE[: FILES[1].start + BODY + 41], "it is cut off after 10 of its 61 words"),
        (IMAGE[: FILES[1].start + 9], "its header is cut off"),
    ],
    ids=["body", "header", "cut in the body", "cut in the header"],
)
def test_damage_is_named_and_the_good_files_stay_readable(command, image, fault):
    tape, complaint = saved(image), f"file 1 of t.tape is damaged: {fault}"
    for call in (["tape", tape], ["tape", tape, "--extract", "out"], ["list", tape, "--file", 1]):
        outcome = command(*call)
        assert outcome.status and complaint in outcome.err
    assert Path("out/000.bas").exists() and not Path("out/001.bas").exists()
    assert command("list", tape, "--file", 0).status == 0
    error = hpbasic.Calculator(tape=tape).enter("LOAD 1").error
    assert error.number == 59 and complaint in str(error)


def test_a_cut_between_two_files_is_noticed(command):
    tape = saved(IMAGE[: FILES[3].start - 20])
    outcome = command("tape", tape)
    assert outcome.status == 1 and "cut off after file 2, which is whole" in outcome.err
    assert "no file 7 before it is cut off" in command("list", tape, "--file", 7).err


def test_files_with_no_spare_room_are_not_taken_for_cut_off(command):
    image = b"".join(tape_image.recorded(Header(number, 0, 0, 50), []) for number in range(3))
    assert command("tape", saved(image)).status == 0


def test_lines_with_a_wrong_sum_are_loaded_all_the_same():
    outcome = on_hpbasic(["LOAD 7", "RUN"], flipped(FILES[7].start + BODY + 17 * tape_image.WORD))
    assert (outcome.rows("D"), outcome.rows("P")) == (["ERROR 59"], ["OPEN", "SECURED"])


def test_a_wrong_header_sum_stops_tlist():
    outcome = on_hpbasic(["TLIST"], flipped(FILES[2].start + 10))
    assert (len(outcome.rows("P")), outcome.rows("D")) == (3, ["ERROR 59"])


def test_junk_in_high_bytes_and_a_last_mark_mean_nothing(command):
    junk = bytearray(IMAGE + tape_image.MARK)
    junk[FILES[0].start + 2 : FILES[1].start : 2] = b"\x77" * 377
    assert command("tape", saved(junk)) == command("tape", SAMPLER)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"10 PRINT 1\n", "not a cassette image"),
        (gzip.compress(IMAGE, mtime=0), "not a cassette image"),
        (b"\xef\xbb\xbf" + IMAGE, "not a cassette image"),
        (bytes(tape_image.MAX_BYTES + 2), "the limit is 2 MB"),
        (bytes(2) + tape_image.MARK * 10_001, "the limit is 10000"),
    ],
    ids=["text", "gzip", "shifted", "large", "many files"],
)
def test_what_is_no_cassette_is_refused_and_left_alone(command, content, complaint):
    tape = saved(content)
    for outcome in (command("tape", tape), command("run", "p.bas", "--tape", tape, program="1END")):
        assert outcome.status == 2 and complaint in outcome.err
    assert Path(tape).read_bytes() == content


def test_a_blank_cassette(command):
    assert command("tape", saved(bytes(100))) == (0, b"", "t.tape is a blank cassette\n")
    assert "it holds no program" in command("list", "t.tape", "--file", 0).err
    assert "MARK" in hpbasic.Calculator(tape="t.tape").enter("TLIST").error.hint


@pytest.mark.parametrize(
    ("kind", "body", "entry", "complaint"),
    [
        (PROGRAM, [], "LOAD 0", "the program has no lines"),
        (PROGRAM, words("20 END", "10 END"), "LOAD 0", "line 10 follows line 20"),
        (PROGRAM, [10, 0x3009, 0x1400], "LOAD 0", "line 10 has an impossible length"),
        (KEYS, [30, 1], "LOAD KEY 0", "the keys are corrupt at word 0"),
    ],
)
def test_nonsense_with_a_true_checksum(command, kind, body, entry, complaint):
    tape = saved(image_of((kind, body)))
    assert complaint in command("list", tape, "--file", 0).err
    assert complaint in command("tape", tape, "--extract", "out").err
    calculator = hpbasic.Calculator(tape=tape)
    assert complaint in str(calculator.enter(f"10 PRINT 7\n20 END\n{entry}").error)
    assert paper(calculator.enter("RUN").printer) == [" 7"]


def test_odd_files_are_listed_and_extracted(command):
    undefined, again = [0x8000, 5], tape_image.recorded(Header(3, 1, DATA, 1, 2), [7])
    files = (BINARY, [1]), (58, [1]), (KEYS, [30, 1]), (DATA, undefined, 2), (DATA, [1], 9)
    tape = saved(image_of(*files) + again + bytes(8))
    listed = command("tape", tape).out
    assert "machine code" in listed and "unknown (58)" in listed and "keys are corrupt" in listed
    outcome = command("tape", tape, "--extract", "out")
    assert "file 0 is left out: its type is machine code" in outcome.err
    assert "names precision 9, which does not exist" in outcome.err
    assert Path("out/003.csv").read_text() == '""\n5\n'
    assert Path("out/003-2.csv").read_text() == "7\n"


def test_machine_code_and_disc_statements_are_named(command):
    disc = [10, 0x0A04, 0x2020, 0x4142]
    tape = saved(image_of((BINARY, [1]), (PROGRAM, disc), (PROGRAM, words("10 LOAD BIN 0"))))
    assert command("list", tape, "--file", 1).out == "10 FILES AB\n"
    for number, complaint in enumerate(
        ["its type is machine code", "FILES AB needs the disc ROM", "file 0 is machine code"]
    ):
        outcome = command("run", tape, "--file", number)
        assert outcome.status and complaint in outcome.err


def test_a_file_of_text_keys_has_nothing_to_run(command):
    tape = saved(image_of((KEYS, [0, 3, 0, 0x410B, 1, 1])))
    assert command("list", tape, "--file", 0).out == "FETCH {f0}\n*A*\n"
    assert "has no key with a program to run" in command("run", tape, "--file", 0).err


@pytest.mark.parametrize(("line", "is_part"), [("10 LINK 0", True), ("10 LOAD 0", False)])
def test_a_file_is_a_part_if_its_cassette_joins_programs(command, line, is_part):
    tape = saved(image_of((PROGRAM, words("10 PRINT X")), (PROGRAM, words("5 REM", line))))
    assert read_source(Path(tape), file=0).tape.is_part == is_part


@pytest.mark.parametrize(
    ("statement", "name"),
    [
        ("ENTER (1,*)X", "ENTER"),
        ("X=RBYTE1", "RBYTE"),
        ("X=STAT1", "STAT"),
        ('CMD "?U"', "CMD"),
        ("DUP 5", "DUP"),
        ("RELOCATE A", "RELOCATE"),
        ("STORE BIN 1", "STORE BIN"),
        ("LOAD #5,1", "drive #5 is outside hardware"),
        ("TLIST", "--tape"),
    ],
)
def test_missing_hardware_is_named(command, statement, name):
    outcome = command("run", "p.bas", program=f"5 DIM AI(2)\n7 REWIND\n10 {statement}\n20 END")
    assert outcome.status == 1 and name in outcome.err.replace(f"10 {statement}", "")


@settings(max_examples=40)
@given(st.lists(st.lists(st.integers(0, 0xFFFF), max_size=8), min_size=1, max_size=4))
def test_any_words_come_back_from_the_tape(bodies):
    cassette = Cassette(b"", "the tape")
    cassette.mark(len(bodies), 8)
    for number, body in enumerate(bodies):
        cassette.read(number)
        cassette.overwrite(DATA, body)
    files = tape_image.read_files(cassette.image, "the tape")
    assert [(list(file.body), file.fault) for file in files[:-1]] == [(body, "") for body in bodies]


def test_mutations_give_a_result_or_a_clear_error(tmp_path):
    found = {status for seed in range(60) for status in statuses(seed, tmp_path)}
    assert found == {0, 1, 2}


@pytest.mark.parametrize("cell", [2 * 12 + 1, 2 * 13 + 3, 2 * 16 + 2], ids=["sum", "body", "last"])
def test_a_cell_inside_a_file_may_look_like_a_mark(command, cell):
    """GO9800's import leaves a carry in a checksum's high byte, and the firmware ignores it."""
    header, numbers = Header(0, 3, DATA, 53, 2), [0x3C00 - 60, 60, 0]
    image = bytearray(tape_image.recorded(header, numbers) + bytes(80))
    assert image[2 * cell + 1] == 0x3C
    image[2 * cell] = 1
    tape = saved(image + tape_image.recorded(header._replace(number=1), [1, 2, 3]) + bytes(400))
    program = "10 DIM AI[3]\n20 LOAD DATA 0,A\n30 PRINT A[1];A[2]\n40 LOAD DATA 1,A\n50 END"
    outcome = command("run", "p.bas", "--tape", tape, program=program)
    assert (outcome.status, outcome.out.split()) == (0, ["15300", "60"])


@needs_shared
def test_an_imported_tape_with_such_a_checksum(command):
    case = SHARED / "cases" / "tapes" / "checksum-like-mark"
    tape = saved(case.with_suffix(".tape").read_bytes())
    assert command("run", case.with_suffix(".bas"), "--tape", tape).out.split() == ["27000"] * 3
