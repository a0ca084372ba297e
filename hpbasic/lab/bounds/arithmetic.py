"""The arithmetic that stands for exact: a program can be run in it like in any other."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from functools import cached_property, reduce

from hpbasic.lab.bounds.attempt import Attempt
from hpbasic.lab.bounds.ball import LOST, ROUGHLY, UNBOUNDED, ZERO, Ball, Undecided, as_ball
from hpbasic.lab.bounds.functions import BallFunctions
from hpbasic.lab.bounds.operations import Vector
from hpbasic.numerics.contract import Matrix, Precision, SingularError, Value
from hpbasic.numerics.decimal_contexts import rounding_to
from hpbasic.numerics.rounded.decimal import DecimalArithmetic


class BallArithmetic(BallFunctions):
    """Adds the digits to print, random numbers and MAT.

    `on_digits_taken` is told of each value whose digits are asked for.
    """

    def __init__(self, attempt: Attempt) -> None:
        super().__init__(attempt)
        self.on_digits_taken: Callable[[Value], object] = lambda value: None
        self.tidy = rounding_to(attempt.shown).plus
        self.decimals = DecimalArithmetic(attempt.precision)  # lays true values out
        self.format = self.decimals.format

    def to_decimal(self, x: Value, /) -> Decimal:
        self.on_digits_taken(x)
        return self.to_exact(x)

    def to_exact(self, x: Value, /) -> Decimal:
        """The shortest likely value: 2 for a ball around 1.99...9, and 0 for one around 0."""
        if x.__class__ is int:
            return Decimal(x)
        mid: Decimal = x.mid
        if not x.radius:
            return mid
        short, width = self.tidy(mid), x.width
        if mid.copy_abs() <= width:
            return ZERO
        return short if ROUGHLY.subtract(short, mid).copy_abs() <= width else mid

    # ---- random numbers, which are data: every arithmetic draws the machine's ----

    @cached_property
    def first_seed(self) -> Value:
        """RND's state after RUN."""
        return Ball(self.decimals.first_seed)

    def rnd(self, argument: Value, state: Value, /) -> Value:
        seed = self.to_exact(argument) if self.signum(argument) < 0 else ZERO
        if seed and as_ball(argument).width > ROUGHLY.scaleb(seed.copy_abs(), -self.digits):
            raise Undecided
        self.decimals.on_fault = self.on_fault
        return Ball(self.decimals.rnd(seed, state.mid))

    # ---- MAT. An integer array rounds its working values, so there the machine's order counts ----

    def mat_add(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        return self._noted(super().mat_add(a, b, precision))

    def mat_subtract(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        return self._noted(super().mat_subtract(a, b, precision))

    def mat_scale(self, factor: Value, a: Matrix, precision: Precision, /) -> Matrix:
        return self._noted(super().mat_scale(factor, a, precision))

    def mat_multiply(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        if precision == "integer":
            return super().mat_multiply(a, b, precision)
        columns, product = [*map(Vector, zip(*_balls(b), strict=True))], []
        for row in map(Vector, _balls(a)):
            self.attempt.check_budget()
            product.append([self.dot(row, column) for column in columns])
        return self._noted(product)

    def mat_invert(self, a: Matrix, precision: Precision, /) -> Matrix:
        if precision == "integer":
            return super().mat_invert(a, precision)
        return self._noted(self.inverse(a))

    def inverse(self, a: Matrix) -> Matrix:
        """All LOST if it cannot be told whether there is one; SingularError if there is none."""
        try:
            inverse, determinant = self._eliminated(a)
        except Undecided:
            self.attempt.doubt_path("unknown")
            return [[LOST] * len(a) for _ in a]
        if inverse is None:
            self.attempt.doubt_path("agreed" if determinant.radius else "proved")
            error = SingularError(68)
            error.half_worked = [[LOST] * len(a) for _ in a]
            raise error
        return inverse

    def determinant(self, a: Matrix, precision: Precision, /) -> Value:
        try:
            if precision == "integer":
                return super().determinant(a, precision)
            return self._eliminated(a)[1]
        except Undecided:
            return LOST

    def _noted(self, result: Matrix) -> Matrix:
        self.attempt.note(as_ball(result[-1][-1]))
        return result

    def _eliminated(self, source: Matrix) -> tuple[Matrix | None, Ball]:
        """The inverse, if there is one, and the determinant, by Gauss-Jordan elimination.

        The true result does not depend on the choice of pivots, so choosing one is no decision.
        """
        a, determinant, swaps = _balls(source), as_ball(1), []
        for k in range(len(a)):
            usable = [i for i in range(k, len(a)) if a[i][k].mid.copy_abs() > a[i][k].width]
            if not usable:
                return None, self._of_singular(determinant, [row[k:] for row in a[k:]])
            p = max(usable, key=lambda i: a[i][k].mid.copy_abs())
            if p != k:
                a[k], a[p], determinant = a[p], a[k], self.negate(determinant)
                swaps.append((k, p))
            pivot, a[k][k] = a[k][k], as_ball(1)
            determinant = self.multiply(determinant, pivot)
            a[k] = [self.divide(x, pivot) for x in a[k]]
            for i, row in enumerate(a):
                if i != k and (row[k].mid or row[k].radius):
                    self.attempt.check_budget()
                    factor, row[k] = self.negate(row[k]), as_ball(0)
                    a[i] = [
                        self.add(x, self.multiply(factor, y))
                        for x, y in zip(row, a[k], strict=True)
                    ]
        for k, p in reversed(swaps):
            for row in a:
                row[k], row[p] = row[p], row[k]
        return a, determinant

    def _of_singular(self, so_far: Ball, rest: Matrix) -> Ball:
        """The determinant, when the first column of what is left to eliminate may be all 0.

        Hadamard's bound, the product of the columns' sizes, says how large it could still be.
        """
        sides = [self.side(row[0]) for row in rest]  # raises Undecided unless they are negligible
        if all(proved for _, proved in sides):
            return Ball(ZERO)
        bound = so_far
        for column in zip(*rest, strict=True):
            sizes = [self.absolute(x) for x in column]
            bound = self.multiply(bound, reduce(self.add, sizes))
        if bound is LOST:
            return LOST
        return Ball(ZERO, UNBOUNDED, ROUGHLY.add(bound.drift.copy_abs(), bound.mid.copy_abs()))


def _balls(matrix: Matrix) -> Matrix:
    return [[as_ball(x) for x in row] for row in matrix]
