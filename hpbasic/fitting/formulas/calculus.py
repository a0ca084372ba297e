"""Symbolic derivatives, and what they tell about a model.

Derivatives use three functions that a user cannot write:

    sign(u)     -1, 0 or 1
    nonzero(u)  u, but 1 where u is 0
    log0(u)     log(u), but any finite number where u is 0

The last two only ever stand beside a factor that is 0 where u is. They make the derivatives of
x^b come out as 0 at x = 0, which is their limit.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from hpbasic.fitting.formulas.expressions import (
    ONE,
    PI,
    TWO,
    ZERO,
    Expression,
    build,
    number,
    parts_of,
)


def _root(u: Expression) -> Expression:
    return build("sqrt", u)


# The derivative of f = function(u), given u, f and the derivative of u.
_CHAIN_RULES: dict[str, Callable[[Expression, Expression, Expression], Expression]] = {
    "negate": lambda u, f, du: -du,
    "exp": lambda u, f, du: f * du,
    "log": lambda u, f, du: du / u,
    "sqrt": lambda u, f, du: du / (TWO * build("nonzero", f)),
    "abs": lambda u, f, du: build("sign", u) * du,
    "sin": lambda u, f, du: build("cos", u) * du,
    "cos": lambda u, f, du: -build("sin", u) * du,
    "tan": lambda u, f, du: (ONE + f * f) * du,
    "asin": lambda u, f, du: du / build("nonzero", _root(ONE - u * u)),
    "acos": lambda u, f, du: -du / build("nonzero", _root(ONE - u * u)),
    "atan": lambda u, f, du: du / (ONE + u * u),
    "sinh": lambda u, f, du: build("cosh", u) * du,
    "cosh": lambda u, f, du: build("sinh", u) * du,
    "tanh": lambda u, f, du: (ONE - f * f) * du,
    "asinh": lambda u, f, du: du / _root(u * u + ONE),
    "acosh": lambda u, f, du: du / build("nonzero", _root(u * u - ONE)),
    "atanh": lambda u, f, du: du / (ONE - u * u),
    "erf": lambda u, f, du: TWO / _root(PI) * build("exp", -(u * u)) * du,
}
FUNCTIONS = tuple(name for name in _CHAIN_RULES if name != "negate")


def derivative(root: Expression, name: str) -> Expression:
    """The partial derivative with respect to a name. It reuses the parts of the expression."""
    slopes: dict[Expression, Expression] = {}
    for part in parts_of([root]):
        if name not in part.names:
            slopes[part] = ZERO
        elif part.name:
            slopes[part] = ONE
        elif len(part.operands) == 1:
            (u,) = part.operands
            slopes[part] = _CHAIN_RULES[part.kind](u, part, slopes[u])
        else:
            slopes[part] = _of_operator(part, *(slopes[each] for each in part.operands))
    return slopes[root]


def _of_operator(f: Expression, du: Expression, dv: Expression) -> Expression:
    u, v = f.operands
    if f.kind in ("+", "-"):
        return build(f.kind, du, dv)
    if f.kind == "*":
        return du * v + u * dv
    if f.kind == "/":
        return (du - f * dv) / v  # The usual form squares v, which overflows much sooner.
    if v.is_whole:
        return v * u ** (v - number(1)) * du
    return f * (v * du / build("nonzero", u) + dv * build("log0", u))


def linear_parameters(model: Expression, candidates: Iterable[str]) -> list[str]:
    """Candidates in which the model is linear all at once: a and c in a*exp(b*x) + c."""
    found: list[str] = []
    for name in candidates:
        if derivative(model, name).names.isdisjoint([name, *found]):
            found.append(name)
    return found
