"""Tell whether two listings differ only in ways that no run can show."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from hpbasic.intake.repair.evidence import standing
from hpbasic.intake.repair.facts import Facts, name_of
from hpbasic.syntax.statements.control import Def, Rem
from hpbasic.syntax.statements.variables import Dim
from hpbasic.syntax.tree.expressions import Call, Group, LineReference
from hpbasic.syntax.tree.node import Node, Reference


def behaviour(rows: Sequence[Facts]) -> Hashable:
    """The listing less its names, line numbers, spare brackets, remarks and unused declarations."""
    lines = standing(rows)
    places = {facts.number: place for place, facts in enumerate(lines)}
    names: dict[str, tuple[str, int]] = {}

    def alias(name: str) -> Hashable:
        return names.setdefault(name, (name[-1] if name[-1] in "$]" else "", len(names)))

    def essence(part: object) -> Hashable:
        match part:
            case tuple():
                return tuple(map(essence, part))
            case Group(inner):
                return essence(inner)
            case LineReference(number):
                return places.get(number)
            case Reference():
                return alias(name_of(part)), essence(part.values()[1:])
            case Call(name) | Def(name):
                return type(part).__name__, alias(name), essence(part.values()[1:])
            case Dim() | Rem():
                return None
            case Node():
                return type(part).__name__, essence(part.values())
        return part

    statements = tuple(essence(facts.statement) for facts in lines)
    declarations = frozenset(
        (names[name_of(node)], node.precision, node.bounds)
        for facts in lines
        for node in facts.declarations
        if name_of(node) in names
    )
    return statements, declarations
