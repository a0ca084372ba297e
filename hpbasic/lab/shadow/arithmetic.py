"""MAT with shadows. A statement's loss runs from its operands' worst element to its result's."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal, localcontext
from functools import reduce
from itertools import chain
from math import inf
from operator import mul
from typing import Any, NamedTuple

from hpbasic.errors import BasicError
from hpbasic.lab.bounds.ball import LOST, ONE, ROUGHLY, ZERO, Ball, as_ball
from hpbasic.lab.digits import Figure
from hpbasic.lab.shadow.condition import condition
from hpbasic.lab.shadow.ledger import Term
from hpbasic.lab.shadow.scalars import ShadowScalars, halfway
from hpbasic.lab.shadow.values import SETTLED, Cause, Shadowed, Source, figure
from hpbasic.numerics.contract import Matrix, Precision, SingularError, Value

Grid = Sequence[Sequence[Shadowed]]


def true_matrix(matrix: Matrix) -> Matrix | None:
    """The likely true numbers, or None if any is undefined or not known."""
    numbers = [[figure(x).exact for x in row] for row in matrix]
    return None if any(x is None for row in numbers for x in row) else numbers


class ShadowArithmetic(ShadowScalars):
    """The whole shadow arithmetic, as the interpreter is given it."""

    def mat_add(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        return self._mat("mat_add", (a, b), precision)

    def mat_subtract(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        return self._mat("mat_subtract", (a, b), precision)

    def mat_scale(self, factor: Value, a: Matrix, precision: Precision, /) -> Matrix:
        return self._mat("mat_scale", ([[factor]], a), precision)

    def mat_multiply(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        return self._mat("mat_multiply", (a, b), precision)

    def mat_invert(self, a: Matrix, precision: Precision, /) -> Matrix:
        try:
            return self._mat("mat_invert", (a,), precision)
        except SingularError as error:  # exact arithmetic has no counterpart to what is left
            error.half_worked = [[self.pair(x, LOST) for x in row] for row in error.half_worked]
            raise

    def determinant(self, a: Matrix, precision: Precision, /) -> Value:
        return self._mat("determinant", (a,), precision)[0][0]

    def _mat(self, operation: str, given: Sequence[Matrix], precision: Precision) -> Matrix:
        """A scalar, whether operand or result, stands as a matrix of one element."""
        operands = [[[*map(self.shadowed, row)] for row in matrix] for matrix in given]
        elements = [x for matrix in operands for row in matrix for x in row]
        for x in elements:
            if x.execution != SETTLED:
                self.ledger.settle(x)
        undefined = [x for x in elements if x.ball is None]
        worst = min(undefined or elements, key=lambda x: x.digits)
        natives: list[Any] = [[[x.native for x in row] for row in each] for each in operands]
        balls: list[Any] = [[[x.ball for x in row] for row in each] for each in operands]
        if operation == "mat_scale":
            natives[0], balls[0] = natives[0][0][0], balls[0][0][0]
        held, exact, fault, doubt = self._both(
            operation, (worst,), (*natives, precision), None if undefined else (*balls, precision)
        )
        if operation == "determinant":
            held = [[held]]
        if not isinstance(exact, list):
            exact = [[exact] * len(row) for row in held]
        result = [list(map(self.pair, *rows)) for rows in zip(held, exact, strict=True)]

        shadowed = [
            (x, i, j)
            for i, row in enumerate(result)
            for j, x in enumerate(row)
            if x.__class__ is not int and x.ball is not LOST
        ]
        for x, _, _ in shadowed:
            if x.ball is None:
                x.doubt, x.errors, x.gains = doubt, worst.errors, worst.gains
        if not shadowed:
            return result
        name = "to_split" if precision == "split" and not fault else operation
        flawed = [each for each in shadowed if each[0].error]
        own = self._split_all(operation, name, operands, result, flawed, worst) if flawed else {}
        for source, (own_digits, i, j) in own.items():
            if self.ledger.is_worst(source, own_digits, result[i][j]):
                found = self._cause(operation, operands, result, i, j)
                self.ledger.roundings[source] = found._replace(
                    operation=name, fault=fault, own_digits=own_digits
                )
        digits, i, j = min((x.digits, i, j) for x, i, j in shadowed)
        before, cause = worst.digits, None
        if digits < before:
            cause = self._cause(operation, operands, result, i, j)._replace(
                operation=name if digits > 4 else operation, fall=before - digits, fault=fault
            )
        for x, _, _ in shadowed:
            x.line, x.start, x.origin, x.cause = self.ledger.line, before, before, None
        result[i][j].cause = cause
        self.ledger.settle(result[i][j])
        if operation == "determinant":  # Its line may go on with it.
            result[i][j].execution, result[i][j].cause = self.ledger.execution, cause
        return result

    def _split_all(
        self,
        operation: str,
        name: str,
        operands: Sequence[Grid],
        result: Matrix,
        flawed: Sequence[tuple[Shadowed, int, int]],
        worst: Shadowed,
    ) -> dict[Source, tuple[float, int, int]]:
        """Split each element's error. Returns the worst own rounding of each source, and where."""
        a, b, ledger = operands[0], operands[-1], self.ledger
        inherited: dict[Source, Matrix] = {}
        if operation in ("mat_invert", "determinant"):
            inherited = self._through_inverse(operation, a, result)
        rows, columns = [*map(_Vector.of, a)], [*map(_Vector.of, zip(*b, strict=True))]
        own: dict[Source, tuple[float, int, int]] = {}
        for x, i, j in flawed:
            self.balls.attempt.check_budget()
            if operation in ("mat_invert", "determinant"):
                errors = {source: parts[i][j] for source, parts in inherited.items()}
                total = reduce(ROUGHLY.add, errors.values(), ZERO)
                heaviest = worst if total and worst.error else None
                source, digits = ledger.close(x, name, errors, total, heaviest, total.copy_abs())
            elif operation == "mat_multiply":
                source, digits = ledger.close(x, name, *_of_product(rows[i], columns[j]))
            else:
                _, source, digits = ledger.split(x, name, _terms(operation, a, b, i, j))
            if source and digits < own.get(source, (inf,))[0]:
                own[source] = digits, i, j
        return own

    def _through_inverse(self, operation: str, a: Grid, result: Matrix) -> dict[Source, Matrix]:
        """What each source's errors in A do to the inverse or the determinant.

        If the machine holds A + E, the inverse changes by exactly -inv(A + E) E inv(A). The change
        of the determinant is shared out as the trace of inv(A + E) E is.
        """
        sources = dict.fromkeys(source for x in chain(*a) for source in x.errors)
        if not sources:
            return {}
        held, path = [[Ball(x.value) for x in row] for row in a], self.balls.attempt.path
        left = self._inverse(held) or self._inverse([[x.ball for x in row] for row in a])
        determinant = as_ball(self.balls.determinant(held, "full")) if len(result) == 1 else LOST
        self.balls.attempt.path = path  # These were no steps of the program.
        if left is None:
            return {}
        steps = {
            source: _product(left, [[x.errors.get(source, ZERO) for x in row] for row in a])
            for source in sources
        }
        if operation == "mat_invert":
            right = [[figure(x).exact or ZERO for x in row] for row in result]
            right = [[x.copy_negate() for x in row] for row in right]
            return {source: _product(step, right) for source, step in steps.items()}
        traces = {
            source: reduce(ROUGHLY.add, (row[i] for i, row in enumerate(step)))
            for source, step in steps.items()
        }
        total = reduce(ROUGHLY.add, traces.values())
        change = ROUGHLY.subtract(determinant.mid, result[0][0].ball.mid)
        scale = ROUGHLY.divide(change, total) if total else ZERO
        return {source: [[ROUGHLY.multiply(trace, scale)]] for source, trace in traces.items()}

    def _inverse(self, balls: Matrix) -> Matrix | None:
        try:
            inverse = self.balls.inverse(balls)
        except BasicError:
            return None
        return [[ROUGHLY.plus(x.mid) for x in row] for row in inverse]

    def _cause(
        self, operation: str, operands: Sequence[Grid], result: Matrix, i: int, j: int
    ) -> Cause:
        """Of the loss in element i, j."""
        a, b = operands[0], operands[-1]
        figures: tuple[Figure, ...] = ()
        measure: Decimal | None = None
        if operation == "mat_multiply":
            terms = (
                ROUGHLY.multiply(x.value, row[j].value) for x, row in zip(a[i], b, strict=True)
            )
            measure = max(term.copy_abs() for term in terms)
        elif operation == "mat_invert":
            measure = condition(true_matrix([*map(list, a)]), true_matrix(result))
        elif operation in ("mat_add", "mat_subtract"):
            figures = figure(a[i][j]), figure(b[i][j])
        element = None if operation == "determinant" else (i + 1, j + 1)
        return Cause(operation, figures, figure(result[i][j]), element=element, measure=measure)


