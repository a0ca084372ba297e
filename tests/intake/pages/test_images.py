"""Reading the image of a page, as it comes from scanners and copiers."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageOps

from hpbasic.errors import UsageError
from hpbasic.intake.pages.reader import read_pages
from tests.intake.pages.samples import (
    LINES,
    PAPER,
    PROSE,
    pasted,
    printed,
    read,
    texts,
    typeset,
    typewritten,
)
from tests.intake.pages.simulator import as_file
from tests.support import SHARED, needs_shared

SCANS = SHARED / "cases" / "scans"
NUMBERS = [f"{100 + 10 * row} DATA {row * 7919 % 1000},{row * 613 % 97}.5" for row in range(8)]


def test_a_printed_page_is_read_without_doubt():
    scan = read(printed())
    assert [(row.page, row.text, row.doubtful) for row in scan.rows] == [
        (1, line, False) for line in LINES
    ]
    assert {shape.name for shape in scan.shapes} == set("".join(LINES)) - {" "}
    assert sum(shape.uses for shape in scan.shapes) == len("".join(LINES).replace(" ", ""))


def test_a_typewritten_page_in_both_cases_is_read():
    lines = ["Appendix: the program", *LINES[:2], '30 DISP "How many readings";', *LINES[3:]]
    assert texts(read(typewritten(lines))) == lines


@settings(max_examples=4)
@given(st.floats(-5, 5), st.integers(200, 400), st.floats(0, 0.3), st.integers(0, 99))
def test_skew_resolution_and_rows_off_the_grid_change_nothing(skew, dpi, shift, seed):
    page = printed(skew=skew, dpi=dpi, row_shift=shift, bend=0.15, shade=0.4, seed=seed)
    assert texts(read(page)) == LINES


def framed(page):
    ImageDraw.Draw(page).rectangle((60, 50, page.width - 20, page.height - 40), outline=0, width=3)
    return page


def punched(page):
    pen = ImageDraw.Draw(page)
    for y in range(30, page.height, 100):
        pen.ellipse((15, y, 49, y + 34), fill=0)
        pen.ellipse((page.width - 50, y, page.width - 14, y + 36), outline=0, width=2)
    return page


def faded_in_the_middle(page):
    grey = np.array(page, float)
    grey[226:292] = PAPER - (PAPER - grey[226:292]) * 0.35
    return Image.fromarray(grey.clip(0, 255).astype(np.uint8))


def showing_through(page):
    back = ImageOps.mirror(page).filter(ImageFilter.GaussianBlur(1.5))
    return ImageChops.multiply(page, back.point(lambda grey: 255 - (PAPER - grey) * 0.3))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda page: page.rotate(90, expand=True),
        lambda page: page.rotate(180),
        lambda page: page.resize((page.width * 2 // 3, page.height)),
        ImageOps.invert,
        framed,
        punched,
        faded_in_the_middle,
        showing_through,
    ],
)
def test_what_happens_to_paper_changes_nothing(spoil):
    assert texts(read(spoil(printed(skew=0).copy()))) == LINES


def test_rows_that_nearly_touch_are_kept_apart():
    assert texts(read(printed(spacing=1.4))) == LINES


def test_a_listing_in_two_columns_is_read_down_each():
    left, right = printed(*LINES[1:10]), printed(*NUMBERS)
    page = pasted((1300, 600), (left, (0, 0)), (right, (600, 15)))
    assert texts(read(page)) == LINES[1:10] + NUMBERS


def test_a_column_of_remarks_stays_in_its_rows():
    lines = [f"{line:28}REM SOME WORDS ABOUT IT" for line in NUMBERS]
    assert texts(read(printed(*lines))) == lines


def test_typeset_text_around_a_listing_is_left_out_with_a_note():
    scan = read(pasted((1100, 850), (typeset(PROSE), (60, 20)), (printed(skew=0), (0, 200))))
    assert texts(scan) == LINES
    assert scan.notes == ["page 1: left out 4 rows of other print above or below the listing"]


def test_pages_are_joined_and_those_without_a_listing_are_named():
    blank, done = pasted((300, 300)), []
    pages = typeset(PROSE), blank, printed(*LINES[:-1]), printed(LINES[-1]), blank
    scan = read(*pages, progress=lambda *counts: done.append(counts))
    assert texts(scan) == LINES
    assert [row.page for row in scan.rows] == [3] * 12 + [4]
    assert scan.notes == ["no listing was found on pages 1-2, 5"]
    assert done == [(page, 5) for page in range(5)]


def test_pages_in_different_fonts_share_one_list_of_shapes():
    scan = read(printed(*LINES[:7]), typewritten(LINES[7:]))
    assert texts(scan) == LINES
    assert [shape.number for shape in scan.shapes] == list(range(1, len(scan.shapes) + 1))


@pytest.mark.parametrize(
    "page",
    [
        lambda: typeset(LINES),
        lambda: printed(*(f"{row:4}{row * 1.37:10.3f}" for row in range(1, 9))),
        lambda: Image.fromarray(np.random.default_rng(1).integers(0, 256, (300, 300), np.uint8)),
        lambda: Image.new("1", (1, 1)),
        lambda: printed().reduce(5),
    ],
    ids=["typeset", "table", "noise", "one pixel", "too coarse"],
)
def test_a_page_without_a_fixed_pitch_listing_is_refused(page):
    with pytest.raises(UsageError, match=r"no listing was found in pages\.tif") as refusal:
        read(page())
    assert "fixed pitch" in refusal.value.hint


def test_a_blotted_character_is_doubted():
    page = printed(skew=0).copy()
    ImageDraw.Draw(page).ellipse((290, 433, 310, 455), fill=30)  # the 2 of N<2
    assert [row.text[:9] for row in read(page).rows if row.doubtful] == ["110 IF N<"]


def test_a_lost_row_is_noticed():
    scan = read(printed(*LINES[:6], "", *LINES[7:]))
    assert [(row.text, row.reason) for row in scan.rows if row.doubtful] == [
        (LINES[7], "a line may be missing above this one")
    ]


def test_a_corrected_shape_changes_every_use():
    (shape,) = [shape for shape in read(printed()).shapes if shape.name == "X"]
    scan = read(printed(), names={shape.number: "Y"})
    assert texts(scan) == [line.replace("X", "Y") for line in LINES]
    assert scan.shapes[shape.number - 1].name == "Y"


@pytest.mark.parametrize(
    ("kind", "convert"),
    [
        ("JPEG", lambda page: page.convert("CMYK")),
        ("PNG", lambda page: Image.fromarray(np.asarray(page).astype(np.uint16) * 257)),
        ("PNG", lambda page: Image.merge("LA", (page.point(lambda _: 0), ImageOps.invert(page)))),
        ("PDF", lambda page: page),
    ],
    ids=["CMYK", "16 bits", "transparent", "PDF"],
)
def test_every_kind_of_file_gives_the_same_text(kind, convert):
    assert texts(read_pages(as_file([convert(printed(*LINES[:6]))], kind), "file")) == LINES[:6]


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["program1-dots", "program1-typed", "program2-dots", "program2-typed"]
)
def test_photocopies_from_another_simulator_are_read(name):
    true = (SCANS / f"{name[:8]}.true.bas").read_text().splitlines()
    scan = read_pages((SCANS / f"{name}.tif").read_bytes(), name)
    wrong = [row for row, line in zip(scan.rows, true, strict=True) if row.text != line.rstrip()]
    assert len(wrong) <= 1
    assert all(row.doubtful for row in wrong)


@needs_shared
@pytest.mark.slow
def test_a_real_page_in_another_dialect_is_read():
    rows = texts(read_pages((SCANS / "magazine.jpg").read_bytes(), "magazine.jpg"))
    numbers = [int(match[0]) for row in rows if (match := re.match("[0-9]+", row))]
    assert len(rows) == 58
    assert numbers == [*range(330, 400, 10), *range(800, 870, 10), *range(1000, 1240, 10)]
