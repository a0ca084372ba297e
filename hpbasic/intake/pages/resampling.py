"""Move, scale and blur many cells at once, each by its own amount."""

from __future__ import annotations

import numpy as np

from hpbasic.intake.pages.grid import HEIGHT, WIDTH
from hpbasic.intake.pages.ink import Floats

_BLUR = 0.8  # pixels; enough to join a printer's dots into strokes


def blurring(places: Floats, size: int, blur: float) -> Floats:
    """The weights that sample `size` pixels at `places`, with a Gaussian blur."""
    away = (np.arange(size, dtype=np.float32) - places[..., None].astype(np.float32)) / blur
    weights: Floats = np.exp(-0.5 * np.minimum(away * away, 40))
    weights /= np.maximum(weights.sum(axis=-1, keepdims=True), np.float32(2 * blur))
    return weights


def resample(
    patches: Floats, shifts: Floats, blur: float = _BLUR, scales: Floats | None = None
) -> Floats:
    """Cut a cell from each patch, (down, right) of the patch's middle by its row of `shifts`."""
    weights = []
    for axis, length in enumerate((HEIGHT, WIDTH)):
        size = patches.shape[axis + 1]
        places = np.arange(length) - (length - 1) / 2
        if scales is not None:
            places = places * scales[:, axis, None]
        weights.append(blurring(places + shifts[:, axis, None] + (size - 1) / 2, size, blur))
    return weights[0] @ patches @ weights[1].transpose(0, 2, 1)
