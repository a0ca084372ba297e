"""Check recognised rows against the grammar, and say why a row may be wrong."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from hpbasic.intake.pages.basic import is_accepted, is_basic, line_number
from hpbasic.intake.pages.results import Row

SURE = 0.96  # a character with a smaller chance of being right makes its row doubtful

_LEAST_ACCEPTED = 0.7  # of the lines, for a listing to count as written for the HP 9830


@dataclass(slots=True)
class Mark:
    """A recognised character, or a blank that may be one."""

    column: int
    name: str
    chance: float
    rivals: tuple[tuple[str, float], ...]  # other names, with their chances
    odd: bool  # whether it is blotted, or unlike every shape and template
    shape: int = 0


class Draft(NamedTuple):
    """A row before it is checked. One that is not legible has only its text, and no marks."""

    page: int
    top: float  # how far down the page it is, in rows
    text: str
    indent: int
    marks: list[Mark]
    legible: bool
    picture: bytes


def finish(drafts: list[Draft]) -> list[Row]:
    """The rows, each with the first reason to doubt it."""
    texts = [_spell(draft.marks) if draft.legible else draft.text for draft in drafts]
    accepted = [is_accepted(text) for text in texts]
    native = sum(accepted) >= _LEAST_ACCEPTED * sum(map(is_basic, texts))
    rows = []
    for index, draft in enumerate(drafts):
        reasons = [] if draft.legible else ["it is not printed like the rest of the listing"]
        if native and not accepted[index]:
            reasons += _refusal(draft, texts, index)
        reasons += _doubts(draft.marks, by_grammar=native and accepted[index])
        text = _spell(draft.marks) if draft.legible else draft.text
        indent = 0 if line_number(text) is not None else draft.indent
        rows.append(
            Row(draft.page, " " * indent + text, reasons[0] if reasons else "", draft.picture)
        )
    return [row for row in _without_gaps(_in_order(rows), drafts) if row.text.strip()]


def _spell(marks: list[Mark], changed: Mark | None = None, name: str = "") -> str:
    """The text of a row, perhaps with another name for one mark."""
    letters = [" "] * (marks[-1].column + 1)
    for mark in marks:
        letters[mark.column] = name if mark is changed else mark.name
    return "".join(letters).strip()


def _refusal(draft: Draft, texts: list[str], index: int) -> Iterator[str]:
    """Why a row that the machine refuses is doubtful. A rival that it accepts is put in."""
    text, below = texts[index], texts[index + 1 : index + 2]
    if below and line_number(below[0]) is None and is_accepted(text + below[0]):
        return  # a line that is wrapped
    rivals = [(chance, mark, name) for mark in draft.marks for name, chance in mark.rivals]
    for _, mark, name in sorted(rivals, key=lambda rival: -rival[0])[:12]:
        if is_accepted(_spell(draft.marks, mark, name)):
            mark.name, before = name, mark.name
            yield _choice(draft.marks, mark, before)
            return
    if line_number(text) is not None:
        yield "the machine refuses this line"
    elif _is_among_lines(texts, index):
        yield "it stands among the lines, but does not start with a line number"


def _is_among_lines(texts: list[str], index: int) -> bool:
    """Whether a row without a line number is probably a line whose number was misread."""
    above, text = texts[index - 1] if index else "", texts[index]
    if line_number(above) is not None and is_accepted(above + text):
        return False
    rest = text.partition(" ")[2]
    return is_accepted(f"1 {text}") or is_accepted(f"1 {rest}") or is_accepted(rest)


def _doubts(marks: list[Mark], *, by_grammar: bool) -> Iterator[str]:
    """The doubts about single characters. `by_grammar` rules out rivals that would be refused."""
    for mark in sorted(marks, key=lambda mark: mark.chance):
        if mark.chance < SURE:
            refused = {
                name: chance
                for name, chance in mark.rivals
                if by_grammar and mark.chance > 0.6 and not is_accepted(_spell(marks, mark, name))
            }
            if mark.chance / (1 - 0.9 * sum(refused.values())) < SURE:
                rivals = [name for name, _ in mark.rivals if name not in refused]
                yield _choice(marks, mark, rivals[0] if rivals else "")
        if mark.odd:
            yield _choice(marks, mark, "")


def _choice(marks: list[Mark], mark: Mark, rival: str) -> str:
    def shown(name: str) -> str:
        return "a blank" if name == " " else repr(name)

    column = mark.column - next((each for each in marks if each.name != " "), mark).column + 1
    place = f"column {column}" if column > 0 else "the margin"
    other = f"may be {shown(rival)}" if rival else "is unclear"
    return f"{place} was read as {shown(mark.name)} but {other} (shape {mark.shape})"


def _in_order(rows: list[Row]) -> list[Row]:
    """Doubt the lines whose numbers do not rise, unless a new listing starts there."""
    lines = [
        (index, number)
        for index, row in enumerate(rows)
        if (number := line_number(row.text)) is not None
    ]
    for place in range(1, len(lines)):
        (above, high), (below, low) = lines[place - 1 : place + 1]
        if low > high:
            continue
        earlier = lines[place - 2][1] if place > 1 else -1
        later = lines[place + 1][1] if place + 1 < len(lines) else high + 1
        # Either number may be the misread one, if the others rise without it.
        for index, may_be_wrong in ((above, earlier < low), (below, high < later)):
            if may_be_wrong and not rows[index].reason:
                rows[index] = rows[index]._replace(reason=f"line {low} follows line {high}")
    return rows


def _without_gaps(rows: list[Row], drafts: list[Draft]) -> list[Row]:
    """Doubt a line below a blank space that the skipped line numbers would fill exactly."""
    numbers = [line_number(row.text) for row in rows]
    rises = [after - before if before and after else 0 for before, after in pairwise(numbers)]
    for step, _ in Counter(rise for rise in rises if rise > 0).most_common(1):
        for index, rise in enumerate(rises, 1):
            down = round(drafts[index].top - drafts[index - 1].top)
            if down > 1 and rise == down * step and not rows[index].reason:
                rows[index] = rows[index]._replace(reason="a line may be missing above this one")
    return rows


def across_pages(rows: list[Row], passed: Collection[int]) -> list[Row]:
    """Doubt a line whose number jumps after a page on which no listing was found."""
    lines = [(i, number) for i, row in enumerate(rows) if (number := line_number(row.text))]
    for (_, earlier), (above, last), (below, first) in zip(
        lines, lines[1:], lines[2:], strict=False
    ):
        lost = [page for page in range(rows[above].page, rows[below].page) if page in passed]
        if lost and first - last > last - earlier > 0:
            reason = f"lines may be missing above this one, since page {lost[0]} could not be read"
            rows[below] = rows[below]._replace(reason=reason)
    return rows
