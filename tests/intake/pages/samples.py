"""Small documents for the tests, made with no font but ours and those inside the libraries."""

import io
from functools import cache

import pypdfium2
from PIL import Image, ImageDraw, ImageFont

from hpbasic.intake.pages.reader import read_pages
from tests.intake.pages.simulator import FONTS, Damage, as_file, print_pages

LINES = [
    "10 REM THE MEAN AND SPREAD OF SOME READINGS",
    "20 DIM X[50]",
    '30 DISP "HOW MANY";',
    "40 INPUT N",
    "50 S=Q=0",
    "60 FOR I=1 TO N",
    "70 INPUT X[I]",
    "80 S=S+X[I]",
    "90 Q=Q+X[I]^2",
    "100 NEXT I",
    "110 IF N<2 THEN 130",
    '120 PRINT "MEAN";S/N,SQR((Q-S*S/N)/(N-1))',
    "130 END",
]
PROSE = [
    "The readings were taken over three days, and the instrument was",
    "calibrated with a standard solution before each of them. It is",
    "likely that the temperature of the room will limit their worth,",
    "which is why the program below also prints how widely they vary.",
]
PAPER = 235
MILD = Damage(dpi=200, skew=0.6, jitter=0.02, uneven=0.04, grain=0.02)


@cache
def printed(*lines, **damage):
    """A page from a dot-matrix printer, at 20 pixels to the character. Do not draw on it."""
    return print_pages(lines or LINES, FONTS["dots"], MILD._replace(**damage))[0]


def pasted(size, *parts):
    """A sheet with each (image, place) on it."""
    sheet = Image.new("L", size, PAPER)
    for image, place in parts:
        sheet.paste(image, place)
    return sheet


def typeset(lines, size=30):
    """Lines in a proportional font."""
    image = Image.new("L", (size * 32, 40 * len(lines) + 20), PAPER)
    for row, line in enumerate(lines):
        ImageDraw.Draw(image).text((5, 40 * row), line, 30, ImageFont.load_default(size))
    return image


def read(*pages, **options):
    return read_pages(as_file(list(pages), "TIFF"), "pages.tif", **options)


def texts(scan):
    return [row.text for row in scan.rows]


def shown(lines, x=40, y=360, font="Courier", before=""):
    """The PDF operators that print these lines."""
    escaped = (line.replace("(", r"\(").replace(")", r"\)") for line in lines)
    rows = " ".join(f"({line}) Tj T*" for line in escaped)
    return f"q BT {before} /{font} 12 Tf 14 TL {x} {y} Td {rows} ET Q "


def pdf(*contents, picture=None):
    """A PDF file with these operators on its pages. `/Scan Do` draws the grey `picture`."""
    picture = picture or Image.new("L", (1, 1), 255)
    jpeg = as_file([picture], "JPEG", quality=90).decode("latin-1")
    fonts = "".join(
        f"/{name} <</Type/Font /Subtype/Type1 /BaseFont/{name} /Encoding/WinAnsiEncoding>>"
        for name in ("Courier", "Helvetica")
    )
    kids = " ".join(f"{4 + 2 * page} 0 R" for page in range(len(contents)))
    objects = [
        "<</Type/Catalog /Pages 2 0 R>>",
        f"<</Type/Pages /Count {len(contents)} /Kids [{kids}]>>",
        f"<</Subtype/Image /Width {picture.width} /Height {picture.height} /BitsPerComponent 8 "
        f"/ColorSpace/DeviceGray /Filter/DCTDecode /Length {len(jpeg)}>>"
        f"\nstream\n{jpeg}\nendstream",
    ]
    for content in contents:
        objects += [
            f"<</Type/Page /Parent 2 0 R /MediaBox [0 0 500 400] /Contents {len(objects) + 2} 0 R "
            f"/Resources <</Font <<{fonts}>> /XObject <</Scan 3 0 R>>>>>>",
            f"<</Length {len(content)}>>\nstream\n{content}\nendstream",
        ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer <</Root 1 0 R>>\n%%EOF\n".encode("latin-1")


def typewritten(lines):
    """A page in the Courier that comes with the PDF library, which is not among the templates."""
    with pypdfium2.PdfDocument(io.BytesIO(pdf(shown(lines)))) as document:
        return document[0].render(scale=3, grayscale=True).to_pil().convert("L").copy()
