"""How lines and keys from a cassette or a disc take their place in memory."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from hpbasic.errors import BasicError
from hpbasic.runtime.compile.parts import Loader
from hpbasic.runtime.memory.memory import Held, Memory
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.recordings import common_of
from hpbasic.runtime.memory.words import signed
from hpbasic.syntax.listing import whole_line
from hpbasic.syntax.renumber import references, renumbered
from hpbasic.syntax.tree.limits import LAST_LINE
from hpbasic.syntax.tree.line import Line


def lines_between(program: Program, first: int = 0, last: int = LAST_LINE) -> list[Line]:
    """The lines that STORE or SAVE is to write."""
    if first > last:
        raise BasicError(4, f"line {first} comes after line {last}")
    return [line for line in program.lines if first <= line.number <= last]


def put_lines(
    memory: Memory,
    loader: Loader,
    lines: Sequence[Line],
    first: int | None,
    file: int | str,
    *,
    merging: bool = False,
) -> int:
    """Put a file's lines into the selected program, from line `first` on. Returns that number."""
    if first is not None:
        lines = _moved(lines, first - lines[0].number)
    start, end = lines[0].number, lines[-1].number
    kept = [line for line in memory.program.lines if merging or line.number < (first or 0)]
    if clash := next((line for line in kept if start <= line.number <= end), None):
        raise BasicError(63, f"line {clash.number} lies between {start} and {end}")
    if common_of(lines):
        if kept and (stays := kept[0].number) < start:
            raise BasicError(33, f"file {file} starts with COM, and line {stays} stays")
        kept = []  # The firmware lays memory out afresh, even for MERGE.
    memory.replace(lines=[*kept, *lines], from_media=True)
    loader.lines_changed()
    return start


def put_keys(memory: Memory, loader: Loader, keys: Mapping[int, Held]) -> None:
    """Replace all the function keys."""
    memory.replace(keys=keys, from_media=True)
    memory.select()
    loader.lines_changed()


def _moved(lines: Sequence[Line], shift: int) -> list[Line]:
    """The lines with `shift` added to their numbers, and to all those that they refer to."""
    if not all(0 < line.number + shift <= LAST_LINE for line in lines):
        raise BasicError(4, f"the last line would be {lines[-1].number + shift}")
    moved = []
    for line in lines:
        numbers = (each.number for each in references(line.statement))
        targets = {number: max(signed(number + shift, 16), 0) for number in numbers}
        line = line._replace(
            number=line.number + shift, statement=renumbered(line.statement, targets)
        )
        moved.append(line._replace(text=whole_line(line)))
    return moved
