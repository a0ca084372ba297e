"""Expressions, which simplify themselves as they are built.

Two expressions that are written alike are equal and hash alike. So a dictionary finds their common
parts, and each part is computed once.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from hashlib import blake2b

# Sums, differences and products in this context are never rounded.
EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)


class Expression:
    """`kind` is "number", "name", "pi", one of + - * / ^, "negate", or the name of a function."""

    __slots__ = ("_digest", "depth", "kind", "name", "names", "operands", "value")

    def __init__(
        self, kind: str, *operands: Expression, name: str = "", value: Decimal = Decimal(0)
    ) -> None:
        self.kind, self.operands, self.name, self.value = kind, operands, name, value
        self.names: frozenset[str] = frozenset([name] if name else []).union(
            *(each.names for each in operands)
        )
        self.depth: int = 1 + max((each.depth for each in operands), default=0)
        # Comparing digests takes one step, however large the expressions are.
        parts = b"".join(each._digest for each in operands)
        self._digest: bytes = blake2b(f"{kind} {name} {value} ".encode() + parts).digest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)

    @property
    def is_number(self) -> bool:
        return self.kind == "number"

    @property
    def is_whole(self) -> bool:
        return self.is_number and self.value == self.value.to_integral_value(context=EXACT)

    def __neg__(self) -> Expression:
        if self.is_number:
            return number(self.value.copy_negate())
        return self.operands[0] if self.kind == "negate" else Expression("negate", self)

    def __add__(self, other: Expression) -> Expression:
        if self.is_number and other.is_number:
            return number(EXACT.add(self.value, other.value))
        if ZERO in (self, other):
            return self if other == ZERO else other
        return self - -other if other._has_minus else Expression("+", self, other)

    def __sub__(self, other: Expression) -> Expression:
        if ZERO in (self, other) or other._has_minus or (self.is_number and other.is_number):
            return self + -other
        return Expression("-", self, other)

    def __mul__(self, other: Expression) -> Expression:
        if self.is_number and other.is_number:
            return number(EXACT.multiply(self.value, other.value))
        if ZERO in (self, other):
            return ZERO
        if ONE in (self, other):
            return self if other == ONE else other
        if self._has_minus:
            return -(-self * other)
        return -(self * -other) if other._has_minus else Expression("*", self, other)

    def __truediv__(self, other: Expression) -> Expression:
        if other == ONE or (self == ZERO and other != ZERO):
            return self
        if self._has_minus:
            return -(-self / other)
        return -(self / -other) if other._has_minus else Expression("/", self, other)

    def __pow__(self, other: Expression) -> Expression:
        if other in (ZERO, ONE):
            return self if other == ONE else ONE
        return Expression("^", self, other)

    @property
    def _has_minus(self) -> bool:
        return self.kind == "negate" or self.value < 0


def number(value: Decimal | int | str) -> Expression:
    return Expression("number", value=Decimal(value).normalize(EXACT) or Decimal(0))


def named(name: str) -> Expression:
    return Expression("name", name=name)


ZERO, ONE, TWO, PI = number(0), number(1), number(2), Expression("pi")

_OPERATORS: dict[str, Callable[..., Expression]] = {
    "+": Expression.__add__,
    "-": Expression.__sub__,
    "*": Expression.__mul__,
    "/": Expression.__truediv__,
    "^": Expression.__pow__,
    "negate": Expression.__neg__,
}


def build(kind: str, *operands: Expression) -> Expression:
    """Apply an operator or a function."""
    return _OPERATORS[kind](*operands) if kind in _OPERATORS else Expression(kind, *operands)


def parts_of(roots: Iterable[Expression]) -> list[Expression]:
    """Every distinct part of these expressions, from left to right and each after its operands."""
    found: dict[Expression, None] = {}
    waiting = [(root, False) for root in roots][::-1]
    while waiting:
        part, operands_are_done = waiting.pop()
        if operands_are_done:
            found[part] = None
        elif part not in found:
            waiting += [(part, True), *((each, False) for each in reversed(part.operands))]
    return list(found)


def names_in_order(*roots: Expression) -> list[str]:
    """The names, in the order in which they are first written."""
    return [part.name for part in parts_of(roots) if part.name]


def replaced(root: Expression, changes: Mapping[Expression, Expression]) -> Expression:
    """The expression with each of the given parts replaced."""
    new: dict[Expression, Expression] = {}
    for part in parts_of([root]):
        if part in changes or not part.operands:
            new[part] = changes.get(part, part)
        else:
            new[part] = build(part.kind, *(new[each] for each in part.operands))
    return new[root]


def substituted(root: Expression, meanings: Mapping[str, Expression]) -> Expression:
    """The expression with each of the given names replaced by its meaning."""
    return replaced(root, {named(name): meaning for name, meaning in meanings.items()})


def terms_of(root: Expression) -> list[tuple[int, Expression]]:
    """The terms of a sum, each with its sign, 1 or -1."""
    terms, waiting = [], [(1, root)]
    while waiting:
        sign, part = waiting.pop()
        if part.kind == "negate":
            waiting.append((-sign, part.operands[0]))
        elif part.kind in ("+", "-"):
            left, right = part.operands
            waiting += [(sign if part.kind == "+" else -sign, right), (sign, left)]
        else:
            terms.append((sign, part))
    return terms


def sum_of(terms: Iterable[tuple[int, Expression]]) -> Expression:
    """The reverse of `terms_of`."""
    total = ZERO
    for sign, term in terms:
        total = total + term if sign > 0 else total - term
    return total
