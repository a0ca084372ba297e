"""Name the shapes, and weigh each cell against them.

Evidence is always the natural logarithm of a likelihood, so that separate pieces add up.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from hpbasic.intake.pages.alphabet import ALPHABET, BLANK, TWINS, codes
from hpbasic.intake.pages.cells import Cells
from hpbasic.intake.pages.ink import Floats
from hpbasic.intake.pages.shapes import NO_SHAPE, Grouping, Shapes, share_without_speck, size_of
from hpbasic.intake.pages.templates import likeness

TEMPLATE_WEIGHT = 0.5  # for one cell; the mean image of a shape is cleaner, and counts in full

_SHARPNESS, _FLOOR = 8.0, 0.5  # as for templates, but of the distance to a shape
_NEW_DISTANCE = 3.0  # further than this from every shape, a cell may well be a new character
_NEW_COST = 2.0  # of being the first of its kind
_TAKEN_COST = 3.0  # and more, if other cells already have the name and look different
_NEW_WEIGHT = 0.75  # of the templates, for such a cell
_SPECK_COST = 3.0  # of having a speck on top
_TEMPER = 0.8  # how quickly a damaged cell's evidence is discounted
_LANGUAGE_WEIGHT = 1.5
_KINSHIP = 3.0  # how strongly a shape is drawn to the name of a similar one


class Judgement(NamedTuple):
    """What the shapes say about the cells."""

    evidence: Floats  # for each character in each cell
    strangeness: Floats  # each cell's distance to the nearest shape, where 1 is usual


def judge(cells: Cells, grouping: Grouping, looks: Floats, expected: Floats) -> Judgement:
    """`looks` is each cell's likeness to templates, and `expected` what the language expects."""
    shapes, counts = Shapes(grouping.images), grouping.counts
    shape_looks = relative(likeness(grouping.images))
    names = _name_shapes(grouping, shapes, shape_looks, expected)
    distances = shapes.distances(cells.images) / (grouping.noise * size_of(cells.images))[:, None]
    # A cell must not vouch for itself, so its own shape is taken as it would be without it.
    members = np.flatnonzero(grouping.shape_of != NO_SHAPE)
    own = grouping.shape_of[members]
    distances[members, own] *= (counts[own] / (counts[own] - 1)) ** 2
    distances /= 1 + 0.5 / counts
    taken = np.minimum(counts @ names / 5, 1)  # whether each name has a shape
    fits = _fit(distances)
    # A speck may explain a cell that fits no shape, unless it looks like a new character.
    specked = np.flatnonzero((distances.min(axis=1) > 4) & (taken[looks.argmax(axis=1)] > 0.5))
    for cell in specked:
        near = np.argsort(distances[cell])[:8]
        rest = distances[cell, near] * share_without_speck(cells.images[cell], shapes.images[near])
        fits[cell, near] = np.logaddexp(fits[cell, near], _fit(rest) - _SPECK_COST)
    fits += 2 * np.log(counts / (counts + 10.0))  # a small shape may be an accident

    best = fits.max(axis=1, keepdims=True)
    known = np.log(np.exp(fits - best) @ names + 1e-30) + best
    # Templates speak against a name only as far as they like this cell less than its shapes.
    usual = counts @ (names * shape_looks) / (counts @ names + 1e-9)
    known += TEMPLATE_WEIGHT * np.minimum(relative(looks) - usual, 0)
    # The cell may also be the first of its kind, more probably so if its name has no shape yet.
    base = np.minimum(best + _NEW_COST + _TAKEN_COST, 0)
    new = base - _NEW_COST - _TAKEN_COST * taken + _NEW_WEIGHT * relative(looks)
    evidence = np.logaddexp(known, new) - base

    # A cell that is far from the shape of the character it seems to be is blotted or broken.
    strangeness = distances.min(axis=1)
    seen = np.minimum(counts @ names / 2, 1)[evidence.argmax(axis=1)]
    damage = seen * np.log(np.maximum(strangeness / 5, 1))
    evidence /= 1 + _TEMPER * damage[:, None]
    evidence[:, BLANK] = cells.blankness(looks)
    return Judgement(evidence, strangeness)


def _fit(distances: Floats) -> Floats:
    fits: Floats = _SHARPNESS * np.log((_NEW_DISTANCE + _FLOOR) / (distances + _FLOOR))
    return fits


def relative(evidence: Floats) -> Floats:
    """The same evidence, with the best character of each row at 0."""
    shifted: Floats = evidence - evidence.max(axis=1, keepdims=True)
    return shifted


def _name_shapes(grouping: Grouping, shapes: Shapes, looks: Floats, expected: Floats) -> Floats:
    """The chance of each name for each shape, from its looks, its uses and the other shapes."""
    counts, members = grouping.counts, grouping.shape_of != NO_SHAPE
    votes = np.zeros_like(looks)
    np.add.at(votes, grouping.shape_of[members], np.maximum(relative(expected)[members], -9))
    # A listing repeats itself, so many uses of a shape are not that many independent votes.
    scores = looks + votes * np.minimum(_LANGUAGE_WEIGHT / np.sqrt(counts), 1)[:, None]
    apart = shapes.distances(grouping.images) / (grouping.noise * size_of(grouping.images))[:, None]
    apart = apart / (0.6 + 1 / counts + 1 / counts[:, None])
    kinship = np.clip(-_KINSHIP * np.log(apart / 1.5), -5, 8)
    # A shape is drawn to the name of a larger one that it resembles, and kept from other names.
    names = np.zeros(len(counts), int)
    for shape in range(len(counts)):
        pull = np.full(len(ALPHABET), -np.inf)
        np.maximum.at(pull, names[:shape], kinship[shape, :shape])
        pull[np.isinf(pull)] = 0
        for pair in map(codes, TWINS):
            if pull.argmax() in pair:
                pull[pair] = np.maximum(pull[pair], pull.max() - 3)
        scores[shape] += pull
        names[shape] = scores[shape].argmax()
    chances: Floats = softmax(scores, axis=1)
    return chances
