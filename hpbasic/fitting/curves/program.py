"""Writes the BASIC program that fits a formula. Its frame is basic/routines/curve.basic."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from hpbasic.errors import ProgramError
from hpbasic.fitting.basic.assembler import assemble, packed, remarks
from hpbasic.fitting.basic.running import Computer, Program, with_data
from hpbasic.fitting.basic.settings import LONG_JOB, MOST_ITERATIONS, marquardt_settings
from hpbasic.fitting.basic.statements import Writer, function_settings, kept_array, literal
from hpbasic.fitting.curves.conditioning import Conditioned
from hpbasic.fitting.curves.options import Bounds
from hpbasic.fitting.curves.problem import Problem
from hpbasic.fitting.formulas.calculus import derivative, linear_parameters
from hpbasic.fitting.formulas.expressions import EXACT, ZERO, named, number, parts_of, substituted

_LARGE_PASS = 200_000


class CurveProgram:
    """Writes programs for one problem. B[J] stands for the parameter `order[J-1]`."""

    def __init__(
        self, problem: Problem, form: Conditioned, start: Mapping[str, Decimal], computer: Computer
    ) -> None:
        """A linear program needs no start."""
        self._problem, self._form, self._computer = problem, form, computer
        self._bounds = {} if form.terms else problem.options.bounds
        free = (name for name in form.order if name not in self._bounds)
        self._solved = [] if form.terms else linear_parameters(form.model, free)
        self.order = self._solved + [name for name in form.order if name not in self._solved]
        self.started = [] if form.terms else self.order[len(self._solved) :]
        # Without sigmas, a power of ten brings ys such as 1E-34 into the middle of the range.
        size = max(map(Decimal.copy_abs, problem.observed)).adjusted()
        is_extreme = not form.sigma and abs(size) > computer.largest_exponent // 12
        self.unit = Decimal(f"1E{size * is_extreme}")
        # Likewise a parameter such as 2E33 is counted in units of a power of ten.
        sizes = {
            name: self._less_origin(name, value).adjusted()
            for name, value in start.items()
            if value
        }
        if form.terms:
            sizes = dict.fromkeys(
                self.order, (problem.sigmas[0] if form.sigma else self.unit).adjusted()
            )
        self.scales = dict.fromkeys(self.order, Decimal(1)) | {
            name: Decimal(f"1E{size}")
            for name, size in sizes.items()
            if computer.largest_exponent // 5 < abs(size) < computer.largest_exponent
        }
        self._starts = start
        names = list(problem.columns)
        self._variables = {
            name: f"X{at + 1}" if len(names) < 10 else f"X[{at + 1}]"
            for at, name in enumerate(names)
        }
        self._rows = list(zip(*map(self._stored, names), strict=True))
        self._variables |= {name: f"A[{at + 1}]" for at, name in enumerate(self.order)}

    def value_of(self, name: str, held: Decimal) -> Decimal:
        """A parameter's value, from what the program holds for it."""
        return EXACT.fma(held, self.scales[name], self._form.origins.get(name, 0))

    def write(self) -> Program:
        """The program, with the data in it."""
        problem, form, count = self._problem, self._form, len(self.order)
        model, kept = self._model()
        stored = [self._variables[name] for name in problem.columns]
        square = f"[{count},{count + 1}]"
        arrays = [f"F[{count + 1}]", f"D[{count + 1}]", f"T[{count + 1}]", f"R{square}"]
        arrays += [f"B[{count}]", f"E[{count}]", f"H{square}", *kept_array(kept)]
        arrays += [f"A[{count}]", f"P[{count},7]", f"G[{count + 1}]"] * (not form.terms)
        arrays += [f"X[{len(stored)}]"] * ("[" in stored[0])
        conversion = list(self._conversion())
        is_weighted = bool(form.sigma) or self.unit != 1
        settings: dict[str, Any] = {
            **self._computer.range_settings,
            **marquardt_settings(
                bounds=bool(self._bounds), solved=len(self._solved), digits=self._computer.digits
            ),
            **function_settings(model),
            "heading": list(self._heading()),
            "declarations": packed("DIM", arrays),
            "rows": problem.rows,
            "parameters": count,
            "linear": bool(form.terms),
            "start": list(self._start()),
            "iterations": MOST_ITERATIONS,
            "tolerance": self._tolerance(),
            "long": problem.rows >= LONG_JOB,
            "model": model,
            "weighted": is_weighted,
            "square_of_y": "(Y/W)^2" if is_weighted else "Y*Y",
            "unscaled": f"*{self._literal(EXACT.power(self.unit, 2))}" if self._shows_unit else "",
            "converts": bool(conversion),
            "conversion": conversion,
            "variance": list(self._variance()),
            "results": list(self._results()),
        }

        def numbered(in_data: bool, step: int) -> list[str]:
            read = packed("READ" if in_data else "INPUT", stored)
            return assemble("routines/curve", settings | {"in_data": in_data, "read": read}, step)

        return with_data(numbered, self._rows, f"the data: {', '.join(problem.columns)}")

    @property
    def _shows_unit(self) -> bool:
        return 0 < 2 * abs(self.unit.adjusted()) < self._computer.largest_exponent * 3 // 4

    def _tolerance(self) -> int:
        """How many rounding errors a last step may measure. A large fit saves a pass by more."""
        digits = self._computer.digits
        return 100_000 if is_large(self._problem) and digits >= 12 else 100 if digits > 7 else 2

    def _literal(self, value: Decimal, what: str = "a number in the formula") -> str:
        text = literal(value, self._computer.literal_digits)
        if abs(Decimal(text).adjusted()) > self._computer.largest_exponent:
            raise ProgramError(
                f"{what} is {value:.3G}, which is outside the range of {self._computer.name}",
                hint=range_hint(self._problem),
            )
        return text

    def _less_origin(self, name: str, value: Decimal) -> Decimal:
        return EXACT.subtract(value, self._form.origins.get(name, 0))

    def _as_held(self, name: str, value: Decimal) -> Decimal:
        return self._less_origin(name, value).scaleb(-self.scales[name].adjusted(), EXACT)

    def _stored(self, name: str) -> list[str]:
        values = [self._less_origin(name, value) for value in self._problem.columns[name]]
        sizes = [value.adjusted() for value in values]
        top, limit = max(sizes), self._computer.largest_exponent
        row = sizes.index(top)
        self._literal(values[row], f"{self._problem.place(row)}: {name}")
        # A far tail, too small for the arithmetic, is 0 beside the column's other values.
        return [
            literal(value, self._computer.literal_digits) if size >= -limit else "0"
            for value, size in zip(values, sizes, strict=True)
        ]

    def _heading(self) -> Iterator[str]:
        problem, form = self._problem, self._form
        method = "Givens rotations" if form.terms else "the Levenberg-Marquardt method"
        yield from remarks(f"A least squares fit by {method}, written by hpbasic fit.")
        yield from remarks(problem.formula.text, "  ")
        for name, value in problem.options.fix.items():
            yield from remarks(f"{name} is fixed at {value}", "  ")
        for name, tiny in problem.near_zero.items():
            yield from remarks(f"The model divides by {name}, so {tiny} stands for its 0.", "  ")
        for name, variable in self._variables.items():
            if name in problem.columns:
                meaning = f"{variable} is the column {name}"
            else:
                meaning = f"{variable.replace('A', 'B')} is the parameter {name}"
            origin = f", less {form.origins[name]:f}" if name in form.origins else ""
            scale = f", in units of {self.scales[name]}" if self.scales.get(name, 1) != 1 else ""
            yield from remarks(meaning + origin + scale, "  ")
        yield "REM IF THE MACHINE HALTS WITH ERROR 100, 101 OR 103, PRESS CONT."

    def _start(self) -> Iterator[str]:
        if self._form.terms:
            return
        if self._solved:
            yield "REM THE FIRST P1 PARAMETERS ENTER LINEARLY, AND SO NEED NO START"
            yield f"P1={len(self._solved)}"
            yield "MAT B=ZER"
        farthest = Decimal(f"1E{self._computer.largest_exponent - 1}")
        for at, name in enumerate(self.order, 1):
            if name not in self._solved:
                value = self._as_held(name, self._starts[name])
                yield f"B[{at}]={self._literal(value, f'the start of {name}')}"
            for column, end in enumerate(self._bounds.get(name, Bounds()), 2):
                if self._bounds:
                    near = Bounds(farthest.copy_negate(), farthest).clip(self._as_held(name, end))
                    yield f"P[{at},{column}]={self._literal(near, f'a bound of {name}')}"

    def _model(self) -> tuple[list[str], int]:
        """The statements that fill F[] for one row, and how many parts they keep."""
        form = self._form
        scales = {name: number(scale) for name, scale in self.scales.items()}
        model = substituted(form.model, {name: named(name) * scales[name] for name in scales})
        slopes = [derivative(model, name) for name in self.order]
        if form.terms:
            slopes = [
                term * scales[name] for name, term in zip(self.order, form.terms, strict=True)
            ]
        sigma = form.sigma or number(self.unit)
        first = len(self._solved)
        roots = [form.response, sigma, model, *slopes]
        for part in parts_of(roots):
            self._literal(part.value)
        writer = Writer(self._variables, roots, self._computer.literal_digits)
        lines = writer.assign("Y", form.response)
        if form.sigma or self.unit != 1:
            lines += writer.assign("W", sigma)
        if model == ZERO:
            lines.append("F[Q]=Y")
        else:
            lines += [
                "REM THE MODEL, AND THE RESIDUAL",
                *writer.assign("F", model),
                "F[Q]=Y-F",
            ]
        lines.append("REM THE SLOPE OF THE MODEL BY EACH PARAMETER")
        for at, slope in enumerate(slopes):
            if at == first and not form.terms:
                lines.append("IF Q <= P THEN @sloped")
            lines += writer.assign(f"F[{at + 1}]", slope)
        return [*lines, "sloped:"], writer.kept

    def _conversion(self) -> Iterator[str]:
        for powers in self._form.powers:
            first = self.order.index(powers.parameters[0]) + 1
            last = first + len(powers.parameters) - 1
            centre, scale = self._literal(powers.centre), self._literal(powers.scale)
            if first == last:
                yield from [f"E[{first}]=E[{first}]/{scale}"] * (powers.scale != 1)
                yield from [f"E[1]=E[1]-E[{first}]*{centre}"] * (powers.centre != 0)
                continue
            if powers.scale != 1:
                yield f"FOR J={first} TO {last}"
                yield f"E[J]=E[J]/{scale}^(J-{first - 1})"
                yield "NEXT J"
            if powers.centre:
                yield "REM MULTIPLY OUT THE POWERS OF (X-CENTRE), BY HORNER'S RULE"
                yield f"FOR L={first} TO {last}"
                yield f"FOR J={last} TO L STEP -1"
                yield "H=J-1" if first == 2 else f"H=1+(J-2)*(J>{first})"
                yield f"E[H]=E[H]-E[J]*{centre}"
                yield "NEXT J"
                yield "NEXT L"

    def _variance(self) -> Iterator[str]:
        if self._problem.sigmas_are_absolute:
            yield "V=1"
            return
        yield "N=N1-P"
        if self._bounds:
            yield from ("FOR J=1 TO P", "N=N+P[J,7]", "NEXT J")
        yield "V=S0/(N+(N=0))"

    def _results(self) -> Iterator[str]:
        for name in self._problem.formula.parameters:
            at = self.order.index(name) + 1
            label = re.sub(r"[^A-Z0-9_]", "?", name.upper())[:15].ljust(15)
            origin = self._form.origins.get(name)
            scale = f"*{self._literal(self.scales[name])}" * (self.scales[name] != 1)
            value = f"B[{at}]{scale}" + (f"+{self._literal(origin)}" if origin else "")
            yield f'WRITE (15,@format)"{label}",{value},SQR(V*H[{at},{at}]){scale}'


def is_large(problem: Problem) -> bool:
    """Whether one pass over the rows takes the emulator more than about a second."""
    return problem.rows * (len(problem.formula.parameters) + 3) ** 2 > _LARGE_PASS


def origin_hint(problem: Problem) -> str:
    """Advice about a variable that lies far from zero, such as a year, if there is one."""
    for name in problem.formula.variables:
        low, high = min(problem.columns[name]), max(problem.columns[name])
        spread = EXACT.subtract(high, low)
        if spread and low > EXACT.multiply(spread, 5):
            origin = literal(low, low.adjusted() - spread.adjusted())
            return f"measure {name} from a nearer origin: write ({name}-{origin}) in the formula"
    return ""


def range_hint(problem: Problem) -> str:
    """What to do about a value that is too large or too small."""
    return origin_hint(problem) or "use units in which the numbers are nearer to 1"
