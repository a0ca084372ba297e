"""Draw a listing as a printer or a typewriter would, and damage it as copying and scanning do.

    pages = print_pages(lines, FONTS["nimbus"], damage("copied", seed=1))
    Path("listing.tif").write_bytes(as_file(pages, "TIFF"))

The fonts "dots" and "nine-pin" are the project's own. The others come from Debian's packages.
"""

import io
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

from hpbasic.intake.pages.dots import drawings

FONT_FOLDER = Path("/usr/share/fonts")
FINE = 4  # characters are drawn this many times too large, to place them between pixels


class Font(NamedTuple):
    kind: str  # "dots" or "typed"
    file: str = ""
    package: str = ""
    size: int = 0  # of a bitmap font in pixels, or the columns of one of our drawings

    @property
    def path(self):
        return FONT_FOLDER / self.file

    @property
    def installed(self):
        return not self.file or self.path.is_file()


FONTS = {
    "dots": Font("dots", size=5),
    "nine-pin": Font("dots", size=9),
    "fixed-6x10": Font("dots", "X11/misc/6x10.pcf.gz", "xfonts-base", 10),
    "fixed-6x12": Font("dots", "X11/misc/6x12.pcf.gz", "xfonts-base", 12),
    "clean-6x8": Font("dots", "X11/misc/clR6x8.pcf.gz", "xfonts-base", 8),
    "clean-8x8": Font("dots", "X11/misc/clR8x8.pcf.gz", "xfonts-base", 8),
    "courier-prime": Font(
        "typed", "opentype/courier-prime/Courier Prime.otf", "fonts-courier-prime"
    ),
    "liberation": Font(
        "typed", "truetype/liberation/LiberationMono-Regular.ttf", "fonts-liberation"
    ),
    "nimbus": Font("typed", "opentype/urw-base35/NimbusMonoPS-Regular.otf", "fonts-urw-base35"),
    "freemono-bold": Font("typed", "truetype/freefont/FreeMonoBold.ttf", "fonts-freefont-ttf"),
    "mononoki": Font("typed", "truetype/mononoki/mononoki-Regular.ttf", "fonts-mononoki"),
    "typist": Font("typed", "truetype/tlwg/TlwgTypist.ttf", "fonts-tlwg-typist-ttf"),
    "anonymous": Font("typed", "truetype/anonymous-pro/Anonymous Pro.ttf", "fonts-anonymous-pro"),
    "league": Font("typed", "opentype/league-mono/LeagueMono-Light.otf", "fonts-league-mono"),
    "ocr-b": Font("typed", "opentype/ocr-b/OCRB.otf", "fonts-ocr-b"),
}


class Damage(NamedTuple):
    """How a page is printed and scanned. Lengths are in character widths."""

    seed: int = 0
    dpi: int = 300
    per_inch: float = 10  # characters
    spacing: float = 1.67  # from row to row
    dot: float = 0.085  # the radius of a printer's dot
    skew: float = 0  # degrees
    bend: float = 0  # how far the paper's waves move a character
    row_shift: float = 0  # the standard deviation of a row's place
    jitter: float = 0  # the standard deviation of a character's place
    uneven: float = 0  # the standard deviation of a character's darkness, as a share
    fading: float = 0  # the depth of the patches in which the ribbon was dry
    blur: float = 0.025
    grain: float = 0  # noise, as a share of black
    shade: float = 0  # how much darker the darkest corner is
    specks: int = 0  # on a page of 60 rows
    threshold: float | None = None  # for a black and white scan; lower makes strokes thicker


def damage(level, seed):
    """Random damage of the level "clean", "copied" or "worn"."""
    random = np.random.default_rng([seed, 1])
    between, severity = random.uniform, {"clean": 0.3, "copied": 1, "worn": 1.7}[level]
    return Damage(
        seed=seed,
        dpi=int(random.choice([200, 240, 300, 300, 300, 400, 600])),
        per_inch=float(random.choice([10, 10, 12])),
        spacing=between(1.6, 2.0),
        dot=between(0.07, 0.1),
        skew=between(-1.5, 1.5) * severity,
        bend=between(0, 0.12) * severity,
        row_shift=between(0, 0.12) * severity,
        jitter=between(0.01, 0.03) * severity,
        uneven=between(0.04, 0.09) * severity,
        fading=between(0.03, 0.08) * severity,
        blur=between(0.025, 0.04),
        grain=between(0.03, 0.06) * severity,
        shade=between(0, 0.25) * severity,
        specks=int(between(50, 250) * severity**2),
        threshold=between(0.3, 0.45) if random.random() < 0.6 else None,
    )


def print_pages(lines, font, damage=Damage(), rows_per_page=56):  # noqa: B008
    """The pages as Pillow images."""
    random = np.random.default_rng([damage.seed, 2])
    columns = max(map(len, lines))
    return [
        _scanned(
            _printed(lines[at : at + rows_per_page], columns, font, damage, random), damage, random
        )
        for at in range(0, len(lines), rows_per_page)
    ]


