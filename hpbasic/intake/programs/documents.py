"""Find the listings in a text, which may be one program or a whole report."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hpbasic.errors import UsageError
from hpbasic.intake.entries import Entry, Note, enter
from hpbasic.intake.programs.omissions import Rest, is_page_mark, survey_rest
from hpbasic.intake.programs.rows import Kind, Piece, pieces
from hpbasic.intake.programs.shapes import has_garbled_number, starts_with_keyword
from hpbasic.intake.text.wording import counted, quoted
from hpbasic.syntax.statements.control import Def, End
from hpbasic.syntax.tree.expressions import Call, LineReference
from hpbasic.syntax.tree.limits import LAST_LINE

_CAPTION = r"(?i)\W*(program|listing|example|appendix)\b(?!.*\bcont)"
_HEADING = r"[0-9]{1,2} +[A-Z][a-z]+( [A-Za-z]{2,})*([ .]+[0-9]+)?"
_MOST_NAMED = 20
_REACH = 40  # rows, within which the lines round a doubtful row are looked for
_LONG_BLOCK = 5  # lines


class ListingNotChosen(UsageError):
    """None of a document's listings was chosen. `choices` describes each of them, in order."""

    choices: Sequence[str] = ()


class Found(NamedTuple):
    """The lines of the chosen listing, notes on how they were found, and the rest of the file."""

    entries: list[Entry]
    notes: list[Note]
    rest: Rest


class Block:
    """Lines that belong together, and the rows skipped above and among them."""

    def __init__(self, above: list[Piece]) -> None:
        self.above = above
        self.entries: list[Entry] = []
        self.notes: list[Note] = []
        self.numbers: set[int] = set()
        self.lowest = self.last = 0
        self.ends = False
        self._wanted: set[int | str] = set()
        self._scanned = 0

    def add(self, entry: Entry) -> None:
        self.entries.append(entry)
        if number := entry.number:
            self.lowest = min(self.lowest or number, number)
            self.last = number
            self.numbers.add(number)
        self.ends |= entry.line is not None and isinstance(entry.line.statement, End)

    def absorb(self, other: Block) -> None:
        for piece in other.above:
            self.skip(piece)
        for entry in other.entries:
            self.add(entry)
        self.notes += other.notes

    def skip(self, piece: Piece) -> None:
        """Pass over a row inside the listing."""
        if piece.entry and piece.kind is Kind.UNNUMBERED:
            self.add(piece.entry)
        elif piece.kind is Kind.TEXT and has_garbled_number(piece.text):
            self.add(enter(piece.text.rstrip(), piece.origin))
        elif piece.kind not in (Kind.BLANK, Kind.FENCE) and not is_page_mark(piece.text):
            message = f"skipped {quoted(piece.text)}, which is not a line of BASIC"
            self.notes.append(Note(piece.origin, None, None, message, "note"))

    def refers_to(self, other: Block) -> bool:
        for entry in self.entries[self._scanned :]:
            for node in entry.line.statement.walk() if entry.line else ():
                if isinstance(node, LineReference | Call):
                    self._wanted.add(node.name if isinstance(node, Call) else node.number)
        self._scanned = len(self.entries)
        statements = (entry.line.statement for entry in other.entries if entry.line)
        defined = {statement.name for statement in statements if isinstance(statement, Def)}
        return not self._wanted.isdisjoint({*other.numbers, *defined})

    def is_contents(self) -> bool:
        """Headings such as `4 End` and `5 Print` are BASIC too."""
        return all(re.fullmatch(_HEADING, entry.text[:200].strip()) for entry in self.entries)

    def leads_into(self, other: Block) -> bool:
        """Whether these may be the first lines of `other`, with only a page break between."""
        texts = sum(piece.kind is Kind.TEXT for piece in other.above)
        typed = all(entry.text.partition('"')[0].isupper() for entry in self.entries)
        return typed and texts <= 2 and self.last < other.lowest and not _is_captioned(other)

    def describe(self) -> str:
        texts = [piece.text for piece in self.above if piece.kind is Kind.TEXT]
        caption = f", under {quoted(texts[-1], 72)}" if texts else ""
        lines = f"lines {self.lowest} to {max(self.numbers, default=0)}"
        return f"row {self.entries[0].origin.row}, {lines}{caption}"


