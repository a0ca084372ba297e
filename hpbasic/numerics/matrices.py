"""MAT in the firmware's order of operations, built on any arithmetic's scalar operations."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Protocol

from hpbasic.numerics.contract import Arithmetic, Matrix, Precision, SingularError, Value


class Tableau(Protocol):
    """The working copy of a matrix that is being inverted."""

    def rows(self) -> Matrix: ...
    def row(self, i: int, /) -> list[Value]: ...
    def column(self, j: int, /) -> list[Value]: ...
    def set_row(self, i: int, values: Sequence[Value], /) -> None: ...
    def set_column(self, j: int, values: Sequence[Value], /) -> None: ...
    def eliminate(self, k: int, /) -> None:
        """Add a[i][k] * a[k][j] to each a[i][j] outside row and column k; a[k][k] is zero."""


class MatrixKernels(Arithmetic):
    """The base of an arithmetic: a subclass gives the scalar operations and inherits MAT."""

    def store_in(self, precision: Precision) -> Callable[[Value], Value]:
        """What becomes of a value that is stored in a variable of this precision."""
        if precision == "full":
            return lambda x: x
        return self.to_split if precision == "split" else self.to_integer

    def is_singular(self, pivot: Value) -> bool:
        return self.signum(pivot) == 0

    def tableau(self, a: Matrix, precision: Precision) -> Tableau:
        return ListTableau(self, a, precision)

    def mat_add(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        return self._elementwise(self.add, a, b, precision)

    def mat_subtract(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        return self._elementwise(self.subtract, a, b, precision)

    def mat_scale(self, factor: Value, a: Matrix, precision: Precision, /) -> Matrix:
        multiply, store = self.multiply, self.store_in(precision)
        return [[store(multiply(factor, x)) for x in row] for row in a]

    def mat_multiply(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        add, multiply, store = self.add, self.multiply, self.store_in(precision)

        def dot(row: Sequence[Value], column: Sequence[Value]) -> Value:
            total = self.zero
            for product in map(multiply, row, column):
                total = store(add(total, product))
            return total

        columns = list(zip(*b, strict=True))
        return [[dot(row, column) for column in columns] for row in a]

    def mat_invert(self, a: Matrix, precision: Precision, /) -> Matrix:
        return self._gauss_jordan(a, precision)[0]

    def determinant(self, a: Matrix, precision: Precision, /) -> Value:
        try:
            return self._gauss_jordan(a, precision)[1]
        except SingularError:
            return self.zero

    def _elementwise(
        self, operation: Callable[[Value, Value], Value], a: Matrix, b: Matrix, precision: Precision
    ) -> Matrix:
        store = self.store_in(precision)
        return [list(map(store, map(operation, *rows))) for rows in zip(a, b, strict=True)]

    def _gauss_jordan(self, source: Matrix, precision: Precision) -> tuple[Matrix, Value]:
        """The inverse and the determinant, with partial pivoting."""
        divide, negate, store = self.divide, self.negate, self.store_in(precision)
        a = self.tableau([list(map(store, row)) for row in source], precision)
        determinant, swaps = self.one, []
        for k in range(len(source)):
            p = k + self._first_largest(a.column(k)[k:])
            row = a.row(p)
            if p != k:  # Negating one of the two rows keeps the determinant's sign.
                a.set_row(p, list(map(negate, a.row(k))))
                a.set_row(k, row)
                swaps.append((k, p))
            pivot = row[k]
            if self.is_singular(pivot):
                error = SingularError(68)
                error.half_worked = a.rows()
                raise error
            column = a.column(k)
            column[k] = row[k] = self.zero
            a.set_column(k, [store(negate(divide(x, pivot))) for x in column])
            a.eliminate(k)
            row = [store(divide(x, pivot)) for x in row]
            determinant = self.multiply(determinant, pivot)
            row[k] = store(divide(self.one, pivot))
            a.set_row(k, row)
        inverse = a.rows()
        for k, p in reversed(swaps):
            for row in inverse:
                row[k], row[p] = negate(row[p]), row[k]
        return inverse, determinant

    def _first_largest(self, values: Sequence[Value]) -> int:
        compare, sizes = self.compare, list(map(self.absolute, values))
        largest = 0
        for i in range(1, len(sizes)):
            if compare(sizes[largest], sizes[i]) < 0:
                largest = i
        return largest


class ListTableau:
    """A tableau that works in the rows it is given, an element at a time."""

    def __init__(self, arithmetic: MatrixKernels, rows: Matrix, precision: Precision) -> None:
        self._arithmetic = arithmetic
        self._rows = rows
        self._store = arithmetic.store_in(precision)

    def rows(self) -> Matrix:
        return self._rows

    def row(self, i: int, /) -> list[Value]:
        return self._rows[i].copy()

    def column(self, j: int, /) -> list[Value]:
        return [row[j] for row in self._rows]

    def set_row(self, i: int, values: Sequence[Value], /) -> None:
        self._rows[i] = list(values)

    def set_column(self, j: int, values: Sequence[Value], /) -> None:
        for row, value in zip(self._rows, values, strict=True):
            row[j] = value

    def eliminate(self, k: int, /) -> None:
        add, multiply, store = self._arithmetic.add, self._arithmetic.multiply, self._store
        pivot_row = self._rows[k]
        others = [i for i in range(len(pivot_row)) if i != k]
        for i in others:
            row = self._rows[i]
            factor = row[k]
            for j in others:
                row[j] = store(add(multiply(factor, pivot_row[j]), row[j]))
