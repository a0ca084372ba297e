"""Decides which names in a formula are columns, and which are parameters."""

from __future__ import annotations

import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

from hpbasic.errors import UsageError
from hpbasic.fitting.curves.options import Options
from hpbasic.fitting.formulas.expressions import (
    PI,
    Expression,
    named,
    names_in_order,
    number,
    substituted,
)
from hpbasic.fitting.formulas.parser import Parser
from hpbasic.intake.data.table import Table

MOST_PARAMETERS = 60


class Formula(NamedTuple):
    """`response` is the left side and `model` the right. `columns` gives each one's place."""

    text: str
    response: Expression
    model: Expression
    sigma: Expression | None
    columns: dict[str, int]
    parameters: list[str]
    warnings: list[str]

    @property
    def variables(self) -> list[str]:
        """The columns that the right side uses."""
        return [name for name in self.columns if name in self.model.names]

    @property
    def response_text(self) -> str:
        return re.split("[=~]", self.text)[0].strip()


class Written(NamedTuple):
    """A formula that has been parsed, but whose names have no meaning yet."""

    text: str
    response: Expression
    model: Expression
    sigma: Expression | None


def read_formula(text: str, sigma: str | None) -> Written:
    """Parse a formula and its sigma. Without a left side, the formula is one for y."""
    parser = Parser()
    response, model = parser.equation(text)
    if len(re.findall(r"(?i)\bpoly\s*[(\[{]", text)) > 1:
        hint = "write the terms of the second out, as in poly(x, 2) + c1*z + c2*z^2"
        raise UsageError("a formula may have one poly, whose parameters are b0, b1, ...", hint=hint)
    text = " ".join(("y = " * (response is None) + text).split())
    return Written(text, response or named("y"), model, parser.expression(sigma) if sigma else None)


def column_names(table: Table) -> list[str]:
    """Without a header they are x, or x1, x2 and so on, and then y."""
    if table.has_header:
        return [column.name for column in table.columns]
    count = len(table.columns) - 1
    return ["x", "y"] if count == 1 else [*(f"x{at + 1}" for at in range(count)), "y"]


def bind(written: Written, table: Table, options: Options) -> Formula:
    """Give each name its meaning, by the rules in docs/fit.md."""
    text, response, model, sigma = written
    headers = column_names(table)
    names = names_in_order(response, model, *filter(None, [sigma]))
    chosen = {*options.start, *options.bounds, *options.fix}
    columns: dict[str, int] = {}
    meanings = {name: number(value) for name, value in options.fix.items()}
    for name in names:
        places = [
            at for at, each in enumerate(headers) if name in (each, table.columns[at].heading)
        ]
        if len(places) > 1:
            hint = 'give the whole heading in quotes, as in "time (s)", or rename a column'
            raise UsageError(f"{table.name} has {len(places)} columns named {name}", hint=hint)
        if not places and name not in chosen:
            places = [at for at, each in enumerate(headers) if _loosely(each) == _loosely(name)]
            places *= len(places) == 1 and headers[places[0]] not in names
        if places:
            columns[name] = places[0]
        elif name not in chosen and name.lower() in ("pi", "π"):
            meanings[name] = PI
    response, model = substituted(response, meanings), substituted(model, meanings)
    sigma = sigma and substituted(sigma, meanings)
    parameters = [name for name in names_in_order(model) if name not in columns]
    if all(
        re.fullmatch(r"[^\W\d]\d+", name) and name[0] == parameters[0][0] for name in parameters
    ):
        parameters.sort(key=lambda name: int(name[1:]))
    unused = [each for at, each in enumerate(headers) if each and at not in columns.values()]
    formula = Formula(text, response, model, sigma, columns, parameters, [])
    _check(formula, table, unused, chosen, names)
    for name in parameters:
        if name not in chosen and (near := _nearest(name, unused) or _misspelt(name, headers)):
            formula.warnings.append(
                f"{name} is taken as a parameter. Did you mean the column {near}?"
                f" If not, name it in --start."
            )
    if formula.variables == [] and len(parameters) > 1:
        formula.warnings.append(f"The right side uses no column. {_listed(table)}.")
    return formula


def _check(
    formula: Formula, table: Table, unused: list[str], chosen: set[str], names: list[str]
) -> None:
    for side, part in (("the left side", formula.response), ("--sigma", formula.sigma)):
        for name in names_in_order(*filter(None, [part])):
            if name not in formula.columns:
                near = _nearest(name, unused)
                raise UsageError(
                    f"{side} uses {name}, which is not a column of {table.name}",
                    hint=f"Did you mean {near}? " * bool(near) + _listed(table),
                )
    for name in sorted(chosen):
        if name in formula.columns:
            hint = "give the parameter another name"
            raise UsageError(f"{name} is a column of {table.name}, not a parameter", hint=hint)
        if name not in names:
            hint = f"its parameters are {', '.join(formula.parameters)}"
            raise UsageError(f"an option names {name}, which is not in the formula", hint=hint)
    if not formula.response.names:
        raise UsageError("the left side of the formula must use a column", hint=_listed(table))
    if not formula.parameters:
        hint = "every name in it is a column or a constant; write one such as y = a*x + b"
        raise UsageError("the formula has no parameter to fit", hint=hint)
    if len(formula.parameters) > MOST_PARAMETERS:
        count = len(formula.parameters)
        raise UsageError(f"a formula may have {MOST_PARAMETERS} parameters, and this has {count}")


def _loosely(name: str) -> str:
    """Letter case does not count, and an underscore stands for a blank or a hyphen."""
    return re.sub(r"[\s_-]+", "_", name.casefold())


def _nearest(name: str, headers: Iterable[str]) -> str | None:
    loose = {_loosely(each): each for each in headers}
    near = get_close_matches(_loosely(name), loose, 1, 0.66)
    near += [each for each in loose if len(name) > 2 and each.startswith(_loosely(name))]
    return loose[near[0]] if near else None


def _misspelt(name: str, headers: list[str]) -> str | None:
    """A stricter match, for columns that the formula also uses by their right names."""
    return next(iter(get_close_matches(name, headers, 1, 0.8)), None) if len(name) > 2 else None


def _listed(table: Table) -> str:
    names = ", ".join(filter(None, column_names(table)))
    return f"The columns are {names}" + ", since there is no header" * (not table.has_header)
