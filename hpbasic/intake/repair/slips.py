"""Tell a person's slip from a scanner's misreading.

`A==3`, `2A` and `AB=2` each become valid if one character is taken for a look-alike, but whoever
typed them meant something else. Such a line is left to the machine's error and its hint, unless
the listing is known to be a scan.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from hpbasic.intake.entries import Entry, enter
from hpbasic.intake.repair.lookalikes import CLOSE, LIKE, REMOTE, Edit
from hpbasic.intake.repair.readings import Reading
from hpbasic.intake.repair.vocabulary import Vocabulary
from hpbasic.syntax.parsing.hints import is_foreign
from hpbasic.syntax.statements.catalog import keywords

_WORD = re.compile(r"[A-Za-z0-9$]+")


class Slips:
    """Judges the readings of one listing's refused lines."""

    def __init__(self, entries: Sequence[Entry], vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        codes = ("".join(entry.text.split('"')[::2]) for entry in entries if entry.refused)
        self._rows_with = Counter(word for code in codes for word in set(_WORD.findall(code)))

    def is_slip(self, entry: Entry, reading: Reading) -> bool:
        """Whether the line makes sense as it stands, or the reading is too far-fetched."""
        if is_foreign(entry.text) or any(edit.cost >= REMOTE for edit in reading.edits):
            return True
        text = entry.text
        for edit in reading.edits:
            if self._is_natural(entry._replace(text=text), edit, reading.entry.text):
                return True
            text = edit.applied(text)
        return False

    def _is_natural(self, entry: Entry, edit: Edit, mended: str) -> bool:
        text = entry.text
        seen, meant = _word_at(text, edit.column), _word_at(mended, edit.column).upper()
        if meant in keywords() or not edit.old:
            return False
        if not edit.new and edit.old in text[edit.column + 1 :][:1]:
            return edit.old not in "[]"  # A,,B and XX mean something in other languages.
        if len(seen) == 2 and seen[0] == seen[1].swapcase():
            return False  # Nobody names a variable xX.
        if not edit.new and edit.old.isupper() and seen.isalpha() and seen.isupper():
            return True
        if edit.old.isdigit() and re.fullmatch(r" *[0-9]+ +[0-9] *= *[A-Z][0-9]? *", text):
            return True  # 5=X is X=5 the wrong way round.
        if (
            edit.old.isalpha()
            and not edit.new.isalpha()
            and self._is_number_word(entry, edit, seen)
        ):
            return True
        if not re.fullmatch(r"[A-Z][0-9$]?", meant):
            return False
        if not self._vocabulary.mentions(meant):
            return edit.old.isascii()
        # A long name that is used consistently, beside the short name that it resembles.
        return seen.isalpha() and self._rows_with[seen] > 1 and self._vocabulary.sets(meant)

    def _is_number_word(self, entry: Entry, edit: Edit, word: str) -> bool:
        """Whether a letter that could be a digit is sooner a variable, as in `2S` or `DIM A[I]`."""
        if (
            edit.new.isdigit()
            and word.isalpha()
            and len(word) > 1
            and (word.isupper() or word.islower())
        ):
            return len(word) > 2 or self._rows_with[word] > 1 or edit.cost > CLOSE
        if not (self._vocabulary.sets(edit.old.upper()) or edit.cost > LIKE):
            return False
        if word == edit.old:
            return True
        product = Edit(edit.column, "", "*", 0).applied(entry.text)
        has_factor = re.fullmatch(r"(?!1[A-Za-z])[1-9][0-9]*[A-Za-z]", word)
        return bool(has_factor and enter(product, entry.origin).line)


def _word_at(text: str, column: int) -> str:
    words = (word for word in _WORD.finditer(text) if word.start() <= column <= word.end())
    return next((word[0] for word in words), "")
