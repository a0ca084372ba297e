"""MAT with shadows. A statement's loss runs from its operands' worst element to its result's."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from hpbasic.lab.digits import Figure
from hpbasic.lab.shadow.arithmetic import ShadowScalars, figure, native, shadow
from hpbasic.lab.shadow.condition import condition
from hpbasic.lab.shadow.ledger import SETTLED, Cause, Shadowed
from hpbasic.numerics.contract import Matrix, Precision, SingularError, Value


def shadows_of(matrix: Matrix) -> Matrix | None:
    """None if any is undefined."""
    shadows = [[shadow(x) for x in row] for row in matrix]
    return None if any(x is None for row in shadows for x in row) else shadows


def _natives_of(matrix: Matrix) -> Matrix:
    return [[native(x) for x in row] for row in matrix]


class ShadowArithmetic(ShadowScalars):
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
            error.half_worked = [[self._pair(x, None) for x in row] for row in error.half_worked]
            raise

    def determinant(self, a: Matrix, precision: Precision, /) -> Value:
        return self._mat("determinant", (a,), precision)[0][0]

    def _mat(self, operation: str, operands: Sequence[Matrix], precision: Precision) -> Matrix:
        """A scalar, whether operand or result, stands as a matrix of one element."""
        elements = [x for matrix in operands for row in matrix for x in row]
        for x in elements:
            if x.__class__ is not int and x.execution != SETTLED:
                self.ledger.settle(x)
        worst = min(elements, key=self.digits_of)
        natives: list[Any] = [_natives_of(matrix) for matrix in operands]
        shadows: list[Any] = [shadows_of(matrix) for matrix in operands]
        defined = None not in shadows
        if operation == "mat_scale":
            natives[0], shadows[0] = native(elements[0]), shadow(elements[0])
        held, exact, fault = self._both(
            operation, (worst,), (*natives, precision), (*shadows, precision) if defined else None
        )
        if operation == "determinant":
            held, exact = [[held]], [[exact]]
        exact = exact or [[None] * len(row) for row in held]
        result = [list(map(self._pair, *rows)) for rows in zip(held, exact, strict=True)]

        digits, i, j = min(
            (self.digits_of(x), i, j) for i, row in enumerate(result) for j, x in enumerate(row)
        )
        before = self.digits_of(worst)
        cause = None
        if digits < before:
            cause = self._cause(operation, operands, result, i, j)._replace(
                fall=before - digits, fault=fault
            )
            if precision == "split" and digits > 4 and not fault:
                cause = cause._replace(operation="to_split")
        for row in result:
            for x in row:
                if isinstance(x, Shadowed):
                    x.line, x.start, x.origin, x.cause = self.ledger.line, before, before, cause
                    x.blame = worst.blame if isinstance(worst, Shadowed) else None
                    self.ledger.settle(x)
        if operation == "determinant" and isinstance(result[0][0], Shadowed):
            result[0][0].execution = self.ledger.execution  # its line may go on with it
        return result

    def _cause(
        self, operation: str, operands: Sequence[Matrix], result: Matrix, i: int, j: int
    ) -> Cause:
        """Of the loss in element i, j."""
        a, b = operands[0], operands[-1]
        figures: tuple[Figure, ...] = ()
        measure: Decimal | None = None
        if operation == "mat_multiply":
            terms = (
                self.exact.multiply(figure(x).value, figure(row[j]).value).copy_abs()
                for x, row in zip(a[i], b, strict=True)
            )
            measure = max(terms)
        elif operation == "mat_invert":
            measure = condition(shadows_of(a), shadows_of(result))
        elif operation in ("mat_add", "mat_subtract"):
            figures = figure(a[i][j]), figure(b[i][j])
        element = None if operation == "determinant" else (i + 1, j + 1)
        return Cause(operation, figures, figure(result[i][j]), element=element, measure=measure)
