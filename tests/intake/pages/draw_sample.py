"""Draw programs/scanned.png, the example in docs/scans.md: a lesson's program with one blot.

python -m tests.intake.pages.draw_sample
"""

from PIL import ImageDraw

from tests.intake.pages.simulator import FONTS, Damage, print_pages
from tests.support import PROGRAMS

if __name__ == "__main__":
    lines = (PROGRAMS / "lessons" / "variance.bas").read_text().splitlines()
    copied = Damage(skew=0.5, jitter=0.02, uneven=0.05, grain=0.04, specks=60, threshold=0.4)
    (page,) = print_pages(lines, FONTS["dots"], copied)
    ImageDraw.Draw(page).ellipse((887, 299, 901, 322), fill=0)  # over the 3 in line 40
    page.save(PROGRAMS / "scanned.png", optimize=True)
