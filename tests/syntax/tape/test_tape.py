import os
import random
from pathlib import Path

import pytest

from hpbasic.errors import BasicError, ProgramError
from hpbasic.syntax.listing import listed_line, whole_line
from hpbasic.syntax.parsing.parser import needs_the_disc, parse_line
from hpbasic.syntax.statements.control import Foreign
from hpbasic.syntax.tape.decode import decode_lines
from hpbasic.syntax.tape.encode import encode_line
from tests.support import CONFORMANCE, needs_reference
from tests.syntax.firmware import tape_files, type_in
from tests.syntax.random_lines import statements

CASSETTE = CONFORMANCE / "cassette"
PROGRAM = 3
HP_TAPES = os.environ.get("HP9830_TAPES")


def programs(path):
    return [body for kind, body in tape_files(path.read_bytes()) if kind == PROGRAM]


def transcript(name, prefix):
    rows = (CASSETTE / name).read_text().splitlines()
    return [row[2:].rstrip() for row in rows if row[:2] == prefix and row[2:3].isdigit()]


def test_typed_lines_are_stored_as_the_firmware_stored_them():
    typed = transcript("tokens.write", "K|")
    stored = [word for body in programs(CASSETTE / "tokens.tape") for word in body]
    assert [word for text in typed for word in encode_line(parse_line(text))] == stored


def test_stored_lines_list_as_the_firmware_listed_them():
    lines = [line for body in programs(CASSETTE / "tokens.tape") for line in decode_lines(body)]
    assert [listed_line(line).rstrip() for line in lines] == transcript("tokens.read", "P|")


@pytest.mark.untraced
def test_lines_come_back_from_the_tape_as_they_went():
    for text in statements(seed=9, count=2000, faults=(0,)):
        try:
            line = parse_line(f"10 {text}")._replace(secured=len(text) % 2 == 0)
        except BasicError:
            continue
        words = encode_line(line)
        (back,) = decode_lines(words)
        assert not isinstance(back.statement, Foreign), text
        assert (listed_line(back), encode_line(back)) == (listed_line(line), words), text


@pytest.mark.parametrize(
    ("words", "text"),
    [
        ([10, 0x0A04, 0x2020, 0x4142], "10 FILES AB"),
        ([10, 0x1C06, 0x2000, 0x7C20, 0x0020, 0x0C40], "10 READ #A;B"),
        ([10, 0x0405, 0x1420, 0x9C5F, 0x2040], "10 A=TYPB"),
    ],
)
def test_a_line_of_the_disc_rom_is_read_as_such(words, text):
    (line,) = decode_lines(words)
    assert whole_line(line) == text
    assert needs_the_disc(line.statement)
    assert encode_line(line) == words


@pytest.mark.parametrize(
    ("words", "text", "needs"),
    [
        ([10, 0x0803, 0x5C00], "10 (a statement that needs ROM 23)", "ROM 23"),
        ([10, 0x1803, 0x1420], "10 GOTO A", "hardware"),
    ],
)
def test_a_line_that_we_cannot_run_lists_and_is_stored_again(words, text, needs):
    (line,) = decode_lines(words)
    assert whole_line(line) == text
    assert needs in line.statement.needs
    assert encode_line(line) == words


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ([0, 0x3003, 0x1400], "0 is not a line number"),
        ([10], "impossible length"),
        ([10, 0x3004, 0x1400], "impossible length"),
        ([10, 0xFC03, 0x1400], "means nothing"),
        ([10, 0x1803, 0x9404], "cut short"),
        ([10, 0x0404, 0x1420, 0x9C5F], "cut short"),
    ],
)
def test_corrupt_words_are_named(words, complaint):
    with pytest.raises(ProgramError, match=complaint):
        decode_lines(words)


def test_any_damage_gives_lines_or_a_clear_error():
    rng = random.Random(1)
    lines = [encode_line(parse_line(text)) for text in transcript("tokens.write", "K|")]
    refused = 0
    for _ in range(4000):
        words = list(rng.choice(lines))
        words[rng.randrange(len(words))] ^= rng.choice(
            [1 << rng.randrange(16), rng.getrandbits(16)]
        )
        try:
            assert all(encode_line(line) and listed_line(line) for line in decode_lines(words))
        except ProgramError as error:
            assert "corrupt at word" in str(error)
            refused += 1
    assert 0 < refused < 4000


@pytest.mark.parametrize(
    ("text", "complaint"),
    [('10 PRINT "€"', "character '€'"), ("10 DATA 1" + ",1" * 200, "too long")],
)
def test_a_line_that_no_cassette_can_hold_is_refused(text, complaint):
    with pytest.raises(ProgramError, match=complaint):
        encode_line(parse_line(text))


@needs_reference
@pytest.mark.skipif(not HP_TAPES, reason="$HP9830_TAPES is not set")
def test_a_surviving_program_lists_as_on_the_firmware():
    path = next(Path(HP_TAPES).glob("*PLOTTER PAC*"))
    number, body = next(
        (n, body) for n, (kind, body) in enumerate(tape_files(path.read_bytes())) if kind == PROGRAM
    )
    rows = type_in(f"LOAD {number}\nLIST\n", "--tape", path).splitlines()
    printed = [row[2:].rstrip() for row in rows if row.startswith("P|") and row[2:]]
    assert [listed_line(line).rstrip() for line in decode_lines(body)] == printed
