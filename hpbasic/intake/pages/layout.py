"""From the image of a page to its columns of print, each the right way up and cut into cells."""

from __future__ import annotations

import numpy as np
from PIL import Image
from scipy import ndimage

from hpbasic.intake.pages.basic import is_basic
from hpbasic.intake.pages.grid import BASELINE, HEIGHT, TOP, Grid, find_grid
from hpbasic.intake.pages.ink import CAPITAL, Floats, find_ink, level
from hpbasic.intake.pages.recognition import recognise
from hpbasic.intake.pages.resampling import resample
from hpbasic.intake.pages.shapes import windowed
from hpbasic.intake.pages.templates import likeness

_SAMPLE = 200  # cells that are enough to tell which way up a page is
_PLAINLY_LEGIBLE, _ILLEGIBLE = 0, -20  # on the scale of `likeness`
_NARROWEST_COLUMN = 12 * CAPITAL
_NARROWEST_GUTTER = 1.5 * CAPITAL
_MOST_GUTTERS = 6


def find_columns(image: Image.Image) -> list[Grid]:
    """The page's columns of fixed-pitch print, from left to right. Most pages have one."""
    marks = find_ink(image)
    best: tuple[float, Floats, Grid] | None = None
    for turned in (False, True):
        ink = level(marks.transpose(Image.Transpose.ROTATE_90) if turned else marks)
        if ink is None or (grid := find_grid(ink)) is None:
            continue
        upright, inverted = _legibility(grid)
        if inverted > upright:
            ink = ink[::-1, ::-1]
            grid = find_grid(ink) or grid
        if best is None or max(upright, inverted) > best[0]:
            best = max(upright, inverted), ink, grid
        if best[0] > _PLAINLY_LEGIBLE:
            break
    if best is None or best[0] < _ILLEGIBLE:
        return []
    _, ink, grid = best
    parts = _split(ink)
    grids = [grid] if len(parts) == 1 else [find_grid(_framed(part)) for part in parts]
    return [grid for grid in grids if grid and grid.strips]


def _legibility(grid: Grid) -> tuple[float, float]:
    """How like the templates the better cells are, as they stand and upside down."""
    patches = np.concatenate([strip.patches()[strip.ink() > 20] for strip in grid.strips])
    if not len(patches):
        return -np.inf, -np.inf
    patches = patches[:: len(patches) // _SAMPLE + 1]
    shifts = np.zeros((len(patches), 2))
    upright = resample(patches, shifts)
    inverted = resample(patches[:, ::-1, ::-1], shifts + np.array([HEIGHT - BASELINE - TOP, 0]))
    scores = (likeness(windowed(cells)).max(axis=1) for cells in (upright, inverted))
    first, second = (float(np.sort(each)[len(each) // 4 :].mean()) for each in scores)
    return first, second


def _split(ink: Floats) -> list[Floats]:
    """Divide the page at each gutter that has a listing, or typeset text, on its right.

    Other gutters, such as one before a column of remarks, lie inside the rows of one listing.
    """
    # A heading or a speck may cross a gutter.
    inked = (ink > 0.4).sum(axis=0)
    crossed = ndimage.uniform_filter1d(inked, CAPITAL // 2) > max(0.04 * inked.max(), 4)
    printed = np.flatnonzero(crossed)
    gutters = np.flatnonzero(np.diff(printed) > _NARROWEST_GUTTER)
    edges = [0]
    for before, after in [printed[at : at + 2] for at in gutters[:_MOST_GUTTERS]]:
        start = printed[printed >= edges[-1]][0]
        if min(before - start, printed[-1] - after) > _NARROWEST_COLUMN:
            near = np.arange(max(before, after - 3 * CAPITAL), after - CAPITAL // 2)
            edge = int(near[ndimage.uniform_filter1d(inked, 5)[near].argmin()])
            dense = inked[after : after + 3 * CAPITAL].mean() > 0.15 * inked.max()
            if _starts_a_column(ink[:, edge : edge + 2 * _NARROWEST_COLUMN], dense):
                edges.append(edge)
    return np.split(ink, edges[1:], axis=1)


def _starts_a_column(ink: Floats, dense: bool) -> bool:
    """`dense` says that many rows start here, so that these are not the ends of long lines."""
    grid = find_grid(_framed(ink))
    if grid is None or len(grid.strips) < 3:
        return False
    reading = recognise(grid.strips)
    lines = sum(is_basic(reading.text(row)) for row in range(len(grid.strips)))
    return lines >= 3 or (dense and sum(reading.regular) < len(grid.strips) / 2)


def _framed(ink: Floats) -> Floats:
    return np.pad(ink, ((0, 0), (2 * CAPITAL, 2 * CAPITAL)))
