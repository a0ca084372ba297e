"""The cells of some rows that hold ink: their images, their places, and whether they are dirt."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from hpbasic.intake.pages.alphabet import ALPHABET
from hpbasic.intake.pages.grid import HEIGHT, MARGIN, WIDTH, Strip
from hpbasic.intake.pages.ink import Floats, Integers
from hpbasic.intake.pages.resampling import resample
from hpbasic.intake.pages.shapes import windowed
from hpbasic.intake.pages.tracing import smooth

_LEAST_INK = 1.5  # in black pixels; a cell with less is blank
_SPECK_COST = 2.0  # of even the smallest speck, as the logarithm of its odds
_SIZE_COST = 4.0  # how quickly larger specks become rarer
_SPECK_SIZE = 0.12  # the usual area of a speck, as a share of a character's
_BLOT_CREDIT = 0.08  # for being unlike every template


class Cells:
    """Each array has an entry for each cell, in the order of reading."""

    def __init__(self, strips: list[Strip]) -> None:
        strips = _without_ghosts(strips)
        columns = [np.flatnonzero(strip.ink() > _LEAST_INK) for strip in strips]
        self.rows: Integers = np.repeat(np.arange(len(strips)), [*map(len, columns)])
        self.columns: Integers = np.concatenate(columns)
        self.spans = [np.flatnonzero(self.rows == row) for row in np.unique(self.rows)]
        patches = [strip.patches()[inked] for strip, inked in zip(strips, columns, strict=True)]
        self._patches = _evenly_dark(np.concatenate(patches))
        self._blurred = ndimage.gaussian_filter(self._patches, (0, 0.8, 0.8))
        self.images = windowed(resample(self._patches, np.zeros((len(self.rows), 2))))

    def areas(self) -> Floats:
        """How much of each cell is marked, however faintly, where 1 is usual for a character."""
        area = np.clip(self.images * 4 - 0.25, 0, 1).sum(axis=(1, 2))
        shares: Floats = area / (np.percentile(area, 60) + 1)
        return shares

    def blotted(self) -> NDArray[np.bool_]:
        """Whether each cell has a patch of ink more solid than the page's characters have."""
        solid = ndimage.uniform_filter(self.images, (0, 7, 7)).max(axis=(1, 2))
        blotted: NDArray[np.bool_] = solid > 1.15 * np.percentile(solid, 95)
        return blotted

    def blankness(self, looks: Floats) -> Floats:
        """The evidence that a cell's ink is dirt: there is little, or it is like no character."""
        best = looks.max(axis=1)
        unlike = np.clip(np.median(best) - best - 5, 0, 25)
        size = np.log1p((self.areas() / _SPECK_SIZE) ** 2)
        evidence: Floats = _BLOT_CREDIT * unlike - _SPECK_COST - _SIZE_COST * size
        return evidence

    def align(self, names: Integers) -> None:
        """Move each cell onto the mean of the cells that have its name."""
        means = np.zeros((len(ALPHABET), HEIGHT, WIDTH), np.float32)
        for name in np.unique(names):
            means[name] = self.images[names == name].mean(axis=0)
        shifts = _best_shifts(self._blurred, means[names])
        large = np.minimum(self.areas() * 1.5, 1) ** 2 + 1e-3
        drift = np.zeros_like(shifts)
        for span in self.spans:
            at = self.columns[span] - self.columns[span[0]]
            values, weights = np.zeros((2, at[-1] + 1))
            for axis in (0, 1):
                values[at], weights[at] = shifts[span, axis], large[span]
                drift[span, axis] = smooth(values, weights, 4, 1.0)[at]
        # A small mark may be a speck, and must not be moved far to where a full stop would be.
        jitter = np.sqrt(np.average((shifts - drift) ** 2, axis=0, weights=large))
        limit = (1.5 + 2 * large[:, None]) * jitter
        shifts = drift + np.clip(shifts - drift, -limit, limit)
        self.images = windowed(resample(self._patches, shifts))


def _without_ghosts(strips: list[Strip]) -> list[Strip]:
    """Where the other side of the paper shows through, take that much ink off every row."""
    shares, peaks = [], []
    for strip in strips:
        cores = strip.patches()[strip.ink() > 0.3, MARGIN:-MARGIN, MARGIN:-MARGIN]
        large = (ndimage.uniform_filter(cores, (0, 3, 3)) > 0.05).sum(axis=(1, 2)) > 50
        darkest = cores[large].max(axis=(1, 2))
        peaks.append(darkest)
        shares.append(darkest / np.percentile(darkest, 90) if len(darkest) else darkest)
    faint = np.concatenate(shares) < 0.5
    if faint.sum() <= 0.12 * len(faint):
        return strips
    ghost = min(float(np.percentile(np.concatenate(peaks)[faint], 90)), 0.4)
    return [s._replace(image=np.maximum(s.image - ghost, 0) / (1 - ghost)) for s in strips]


def _evenly_dark(patches: Floats) -> Floats:
    """Darken faint characters. Small marks stay as they are, since they may be specks."""
    cores = ndimage.uniform_filter(patches[:, MARGIN:-MARGIN, MARGIN + 1 : -MARGIN - 1], (0, 2, 2))
    cores = np.sort(cores.reshape(len(cores), -1), axis=1)
    darkness = cores[:, -12:].mean(axis=1) + 1e-3
    area = (cores > darkness[:, None] / 2).sum(axis=1)
    gain = np.clip(np.median(darkness) / darkness, 0.8, 3) ** np.clip(area / 15 - 1, 0, 1)
    even: Floats = patches * (gain / max(np.median(darkness), 0.3))[:, None, None].astype("f4")
    return even


def _best_shifts(patches: Floats, images: Floats) -> Floats:
    """The (down, right) from its patch's middle at which each image matches best."""
    windows = np.lib.stride_tricks.sliding_window_view(patches, (HEIGHT, WIDTH), axis=(1, 2))
    matches = np.einsum("nyxij,nij->nyx", windows, images)
    span = matches.shape[1]
    steps = np.arange(span) - span // 2
    matches = matches / (matches.max(axis=(1, 2), keepdims=True) + 1e-6)
    matches -= 0.004 * (steps[:, None] ** 2 + steps**2)
    index = np.arange(len(patches))
    inner = matches[:, 1:-1, 1:-1].reshape(len(patches), -1)
    y, x = np.add(np.divmod(inner.argmax(axis=1), span - 2), 1)
    shifts = []
    for place, (dy, dx) in ((y, (1, 0)), (x, (0, 1))):
        before, here, after = (matches[index, y + k * dy, x + k * dx] for k in (-1, 0, 1))
        peak = (after - before) / (2 * np.maximum(2 * here - before - after, 1e-6))
        shifts.append(steps[place] + np.clip(peak, -0.8, 0.8))
    return np.stack(shifts, axis=1)
