"""What the rest of a listing leads one to expect in each cell."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise
from string import ascii_lowercase, ascii_uppercase

import numpy as np
from scipy.special import softmax

from hpbasic.intake.pages.alphabet import ALPHABET, BLANK, codes, spell
from hpbasic.intake.pages.cells import Cells
from hpbasic.intake.pages.ink import Floats, Integers
from hpbasic.intake.pages.language import expectations

_IN_STEP = 4.0  # the evidence for a line number that goes on in the listing's usual step


def expect(cells: Cells, evidence: Floats) -> Floats:
    """The logarithm of the chance of each character in each cell, going by all other cells."""
    likelihoods = softmax(evidence, axis=1)
    uses = np.bincount(evidence.argmax(axis=1), minlength=len(ALPHABET))
    lower, upper = (uses[codes(case)].sum() for case in (ascii_lowercase, ascii_uppercase))
    places = [cells.columns[span] - cells.columns[span[0]] + 1 for span in cells.spans]
    rows = []
    for span, at in zip(cells.spans, places, strict=True):
        row = np.full((at[-1] + 2, len(ALPHABET)), 1e-7, np.float32)
        row[:, BLANK] = 1
        row[at] = likelihoods[span]
        rows.append(row)
    # Keywords are in lower case only where nearly everything is.
    found = expectations(rows, lower_case=max((lower / (lower + upper + 1)) ** 3, 0.001))
    chances = np.concatenate([row[at] for row, at in zip(found, places, strict=True)])
    expected: Floats = np.log(chances + 1e-12)
    _favour_steps(cells, (evidence + expected).argmax(axis=1), expected)
    return expected


def _favour_steps(cells: Cells, names: Integers, expected: Floats) -> None:
    """Between lines 210 and 230 of a listing that counts in tens, expect line 220."""
    lines = []
    for span in cells.spans:
        if match := re.match(r" *(\S{1,5}) +\S", spell(cells.columns[span], names[span])):
            lines.append((span, match.end(1), int(match[1]) if match[1].isdigit() else -1))
    numbers = [number for *_, number in lines]
    steps = Counter(after - before for before, after in pairwise(numbers) if after > before > 0)
    for step, _ in steps.most_common(1):
        for before, (span, end, _), after in zip(numbers, lines[1:], numbers[2:], strict=False):
            if before > 0 and after == before + 2 * step:
                digits = codes(str(before + step))
                for column, digit in enumerate(digits, end - len(digits)):
                    expected[span[cells.columns[span] == column], digit] += _IN_STEP
