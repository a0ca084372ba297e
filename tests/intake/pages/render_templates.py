"""Render hpbasic/intake/pages/typefaces.png from the fonts in Debian's packages.

    python -m tests.intake.pages.render_templates

Keep the credits in typefaces.txt, beside the picture, in step with the list below.
"""

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from hpbasic.intake.pages.alphabet import ALPHABET
from hpbasic.intake.pages.grid import BASELINE, HEIGHT, TOP, WIDTH
from hpbasic.intake.pages.templates import TYPEFACES
from tests.intake.pages.simulator import FONT_FOLDER

FILES = (
    "opentype/courier-prime/Courier Prime.otf",
    "opentype/courier-prime/Courier Prime Sans.otf",
    "truetype/liberation2/LiberationMono-Regular.ttf",
    "truetype/cmu/cmuntt.ttf",
    "truetype/cmu/cmunbtl.ttf",
    "truetype/gnutypewriter/GNUTypewriter.ttf",
    "truetype/dejavu/DejaVuSansMono.ttf",
    "truetype/noto/NotoMono-Regular.ttf",
    "truetype/inconsolata/Inconsolata.otf",
    "fonts-go/Go-Mono.ttf",
    "truetype/3270/3270-Regular.ttf",
    "truetype/ocr-a/OCRA.ttf",
)
SIZE = 200
LACKING = {"GNUTypewriter": "&()<>[]"}  # for these, the font has only stand-ins


def cell(font, character):
    """A character, scaled as the reader scales a cell."""
    if character in LACKING.get(font.path.stem, ""):
        return np.zeros((HEIGHT, WIDTH))
    _, top, _, bottom = font.getbbox("H", anchor="ls")
    pixel, pitch = (bottom - top) / (BASELINE - TOP), font.getlength("H")
    image = Image.new("L", (round(pitch), round(HEIGHT * pixel)))
    ImageDraw.Draw(image).text((0, BASELINE * pixel - bottom), character, 255, font, "ls")
    return np.asarray(image.resize((WIDTH, HEIGHT), Image.Resampling.BOX))


def main():
    fonts = [ImageFont.truetype(FONT_FOLDER / file, SIZE) for file in FILES]
    sheet = np.block([[cell(font, character) for character in ALPHABET[1:]] for font in fonts])
    Image.fromarray(np.rint(sheet / 85).astype(np.uint8) * 85).save(TYPEFACES, optimize=True)


if __name__ == "__main__":
    main()