def as_file(pages, kind, **options):
    """The bytes of a "TIFF", "PDF", "PNG" or "JPEG" file."""
    file = io.BytesIO()
    if len(pages) > 1:
        options |= {"save_all": True, "append_images": pages[1:]}
    if kind == "PDF":
        options["resolution"] = pages[0].info.get("dpi", (300,))[0]
    pages[0].save(file, kind, **options)
    return file.getvalue()


def _printed(lines, columns, font, damage, random):
    """The ink on the paper, from 0 to 1."""
    pitch = damage.dpi / damage.per_inch
    height, width = (len(lines) * damage.spacing + 10) * pitch, (columns + 10) * pitch
    ink = np.zeros((int(height), int(width)), np.float32)
    phases = random.uniform(0, 6.3, 2)
    jitter = damage.jitter * (0.5 if font.kind == "dots" else 1)
    for row, line in enumerate(lines):
        shift = random.normal(0, damage.row_shift, 2) * (1, 0.3)
        for column, character in enumerate(line):
            if character == " ":
                continue
            wave = damage.bend * np.sin(phases + np.array([column / 17, column / 13]) + row / 20)
            place = np.array([column + 4, row * damage.spacing + 4]) + shift + wave
            fine = np.rint((place + random.normal(0, jitter, 2)) * pitch * FINE).astype(int)
            (x, y), (right, down) = divmod(fine, FINE)
            glyph = _glyph(font, character, pitch, damage.dot, right, down)
            darkness = min(random.normal(0.95, damage.uneven), 1.2)
            ink[y : y + len(glyph), x : x + glyph.shape[1]] += glyph * darkness
    return ink


def _scanned(ink, damage, random):
    pitch = damage.dpi / damage.per_inch
    height, width = ink.shape
    ink *= 1 - np.clip(damage.fading * (1 + 1.3 * _noise(ink.shape, pitch / 4, random)), 0, 1)
    image = Image.fromarray(ink)
    pen = ImageDraw.Draw(image)
    for _ in range(round(damage.specks * height / (110 * pitch))):
        x, y = random.uniform(0, width), random.uniform(0, height)
        radius = pitch * min(0.02 + random.exponential(0.02), 0.11)
        pen.ellipse((x - radius, y - radius, x + radius, y + radius), fill=1.0)
    image = image.rotate(damage.skew, Image.Resampling.BILINEAR)
    ink = ndimage.gaussian_filter(np.asarray(image), damage.blur * pitch)
    ink += damage.grain * _noise(ink.shape, max(pitch / 25, 1), random)
    if damage.threshold:
        page = Image.fromarray(ink < damage.threshold)
    else:
        light = 1 - damage.shade * np.outer(
            np.linspace(0.4, 1, height), np.linspace(1, 0, width) ** 2
        )
        page = Image.fromarray(np.clip(235 * light * (1 - 0.8 * ink), 0, 255).astype(np.uint8))
    page.info["dpi"] = (damage.dpi, damage.dpi)
    return page


def _noise(shape, size, random):
    """Smooth noise whose blobs are `size` pixels wide."""
    coarse = random.standard_normal((int(shape[0] / size), int(shape[1] / size)), np.float32)
    return np.asarray(Image.fromarray(coarse).resize(shape[::-1], Image.Resampling.BILINEAR)) * 1.4


@cache
def _glyph(font, character, pitch, dot, right, down):
    """A character in a box of two by three character widths, moved by a fraction of a pixel."""
    unit = pitch * FINE
    image = Image.new("L", (int(2 * pitch) * FINE, int(3 * pitch) * FINE))
    pen, left, baseline = ImageDraw.Draw(image), unit / 2 + right, 2 * unit + down
    if font.kind == "typed":
        size = 100 * unit / ImageFont.truetype(font.path, 100).getlength("M")
        pen.text((left, baseline), character, 255, ImageFont.truetype(font.path, size), "ls")
    else:
        for across, up in _dots(font, character):
            x, y, radius = left + across * unit, baseline - up * unit, dot * unit
            pen.ellipse((x - radius, y - radius, x + radius, y + radius), fill=255)
    return np.asarray(image.reduce(FINE), np.float32) / 255


@cache
def _dots(font, character):
    """The centres of a character's dots, from the left and up from the baseline."""
    if not font.file:
        named = [drawing for drawing in drawings() if drawing.name == character]
        drawing = next((each for each in named if each.columns == font.size), named[0])
        return [((x + 1.25) / 6.5, (6.5 - y) / 6.2) for x, y in drawing.dots]
    bitmaps = ImageFont.truetype(font.path, font.size)
    image = Image.new("L", (32, 32))
    ImageDraw.Draw(image).text((8, 20), character, 255, bitmaps, "ls")
    step = 1 / (bitmaps.getlength("M") + 0.5)
    return [((x - 7) * step, (19.5 - y) / 6.2) for y, x in np.argwhere(np.asarray(image) > 127)]