def _terms(operation: str, a: Grid, b: Grid, i: int, j: int) -> list[Term]:
    """For element i, j of a sum, a difference or a multiple."""
    y = b[i][j]
    if operation == "mat_scale":
        terms = [(a[0][0], halfway(y)), (y, halfway(a[0][0]))]
    else:
        terms = [(a[i][j], ONE), (y, ONE if operation == "mat_add" else ONE.copy_negate())]
    return [term for term in terms if term[0].error]


class _Vector(NamedTuple):
    """A row or a column of a factor: its slopes, its errors, and those errors by source."""

    elements: Sequence[Shadowed]
    slopes: list[Decimal]
    errors: list[Decimal]
    by_source: dict[Source, list[Decimal]]

    @classmethod
    def of(cls, elements: Sequence[Shadowed]) -> _Vector:
        sources = dict.fromkeys(source for x in elements for source in x.errors)
        by_source = {each: [x.errors.get(each, ZERO) for x in elements] for each in sources}
        return cls(elements, [*map(halfway, elements)], [x.error for x in elements], by_source)


def _of_product(
    row: _Vector, column: _Vector
) -> tuple[dict[Source, Decimal], Decimal, Shadowed | None, Decimal]:
    """What an element of a product inherits, in the form that `Ledger.close` takes."""
    with localcontext(ROUGHLY):
        errors = {
            source: sum(map(mul, parts, column.slopes), ZERO)
            for source, parts in row.by_source.items()
        }
        for source, parts in column.by_source.items():
            errors[source] = sum(map(mul, parts, row.slopes), errors.get(source, ZERO))
        parts = [*map(mul, row.errors, column.slopes), *map(mul, column.errors, row.slopes)]
        sizes = [*map(abs, parts)]
        largest = max(sizes)
        heaviest = [*row.elements, *column.elements][sizes.index(largest)] if largest else None
        return errors, sum(parts, ZERO), heaviest, largest


def _product(a: Matrix, b: Matrix) -> Matrix:
    columns = list(zip(*b, strict=True))
    with localcontext(ROUGHLY):
        return [[sum(map(mul, row, column), ZERO) for column in columns] for row in a]
