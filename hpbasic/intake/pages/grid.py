"""Straighten the rows of a levelled page, and cut each into cells of one character.

Rows share a pitch, which is the distance from one character to the next, but nothing else. Each
row may start anywhere and may bend or stretch, as it does on a pasted or curled page.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from hpbasic.intake.pages.ink import CAPITAL, Floats, Integers
from hpbasic.intake.pages.tracing import smooth, trace_rows

# A cell's size in pixels, and where in it a capital stands.
WIDTH, HEIGHT = 16, 28
TOP, BASELINE = 4, 22
MARGIN = 4  # kept around each cell, so that its character can be moved into place

REGULAR = 0.4  # typeset rows seldom reach this regularity, and rows at a fixed pitch seldom miss it

_REACH = CAPITAL  # a band reaches this far above and below its row's middle
_DARKEST = 60  # pixels that show how dark a row is


class Strip(NamedTuple):
    """A row, straightened and scaled so that every cell is WIDTH pixels wide."""

    image: Floats
    left: float  # where the first cell starts, in characters from the page's edge
    top: float  # how far down the page the row is, in rows
    regularity: float  # from 0 to 1: how well the characters keep to the pitch

    def patches(self) -> Floats:
        """Each cell with its margin."""
        windows = sliding_window_view(self.image, WIDTH + 2 * MARGIN, axis=1)
        return windows[:, ::WIDTH].transpose(1, 0, 2)

    def ink(self) -> Floats:
        """The ink in the middle of each cell, in black pixels, not counting the paper's grain."""
        core = self.patches()[:, MARGIN + 1 : -MARGIN - 1, MARGIN + 1 : -MARGIN - 1]
        ink: Floats = (core * (core > 0.12)).sum(axis=(1, 2))
        return ink


class Grid(NamedTuple):
    """The rows of one column of print."""

    strips: list[Strip]
    aspect: float  # the pitch over the height of a capital


