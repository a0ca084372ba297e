"""Learn a listing's habitual faults from those of its lines that can be read in only one way."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from hpbasic.intake.entries import Entry
from hpbasic.intake.repair.lookalikes import Habits
from hpbasic.intake.repair.readings import Reading
from hpbasic.intake.repair.specks import is_double

_OFTEN = 2  # lines


def string_letters(entries: Iterable[Entry]) -> frozenset[str]:
    """The letters that name strings. One may be known only from a DIM with its `$` read as S."""
    letters = set()
    for entry in entries:
        text = entry.text.upper()
        letters.update(re.findall(r"([A-Z])S? *\$", text))
        if "DIM" in text:
            letters.update(re.findall(r"[ ,]([A-Z])S *[\[({] *[0-9]+ *[\])}]", text))
    return frozenset(letters)


def learn(habits: Habits, mended: Iterable[tuple[Entry, Reading]]) -> Habits:
    """Add to `habits` what recurs among these lines, each given with its best reading."""
    confusions: Counter[tuple[str, str]] = Counter()
    specks = doubles = 0
    for entry, reading in mended:
        text, kinds = entry.text, set()
        for edit in reading.edits:
            if not edit.new:
                kinds.add("double" if is_double(text, edit) else "speck")
            text = edit.applied(text)
        specks += "speck" in kinds
        doubles += "double" in kinds
        # Each of two marks such as a point and a comma is common, so their confusion tells little.
        confusions.update(
            {
                (edit.old, edit.new)
                for edit in reading.edits
                if len(edit.old) == len(edit.new) == 1 and edit.old not in '.,;"'
            }
        )
    return habits._replace(
        confusions=habits.confusions | {pair for pair, n in confusions.items() if n >= _OFTEN},
        has_specks=habits.has_specks or specks >= _OFTEN,
        has_doubling=habits.has_doubling or doubles >= _OFTEN,
    )
