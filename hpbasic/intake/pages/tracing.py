"""Trace the rows of print across a levelled page, however the paper bends."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from hpbasic.intake.pages.ink import CAPITAL, Floats

_STEP = CAPITAL  # rows are traced at this interval


def trace_rows(ink: Floats) -> list[Floats]:
    """For each row, the height of its middle at every x."""
    steps = ink.shape[1] // _STEP
    coarse = ink[:, : steps * _STEP].reshape(len(ink), steps, _STEP).mean(axis=2)
    # The root keeps a heavy stroke, such as a row of dashes, from outweighing a row of letters.
    coarse = np.sqrt(ndimage.uniform_filter1d(coarse, 3, axis=1) + 0.004)
    gap = np.full(CAPITAL // 5, -0.5 / (CAPITAL // 5))
    kernel = np.concatenate([gap, np.full(CAPITAL + 1, 1 / (CAPITAL + 1)), gap])
    response = ndimage.correlate1d(coarse, kernel, axis=0)
    peaks = (response == ndimage.maximum_filter1d(response, CAPITAL + 1, axis=0)) & (
        response > 0.03
    )
    if not peaks.any():
        return []
    usual = np.percentile(response[peaks], 80)
    chains = _chain(peaks & (response > 0.15 * usual), response / usual)
    points = []
    for chain in sorted(chains, key=lambda chain: -sum(point[2] for point in chain)):
        places, heights, strengths = np.array(chain).T
        if strengths.max() > 0.35 or np.sum(np.diff(places) == 1) >= 5:
            values, weights = np.zeros((2, steps))
            values[places.astype(int)], weights[places.astype(int)] = heights, strengths**3
            points.append((values, weights))
    rows: list[Floats] = []
    for (values, weights), bend in zip(points, _bends(points), strict=True):
        middle = bend + smooth(values - bend, weights, 6, 0.15 * CAPITAL)
        centre = int(weights.argmax())
        if all(abs(middle[centre] - other[centre]) > 0.9 * CAPITAL for other in rows):
            rows.append(middle)
    rows.sort(key=np.mean)
    x = np.arange(ink.shape[1]) / _STEP - 0.5
    return [np.interp(x, np.arange(steps), middle) for middle in rows]


def _bends(points: list[tuple[Floats, Floats]]) -> Floats:
    """How the paper bends around each row. Where a row is blank, it runs as its neighbours do."""
    curves = np.array([smooth(values, weights, 4, 0.3 * CAPITAL) for values, weights in points])
    support = ndimage.minimum_filter1d([np.minimum(weights, 0.5) for _, weights in points], 3)
    heights = curves.mean(axis=1)
    nearness = 1 / (1 + ((heights[:, None] - heights) / (5 * CAPITAL)) ** 2) ** 2
    slopes = nearness @ (np.gradient(curves, axis=1) * support) / (nearness @ support + 1e-3)
    bends: Floats = np.cumsum(slopes, axis=1)
    return bends


def _chain(peaks: np.ndarray, strength: Floats) -> list[list[tuple[int, int, float]]]:
    """Link peaks from left to right into chains of (step, height, strength)."""
    chains: list[list[tuple[int, int, float]]] = []
    heights, weights = np.zeros(0), np.zeros(0)
    last = 0
    for step, y in np.argwhere(peaks.T).tolist():
        weights, last = weights * 0.8 ** (step - last), step
        distances = abs(heights - y)
        near = np.flatnonzero(distances < 0.5 * CAPITAL)
        weight = float(strength[y, step]) ** 3
        if len(near):
            index = near[weights[near].argmax()]
            weights[index] += weight
            heights[index] += (y - heights[index]) * weight / (weights[index] + 0.3)
        else:
            index = len(chains)
            chains.append([])
            heights, weights = np.append(heights, y), np.append(weights, weight)
        chains[index].append((step, y, float(strength[y, step])))
    return chains


def smooth(values: Floats, weights: Floats, reach: float, tolerance: float) -> Floats:
    """A smooth curve through `values` that passes by those more than `tolerance` away."""
    curve = np.full(len(values), np.median(values[weights >= weights.max() / 2]))
    for slack in (3 * tolerance, 1.5 * tolerance, tolerance):
        trust = weights / (1 + ((values - curve) / slack) ** 2) ** 2
        near, total = ndimage.gaussian_filter1d([trust * values, trust], reach, mode="constant")
        overall = np.average(values, weights=trust)
        curve = (near + 1e-4 * overall) / (total + 1e-4)
    return curve
