"""XREF: where each variable and function is used."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from hpbasic.syntax.listing import atoms
from hpbasic.syntax.statements.advanced import Relocate, Search, Sort
from hpbasic.syntax.statements.variables import Declaration
from hpbasic.syntax.tree.expressions import ArrayName, Element, FunctionName
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Reference, Statement

NUMBERS_IN_A_ROW = 11


def cross_reference(lines: Iterable[Line]) -> Iterator[str]:
    """The rows to print. A name is spelt as at its first use."""
    spellings: dict[str, str] = {}
    uses: dict[str, list[int]] = {}
    for line in lines:
        for atom in atoms(line.statement):
            if name := _name(atom, line.statement):
                precision = atom.precision if isinstance(atom, Declaration) else ""
                stem = name.removesuffix("[]")
                spellings.setdefault(name, stem + precision + name.removeprefix(stem))
                uses.setdefault(name, []).append(line.number)
    for name, numbers in uses.items():
        yield ""
        for start in range(0, len(numbers), NUMBERS_IN_A_ROW):
            cells = ["" if start else spellings[name], *numbers[start : start + NUMBERS_IN_A_ROW]]
            yield "".join(f"  {cell:<4}" for cell in cells)


def _name(atom: object, statement: Statement) -> str:
    match atom:
        # These statements store their array, and their C or R, as simple variables.
        case "C" | "R" if isinstance(statement, Sort | Search):
            return str(atom)
        case ArrayName() if isinstance(statement, Sort | Search | Relocate):
            return atom.name
        case Element() | ArrayName():
            return f"{atom.name}[]"
        case Declaration() if atom.bounds and not atom.name.endswith("$"):
            return f"{atom.name}[]"
        case Reference() | Declaration():
            return atom.name
        case FunctionName() if atom.name.startswith("FN"):
            return atom.name
    return ""
