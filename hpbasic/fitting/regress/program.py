"""Writes the BASIC program for one analysis. Its frame is basic/routines/regress.basic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Sized
from decimal import Decimal
from typing import Any, NamedTuple

from hpbasic.errors import ProgramError
from hpbasic.fitting.basic.assembler import assemble, packed, remarks
from hpbasic.fitting.basic.running import Computer, Program, with_data
from hpbasic.fitting.basic.settings import (
    LONG_JOB,
    MOST_ITERATIONS,
    marquardt_settings,
    response_settings,
)
from hpbasic.fitting.basic.statements import (
    Writer,
    function_settings,
    kept_array,
    kept_variable,
    literal,
)
from hpbasic.fitting.formulas.calculus import derivative
from hpbasic.fitting.formulas.expressions import Expression
from hpbasic.fitting.regress.model import Model, System
from hpbasic.fitting.regress.reader import Settings
from hpbasic.fitting.regress.records import READ, Point, Records

_SIGMAS = ("0", "1", "{factor}", "{factor}*ABS({value})", "{factor}*SQR(ABS({value}))")


class Unknown(NamedTuple):
    """One of the As. `prior` is the sigma that makes its start a Bayesian estimate."""

    number: int
    name: str
    start: Decimal
    low: Decimal | None
    high: Decimal | None
    prior: Decimal | None


def unknowns_of(settings: Settings, model: Model) -> list[Unknown]:
    found = []
    for index in model.unknowns:
        low, high = (
            settings.number(each, index) if settings.has(each, index) else None
            for each in ("AMIN", "AMAX")
        )
        if low is not None and high is not None and low >= high:
            raise settings.fault("must be below AMAX", "AMIN", index)
        start = settings.number("A0", index)
        inside = start if low is None else max(start, low)
        inside = inside if high is None else min(inside, high)
        if inside != start and settings.has("A0", index):
            raise settings.fault("lies outside AMIN and AMAX", "A0", index)
        prior = settings.positive("SIGA0", index) if settings.has("SIGA0", index) else None
        found.append(Unknown(index, settings.name("A", index), inside, low, high, prior))
    return found


class AnalysisProgram:
    """`freedom` is N+NBAYES-P, by which S is divided."""

    def __init__(
        self,
        settings: Settings,
        model: Model,
        records: Records,
        unknowns: list[Unknown],
        freedom: int,
        computer: Computer,
    ) -> None:
        self._settings, self._model, self._records = settings, model, records
        self._unknowns, self._freedom, self._computer = unknowns, freedom, computer
        results = [name for system in model.systems for name in system.results]
        self._variables = {name: kept_variable(at) for at, name in enumerate(results)}
        # After the integrals come the ends at which each system was last worked out.
        self._reserved = self._kept = len(results) + len(model.systems)
        self._variables |= {f"A{each.number}": f"A[{at}]" for at, each in enumerate(unknowns, 1)}
        self._variables["T"] = "T"
        for at in range(1, max(len(results), 9) + 1):
            self._variables |= {f"X{at}": f"X[{at}]", f"Y{at}": f"FNY({at})", f"U{at}": f"U[{at}]"}

    def write(self, *, bold: bool = True, near: Sequence[Decimal] = ()) -> Program:
        """A `bold` search begins with plain Gauss-Newton steps, however long, as REGRESS does.

        With `near`, the program only refines that answer, to far more digits.
        """
        model, records = self._model, self._records
        points = records.fitted + (records.held_back + records.grid) * (not near)
        functions = [*self._functions(), *self._rates()]
        slopes = list(self._slopes()) if model.is_explicit else []
        settings: dict[str, Any] = {
            **self._computer.range_settings,
            **marquardt_settings(bounds=True, exact=model.is_explicit or bool(near)),
            **response_settings(differences=not model.is_explicit, fine=bool(near)),
            **function_settings(functions + slopes),
            "heading": list(self._heading()),
            "declarations": packed("DIM", self._arrays()),
            "settings": list(self._assignments(bold, near)),
            "predicts": records.predicts,
            "is_held": "0" if records.predicts else "B[J] <= P[J,2] OR B[J] >= P[J,3]",
            "variance": "1" if records.predicts else f"S0/{max(self._freedom, 1)}",
            "tabulates": not near,
            "debugs": self._settings.whole("DEBUG", high=1),
            "long": len(points) >= LONG_JOB,
            "sigmas": list(self._sigmas()),
            "model": functions,
            "formulas_of_slopes": slopes,
            "integrates": bool(model.systems),
        }
        variables = records.xs + records.ys
        # The second number of each pair is a sigma that is read, or -1 for a missing value.
        paired = [
            each.sigma_kind == READ or any(point.values[at] is None for point in points)
            for at, each in enumerate(variables)
        ]
        targets = [
            f"I[{at},{part}]" for at, pair in enumerate(paired, 1) for part in (1, 2)[: 1 + pair]
        ]
        clear = [f"I[{at},2]=0" for at, pair in enumerate(paired, 1) if not pair]

        def numbered(in_data: bool, step: int) -> list[str]:
            read = packed("READ" if in_data else "INPUT", targets) + clear
            return assemble("routines/regress", settings | {"in_data": in_data, "read": read}, step)

        names = [
            each.name + " and its sigma" * pair
            for each, pair in zip(variables, paired, strict=True)
        ]
        rows = [self._row(point, paired) for point in points]
        return with_data(numbered, rows, f"the data: {', '.join(names)}")

    def _literal(self, value: Decimal) -> str:
        if value and abs(value.adjusted()) > self._computer.largest_exponent:
            raise ProgramError(
                f"{self._settings.file}: {value} is outside the range of {self._computer.name}",
                hint="give it in other units",
            )
        return literal(value, self._computer.literal_digits)

    def _row(self, point: Point, paired: list[bool]) -> list[str]:
        cells: list[str] = []
        for value, sigma, pair in zip(point.values, point.sigmas, paired, strict=True):
            both = ("1", "-1") if value is None else (self._literal(value), self._literal(sigma))
            cells += both[: 1 + pair]
        return cells

    def _heading(self) -> Iterator[str]:
        settings = self._settings
        yield from remarks(f"An analysis of {settings.file}, written by hpbasic fit.")
        for at, each in enumerate(self._records.ys, 1):
            yield from remarks(f"{each.name} = {settings.text('Y', at)}", "  ")
        names = (f"B[{at}] is {each.name}" for at, each in enumerate(self._unknowns, 1))
        yield from remarks(", ".join(names), "  ")

    def _arrays(self) -> list[str]:
        p, m, r = len(self._unknowns), len(self._records.xs), len(self._records.ys)
        states = max((len(system.rates) for system in self._model.systems), default=0)
        shapes = {"ABE": p, "DFGT": p + 1, "HR": f"{p},{p + 1}", "P": f"{p},7"}
        shapes |= {"X": m, "Y": r, "I": f"{m + r},3", "J": f"{r},{p + 1}", "W": f"{r},{r}"}
        shapes |= {"USVOKL": states} if states else {}
        arrays = [f"{letter}[{shape}]" for letters, shape in shapes.items() for letter in letters]
        return arrays + kept_array(self._kept)

    def _assignments(self, bold: bool, near: Sequence[Decimal]) -> Iterator[str]:
        settings, records, model = self._settings, self._records, self._model
        counts: dict[str, Sized] = {
            "M": records.xs,
            "R": records.ys,
            "P": self._unknowns,
            "N1": records.fitted,
        }
        counts |= {"N2": records.held_back, "N3": records.grid}
        yield from (f"{name}={len(each)}" for name, each in counts.items())
        yield f"I1={max(MOST_ITERATIONS, settings.whole('NUMITMAX', low=1))}"
        fine = f"1E-{self._computer.digits // 2}"
        yield f"E1={fine if near else 'FNU(10)' if model.is_explicit else 'FNU(1000)'}"
        yield f"A1={1 if near else self._literal(settings.positive('CAF'))}"
        yield f"L6={100 if bold else 1}"
        yield f"A2={self._literal(settings.positive('RAF'))}"
        farthest = f"1E{self._computer.largest_exponent - 1}"
        for at, each in enumerate(self._unknowns, 1):
            yield f"B[{at}]=P[{at},1]={self._literal(each.start)}"
            yield from [f"B[{at}]={self._literal(near[at - 1])}"] if near else []
            yield f"P[{at},2]={'-' + farthest if each.low is None else self._literal(each.low)}"
            yield f"P[{at},3]={farthest if each.high is None else self._literal(each.high)}"
            yield from [f"P[{at},4]={self._literal(each.prior)}"] if each.prior else []
            if not model.is_explicit:
                yield f"P[{at},5]={'1E-7' if near else '1E-4'}*(ABS(B[{at}])+(B[{at}]=0))"
        if model.systems:
            tolerance = min(settings.positive("INTEPS"), Decimal("1E-10" if near else "1E-7"))
            yield f"U1={self._literal(tolerance)}+FNU(100)"
            for at in range(len(model.systems)):
                yield f"{self._last_end(at)}={farthest}"

    def _sigmas(self) -> Iterator[str]:
        for at, each in enumerate(self._records.xs + self._records.ys, 1):
            if each.sigma_kind not in (0, READ):
                rule = _SIGMAS[each.sigma_kind].format(
                    factor=self._literal(each.factor), value=f"I[{at},1]"
                )
                response = at - len(self._records.xs)
                is_unused = self._settings.whole("YCOL", response, default=1) == 0
                yield f"IF I[{at},2]<0 THEN @sigma_{at}"
                yield f"I[{at},2]={-1 if is_unused else rule}"
                yield f"sigma_{at}:"

    def _assigned(self, targets: Sequence[str], roots: Sequence[Expression]) -> Iterator[str]:
        digits = self._computer.literal_digits
        writer = Writer(self._variables, roots, digits, kept_before=self._reserved)
        for target, root in zip(targets, roots, strict=True):
            yield from writer.assign(target, root)
        self._kept = max(self._kept, writer.kept)

    def _cases(self, name: str, roots: Sequence[Expression]) -> Iterator[str]:
        """Statements that return the Kth of these expressions."""
        for at, root in enumerate(roots, 1):
            yield from [f"IF K>{at} THEN @{name}_{at}"] * (at < len(roots))
            *steps, last = self._assigned(["Z"], [root])
            yield from (*steps, f"RETURN {last.removeprefix('Z=')}", f"{name}_{at}:")

    def _functions(self) -> Iterator[str]:
        yield "REM ---- THE MODEL: RESPONSE K AT X[] AND A[]"
        yield "DEF FNF(K)"
        if self._model.systems:
            yield "IF K>1 OR I9>1 THEN @integrated"
            for at, system in enumerate(self._model.systems):
                yield from self._integration(at, system)
            yield "integrated:"
        yield from self._cases("response", self._model.functions)

    def _last_end(self, system: int) -> str:
        return kept_variable(self._reserved - 1 - system)

    def _integration(self, at: int, system: System) -> Iterator[str]:
        end = self._variables[system.end.name]
        names = system.start.names.union(*(rate.names for rate in system.rates))
        if all(name[0] in "TU" for name in names):
            yield "REM THIS INTEGRAL HOLDS NO PARAMETER, SO IT CHANGES ONLY WITH ITS END"
            yield f"IF {self._last_end(at)}={end} THEN @system_{at}"
        yield from (f"U0={len(system.rates)}", f"U2={at + 1}", "MAT U=ZER")
        yield from self._assigned(["T"], [system.start])
        yield f"Z=FNR({end})"
        yield from (f"{self._variables[name]}=U[{k}]" for k, name in enumerate(system.results, 1))
        yield f"{self._last_end(at)}={end}+(F1#0)*PI"  # A failure is not to be remembered.
        yield f"system_{at}:"

    def _rates(self) -> Iterator[str]:
        if systems := self._model.systems:
            yield "REM ---- INTEGRAND K OF THE SYSTEM U2, AT T AND U[]"
            yield "DEF FND(K)"
            for at, system in enumerate(systems, 1):
                yield from [f"IF U2>{at} THEN @rates_{at}"] * (at < len(systems))
                yield from self._cases(f"rate_{at}", system.rates)
                yield f"rates_{at}:"

    def _slopes(self) -> Iterator[str]:
        slopes = {
            f"J[{k},{j}]": derivative(function, f"A{each.number}")
            for k, function in enumerate(self._model.functions, 1)
            for j, each in enumerate(self._unknowns, 1)
        }
        yield from self._assigned(list(slopes), list(slopes.values()))
