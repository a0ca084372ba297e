"""Which lines can follow which, and from that which variables have a value and which are needed.

Every doubt adds a path, so a variable is called unset or a result unread only if it surely is.
"""

from __future__ import annotations

import re
from bisect import bisect

from hpbasic.intake.repair.facts import Facts, Jump
from hpbasic.syntax.statements.control import (
    Def,
    End,
    For,
    Gosub,
    Goto,
    Next,
    Return,
)


class Flow:
    """Lines are known by their place in `lines`, which is in order of number."""

    def __init__(self, lines: list[Facts]) -> None:
        self.lines = lines
        self.places = {facts.number: place for place, facts in enumerate(lines)}
        self.functions: dict[str, int] = {}
        self.loops: dict[str, list[int]] = {}
        self.loop_ends: dict[str, list[int]] = {}
        for place, facts in enumerate(lines):
            statement = facts.statement
            if isinstance(statement, Def):
                self.functions.setdefault(statement.name, place)
            elif isinstance(statement, For):
                self.loops.setdefault(statement.variable.name, []).append(place)
            elif isinstance(statement, Next):
                self.loop_ends.setdefault(statement.variable.name, []).append(place)
        # After the lines come the end, and a junction for each kind of RETURN and each loop.
        self._end = len(lines)
        self._returns = self._subroutine_end, self._function_end = self._end + 1, self._end + 2
        self._after: list[list[int]] = [[] for _ in range(self._end + 3)]
        self._repeats = {name: len(self._after) + n for n, name in enumerate(self.loops)}
        self._after += [[self._entered(top + 1) for top in tops] for tops in self.loops.values()]
        for place in range(len(lines)):
            self._link(place)

    def reached(self) -> set[int]:
        """The places that a run can come to. A RETURN leads to none that its call did not."""
        found = set()
        waiting = [self._entered(0)]
        while waiting:
            place = waiting.pop()
            if place not in found:
                found.add(place)
                waiting += self._after[place] if place not in self._returns else ()
        return found

    def given(self, at_start: int, lending: bool, reached: set[int]) -> list[int]:
        """Before each line, the variables that may have a value."""
        count, start = len(self._after), self._entered(0)
        gives = self._padded([facts.given | facts.lent * lending for facts in self.lines], 0)
        edges = [self._after[place] if place in reached else [] for place in range(count)]
        before = _spread(edges, gives, [-1] * count, range(count))
        before = [known | at_start for known in before]
        # Up to the first branch, each line's first visit is known exactly.
        place, known = start, at_start
        while place < self._end and not self.lines[place].calls:
            before[place] = known
            if _may_branch(self.lines[place]):
                break
            known |= gives[place]
            place = self._entered(place + 1)
        return before

    def needed(self) -> list[int]:
        """After each line, the variables whose value may yet be read."""
        edges: list[list[int]] = [[] for _ in self._after]
        for place, after in enumerate(self._after):
            for following in after:
                edges[following].append(place)
        reads = self._padded([facts.read for facts in self.lines], 0)
        kept = self._padded([~facts.replaced for facts in self.lines], -1)
        return _spread(edges, reads, kept, range(len(edges))[::-1])

    def _padded(self, masks: list[int], for_junctions: int) -> list[int]:
        return masks + [for_junctions] * (len(self._after) - len(masks))

    def _entered(self, place: int) -> int:
        """The run passes over a function of one line."""
        while place < self._end and _is_formula(self.lines[place]):
            place += 1
        return place

    def _link(self, place: int) -> None:
        facts, after = self.lines[place], self._after[place]
        statement = facts.statement
        onward = self._entered(place + 1)
        for call in facts.calls:
            if call.name in self.functions:
                after.append(self.functions[call.name])
                self._after[self._function_end].append(place)
        if facts.entry.refused:  # It may jump to any line whose number it holds, and come back.
            numbers = map(int, re.findall("[0-9]{1,4}", facts.entry.text)[1:])
            after += [self.places[number] for number in numbers if number in self.places]
            after += self.functions.values()
            self._after[self._subroutine_end].append(onward)
            self._after[self._function_end].append(onward)
        elif isinstance(statement, Jump):
            targets = [self.places.get(target.number, place + 1) for target in facts.references]
            after += map(self._entered, targets)
            if isinstance(statement, Gosub):
                self._after[self._subroutine_end].append(onward)
            elif isinstance(statement, Goto) and statement.selector is None:
                return
        elif isinstance(statement, For):
            ends = self.loop_ends.get(statement.variable.name, ())
            first = bisect(ends, place)
            after += [self._entered(end + 1) for end in ends[first : first + 1]]
        elif isinstance(statement, Next) and statement.variable.name in self._repeats:
            after.append(self._repeats[statement.variable.name])
        elif isinstance(statement, Return):
            onward = self._function_end if statement.value else self._subroutine_end
        elif isinstance(statement, End):
            onward = self._end
        elif _is_formula(facts):
            onward = self._function_end
        after.append(onward)


def _spread(edges: list[list[int]], adds: list[int], keeps: list[int], places: range) -> list[int]:
    """What arrives at each place, if each passes on what it adds and what it keeps.

    `places` are swept in turn; any order gives the same result, but not as soon.
    """
    arrived = [0] * len(edges)
    waiting = set(places)
    while waiting:
        for place in filter(waiting.__contains__, places):
            waiting.remove(place)
            passed = adds[place] | arrived[place] & keeps[place]
            for target in edges[place]:
                if passed & ~arrived[target]:
                    arrived[target] |= passed
                    waiting.add(target)
    return arrived


def _may_branch(facts: Facts) -> bool:
    """A loop whose bounds are not constants may be passed over at first, and entered later."""
    if isinstance(facts.statement, For):
        return bool(facts.reads)
    return isinstance(facts.statement, Jump | Return | End) or facts.entry.refused


def _is_formula(facts: Facts) -> bool:
    return isinstance(facts.statement, Def) and facts.statement.body is not None
