"""The text that a PDF page holds, put back into printed rows."""

from __future__ import annotations

import math
import re
from collections import Counter
from statistics import median
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from hpbasic.intake.pages.basic import is_basic

_WIDEST_GAP = 200  # spaces


class TextLayer(NamedTuple):
    """`typeset` text is what the page shows. Other text is an OCR program's guess at a picture."""

    rows: list[str]
    typeset: bool
    pictured: bool  # whether the page holds a picture

    @property
    def legible(self) -> bool:
        """A font may give its characters private codes, which come out as nonsense."""
        text = " ".join(self.rows)
        strange = sum(not character.isprintable() or character == "\ufffd" for character in text)
        words = re.search(r"(?i)\b(the|and|of|is|for)\b", text) or any(map(is_basic, self.rows))
        return bool(words) and strange <= len(text) / 100


class _Letter(NamedTuple):
    left: float
    right: float
    middle: float  # measured downwards
    height: float
    text: str
    spaced: bool  # whether the file has a space before it


def read_layer(page: Any) -> TextLayer:
    """`page` is a page of pypdfium2."""
    width, height = page.get_size()
    shown = hidden = 0
    pictured = False
    for part in page.get_objects():
        if part.type == pdfium.FPDF_PAGEOBJ_IMAGE:
            left, bottom, right, top = part.get_bounds()
            pictured = True
            if (right - left) * (top - bottom) > width * height / 2:  # it covers what came before
                shown, hidden = 0, hidden + shown
        elif part.type == pdfium.FPDF_PAGEOBJ_TEXT:
            mode = pdfium.FPDFTextObj_GetTextRenderMode(part)
            hidden += mode == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
            shown += mode != pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
    columns = _columns(_letters(page))
    rows = [_spell(row) for letters in columns for row in _rows(letters)]
    return TextLayer(rows, shown > hidden, pictured)


def _letters(page: Any) -> list[_Letter]:
    """The page's characters, placed as if its text ran from left to right."""
    text = page.get_textpage()
    found, spaced = [], False
    for index in range(text.count_chars()):
        code = pdfium.FPDFText_GetUnicode(text, index)
        character = chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd"
        if pdfium.FPDFText_IsHyphen(text, index):  # a dash that ends a row has a code of its own
            character = "-"
        if not character.isspace():
            turns = round(pdfium.FPDFText_GetCharAngle(text, index) / (math.pi / 2)) % 4
            found.append((turns, text.get_charbox(index, loose=True), character, spaced))
        spaced = character == " "
    text.close()
    letters = []
    for usual, _ in Counter(turns for turns, *_ in found).most_common(1):
        for turns, (left, bottom, right, top), character, spaced in found:
            if turns == usual:
                for _ in range(turns):
                    left, bottom, right, top = -top, left, -bottom, right
                middle = -(top + bottom) / 2
                letters.append(_Letter(left, right, middle, top - bottom, character, spaced))
    return letters


def _columns(letters: list[_Letter]) -> list[list[_Letter]]:
    """Divide the page at each upright gap that has numbered lines of BASIC on its right."""
    rows = _rows(letters)
    starts: Counter[int] = Counter()
    for row in rows:
        for index in range(1, len(row)):
            gap = row[index].left - row[index - 1].right
            if gap > 0.8 * row[index].height and is_basic(_spell(row[index : index + 16])):
                starts[math.floor(row[index].left)] += 1
    if starts.total() >= 3:
        for edge in sorted(starts):
            crossing = sum(letter.left < edge - 1 and letter.right > edge - 4 for letter in letters)
            if crossing <= max(len(rows) / 20, 1):
                left = [letter for letter in letters if letter.left < edge]
                return [left, *_columns([letter for letter in letters if letter.left >= edge])]
    return [letters]


def _rows(letters: list[_Letter]) -> list[list[_Letter]]:
    rows: list[list[_Letter]] = []
    for letter in sorted(letters, key=lambda letter: letter.middle):
        if not rows or letter.middle - rows[-1][0].middle > 0.5 * letter.height:
            rows.append([])
        rows[-1].append(letter)
    return [sorted(row, key=lambda letter: letter.left) for row in rows]


def _spell(row: list[_Letter]) -> str:
    """Files seldom keep runs of spaces, so they are counted from the gaps."""
    width = max(median(letter.right - letter.left for letter in row), 0.01)
    text, end = [], row[0].left
    for letter in row:
        gap = (letter.left - end) / width
        text += [" " * min(max(round(gap), letter.spaced and gap > 0.1), _WIDEST_GAP), letter.text]
        end = letter.right
    return "".join(text)
