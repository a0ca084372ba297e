"""Name the character in every cell, from templates, from the page's own shapes and from BASIC.

The first guess uses templates and language alone. Cells of one name then form shapes, which are
the page's own font. Each shape is named from all its uses together, and each cell is judged again
against the shapes. A few such rounds settle the page.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import softmax

from hpbasic.intake.pages.alphabet import BLANK, spell
from hpbasic.intake.pages.basic import is_basic
from hpbasic.intake.pages.cells import Cells
from hpbasic.intake.pages.context import expect
from hpbasic.intake.pages.grid import REGULAR, Strip
from hpbasic.intake.pages.ink import Floats, Integers
from hpbasic.intake.pages.naming import TEMPLATE_WEIGHT, judge, relative
from hpbasic.intake.pages.shapes import Grouping, group
from hpbasic.intake.pages.templates import likeness

_ROUNDS = 3
_STRANGE, _UNLIKE = 4.0, -13.0  # a cell that is past both is odd
_LARGE_BLOT = 0.5  # as a share of a character's area


class Reading(NamedTuple):
    """What was found in the cells that hold ink. Each array has an entry for each such cell."""

    rows: Integers
    columns: Integers
    cells: Floats
    names: Integers
    chances: Floats  # of each character
    odd: NDArray[np.bool_]  # whether it is blotted, or unlike every shape and template
    grouping: Grouping
    regular: list[bool]  # whether each row keeps to the pitch

    def cells_of(self, row: int) -> Integers:
        """The places of a row's cells in the arrays."""
        return np.flatnonzero(self.rows == row)

    def start(self, row: int) -> int:
        """The column of a row's first character."""
        return int(self.columns[self._printed(row)[0]])

    def text(self, row: int) -> str:
        cells = self._printed(row)
        return spell(self.columns[cells].tolist(), self.names[cells].tolist()).lstrip()

    def is_legible(self, row: int) -> bool:
        """Typeset text, handwriting and drawings are cut into cells that look like nothing."""
        cells = self._printed(row)
        unclear = self.odd[cells] | (self.chances[cells].max(axis=1) < 0.9)
        if is_basic(self.text(row)):
            return bool(unclear.mean() < 0.6)
        return bool(len(cells) and unclear.mean() < 0.3 and self.regular[row])

    def _printed(self, row: int) -> Integers:
        cells = self.cells_of(row)
        printed: Integers = cells[self.names[cells] != BLANK]
        return printed


def recognise(strips: list[Strip]) -> Reading:
    """Read rows that are printed in one font, or in a few."""
    cells = Cells(strips)
    looks = likeness(cells.images)
    evidence = TEMPLATE_WEIGHT * relative(looks)
    evidence[:, BLANK] = cells.blankness(looks)
    expected = expect(cells, evidence)
    strangeness: Floats = np.full(len(looks), np.inf)
    for turn in range(_ROUNDS):
        scores = evidence + expected
        if turn < 2:
            cells.align(scores[:, BLANK + 1 :].argmax(axis=1) + 1)
        if turn == 1:
            looks = likeness(cells.images)
        grouping = group(cells.images, scores.argmax(axis=1))
        if not len(grouping.counts):
            break
        evidence, strangeness = judge(cells, grouping, looks, expected)
        expected = expect(cells, evidence)
    chances = softmax(evidence + expected, axis=1)
    names = chances.argmax(axis=1)
    spoilt = (strangeness > _STRANGE) & ((looks.max(axis=1) < _UNLIKE) | cells.blotted())
    foreseen = softmax(expected, axis=1)[np.arange(len(names)), names] > 0.9  # as in a keyword
    odd = np.where(names == BLANK, cells.areas() > _LARGE_BLOT, spoilt & ~foreseen)
    grouping = group(cells.images, names)
    regular = [strip.regularity > REGULAR for strip in strips]
    return Reading(cells.rows, cells.columns, cells.images, names, chances, odd, grouping, regular)
