import os
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hpbasic.errors import UsageError
from hpbasic.intake.text.encoding import MAX_BYTES, decode, read_text, split_rows

TEXT = '10 PRINT "25 °C – é"\n20 END\n'
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_encodings(encoding):
    assert decode(TEXT.encode(encoding), "f") == TEXT


def test_numbers_survive_two_encodings():
    text = decode("é,1.5\n".encode() + "é,2.5\n".encode("cp1252"), "f")
    assert [row.split(",")[1] for row in split_rows(text)] == ["1.5", "2.5"]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "BMI,Größe\n21.5,180\n",
        "MZ,y\n1,2\n",
        "ID3,y\n1,2\n",
        '10 PRINT "\x1b[2J\x07é"\n',
        "10 END\n" + "\x1a" * 120,
    ],
    ids=range(5),
)
def test_text_that_resembles_a_binary_file(text, encoding):
    assert decode(text.encode(encoding), "f") == text


def test_the_whole_file_decides_the_encoding():
    text = "1,2\n" * 100_000 + "25 °C\n"
    assert decode(text.encode("cp1252"), "f") == text


def test_a_broken_character_is_marked():
    assert decode(b"\xff\xfe1\x000", "f") == "1\ufffd"


def test_padding_with_nul_is_dropped():
    assert decode(b"10 END   \0\n20 END  \0\0\0", "f") == "10 END   \n20 END  "


@pytest.mark.parametrize(
    "text",
    [
        "a\nb",
        "a\r\nb\r\n",
        "a\rb\r",
        "a\r\r\nb\n",
        "a\nb\n\x1a",
        "a\nb\x1ajunk",
        "a\n\x1a\ufeffb\n",
    ],
)
def test_line_ends(text):
    assert split_rows(text) == ["a", "b"]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"PK\x03\x04\x14\0\0\0\x08\0!", "not a text file"),
        (bytes(100), "binary data"),
        (random.Random(1).randbytes(3000), "binary data"),
        (b"\x01\x02" * 50, "binary data"),
    ],
    ids=range(5),
)
def test_what_is_not_text_is_refused(data, reason):
    with pytest.raises(UsageError, match=reason):
        decode(data, "f")


def test_a_huge_file_is_refused(tmp_path):
    (path := tmp_path / "huge.bas").touch()
    os.truncate(path, 25 * MAX_BYTES)
    with pytest.raises(UsageError, match="too large: the limit is 8 MB"):
        read_text(path)


def test_a_missing_file_and_a_folder(tmp_path):
    for path in (tmp_path / "none.bas", tmp_path):
        with pytest.raises(UsageError, match="cannot read"):
            read_text(path)


@given(
    st.text(st.characters(categories=["L", "N"])), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])
)
def test_any_script_survives(text, encoding):
    assert decode(text.encode(encoding), "f") == text
