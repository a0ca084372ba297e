"""Evidence from declarations, subscripts and the shapes of matrices."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hpbasic.intake.repair.facts import Facts, bit, name_of
from hpbasic.intake.repair.faults import CERTAIN, FATAL, HINT, LIKELY, Fault, Spot, whole_line
from hpbasic.runtime.memory.declarations import DEFAULT_BOUND
from hpbasic.syntax.statements.matrix import (
    MatBinary,
    MatCopy,
    MatFill,
    MatInverse,
    MatScale,
    MatTranspose,
)
from hpbasic.syntax.statements.strings import IfString, LetString
from hpbasic.syntax.statements.variables import Declaration
from hpbasic.syntax.tree.expressions import ArrayName, Element, Number, Text
from hpbasic.syntax.tree.node import Statement

Shape = tuple[int, int]


class Storage:
    """The arrays and strings of a listing."""

    def __init__(self, lines: list[Facts], *, has_all_dims: bool) -> None:
        """Unless the listing has all its DIM lines, an undeclared array may have any size."""
        self._lines = lines
        self._has_all_dims = has_all_dims
        self._declared: dict[str, list[tuple[Facts, Declaration]]] = {}
        self._uses: dict[str, list[tuple[Facts, Element | ArrayName]]] = {}
        for facts in lines:
            for declaration in facts.declarations:
                if declaration.bounds or declaration.precision:
                    self._declared.setdefault(name_of(declaration), []).append((facts, declaration))
            for use in facts.arrays:
                self._uses.setdefault(use.name + "[]", []).append((facts, use))
        self._shapes: dict[str, Shape] = {}  # of those arrays that never change theirs

    def faults(self, mentioned: set[str]) -> Iterator[Fault]:
        for name, declared in self._declared.items():
            spots = self._declarations(name)
            for spot in spots[1:]:
                yield Fault(
                    FATAL, spot, f"{name} is declared twice (ERROR 35)", spots[:1], mutual=True
                )
            if name not in mentioned and name not in self._uses and declared[0][1].bounds:
                yield Fault(HINT, spots[0], f"{name} is declared but never used")
        for name, uses in self._uses.items():
            declarations = len(self._declared.get(name, ()))
            if declarations == 1 or (declarations == 0 and self._has_all_dims):
                yield from self._subscripts(name, uses)
        for facts in self._lines:
            if facts.arrays and facts.statement and not self._conforms(facts.statement):
                yield self._mismatch(facts)
        if self._has_all_dims:
            yield from self._strings()

    def least_size(self, array: ArrayName) -> int:
        """How many elements MAT READ fills, or 1 where only the run can tell."""
        if not array.shape:
            return math.prod(self._shapes.get(array.name, ()))
        sizes = (size.text for size in array.shape if isinstance(size, Number))
        return math.prod(int(size) for size in sizes if size.isdigit())

    def _declarations(self, name: str) -> tuple[Spot, ...]:
        spots = []
        for facts, node in self._declared.get(name, ()):
            width = len(node.name + node.precision) + len(str(list(node.bounds)))
            spots.append(Spot(facts, node.column or 0, width))
        return tuple(spots)

    def _subscripts(
        self, name: str, uses: list[tuple[Facts, Element | ArrayName]]
    ) -> Iterator[Fault]:
        ranks = [len(use.subscripts if isinstance(use, Element) else use.shape) for _, use in uses]
        declared = self._declared.get(name)
        bounds = declared[0][1].bounds if declared else (DEFAULT_BOUND,) * max(ranks)
        if not bounds:
            facts, use = uses[0]
            others = tuple(Spot(facts, use.column or 0) for facts, use in uses[1:])
            message = f"{name} has no DIM (ERROR 38)"
            yield Fault(FATAL, Spot(facts, use.column or 0), message, others, name)
            return
        reshaped = any(isinstance(use, ArrayName) and use.shape for _, use in uses)
        if not reshaped:
            self._shapes[name[0]] = (bounds[0], (*bounds, 1)[1])
        for (facts, use), rank in zip(uses, ranks, strict=True):
            if rank and rank != len(bounds):
                others = self._declarations(name) or tuple(whole_line(line) for line, _ in uses)
                message = f"{name} has one subscript in one place and two in another (ERROR 37)"
                yield Fault(FATAL, _from(facts, use), message, others)
            elif isinstance(use, Element) and not reshaped and is_outside(use, bounds):
                message = f"a subscript of {name} is out of bounds (ERROR 42)"
                yield Fault(CERTAIN, _from(facts, use), message, self._declarations(name), name)

    def _conforms(self, statement: Statement) -> bool:
        def shape(array: ArrayName) -> Shape:
            return self._shapes[array.name]

        try:
            match statement:
                case MatCopy(target, source) | MatScale(target, _, source):
                    return shape(target) == shape(source)
                case MatTranspose(target, source):
                    return shape(target) == shape(source)[::-1]
                case MatInverse(target, source):
                    return shape(target) == shape(source) == shape(source)[::-1]
                case MatFill(target, "IDN"):
                    return shape(target) == shape(target)[::-1]
                case MatBinary(target, left, "*", right):
                    (rows, inner), (depth, columns) = shape(left), shape(right)
                    return inner == depth and shape(target) == (rows, columns)
                case MatBinary(target, left, _, right):
                    return shape(target) == shape(left) == shape(right)
        except KeyError:
            pass  # a shape that only the run can tell
        return True

    def _mismatch(self, facts: Facts) -> Fault:
        arrays = dict.fromkeys(use.name for use in facts.arrays if isinstance(use, ArrayName))
        known = (name for name in arrays if name in self._shapes)
        shapes = ", ".join("{} is {} by {}".format(name, *self._shapes[name]) for name in known)
        others = tuple(spot for name in arrays for spot in self._declarations(name + "[]"))
        undeclared = next((name for name in arrays if name + "[]" not in self._declared), "")
        message = f"the shapes do not agree: {shapes} (ERROR 69)"
        return Fault(CERTAIN, whole_line(facts), message, others, undeclared and undeclared + "[]")

    def _strings(self) -> Iterator[Fault]:
        for facts in self._lines:
            for name, column in facts.sets:
                if name[-1] == "$" and name not in self._declared:
                    statement = facts.statement
                    value = statement.value if isinstance(statement, LetString) else None
                    if isinstance(value, Text) and facts.results:
                        weight = CERTAIN if len(value.value) > 1 else HINT
                    else:
                        weight = HINT if self._needs_one_character(name) else LIKELY
                    yield Fault(
                        weight,
                        Spot(facts, column),
                        f"{name} has no DIM, so it holds one character",
                        wanted=name,
                    )

    def _needs_one_character(self, name: str) -> bool:
        """As for the answer Y or N, or for a reply that only ends a pause."""
        readers = (facts.statement for facts in self._lines if facts.read & bit(name))
        return all(
            isinstance(reader, IfString)
            and isinstance(reader.right, Text)
            and len(reader.right.value) == 1
            for reader in readers
        )


def _from(facts: Facts, use: Element | ArrayName) -> Spot:
    return Spot(facts, use.column or 0, len(facts.entry.text))


def is_outside(element: Element, bounds: tuple[int, ...]) -> bool:
    """Whether a constant subscript lies outside these bounds."""
    return any(
        isinstance(subscript, Number) and not 0.5 <= float(subscript.text) < bound + 0.5
        for subscript, bound in zip(element.subscripts, bounds, strict=True)
    )
