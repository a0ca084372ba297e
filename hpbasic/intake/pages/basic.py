"""What the grammar says about rows of text: which are BASIC, and which the machine accepts."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache

from hpbasic.errors import HpBasicError
from hpbasic.intake.text.typography import typed
from hpbasic.syntax.parsing.parser import parse_line
from hpbasic.syntax.statements.catalog import statements_by_keyword


@cache
def _statement() -> re.Pattern[str]:
    words = "|".join(word for word in statements_by_keyword() if word[:1].isalpha())
    assignment = r"[A-Z][A-Z0-9]{0,7}[$%]? ?([(\[][^=]{1,20})?="
    return re.compile(
        rf"(?i) *([0-9]{{1,5}}) *(({words}|GO TO|ON|POKE)(?![A-Z]{{3}})|{assignment})"
    )


def is_basic(text: str) -> bool:
    """Whether a row starts as a numbered line of some BASIC does, and is not a sentence."""
    start = _statement().match(text)
    return start is not None and not (start[2].istitle() and start[2][1:2].islower())


def line_number(text: str) -> int | None:
    """The number that a row starts with, if a word follows it."""
    match = re.match(r" *([0-9]{1,5})( +[A-Za-z]|[A-Z]{2})", text)
    return int(match[1]) if match else None


def is_accepted(text: str) -> bool:
    """Whether the HP 9830 takes this as a line of a program."""
    try:
        return not isinstance(parse_line(typed(text)), int)
    except HpBasicError:
        return False


def holds_listing(rows: Sequence[str]) -> bool:
    """Whether these rows of a page include a listing, or the end of one."""
    lines = [row for row in rows if is_basic(row)]
    if len(lines) >= max(3, len(rows) / 15):
        return True
    return any(is_accepted(line) and (line.isupper() or len(rows) < 9) for line in lines)
