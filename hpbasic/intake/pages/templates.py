"""Judge what character a cell looks like, whatever its font.

A cell is described by the directions of its edges. Linear discriminant analysis of the templates
then gives the measure in which one character's fonts lie close together and different characters
lie far apart.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from hpbasic.intake.pages.alphabet import ALPHABET, BLANK
from hpbasic.intake.pages.dots import drawings
from hpbasic.intake.pages.grid import BASELINE, HEIGHT, TOP, WIDTH
from hpbasic.intake.pages.ink import Floats, Integers
from hpbasic.intake.pages.resampling import blurring, resample

TYPEFACES = Path(__file__).with_name("typefaces.png")

_VARIANTS = 3  # of each template: thin, medium and bold
_DIMENSIONS = 60
_CHUNK = 256  # cells that are worked on at once
_ZONE = 1.5  # the radius of a zone, in pixels
_SHRINKAGE = 0.3  # allows for ways of differing that no template shows
# The log-likelihood falls with the logarithm of the distance, as in Student's distribution. So a
# cell that is far from every template is not sure of any.
_SHARPNESS, _FLOOR = 16.0, 0.1


class _Model(NamedTuple):
    projection: Floats
    points: Floats  # the projected templates, sorted by name
    starts: Integers  # where each name's points start


def likeness(cells: Floats) -> Floats:
    """For each cell, the log-likelihood of each character, up to a constant. Blank has none."""
    model = _model()
    lengths = (model.points**2).sum(axis=1)
    scores = np.full((len(cells), len(ALPHABET)), -1e3, np.float32)
    for start in range(0, len(cells), _CHUNK):
        points = _features(cells[start : start + _CHUNK]) @ model.projection
        distances = lengths[:, None] - 2 * model.points @ points.T + (points**2).sum(axis=1)
        nearest = np.minimum.reduceat(distances, model.starts).T
        scores[start : start + _CHUNK, BLANK + 1 :] = -_SHARPNESS * np.log(
            nearest / _DIMENSIONS + _FLOOR
        )
    return scores


@cache
def _model() -> _Model:
    images, names = _templates()
    random = np.random.default_rng(0)
    order = np.argsort(names, kind="stable").repeat(_VARIANTS)
    names, count = names[order], len(order)
    weights = np.resize(np.array([0.55, 0.4, 0.25], np.float32), count)
    features = []
    for part in np.array_split(np.arange(count), count // _CHUNK):
        shifts = random.normal(0, (0.5, 0.3), (len(part), 2))
        scales = random.normal(1, (0.025, 0.07), (len(part), 2))
        varied = resample(images[order[part]], shifts, 0.8, scales)
        varied /= varied.max(axis=(1, 2), keepdims=True)
        varied = np.clip((varied - weights[part, None, None]) * 2.5 + 0.5, 0, 1)
        features.append(_features(resample(varied, 0 * shifts)))
    points = np.concatenate(features)
    starts = np.flatnonzero(np.diff(names, prepend=-1))
    sizes = np.diff(starts, append=count)
    means = np.add.reduceat(points, starts) / sizes[:, None]
    within = np.cov(points - means.repeat(sizes, axis=0), rowvar=False)
    spreads, axes = np.linalg.eigh(within)
    whitening = axes / np.sqrt(spreads + _SHRINKAGE * spreads.mean())
    _, _, directions = np.linalg.svd((means - means.mean(axis=0)) @ whitening, full_matrices=False)
    projection = (whitening @ directions[:_DIMENSIONS].T).astype(np.float32)
    return _Model(projection, points @ projection, starts)


def _templates() -> tuple[Floats, Integers]:
    """The image and the name of every template."""
    with Image.open(TYPEFACES) as file:
        sheet = np.asarray(file, np.float32) / 255
    fonts = sheet.reshape(-1, HEIGHT, len(ALPHABET) - 1, WIDTH).transpose(0, 2, 1, 3)
    present = fonts.any(axis=(2, 3))
    images, names = list(fonts[present]), (np.nonzero(present)[1] + 1).tolist()
    y, x = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    step = (BASELINE - TOP) / 7
    for drawing in drawings():
        across, down = np.array(drawing.dots).T[:, :, None, None]
        away = np.hypot(x - WIDTH / 2 - (across - 2) * 2.35, y - TOP - (down + 0.5) * step)
        images += [np.clip(1.9 - away.min(axis=0), 0, 1)] * 2
        names += [ALPHABET.index(drawing.name)] * 2
    return np.array(images, np.float32), np.array(names)


def _features(cells: Floats) -> Floats:
    """How much edge faces each of eight ways, in each of 7 by 5 overlapping zones."""
    columns = cells.sum(axis=1) + 1e-4
    centres = columns @ (np.arange(WIDTH) - (WIDTH - 1) / 2) / columns.sum(axis=1)
    cells = resample(cells, np.stack([0 * centres, 0.7 * centres], axis=1), 0.4)
    padded = np.pad(cells, ((0, 0), (1, 1), (1, 1)))
    dx, dy = padded[:, 1:-1, 2:] - padded[:, 1:-1, :-2], padded[:, 2:, 1:-1] - padded[:, :-2, 1:-1]
    straight = [dx - abs(dy), -dx - abs(dy), dy - abs(dx), -dy - abs(dx)]
    slanting = [1.4 * np.minimum(a, b) for a in (dx, -dx) for b in (dy, -dy)]
    planes = np.maximum(np.stack([*straight, *slanting, 0.5 * cells], axis=1), 0)
    down = blurring(np.linspace(2, HEIGHT - 3, 7), HEIGHT, _ZONE * 1.2)
    across = blurring(np.linspace(1.5, WIDTH - 2.5, 5), WIDTH, _ZONE)
    zones = np.sqrt(down @ (planes.reshape(-1, WIDTH) @ across.T).reshape(-1, HEIGHT, 5) + 1e-3)
    zones = zones.reshape(len(cells), -1)
    features: Floats = zones / np.linalg.norm(zones, axis=1, keepdims=True)
    return features
