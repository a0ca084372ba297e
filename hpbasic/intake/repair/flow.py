"""Which lines can follow which, and from that which variables have a value and which are needed.

Every doubt adds a path, so a variable is called unset or a result unread only if it surely is.
"""

from __future__ import annotations

from hpbasic.intake.repair.facts import Facts
from hpbasic.syntax.statements.control import (
    Def,
    End,
    For,
    Gosub,
    Goto,
    If,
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
        # Three places follow the lines: the end, and junctions for the two kinds of RETURN.
        self._end, self._subroutine_end, self._function_end = range(len(lines), len(lines) + 3)
        self._after: list[list[int]] = [[] for _ in range(len(lines) + 3)]
        for place in range(len(lines)):
            self._link(place)

    def given(self, at_start: int, lending: bool) -> list[int | None]:
        """Before each line, the variables that may have a value; None if it is never reached."""
        before: list[int | None] = [None] * len(self._after)
        gives = [facts.given | facts.lent * lending for facts in self.lines] + [0, 0, 0]
        start = self._entered(0)
        before[start] = at_start
        again = True
        while again:
            again = False
            for place, known in enumerate(before):
                if known is None:
                    continue
                known |= gives[place]
                for following in self._after[place]:
                    old = before[following]
                    if old is None or known & ~old:
                        before[following] = known | (old or 0)
                        again |= following <= place
        # Up to the first branch, each line's first visit is known exactly.
        place, known = start, at_start
        while place < self._end and not self.lines[place].calls:
            before[place] = known
            if isinstance(self.lines[place].statement, Goto | Gosub | If | Return | End):
                break
            known |= gives[place]
            place = self._entered(place + 1)
        return before

    def needed(self) -> list[int]:
        """After each line, the variables whose value may yet be read."""
        count = len(self._after)
        reads = [facts.read for facts in self.lines] + [0, 0, 0]
        kept = [~facts.replaced for facts in self.lines] + [-1, -1, -1]
        before, after = list(reads), [0] * count
        again = True
        while again:
            again = False
            for place in reversed(range(count)):
                wanted = 0
                for following in self._after[place]:
                    wanted |= before[following]
                if wanted != after[place]:
                    after[place] = wanted
                    before[place] = reads[place] | wanted & kept[place]
                    again = True
        return after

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
        if isinstance(statement, Goto | Gosub | If):
            targets = [self.places.get(target.number, place + 1) for target in facts.references]
            after += map(self._entered, targets)
            if isinstance(statement, Gosub):
                self._after[self._subroutine_end].append(onward)
            elif isinstance(statement, Goto) and statement.selector is None:
                return
        elif isinstance(statement, For):
            ends = self.loop_ends.get(statement.variable.name, ())
            after += [self._entered(end + 1) for end in ends if end > place][:1]
        elif isinstance(statement, Next):
            after += (self._entered(top + 1) for top in self.loops.get(statement.variable.name, ()))
        elif isinstance(statement, Return):
            onward = self._function_end if statement.value else self._subroutine_end
        elif isinstance(statement, End):
            onward = self._end
        elif _is_formula(facts):
            onward = self._function_end
        after.append(onward)


def _is_formula(facts: Facts) -> bool:
    return isinstance(facts.statement, Def) and facts.statement.body is not None
