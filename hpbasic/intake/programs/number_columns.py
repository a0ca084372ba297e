"""Join line numbers to their statements where an OCR program has made two columns of them.

Such a program gives all the numbers of a page first, one to a row, and then all the statements.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from hpbasic.intake.entries import head_of
from hpbasic.intake.programs.shapes import is_statement, starts_with_keyword

_SHORTEST = 2  # rows in a column
_MOSTLY = 0.7


class Columns(NamedTuple):
    """Rows are known by their index."""

    numbers: set[int]  # the rows of the numbers that were joined
    statements: dict[int, str]  # the number for each statement; empty if the scan has lost it


def join_columns(rows: Sequence[str]) -> Columns:
    """Pair each column of numbers with the column of statements below it, if they are as long."""
    found = Columns(set(), {})
    if sum(bool(re.fullmatch(r"\W*[0-9]+\W*", row[:100])) for row in rows) < _SHORTEST:
        return found
    filled = [index for index, row in enumerate(rows) if row.strip()]
    runs = [(kind, list(run)) for kind, run in groupby(filled, lambda index: _kind(rows[index]))]
    for (above, numbers), (below, statements) in pairwise(runs):
        if (above, below) != ("number", "other") or not _is_column([rows[n] for n in numbers]):
            continue
        paired, after = statements[: len(numbers)], statements[len(numbers) :]
        is_exact = len(paired) == len(numbers) and not (after and _is_code(rows[after[0]]))
        if is_exact and _are_statements([rows[index] for index in paired]):
            found.numbers.update(numbers)
            found.statements.update(zip(paired, (rows[n].strip() for n in numbers), strict=True))
    # Where one page was split like this, another may have lost its column of numbers altogether.
    for kind, run in runs if found.numbers else ():
        code = [index for index in run if kind == "other" and _is_code(rows[index])]
        if len(code) >= _SHORTEST and _are_statements([rows[index] for index in run]):
            for index in run[run.index(code[0]) : run.index(code[-1]) + 1]:
                found.statements.setdefault(index, "")
    return found


def _kind(row: str) -> str:
    if len(row) < 100 and len(row.split()) <= 2 and _number(row) is not None:
        return "number"
    head = head_of(row)
    return "line" if head and any(map(str.isdigit, head.digits)) else "other"


def _number(row: str) -> int | None:
    head = head_of(f"{row} END")
    is_alone = head and head.end > len(row.rstrip()) and any(map(str.isdigit, head.digits))
    return head.number if head and is_alone else None


def _is_column(rows: list[str]) -> bool:
    numbers = [_number(row) or 0 for row in rows]
    rising = sum(before < after for before, after in pairwise(numbers))
    return len(rows) >= _SHORTEST and rising >= _MOSTLY * (len(rows) - 1)


def _are_statements(rows: list[str]) -> bool:
    return sum(map(_is_code, rows)) >= _MOSTLY * len(rows)


def _is_code(row: str) -> bool:
    text = row.strip(" -.,'‘’\"_|")
    is_assignment = re.match(r"[^ ]{1,3}([\[({].*)? *=", text[:100])
    return (
        bool(is_assignment)
        or (text[:3].isupper() and starts_with_keyword(text))
        or is_statement(text)
    )
