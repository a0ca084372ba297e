"""Turn the image of a page into level rows of ink, with capitals of a standard height."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageChops
from scipy import ndimage

Floats: TypeAlias = NDArray[np.floating]
Integers: TypeAlias = NDArray[np.integer]

CAPITAL = 20  # the height, in pixels, to which capitals are scaled
_LONGEST_SIDE = 4200  # a larger image is reduced first
_MOST_LEVELLED_PIXELS = 30_000_000
_SMALLEST_CAPITAL = 7
_BILINEAR = Image.Resampling.BILINEAR
_TILE = 24  # samples along the side of a tile
_MOST_SKEW = 10  # degrees
_SAMPLE = 40_000  # pixels of ink that are enough to measure the skew


def find_ink(image: Image.Image) -> Image.Image:
    """From a grey image, one in which paper is 0 and ink is 255, however the page was lit."""
    image = image.reduce(-(-max(image.size) // _LONGEST_SIDE))
    small = np.asarray(image.reduce(4), np.float32)
    detail = small - ndimage.uniform_filter(small, 9)
    if np.sum(detail * detail * detail) > 0:  # light print on a dark ground, as on microfilm
        small, image = 255 - small, ImageChops.invert(image)
    paper = ndimage.uniform_filter(ndimage.grey_closing(small, 17), 3)
    light = np.asarray(Image.fromarray(paper.astype("u1")).resize(image.size, _BILINEAR))
    dimmest = np.float32(0.5 * np.percentile(paper, 90) + 1)
    grey = np.asarray(image)

    def darkness(part: slice | tuple[slice, slice]) -> Floats:
        lit: Floats = light[part].astype(np.float32)
        share: Floats = (lit - grey[part]) / np.maximum(lit, dimmest)
        return share

    ink = np.zeros_like(grey)
    if levels := _levels(darkness(np.s_[::3, ::3])):
        white, black = levels
        for top in range(0, len(ink), 64):  # a band at a time, to spare memory
            band = np.s_[top : top + 64]
            ink[band] = np.clip((darkness(band) - white) * (255 / (black - white)), 0, 255)
    return Image.fromarray(ink)


def _levels(darkness: Floats) -> tuple[float, float] | None:
    """The darkness of paper and of print, measured only in tiles that hold both.

    Margins may be cleaner than the rest, and a stamp or a punched hole darker than any print.
    """
    darkness = np.pad(darkness, [(0, -length % _TILE) for length in darkness.shape])
    tiles = darkness.reshape(-1, _TILE, darkness.shape[1] // _TILE, _TILE).swapaxes(1, 2)
    ranked = np.sort(tiles.reshape(-1, _TILE**2), axis=1)
    low, middle, high = (ranked[:, int(share * _TILE**2)] for share in (0.12, 0.42, 0.985))
    printed = high - middle > np.maximum(4 * (middle - low), 0.08)
    if not printed.any():
        return None
    printed &= high > np.percentile(high[printed], 90) / 2
    paper, noise = float(np.median(middle[printed])), float(np.median((middle - low)[printed]))
    black = float(np.percentile(high[printed], 60))
    return paper + max(1.2 * noise, 0.08 * (black - paper)), black


def level(ink: Image.Image) -> Floats | None:
    """The ink from 0 to 1, with its rows level and scaled. None if there are no rows of print."""
    y, x = _marks(ink)
    if len(x) < 50:
        return None
    skew = _skew(x, y)
    angle = np.radians(skew)
    height = _row_height(x, y * np.cos(angle) - x * np.sin(angle))
    scale = CAPITAL / height
    if height < _SMALLEST_CAPITAL or ink.width * ink.height * scale**2 > _MOST_LEVELLED_PIXELS:
        return None
    size = (max(round(ink.width * scale), 1), max(round(ink.height * scale), 1))
    ink = ink.resize(size, Image.Resampling.BICUBIC)
    ink = ink.rotate(skew, _BILINEAR, expand=True)
    return np.pad(_without_rules(np.asarray(ink)), 2 * CAPITAL).astype(np.float32) / 255


def _marks(ink: Image.Image) -> tuple[Integers, Integers]:
    """The places of the dark pixels, less those of frames and drawings."""
    labels, _ = ndimage.label(np.asarray(ink) > 100)
    longest = max(max(ink.size) / 10, 120)
    boxes = ndimage.find_objects(labels)
    small = [False] + [max(y.stop - y.start, x.stop - x.start) < longest for y, x in boxes]
    y, x = np.nonzero(labels)
    kept = np.array(small)[labels[y, x]]
    return y[kept], x[kept]


def _skew(x: Integers, y: Integers) -> float:
    """The angle at which the ink gathers best into rows."""
    chosen = np.random.default_rng(0).integers(len(x), size=_SAMPLE)
    across, down = x[chosen].astype(np.float32), y[chosen].astype(np.float32)

    def sharpness(degrees: float) -> float:
        heights = (down - across * np.float32(np.tan(np.radians(degrees)))) / 2
        profile = np.bincount((heights - heights.min()).astype(int) + 30).astype(float)
        profile = ndimage.gaussian_filter1d(np.pad(profile, (0, 30)), 1)
        around = ndimage.uniform_filter1d(profile, 41)
        return float(np.sum((profile - around) ** 2) / np.sum(around**2))

    rough = max(np.arange(-_MOST_SKEW, _MOST_SKEW + 0.1, 0.4), key=sharpness)
    return float(max(rough + np.arange(-0.3, 0.31, 0.05), key=sharpness))


def _row_height(x: Integers, y: Floats) -> float:
    """The usual height of a band of ink, in upright strips too narrow to show a row's bend."""
    heights: list[int] = []
    weights: list[float] = []
    strips = x * 8 // (x.max() + 1)
    down = (y - y.min()).astype(int)
    for strip in np.unique(strips):
        profile = np.pad(np.bincount(down[strips == strip]), 5).astype(float)
        profile = ndimage.gaussian_filter1d(profile, 1.2)
        bands, _ = ndimage.label(profile > 0.22 * ndimage.maximum_filter1d(profile, 41) + 0.5)
        for (band,) in ndimage.find_objects(bands):
            heights.append(band.stop - band.start - 1)
            weights.append(profile[band].sum())
    order = np.argsort(heights)
    total = np.cumsum(np.array(weights)[order])
    return max(heights[order[np.searchsorted(total, 0.55 * total[-1])]], 1) if heights else 1


