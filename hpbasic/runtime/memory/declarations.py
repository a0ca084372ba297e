"""The checks before a run: what a program declares, and errors 33 to 38."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Precision
from hpbasic.runtime.memory.program import fault_in
from hpbasic.runtime.memory.sizes import PRECISIONS
from hpbasic.syntax.statements.variables import Com, Declaration, Dim
from hpbasic.syntax.tree.expressions import ArrayName, Builtin, Element, StringVariable
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Node

DEFAULT_BOUND = 10


class Layout(NamedTuple):
    """An array's bounds, or a string's capacity. `line` is that of its DIM or COM, if any."""

    bounds: tuple[int, ...]
    precision: Precision
    line: int | None


class Declarations:
    """The arrays, strings and precisions that a program declares or implies."""

    def __init__(self) -> None:
        self.arrays: dict[str, Layout] = {}
        self.strings: dict[str, Layout] = {}
        self.precisions: dict[str, Precision] = {}  # of scalars
        self.common: tuple[Declaration, ...] = ()
        self.faults: list[BasicError] = []


def survey(lines: Iterable[Line]) -> Declarations:
    """Faults are listed in the order that the machine meets them; it stops at the first."""
    surveyor = _Surveyor()
    for position, line in enumerate(lines):
        surveyor.visit(line, position)
    return surveyor.finish()


class _Surveyor:
    def __init__(self) -> None:
        self.found = Declarations()
        self.first_use: dict[str, int] = {}
        self.bare: dict[str, tuple[Line, Node]] = {}
        self.common_scalars: set[str] = set()

    def fault(self, line: Line, number: int, detail: str, node: Node | None = None) -> None:
        self.found.faults.append(fault_in(line, number, detail, node.column if node else None))

    def visit(self, line: Line, position: int) -> None:
        statement = line.statement
        if isinstance(statement, Com):
            if position:
                self.fault(line, 33, "other lines stand before it")
            self.found.common = statement.declarations
        if isinstance(statement, Dim | Com):
            for declaration in statement.declarations:
                self.declare(line, declaration)
            return
        needs_shapes = statement.keyword.startswith(("MAT", "LOAD", "STORE", "OUTPUT"))
        for node in statement.walk():
            if isinstance(node, Element):
                self.use(line, node, node.name, len(node.subscripts))
            elif isinstance(node, StringVariable):
                self.found.strings.setdefault(node.name, Layout((1,), "full", None))
            elif isinstance(node, ArrayName):
                if node.shape:
                    self.use(line, node, node.name, len(node.shape))
                elif needs_shapes:
                    self.bare.setdefault(node.name, (line, node))
            elif isinstance(node, Builtin):
                for matrix in node.arguments:
                    if isinstance(matrix, ArrayName):
                        self.bare.setdefault(matrix.name, (line, matrix))

    def use(self, line: Line, node: Node, name: str, rank: int) -> bool:
        known = self.found.arrays.setdefault(name, Layout((DEFAULT_BOUND,) * rank, "full", None))
        first = self.first_use.setdefault(name, line.number)
        if len(known.bounds) != rank:
            detail = f"{name} has {rank} here and {len(known.bounds)} in line {first}"
            self.fault(line, 37, detail, node)
        return len(known.bounds) == rank

    def declare(self, line: Line, declaration: Declaration) -> None:
        name, bounds = declaration.name, declaration.bounds
        precision = PRECISIONS[declaration.precision]
        if not bounds:
            self.declare_scalar(line, declaration, precision)
            return
        is_string = name.endswith("$")
        layouts = self.found.strings if is_string else self.found.arrays
        known = layouts.get(name)
        if known and "full" not in (known.precision, precision):
            self.fault(line, 36, f"{name} was given one in line {known.line}", declaration)
        elif not (is_string or self.use(line, declaration, name, len(bounds))):
            return
        elif known and known.line is not None:
            self.fault(line, 35, f"{name} was declared in line {known.line}", declaration)
        else:
            layouts[name] = Layout(bounds, precision, line.number)

    def declare_scalar(self, line: Line, declaration: Declaration, precision: Precision) -> None:
        name = declaration.name
        if precision != "full" and name in self.found.precisions:
            self.fault(line, 36, f"{name} already has one", declaration)
        elif isinstance(line.statement, Com) and name in self.common_scalars:
            self.fault(line, 35, f"{name} is in COM twice", declaration)
        if precision != "full":
            self.found.precisions.setdefault(name, precision)
        if isinstance(line.statement, Com):
            self.common_scalars.add(name)

    def finish(self) -> Declarations:
        for name, (line, node) in self.bare.items():
            if name not in self.found.arrays:
                self.fault(line, 38, f"line {line.number} uses {name}, which has no DIM", node)
                self.found.faults[-1].line = None
        return self.found
