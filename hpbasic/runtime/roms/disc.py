"""The Mass Memory ROM's table of behaviours.

A cassette can bring its statements into a machine that has no disc. So they always compile, and
each first checks that a disc is mounted.
"""

from __future__ import annotations

from hpbasic.runtime.compile.compiler import Behaviours, Compiler
from hpbasic.runtime.roms import disc_data, disc_files, disc_utilities
from hpbasic.runtime.roms.disc_drive import plugged_in
from hpbasic.syntax.listing import listed
from hpbasic.syntax.tree.node import Statement

_STATEMENTS = {
    **disc_data.BEHAVIOURS.statements,
    **disc_files.BEHAVIOURS.statements,
    **disc_utilities.BEHAVIOURS.statements,
}


def _with_a_disc(c: Compiler, statement: Statement) -> None:
    text = listed(statement).strip()

    def check() -> None:
        plugged_in(c.devices, text)

    c.emit(check)
    _STATEMENTS[type(statement)](c, statement)


BEHAVIOURS = Behaviours(dict.fromkeys(_STATEMENTS, _with_a_disc), disc_data.BEHAVIOURS.functions)