def find_grid(ink: Floats) -> Grid | None:
    """The page's rows from top to bottom, or None if it is not printed at a fixed pitch."""
    middles = trace_rows(ink)
    if not middles:
        return None
    spacing = _spacing(middles)
    bands = [_band(ink, middle, spacing) for middle in middles]
    body = slice(_REACH - CAPITAL // 2, _REACH + CAPITAL // 2)
    gains = _gains([band[body] for band in bands])
    bands = [band * gain for band, gain in zip(bands, gains, strict=True)]
    # The darkest pixel of a column shows the gaps between characters, and hides their strokes.
    profiles = np.array([ndimage.uniform_filter1d(band[body], 3, 0).max(axis=0) for band in bands])
    profiles = np.tanh(1.5 * profiles / np.percentile(profiles[profiles > 0.05], 70))
    pitch = _pitch(profiles)
    cuts = [_cuts(profile, pitch) for profile in profiles]
    extents = [_extents(band, edges) for band, (edges, _) in zip(bands, cuts, strict=True)]
    regular = [each for each, cut in zip(extents, cuts, strict=True) if cut[1] > REGULAR]
    heights = np.concatenate([[], *(bottoms - tops for tops, bottoms in regular)])
    heights = heights[heights > 0.5 * CAPITAL]
    if len(heights) < 4:
        return None
    tall = np.percentile(heights, 70)
    capital = float(np.median(heights[heights > 0.88 * tall]))
    strips = []
    rows = zip(middles, gains, cuts, extents, strict=True)
    for middle, gain, (edges, regularity), (tops, bottoms) in rows:
        centres = np.rint((edges[1:] + edges[:-1]) / 2).astype(int)
        offsets = np.rint(middle[centres]) - _REACH
        drops = _baseline(bottoms + offsets - middle[centres], (bottoms - tops) / capital, capital)
        if drops is not None:
            baseline = middle[centres] + drops
            image = _straighten(ink, edges, baseline, capital, spacing)
            strips.append(
                Strip(image * gain, edges[0] / pitch, middle.mean() / spacing, regularity)
            )
    return Grid(strips, pitch / capital)


def _spacing(middles: list[Floats]) -> float:
    """The distance from row to row, where they are closest."""
    gaps = np.diff([middle.mean() for middle in middles])
    return float(np.percentile(gaps, 35)) if len(gaps) else np.inf


def _band(ink: Floats, middle: Floats, spacing: float) -> Floats:
    """The ink along a row, as far as halfway to its neighbours."""
    down = np.arange(-_REACH, _REACH)
    heights = np.clip(np.rint(middle).astype(int) + down[:, None], 0, len(ink) - 1)
    band: Floats = ink[heights, np.arange(ink.shape[1])]
    band[abs(down + 0.5) > max(spacing / 2, 0.6 * CAPITAL)] = 0
    return band


def _gains(bands: list[Floats]) -> list[float]:
    """By how much to darken each row, since a ribbon may run dry for a few rows."""
    darkest = [np.partition(band.ravel(), -_DARKEST)[-_DARKEST:].mean() for band in bands]
    usual = float(np.median(darkest))
    return [min(max(0.8 * usual / (float(each) + 0.01), 1), 4) for each in darkest]


def _pitch(profiles: Floats) -> float:
    """The period that the rows' profiles have in common."""
    size = 8 * 2 ** int(np.log2(profiles.shape[1]))
    ripples = profiles - ndimage.gaussian_filter1d(profiles, CAPITAL / 2, axis=1)
    power = (abs(np.fft.rfft(ripples, size)) ** 2).sum(axis=0)
    candidates = np.arange(int(size / (1.9 * CAPITAL)), int(size / (0.5 * CAPITAL)))
    best = candidates[power[candidates].argmax()]
    # Letters with two stems ripple at half the pitch too.
    halves = np.arange(best // 2 - 2, best // 2 + 3)
    background = np.median(power[int(0.42 * best) : int(0.58 * best)])
    if halves[0] >= candidates[0] and power[halves].max() > max(power[best] / 5, 4 * background):
        return float(2 * size / best)
    return float(size / best)


def _cuts(profile: Floats, pitch: float) -> tuple[Floats, float]:
    """The edges of a row's cells, and how regular the row is."""
    x = np.arange(len(profile)) + 0.5
    ripple = profile - ndimage.uniform_filter1d(profile, round(pitch))
    wave = ripple * np.exp(-2j * np.pi * x / pitch)
    # Its phase says where the characters' middles are. One sample a character is enough.
    wave = np.add.reduceat(wave, np.arange(0, len(x), round(pitch)))
    places = (np.arange(len(wave)) + 0.5) * round(pitch)
    local = ndimage.gaussian_filter1d(wave, 3, mode="constant")
    wide = ndimage.gaussian_filter1d(wave, 10, mode="constant")
    phase = np.unwrap(np.angle(local + 0.7 * wide + 1e-3 * wave.mean()))
    regularity = float(abs(wide).sum() / (abs(wave).sum() + 1e-9))
    count = places / pitch + phase / (2 * np.pi) + 0.5
    edges = np.interp(np.arange(np.ceil(count[0]), count[-1]), count, places)
    return edges[edges < len(profile) - 1], regularity


def _extents(band: Floats, edges: Floats) -> tuple[Floats, Floats]:
    """Where the ink starts and ends in each cell of a row's band, to a fraction of a pixel."""
    starts: Integers = np.rint(edges).astype(int)
    darkest = np.maximum.reduceat(ndimage.uniform_filter1d(band, 2, axis=1), starts, axis=1)[:, :-1]
    cover = np.clip(darkest / np.maximum(darkest.max(axis=0), 0.4) * 2 - 0.4, 0, 1)
    cover = ndimage.grey_closing(cover, (3, 1))
    # Going outwards from the middle, stop at the first gap: beyond it is a speck or another row.
    above = (
        np.minimum.accumulate(np.ceil(cover[_REACH - 1 :: -1]), axis=0) * cover[_REACH - 1 :: -1]
    )
    below = np.minimum.accumulate(np.ceil(cover[_REACH:]), axis=0) * cover[_REACH:]
    return _REACH - above.sum(axis=0), _REACH + below.sum(axis=0)


def _baseline(bottoms: Floats, heights: Floats, capital: float) -> Floats | None:
    """The curve on which a row's letters stand, if it has any. A capital's height is 1."""
    letters = (heights > 0.6) & (heights < 1.6)
    if not letters.any():
        return None
    weights = np.where(abs(heights - 1) < 0.1, 1, 0.1 * letters)
    # A g or a y is as tall as a capital, but hangs below the curve that most letters keep to.
    usual = smooth(bottoms, 1.0 * letters, 7, 0.07 * capital)
    weights[bottoms - usual > 0.17 * capital] *= 0.01
    return smooth(bottoms, weights, 7, 0.07 * capital)


def _straighten(
    ink: Floats, edges: Floats, baseline: Floats, capital: float, spacing: float
) -> Floats:
    cells = (np.arange(-MARGIN, len(baseline) * WIDTH + MARGIN) + 0.5) / WIDTH
    x = np.interp(cells, np.arange(len(edges)), edges) - 0.5
    y = np.interp(cells - 0.5, np.arange(len(baseline)), baseline) - 0.5
    down = (np.arange(-MARGIN, HEIGHT + MARGIN) + 0.5 - BASELINE) * capital / (BASELINE - TOP)
    places = np.broadcast_arrays(y + down[:, None], x)
    image: Floats = ndimage.map_coordinates(ink, places, order=1)
    # Brackets and tails of the neighbouring rows reach in from above and below.
    labels, count = ndimage.label(image > 0.25)
    foreign = np.zeros(count + 1, bool)
    foreign[labels[[0, -1]]] = True
    foreign[labels[MARGIN + TOP + 1 : MARGIN + BASELINE - 1]] = foreign[0] = False
    if foreign.any():
        image[ndimage.maximum_filter(foreign[labels], 3)] = 0
    # Where rows are close, keep the neighbours' capitals out.
    image[(down > max(spacing - capital - 1.5, 2)) | (down < min(1.5 - spacing, -capital - 2))] = 0
    return image
