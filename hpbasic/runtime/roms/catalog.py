"""The list of all behaviours, by the ROM that holds them. A new ROM is added here."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from hpbasic.runtime.compile.compiler import Behaviours
from hpbasic.runtime.mainframe import assignment, control, functions, input, output, strings


def tables() -> Iterator[Behaviours]:
    """The table of each ROM. Most programs need only the first few, so the rest are put off."""
    for module in (control, assignment, input, output, functions, strings):
        yield module.BEHAVIOURS
    from hpbasic.runtime.roms import matrix

    yield matrix.BEHAVIOURS
    from hpbasic.runtime.roms import advanced, cassette, extended_io, plotter

    for module in (advanced, cassette, extended_io, plotter):
        yield module.BEHAVIOURS
    from hpbasic.runtime.roms import disc

    yield disc.BEHAVIOURS


class _Index(dict[Any, Any]):
    """Finds a statement's class or a function's name in the tables, and remembers what it found."""

    def __missing__(self, key: Any) -> Any:
        for table in tables():
            if found := table.statements.get(key) or table.functions.get(key):
                return self.setdefault(key, found)
        raise KeyError(key)


BEHAVIOURS = Behaviours(statements=_Index(), functions=_Index())
