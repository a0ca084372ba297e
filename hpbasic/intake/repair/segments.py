"""Recognise a segment: one part of a program that LINK or MERGE puts together from several files.

A segment may use arrays, variables and lines that only another file supplies, so their absence
is no fault.
"""

from __future__ import annotations

from collections.abc import Sequence

from hpbasic.intake.repair.facts import Facts, name_of
from hpbasic.syntax.statements.cassette import Link, Load, Merge, Store
from hpbasic.syntax.statements.control import Def, End, Foreign, Rem, Return
from hpbasic.syntax.statements.variables import Com
from hpbasic.syntax.tree.expressions import LineReference

_JOINING = ("LINK", "MERGE", "CHAIN", "GET", "DGET")
_LATE_START = 100  # A first line with such a number leaves room for another file's lines.
_MANY_MISSING = 5
_MANY_BEYOND = 3
MISREAD_DIGITS = frozenset("OL")  # These are sooner 0 and 1 than another file's variables.


def is_segment(lines: Sequence[Facts]) -> bool:
    """Whether the lines join other files to themselves, or seem to be joined to another file."""
    return any(map(_joins_files, lines)) or bool(why_a_segment(lines))


def why_a_segment(lines: Sequence[Facts]) -> str:
    """The sign, if there is one, that lines without a LINK of their own need another file."""
    if not lines:
        return ""
    first, opening = lines[0].number or 0, lines[0].statement
    jumps_back = any(jump.number < first for facts in lines for jump in facts.references)
    given = {name for facts in lines for name, _ in facts.sets}
    given |= {
        name_of(node)
        for one in lines
        if isinstance(one.statement, Com)
        for node in one.declarations
    }
    missing = {name for facts in lines for name, _ in facts.reads} - given - MISREAD_DIGITS
    if isinstance(opening, Def) and opening.body is None and _ends_in_return(lines):
        return "holds only functions"
    if not missing or any(facts.entry.refused for facts in lines):
        return ""
    if jumps_back and (len(missing) > 1 or first >= _LATE_START):
        sign = "jumps to before its first line"
    elif len(missing) >= _MANY_MISSING and _missing_arrays(missing, lines) > 1:
        sign = "reads arrays that it does not declare"
    else:
        return ""
    return f"{sign}, and never sets {', '.join(sorted(missing))}"


def _ends_in_return(lines: Sequence[Facts]) -> bool:
    statements = (facts.statement for facts in reversed(lines))
    return isinstance(next(one for one in statements if not isinstance(one, End | Rem)), Return)


def _missing_arrays(missing: set[str], lines: Sequence[Facts]) -> int:
    declared = {name_of(node) for facts in lines for node in facts.declarations}
    return sum(name.endswith("[]") for name in missing - declared)


def is_cut_short(lines: Sequence[Facts]) -> bool:
    """Whether several jumps lead past the last line, as when a listing's last page is missing."""
    last = max((facts.number or 0 for facts in lines), default=0)
    beyond = {jump.number for facts in lines for jump in own_jumps(facts) if jump.number > last}
    return len(beyond) >= _MANY_BEYOND


def own_jumps(facts: Facts) -> list[LineReference]:
    """The line numbers in a statement that must exist in this program."""
    return [] if isinstance(facts.statement, Link | Load | Merge | Store) else facts.references


def _joins_files(facts: Facts) -> bool:
    statement = facts.statement
    if isinstance(statement, Load):  # With a line number, it keeps the lines before that one.
        return bool(statement.lines)
    return isinstance(statement, Foreign) or bool(statement and statement.keyword in _JOINING)
