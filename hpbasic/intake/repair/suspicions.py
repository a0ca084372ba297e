"""Signs of misreading in a listing that runs. They are reported, and nothing is changed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from hpbasic.intake.entries import Entry, Note
from hpbasic.intake.repair.evidence import disorder, examine
from hpbasic.intake.repair.facts import Facts
from hpbasic.intake.repair.faults import LIKELY, Fault
from hpbasic.intake.repair.lookalikes import FAR, LIKE, Habits
from hpbasic.intake.repair.remedies import remedies
from hpbasic.intake.repair.segments import is_segment
from hpbasic.syntax.statements.control import Rem

_MOST_EXAMINED = 40_000  # lines, in all, so that a long program still starts soon
_MAY_BE_POWER = r"\* *([2-9]|[0-2]?\.5|\([1-9] */ *[2-4]\))(?![0-9.E])"  # the usual exponents


def misread_results(entries: Sequence[Entry]) -> Iterator[Note]:
    """Results that are never read, but would be if their name were a look-alike."""
    rows = [Facts(entry) for entry in entries]
    faults = examine(rows)
    for fault, old, new, name in islice(_renamings(rows, faults), _MOST_EXAMINED // len(rows)):
        changed = examine([new if facts is old else facts for facts in rows])
        if _weight(changed) <= _weight(faults) - LIKELY:
            message = (
                f"{fault.message}; if this listing was scanned, {fault.wanted[0]} may be a misread "
                f"{name}: correct the line, or add --repair"
            )
            yield old.entry.note(message, fault.spot.start)


def lost_powers(entries: Sequence[Entry], scanned: Sequence[Entry]) -> Iterator[Note]:
    """Products such as X*2 in a scan whose scanner, on the evidence, could not read `^`."""
    code = "".join("".join(entry.text.split('"')[::2]) for entry in scanned)
    mended = sum(entry.text.count("^") for entry in entries) - sum(
        e.text.count("^") for e in scanned
    )
    if "^" in code and not mended:
        return
    for entry in entries:
        if not entry.line or isinstance(entry.line.statement, Rem):
            continue
        for product in re.finditer(_MAY_BE_POWER, entry.text):
            if entry.text.count('"', 0, product.start()) % 2 == 0:
                message = (
                    f"line {entry.number}: *{product[1]} may be ^{product[1]}, since this scan has "
                    "lost signs for a power; compare it with the page"
                )
                yield entry.note(message, product.start())


def misplaced_lines(entries: Sequence[Entry]) -> Iterator[Note]:
    """Lines of a scan that are out of order. The run will put them where their numbers say."""
    for fault in disorder([Facts(entry) for entry in entries]):
        if fault.weight == LIKELY:
            message = f"{fault.message}; one of the two numbers may be misread"
            yield fault.spot.facts.entry.note(message, fault.spot.start)


def _renamings(rows: list[Facts], faults: list[Fault]) -> Iterator[tuple[Fault, Facts, Facts, str]]:
    for fault in faults if not is_segment(rows) else ():
        site = fault.spot.facts
        if fault.weight != LIKELY or (fault.wanted, fault.spot.start) not in site.results:
            continue
        # A matrix that is computed and not used is rarer than a number, so it takes less to warn.
        limit = FAR if fault.wanted.endswith("[]") else LIKE
        for old, new, edit in remedies(fault, faults, [], Habits()):
            if edit.column == fault.spot.start and edit.new.isalpha() and edit.cost <= limit:
                yield fault, old, new, edit.new


def _weight(faults: list[Fault]) -> int:
    return sum(fault.weight for fault in faults if fault.weight >= LIKELY)
