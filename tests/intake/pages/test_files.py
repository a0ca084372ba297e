"""The text of PDF files, and files that are damaged or past the limits."""

import struct
import subprocess
import sys
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from hpbasic.errors import UsageError
from hpbasic.intake.pages import reader
from hpbasic.intake.pages.formats import is_page_file
from hpbasic.intake.pages.reader import read_pages
from tests.intake.pages.samples import LINES, PROSE, pdf, printed, shown, texts
from tests.intake.pages.simulator import as_file
from tests.support import ROOT

WHOLE_PAGE = "q 500 0 0 400 0 0 cm /Scan Do Q "
SMALL = Image.new("L", (40, 40), 255)


def test_files_are_known_by_content():
    assert all(is_page_file(as_file([SMALL], kind)) for kind in ("PNG", "JPEG", "TIFF", "PDF"))
    assert is_page_file(b"a mail header\n" + pdf(""))
    assert not any(map(is_page_file, (b"", b"II", b'10 PRINT "%PDF-1.4"')))


def test_knowing_a_file_imports_nothing_heavy():
    code = (
        "import sys, hpbasic.intake.pages.reader;"
        "print(*{'numpy', 'scipy', 'PIL', 'pypdfium2'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b""


def test_typeset_text_is_taken_as_it_is():
    lines = [*LINES[:-1], '130 PRINT "A   B"', "140 REM ----", "150 END"]
    scan = read_pages(pdf(shown(PROSE), shown(lines)), "report.pdf")
    assert [(row.page, row.text, row.doubtful) for row in scan.rows] == [
        (2, line, False) for line in lines
    ]
    assert (scan.shapes, scan.notes) == ([], ["no listing was found on page 1"])


def test_typeset_text_may_be_proportional():
    assert texts(read_pages(pdf(shown(LINES, font="Helvetica")), "report.pdf")) == LINES


@pytest.mark.parametrize("turn", ["0 1 -1 0 450 0", "0 -1 1 0 0 400", "-1 0 0 -1 500 400"])
def test_typeset_text_may_be_turned(turn):
    assert texts(read_pages(pdf(f"{turn} cm " + shown(LINES)), "report.pdf")) == LINES


def test_line_numbers_in_a_column_of_their_own_rejoin_their_statements():
    numbers, statements = zip(*(line.split(" ", 1) for line in LINES), strict=True)
    scan = read_pages(pdf(shown(numbers) + shown(statements, x=68.8)), "report.pdf")
    assert [text.split() for text in texts(scan)] == [line.split() for line in LINES]


def test_two_typeset_columns_are_read_down_each():
    file = pdf(shown(LINES[1:6]) + shown(LINES[6:11], x=260))
    assert texts(read_pages(file, "report.pdf")) == LINES[1:11]


@pytest.mark.parametrize("layers", ["{scan}{hidden}", "{shown}{scan}"])
def test_the_picture_is_believed_before_an_ocr_programs_text(layers):
    guess = [line.replace("^", "*") for line in LINES]
    content = layers.format(scan=WHOLE_PAGE, hidden=shown(guess, before="3 Tr"), shown=shown(guess))
    assert texts(read_pages(pdf(content, picture=printed()), "report.pdf")) == LINES


def test_an_ocr_programs_text_is_the_last_resort_and_is_doubted():
    scan = read_pages(pdf(WHOLE_PAGE + shown(LINES, before="3 Tr")), "report.pdf")
    assert texts(scan) == LINES
    assert all("OCR program" in row.reason for row in scan.rows)


@pytest.mark.parametrize(("rest", "doubted"), [(4, []), (8, [LINES[8]])])
def test_a_jump_in_line_numbers_after_an_unread_page_is_doubted(rest, doubted):
    scan = read_pages(pdf(shown(LINES[:4]), "", shown(LINES[rest:])), "report.pdf")
    assert [row.text for row in scan.rows if "page 2 could not be read" in row.reason] == doubted


def test_pages_can_be_chosen():
    file = pdf(shown(LINES[:4]), shown(LINES[4:]), shown(PROSE))
    assert texts(read_pages(file, "report.pdf", pages=[2])) == LINES[4:]
    with pytest.raises(UsageError, match=r"report\.pdf has 3 pages, so no page 4"):
        read_pages(file, "report.pdf", pages=[2, 4])
    with pytest.raises(UsageError, match=r"no listing was found in report\.pdf, page 3"):
        read_pages(file, "report.pdf", pages=[3])


def png_header(width, height):
    """A PNG file that has no pixels, so that decoding it would fail."""
    chunks = (b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0), b"IDAT")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


LOCK = b"/Encrypt <</Filter/Standard /V 1 /R 2 /P -1 /O <%s> /U <%s>>> /ID [<00> <00>] /Root" % (
    (b"ab" * 32,) * 2
)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"10 END", "is not a PDF, PNG, JPEG or TIFF file"),
        (b"%PDF-1.4 and no more", "is a damaged PDF file"),
        (pdf("").replace(b"/Root", LOCK), "is locked with a password"),
        (b"\xff\xd8\xff", "is a damaged image"),
        (png_header(100, 100), "is a damaged image"),
        (png_header(10_000, 9_000), "with 10000 by 9000 pixels, is too large: the limit is 80 m"),
        (png_header(90_000, 90_000), "is too large: the limit is 80 million pixels"),
        (pdf(WHOLE_PAGE).replace(b"/Width 1 /Height 1", b"/Width 9999 /Height 9999"), "too large"),
        (pdf(*[""] * 1001), "1001 pages are too many: the limit is 1000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(data, message):
    with pytest.raises(UsageError, match=message):
        read_pages(data, "file")


def test_a_file_past_the_size_limit_is_refused(monkeypatch):
    monkeypatch.setattr(reader, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(UsageError, match="too large: the limit is 1 MB"):
        read_pages(pdf("") + bytes(2**20), "file")


def test_a_missing_library_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    with pytest.raises(UsageError, match="needs the scan extra") as refusal:
        read_pages(pdf(""), "file")
    assert 'pip install ".[scan]"' in refusal.value.hint


@settings(max_examples=150)
@given(st.sampled_from(["PNG", "JPEG", "TIFF"]), st.integers(4, 200), st.binary(max_size=2))
def test_a_corrupted_image_is_refused_with_a_message(kind, place, junk):
    data = as_file([SMALL] * (1 + (kind == "TIFF")), kind)
    with pytest.raises(UsageError):
        read_pages(data[:place] + junk + data[place + 2 :] * bool(junk), "file")
