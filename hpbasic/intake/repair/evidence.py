"""All that is inconsistent in a listing, found without running it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise
from operator import or_

from hpbasic.errors import BasicError
from hpbasic.intake.repair.arrays import Storage
from hpbasic.intake.repair.facts import Facts, Jump, bit, name_of
from hpbasic.intake.repair.faults import CERTAIN, FATAL, HINT, LIKELY, Fault, Spot, whole_line
from hpbasic.intake.repair.flow import Flow
from hpbasic.intake.repair.segments import is_segment, own_jumps
from hpbasic.syntax.statements.advanced import Serror
from hpbasic.syntax.statements.control import Def, End, For, Next, Rem, Return, Stop
from hpbasic.syntax.statements.matrix import MatRead
from hpbasic.syntax.statements.output import Format
from hpbasic.syntax.statements.variables import Com, Data, Dim, Input, Let, Read, Restore
from hpbasic.syntax.tree.expressions import Number, StringVariable, Text

_INERT = (Rem, Data, Dim, Com, Format, Def, End, Stop)
_MAY_DECLARE = r"(?i)D.?M|DI|IM|C.?M"
_MAY_LOOP = r"(?i)F.?R|OR|T[O0]|N.?X|XT"
_RARELY = 15  # Small letters are rare if fewer than one name in so many has one.
_NUMBER_WIDTH = 5
_MOST_MISSING = 3  # DATA items that count as a fault each


def examine(rows: Sequence[Facts]) -> list[Fault]:
    """The faults of a listing whose lines are given as typed, the weightiest first."""
    flow = Flow(standing(rows))
    lines = flow.lines
    mentioned = {mention.name for facts in lines for mention in facts.reads + facts.sets}
    refused = [facts for facts in rows if facts.entry.refused]
    is_whole = not is_segment(lines)
    lacks_dim = any(re.search(_MAY_DECLARE, facts.entry.text[:20]) for facts in refused)
    storage = Storage(lines, has_all_dims=is_whole and not lacks_dim)
    # After SERROR an error may be meant to happen, and any line may jump to the one that traps it.
    traps_errors = any(isinstance(facts.statement, Serror) for facts in lines)
    faults = [
        *refusals(refused),
        *disorder(rows),
        *_small_letters(lines),
        *_misread_roots(lines),
        *(one for one in storage.faults(mentioned) if not (traps_errors and one.weight == CERTAIN)),
    ]
    if is_whole:
        faults += (*_loops(flow, refused), *_references(flow, refused))
    if is_whole and not traps_errors:
        faults += (*_values(flow), *_data(lines, storage))
    return sorted(faults, key=lambda fault: -fault.weight)


def standing(rows: Sequence[Facts]) -> list[Facts]:
    """The lines that would be in memory, in order."""
    latest = {facts.number: facts for facts in rows if facts.number}
    kept = (latest[number] for number in sorted(latest))
    return [facts for facts in kept if not isinstance(facts.entry.outcome, int)]


def refusals(rows: Sequence[Facts]) -> Iterator[Fault]:
    """A fault for each line that the machine refuses."""
    for facts in rows:
        if isinstance(error := facts.entry.outcome, BasicError):
            message = f"the machine refuses it with ERROR {error.number}, {error.meaning}"
            yield Fault(FATAL, Spot(facts, error.column or 0), message)


def disorder(rows: Sequence[Facts]) -> Iterator[Fault]:
    """The machine lists in order, so in a scan a number out of order is misread."""
    numbered = [facts for facts in rows if facts.statement]
    pairs = [
        (above, below)
        for above, below in pairwise(numbered)
        if (above.number or 0) >= (below.number or 0)
        and above.entry.origin.file == below.entry.origin.file
    ]
    for above, below in pairs:
        # Someone who types lines in any order does so more than once in ten.
        weight = LIKELY if len(pairs) * 5 < len(numbered) else HINT
        message = f"line {below.number} stands after line {above.number}"
        yield Fault(weight, _number(below), message, (_number(above),), mutual=True)


def _small_letters(lines: list[Facts]) -> Iterator[Fault]:
    """Among capitals, a variable l, i or d is more likely a misread 1, I or J."""
    mentions = [
        (facts, one.column)
        for facts in lines
        if facts.has_small
        for one in facts.sets + facts.reads
    ]
    small = [
        (facts, column)
        for facts, column in mentions
        if facts.entry.text[column : column + 1].islower()
    ]
    if not small:
        return
    are_rare = len(small) * _RARELY < sum(len(facts.sets) + len(facts.reads) for facts in lines)
    for facts, column in small:
        letter = facts.entry.text[column]
        if letter in "lid" and (are_rare or facts.entry.text.replace("l", "L").isupper()):
            message = f"a small {letter} stands among capitals"
            yield Fault(LIKELY if are_rare else HINT, Spot(facts, column), message)


def _number(facts: Facts) -> Spot:
    text = facts.entry.text
    return Spot(facts, len(text) - len(text.lstrip()), len(str(facts.number)))


def _misread_roots(lines: list[Facts]) -> Iterator[Fault]:
    """The machine accepts SOR(X), but LIST would have printed it as S OR (X)."""
    for facts in lines:
        for name, column in facts.reads if facts.oddness else ():
            if name == "S" and facts.entry.text.startswith("SOR", column):
                yield Fault(LIKELY, Spot(facts, column + 1), "SOR is read as S OR, and not as SQR")


def _loops(flow: Flow, refused: list[Facts]) -> Iterator[Fault]:
    maybe = (facts for facts in refused if re.search(_MAY_LOOP, facts.entry.text))
    unknown = reduce(or_, (facts.given for facts in maybe), 0)
    return (fault for fault in _unpaired(flow) if not bit(fault.wanted) & unknown)


def _unpaired(flow: Flow) -> Iterator[Fault]:
    for name, tops in flow.loops.items():
        ends = flow.loop_ends.get(name, [])
        for top in tops:
            if not ends or ends[-1] < top:
                yield _loop_fault(flow.lines[top], name, f"FOR {name} has no NEXT (ERROR 48)")
    for name, ends in flow.loop_ends.items():
        if name not in flow.loops:
            for end in ends:
                yield _loop_fault(flow.lines[end], name, f"NEXT {name} has no FOR (ERROR 48)")


def _loop_fault(facts: Facts, name: str, message: str) -> Fault:
    return Fault(CERTAIN, Spot(facts, facts.sets[0].column, 2), message, wanted=name)


def _references(flow: Flow, refused: list[Facts]) -> Iterator[Fault]:
    used: set[int | str | None] = set()
    has_all_numbers = all(facts.number for facts in refused)
    has_all_defs = not any(re.search("(?i)D.?F|DE|EF", facts.entry.text) for facts in refused)
    for facts in flow.lines:
        for reference in own_jumps(facts):
            number = reference.number
            used.add(number)
            spot = Spot(facts, reference.column or 0, _NUMBER_WIDTH)
            if number not in flow.places:
                if has_all_numbers:
                    message = f"there is no line {number} (ERROR 44)"
                    yield Fault(CERTAIN, spot, message, wanted=str(number))
                continue
            target = flow.lines[flow.places[number]].statement
            is_format = reference is getattr(facts.statement, "format", None)
            if target and is_format and not isinstance(target, Format):
                yield Fault(CERTAIN, spot, f"line {number} is not a FORMAT (ERROR 45)")
        for name, column in facts.calls:
            used.add(name)
            if has_all_defs and name not in flow.functions:
                definitions = tuple(whole_line(flow.lines[at]) for at in flow.functions.values())
                yield Fault(
                    CERTAIN, Spot(facts, column, 4), f"{name} has no DEF (ERROR 40)", definitions
                )
    for facts in flow.lines:
        statement = facts.statement
        if isinstance(statement, Format) and facts.number not in used:
            yield Fault(HINT, _number(facts), "this FORMAT is never used")
        elif isinstance(statement, Def) and statement.name not in used:
            yield Fault(HINT, _number(facts), f"{statement.name} is never used")


def _values(flow: Flow) -> Iterator[Fault]:
    lines = flow.lines
    common = parameters = assigned = read_anywhere = 0
    for facts in lines:
        read_anywhere |= facts.read
        if isinstance(facts.statement, Def):
            parameters |= facts.given
            continue
        assigned |= facts.given
        if isinstance(facts.statement, Com):
            common |= sum({bit(name_of(declaration)) for declaration in facts.declarations})
    lending = bool(parameters & assigned)
    reached = flow.reached()
    given, needed = flow.given(common, lending, reached), flow.needed()
    running = True
    for place, facts in enumerate(lines):
        if place not in reached:
            if running and not isinstance(facts.statement, _INERT):
                yield Fault(HINT, _number(facts), f"line {facts.number} is never reached")
                running = False
            continue
        running, known, wanted = True, given[place], needed[place]
        if facts.statement is None:
            continue
        if unset := facts.read & ~(known | facts.lent * lending):
            yield from _unset(facts, unset)
        if facts.given & ~(wanted | common) or facts.replaced & ~(wanted | common):
            yield from _unread(facts, wanted | common, read_anywhere)


def _unset(facts: Facts, unset: int) -> Iterator[Fault]:
    if isinstance(facts.statement, Next):
        return
    for name, column in facts.reads:
        if unset & bit(name):
            weight, message = CERTAIN, f"{name} has no value in line {facts.number} (ERROR 40)"
            if name[-1] == "$":
                weight, message = LIKELY, f"{name} is still empty in line {facts.number}"
            yield Fault(weight, Spot(facts, column, 3), message, wanted=name)


def _unread(facts: Facts, wanted: int, read_anywhere: int) -> Iterator[Fault]:
    statement = facts.statement
    if isinstance(statement, For | Next | Def) or facts.calls:
        return  # a call may be made for what the function does
    for name, column in facts.sets:
        if wanted & bit(name):
            continue
        weight = LIKELY
        if isinstance(statement, Read | Input):
            weight = HINT  # perhaps read only to pass over it
        elif isinstance(statement, Let) and statement.value == Number("0"):
            weight = 0 if read_anywhere & bit(name) else HINT  # cleared out of habit
        if weight:
            message = f"the {name} of line {facts.number} is never read"
            yield Fault(weight, Spot(facts, column, 2), message, wanted=name)


def _data(lines: list[Facts], storage: Storage) -> Iterator[Fault]:
    """Match READ with DATA, as far as the run has no jumps and its loops are counted."""
    holders = [facts for facts in lines if isinstance(facts.statement, Data)]
    items = [item for facts in lines for item in _data_items(facts)]
    taken = 0
    trips = [1]  # of each open loop
    for facts in lines if all(facts.statement for facts in lines) else ():
        statement = facts.statement
        if facts.calls or isinstance(statement, Jump | Restore | End | Stop | Return):
            return
        if isinstance(statement, For):
            trips.append(trips[-1] * _least_trips(statement))
        elif isinstance(statement, Next) and len(trips) > 1:
            trips.pop()
        elif isinstance(statement, MatRead):
            taken += trips[-1] * sum(map(storage.least_size, statement.arrays))
        elif isinstance(statement, Read):
            for target, item in zip(statement.targets, items[taken:], strict=False):
                if trips[-1] and isinstance(item, Text) != isinstance(target, StringVariable):
                    spot = Spot(facts, target.column or 0, 2)
                    yield Fault(CERTAIN, spot, "the DATA item is of the wrong kind (ERROR 75)")
            taken += trips[-1] * len(statement.targets)
        if taken > len(items) and holders:
            spots = tuple(map(whole_line, holders))
            message = f"line {facts.number} reads past the end of the DATA (ERROR 49)"
            yield from [Fault(CERTAIN, spots[0], message, spots[1:], mutual=True)] * min(
                taken - len(items), _MOST_MISSING
            )
            return


def _data_items(facts: Facts) -> tuple[Number | Text, ...]:
    return facts.statement.items if isinstance(facts.statement, Data) else ()


def _least_trips(loop: For) -> int:
    if isinstance(loop.start, Number) and isinstance(loop.limit, Number) and loop.step is None:
        return int(max(0, min(float(loop.limit.text) - float(loop.start.text) + 1, 1e6)))
    return 0
