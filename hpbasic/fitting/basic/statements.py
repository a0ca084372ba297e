"""Writes expressions as BASIC statements, computing each common part only once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import Context, Decimal

from hpbasic.fitting.formulas.expressions import EXACT, Expression, parts_of

# What the machine calls each function. Those that begin with FN are in routines/functions.basic.
_FUNCTIONS = {
    "exp": "FNE",
    "log": "FNL",
    "log0": "FNL",
    "sqrt": "FNQ",
    "nonzero": "FNN",
    "abs": "ABS",
    "sign": "SGN",
    "sin": "SIN",
    "cos": "COS",
    "tan": "TAN",
    "atan": "ATN",
    "asin": "FNA",
    "acos": "FNK",
    "sinh": "FNH",
    "cosh": "FNC",
    "tanh": "FNP",
    "asinh": "FNG",
    "acosh": "FNI",
    "atanh": "FNJ",
    "erf": "FNW",
}
_CALLS = {
    "FNA": "FNQ",
    "FNK": "FNQ",
    "FNH": "FNE",
    "FNC": "FNE",
    "FNP": "FNE",
    "FNI": "FNQ",
    "FNJ": "FNL",
}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly a text holds together
_LONGEST_OPERAND = 28  # Two of these, with brackets and a target, fit in a line.


def literal(value: Decimal, digits: int) -> str:
    """A number rounded to so many digits. Left to itself, the machine would chop it."""
    short = value.normalize(Context(prec=digits, Emax=EXACT.Emax, Emin=EXACT.Emin))
    if not short:
        return "0"
    return f"{short:f}" if -4 <= short.adjusted() < 10 else f"{short:E}".replace("E+", "E")


def function_settings(lines: Iterable[str]) -> dict[str, bool]:
    """The settings that make routines/functions.basic define what these statements call."""
    text = "\n".join(line for line in lines if not line.startswith("REM"))
    called = {name for name in _FUNCTIONS.values() if f"{name}(" in text}
    return dict.fromkeys(called | {_CALLS[name] for name in called & _CALLS.keys()}, True)


class Writer:
    """Writes assignments. `variables` says which BASIC variable holds each name.

    A part that is needed twice, or that would make a line too long, is kept in a variable of its
    own. Later assignments reuse it, so they must run after the earlier ones.
    """

    def __init__(
        self,
        variables: Mapping[str, str],
        roots: Sequence[Expression],
        digits: int,
        *,
        kept_before: int = 0,
    ) -> None:
        self._variables, self._digits = variables, digits
        self._uses = Counter([*roots, *(u for part in parts_of(roots) for u in part.operands)])
        self._written: dict[Expression, tuple[str, int]] = {}
        self._lines: list[str] = []
        self.kept = kept_before

    def assign(self, target: str, root: Expression) -> list[str]:
        """The statements that give the target the value of one of the roots."""
        self._lines = []
        for part in parts_of([root]):
            if part not in self._written:
                text, binding = self._spelt(part)
                is_shared = self._uses[part] > 1 and part.operands
                is_long = len(text) > _LONGEST_OPERAND and part != root
                self._written[part] = self._keep(text) if is_shared or is_long else (text, binding)
        return [*self._lines, f"{target}={self._written[root][0]}"]

    def _keep(self, text: str) -> tuple[str, int]:
        variable = kept_variable(self.kept)
        self.kept += 1
        self._lines.append(f"{variable}={text}")
        return variable, _ATOM

    def _spelt(self, part: Expression) -> tuple[str, int]:
        if part.is_number:
            return literal(part.value, self._digits), _SUM if part.value < 0 else _ATOM
        if not part.operands:
            return self._variables[part.name] if part.name else "PI", _ATOM
        u, v = part.operands[0], part.operands[-1]
        if part.kind in _FUNCTIONS:
            return f"{_FUNCTIONS[part.kind]}({self._operand(u, _SUM)})", _ATOM
        if part.kind == "negate":
            return f"-{self._operand(u, _PRODUCT)}", _SUM
        if part.kind == "^":
            return self._power(u, v)
        binding = _SUM if part.kind in "+-" else _PRODUCT
        return f"{self._operand(u, binding)}{part.kind}{self._operand(v, binding + 1)}", binding

    def _power(self, u: Expression, v: Expression) -> tuple[str, int]:
        base = self._operand(u, _ATOM)
        if v.is_number and v.value == 2 and not u.operands:
            return f"{base}*{base}", _PRODUCT
        if v.is_whole or (u.is_number and u.value < 0):
            return f"{base}^{self._operand(v, _ATOM)}", _POWER
        if v.is_number and v.value == Decimal("0.5"):
            return f"FNQ({self._operand(u, _SUM)})", _ATOM
        # This is how the machine takes a power, but its own ^ would halt on a wild value.
        return f"FNE({self._operand(v, _PRODUCT)}*FNL({self._operand(u, _SUM)}))", _ATOM

    def _operand(self, part: Expression, least_binding: int) -> str:
        text, binding = self._written[part]
        return text if binding >= least_binding else f"({text})"


def kept_variable(index: int) -> str:
    """The variable for a kept part. They are counted from 0."""
    return f"Z{index}" if index < 10 else f"Z[{index // 10},{index % 10 + 1}]"


def kept_array(kept: int) -> list[str]:
    """What to declare for so many kept parts. The first ten have simple variables."""
    return [f"Z[{(kept - 1) // 10},10]"] * (kept > 10)
