"""Gather cells that look alike into shapes, and measure how well a cell fits a shape."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from hpbasic.intake.pages.alphabet import BLANK
from hpbasic.intake.pages.grid import HEIGHT, WIDTH
from hpbasic.intake.pages.ink import Floats, Integers

NO_SHAPE = -1

_NOISE = 0.15  # the share of black by which a pixel is expected to differ in other ways
_REACH = 2.2  # the furthest that a cell may be from its shape, where 1 is usual

# A cell's edges count for less, because its neighbours reach into them.
_WINDOW = np.outer(
    np.interp(np.arange(HEIGHT), (0, 3, HEIGHT - 4, HEIGHT - 1), (0.3, 1, 1, 0.3)),
    np.interp(np.arange(WIDTH), (0, 2, WIDTH - 3, WIDTH - 1), (0.3, 1, 1, 0.3)),
).astype(np.float32)


def windowed(cells: Floats) -> Floats:
    """The cells with their edges faded."""
    return cells * _WINDOW


class Shapes:
    """Mean images of characters, each with the ways in which its prints are expected to differ.

    A print may lie a little aside, and be fainter or bolder. `distances` charges little for such
    differences, and in full for any other (the tangent distance).
    """

    def __init__(self, images: Floats) -> None:
        self.images = images
        down, across = np.gradient(images, axis=(1, 2))
        bolder = np.hypot(down, across)
        ways = np.stack([0.6 * down, 0.6 * across, 0.2 * images, 0.4 * bolder], axis=1)
        ways = ways.reshape(len(images), 4, -1)
        overlaps = ways @ ways.transpose(0, 2, 1) + _NOISE**2 * np.eye(4, dtype=np.float32)
        self._ways = np.linalg.inv(np.linalg.cholesky(overlaps)) @ ways
        self._flat = images.reshape(len(images), -1)

    def distances(self, cells: Floats) -> Floats:
        """The squared distance from each cell to each shape."""
        flat = cells.reshape(len(cells), -1)
        distances: Floats = (flat**2).sum(axis=1)[:, None] - 2 * flat @ self._flat.T
        distances += (self._flat**2).sum(axis=1)
        for way in self._ways.transpose(1, 0, 2):
            distances -= (flat @ way.T - (way * self._flat).sum(axis=1)) ** 2
        return np.maximum(distances, 1e-4)


def size_of(cells: Floats) -> Floats:
    """What a cell's noise is proportional to: its amount of ink, and a little for the paper."""
    size: Floats = (cells**2).sum(axis=(1, 2)) + 15
    return size


def share_without_speck(cell: Floats, images: Floats) -> Floats:
    """How much of the cell's difference from each image remains if one speck is taken off it."""
    extra = ndimage.uniform_filter(np.maximum(cell - images, 0) ** 2, (0, 7, 7), mode="constant")
    share: Floats = 1 - 49 * extra.max(axis=(1, 2)) / (
        ((cell - images) ** 2).sum(axis=(1, 2)) + 1e-6
    )
    return share


class Grouping(NamedTuple):
    """The shapes of some cells."""

    shape_of: Integers  # for each cell; the largest shape comes first
    images: Floats
    counts: Integers
    noise: float  # the usual distance from a cell to its shape, over the cell's size


def group(cells: Floats, names: Integers) -> Grouping:
    """Divide the cells of each name into shapes. A cell that is like no other has no shape."""
    sizes = size_of(cells)
    named = [np.flatnonzero(names == name) for name in np.unique(names) if name != BLANK]
    spreads = [
        Shapes(cells[members].mean(axis=0)[None]).distances(cells[members])[:, 0]
        * (len(members) / (len(members) - 1))
        / sizes[members]
        for members in named
        if len(members) > 2
    ]
    noise = max(float(np.median(np.concatenate(spreads))) if spreads else 0.02, 0.002)
    groups = [
        found for members in named for found in _divide(cells, members, _REACH * noise * sizes)
    ]
    groups.sort(key=len, reverse=True)
    shape_of = np.full(len(cells), NO_SHAPE)
    for number, members in enumerate(groups):
        shape_of[members] = number
    images = np.array([cells[members].mean(axis=0) for members in groups], np.float32)
    return Grouping(
        shape_of, images.reshape(-1, HEIGHT, WIDTH), np.array([*map(len, groups)], int), noise
    )


def _divide(cells: Floats, members: Integers, reach: Floats) -> list[Integers]:
    """Repeatedly take away the cells around the one that has most neighbours."""
    groups = []
    while len(members) > 1:
        seeds = members[:: len(members) // 24 + 1]
        # Two prints differ by the noise of both, so they may be further apart than from a mean.
        near = Shapes(cells[seeds]).distances(cells[members]) < 1.3 * reach[members, None]
        inside = near[:, near.sum(axis=0).argmax()]
        if inside.sum() < 2:
            break
        mean = Shapes(cells[members[inside]].mean(axis=0)[None])
        inside |= mean.distances(cells[members])[:, 0] < reach[members]
        groups.append(members[inside])
        members = members[~inside]
    return groups
