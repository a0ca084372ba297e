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
_GIVEN_VALUES = re.compile(r"(?i) *[0-9]+ +(?:(?:INPUT|READ|DIM) (.*)|(?:LET |FOR )?([^=]*)=)")


class Slips:
    """Judges the readings of one listing's refused lines."""

    def __init__(self, entries: Sequence[Entry], vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        codes = [_code(entry) for entry in entries if entry.refused]
        self._rows_with = Counter(word for code in codes for word in set(_WORD.findall(code)))
        # A word such as S11 that one line sets and another uses is a name, and no misread 511.
        given = {name for code in codes for name in _long_names_set_in(code)}
        self._long_names = {name for name in given if self._rows_with[name] > 1}

    def is_slip(self, entry: Entry, reading: Reading) -> bool:
        """Whether the line makes sense as it stands, or the reading is too far-fetched."""
        if is_foreign(entry.text) or any(edit.cost >= REMOTE for edit in reading.edits):
            return True
        if self._long_names.intersection(_WORD.findall(_code(entry))):
            return True
        text = entry.text
        for edit in reading.edits:
            if self._is_natural(entry._replace(text=text), edit, reading.entry.text):
                return True
            text = edit.applied(text)
        return False

    def _is_natural(self, entry: Entry, edit: Edit, mended: str) -> bool:
        """Whether what this edit changes may be just what a person meant to type."""
        text = entry.text
        seen, meant = _word_at(text, edit.column), _word_at(mended, edit.column).upper()
        if meant in keywords() or not edit.old or re.match(" *[0-9]+ *FORMAT", mended):
            return False
        if not edit.new and edit.old in text[edit.column + 1 :][:1]:
            return edit.old not in "[]"  # A,,B and XX mean something in other languages.
        if len(seen) == 2 and seen[0] == seen[1].swapcase():
            return False  # Nobody names a variable xX.
        if edit.old.isdigit() and re.fullmatch(r" *[0-9]+ +[0-9] *= *[A-Z][0-9]? *", text):
            return True  # 5=X is X=5 the wrong way round.
        is_before_bracket = seen.isdigit() and text.startswith("(", edit.column + 1)
        if is_before_bracket and _is_factor(entry, edit.column + 1):
            return True  # 5(X+1) is a product, and no element of S.
        return self._is_word(edit, seen, meant) or self._is_variable(entry, edit, seen)

    def _is_word(self, edit: Edit, seen: str, meant: str) -> bool:
        """Whether the edit would turn a word or a long name into a number or a short name."""
        is_repeated = seen.isalpha() and self._rows_with[seen] > 1
        if len(seen) > 1 and seen.isalpha() and (seen.isupper() or seen.islower()):
            if not edit.new and edit.old.isalpha():
                return True
            if meant.isdigit():  # Only a short and close one, such as IO, passes for a number.
                return len(seen) > 2 or is_repeated or edit.cost > CLOSE
        if not re.fullmatch(r"[A-Z][0-9$]?", meant):
            return False
        if not self._vocabulary.mentions(meant):
            return edit.old.isascii()
        return is_repeated and self._vocabulary.sets(meant)  # SI and S1 are then two variables.

    def _is_variable(self, entry: Entry, edit: Edit, seen: str) -> bool:
        """Whether a letter that could be a digit is sooner a variable, as in `2S` or `DIM A[I]`."""
        is_likely = self._vocabulary.sets(edit.old.upper()) or edit.cost > LIKE
        if not (edit.old.isalpha() and is_likely) or edit.new.isalpha():
            return False
        if seen == edit.old:
            return True
        # Nobody writes 1S or 05S for a product, so those are sooner 15 and 055.
        number = re.search(r"(?<![\w.])[\d.]+$", entry.text[: edit.column])
        is_usual = number and (not edit.new or re.match(r"\d*\.|[2-9]|1\d", number[0]))
        return bool(is_usual) and seen.endswith(edit.old) and _is_factor(entry, edit.column)


def _code(entry: Entry) -> str:
    """The line without its quoted texts."""
    return "".join(entry.text.split('"')[::2])


def _long_names_set_in(code: str) -> list[str]:
    found = _GIVEN_VALUES.match(code)
    targets = re.sub(r"[(\[].*?[)\]]", "", found[1] or found[2] or "") if found else ""
    return re.findall(r"(?:^|,) *([A-Za-z][A-Za-z0-9]{2,}) *(?=,|$)", targets)


def _is_factor(entry: Entry, column: int) -> bool:
    """Whether the machine would accept the line with a `*` put in at this column."""
    product = Edit(column, "", "*", 0).applied(entry.text)
    return bool(enter(product, entry.origin, hints=False).line)


def _word_at(text: str, column: int) -> str:
    words = (word for word in _WORD.finditer(text) if word.start() <= column <= word.end())
    return next((word[0] for word in words), "")
