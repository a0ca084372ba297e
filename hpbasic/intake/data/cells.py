"""Tells what one cell holds: a number, a gap, a name or a unit."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from hpbasic.intake.text.typography import BLANKS, DASHES

NUMBER = re.compile(r"[-+]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:E[-+]?[0-9]++)?")
# The whole part, the mark between its groups of three digits, and the fraction.
GROUPED = re.compile(
    r"([-+]?[1-9][0-9]{0,2}([ ',.])[0-9]{3}(?:\2[0-9]{3})*+)(?:(?!\2)[.,]([0-9]++))?"
)
DITTO_MARKS = ('"', "”", "“", "„", "〃", "''", '-"-')

_PLAIN = str.maketrans(
    dict.fromkeys(BLANKS, " ")
    | dict.fromkeys(DASHES, "-")
    | dict(zip("０１２３４５６７８９．，＋dDe’", "0123456789.,+EEE'", strict=True))
    | dict.fromkeys("\u200b\u200e\u200f")
)
_MISSING = r"(?i)|[-+]?nan|na|n/a|n\.a\.?|#n/?[av]|<na>|nat|null|none|missing|[-–—−.?]|---?"
_NOT_A_NAME = (
    r"(?i)[-+]?inf(inity)?|n\.?d\.?|bdl|[<>≤≥] *lo[dq]|#[A-Z/0]+[!?]|err:\d+|true|false"
    r"|[-+<>≤≥~≈=±$€£¥(*.,\s]*+\d.*"
)
_UNIT = (
    r"-*|.*[][()/%°^·²³].*|[pnµμumcdhkMG]?"
    r"([msglLAVWJNKCFSTMHΩ]|Hz|Pa|mol|bar|eV|[oO]hms?|rad|Wh|cal|Bq|Gy|Sv|B)[23]?"
    r"|(?i:min|h|hr|d|y|yr|sec|deg ?[CF]?|pp[mbt]v?|psi|atm|torr|in|ft|lbs?|rpm|cps|a\.?u\.?|pct"
    r"|(second|minute|hour|day|month|year|count|volt|amp|met[er]{2}|gram|degree|unit)s?"
    r"|kelvin|celsius|percent|usd|eur|[$€£])"
)


class Doubt(Exception):
    """A row or a cell cannot be read safely. The message says why."""

    def __init__(self, problem: str, hint: str = "") -> None:
        super().__init__(problem)
        self.hint = hint


def plain(cell: str) -> str:
    """The cell with ordinary digits, signs and blanks, and with E for any exponent's letter."""
    if NUMBER.fullmatch(cell):
        return cell
    text = cell.translate(_PLAIN).strip()
    return text[1:-1] if text[:1] == text[-1:] == "'" else text


@lru_cache(maxsize=1024)
def is_numeric(cell: str) -> bool:
    """Whether the cell is a number in the notation of some country."""
    if NUMBER.fullmatch(cell):
        return True
    text = plain(cell)
    if text.endswith(","):
        return False
    return bool(NUMBER.fullmatch(text.replace(",", ".")) or GROUPED.fullmatch(text))


def is_missing(cell: str) -> bool:
    """Whether the cell is empty or says that it has no value. `Na` is sodium."""
    return cell != "Na" and bool(re.fullmatch(_MISSING, cell.strip()))


def is_name(cell: str) -> bool:
    """Whether the cell could head a column, unlike `<0.5`, `NaN` or a number with a slip in it."""
    if re.match(r"[0-9][0-9^*.]*+(/[^\W\d]|[^\W\d]{3})", cell):  # 1000/T and 2theta are names.
        return True
    return not (is_missing(cell) or is_numeric(cell) or re.fullmatch(_NOT_A_NAME, cell))


def is_unit(cell: str) -> bool:
    """Whether the cell could stand in a row of units under a header."""
    if cell and not cell.startswith("-") and not is_name(cell) and not cell.startswith("1/"):
        return False
    if re.match(r"\w[\w ]*+[([]", cell):  # `time (s)` is a name with its unit.
        return False
    return not is_numeric(cell) and all(re.fullmatch(_UNIT, part) for part in _unit_parts(cell))


def _unit_parts(cell: str) -> list[str]:
    return [cell] if re.search(r"[][()/°]", cell) else cell.split()


def name_and_unit(heading: str) -> tuple[str, str]:
    """Split `time (s)` or `time [s]` into `time` and `s`."""
    found = re.fullmatch(r"([^([]+)(?:\((.*)\)|\[(.*)\])", heading.strip())
    return (found[1].strip(), (found[2] or found[3] or "").strip()) if found else (heading, "")


def has_split_thousands(cells: Sequence[str]) -> bool:
    """Whether two neighbouring cells may be one number, such as the 1 and 234 of 1,234."""
    return any(
        re.fullmatch(r"[-+]?[1-9]\d{0,2}", left) and re.fullmatch(r"\d{3}([.,]\d+)?", right)
        for left, right in pairwise(cells)
    )


def without_padding(cells: list[str]) -> list[str]:
    """The cells up to the last that is filled."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]
