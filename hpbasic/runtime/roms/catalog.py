"""The list of all behaviours, by the ROM that holds them. A new ROM is added here."""

from __future__ import annotations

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

BEHAVIOURS = Behaviours(
    statements={kind: make for table in _TABLES for kind, make in table.statements.items()},
    functions={name: make for table in _TABLES for name, make in table.functions.items()},
)
