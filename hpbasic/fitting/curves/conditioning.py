"""Rewrites a problem so that the arithmetic loses fewer digits on it.

A column that lies far from zero, such as a time stamp, is stored less an origin. The terms of a
linear model are centred and scaled, and x is centred before its powers are taken.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from hpbasic.fitting.basic.statements import literal
from hpbasic.fitting.curves.problem import Problem
from hpbasic.fitting.formulas.calculus import derivative
from hpbasic.fitting.formulas.evaluation import Decimals, Evaluator, dot
from hpbasic.fitting.formulas.expressions import (
    ONE,
    ZERO,
    Expression,
    build,
    named,
    number,
    parts_of,
    substituted,
    sum_of,
    terms_of,
)

_FAR = 10_000  # A column is far from zero if its values are this many times its spread.


class Powers(NamedTuple):
    """The terms u, u^2, ... of a linear model. They are fitted as powers of (u-centre)/scale."""

    parameters: list[str]
    centre: Decimal
    scale: Decimal
    digits_at_stake: int  # roughly what the terms would lose without centring


@dataclass
class Conditioned:
    """The problem as the program sees it: response = model, in the parameters `order`.

    A linear model has `terms` instead, one for each parameter, and `model` is what is left over.
    Each name in `origins`, column or parameter, stands for its true value less the origin.
    """

    response: Expression
    model: Expression
    sigma: Expression | None
    order: list[str]
    origins: dict[str, Decimal] = field(default_factory=dict)
    terms: list[Expression] = field(default_factory=list)
    powers: list[Powers] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def condition(problem: Problem, numbers: Decimals, digits: int, *, linear: bool) -> Conditioned:
    """Prepare a problem for an arithmetic that keeps so many digits of a number."""
    formula = problem.formula
    found = Conditioned(formula.response, formula.model, formula.sigma, list(formula.parameters))
    with numbers.in_force():
        if linear:
            _centre_terms(found, problem, numbers)
        for name, column in problem.columns.items():
            low, high = min(column), max(column)
            if abs(low) > _FAR * (high - low) > 0:
                origin = _round(low, high - low)
                loses_digits = any(Decimal(literal(cell, digits)) != cell for cell in column)
                if not _shift(found, name, origin, high - low) and loses_digits:
                    found.warnings.append(
                        f"The column {name} has more digits than the arithmetic keeps, so its last"
                        f" ones are lost. Write ({name}-{origin:f}) for {name} in the formula."
                    )
    return found


def _round(value: Decimal, spread: Decimal) -> Decimal:
    """A short number that is near the value, as measured by the spread."""
    unit = spread.adjusted() - 1
    return value.scaleb(-unit).to_integral_value().scaleb(unit).normalize()


def _centre_terms(found: Conditioned, problem: Problem, numbers: Decimals) -> None:
    slopes = {name: derivative(found.model, name) for name in found.order}
    constant = next((name for name, slope in slopes.items() if slope == ONE), None)
    found.model = substituted(found.model, dict.fromkeys(found.order, ZERO))
    found.order, found.terms = ([constant], [ONE]) if constant else ([], [])
    weights = [1 / sigma**2 for sigma in problem.sigmas]
    total = sum(weights)
    for base, names in _chains({name: each for name, each in slopes.items() if name != constant}):
        (values,) = Evaluator([base], problem.columns, numbers)({})
        spread, centre = max(values) - min(values), Decimal(0)
        if constant and spread:
            centre = _round(dot(weights, values) / total, spread)
        size = max(abs(value - centre) for value in values) or Decimal(1)
        scale = Decimal(1).scaleb(size.adjusted() * (abs(size.adjusted()) * len(names) > 2))
        centred = (base - number(centre)) / number(scale)
        found.order += names
        found.terms += [centred ** number(power + 1) for power in range(len(names))]
        at_stake = len(names) * ((1 + abs(centre) / size).adjusted() + 1)
        found.powers.append(Powers(names, centre, scale, at_stake))


def _chains(slopes: dict[str, Expression]) -> Iterator[tuple[Expression, list[str]]]:
    """Each base u, with the parameters of u, u^2 and so on, as far as no power is left out."""
    waiting = dict(slopes)
    while waiting:
        first = min(waiting, key=lambda name: _as_power(waiting[name])[1])
        base, names = waiting.pop(first), [first]
        while more := [n for n in waiting if _as_power(waiting[n]) == (base, len(names) + 1)]:
            names.append(more[0])
            del waiting[more[0]]
        yield base, names


def _as_power(term: Expression) -> tuple[Expression, int]:
    if term.kind == "^" and term.operands[1].is_whole and term.operands[1].value > 0:
        return term.operands[0], int(term.operands[1].value)
    if term.kind == "*":
        (one, first), (other, second) = map(_as_power, term.operands)
        if one == other:
            return one, first + second
    return term, 1


def _shift(found: Conditioned, name: str, origin: Decimal, spread: Decimal) -> bool:
    """Store a column less its origin. False if the formula has to add that back somewhere."""
    moved = [name, *(each for each in _partners(found, name) if each not in found.origins)]
    meanings = {each: named(each) + number(origin) for each in moved}
    if found.response == named(name) and moved[1:]:
        # The constant of the model takes the origin of y over.
        found.origins |= dict.fromkeys(moved, origin)
        found.sigma = found.sigma and substituted(found.sigma, meanings)
        return True
    roots = [found.response, found.model, *found.terms]
    new = [_folded(substituted(root, meanings)) for root in roots]
    # What is left of the origin in each sum that holds the column itself.
    remainders = [
        sum((term.value for _, term in terms), Decimal(0))
        for terms in map(terms_of, _whole_sums(new))
        if any(term == named(name) for _, term in terms)
    ]
    added_back = [remainder for remainder in remainders if abs(remainder) > _FAR * spread / 10]
    is_bare = any(
        named(name) in (root, *root.operands) for root in parts_of(new) if root.kind not in "+-"
    )
    if is_bare or len(added_back) < len(remainders):
        found.origins |= dict.fromkeys(moved, origin)
        found.response, found.model, *found.terms = new
        found.sigma = found.sigma and substituted(found.sigma, meanings)
    return not added_back


def _partners(found: Conditioned, name: str) -> list[str]:
    """The parameter that is subtracted from a column, as mu is from t in t-mu, if there is one."""
    column = named(name)
    if found.response == column:
        if name in found.model.names.union(*(term.names for term in found.terms)):
            return []
        if found.terms:
            return found.order[:1] * (found.terms[0] == ONE)
        return [each for each in found.order if derivative(found.model, each) == ONE][:1]
    for terms in map(terms_of, _whole_sums([found.model])):
        for sign, term in terms:
            if term.name in found.order and (-sign, column) in terms:
                return [term.name]
    return []


def _whole_sums(roots: list[Expression]) -> list[Expression]:
    """The sums that are not just the beginning of a longer sum."""
    others = (part for part in parts_of(roots) if part.kind not in ("+", "-"))
    candidates = [*roots, *(operand for part in others for operand in part.operands)]
    return [each for each in candidates if each.kind in ("+", "-")]


def _folded(root: Expression) -> Expression:
    """The expression with the numbers in each of its sums added up exactly."""
    new: dict[Expression, Expression] = {}
    for part in parts_of([root]):
        new[part] = (
            build(part.kind, *map(new.__getitem__, part.operands)) if part.operands else part
        )
        terms = terms_of(new[part])
        numbers = [(sign, term) for sign, term in terms if term.is_number]
        if len(numbers) > 1:
            new[part] = sum_of(each for each in terms if each not in numbers) + sum_of(numbers)
    return new[root]
