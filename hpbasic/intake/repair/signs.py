"""The signs that a listing has been through a scanner."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import chain

from hpbasic.intake.entries import Entry
from hpbasic.intake.repair.facts import Facts, name_of
from hpbasic.intake.repair.faults import FATAL, Fault
from hpbasic.intake.repair.lookalikes import LIKE, Edit
from hpbasic.intake.repair.readings import Reading
from hpbasic.intake.repair.search import Change
from hpbasic.intake.repair.specks import is_double
from hpbasic.syntax.statements.catalog import keywords

_KINDS_OF_SPECK = 3  # Fewer may be a person's own way to mark lines.


def rows_show_scan(*groups: Iterable[tuple[Entry, Reading]]) -> bool:
    """Whether these refused lines, each with its reading, have faults that typists do not make.

    A lost bracket or quote, a comma for a point and a neighbouring key are no such faults.
    """
    specks = set()
    for entry, reading in chain(*groups):
        text = entry.text
        for edit in reading.edits:
            if _is_telling(text, edit):
                return True
            if not edit.new:
                specks.add(edit.old.strip())
            text = edit.applied(text)
        if len(specks) >= _KINDS_OF_SPECK:
            return True
    return False


def has_misread_keyword(entry: Entry, reading: Reading) -> bool:
    """Whether a line starts like PR1NT, which shows a scan even if the rest might be a slip."""
    first = reading.edits[0]
    word = re.match(r" *[0-9]+ +([A-Z]+)", reading.entry.text)
    is_keyword = word and word[1] in keywords() and first.column < word.end()
    return bool(is_keyword) and _is_telling(entry.text, first)


def is_idle_declaration(old: Facts, new: Facts, fault: Fault, rows: Sequence[Facts]) -> bool:
    """Whether a change renames a declaration that is of no use, and so lets the program start.

    Outside a scan this is the only change to a line that the machine accepts. The new name must
    be one that the program uses, unless the old one stands twice in the very same DIM: other
    BASICs let a later line declare an array again, but nobody does so within one line.
    """
    before, after = ([name_of(node) for node in facts.declarations] for facts in (old, new))
    renamed = [pair for pair in zip(before, after, strict=False) if pair[0] != pair[1]]
    if fault.weight != FATAL or len(renamed) != 1:
        return False
    [(seen, meant)] = renamed
    declarations = sum(name_of(node) == seen for facts in rows for node in facts.declarations)
    is_idle = declarations > 1 or not _is_used(seen, rows)
    return is_idle and (_is_used(meant, rows) or before.count(seen) > 1)


def reveals_scan(change: Change, before: Facts, rows: Sequence[Facts]) -> bool:
    """Whether a change gives an idle declaration to an array or string that was without one."""
    old = {name_of(node) for node in before.declarations}
    new = {name_of(node) for node in change.facts.declarations} - old
    return bool(old) and any(_is_used(name, rows) for name in new)


def _is_used(name: str, rows: Sequence[Facts]) -> bool:
    return any(use.name == name for facts in rows for use in facts.reads + facts.sets)


def _is_telling(text: str, edit: Edit) -> bool:
    if not edit.new:
        return is_double(text, edit) and edit.old not in "()[]"
    if not edit.old or not (edit.new.isalnum() or edit.old.isalnum()):
        return False
    return edit.cost <= LIKE or edit.old.isalpha() != edit.new.isalpha()