def find_listing(text: str, name: str, choice: int | None) -> Found:
    """The chosen listing, counted from 1; no choice is needed where there is only one."""
    rows = list(pieces(text, name))
    listings = _listings(_blocks(rows))
    taken = {entry.origin for listing in listings for entry in listing.entries}
    rest = survey_rest(rows, taken, {note.origin for one in listings for note in one.notes})
    if (choice is None and len(listings) == 1) or 1 <= (choice or 0) <= len(listings):
        chosen = listings[(choice or 1) - 1]
        return Found(chosen.entries, chosen.notes + rest.notes, rest)
    # Noise has rows that happen to start with a number, and they are not worth choosing among.
    noise = [
        entry.origin
        for listing in listings
        for entry in listing.entries
        if entry.refused and not starts_with_keyword(entry.text.lstrip("0123456789 "))
    ]
    if rest.are_most(len(noise)) and (choice is None or not listings):
        return Found([], [], rest._replace(unreadable=sorted(rest.unreadable + noise)))
    if not listings:
        raise no_program(text, name)
    choices = [listing.describe() for listing in listings]
    problem = "choose one with --listing N" if choice is None else f"there is no listing {choice}"
    names = "".join(f"\n  {number}: {one}" for number, one in enumerate(choices[:_MOST_NAMED], 1))
    error = ListingNotChosen(f"{name} holds {counted(len(listings), 'listing')}; {problem}{names}")
    error.choices = choices
    raise error


def find_changes(text: str, name: str) -> Block:
    """Lines to type in over a program: here a number alone always deletes."""
    changes = Block([])
    for piece in pieces(text, name):
        if piece.entry and not (piece.kind is Kind.DOUBTFUL and piece.text[0].isalpha()):
            _take(changes, piece)
        else:
            changes.skip(piece)
    if not changes.entries and changes.notes:
        raise no_program(text, name)
    return changes


def no_program(text: str, name: str) -> UsageError:
    """The error for a text that has no lines of BASIC."""
    if not text.strip():
        return UsageError(f"{name} is empty")
    return UsageError(
        f"{name} holds no program", hint="each line starts with its number, as in 10 PRINT 2/3"
    )


def _take(block: Block, piece: Piece) -> None:
    assert piece.entry is not None
    block.add(piece.entry)
    if piece.note:
        block.notes.append(piece.note)


def _blocks(rows: list[Piece]) -> list[Block]:
    """Runs of lines with no other row between them."""
    blocks: list[Block] = []
    gap: list[Piece] = []
    for index, piece in enumerate(rows):
        if piece.kind is not Kind.LINE and not _belongs(rows, index, blocks[-1:], bool(gap)):
            gap.append(piece)
            continue
        if gap or not blocks:
            blocks.append(Block(gap))
            if len(blocks) == 1 and gap and gap[-1].kind is Kind.DOUBTFUL:
                blocks[0].skip(gap[-1])
            gap = []
        _take(blocks[-1], piece)
    if blocks and gap and gap[0].kind in (Kind.TEXT, Kind.DOUBTFUL):
        blocks[-1].skip(gap[0])
    return blocks


