"""The list of all behaviours, by the ROM that holds them. A new ROM is added here."""

from __future__ import annotations

from typing import Any

from hpbasic.runtime.compile.compiler import Behaviours
from hpbasic.runtime.mainframe import assignment, control, functions, input, output, strings
from hpbasic.runtime.roms import advanced, cassette, extended_io, matrix, plotter

_TABLES = (
    control.BEHAVIOURS,
    assignment.BEHAVIOURS,
    input.BEHAVIOURS,
    output.BEHAVIOURS,
    functions.BEHAVIOURS,
    strings.BEHAVIOURS,
    matrix.BEHAVIOURS,
    plotter.BEHAVIOURS,
    cassette.BEHAVIOURS,
    extended_io.BEHAVIOURS,
    advanced.BEHAVIOURS,
)


class _WithTheDisc(dict[Any, Any]):
    """A table that turns to the disc's for what it lacks. Most runs never import that."""

    def __missing__(self, key: type | str) -> Any:
        from hpbasic.runtime.roms import disc

        statements, functions = disc.BEHAVIOURS
        return functions[key] if isinstance(key, str) else statements[key]


BEHAVIOURS = Behaviours(
    statements=_WithTheDisc(pair for table in _TABLES for pair in table.statements.items()),
    functions=_WithTheDisc(pair for table in _TABLES for pair in table.functions.items()),
)
