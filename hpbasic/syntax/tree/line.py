"""A numbered line of a program."""

from __future__ import annotations

from typing import NamedTuple

from hpbasic.errors import Origin
from hpbasic.syntax.tree.node import Statement


class Line(NamedTuple):
    """A statement with its number. A secured line runs, but is listed as a star."""

    number: int
    statement: Statement
    text: str = ""  # as typed, with its number: the nodes' columns point into it
    origin: Origin | None = None
    secured: bool = False
