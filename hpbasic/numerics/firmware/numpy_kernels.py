"""The firmware's multiply and add on whole numpy arrays, exact to the digit.

A product and an inversion are both made of one step: add a column times a row to a matrix. Faults
must be reported in the machine's order, so work that leaves the range is redone the scalar way.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hpbasic.numerics.contract import Matrix, Precision, Value
from hpbasic.numerics.faults import LARGEST_INTEGER, SPLIT_EXPONENTS
from hpbasic.numerics.firmware.values import POWERS, SHIFTS, TEN, UNIT
from hpbasic.numerics.firmware.values import normalized as normalized_pair
from hpbasic.numerics.matrices import ListTableau, MatrixKernels

# This is so low that a zero, or a product with a zero, is never the larger operand of a sum.
_ZERO_EXPONENT = -1000
_FULL_EXPONENTS = range(-99, 100)
_BATCH_ELEMENTS = 8192  # These are enough to hide the cost of a call, and still fit the cache.
_SHIFTS = np.array(SHIFTS)
_ALIGNMENTS = np.array([*SHIFTS[:12], 0.0])  # An operand twelve places down is ignored.
# By a whole number's count of digits, 0 to 13: what brings it to twelve, and the exponent's change.
_SCALES = np.array([*POWERS[::-1], SHIFTS[1]])
_CARRIES = np.array([_ZERO_EXPONENT, *range(-11, 2)])


class _FaultError(Exception):
    """The machine would report a fault somewhere in this step."""


class Numbers(NamedTuple):
    """Mantissas and exponents, as in values.py."""

    m: NDArray[np.float64]
    e: NDArray[np.int64]

    def at(self, index: Any) -> Numbers:
        return Numbers(self.m[index], self.e[index])

    def checked(self, exponents: range) -> Numbers:
        low, high = exponents[0], exponents[-1]
        if self.e.max() > high or (self.e.min() < low and self.m[self.e < low].any()):
            raise _FaultError
        return self


def product(a: Matrix, b: Matrix, precision: Precision) -> Matrix | None:
    """a times b, or None if there would be a fault."""
    columns, rows = _pack_rows(list(zip(*a, strict=True))), _pack_rows(b)
    try:
        bands = [
            _band_product(columns.at(np.s_[:, band]), rows, precision)
            for band in _batches(len(a), len(b[0]))
        ]
    except _FaultError:
        return None
    return [row for band in bands for row in _unpack_rows(band)]


def _band_product(columns: Numbers, rows: Numbers, precision: Precision) -> Numbers:
    shape = columns.m.shape[1], rows.m.shape[1]
    total = Numbers(np.zeros(shape), np.full(shape, _ZERO_EXPONENT))
    for terms in _batches(len(rows.m), total.m.size):
        products = _multiply(columns.at(np.s_[terms, :, None]), rows.at(np.s_[terms, None, :]))
        for term in map(Numbers, *products):
            total = _store(_add(total, term), precision)
    return total


class ArrayTableau:
    """A tableau that eliminates with numpy."""

    def __init__(self, arithmetic: MatrixKernels, rows: Matrix, precision: Precision) -> None:
        self._arithmetic = arithmetic
        self._numbers = _pack_rows(rows)
        self._precision: Precision = precision

    def rows(self) -> Matrix:
        return _unpack_rows(self._numbers)

    def row(self, i: int, /) -> list[Value]:
        return _unpack(self._numbers.at(i))

    def column(self, j: int, /) -> list[Value]:
        return _unpack(self._numbers.at(np.s_[:, j]))

    def set_row(self, i: int, values: Sequence[Value], /) -> None:
        self._numbers.m[i], self._numbers.e[i] = _pack(values)

    def set_column(self, j: int, values: Sequence[Value], /) -> None:
        self._numbers.m[:, j], self._numbers.e[:, j] = _pack(values)

    def eliminate(self, k: int, /) -> None:
        # The pivot's place holds zero meanwhile, so row and column k have only zeros added.
        a, size = self._numbers, len(self._numbers.m)
        result = Numbers(np.empty_like(a.m), np.empty_like(a.e))
        try:
            for band in _batches(size, size):
                total = _add(a.at(band), _multiply(a.at(np.s_[band, k, None]), a.at(k)))
                result.m[band], result.e[band] = _store(total, self._precision)
        except _FaultError:
            slow = ListTableau(self._arithmetic, self.rows(), self._precision)
            slow.eliminate(k)
            result = _pack_rows(slow.rows())
        self._numbers = result


def _batches(count: int, elements_each: int) -> list[slice]:
    step = max(1, _BATCH_ELEMENTS // elements_each)
    return [slice(start, start + step) for start in range(0, count, step)]


def _store(total: Numbers, precision: Precision) -> Numbers:
    total.checked(SPLIT_EXPONENTS if precision == "split" else _FULL_EXPONENTS)
    if precision == "split":
        return Numbers(np.trunc(total.m / 1e6) * 1e6, total.e)
    if precision == "integer":
        wholes = np.rint(total.m * _SHIFTS.take(11 - total.e, mode="clip")) * (total.e >= -1)
        if np.abs(wholes).max() > LARGEST_INTEGER:
            raise _FaultError
        return _normalized(wholes, 11)
    return total


def _multiply(x: Numbers, y: Numbers) -> Numbers:
    estimate = x.m * (y.m * 1e-11)
    digits = np.abs(estimate).astype(np.int64)
    # The product wraps round in 64 bits, but its small distance from the estimate is exact.
    wrapped = np.abs(x.m).astype(np.int64) * np.abs(y.m).astype(np.int64)
    digits += (wrapped - digits * UNIT) // UNIT
    long = digits >= TEN
    digits += long * ((digits + 5) // 10 - digits)
    return Numbers(np.copysign(digits, estimate), x.e + y.e + long).checked(_FULL_EXPONENTS)


def _add(x: Numbers, y: Numbers) -> Numbers:
    e = np.maximum(x.e, y.e)
    m = np.rint(x.m * _ALIGNMENTS.take(e - x.e, mode="clip"))
    m += np.rint(y.m * _ALIGNMENTS.take(e - y.e, mode="clip"))
    return _normalized(m, e)


def _normalized(m: NDArray[np.float64], e: NDArray[np.int64] | int) -> Numbers:
    # This counts digits. Adding 5 keeps the logarithm away from whole numbers, where it could err.
    count = np.log10(np.abs(m) * 10.0 + 5.0).astype(np.int64)
    return Numbers(np.trunc(m * _SCALES.take(count)), e + _CARRIES.take(count))


def _pack(values: Sequence[Value]) -> Numbers:
    zero = (0.0, _ZERO_EXPONENT)
    pairs = [
        x if type(x) is tuple else normalized_pair(float(x), 11) if x else zero for x in values
    ]
    flat = np.fromiter(chain.from_iterable(pairs), np.float64, 2 * len(pairs))
    return Numbers(flat[::2], flat[1::2].astype(np.int64))


def _pack_rows(rows: Sequence[Sequence[Value]]) -> Numbers:
    m, e = _pack(list(chain.from_iterable(rows)))
    return Numbers(m.reshape(len(rows), -1), e.reshape(len(rows), -1))


def _unpack(numbers: Numbers) -> list[Value]:
    pairs = zip(numbers.m.tolist(), numbers.e.tolist(), strict=True)
    return [pair if pair[0] else 0 for pair in pairs]


def _unpack_rows(numbers: Numbers) -> Matrix:
    return [_unpack(numbers.at(i)) for i in range(len(numbers.m))]
