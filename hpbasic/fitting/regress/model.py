"""The functions of an analysis: their names, their integrals, and which depend on which."""

from __future__ import annotations

import re
from typing import NamedTuple

from hpbasic.errors import UsageError
from hpbasic.fitting.formulas.expressions import (
    PI,
    TWO,
    Expression,
    build,
    named,
    names_in_order,
    number,
    parts_of,
    replaced,
    substituted,
)
from hpbasic.fitting.formulas.parser import USUAL_FUNCTIONS, Parser
from hpbasic.fitting.regress.reader import Settings

_FUNCTIONS = {name: each for name, each in USUAL_FUNCTIONS.items() if name != "poly"} | {
    "sqr": (1, lambda u: u**TWO),  # The manual lists it beside SQRT.
    "int": (3, lambda *operands: build("integral", *operands)),
}


class System(NamedTuple):
    """Integrals that are worked out together, as differential equations.

    `rates` are their integrands, in which T is the variable of integration and U1, U2, ... are the
    integrals so far. The finished integrals are `results`.
    """

    start: Expression
    end: Expression
    rates: list[Expression]
    results: list[str]


class Model:
    """`functions` gives each response in terms of X1, A1 and so on, with the constants put in.

    A response appears in them as Y1, Y2, ... only if it depends on itself, and an integral appears
    as the name that its system gives it.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.warnings: list[str] = []
        given = [index for keyword, index in settings.given if keyword == "Y"]
        count = max(*given, len(settings.aliases["Y"]), settings.whole("NY", low=1, high=9))
        parser = Parser(_FUNCTIONS)
        written = {f"Y{index}": self._read(parser, index) for index in range(1, count + 1)}
        self._owners = {
            part: int(name[1:]) for name, each in written.items() for part in parts_of([each])
        }
        names = names_in_order(*written.values())
        self.unknowns = sorted(int(name[1:]) for name in names if name[0] == "A")
        self.variables = self._count_variables(names)
        if not self.unknowns:
            raise settings.fault("has no unknown to fit, such as A1", "Y")
        for name in names:
            if name[0] == "Y" and name not in written:
                raise self._fault(named(name), f"uses {name}, which has no function")
        self._integrals = [part for part in self._owners if part.kind == "integral"]
        self._labels = {part: named(f"I{at}") for at, part in enumerate(self._integrals)}
        direct = {name: replaced(each, self._labels) for name, each in written.items()}
        self._meanings = _without_cycles(direct)
        self.functions = [substituted(each, self._meanings) for each in direct.values()]
        self.is_recursive = len(self._meanings) < count
        self.systems = self._systems()

    @property
    def is_explicit(self) -> bool:
        """Whether the functions can be differentiated as they stand."""
        return not (self.is_recursive or self.systems)

    def _read(self, parser: Parser, index: int) -> Expression:
        settings = self._settings
        if not settings.text("Y", index):
            raise settings.fault("is not given", "Y", index)
        try:
            function = parser.expression(settings.text("Y", index))
        except UsageError as error:
            fault = settings.fault(f"cannot be read:{error.detail.partition(':')[2]}", "Y", index)
            fault.text, fault.column, fault.hint = error.text, error.column, error.hint
            raise fault from None
        if re.search(r"\bSQR\b", settings.text("Y", index)):
            self.warnings.append("SQR is taken as the square. For the square root, write SQRT.")
        return substituted(function, {name: self._meaning(name, index) for name in function.names})

    def _meaning(self, name: str, function: int) -> Expression:
        settings = self._settings
        for letter, aliases in settings.aliases.items():
            if name in aliases:
                name = f"{letter}{aliases.index(name) + 1}"
                break
        if name == "PI":
            return PI
        found = re.fullmatch(r"(A)([1-9]|1[0-9]|20)|([XTYFQ])([1-9]?)", name)
        if not found:
            hint = "declare it at the top, as in: unknown alpha, beta;"
            raise settings.fault(f"uses {name}, which has no meaning", "Y", function, hint)
        letter, index = found[1] or found[3], int(found[2] or found[4] or 1)
        if letter != "Q":
            return named(f"{letter.replace('T', 'X').replace('F', 'Y')}{index}")
        if not settings.has("Q", index):
            detail = f"uses the constant {settings.name('Q', index)}, which has no value"
            raise settings.fault(detail, "Y", function)
        return number(settings.number("Q", index))

    def _count_variables(self, names: list[str]) -> int:
        settings = self._settings
        used = {int(name[1:]) for name in names if name[0] == "X"}
        declared = settings.whole("M", default=len(settings.aliases["X"]), low=1, high=9)
        last = max(used, default=1)
        if last > (declared or len(used) or 1):
            detail = f"uses X{last}, but not every X before it is declared or used"
            raise self._fault(named(f"X{last}"), detail, f"set M={last}, or number the Xs from 1")
        return declared or last

    def _fault(self, part: Expression, detail: str, hint: str = "") -> Exception:
        return self._settings.fault(detail, "Y", self._owners[part], hint)

    def _systems(self) -> list[System]:
        """An integral belongs with all those that its integrand needs."""
        rates = {
            self._labels[part].name: substituted(
                replaced(part.operands[0], self._labels), self._meanings
            )
            for part in self._integrals
        }
        groups: list[set[str]] = []
        for label, rate in rates.items():
            needed = {label, *(rate.names & rates.keys())}
            apart = [group for group in groups if group.isdisjoint(needed)]
            groups = [*apart, needed.union(*(group for group in groups if group not in apart))]
        return [self._system(sorted(group), rates) for group in groups]

    def _system(self, labels: list[str], rates: dict[str, Expression]) -> System:
        integrals = [self._integrals[int(label[1:])] for label in labels]
        _, start, end = integrals[0].operands
        for label, integral in zip(labels, integrals, strict=True):
            if integral.operands[1:] != (start, end):
                raise self._fault(integral, "needs another integral, whose limits must be the same")
            if any(name[0] == "Y" for name in rates[label].names):
                raise self._fault(integral, "integrates a response that depends on itself directly")
        if end.name[:1] != "X":
            raise self._fault(integrals[0], "must give INT an independent variable as its end")
        if any(part.name[:1] == "Y" or part.kind == "integral" for part in parts_of([start])):
            raise self._fault(integrals[0], "cannot start INT at a response or an integral")
        inside = {label: named(f"U{at}") for at, label in enumerate(labels, 1)}
        inside[end.name] = named("T")
        return System(start, end, [substituted(rates[label], inside) for label in labels], labels)


def _without_cycles(functions: dict[str, Expression]) -> dict[str, Expression]:
    """The responses that can be written without any response, each written so."""
    found: dict[str, Expression] = {}
    for _ in functions:
        for name, function in functions.items():
            if name not in found and function.names & functions.keys() <= found.keys():
                found[name] = substituted(function, found)
    return found
