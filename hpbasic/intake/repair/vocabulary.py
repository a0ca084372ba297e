"""The names and line numbers of a listing, for judging a reading without a full examination."""

from __future__ import annotations

from collections.abc import Iterable

from hpbasic.intake.repair.arrays import is_outside
from hpbasic.intake.repair.facts import Facts, name_of
from hpbasic.intake.repair.faults import LIKELY
from hpbasic.syntax.tree.expressions import Element


class Vocabulary:
    """What the accepted lines of a listing set, read and declare."""

    def __init__(self, rows: Iterable[Facts]) -> None:
        self._set: set[str] = set()
        self._read: set[str] = set()
        self._bounds: dict[str, tuple[int, ...]] = {}
        self._numbers: set[int | None] = set()
        for facts in rows:
            self._numbers.add(facts.number)
            self._set.update(name for name, _ in facts.sets)
            self._read.update(name for name, _ in facts.reads)
            self._bounds.update((name_of(node), node.bounds) for node in facts.declarations)

    def sets(self, name: str) -> bool:
        """Whether a line gives this simple variable or string a value."""
        return name in self._set

    def mentions(self, name: str) -> bool:
        """Whether a variable or an array has this name."""
        groups = self._set, self._read, self._bounds
        return any(form in group for form in (name, name + "[]") for group in groups)

    def strangeness(self, facts: Facts) -> int:
        """A rough weight of the faults that this line would have among the others."""
        strange = sum(name not in self._set for name, _ in facts.reads)
        strange += sum(name not in self._read for name, _ in facts.sets)
        strange += sum(target.number not in self._numbers for target in facts.references)
        for use in facts.arrays:
            if isinstance(use, Element) and (bounds := self._bounds.get(name_of(use))):
                strange += len(bounds) != len(use.subscripts) or is_outside(use, bounds)
        return strange * LIKELY