def _belongs(rows: list[Piece], index: int, last: list[Block], parted: bool) -> bool:
    """Whether a row that is not an accepted line is part of the listing all the same."""
    piece = rows[index]
    if piece.entry is None:
        return False
    following = rows[index + 1 : index + 2]
    touches = (bool(last) and not parted) or any(
        row.kind in (Kind.LINE, Kind.BROKEN) for row in following
    )
    number = piece.entry.number or 0
    if piece.kind is Kind.NUMBER:
        spaced = parted or any(row.kind in (Kind.BLANK, Kind.TEXT) for row in following)
        return not spaced and bool(last) and number in last[0].numbers
    if piece.kind is Kind.UNNUMBERED:
        return touches
    if piece.kind is Kind.BROKEN:
        return True
    reach = range(index - 1, max(index - _REACH, -1), -1), range(index + 1, len(rows))[:_REACH]
    before, after = (_nearest_line(rows[place] for place in places) for places in reach)
    if before and after and before < number < after:
        return True
    above = _neighbour(reversed(rows[max(index - 2, 0) : index]))
    below = _neighbour(rows[index + 1 : index + 3])
    if above is None and below is None:
        return len(rows) < 3 and all(row.entry or row.kind is Kind.BLANK for row in rows)
    in_order = (above or 0) < number < (below or LAST_LINE + 1)
    if above is not None and below is not None:
        return in_order
    return in_order and touches and not re.search("[a-z]{2} [a-z]+ [a-z]{2}", piece.text)


def _nearest_line(rows: Iterable[Piece]) -> int | None:
    """The number of the first accepted line, if only numbered or blank rows come before it."""
    passed = (Kind.BLANK, Kind.DOUBTFUL, Kind.BROKEN)
    nearest = next((row for row in rows if row.kind not in passed), None)
    return nearest.entry.number if nearest and nearest.entry and nearest.kind is Kind.LINE else None


def _neighbour(rows: Iterable[Piece]) -> int | None:
    """The number of the nearest row, if that is a line of BASIC or may be one."""
    nearest = next((row for row in rows if row.kind is not Kind.BLANK), None)
    if nearest is None or nearest.entry is None or nearest.kind in (Kind.NUMBER, Kind.UNNUMBERED):
        return None
    prose = nearest.kind is Kind.DOUBTFUL and not nearest.text.isupper()
    return None if prose else nearest.entry.number


def _listings(blocks: list[Block]) -> list[Block]:
    blocks = _without_strays(blocks)
    listings = blocks[:1]
    for block in blocks[1:]:
        if _starts_anew(listings[-1], block):
            listings.append(block)
        else:
            listings[-1].absorb(block)
    return listings


def _without_strays(blocks: list[Block]) -> list[Block]:
    """Drop rows in the midst of prose that only happen to look like BASIC."""
    if not any(entry.line for block in blocks for entry in block.entries):
        return blocks
    tables = [block.is_contents() for block in blocks]
    kept: list[Block] = []
    for index, block in enumerate(blocks):
        after = blocks[index + 1] if index + 1 < len(blocks) else None
        fits = kept and after and kept[-1].last < block.lowest <= block.last < after.lowest
        alone = (not kept or _has_text(block.above)) and (not after or _has_text(after.above))
        goes_on = kept and not kept[-1].ends and kept[-1].last < block.lowest
        leads = after and block.leads_into(after)
        accepted = any(entry.line for entry in block.entries) and (all(tables) or not tables[index])
        if fits or goes_on or leads or accepted or not alone:
            kept.append(block)
        elif after:
            skipped = [Piece(Kind.TEXT, entry.origin, entry.text) for entry in block.entries]
            block.above += skipped + after.above
            after.above = block.above
    return kept


def _has_text(gap: list[Piece]) -> bool:
    return any(piece.kind not in (Kind.BLANK, Kind.NUMBER) for piece in gap)


def _is_captioned(block: Block) -> bool:
    return any(re.match(_CAPTION, piece.text) for piece in block.above if piece.kind is Kind.TEXT)


def _starts_anew(listing: Block, block: Block) -> bool:
    first = block.entries[0].number
    complete = listing.ends and block.ends
    if not _has_text(block.above):
        return complete and first == listing.lowest
    if first == listing.lowest or (len(block.numbers & listing.numbers) > 1 and listing.ends):
        return True
    introduced = sum(piece.kind is Kind.TEXT for piece in block.above) > 2 or _is_captioned(block)
    fenced = sum(piece.kind is Kind.FENCE for piece in block.above) > 1
    # In a scan, one misread number does not make a new listing.
    strays = sum(number <= listing.last for number in block.numbers)
    if complete and strays > (len(block.numbers) >= _LONG_BLOCK):
        return True
    return complete and (introduced or fenced) and not listing.refers_to(block)
