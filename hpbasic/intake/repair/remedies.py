"""The single changes to accepted lines that might remove one fault of a listing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hpbasic.intake.entries import enter
from hpbasic.intake.repair.facts import Facts, name_of
from hpbasic.intake.repair.faults import CERTAIN, Fault, Spot
from hpbasic.intake.repair.lookalikes import (
    ELSEWHERE,
    FAR,
    HABITUAL,
    LIKE,
    Edit,
    Habits,
    look_alike,
    lost_dollars,
    substitutions,
    unquoted_columns,
)
from hpbasic.intake.repair.specks import deletions, is_double

_BREAKS_SUM = 2  # The two names in B=B+1 are unlikely to agree by a misreading.
_MANY = 4
_NEVER_TOLD_APART = ("O0", "o0", "l1", "lI", "i1")  # by some scanners, in some typefaces


def remedies(
    fault: Fault, faults: list[Fault], rows: Sequence[Facts], habits: Habits
) -> Iterator[tuple[Facts, Facts, Edit]]:
    """Each is a line, its changed form, and the edit with its full cost."""
    site = fault.spot.facts
    widespread = _is_widespread(fault, faults)
    for facts, edit in dict.fromkeys(_edits(fault, rows, habits)):
        if not facts.statement or not _is_warranted(edit, fault, widespread and facts is site):
            continue
        changed = Facts(enter(edit.applied(facts.entry.text), facts.entry.origin, hints=False))
        if changed.statement and changed.absurd <= facts.absurd:
            cost = edit.cost + ELSEWHERE * (facts is not site and not fault.mutual)
            if facts.read & facts.replaced and not changed.read & changed.replaced:
                cost += _BREAKS_SUM
            yield facts, changed, edit._replace(cost=cost)


def _edits(fault: Fault, rows: Sequence[Facts], habits: Habits) -> Iterator[tuple[Facts, Edit]]:
    """Changes where the fault shows, and those anywhere that give the name which it wants."""
    for spot in (fault.spot, *fault.others):
        yield from ((spot.facts, edit) for edit in _edits_at(spot, habits))
    if not (wanted := fault.wanted.removesuffix("[]")):
        return
    for facts in rows:
        text = facts.entry.text
        for name, column in _mentions(facts):
            if abs(len(name.removesuffix("[]")) - len(wanted)) > 1 or name == fault.wanted:
                continue
            for edit in _edits_at(Spot(facts, column, len(wanted)), habits):
                if edit.new and edit.applied(text)[column:].upper().startswith(wanted):
                    yield facts, edit


def _edits_at(spot: Spot, habits: Habits) -> Iterator[Edit]:
    text = spot.facts.entry.text
    columns: Sequence[int] = range(spot.start, min(spot.start + spot.width, len(text)))
    if '"' in text[spot.start : spot.start + spot.width]:
        columns = [column for column in unquoted_columns(text) if column in columns]
    yield from substitutions(text, columns, habits)
    yield from lost_dollars(text, columns, habits)
    if habits.has_doubling:
        yield from (edit for edit in deletions(text, columns, habits) if is_double(text, edit))


def _is_widespread(fault: Fault, faults: list[Fault]) -> bool:
    """One name at fault in many places points to a lost line sooner than to many misreadings."""
    alike = sum((other.wanted, other.weight) == (fault.wanted, CERTAIN) for other in faults)
    return fault.wanted[:1].isalpha() and alike >= _MANY


def _is_warranted(edit: Edit, fault: Fault, one_of_many: bool) -> bool:
    """In a line that the machine accepts, a far look-alike needs more to go on."""
    makes_variable = edit.old.isdigit() and edit.new.isalpha()
    if one_of_many:
        is_habit = edit.cost == HABITUAL or edit.old + edit.new in _NEVER_TOLD_APART
        return is_habit and not makes_variable
    if makes_variable and fault.weight < CERTAIN:
        return look_alike(edit.old, edit.new, LIKE)
    return edit.cost <= FAR


def _mentions(facts: Facts) -> Iterator[tuple[str, int]]:
    yield from facts.reads
    yield from facts.sets
    yield from facts.numbers
    yield from ((name_of(node), node.column or 0) for node in facts.declarations)
    text = facts.entry.text
    yield str(facts.number), len(text) - len(text.lstrip())
