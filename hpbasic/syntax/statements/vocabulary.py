"""The list that each file of statements ends with."""

from __future__ import annotations

from typing import NamedTuple

from hpbasic.syntax.tree.functions import Function
from hpbasic.syntax.tree.node import Node, Statement
from hpbasic.syntax.tree.notation import Rule


class Vocabulary(NamedTuple):
    """What one ROM, or one part of the mainframe, adds to the language.

    A class or rule that is not listed here is not part of the grammar.
    """

    statements: tuple[type[Statement], ...]
    parts: tuple[type[Node], ...] = ()  # Other nodes that have a rule, such as a FORMAT's field.
    rules: tuple[Rule, ...] = ()
    functions: tuple[Function, ...] = ()  # Those that exist only while the ROM is plugged in.