def _without_rules(ink: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """Erase punched holes, frames and streaks, but not the characters that they touch."""
    labels, _ = ndimage.label(ink > 70)
    ink = ink.copy()
    for number, box in enumerate(ndimage.find_objects(labels), 1):
        if _is_hole(ink[box]):
            ink[box][ndimage.maximum_filter(labels[box] == number, 5)] = 0
        elif box[0].stop - box[0].start > 4 * CAPITAL:
            mark = labels[box] == number
            for axis, length in ((0, 4 * CAPITAL + 1), (1, 3 * CAPITAL + 1)):
                wide = ndimage.maximum_filter1d(mark, 3, 1 - axis)
                core = ndimage.minimum_filter1d(wide, length, axis, mode="constant")
                ink[box][ndimage.maximum_filter1d(core, length + 4, axis)] = 0
    return ink


def _is_hole(ink: NDArray[np.uint8]) -> bool:
    """A hole is larger than a character, and shows as a black disc or as an empty ring."""
    height, width = ink.shape
    if min(height, width) < 1.25 * CAPITAL or max(height, width) > 1.3 * min(height, width):
        return False
    middle = ink[height // 4 : -height // 4, width // 4 : -width // 4] > 70
    return bool(
        (middle.all() and np.mean(ink > 70) > 0.7) or (not middle.any() and width > 1.4 * CAPITAL)
    )
